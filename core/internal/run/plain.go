package run

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/portfolio"
	"github.com/leeway-solver/leeway/core/internal/textbook/scheduling"
)

func (j *job) feasible() error {
	run := search.PlainRun(j.effort, portfolio.Reformulate(j.problem))
	j.follow(run, func() *api.Result { return j.describe(run, j.setting) })
	portfolio.Feasible(run)
	return nil
}

func (j *job) optimal() error {
	if j.problem.Objective == nil {
		return needsObjective("goal optimal")
	} else if !j.settleLateness(0.9) {
		return nil
	}
	run := search.ObjectiveRun(j.effort, portfolio.Reformulate(j.problem))
	j.followFrom(nil, run, func() *api.Result {
		result := j.describe(run, j.setting)
		if api.MarkObjective(result); result.Status != api.Infeasible && run.Incumbent != nil {
			result.Bound = new(j.problem.Objective.Sign() * run.Bound)
		}
		if j.latenessOpen {
			result.Bound = nil
			return unproved(result)
		}
		return result
	})
	if j.options.Method == scheduling.BottleneckName {
		return j.shiftBottlenecks(run)
	}
	portfolio.Optimal(run)
	return nil
}

func (j *job) count() error {
	if j.problem.Schedule != nil && !j.problem.Schedule.Inferred && j.horizon == nil && j.limit == nil && endless(j.problem) {
		return fault.Errorf("a schedule without a horizon has no end of solutions to count; set option horizon")
	}
	run, count, all := search.PlainRun(j.effort, j.problem), 0, false
	j.follow(run, func() *api.Result { return j.describeCount(run, count, all) })
	count, all = search.Count(run, func(values []int) bool {
		if j.options.OnOutput == nil || j.problem.Print == nil {
			return true
		}
		output, _ := j.problem.Print(values) // the result has any fault in a note
		return j.options.OnOutput(output)
	})
	return nil
}

// endless reports whether a schedule could be put off for ever, as none of its tasks has a deadline.
func endless(p *model.Problem) bool {
	return !slices.ContainsFunc(p.Constraints, func(c model.Constraint) bool {
		switch rule := c.Rule.(type) {
		case *model.Sharing, *model.Optional, *model.SameOrder, *model.Link, *model.Booking, *model.Opening, *model.Unbroken, *model.Staffing, *model.Stock:
			return false
		case *model.Ending:
			return rule.By <= p.Schedule.Latest()
		case *model.Linear:
			drift := 0 // of the sum, when all tasks are put off together
			for _, term := range rule.Terms {
				if p.Variables[term.Variable].Hidden {
					continue
				} else if p.Range(term.Variable).Max < model.MaxValue/2 || p.Variables[term.Variable].Definition != nil {
					return true
				}
				drift += term.Coefficient
			}
			return drift > 0 || rule.Relation == model.Equal
		}
		return true
	})
}
