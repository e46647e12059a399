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
	kinds := []func(*random.Source) object{project, shop, tour, mixture}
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
