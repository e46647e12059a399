package model

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
)

// Window is when a task may run, by the constraints on it alone. A horizon, a pin or a change adds to those of the schedule.
type Window struct{ Release, LastStart, Deadline int }

// WindowOf is that of a task by its domain.
func (p *Problem) WindowOf(t *Task) Window {
	return Window{p.Range(t.Start).Min, p.Range(t.Start).Max, p.Schedule.Latest()}
}

// Bounded is the variable of the start that a rule may be a bound on, or -1.
func Bounded(rule Rule) int {
	if ending, ok := rule.(*Ending); ok {
		return ending.Task.Start
	} else if linear, ok := rule.(*Linear); ok && len(linear.Terms) > 0 && linear.Relation != NotEqual {
		return linear.Terms[0].Variable
	}
	return -1
}

// Narrow takes a rule that is Bounded by the task's start, and reports whether the window then says all of it.
func (w *Window) Narrow(t *Task, rule Rule) bool {
	linear, ok := rule.(*Linear)
	if !ok {
		w.Deadline = min(w.Deadline, rule.(*Ending).By)
		return true
	}
	switch term := linear.Terms[0]; {
	case len(linear.Terms) == 1 && linear.Relation == Equal:
		return w.Narrow(t, linear.AtLeast()) && w.Narrow(t, &Linear{Terms: linear.Terms, Constant: linear.Constant})
	case len(linear.Terms) == 1 && term.Coefficient < 0:
		w.Release = max(w.Release, interval.CeilDiv(linear.Constant, term.Coefficient))
	case len(linear.Terms) == 1:
		w.LastStart = min(w.LastStart, interval.FloorDiv(linear.Constant, term.Coefficient))
	case t.Modes != nil && !t.Stretches && linear.Relation == AtMost && slices.Equal(linear.Terms, []Term{{1, t.Start}, {1, t.Length}}):
		w.Deadline = min(w.Deadline, linear.Constant)
	default:
		return false
	}
	return true
}
