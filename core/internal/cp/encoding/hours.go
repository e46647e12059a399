package encoding

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/learning"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// This file ties each task of a plan to its working hours.

// mostWays is how many combinations of modes and of members' calendars a task may have.
const mostWays = 200

// way is a mode of a task, with the calendars of some members.
type way struct {
	working  *calendar.Calendar
	duration int
	// within says that the task has this mode, and works in no other hours. Exactly says that it works in all of them.
	within, exactly lit
}

// timing is what has been encoded of a task.
type timing struct {
	ways []way
	end  *View
	// mustEnd says that some constraint keeps it from waiting for ever.
	mustEnd bool
}

func (e *Encoding) timingOf(t *model.Task) *timing {
	if e.timings == nil {
		e.timings = make([]timing, len(e.Problem.Schedule.Tasks))
		for _, c := range e.Problem.Constraints {
			if rule, ok := c.Rule.(*model.Ending); ok {
				e.timings[rule.Task.Start].mustEnd = true
			}
		}
	}
	return &e.timings[t.Start]
}

func (e *Encoding) hasMode(t *model.Task, rank int) lit {
	if t.Modes == nil {
		return learning.True
	}
	return e.Equals(e.Views[t.Choice], t.ChoiceFor(rank))
}

// memberCalendars lists the different ones that the members of a task can bring, each with the literal that some member does.
func (e *Encoding) memberCalendars(t *model.Task) (calendars []*calendar.Calendar, isBrought []lit) {
	var seated [][]lit
	for _, crew := range t.Crews {
		for position, member := range e.Problem.Schedule.Resources[crew.Group].Members {
			own := t.With(nil, member)
			if own == nil || !t.Stretches {
				continue
			} else if !slices.Contains(calendars, own) {
				calendars, seated = append(calendars, own), append(seated, nil)
			}
			at := slices.Index(calendars, own)
			for _, x := range crew.Seats {
				seated[at] = append(seated[at], e.Equals(e.Views[x], position+1))
			}
		}
	}
	for _, literals := range seated {
		isBrought = append(isBrought, e.Some(literals))
	}
	return calendars, isBrought
}

func (e *Encoding) waysOf(t *model.Task) []way {
	own := e.timingOf(t)
	if own.ways != nil {
		return own.ways
	}
	calendars, isBrought := e.memberCalendars(t)
	var extend func(w way, next, seats int, others []lit)
	extend = func(w way, next, seats int, others []lit) {
		if len(own.ways) > mostWays {
			panic(declined{})
		}
		for at := next; at < len(calendars) && seats > 0; at++ {
			narrower := way{working: e.Problem.Schedule.Both(w.working, calendars[at]), duration: w.duration, within: e.all([]lit{w.within, isBrought[at]})}
			extend(narrower, at+1, seats-1, slices.Clone(others))
			others = append(others, isBrought[at].Not())
		}
		w.exactly = e.all(append(others, w.within))
		own.ways = append(own.ways, w)
	}
	seats := 0
	for _, crew := range t.Crews {
		seats += len(crew.Seats)
	}
	for rank := range t.ModeCount() {
		w := way{duration: t.Mode(rank).Duration, within: e.hasMode(t, rank)}
		if t.Stretches {
			w.working = t.Mode(rank).Working
		}
		extend(w, 0, seats, nil)
	}
	return own.ways
}

// endOf is the true end of a task, which may lie beyond the limit of time.
func (e *Encoding) endOf(t *model.Task) View {
	own := e.timingOf(t)
	if own.end != nil {
		return *own.end
	}
	if t.Stretches {
		own.end = new(e.Fresh(e.possibleEnds(t)))
		e.tieEnd(t, *own.end)
	} else {
		own.end = new(e.View(e.required(t.End())))
	}
	e.leaveForLast(*own.end)
	return *own.end
}

// leaveForLast has a time that others settle decided after them, and as early as it can be.
func (e *Encoding) leaveForLast(time View) {
	if int(time.Var/2) > e.stated {
		e.Follows(time.Var.Neg())
	}
}

func (w *way) end(t *model.Task, start int) int {
	if t.Progress != nil {
		return t.Progress.EndWith(w.working, w.duration)
	}
	return w.working.End(start, w.duration)
}

func (e *Encoding) possibleEnds(t *model.Task) interval.Range {
	starts, ends := e.Span(e.Views[t.Start]), interval.None()
	for _, w := range e.waysOf(t) {
		own := interval.Range{Min: w.end(t, starts.Min), Max: w.end(t, starts.Max)}
		if own.Max >= calendar.Forever && !e.timingOf(t).mustEnd {
			panic(declined{})
		} else if own.Max >= calendar.Forever {
			own.Max = w.working.Closing(w.working.Worked(calendar.Forever))
		}
		if own.Min < calendar.Forever {
			ends = ends.Join(own)
		}
	}
	if ends.Empty() {
		return starts
	}
	return ends
}

func (e *Encoding) tieEnd(t *model.Task, end View) {
	start := e.Views[t.Start]
	if t.Progress == nil && t.Modes != nil {
		e.precedes(learning.True, start.plus(t.Duration), end)
	}
	for _, w := range e.waysOf(t) {
		switch {
		case t.Progress != nil:
			e.clause(w.exactly.Not(), end.AtLeast(w.end(t, 0)))
			e.clause(w.exactly.Not(), end.AtMost(w.end(t, 0)))
		case w.duration == 0:
			e.equal(w.within, start, end)
		default:
			// The work is done by the end, and not one step sooner.
			e.worksBetween(w.within, w.working, start, w.duration, end)
			e.worksBetween(w.exactly, w.working, end.plus(-1), 1-w.duration, start)
		}
	}
}

// limitedEnd is the model's variable for an end, in which any beyond the limit of time is one more than that.
func (e *Encoding) limitedEnd(t *model.Task) View {
	end, beyond := e.endOf(t), e.Problem.Schedule.Latest()+1
	if e.Span(end).Max <= beyond {
		return end
	}
	return e.least([]View{end, constant(beyond)})
}

// Ending encodes a deadline.
func (e *Encoding) Ending(r *model.Ending) bool {
	e.clause(e.endOf(r.Task).AtMost(r.By))
	return true
}

// Tardiness encodes a limit on the lateness.
func (e *Encoding) Tardiness(r *model.Tardiness) bool {
	e.clause(e.Views[r.Schedule.Lateness].AtMost(r.Most))
	return true
}

// Opening says that the step at which a task starts is working time.
func (e *Encoding) Opening(r *model.Opening) bool {
	start := e.Views[r.Task.Start]
	for _, w := range e.waysOf(r.Task) {
		if w.duration > 0 {
			e.worksBetween(w.within, w.working, start, 1, start.plus(1))
		}
	}
	return true
}

// unbroken moves the earliest start of a task on to a stretch of working time that is long enough.
type unbroken struct {
	*Encoding
	way   way
	start View
}

// Unbroken encodes that a task does not pause.
func (e *Encoding) Unbroken(r *model.Unbroken) bool {
	start := e.Views[r.Task.Start]
	for _, w := range e.waysOf(r.Task) {
		e.spend(12)
		e.Add(&unbroken{e, w, start}, start.Var, w.within.Var())
	}
	return true
}

func (c *unbroken) Propagate(s *learning.Solver) bool {
	if !s.Holds(c.way.within) {
		return true
	}
	s.Budget.Spend(300)
	earliest := c.Span(c.start).Min
	return s.Imply(c.start.AtLeast(c.Problem.Schedule.FirstStretch(c.way.working, earliest, c.way.duration)), []lit{c.start.AtLeast(earliest), c.way.within})
}
