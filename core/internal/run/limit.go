package run

import (
	"cmp"
	"fmt"
	"time"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/portfolio"
)

// objectiveShare is the part of the time in which a search without a limit looks for the best objective.
const objectiveShare = 0.3

func checkOneLimit(o *api.Options) error {
	if o.Allowance != nil && o.Limit != nil {
		return fault.Errorf("option allowance chooses a limit, and option limit gives one; leave one of them out")
	}
	return nil
}

// settleLimit returns the setting under which room is maximised. If it has to choose the limit, it also
// returns the run that found the best objective, and the setting is nil if that has no solution.
func (j *job) settleLimit() (*setting, *search.Run) {
	if !j.unlimited() && j.options.Allowance == nil {
		return j.setting, nil
	}
	if j.member != nil {
		j.member.choosing = true
		defer func() { j.member.choosing = false }()
	}
	if j.helps() {
		return j.awaitLimit(), nil
	}
	start := j.chooseLimit()
	if start.Incumbent == nil {
		return nil, start
	}
	s := j.allowing(start)
	if j.member != nil {
		j.member.chosen = s.limit
	}
	return s, start
}

// chooseLimit optimises the objective for a part of the time, or until there is a solution at all.
func (j *job) chooseLimit() *search.Run {
	run := search.ObjectiveRun(j.effort, portfolio.Reformulate(j.problem))
	j.follow(run, func() *api.Result {
		if run.Incumbent == nil {
			return j.describe(run, j.setting)
		}
		result := j.describe(run, j.allowing(run))
		if result.Status = api.Feasible; j.options.Goal == "super" {
			result.Score = nil // its repairability is not known yet
		}
		return j.explainLimit(result, run)
	})
	run.StopIfSolved = j.effort.Budget.Milestone(objectiveShare)
	portfolio.Optimal(run)
	return run
}

func (j *job) allowance() float64 { return *cmp.Or(j.options.Allowance, new(0.05)) }

// allowing is the setting whose limit is a little worse than the best objective of the run.
func (j *job) allowing(run *search.Run) *setting {
	const roundingError = 1e-9
	best, allowance := *j.objective(run.Incumbent), j.allowance()
	extra := int(min(float64(max(best, -best))*allowance+roundingError, maxLimit))
	limit := min(max(best-j.problem.Objective.Sign()*extra, -maxLimit), maxLimit)
	if j.minimisesMakespan() {
		limit = min(limit, *cmp.Or(j.horizon, new(j.problem.Schedule.Latest())))
	}
	return j.limitedTo(&limit)
}

func (j *job) explainLimit(result *api.Result, start *search.Run) *api.Result {
	if j.latenessOpen {
		result.Notes = append(result.Notes, "The lateness is the least that was found. A longer search may find less.")
	}
	if start != nil {
		name, proof, write := "limit", "best objective found", j.problem.Schedule.Time
		if j.minimisesMakespan() {
			name, proof, write = "horizon", "shortest schedule found", func(step int) string { return j.problem.Schedule.Moment(step, true) }
		}
		result.Notes = append(result.Notes, fmt.Sprintf("The %s was chosen as %s: the %s, %s, with an allowance of %g%%.",
			name, write(*result.Limit), proof, write(*j.objective(start.Incumbent)), float32(100*j.allowance())))
	}
	return result
}

// awaitLimit helps with the objective until the leader has chosen a limit. It returns nil if that never comes.
func (j *job) awaitLimit() *setting {
	run := search.ObjectiveRun(j.effort, portfolio.Reformulate(j.problem))
	j.follow(run, nil)
	if !j.assist(run, func() bool { return j.member.chosen != nil }) {
		return nil
	}
	return j.limitedTo(j.member.chosen)
}

// assist serves an objective until the leader has moved on, and reports whether it has.
func (j *job) assist(run *search.Run, movedOn func() bool) bool {
	exchange := run.Exchange
	run.Exchange = func() {
		if exchange(); movedOn() {
			run.StopIfSolved, run.StopIfUnsolved = run.Budget.Milestone(0), run.Budget.Milestone(0)
		}
	}
	for portfolio.Optimal(run); !movedOn(); run.Exchange() {
		if time.Sleep(time.Millisecond); !j.effort.Budget.Spend(search.TurnTicks) {
			return false
		}
	}
	return true
}

// followFrom is follow for a run under a limit that an earlier run, which may be nil, has chosen.
func (j *job) followFrom(start, run *search.Run, current func() *api.Result) {
	if start != nil && run.Incumbent == nil {
		run.Offer(start.Incumbent, start.Method)
	}
	j.follow(run, func() *api.Result {
		result := current()
		if method := j.options.Method; api.GoalsOf(method) != nil {
			result.Method = method
		}
		return j.explainLimit(result, start)
	})
}
