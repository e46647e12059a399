package quiz

import (
	"encoding/json"
	"fmt"
	"maps"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/run"
	"github.com/leeway-solver/leeway/core/internal/run/assignment"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// repair asks for a least one. Any that holds and is as small is right.
func (a *asking) repair() (*Posed, func(string) Verdict) {
	const mostVariables = 40
	problem := must(format.Read(a.text, a.reading))
	var names []string
	for _, x := range problem.Unknowns() {
		names = append(names, problem.Variables[x].Name)
	}
	if s := problem.Schedule; len(names) > mostVariables || s != nil && s.Clock != nil || problem.Helpers() != nil {
		fault.Throw(fault.Errorf("a question on repairs needs a problem of at most %d variables, without dates or a compiler's helpers", mostVariables))
	}
	old := a.oldSolution(problem, names)
	for tried := 0; old != nil && tried < len(names); tried++ {
		change, happens := mishap(problem.Problem, problem.Unknowns()[(a.Number+tried)%len(names)], old)
		least := must(run.Repair(a.ctx, problem, old, must(json.Marshal([]any{change})), api.Options{Effort: effort}))
		if least.Status != api.Optimal || len(least.Changed) == 0 || a.Seed != nil && len(least.Changed) == 1 {
			continue
		}
		asks := fmt.Sprintf("The solution was %s. Now %s. Mend it by changing as few values as you can. Write the new ones, as %s = ….", written(old, names), happens, names[0])
		changed := must(format.ReadJSON(least.Problem)).Problem
		return &Posed{Asks: asks, Old: old, Variants: len(names)}, func(answer string) Verdict { return judge(changed, old, least, answer) }
	}
	return nil, nil
}

// oldSolution is the shortest schedule, or else the first solution in the written order.
func (a *asking) oldSolution(problem *format.File, names []string) api.Solution {
	whole, options := a.Old, api.Options{Goal: "feasible", Method: "mac", Effort: effort}
	if problem.Schedule != nil && problem.Objective != nil {
		options.Goal, options.Method = "optimal", ""
	}
	if whole == nil {
		if whole = must(run.Solve(a.ctx, problem, options)).Solution; whole == nil {
			return nil
		}
	}
	old := api.Solution{}
	for _, name := range names {
		old[name] = whole[name]
	}
	return old
}

func mishap(p *model.Problem, x int, old api.Solution) (change map[string]any, happens string) {
	name := p.Variables[x].Name
	if s := p.Schedule; s != nil && !s.Inferred {
		for _, t := range s.Tasks {
			if by := max(t.Duration/2, 1); t.Start == x {
				return map[string]any{"type": "overrun", "task": name, "by": s.InUnits(by)}, fmt.Sprintf("%s takes %s longer", name, s.Length(by))
			}
		}
	}
	return map[string]any{"type": "forbid", "variable": name, "values": []any{old[name]}}, fmt.Sprintf("%s may no longer be %v", name, old[name])
}

func written(solution api.Solution, names []string) string {
	parts := make([]string, len(names))
	for i, name := range names {
		parts[i] = fmt.Sprint(name, " = ", solution[name])
	}
	return strings.Join(parts, ", ")
}

func judge(p *model.Problem, old api.Solution, least *api.Result, answer string) Verdict {
	verdict, mended := Verdict{Expected: written(least.Solution, least.Changed)}, overlay(old, answer)
	values, _, err := assignment.Numbered(p, mended)
	if mended == nil || err != nil {
		if verdict.Explains = "That is no list of variables with their new values."; mended != nil {
			verdict.Explains = "That cannot be read: " + err.Error() + "."
		}
		return verdict
	}
	changes := 0
	for name, value := range old {
		if fmt.Sprint(value) != fmt.Sprint(mended[name]) {
			changes++
		}
	}
	p.Complete(values)
	switch faults := p.Check(values); {
	case faults.Outside != nil:
		v := &p.Variables[faults.Outside[0]]
		verdict.Explains = fmt.Sprintf("%s cannot be %v.", v.Name, mended[v.Name])
	case faults.Violated != nil:
		verdict.Explains = fmt.Sprintf("That breaks “%s”.", p.Constraints[faults.Violated[0]].Name)
	case changes > len(least.Changed):
		verdict.Explains = fmt.Sprintf("That holds, but changes %s, where %d would do.", trace.Some(changes, "value"), len(least.Changed))
	default:
		verdict.Right, verdict.Explains = true, fmt.Sprintf("That holds, and no repair changes fewer than %s.", trace.Some(changes, "value"))
	}
	return verdict
}

// overlay is a solution with the values of "x = 1, y = red" in place of its own, or nil if the text is not of that form.
func overlay(old api.Solution, text string) api.Solution {
	mended, depth := maps.Clone(old), 0
	separates := func(r rune) bool {
		depth += map[rune]int{'[': 1, ']': -1}[r]
		return depth == 0 && (r == ',' || r == ';' || r == '\n')
	}
	for part := range strings.FieldsFuncSeq(text, separates) {
		name, value, hasValue := strings.Cut(part, "=")
		if name, value = strings.TrimSpace(name), strings.TrimSpace(value); !hasValue {
			return nil
		} else if number, err := strconv.ParseFloat(value, 64); err == nil {
			mended[name] = number
		} else {
			mended[name] = value
		}
	}
	return mended
}
