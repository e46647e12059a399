package lcg_test

import (
	"fmt"
	"strings"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/base/random"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/testkit"
)

type object = testkit.Object

// larger draws a problem with an objective that takes some tens of conflicts.
func larger(t *rapid.T) *model.Problem {
	source := random.New(rapid.Int().Draw(t, "seed"))
	kinds := []func(*random.Source) object{project, shop, tour, mixture, tables, distances, catalogue, words, boxes, knapsacks, marks}
	return testkit.NewCase(t, kinds[source.Below(len(kinds))](source)).Problem
}

func project(r *random.Source) object {
	var tasks []any
	for i := range 8 {
		task := object{"name": fmt.Sprint("t", i), "duration": r.Between(1, 6), "uses": object{"a": r.Between(0, 4), "b": r.Between(1, 3)}}
		if i > 2 && r.Below(2) == 0 {
			task["after"] = []string{fmt.Sprint("t", r.Below(i))}
		}
		tasks = append(tasks, task)
	}
	return object{"tasks": tasks, "resources": []any{object{"name": "a", "capacity": r.Between(4, 7)}, object{"name": "b", "capacity": r.Between(3, 5)}}}
}

func shop(r *random.Source) object {
	var tasks, resources []any
	for m := range 3 {
		resources = append(resources, object{"name": fmt.Sprint("m", m)})
	}
	for job := range 4 {
		route := []int{0, 1, 2}
		r.Shuffle(route)
		for step, m := range route {
			machines := object{fmt.Sprint("m", m): r.Between(1, 9)}
			if r.Below(4) == 0 {
				machines[fmt.Sprint("m", (m+1)%3)] = r.Between(1, 9)
			}
			task := object{"name": fmt.Sprint("t", 3*job+step), "machines": machines}
			if step > 0 {
				task["after"] = []string{fmt.Sprint("t", 3*job+step-1)}
			}
			tasks = append(tasks, task)
		}
	}
	return object{"tasks": tasks, "resources": resources}
}

func variablesUpTo(count, most int) (names []string, variables []any) {
	for i := range count {
		names, variables = append(names, fmt.Sprint("x", i)), append(variables, object{"name": fmt.Sprint("x", i), "min": 0, "max": most})
	}
	return names, variables
}

func tour(r *random.Source) object {
	const stops = 7
	names, variables := variablesUpTo(stops, stops-1)
	var legs []string
	for from, name := range names {
		var lengths []string
		for to := range stops {
			length := r.Between(1, 20)
			if to == from {
				length += 15
			}
			lengths = append(lengths, fmt.Sprint(length))
		}
		legs = append(legs, fmt.Sprintf("[%s][%s + 1]", strings.Join(lengths, ", "), name))
	}
	return object{"variables": variables, "constraints": []any{object{"type": "circuit", "scope": names}}, "objective": object{"minimize": strings.Join(legs, " + ")}}
}

func mixture(r *random.Source) object {
	names, variables := variablesUpTo(8, 8)
	forms := []string{"A + B != C", "abs(A - B) > 1", "A * B >= C + 3", "3 * A - 2 * B + C <= 9", `A < B \/ B + 2 < C`, "[A, B, 4][C mod 3 + 1] != 4", "max(A, B) - min(B, C) <= 5", "A div 2 != B"}
	constraints := []any{object{"type": "allDifferent", "scope": names[:r.Between(4, 8)]}}
	var gains []string
	for _, name := range names {
		constraints = append(constraints, strings.NewReplacer("A", name, "B", names[r.Below(8)], "C", names[r.Below(8)]).Replace(forms[r.Below(len(forms))]))
		gains = append(gains, fmt.Sprintf("(%d) * %s", r.Between(-5, 5), name))
	}
	return object{"variables": variables, "constraints": constraints, "objective": object{"maximize": strings.Join(gains, " + ")}}
}

func weighted(r *random.Source, names []string, low, high int) string {
	var terms []string
	for _, name := range names {
		terms = append(terms, fmt.Sprintf("(%d) * %s", r.Between(low, high), name))
	}
	return strings.Join(terms, " + ")
}

func numbers(r *random.Source, count, most int) string {
	var entries []string
	for range count {
		entries = append(entries, fmt.Sprint(r.Between(0, most)))
	}
	return "[" + strings.Join(entries, ", ") + "]"
}

// tables has large ones, of which some are alike and some name a variable twice, with a wide column of costs.
func tables(r *random.Source) object {
	names, variables := variablesUpTo(7, r.Between(3, 9))
	var constraints, rows []any
	var costs []string
	unit := 1 + 500*r.Below(2)
	for i := range 5 {
		if i == 0 || r.Below(3) > 0 {
			rows = nil
			for range r.Between(60, 300) {
				rows = append(rows, []int{r.Below(10), r.Below(9), r.Below(4) * r.Between(1, 2), r.Between(-20, 60) * unit})
			}
		}
		costs = append(costs, fmt.Sprint("c", i))
		variables = append(variables, object{"name": costs[i], "min": -15 * unit, "max": 55 * unit})
		scope := []string{names[i], names[r.Below(7)], names[r.Below(7)] + " + 1", costs[i]}
		constraints = append(constraints, object{"type": "table", "scope": scope, "allowed": rows})
	}
	return object{"variables": variables, "constraints": constraints, "objective": object{"minimize": weighted(r, costs, -1, 2)}}
}

// distances looks up a grid by two variables, at places that may lie outside it.
func distances(r *random.Source) object {
	const side = 8
	names, variables := variablesUpTo(6, side-1)
	lengths, tolls := numbers(r, side*side-r.Below(3), 40), numbers(r, side*side-r.Below(3), 40)
	constraints := []any{object{"type": "allDifferent", "scope": names}}
	var legs []string
	for i, name := range names[1:] {
		place := fmt.Sprintf("[%d * %s + %s + %d]", side, names[i], name, r.Below(2))
		legs, constraints = append(legs, lengths+place), append(constraints, fmt.Sprintf(`%s%s <= 25 \/ %s < %s`, tolls, place, name, names[r.Below(6)]))
	}
	return object{"variables": variables, "constraints": constraints, "objective": object{"minimize": strings.Join(legs, " + ")}}
}

// catalogue picks items from a long list, and looks up several things about each.
func catalogue(r *random.Source) object {
	const items = 120
	names, variables := variablesUpTo(3, items+r.Below(3))
	prices, sizes, kinds := numbers(r, items, 90), numbers(r, items, 30), numbers(r, items+2, 4)
	constraints := []any{
		fmt.Sprintf("%[1]s[x0] + %[1]s[x1] + %[1]s[x2] = %d", sizes, r.Between(20, 70)),
		fmt.Sprintf(`%[1]s[x0] = %[1]s[x1] /\ %[1]s[x1] != %[1]s[x2]`, kinds),
		"x0 < x1",
	}
	return object{"variables": variables, "constraints": constraints, "objective": object{"minimize": prices + "[" + strings.Join(names, "] + "+prices+"[") + "]"}}
}

// words has automata, which may have a choice of transitions.
func words(r *random.Source) object {
	names, variables := variablesUpTo(12, 4)
	var constraints []any
	for range 4 {
		var transitions [][]int
		for range 24 {
			transitions = append(transitions, []int{r.Below(6), r.Below(6), r.Below(6)})
		}
		first := r.Below(5)
		constraints = append(constraints, object{"type": "regular", "scope": names[first : first+r.Between(5, 8)], "start": 0, "final": []int{0, 1, 3, 4}, "transitions": transitions})
	}
	return object{"variables": variables, "constraints": constraints, "objective": object{"maximize": weighted(r, names, -5, 5)}}
}

// boxes has tasks that can trade duration for demand.
func boxes(r *random.Source) object {
	starts, variables := variablesUpTo(5, 12)
	var constraints []any
	var durations, demands, ends []string
	for i, start := range starts {
		a, b := r.Between(1, 5), r.Between(1, 4)
		durations, demands = append(durations, fmt.Sprint("w", i)), append(demands, fmt.Sprint("h", i))
		variables = append(variables, object{"name": durations[i], "min": 0, "max": 5}, object{"name": demands[i], "min": 0, "max": 5})
		constraints = append(constraints, object{"type": "table", "scope": []string{durations[i], demands[i]}, "allowed": [][]int{{a, b}, {b, a}}})
		ends = append(ends, start+" + "+durations[i])
	}
	constraints = append(constraints, object{"type": "cumulative", "starts": starts, "durations": durations, "demands": demands, "capacity": r.Between(4, 6)})
	return object{"variables": variables, "constraints": constraints, "objective": object{"minimize": "max(" + strings.Join(ends, ", ") + ")"}}
}

// knapsacks has only sums, so that the linear relaxation tells.
func knapsacks(r *random.Source) object {
	names, variables := variablesUpTo(7, r.Between(2, 5))
	constraints := []any{fmt.Sprintf("%s + %d <= %s", names[0], r.Between(-1, 1), names[1])}
	for range 4 {
		constraints = append(constraints, fmt.Sprintf("%s <= %d", weighted(r, names, -3, 12), r.Between(20, 60)))
	}
	return object{"variables": variables, "constraints": constraints, "objective": object{"maximize": weighted(r, names, -2, 20)}}
}

// marks is a ruler whose distances all differ.
func marks(r *random.Source) object {
	names, variables := variablesUpTo(5, r.Between(12, 70))
	var constraints []any
	var differences []string
	for i, name := range names[1:] {
		constraints = append(constraints, fmt.Sprintf("%s + %d <= %s", names[i], r.Between(-1, 3), name))
		for _, earlier := range names[:i+1] {
			differences = append(differences, fmt.Sprintf("%s - %s + %d", name, earlier, r.Below(2)))
		}
	}
	constraints = append(constraints, object{"type": "allDifferent", "scope": differences})
	return object{"variables": variables, "constraints": constraints, "objective": object{"minimize": names[4] + " + " + names[r.Below(4)]}}
}
