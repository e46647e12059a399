package calendar

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
)

// Calendars that are combined must have the same period, or none.

// commonCycle gives a cycle that suits both calendars, and the moment up to which their stretches then matter.
func commonCycle(a, b *Calendar) (from, period, until int) {
	fromA, periodA, _ := a.Cycle()
	fromB, periodB, _ := b.Cycle()
	if from, period = max(fromA, fromB), max(periodA, periodB); period == 0 {
		return from, 0, Forever
	}
	return from, period, from + period
}

// Both is open where both calendars are.
func Both(a, b *Calendar) *Calendar {
	if a == nil || a == b {
		return b
	} else if b == nil {
		return a
	}
	from, period, until := commonCycle(a, b)
	var shared []Period
	for ours, theirs := a.Stretches(until), b.Stretches(until); len(ours) > 0 && len(theirs) > 0; {
		shared = append(shared, Period{max(ours[0].From, theirs[0].From), min(ours[0].To, theirs[0].To)})
		if ours[0].To < theirs[0].To {
			ours = ours[1:]
		} else {
			theirs = theirs[1:]
		}
	}
	return New(shared, from, period)
}

// Either is open where one of the calendars is. Neither may be nil.
func Either(a, b *Calendar) *Calendar {
	if a == b {
		return a
	}
	from, period, until := commonCycle(a, b)
	return New(slices.Concat(a.Stretches(until), b.Stretches(until)), from, period)
}

// Except is the calendar that is open at all times but these.
func Except(closed []Period) *Calendar {
	if len(closed) == 0 {
		return nil
	}
	open := []Period{{-Forever, Forever}}
	for _, period := range Merged(closed) {
		open[len(open)-1].To = period.From
		open = append(open, Period{period.To, Forever})
	}
	return New(open, 0, 0)
}

// Within restates a calendar in the open time of a wider one, counted from zero of that open time.
// It is nil if the two are the same.
func (c *Calendar) Within(wider *Calendar, zero int) *Calendar {
	from, period, until := commonCycle(c, wider)
	if c.Worked(until) == wider.Worked(until) {
		return nil
	}
	at := func(moment int) int {
		if moment == Forever {
			return moment
		}
		return wider.Worked(moment) - zero
	}
	stretches := c.Stretches(until)
	for i, s := range stretches {
		stretches[i] = Period{at(s.From), at(s.To)}
	}
	return New(stretches, at(from), at(from+period)-at(from))
}

// Scaled is the calendar with every moment multiplied by a fraction, which must leave its Edges whole.
func (c *Calendar) Scaled(times, over int) *Calendar {
	if c == nil || times == over {
		return c
	}
	until := Forever
	if c.period > 0 {
		until = c.cycleFrom + 2*c.period
	}
	stretches := c.Stretches(until)
	for i, s := range stretches {
		if stretches[i].From = s.From * times / over; s.To != Forever {
			stretches[i].To = interval.CeilDiv(s.To*times, over)
		}
	}
	// The cycle may begin between two steps. As nothing changes there, it may as well begin at the next.
	return New(stretches, interval.CeilDiv(c.cycleFrom*times, over), c.period*times/over)
}

// Times is a moment in steps that are cut into parts. Forever stays as it is.
func Times(moment, parts int) int { return min(max(interval.Times(moment, parts), -Forever), Forever) }

// Finer is the calendar with each step cut into parts.
func (c *Calendar) Finer(parts int) *Calendar {
	if c == nil || parts == 1 {
		return c
	}
	stretches := make([]Period, len(c.stretches))
	for i, s := range c.stretches {
		stretches[i] = Period{Times(s.From, parts), Times(s.To, parts)}
	}
	return New(stretches, c.cycleFrom*parts, c.period*parts)
}

// Edges calls visit with every moment of the first cycles at which the calendar opens or closes.
func (c *Calendar) Edges(visit func(moment int)) {
	if c == nil {
		return
	}
	from, period, until := commonCycle(c, nil)
	if period > 0 {
		until = from + 2*period
	}
	for _, s := range c.Stretches(until) {
		if visit(s.From); s.To < until {
			visit(s.To)
		}
	}
}
