package model

import "github.com/leeway-solver/leeway/core/internal/model/calendar"

// Unbroken is the rule that a task works without a pause, even one that the plan's steps leave out.
type Unbroken struct{ Task *Task }

// StretchEnd is the first step, from start on, at which work under a calendar must pause.
func (s *Schedule) StretchEnd(working *calendar.Calendar, start int) int {
	end := working.StretchEnd(start)
	if c := s.Clock; c != nil {
		if closing := c.Open.StretchEnd(c.Tick(start, false)); closing < calendar.Forever {
			end = min(end, c.First(closing, false))
		}
	}
	return end
}

// FirstStretch is the first start, from this one on, from which work of some duration needs no pause. It may be calendar.Forever.
func (s *Schedule) FirstStretch(working *calendar.Calendar, start, duration int) int {
	regular, period := s.cycleOf(working)
	for last := max(start, regular) + period; duration > 0; {
		if start = working.Next(start); start > last {
			return calendar.Forever
		}
		end := s.StretchEnd(working, start)
		if end-start >= duration {
			break
		}
		start = end
	}
	return start
}

// cycleOf says from which step on a calendar and the clock only repeat themselves, and with what period.
func (s *Schedule) cycleOf(working *calendar.Calendar) (regular, period int) {
	regular, period, _ = working.Cycle()
	if c := s.Clock; c != nil {
		from, _, open := c.Open.Cycle()
		regular, period = max(regular, c.First(from, false)), max(period, open/c.Step)
	}
	return regular, period
}

func (t *Task) refuseEndlessWait() {
	for rank := range t.ModeCount() {
		if mode := t.Mode(rank); t.schedule.FirstStretch(mode.Working, 0, mode.Duration) < calendar.Forever {
			return
		}
	}
	t.Place.Failf("task %q may not pause, and no stretch of its working hours is as long as it is", t.Name)
}

// Scope implements Rule.
func (r *Unbroken) Scope() []int { return r.Task.Unknowns() }

// Holds implements Rule.
func (r *Unbroken) Holds(values []int) bool {
	t, start := r.Task, values[r.Task.Start]
	return t.schedule.StretchEnd(t.WorkingIn(values), start)-start >= t.DurationIn(values)
}

// Room implements KnowsRoom. A task that takes one step never needs a pause, so it could move through many stretches.
func (r *Unbroken) Room(values []int, x, sign, limit int) (int, bool) {
	t, start := r.Task, values[r.Task.Start]
	if x != t.Start || t.DurationIn(values) <= 1 {
		return 0, false
	}
	end := t.schedule.StretchEnd(t.WorkingIn(values), start)
	if sign > 0 {
		return min(limit, end-start-t.DurationIn(values)), true
	}
	return convexRoom(&sameStretch{*r, end}, values, x, sign, limit), true
}

// sameStretch holds while a task starts in the stretch that has this end.
type sameStretch struct {
	Unbroken
	end int
}

func (r *sameStretch) Holds(values []int) bool {
	return r.Task.schedule.StretchEnd(r.Task.WorkingIn(values), values[r.Task.Start]) == r.end
}

// Skip implements Skipping.
func (r *Unbroken) Skip(values []int, x int) int {
	if t := r.Task; x == t.Start {
		return t.schedule.FirstStretch(t.WorkingIn(values), values[x], t.DurationIn(values))
	}
	return values[x] + 1
}

// Accept implements Kind.
func (r *Unbroken) Accept(visitor any) bool {
	v, ok := visitor.(interface{ Unbroken(*Unbroken) bool })
	return ok && v.Unbroken(r)
}
