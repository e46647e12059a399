package core

import (
	"cmp"
	"context"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/portfolio"
)

// With due dates, the objective is the least lateness and then the least makespan. So a search first settles
// the lateness, and goes on with that as a limit.

// latenessShare is the part of the time in which a search for room looks for the least lateness.
const latenessShare = 0.5

// putsLatenessFirst reports whether there are dues, and neither a written objective nor a limit says how to weigh them.
func (s *setting) putsLatenessFirst() bool {
	return s.minimisesMakespan() && s.stated.Schedule.Dues != nil && s.lateness == nil
}

// lateBy is the setting with a limit on lateness.
func (s *setting) lateBy(limit int) *setting {
	limited := *s
	limited.lateness = &limit
	return limited.limitedTo(s.limit)
}

// around is the setting in which a solution is scored. Unless a limit allows it, no slack may add to the lateness.
func (s *setting) around(values []int) *setting {
	if !s.putsLatenessFirst() {
		return s
	}
	return s.lateBy(values[s.stated.Schedule.Lateness])
}

func (s *setting) latenessLimit() *float64 {
	if s.lateness == nil {
		return nil
	}
	return new(s.stated.Schedule.LatenessInUnits(*s.lateness))
}

// settleLateness looks for the least, for at most a share of the time, and makes that the job's limit.
// It reports false if there is no plan to go on from.
func (j *job) settleLateness(share float64) bool {
	if !j.putsLatenessFirst() {
		return true
	}
	p := *j.problem
	p.Objective = &model.Objective{Variable: p.Schedule.Lateness}
	run := search.NewRun(j.effort, portfolio.Reformulate(&p), 0, func(values []int) search.Merit {
		return search.Merit{Value: -values[p.Schedule.Lateness], TieBreak: -float64(values[p.Schedule.Makespan])}
	})
	j.follow(run, func() *Result { return unproved(j.describe(run, j.setting)) })
	if j.helps() {
		if !j.assist(run, func() bool { return j.member.lateness != nil }) {
			return false
		}
	} else {
		run.StopIfSolved = j.effort.Budget.Milestone(share)
		if portfolio.Optimal(run); run.Incumbent == nil {
			return false
		}
	}
	least := -run.Merit.Value
	if j.member != nil {
		j.member.lateness, j.member.pastLateness = cmp.Or(j.member.lateness, &least), true
		least = *j.member.lateness
	}
	j.setting, j.first, j.latenessOpen = j.lateBy(least), run, !run.Proved()
	return true
}

// unproved is for a result whose proof is only of a part of what was asked.
func unproved(result *Result) *Result {
	if result.Status == Optimal {
		result.Status = Feasible
	}
	return result
}

// firmly runs a search with the due dates of a sheet as deadlines, if version 1 took them for that, and as due dates if they cannot be met.
func (problem *Problem) firmly(ctx context.Context, options Options, pursue func(context.Context, *Problem, Options) (*Result, error)) (*Result, error) {
	inOrder := func(p *Problem) (*Result, error) {
		return inTeam(ctx, options, func(ctx context.Context, options Options) (*Result, error) { return pursue(ctx, p, options) })
	}
	firm, err := problem.firm()
	if err != nil {
		return nil, err
	} else if firm == problem || options.LatenessLimit != nil {
		return inOrder(problem)
	}
	result, err := inOrder(firm)
	if err != nil || result == nil || result.Status != Infeasible || goalsOf(options.Method) != nil || options.Goal == "count" {
		return result, err
	}
	options.Workers, ctx = 1, alone(ctx)
	return inOrder(problem)
}

// firm is the problem with its due dates as deadlines, if it is such a sheet, and otherwise the problem itself.
func (problem *Problem) firm() (*Problem, error) {
	if problem.file == nil || problem.file.Firm == nil {
		return problem, nil
	}
	file, err := problem.file.Firm()
	if err != nil {
		return nil, err
	}
	return &Problem{file.Problem, file}, nil
}
