package core

import (
	"cmp"
	"context"
	"fmt"

	"github.com/leeway-solver/leeway/core/internal/fault"
	"github.com/leeway-solver/leeway/core/internal/portfolio"
	"github.com/leeway-solver/leeway/core/internal/robust"
	"github.com/leeway-solver/leeway/core/internal/search"
)

// objectiveShare is the part of the time in which a robust search without a limit looks for the best objective.
const objectiveShare = 0.3

// Solve searches until it has a proof, the time or effort is used up, or the context ends.
// In each case it returns the best that it has found, and no error.
func Solve(ctx context.Context, problem *Problem, options Options) (*Result, error) {
	setting, err := newSetting(problem.model, &options)
	if err != nil {
		return nil, err
	}
	j := newJob(ctx, setting, &options)
	switch cmp.Or(options.Goal, "robust") {
	case "feasible":
		j.feasible()
	case "optimal":
		err = j.optimal()
	case "count":
		err = j.count()
	default:
		j.robust()
	}
	if err != nil {
		return nil, err
	}
	return j.finish()
}

func (j *job) feasible() {
	run := search.PlainRun(j.effort, portfolio.Recast(j.problem))
	j.follow(run, func() *Result { return j.describe(run, j.setting) })
	portfolio.Feasible(run)
}

func (j *job) optimal() error {
	if j.problem.Objective == nil {
		return fault.Errorf(`the goal optimal needs an objective, and this problem has none; add one, or use the goal feasible`)
	}
	run := search.ObjectiveRun(j.effort, portfolio.Recast(j.problem))
	j.follow(run, func() *Result {
		result := j.describe(run, j.setting)
		if result.Status != Infeasible && run.Best != nil {
			result.Bound = new(j.problem.Objective.Sign() * run.Bound)
		}
		return result
	})
	portfolio.Optimal(run)
	return nil
}

func (j *job) count() error {
	if j.problem.Schedule != nil && j.horizon == nil && j.limit == nil && endless(j.problem) {
		return fault.Errorf("a schedule without a horizon has no end of solutions to count; set option horizon")
	}
	run, count, all := search.PlainRun(j.effort, j.problem), 0, false
	j.follow(run, func() *Result {
		result := j.describe(run, j.setting)
		if result.Count = new(max(count, run.Stats.Solutions)); !all && run.Best != nil {
			result.Status, result.Notes = Feasible, append(result.Notes, "The count is not complete: there are at least this many solutions.")
		}
		return result
	})
	count, all = search.Count(run)
	return nil
}

func (j *job) robust() {
	setting, start := j.setting, (*search.Run)(nil)
	if setting.unlimited() {
		if start = j.chooseLimit(); start.Best == nil {
			return
		}
		setting = j.allowing(start)
	}
	goal := robust.New(j.effort, portfolio.Recast(setting.problem), setting.scoring)
	if start != nil {
		goal.Offer(start.Best, start.Method)
	}
	j.follow(goal.Run, func() *Result {
		result := j.describe(goal.Run, setting)
		if result.Status != Infeasible {
			result.Bound = new(goal.Bound)
		}
		return j.explainLimit(result, start)
	})
	portfolio.Robust(goal)
}

// chooseLimit optimises the objective for a part of the time, or until there is a solution at all.
func (j *job) chooseLimit() *search.Run {
	run := search.ObjectiveRun(j.effort, portfolio.Recast(j.problem))
	j.follow(run, func() *Result {
		if run.Best == nil {
			return j.describe(run, j.setting)
		}
		result := j.describe(run, j.allowing(run))
		result.Status = Feasible
		return j.explainLimit(result, run)
	})
	run.Hurry = j.effort.Budget.Milestone(objectiveShare)
	portfolio.Optimal(run)
	return run
}

// allowing is the setting whose limit is a little worse than the best objective of the run.
func (j *job) allowing(run *search.Run) *setting {
	const roundingError = 1e-9
	best, allowance := *j.objective(run.Best), *cmp.Or(j.options.Allowance, new(0.05))
	extra := int(min(float64(max(best, -best))*allowance+roundingError, maxLimit))
	limit := min(max(best-j.problem.Objective.Sign()*extra, -maxLimit), maxLimit)
	if j.minimisesMakespan() {
		limit = min(limit, maxHorizon)
	}
	return j.limitedTo(&limit)
}

func (j *job) explainLimit(result *Result, start *search.Run) *Result {
	if start != nil {
		name, proof := "limit", "best objective found"
		if j.minimisesMakespan() {
			name, proof = "horizon", "shortest schedule found"
		}
		result.Notes = append(result.Notes, fmt.Sprintf("No %s was given, so it is %d: the %s, %d, with an allowance of %g%%.",
			name, *result.Limit, proof, *j.objective(start.Best), float32(100**cmp.Or(j.options.Allowance, new(0.05)))))
	}
	return result
}
