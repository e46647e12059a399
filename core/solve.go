package core

import (
	"cmp"
	"context"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/portfolio"
	"github.com/leeway-solver/leeway/core/internal/textbook/scheduling"
)

// Solve searches until it has a proof, the time or effort is used up, or the context ends.
// In each case it returns the best that it has found, and no error.
func Solve(ctx context.Context, problem *Problem, options Options) (*Result, error) {
	if options.Goal == "feasible" || options.Goal == "count" || options.Method == scheduling.BottleneckName {
		return problem.firmly(ctx, options, solve)
	}
	return inTeam(ctx, options, func(ctx context.Context, options Options) (*Result, error) { return solve(ctx, problem, options) })
}

func solve(ctx context.Context, problem *Problem, options Options) (*Result, error) {
	problem, err := problem.at(&options, nil)
	if err != nil {
		return nil, err
	}
	setting, err := settingOf(problem, &options)
	if err != nil {
		return nil, err
	}
	setting = setting.from(options.Now)
	goal := cmp.Or(options.Goal, "robust")
	if err := options.checkFit(goal); err != nil {
		return nil, err
	}
	if options.Allowance != nil && options.Limit != nil {
		return nil, fault.Errorf("option allowance chooses a limit, and option limit gives one; leave one of them out")
	}
	j := newJob(ctx, setting, &options)
	pursue := map[string]func() error{
		"robust": j.robust, "super": j.super, "feasible": j.feasible, "optimal": j.optimal, "count": j.count, "tradeoff": j.tradeoff, "earliest": j.earliest,
	}[goal]
	if algorithm, found := textbookAlgorithm(options.Method); found {
		pursue = func() error { return j.byTheBook(algorithm) }
	}
	if err := pursue(); err != nil {
		return nil, err
	}
	return j.finish()
}

func (j *job) feasible() error {
	run := search.PlainRun(j.effort, portfolio.Reformulate(j.problem))
	j.follow(run, func() *Result { return j.describe(run, j.setting) })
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
	j.followFrom(nil, run, func() *Result {
		result := j.describe(run, j.setting)
		if result.provesObjective = true; result.Status != Infeasible && run.Incumbent != nil {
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
	j.follow(run, func() *Result { return j.describeCount(run, count, all) })
	count, all = search.Count(run)
	return nil
}

func (j *job) describeCount(run *search.Run, count int, all bool) *Result {
	result := j.describe(run, j.setting)
	if result.Count = new(max(count, run.Stats.Solutions)); !all && run.Incumbent != nil {
		result.Status, result.Notes = Feasible, append(result.Notes, "The count is not complete: there are at least this many solutions.")
	}
	return result
}

func needsObjective(what string) error {
	return fault.Errorf("%s needs an objective, and this problem has none; add one, or choose another goal", what)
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
