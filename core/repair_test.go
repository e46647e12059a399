package core

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/generate"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/run"
	"github.com/leeway-solver/leeway/core/internal/run/assignment"
	"github.com/leeway-solver/leeway/core/internal/run/report"
	"github.com/leeway-solver/leeway/core/internal/testkit"
)

func repaired(t rapid.TB, p *Problem, old Solution, changes string, options Options) *Result {
	t.Helper()
	if options.Effort == 0 {
		options.Effort = ampleEffort
	}
	native := func(p *Problem) (*Result, error) {
		return Repair(context.Background(), p, old, []byte(changes), options)
	}
	return inBothBuilds(t, p, native, "repair", old, json.RawMessage(changes), options)
}

// disturbed is a drawn problem, with changes and an old assignment that may be partial or invalid.
type disturbed struct {
	problem *Problem
	old     Solution
	changes string
	options Options
}

func drawDisturbed(t *rapid.T) disturbed {
	c, d := testkit.AnyProblem(t), &testkit.Drawer{T: t}
	text, _ := json.MarshalIndent(c.Source, "", " ")
	problem, _ := Read(text, "")
	w, changes := disturbed{problem: problem, old: Solution{}}, []testkit.Object{}
	if solutions := testkit.Solutions(testkit.Bounded(c.Problem)); len(solutions) > 0 && !d.OneIn(4) {
		w.old = assignment.Named(c.Problem, testkit.Pick(d, solutions...))
	}
	for _, x := range c.Unknowns() {
		if v := &c.Variables[x]; w.old[v.Name] == nil || d.OneIn(8) {
			w.old[v.Name] = v.Shown(v.Domain.At(d.Between(0, min(v.Domain.Size()-1, 6))))
		}
	}
	target, other := c.Variables[testkit.Pick(d, c.Scored()...)].Name, c.Variables[testkit.Pick(d, c.Unknowns()...)].Name
	for range d.Between(0, 2) {
		change := testkit.Object{"type": "forbid", "variable": target, "values": []any{w.old[target]}}
		if from := d.Between(0, 5); c.Schedule != nil {
			change = testkit.Pick(d, change, testkit.Object{"type": "delay", "task": target, "by": d.Between(1, 3)},
				testkit.Object{"type": "overrun", "task": target, "by": d.Between(1, 3)},
				testkit.Object{"type": "breakdown", "resource": "m0", "from": from, "to": from + 2})
		}
		changes = append(changes, change)
	}
	switch {
	case d.OneIn(5) && other != target:
		delete(w.old, other)
	case d.OneIn(4):
		w.options.Pinned = []string{other}
	case d.OneIn(3) && c.Schedule != nil:
		w.options.Now = new(d.Between(0, 4))
	}
	text, _ = json.Marshal(changes)
	w.changes, w.options.K = string(text), d.Between(1, 2)
	t.Logf("%v %s %+v", w.old, text, w.options)
	return w
}

// candidates gives the changed problem, its solutions that respect pinned and now, and the old values by variable.
func (w disturbed) candidates(t *rapid.T, result *Result) (*model.Problem, [][]int, map[int]int) {
	changed, err := Read(result.Problem, "")
	if err != nil {
		t.Fatal(err)
	}
	p, old := testkit.Bounded(changed.file.Problem), map[int]int{}
	values, given, _ := assignment.Numbered(p, w.old)
	for _, x := range p.Unknowns() {
		if given[x] {
			old[x] = values[x]
		}
	}
	return p, slices.DeleteFunc(testkit.Solutions(p), func(solution []int) bool {
		return slices.ContainsFunc(p.Unknowns(), func(x int) bool {
			if task, isChoice := strings.CutSuffix(p.Variables[x].Name, model.ChoiceSuffix); isChoice && w.options.Now != nil {
				start := p.IndexByName()[task]
				return given[x] && given[start] && values[start] < *w.options.Now && solution[x] != values[x]
			}
			if now := w.options.Now; now != nil && (!given[x] || values[x] >= *now) {
				return solution[x] < *now
			}
			return (w.options.Now != nil || slices.Contains(w.options.Pinned, p.Variables[x].Name)) && solution[x] != values[x]
		})
	}), old
}

func TestRepairEqualsBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		w := drawDisturbed(t)
		for _, w.options.Distance = range []string{"hamming", "manhattan"} {
			result := repaired(t, w.problem, w.old, w.changes, w.options)
			p, solutions, old := w.candidates(t, result)
			if len(solutions) == 0 {
				expectInfeasible(t, result)
				continue
			}
			rank := func(solution []int) []int {
				moved, shifted := 0, 0
				for x, v := range old {
					moved, shifted = moved+min(max(solution[x]-v, v-solution[x]), 1), shifted+max(solution[x]-v, v-solution[x])
				}
				direction := map[bool]string{true: "both", false: "up"}[p.Schedule == nil]
				score, _ := testkit.Score(p.Loosened(), solution, p.Scored(), w.options.K, direction, false)
				if w.options.Distance == "hamming" {
					return []int{moved, shifted, -score}
				}
				return []int{shifted, moved, -score}
			}
			var best []int
			for _, solution := range solutions {
				if own := rank(solution); best == nil || slices.Compare(own, best) < 0 {
					best = own
				}
			}
			if got := rank(valuesIn(t, p, result.Solution)); result.Status != Optimal || !slices.Equal(got, best) || *result.Distance != best[0] || *result.Bound != best[0] || *result.Score != -best[2] {
				t.Fatalf("%s: %s with %v, which ranks %v; the best ranks %v", w.options.Distance, result.Status, result.Solution, got, best)
			}
		}
	})
}

func heuristics() []string { return []string{"pdeg", "deg", "dom", "conf", "dom/wdeg"} }

func TestEPDBFindsASolutionExactlyWhenThereIsOne(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		w := drawDisturbed(t)
		w.options.Method = "epdb"
		for _, w.options.Heuristic = range heuristics() {
			result := repaired(t, w.problem, w.old, w.changes, w.options)
			if _, solutions, _ := w.candidates(t, result); len(solutions) == 0 {
				expectInfeasible(t, result)
			} else if result.Solution == nil || result.Stats.Checks == 0 {
				t.Fatalf("%s gave %+v", w.options.Heuristic, result)
			}
		}
	})
}

// These are hard enough for nogoods to be dropped and derived many times over.
func TestEPDBEndsNearThePhaseTransition(t *testing.T) {
	outcomes := map[bool]int{}
	for seed := range 40 {
		c, _ := generate.ChangingCSP(10, 5, 0.6, 0.42, 0.2, seed)
		p := mustRead(t, string(c.Problem))
		soluble := repaired(t, p, nil, string(c.Changes), Options{}).Solution != nil
		outcomes[soluble]++
		for _, heuristic := range heuristics() {
			if result := repaired(t, p, nil, string(c.Changes), Options{Method: "epdb", Heuristic: heuristic}); (result.Solution != nil) != soluble || result.Status == Unknown {
				t.Fatalf("seed %d, %s: %s", seed, heuristic, result.Status)
			}
		}
	}
	if outcomes[true] == 0 || outcomes[false] == 0 {
		t.Errorf("only one kind of problem was tried: %v", outcomes)
	}
}

func TestConflictsAreMinimal(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		w := drawDisturbed(t)
		w.options.Effort = 200_000
		if s := w.problem.file.Schedule; s != nil {
			w.options.Horizon = new(*s.Horizon - 2)
		}
		result := repaired(t, w.problem, w.old, w.changes, w.options)
		if result.Status != Infeasible {
			return
		}
		soluble := func(members []Cause) bool {
			p, _ := run.Changed(t.Context(), w.problem.file, w.old, []byte(w.changes), w.options, func(edit Cause) bool { return slices.Contains(members, edit) })
			p = p.With()
			p.Constraints = slices.DeleteFunc(p.Constraints, func(c model.Constraint) bool { return !c.Intrinsic && !slices.Contains(members, report.CauseOf(&c)) })
			// Without its horizon a schedule may need more time than brute force tries.
			return len(testkit.Solutions(p)) > 0 || p.Schedule != nil && solved(t, p, Options{Goal: "feasible", Horizon: new(99)}).Solution != nil
		}
		// Without the horizon, an expression on starts has too many values to settle in time.
		mayDoubt := w.problem.file.Schedule != nil && len(w.problem.file.Constraints) > w.problem.file.Schedule.Constraints
		if !*result.ConflictMinimal && !mayDoubt || soluble(result.Conflict) {
			t.Fatalf("%+v is no conflict, or is not called minimal", result.Conflict)
		}
		for i, member := range result.Conflict {
			if *result.ConflictMinimal && !strings.HasSuffix(member.Name, "is defined") && !strings.HasPrefix(member.Name, "the domain") && !soluble(slices.Delete(slices.Clone(result.Conflict), i, i+1)) {
				t.Fatalf("%+v conflicts without %v", result.Conflict, member)
			}
		}
	})
}

func TestSolveNamesItsConflictByLine(t *testing.T) {
	p := mustRead(t, `{"variables": [{"name": "x", "min": 0, "max": 9}, {"name": "y", "min": 0, "max": 9}], "constraints": [
		"x < y /\\ x > 2",
		"x + y > 3",
		{"name": "low", "type": "expression", "expression": "y <= 3"}]}`)
	if result := solved(t, p.file.Problem, Options{}); !slices.Equal(result.Conflict, []Cause{{Name: `x < y /\ x > 2`, Line: 2}, {Name: "low", Line: 4}}) {
		t.Errorf("got %+v", result.Conflict)
	}
	if result := solved(t, taillard(t, "ta01").file.Problem, Options{Horizon: new(900), Effort: 3000}); result.Status != Infeasible || *result.ConflictMinimal {
		t.Errorf("got %s, with a conflict of %d", result.Status, len(result.Conflict))
	}
}

func TestMissedHorizonOffersTheLeastThatCanBeMet(t *testing.T) {
	old := Solution{"cut": 2, "trim": 14, "sand": 6}
	result := repaired(t, mustRead(t, workshop), old, `[{"type": "breakdown", "resource": "saw", "from": 30, "to": 31}, {"type": "overrun", "task": "trim", "by": 2}]`,
		Options{Horizon: new(21), Now: new(3)})
	if result.Status != Infeasible || *result.LeastHorizon != 23 || !strings.Contains(result.Notes[0], "cannot be met any more") {
		t.Fatalf("got %+v", result)
	}
	if !slices.Contains(result.Conflict, Cause{Name: "resource saw", Line: 1}) || slices.ContainsFunc(result.Conflict, func(c Cause) bool { return c.Change == 1 }) {
		t.Errorf("got %+v", result.Conflict)
	}
}

func TestRepairsChainAndAlterNothing(t *testing.T) {
	p, old := mustRead(t, "2 2\n0 3 1 2\n1 4 0 1\n"), Solution{"J1_1": 0, "J1_2": 4, "J2_1": 0, "J2_2": 4}
	before, outline := maps.Clone(old), p.Outline()
	if same := repaired(t, p, old, "[]", Options{}); *same.Distance != 0 || same.Status != Optimal || same.Stats.Nodes != 0 {
		t.Errorf("got %+v", same)
	}
	first := repaired(t, p, old, `[{"type": "overrun", "task": "J1_1", "by": 1},
		{"type": "add", "task": {"name": "pack", "duration": 2, "after": ["J1_2"], "uses": {"M0": 1}}}]`, Options{})
	second := repaired(t, mustRead(t, string(first.Problem)), first.Solution, `[{"type": "remove", "task": "J1_2"}, {"type": "delay", "task": "J2_2", "by": 9}]`, Options{})
	if *first.Distance != 0 || first.Solution["pack"].(int) < 6 || !slices.Equal(second.Changed, []string{"J2_2"}) || second.Solution["J1_2"] != nil {
		t.Errorf("got %v, then %v", first.Solution, second.Solution)
	}
	if !strings.Contains(string(second.Problem), `"after":["J1_1"]`) || !reflect.DeepEqual(old, before) || !reflect.DeepEqual(p.Outline(), outline) {
		t.Errorf("got %s", second.Problem)
	}
}

const heating = `{"variables": [{"name": "x", "min": 0, "max": 4}, {"name": "y", "min": 0, "max": 4},
	{"name": "heat", "values": ["cold", "mild", "hot"]}],
	"constraints": ["x + 2 <= y", {"type": "allDifferent", "scope": ["x", "y"]},
		{"name": "no pair", "type": "table", "scope": ["x", "y"], "forbidden": [[0, 4]]}]}`

func TestEachChangeToVariables(t *testing.T) {
	for changes, want := range map[string]Solution{
		`[{"type": "forbid", "variable": "y", "values": [2]}]`:                                        {"x": 0, "y": 3, "heat": "cold"},
		`[{"type": "restrict", "variable": "x", "min": 1, "max": 3}]`:                                 {"x": 1, "y": 3, "heat": "cold"},
		`[{"type": "restrict", "variable": "heat", "min": "mild"}]`:                                   {"x": 0, "y": 2, "heat": "mild"},
		`[{"type": "remove", "name": "no pair"}, {"type": "add", "constraint": "y > 3"}]`:             {"x": 0, "y": 4, "heat": "cold"},
		`[{"type": "remove", "name": "x+2 <= y"}, {"type": "add", "constraint": "x > y"}]`:            {"x": 3, "y": 2, "heat": "cold"},
		`[{"type": "remove", "variable": "x"}, {"type": "add", "constraint": "y < 2"}]`:               {"y": 1, "heat": "cold"},
		`[{"type": "add", "variable": {"name": "z", "min": 0, "max": 9}, "constraint": "z = y + 5"}]`: {"x": 0, "y": 2, "z": 7, "heat": "cold"},
	} {
		if result := repaired(t, mustRead(t, heating), Solution{"x": 0, "y": 2, "heat": "cold"}, changes, Options{}); !reflect.DeepEqual(result.Solution, want) {
			t.Errorf("%s gave %v", changes, result.Solution)
		}
	}
}

func TestBadRepairsNameTheCause(t *testing.T) {
	old := Solution{"cut": 2, "trim": 14, "sand": 6}
	for changes, cause := range map[string]string{
		`[{"type": "delay", "task": "cutt", "by": 1}]`:                   `change 1: unknown task "cutt"; did you mean "cut"?`,
		`[{"type": "overrun", "task": "cut", "by": -5}]`:                 "change 1: cut cannot be shorter by 5",
		`[{"type": "breakdown", "resource": "saw", "from": 5, "to": 5}]`: "change 1: a breakdown must end after it starts",
		`[{"type": "dely"}]`:                      `did you mean "delay"`,
		`[{"type": "remove", "name": "nothing"}]`: `no constraint, variable or task is named "nothing"`,
		`[{"type": "add", "constraint": "cut < 9"}, {"type": "add", "constraint": "q < 1"}]`: `change 2: unknown variable "q"`,
		" ":               "the changes are empty",
		`{"type": "add"}`: "the changes: expected a list",
	} {
		_, err := Repair(t.Context(), mustRead(t, workshop), old, []byte(changes), Options{})
		expectFault(t, err, 0, cause)
	}
	for cause, solution := range map[string]Solution{`unknown variable "cat"`: {"cat": 1}, `"cut" takes integers`: {"cut": "soon"}} {
		_, err := Repair(t.Context(), mustRead(t, workshop), solution, nil, Options{})
		expectFault(t, err, 0, cause)
	}
}

// layered makes a graph around v0 with so many constraints that, by turns, lead to a new level and lie inside it.
func layered(counts ...int) string {
	variables, constraints := []string{`{"name": "v0", "min": 0, "max": 99}`, `{"name": "apart", "min": 0, "max": 99}`}, []string{}
	first, size := 0, 1
	for i, count := range counts {
		for j := range count {
			from, to := first+j, first+j+1
			if i%2 == 0 {
				from, to = first+j%size, first+size+j
				variables = append(variables, fmt.Sprintf(`{"name": "v%d", "min": 0, "max": 99}`, to))
			}
			constraints = append(constraints, fmt.Sprintf(`"v%d <= v%d"`, from, to))
		}
		if i%2 == 0 {
			first, size = first+size, count
		}
	}
	return fmt.Sprintf(`{"variables": [%s], "constraints": [%s]}`, strings.Join(variables, ","), strings.Join(constraints, ","))
}

func TestPdegOfThePapersExampleOnADisconnectedGraph(t *testing.T) {
	for want, text := range map[float64]string{4.125: layered(4, 1, 14, 2), 3.75: layered(6, 0, 3, 1, 9, 2)} {
		p := mustRead(t, text)
		report, err := Evaluate(t.Context(), p, assignment.Named(p.file.Problem, make([]int, len(p.file.Variables))), Options{Pdeg: true})
		if err != nil || report.Pdeg["v0"] != want || report.Pdeg["apart"] != 0 {
			t.Errorf("got %v, %v; want %v", report.Pdeg["v0"], err, want)
		}
	}
}

func FuzzChanges(f *testing.F) {
	f.Add(`[{"type": "delay", "task": "cut", "by": 2}, {"type": "overrun", "task": "trim", "by": 3}, {"type": "remove", "task": "sand"}]`)
	f.Add(`[{"type": "breakdown", "resource": "saw", "from": 5, "to": 9}, {"type": "restrict", "variable": "cut", "min": 1, "max": 3}]`)
	f.Add(`[{"type": "add", "variable": {"name": "x", "values": ["a"]}, "constraint": "cut < 9"}, {"type": "remove", "name": "cut < 9"}]`)
	f.Fuzz(func(t *testing.T, changes string) {
		_, err := Repair(t.Context(), mustRead(t, workshop), Solution{"cut": 2, "trim": 14, "sand": 6}, []byte(changes), Options{Effort: 2000, Horizon: new(22)})
		if _, named := errors.AsType[*Error](err); err != nil && !named {
			t.Errorf("%v is not an *Error", err)
		}
	})
}

func TestConflictNamesTheNeedThatOverloadsAGroup(t *testing.T) {
	p := mustRead(t, `{"leeway": 2, "horizon": 2, "resources": [{"name": "a"}, {"name": "b"}, {"name": "crew", "members": ["a", "b"]}], "tasks": [
		{"name": "x", "duration": 2, "uses": {"crew": 1}}, {"name": "y", "duration": 2, "uses": {"crew": 1}},
		{"name": "z", "modes": [{"duration": 2, "uses": {"crew": 1}}, {"duration": 3}]}]}`)
	conflict := solvedWith(t, p, `{"goal": "optimal"}`).Conflict
	if !slices.ContainsFunc(conflict, func(c Cause) bool { return c.Name == "the need of z for crew" }) {
		t.Errorf("%+v has a solution, in which z takes nobody", conflict)
	}
}
