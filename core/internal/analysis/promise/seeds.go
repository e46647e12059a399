package promise

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/reliable"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/portfolio"
)

// shortestPadded has the portfolio shorten the plan under durations that are padded by so many deviations, for a share of the time.
// It leaves that plan in the workspace, without buffers, and reports whether it is valid.
func (s *Search) shortestPadded(deviations, share float64) bool {
	p := s.padded(deviations)
	if p == nil {
		return false
	}
	n := len(p.Variables)
	end := s.Budget.Milestone(share).OrAfter(min(20_000*n*n, s.Budget.Left()))
	solve := func(p *model.Problem, hint []int) *search.Run {
		run := search.ObjectiveRun(s.Effort, portfolio.Reformulate(p))
		if run.StopIfSolved, run.StopIfUnsolved = end, end; hint != nil {
			run.Offer(hint, "")
		}
		portfolio.Optimal(run)
		return run
	}
	var found []int
	if p.Schedule.Dues != nil {
		least := *p
		least.Objective = &model.Objective{Variable: p.Schedule.Lateness}
		if found = solve(&least, nil).Incumbent; found == nil {
			return false
		}
		p = p.WithLateness(found[p.Schedule.Lateness])
	}
	if found == nil || !end.Reached() {
		found = solve(p, found).Incumbent
	}
	return found != nil && s.takePadded(p.Schedule, found)
}

// padded is nil if the problem cannot be built, as its times would be too large.
func (s *Search) padded(deviations float64) *model.Problem {
	// Steps are cut until a task has about sixty of them.
	const ticksToAStep = 64
	stated, parts := s.Problem.Schedule, max(s.Parts/ticksToAStep, 1)
	s.Take(s.first, nil)
	p, err := stated.Padded(parts, func(i, rank int) int {
		duration := stated.Tasks[i].Mode(rank).Duration
		if duration == 0 || s.Started(i) || stated.Tasks[i].Pausing == model.NeverPauses {
			return duration * parts
		}
		return interval.CeilDiv(reliable.Padded(s.MomentsIn(i, rank), deviations, s.Ticks(duration)), s.Parts/parts)
	})
	if err == nil && slices.ContainsFunc(s.Problem.Constraints, func(c model.Constraint) bool { _, ok := c.Rule.(*model.SameOrder); return ok }) {
		p, err = p.WithSameOrder()
	}
	if s.Budget.Spend(5000 * len(stated.Tasks)); err != nil {
		return nil
	}
	for i, window := range s.Windows {
		if t, release := &p.Schedule.Tasks[i], window.Release/s.Parts*parts; release > t.Release && t.Progress == nil {
			p.Constraints = append(p.Constraints, model.Constraint{Rule: t.StartsFrom(release)})
		}
	}
	return p
}

// takePadded takes the order and the choices of a solution of the padded schedule.
func (s *Search) takePadded(padded *model.Schedule, solution []int) bool {
	values := slices.Clone(s.first)
	for i := range padded.Tasks {
		if own := s.Tasks[i].Unknowns(); !s.Started(i) {
			for k, x := range padded.Tasks[i].Unknowns() {
				values[own[k]] = solution[x]
			}
		}
	}
	s.Take(values, nil)
	s.Release()
	return s.PushRight()
}
