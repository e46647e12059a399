// Package calendar says when work can be done, and ties a plan's steps to dates.
//
// A calendar lists its open stretches until it starts to repeat, and then one cycle. So no question
// costs more than a binary search, however far ahead it looks and however fine the steps are.
package calendar

import "slices"

// Forever is later than every moment of a plan. It is the answer when a calendar has no working time left.
const Forever = 1 << 56

// Period is the time from From up to, but not including, To.
type Period struct{ From, To int }

// Calendar is a set of open moments. The nil calendar is always open.
type Calendar struct {
	stretches []Period
	// worked has the open time before each stretch, and then that of all of them.
	worked []int
	// The time from cycleFrom on repeats with this period, unless that is 0. One cycle has perCycle of open time.
	cycleFrom, period, perCycle int
}

// New makes a calendar of stretches, in any order. Unless the period is 0, what lies in one period
// from cycleFrom on repeats for ever, and what lies beyond is dropped.
func New(stretches []Period, cycleFrom, period int) *Calendar {
	c := &Calendar{worked: []int{0}}
	end := Forever
	if period > 0 {
		end = cycleFrom + period
	}
	for _, s := range Merged(stretches) {
		if s.To = min(s.To, end); s.From < s.To {
			c.stretches, c.worked = append(c.stretches, s), append(c.worked, c.total()+s.To-s.From)
		}
	}
	switch open := c.total() - c.Worked(cycleFrom); {
	case period == 0 || open == 0:
	case open == period:
		last := &c.stretches[len(c.stretches)-1]
		c.worked[len(c.stretches)] += Forever - last.To
		last.To = Forever
	default:
		c.cycleFrom, c.period, c.perCycle = cycleFrom, period, open
	}
	return c
}

// Merged sorts periods, joins those that touch, and drops the empty ones.
func Merged(periods []Period) []Period {
	var joined []Period
	for _, period := range slices.SortedFunc(slices.Values(periods), func(a, b Period) int { return a.From - b.From }) {
		if last := len(joined) - 1; last >= 0 && period.From <= joined[last].To {
			joined[last].To = max(joined[last].To, period.To)
		} else if period.From < period.To {
			joined = append(joined, period)
		}
	}
	return joined
}

func (c *Calendar) total() int { return c.worked[len(c.worked)-1] }

// Worked is the open time before a moment. Only differences between two such values mean anything.
func (c *Calendar) Worked(moment int) int {
	if c == nil {
		return moment
	}
	cycles := 0
	if c.period > 0 && moment >= c.cycleFrom+c.period {
		cycles = (moment - c.cycleFrom) / c.period
		moment -= cycles * c.period
	}
	low, high := 0, len(c.stretches)
	for low < high {
		if middle := (low + high) >> 1; c.stretches[middle].To <= moment {
			low = middle + 1
		} else {
			high = middle
		}
	}
	worked := cycles*c.perCycle + c.worked[low]
	if low < len(c.stretches) {
		worked += max(moment-c.stretches[low].From, 0)
	}
	return worked
}

// Opening is the open moment that has so much open time before it.
func (c *Calendar) Opening(worked int) int {
	if c == nil {
		return worked
	}
	cycles := 0
	if over := worked - c.total(); over >= 0 {
		if c.period == 0 || over/c.perCycle >= Forever/c.period {
			return Forever
		}
		cycles = over/c.perCycle + 1
		worked -= cycles * c.perCycle
	} else if worked < 0 {
		return -Forever
	}
	low, high := 0, len(c.stretches)-1
	for low < high {
		if middle := (low + high) >> 1; c.worked[middle+1] <= worked {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return cycles*c.period + c.stretches[low].From + worked - c.worked[low]
}

// Closing is the first moment that has so much open time before it.
func (c *Calendar) Closing(worked int) int { return c.Opening(worked-1) + 1 }

// Next is the first open moment from this one on.
func (c *Calendar) Next(moment int) int { return c.Opening(c.Worked(moment)) }

// End is when work of some duration is done, if it is taken up at start or as soon after as can be.
func (c *Calendar) End(start, duration int) int {
	if c == nil || duration == 0 {
		return start + duration
	}
	return c.Closing(c.Worked(start) + duration)
}

// Start is the last moment at which work of some duration can be taken up, if it must be done by end.
func (c *Calendar) Start(end, duration int) int {
	if c == nil || duration == 0 {
		return end - duration
	}
	return c.Opening(c.Worked(end) - duration)
}

// StretchEnd is the first closed moment from this one on.
func (c *Calendar) StretchEnd(moment int) int {
	if c == nil {
		return Forever
	}
	shift := 0
	if c.period > 0 && moment >= c.cycleFrom+c.period {
		shift = (moment - c.cycleFrom) / c.period * c.period
	}
	at, _ := slices.BinarySearchFunc(c.stretches, moment-shift+1, func(s Period, after int) int { return s.To - after })
	if at == len(c.stretches) || c.stretches[at].From > moment-shift {
		return moment
	}
	end := c.stretches[at].To + shift
	if c.period > 0 && c.stretches[at].To == c.cycleFrom+c.period {
		return c.StretchEnd(end) // it may run on into the next cycle
	}
	return end
}

// Endless reports whether there is always more working time to come.
func (c *Calendar) Endless() bool {
	return c == nil || c.period > 0 || len(c.stretches) > 0 && c.stretches[len(c.stretches)-1].To == Forever
}

// Cycle says from when on the calendar only repeats itself, with what period, and how much of each period is open.
// The period is 0 if it stays open, or closed.
func (c *Calendar) Cycle() (from, period, open int) {
	switch {
	case c == nil || len(c.stretches) == 0:
		return 0, 0, 0
	case c.period > 0:
		return c.cycleFrom, c.period, c.perCycle
	}
	last := c.stretches[len(c.stretches)-1]
	if last.To == Forever {
		return max(last.From, 0), 0, 0
	}
	return last.To, 0, 0
}

// Stretches lists the open time before a moment.
func (c *Calendar) Stretches(until int) []Period {
	if c == nil {
		return []Period{{-Forever, until}}
	}
	listed := slices.Clone(c.stretches)
	first, _ := slices.BinarySearchFunc(c.stretches, c.cycleFrom+1, func(s Period, after int) int { return s.To - after })
	for shift := c.period; c.period > 0 && c.cycleFrom+shift < until; shift += c.period {
		for _, s := range c.stretches[first:] {
			listed = append(listed, Period{max(s.From, c.cycleFrom) + shift, s.To + shift})
		}
	}
	for i := range listed {
		listed[i].To = min(listed[i].To, until)
	}
	return Merged(listed)
}
