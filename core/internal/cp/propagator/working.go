package propagator

import (
	"iter"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// This file has the propagators that tie one task to its working hours.

// ranks yields those of the modes that a task may still have.
func ranks(e *engine.Engine, t *model.Task) iter.Seq[int] {
	return func(yield func(int) bool) {
		for rank := range t.ModeCount() {
			if (t.Modes == nil || e.Has(t.Choice, t.ChoiceFor(rank))) && !yield(rank) {
				return
			}
		}
	}
}

func dropMode(e *engine.Engine, t *model.Task, rank int) bool {
	return t.Modes != nil && e.Remove(t.Choice, t.ChoiceFor(rank))
}

// hours narrows a task's start, and perhaps its end, mode by mode. A mode goes if nothing is left for it.
type hours struct {
	schedule *model.Schedule
	task     *model.Task
	// end is the variable for the end, or -1 if the rule says nothing of it.
	end    int
	narrow func(way, *interval.Range, *interval.Range)
}

// way is a mode with the members that are known. Unless it is exact, others will narrow its calendar.
type way struct {
	working  *calendar.Calendar
	duration int
	exact    bool
}

func (p *Poster) hours(t *model.Task, end int, narrow func(w way, start, end *interval.Range)) engine.Posting {
	return p.Engine.Post(&hours{p.Problem.Schedule, t, end, narrow}, 60*t.ModeCount()).Wake(engine.OnAny, t.Unknowns()[1:]...)
}

func (c *hours) way(e *engine.Engine, rank int) way {
	t := c.task
	mode := t.Mode(rank)
	w := way{duration: mode.Duration, exact: true}
	if !t.Stretches {
		return w
	}
	w.working = mode.Working
	for _, crew := range t.Crews {
		for _, x := range crew.Seats {
			if w.exact = w.exact && e.Fixed(x); e.Fixed(x) && e.Min(x) > 0 {
				w.working = t.With(w.working, c.schedule.Resources[crew.Group].Members[e.Min(x)-1])
			}
		}
	}
	return w
}

func (c *hours) Propagate(e *engine.Engine) bool {
	t, starts, ends := c.task, interval.None(), interval.None()
	// As a precedence, this lets the engine see cycles.
	if c.end >= 0 && t.Progress == nil && !e.Push(t.Start, t.Duration, c.end) {
		return false
	}
	for rank := range ranks(e, t) {
		start, end := e.Range(t.Start), interval.Point(0)
		if c.end >= 0 {
			end = e.Range(c.end)
		}
		if c.narrow(c.way(e, rank), &start, &end); !start.Empty() && !end.Empty() {
			starts, ends = starts.Join(start), ends.Join(end)
		} else if !dropMode(e, t, rank) {
			return false
		}
	}
	return !starts.Empty() && e.SetRange(t.Start, starts) && (c.end < 0 || e.SetRange(c.end, ends))
}

// defineEnd posts that a variable is the end of a task. As in the model, any end beyond the limit of time is one more than that.
func (p *Poster) defineEnd(t *model.Task, x int) {
	beyond := p.Problem.Schedule.Latest() + 1
	p.hours(t, x, func(w way, start, end *interval.Range) {
		var given interval.Range
		if t.Progress != nil {
			given = interval.Point(t.Progress.EndWith(w.working, w.duration))
		} else {
			given = interval.Range{Min: w.working.End(start.Min, w.duration), Max: w.working.End(start.Max, w.duration)}
			if end.Max < beyond {
				start.Max = min(start.Max, w.working.Start(end.Max, w.duration))
			}
			if w.exact && end.Min > given.Min {
				start.Min = max(start.Min, w.working.Start(end.Min-1, w.duration)+1)
			}
		}
		if end.Min = max(end.Min, min(given.Min, beyond)); w.exact {
			end.Max = min(end.Max, given.Max)
		}
	}).Wake(engine.OnBounds, t.Start, x)
}

// End is the variable for the end of a task.
func (p *Poster) End(t *model.Task) int {
	if t.Stretches {
		return t.EndVariable
	}
	return remember(&p.ends, t, func() int {
		x := p.Engine.AddAuxiliary(new(model.Between(0, p.Problem.Schedule.Latest())), t.Unknowns())
		p.defineEnd(t, x)
		return x
	})
}

// Ending posts a deadline.
func (p *Poster) Ending(r *model.Ending) bool {
	t := r.Task
	if r.By <= p.Problem.Schedule.Latest() {
		p.precede(precedence{t.EndVariable, 0, p.constant(r.By), p.pad(t.Start).Up, p.NoPad.Down})
		return true
	}
	p.hours(t, -1, func(w way, start, _ *interval.Range) {
		if t.Progress == nil {
			start.Max = min(start.Max, w.working.Start(r.By, w.duration))
		} else if t.Progress.EndWith(w.working, w.duration) > r.By {
			*start = interval.None()
		}
	})
	return true
}

// Opening keeps both bounds of a start at moments at which the task can work.
func (p *Poster) Opening(r *model.Opening) bool {
	p.hours(r.Task, -1, func(w way, start, _ *interval.Range) {
		if w.duration > 0 {
			*start = interval.Range{Min: w.working.Next(start.Min), Max: min(start.Max, w.working.Opening(w.working.Worked(start.Max+1)-1))}
		}
	}).Wake(engine.OnBounds, r.Task.Start)
	return true
}

// Unbroken moves the earliest start to a stretch that is long enough, with its pad. A task of one step can slip into the next stretch.
func (p *Poster) Unbroken(r *model.Unbroken) bool {
	s, pad := p.Problem.Schedule, p.pad(r.Task.Start).Up
	p.hours(r.Task, -1, func(w way, start, _ *interval.Range) {
		if w.duration > 1 {
			w.duration += p.Engine.Min(pad)
		}
		start.Min = s.FirstStretch(w.working, start.Min, w.duration)
	}).Wake(engine.OnMin, r.Task.Start, pad)
	return true
}

// Tardiness bounds the variable for the lateness.
func (p *Poster) Tardiness(r *model.Tardiness) bool {
	return p.Linear(&model.Linear{Terms: []model.Term{{Coefficient: 1, Variable: r.Schedule.Lateness}}, Constant: r.Most})
}
