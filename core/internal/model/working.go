package model

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// This file says when a task works, and so when it ends.

// Both is calendar.Both, computed once for each pair.
func (s *Schedule) Both(a, b *calendar.Calendar) *calendar.Calendar {
	if a == nil || b == nil || a == b {
		return calendar.Both(a, b)
	}
	s.shared.Lock()
	defer s.shared.Unlock()
	both, known := s.shared.known[[2]*calendar.Calendar{a, b}]
	if !known {
		// Large groups have more combinations than memory.
		const mostKept = 4096
		if len(s.shared.known) == mostKept {
			clear(s.shared.known)
		}
		both = calendar.Both(a, b)
		s.shared.known[[2]*calendar.Calendar{a, b}] = both
	}
	return both
}

// PausesForBreaks reports whether the task pauses for the breaks of its resources. One that has started has no choice.
func (t *Task) PausesForBreaks() bool { return t.Pausing == PausesForBreaks || t.Progress != nil }

// With narrows a calendar of the task to when it can also work with a resource.
func (t *Task) With(working *calendar.Calendar, resource int) *calendar.Calendar {
	r := &t.schedule.Resources[resource]
	if t.PausesForBreaks() {
		return t.schedule.Both(working, r.unbroken)
	}
	return t.schedule.Both(working, r.Calendar)
}

// addEnd works out the calendar of each mode, and declares the variable for the end if any of them can make the task pause.
func (b *Builder) addEnd(task *Task) {
	s, opens := task.schedule, false
	for rank := range task.ModeCount() {
		mode := task.Mode(rank)
		working, alone := s.Both(task.Calendar, calendar.Except(task.Breaks)), !task.HasCalendar
		for _, need := range mode.Needs {
			if r := &s.Resources[need.Resource]; need.Amount > 0 && !r.Stock {
				working, alone = task.With(working, need.Resource), false
				task.Stretches = task.Stretches || slices.ContainsFunc(r.Members, func(m int) bool { return task.With(nil, m) != nil })
			}
		}
		if alone {
			working = s.Both(working, s.Calendar)
		}
		if mode.Working = working; task.Modes == nil {
			task.working = working
		}
		task.Stretches = task.Stretches || working != nil
		opens = opens || mode.Duration == 0 || working.Next(0) < calendar.Forever || task.PausesForBreaks()
	}
	if !opens {
		task.Place.Failf("task %q can never work: its calendar and those of its resources have no hour in common", task.Name)
	}
	if task.Stretches = task.Stretches && task.Longest() > 0 || task.Progress != nil; task.Stretches {
		task.EndVariable = b.AddHidden("the end of "+task.Name, &Expr{Op: TaskEnd, Args: Refs(task.Unknowns()), Task: task}, task.Place)
		b.Variable(task.Start).Task = task
	}
}

// WorkingIn is when the task can work, with the mode and the members that the values choose.
func (t *Task) WorkingIn(values []int) *calendar.Calendar {
	if !t.Stretches {
		return nil
	}
	working := t.Mode(t.RankIn(values)).Working
	for _, crew := range t.Crews {
		for _, x := range crew.Seats {
			if values[x] > 0 {
				working = t.With(working, t.schedule.Resources[crew.Group].Members[values[x]-1])
			}
		}
	}
	return working
}

// UnbrokenIn is WorkingIn without the breaks of the task's resources.
func (t *Task) UnbrokenIn(values []int) *calendar.Calendar {
	working := t.WorkingIn(values)
	for _, use := range t.AppendUses(nil, values) {
		if r := &t.schedule.Resources[use.Resource]; r.closed != nil {
			working = t.schedule.Both(working, r.unbroken)
		}
	}
	return working
}

// DurationIn is the working time of the mode that the values choose.
func (t *Task) DurationIn(values []int) int {
	if t.Modes == nil {
		return t.Duration
	}
	return t.Modes[t.RankIn(values)].Duration
}

// StepsIn is the calendar by whose steps the task's start moves. A milestone can stand anywhere.
func (t *Task) StepsIn(values []int) *calendar.Calendar {
	if t == nil || t.DurationIn(values) == 0 {
		return nil
	}
	return t.WorkingIn(values)
}

// EndIn is when the task ends under the values. It is calendar.Forever or more if it never does.
func (t *Task) EndIn(values []int) int {
	if t.Progress != nil {
		return t.Progress.EndWith(t.WorkingIn(values), t.DurationIn(values))
	}
	return t.WorkingIn(values).End(values[t.Start], t.DurationIn(values))
}

// StartsFrom is the rule that the task starts no earlier than a moment.
func (t *Task) StartsFrom(moment int) *Linear {
	return &Linear{Terms: []Term{{-1, t.Start}}, Constant: -moment}
}

// EndsBy is the rule that the task ends by a moment.
func (t *Task) EndsBy(moment int) Rule {
	if t.Stretches {
		return &Ending{t, moment}
	}
	return t.linearEnd(moment)
}

// linearEnd is the rule that a task that does not stretch ends by a moment plus any more terms.
func (t *Task) linearEnd(moment int, more ...Term) *Linear {
	rule := &Linear{Terms: []Term{{1, t.Start}}, Constant: moment - t.Duration}
	if t.Modes != nil {
		rule.Terms, rule.Constant = append(rule.Terms, Term{1, t.Length}), moment
	}
	for _, term := range more {
		rule.Terms = append(rule.Terms, Term{-term.Coefficient, term.Variable})
	}
	return rule
}

// Ending is the rule that a task that stretches ends by a moment.
type Ending struct {
	Task *Task
	By   int
}

// Scope implements Rule.
func (r *Ending) Scope() []int { return r.Task.Unknowns() }

// Holds implements Rule.
func (r *Ending) Holds(values []int) bool { return r.Task.EndIn(values) <= r.By }

// Room implements KnowsRoom.
func (r *Ending) Room(values []int, x, sign, limit int) (int, bool) {
	if x != r.Task.Start {
		return 0, false
	}
	return convexRoom(r, values, x, sign, limit), true
}

// Skip implements Skipping.
func (r *Ending) Skip(values []int, x int) int {
	if x == r.Task.Start {
		return interval.Huge
	}
	return values[x] + 1
}

// Accept implements Kind.
func (r *Ending) Accept(visitor any) bool {
	v, ok := visitor.(interface{ Ending(*Ending) bool })
	return ok && v.Ending(r)
}

// convexRoom is Room, by halving, for a rule that never holds again once a move has broken it.
func convexRoom(r Rule, values []int, x, sign, limit int) int {
	own, fits, fails := values[x], 0, limit+1
	for steps := limit; fails-fits > 1; steps = (fits + fails) / 2 {
		if values[x] = own + sign*steps; r.Holds(values) {
			fits = steps
		} else {
			fails = steps
		}
	}
	values[x] = own
	return fits
}

// walkedRoom is Room, step by step.
func walkedRoom(r Rule, values []int, x, sign, limit int) (steps int) {
	own := values[x]
	for values[x] += sign; steps < limit && r.Holds(values); values[x] += sign {
		steps++
	}
	values[x] = own
	return steps
}

// Opening is the rule that a task starts at a moment at which it can work. It ends no neighbours:
// a start that moves passes over the closed moments, and they do not count.
type Opening struct{ Task *Task }

// Scope implements Rule.
func (r *Opening) Scope() []int { return r.Task.Unknowns() }

// Holds implements Rule.
func (r *Opening) Holds(values []int) bool {
	return r.Task.StepsIn(values).Next(values[r.Task.Start]) == values[r.Task.Start]
}

// Room implements KnowsRoom.
func (r *Opening) Room(_ []int, x, _, limit int) (int, bool) { return limit, x == r.Task.Start }

// Skip implements Skipping.
func (r *Opening) Skip(values []int, x int) int {
	if x == r.Task.Start {
		return r.Task.StepsIn(values).Next(values[x])
	}
	return values[x] + 1
}

// Accept implements Kind.
func (r *Opening) Accept(visitor any) bool {
	v, ok := visitor.(interface{ Opening(*Opening) bool })
	return ok && v.Opening(r)
}
