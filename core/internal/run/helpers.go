package run

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/leeway-solver/leeway/core/internal/analysis/conflict"
	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/random"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/portfolio"
	"github.com/leeway-solver/leeway/core/internal/run/assignment"
)

// This file is for the unknowns that a compiler has added to a model. Users neither see nor give their values.

// helpersTime is the least that the search for their values gets.
const helpersTime = 5 * time.Second

// withHelpers adds values for the helpers to a solution. If none fit, it also gives the constraints that are to blame.
func withHelpers(ctx context.Context, p *model.Problem, solution api.Solution, o *api.Options) (api.Solution, []model.Constraint, error) {
	helpers := p.Helpers()
	if helpers == nil {
		return solution, nil, nil
	}
	values, given := assignment.Lenient(p, solution)
	fixed, isWhole := p.With(), true
	fixed.Variables, fixed.Schedule = slices.Clone(p.Variables), nil
	for x := range fixed.Variables {
		switch v := &fixed.Variables[x]; {
		case !given[x] || !v.Domain.Has(values[x]):
			values[x], isWhole = v.Domain.Min, isWhole && (v.Helper || v.Definition != nil)
		case v.Definition == nil:
			v.Domain = model.Between(values[x], values[x])
		default:
			rule := &model.Linear{Terms: []model.Term{{Coefficient: 1, Variable: x}}, Relation: model.Equal, Constant: values[x]}
			fixed.Constraints = append(fixed.Constraints, model.Constraint{Rule: rule, Name: "the value of " + v.Name, Place: v.Place})
		}
	}
	var blamed []model.Constraint
	limit := max(time.Duration(o.TimeLimit*float64(time.Second)), helpersTime)
	if run := search.PlainRun(&search.Effort{Budget: budget.New(ctx, limit, budget.Unlimited), Random: random.New(o.Seed)}, fixed); isWhole {
		if portfolio.Feasible(run); run.Incumbent != nil {
			values = run.Incumbent
		} else if !run.Proved() {
			return nil, nil, fault.Errorf("time ran out before values were found for the model's %d helper variables; allow more", len(helpers))
		} else {
			blamed = (&conflict.Explainer{Effort: run.Effort}).Constraints(fixed)
		}
	}
	whole := api.Solution{}
	for _, x := range helpers {
		whole[p.Variables[x].Name] = values[x]
	}
	maps.Copy(whole, solution)
	return whole, blamed, nil
}

// jointViolations is for constraints that no values of the helpers satisfy together.
func jointViolations(blamed []model.Constraint) (found []api.Violation) {
	for _, c := range blamed {
		message := c.Name + map[bool]string{true: " does not hold", false: " cannot hold with the others"}[len(blamed) == 1]
		found = append(found, api.Violation{Cause: api.Cause{Name: c.Name, Line: c.Place.Line}, Variables: []string{}, Message: message})
	}
	return found
}

func noteOnHelpers(p *model.Problem) []string {
	if count := len(p.Helpers()); count > 0 {
		return []string{fmt.Sprintf("The model has helper variables that no formula gives a value, %d in all. Room is counted while they stay, so there may be more.", count)}
	}
	return nil
}

// allowForHelpers takes back what is proved only while the helpers stay.
func (s *setting) allowForHelpers(result *api.Result, o *api.Options) *api.Result {
	if s == nil {
		return result
	}
	note := noteOnHelpers(s.stated)
	switch goal := o.Goal; {
	case note == nil || goal == "feasible" || goal == "optimal" || result.Distance != nil:
	case goal == "count":
		if o.Method != "" && o.Method != "auto" {
			result.Warnings = append(result.Warnings, "This method counts solutions that differ only in the model's helper variables as several.")
		}
	case result.Solution != nil:
		if result.Notes = append(result.Notes, note...); goal == "super" || result.Score == nil || *result.Score < s.scoring.Ceiling() {
			result.Status, result.Bound = api.Feasible, nil
		}
		for i := range result.Front {
			result.Front[i].Proved = false
		}
	}
	return result
}
