package encoding

import (
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/learning"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// moment is a step, with the scale on which lags from it count: the working time of a calendar, or the wall clock.
type moment struct {
	View
	// position never falls as the step grows, and first is the first step that reaches a position.
	position, first func(int) int
}

// scaledEdge says that the position of one moment is at least that of another plus a lag, if a literal holds.
type scaledEdge struct {
	*Encoding
	when     lit
	from, to moment
	lag      int
}

func (e *Encoding) addScaledEdge(when lit, from moment, lag int, to moment) {
	if e.spend(24); !e.Fails(when) {
		e.Add(&scaledEdge{e, when, from, to, lag}, from.Var, to.Var.Neg(), when.Var())
	}
}

// Propagate explains by the first and the last step that have the same positions as the bounds.
func (c *scaledEdge) Propagate(s *learning.Solver) bool {
	if s.Budget.Spend(15); s.Fails(c.when) {
		return true
	}
	s.Budget.Spend(80)
	earliest, latest := c.Span(c.from.View).Min, c.Span(c.to.View).Max
	low, high := c.from.position(earliest), c.to.position(latest)
	if low+c.lag <= high && !s.Holds(c.when) {
		return true
	}
	s.Budget.Spend(140)
	notSooner, notLater := c.from.AtLeast(min(c.from.first(low), earliest)), c.to.AtMost(max(c.to.first(high+1)-1, latest))
	if low+c.lag > high {
		return s.Imply(c.when.Not(), []lit{notSooner, notLater})
	}
	return s.Imply(c.to.AtLeast(c.to.first(low+c.lag)), []lit{notSooner, c.when}) &&
		s.Imply(c.from.AtMost(c.from.first(high-c.lag+1)-1), []lit{notLater, c.when})
}

// worksBetween says that a calendar has at least so much working time from one step to another, if a literal holds.
func (e *Encoding) worksBetween(when lit, working *calendar.Calendar, from View, time int, to View) {
	// Working time never exceeds the steps, and plain edges show a cycle at once.
	if working == nil || time > 0 {
		e.precedes(when, from.plus(time), to)
	}
	if working != nil {
		e.addScaledEdge(when, moment{from, working.Worked, working.Closing}, time, moment{to, working.Worked, working.Closing})
	}
}

// Link encodes a lag between two points. If either has many tasks, or needs only one of them, a variable stands between the two.
func (e *Encoding) Link(r *model.Link) bool {
	const mostPairs = 64
	earlier, later := e.momentsOf(r, &r.Earlier), e.momentsOf(r, &r.Later)
	keep := func(when lit, from moment, lag int, to moment) {
		if r.InSteps() {
			e.precedes(when, from.plus(lag), to.View)
		} else {
			e.addScaledEdge(when, from, lag, to)
		}
	}
	if r.ForEachPair() && len(earlier)*len(later) <= mostPairs {
		for _, from := range earlier {
			for _, to := range later {
				if keep(learning.True, from, r.Lag, to); r.Lag > 0 && !r.InSteps() && !r.Elapsed {
					e.precedes(learning.True, from.plus(r.Lag), to.View)
				}
			}
		}
		return true
	}
	span, same := interval.None(), func(position int) int { return position }
	for _, from := range earlier {
		span = span.Join(interval.Range{Min: from.position(e.Span(from.View).Min), Max: from.position(e.Span(from.View).Max)})
	}
	between := moment{e.Fresh(span), same, same}
	e.leaveForLast(between.View)
	for i, when := range e.allOrSome(len(earlier), r.Earlier.Last) {
		keep(when, earlier[i], 0, between)
	}
	for i, when := range e.allOrSome(len(later), !r.Later.Last) {
		keep(when, between, r.Lag, later[i])
	}
	return true
}

func (e *Encoding) momentsOf(r *model.Link, point *model.Point) []moment {
	moments := make([]moment, len(point.Tasks))
	for i, t := range e.Problem.Schedule.Pick(point.Tasks) {
		moments[i] = moment{
			View:     e.Views[t.Start],
			position: func(step int) int { return r.Position(t.Start, point.IsEnd, step) },
			first:    func(position int) int { return r.First(t.Start, point.IsEnd, position) },
		}
		if point.IsEnd {
			moments[i].View = e.endOf(t)
		}
	}
	return moments
}

// allOrSome gives so many literals, of which all hold, or at least one.
func (e *Encoding) allOrSome(count int, all bool) []lit {
	literals := make([]lit, count)
	for i := range literals {
		if literals[i] = learning.True; !all && count > 1 {
			literals[i] = e.boolean()
		}
	}
	e.clause(literals...)
	return literals
}
