package promise

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/reliable"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/portfolio"
)

// seed has the portfolio shorten the plan, for a share of the time, under durations that are padded by so many deviations.
// It returns that order, or nil. Once one has broken a constraint, the planned durations serve in their place.
func (s *Search) seed(deviations, share float64) *candidate {
	p := s.Problem
	if !s.padsFail {
		p = s.padded(deviations)
	}
	var found []int
	if p != nil {
		n := len(p.Variables)
		end := s.Budget.Milestone(share)
		// The cap also stops work that would not look at the milestone.
		s.Budget.Cap(min(int(2*share*float64(s.Budget.Left())), 20_000*n*n), func() { found = s.shortest(p, end) })
	}
	switch {
	case s.padsFail && found != nil:
		return s.candidateOf(found)
	case found != nil && s.takePadded(p.Schedule, found):
		return s.loaded()
	}
	s.padsFail = true
	return nil
}

// shortest is the plan with the least lateness, and then the least makespan, that is found by a milestone. It may be nil.
func (s *Search) shortest(p *model.Problem, end budget.Milestone) (found []int) {
	least := func(variable int) {
		aimed := *p
		aimed.Objective = &model.Objective{Variable: variable}
		run := search.ObjectiveRun(s.Effort, portfolio.Reformulate(&aimed))
		if run.StopIfSolved, run.StopIfUnsolved = end, end; found != nil {
			run.Offer(found, "")
		}
		portfolio.Improve(run)
		found = run.Incumbent
	}
	if p.Schedule.Dues != nil {
		if least(p.Schedule.Lateness); found == nil || end.Reached() {
			return found
		}
		p = p.WithLateness(found[p.Schedule.Lateness])
	}
	least(p.Schedule.Makespan)
	return found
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
