package model

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// This file makes copies of a schedule with other times, for trials and for searches under padded durations.

// scaling multiplies times by a number of parts.
type scaling struct {
	parts     int
	calendars map[*calendar.Calendar]*calendar.Calendar
}

func (c *scaling) time(t int) int { return calendar.Times(t, c.parts) }

func (c *scaling) optional(t *int) *int {
	if t == nil {
		return nil
	}
	return new(c.time(*t))
}

func (c *scaling) period(p Period) Period { return Period{From: c.time(p.From), To: c.time(p.To)} }

func (c *scaling) shortage(s Shortage) Shortage { return Shortage{c.period(s.Period), s.Amount} }

func (c *scaling) calendar(own *calendar.Calendar) *calendar.Calendar {
	if _, known := c.calendars[own]; !known {
		c.calendars[own] = own.Finer(c.parts)
	}
	return c.calendars[own]
}

// each is mapped, and leaves nil as it is.
func each[T any](items []T, change func(T) T) []T {
	if items == nil {
		return nil
	}
	return mapped(items, change)
}

// Finer is the schedule with each step cut into parts. It has the variables of the original, and its uncertainty in the old steps.
func (s *Schedule) Finer(parts int) *Schedule {
	c, finer := &scaling{parts, map[*calendar.Calendar]*calendar.Calendar{}}, *s
	finer.Scale, finer.latest, finer.Horizon, finer.Calendar = s.Steps()*parts, c.time(s.Latest()), c.optional(s.Horizon), c.calendar(s.Calendar)
	finer.shared = newSharedCalendars()
	if s.Clock != nil {
		clock := *s.Clock
		clock.Open, clock.Zero, clock.Minute = c.calendar(clock.Open), c.time(clock.Zero), c.time(clock.Minute)
		finer.Clock = &clock
	}
	finer.Tasks, finer.Resources = each(s.Tasks, c.task), each(s.Resources, c.resource)
	finer.Dues = each(s.Dues, func(due Due) Due { due.At = c.time(due.At); return due })
	finer.Links = each(s.Links, func(link *Link) *Link {
		scaled := *link
		scaled.Lag, scaled.Calendar = c.time(link.Lag), c.calendar(link.Calendar)
		return &scaled
	})
	finer.Adopt()
	return &finer
}

func (c *scaling) task(t Task) Task {
	t.Duration, t.Release, t.ReleaseTick, t.Deadline = c.time(t.Duration), c.time(t.Release), c.time(t.ReleaseTick), c.optional(t.Deadline)
	t.Calendar, t.working, t.Breaks = c.calendar(t.Calendar), c.calendar(t.working), each(t.Breaks, c.period)
	t.Machines = each(t.Machines, func(a Alternative) Alternative { return Alternative{a.Resource, c.time(a.Duration)} })
	t.Modes = each(t.Modes, func(m Mode) Mode { return Mode{c.time(m.Duration), m.Needs, c.calendar(m.Working)} })
	if p := t.Progress; p != nil {
		t.Progress = &Progress{
			Start: c.time(p.Start), End: c.optional(p.End), Remaining: c.optional(p.Remaining), From: c.time(p.From),
			Ticks: [2]*int{c.optional(p.Ticks[0]), c.optional(p.Ticks[1])},
		}
	}
	return t
}

func (c *scaling) resource(r Resource) Resource {
	r.Breaks, r.closed, r.Shortages, r.away = each(r.Breaks, c.period), each(r.closed, c.period), each(r.Shortages, c.shortage), each(r.away, c.shortage)
	if r.Calendar, r.unbroken = c.calendar(r.Calendar), c.calendar(r.unbroken); r.Changeovers != nil {
		r.Changeovers = &Changeovers{Any: c.time(r.Changeovers.Any), Table: each(r.Changeovers.Table, func(row []int) []int { return each(row, c.time) })}
	}
	return r
}

// Padded builds a problem of the schedule alone, in finer steps, in which each mode of a task takes as long as duration says.
// Deadlines become dues, as longer tasks may not be able to keep them.
func (s *Schedule) Padded(parts int, duration func(task, rank int) int) (*Problem, error) {
	padded := s.Finer(parts)
	padded.Inferred, padded.Horizon, padded.features, padded.latest, padded.Dues = false, nil, 0, 0, slices.Clip(padded.Dues)
	for i := range padded.Resources {
		r := &padded.Resources[i]
		r.closed, r.away, r.pools = nil, nil, nil
	}
	for i := range padded.Tasks {
		t := &padded.Tasks[i]
		// An inferred schedule has a deadline for the end of every domain.
		if t.Deadline != nil && !s.Inferred {
			padded.Dues = append(padded.Dues, Due{Name: t.Name, Tasks: []int{i}, At: *t.Deadline, Weight: max(s.WeightParts, 1)})
		}
		t.Deadline, t.Crews, t.Stretches, t.Duration = nil, nil, false, duration(i, 0)
		for rank := range t.Modes {
			if t.Modes[rank].Duration = duration(i, rank); t.Machines != nil {
				t.Machines[rank].Duration = t.Modes[rank].Duration
			}
		}
		if t.Machines != nil {
			t.Modes = nil
		} else if t.Modes != nil {
			t.Needs = nil // each mode has them already
		}
	}
	return NewBuilder().BuildSchedule(padded)
}
