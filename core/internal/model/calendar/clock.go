package calendar

import "github.com/leeway-solver/leeway/core/internal/base/interval"

// Clock ties the steps of a dated plan to the wall clock. Steps count only open time, so Friday's close
// and Monday's opening are one step: the first if work ends there, and the second if work starts.
//
// The wall clock is counted in ticks since the midnight of the day Origin. A tick is a minute, unless steps are finer.
type Clock struct {
	// Open is when any of the plan's calendars is.
	Open *Calendar
	// Days says where one day's work ends and the next one's begins.
	Days   *Weekly
	Origin int
	// Zero is the open time before the plan's start. Step and Minute are lengths.
	Zero, Step, Minute int
}

// Tick is when work that starts at a step starts, or when work that ends there ends.
func (c *Clock) Tick(step int, isEnd bool) int {
	worked := c.Zero + interval.Times(step, c.Step)
	if isEnd && step != 0 {
		return c.Open.Closing(worked)
	}
	return c.Open.Opening(worked)
}

// First is the first step whose Tick is not before this one.
func (c *Clock) First(tick int, isEnd bool) int {
	if !isEnd {
		return interval.CeilDiv(c.Open.Worked(tick)-c.Zero, c.Step)
	}
	step := interval.CeilDiv(c.Open.Worked(tick-1)+1-c.Zero, c.Step)
	if step == 1 && tick <= c.Tick(0, true) {
		return 0
	}
	return step
}

// TickOf places a date. A bare one stands for the start of that day's work, or for its end.
func (c *Clock) TickOf(date Date, isEnd bool) int {
	minute := date.Minute
	if date.Bare && isEnd {
		minute = c.Days.DayEnd(date.Day())
	} else if date.Bare {
		minute = c.Days.DayEnd(date.Day() - 1)
	}
	return (minute - c.Origin*Day) * c.Minute
}

// Steps is the working time from the plan's start to a date, as a fraction.
func (c *Clock) Steps(date Date, isEnd bool) (ticks, perStep int) {
	return c.Open.Worked(c.TickOf(date, isEnd)) - c.Zero, c.Step
}

// Date is the minute in which a tick lies.
func (c *Clock) Date(tick int) Date {
	return Date{Minute: c.Origin*Day + interval.FloorDiv(tick, c.Minute)}
}

// CountsLike reports whether two clocks of one plan count the same hours.
func (c *Clock) CountsLike(other *Clock) bool {
	minutes := func(c *Clock, day int) int { return (c.Open.Worked((day-c.Origin)*Day*c.Minute) - c.Zero) / c.Minute }
	// A change adds calendars or takes some away, so any difference shows in the sum.
	far := max(c.Origin, other.Origin) + MostDays
	return minutes(c, far) == minutes(other, far)
}
