package draft

import (
	"maps"
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// This file lays out the plan's time: its calendars, its clock and its step.

// eachMoment visits those that the model needs, and says which of them are ends.
func (s *Schedule) eachMoment(visit func(m *Moment, isEnd bool)) {
	some := func(m *Moment, isEnd bool) {
		if m != nil {
			visit(m, isEnd)
		}
	}
	breaks := func(list []Break) {
		for i := range list {
			some(&list[i].From, false)
			some(list[i].To, true)
		}
	}
	some(s.Horizon, true)
	for i := range s.Resources {
		breaks(s.Resources[i].Breaks)
	}
	for i := range s.Tasks {
		t := &s.Tasks[i]
		breaks(t.Breaks)
		for _, start := range [...]*Moment{t.Release, t.ActualStart, t.RemainingFrom} {
			some(start, false)
		}
		for _, end := range [...]*Moment{t.Deadline, t.Due, t.ActualEnd} {
			some(end, true)
		}
	}
}

// eachLength visits the amounts of working time.
func (s *Schedule) eachLength(visit func(float64)) {
	for i := range s.Resources {
		visit(s.Resources[i].AnyChangeover)
		for _, c := range s.Resources[i].Changeovers {
			visit(c.Time)
		}
	}
	for i := range s.Tasks {
		t := &s.Tasks[i]
		if t.Duration != nil {
			visit(*t.Duration)
		}
		if t.Remaining != nil && (t.RemainingFrom != nil || t.ActualStart == nil || t.Duration == nil || *t.Remaining > *t.Duration) {
			visit(*t.Remaining)
		}
		for _, machine := range t.Machines {
			visit(machine.Value)
		}
		for _, mode := range t.Modes {
			visit(mode.Duration)
		}
		for _, link := range t.After {
			if link.Elapsed && s.Start != nil {
				continue
			}
			if visit(link.Lag); link.MaxLag != nil {
				visit(*link.MaxLag)
			}
		}
	}
}

// layOutTime sets the scale and, for a dated plan, the clock and the calendars.
func (d *declaration) layOutTime() {
	grid := NewGrid(d.Scale)
	if d.Start != nil {
		d.readCalendars()
		d.admitCalendars(grid)
	} else if d.Calendars != nil {
		d.Calendars[0].Place.Failf(`a calendar needs dates; give the problem a "start" and a "unit"`)
	}
	d.eachMoment(func(m *Moment, isEnd bool) {
		switch {
		case m.Date == nil:
			grid.Admit(m.Time)
		case d.Start == nil:
			m.Place.Failf(`%s is a date, and the problem has none to count from; give it a "start" and a "unit"`, m)
		default:
			minutes, _ := d.model.Clock.Steps(*m.Date, isEnd)
			grid.Require(minutes, d.Minutes(d.Unit, false))
		}
	})
	d.eachLength(grid.Admit)
	if d.model.Scale = grid.Parts(); grid.Rounds {
		d.builder.Note("Times were rounded to steps of %s.", d.model.Time(1))
	}
	if d.Start != nil {
		d.countInSteps()
	}
}

// readCalendars sets a clock and calendars that count minutes.
func (d *declaration) readCalendars() {
	if d.Unit == "" {
		d.Place.Failf(`a problem with a "start" needs a "unit": minute, hour, day or week`)
	}
	origin := d.Start.Day() - 1
	d.eachMoment(func(m *Moment, _ bool) {
		if m.Date != nil {
			if origin = min(origin, m.Date.Day()-1); max(m.Date.Day()-d.Start.Day(), d.Start.Day()-m.Date.Day()) > calendar.MostDays {
				m.Place.Failf("%s is more than a hundred years from the start, %s", m, d.Start)
			}
		}
	})
	weeks := d.usedCalendars()
	d.calendars = map[string]*calendar.Calendar{}
	open := weeks[d.Calendar.Name].From(origin)
	if !open.Endless() {
		d.Calendar.Place.Failf("the problem's calendar %q closes for good; give it hours in its week", d.Calendar.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(weeks)) {
		d.calendars[name] = weeks[name].From(origin)
		open = calendar.Either(open, d.calendars[name])
	}
	clock := &calendar.Clock{Open: open, Days: weeks[d.Calendar.Name], Origin: origin, Step: 1, Minute: 1}
	clock.Zero, d.model.Clock = open.Worked(clock.TickOf(*d.Start, false)), clock
	for _, c := range d.Calendars {
		if own, used := d.calendars[c.Name]; used && own.Next(clock.Tick(0, false)) >= calendar.Forever {
			c.Place.Failf("the calendar %q never opens from the start, %s, on", c.Name, d.Start)
		}
	}
	for name, own := range d.calendars {
		d.calendars[name] = own.Within(open, clock.Zero)
	}
	d.remarkOnCalendars(weeks[d.Calendar.Name])
}

// usedCalendars finds those that something names. The empty name stands for the default, if that is the problem's.
func (d *declaration) usedCalendars() map[string]*calendar.Weekly {
	declared, used := newIndex("calendar"), map[string]*calendar.Weekly{}
	for _, c := range d.Calendars {
		declared.add(c.Ref)
		for _, e := range c.Exceptions {
			if e.First-d.Start.Day() > calendar.MostDays {
				c.Place.Failf("the calendar %q has an exception more than a hundred years after the start", c.Name)
			}
		}
	}
	use := func(ref Ref) {
		if ref.Name != "" {
			used[ref.Name] = &d.Calendars[declared.find(ref)].Weekly
		}
	}
	if use(d.Calendar); d.Calendar.Name == "" {
		used[""] = new(calendar.Office())
	}
	for i := range d.Resources {
		use(d.Resources[i].Calendar)
	}
	for i := range d.Tasks {
		use(d.Tasks[i].Calendar)
		for _, link := range d.Tasks[i].After {
			use(link.Calendar)
		}
	}
	for _, c := range d.Calendars {
		if used[c.Name] == nil {
			d.builder.Warn(`Nothing follows the calendar %q. Name it as the "calendar" of the problem, a resource or a task.`, c.Name)
		}
	}
	return used
}

func (d *declaration) remarkOnCalendars(own *calendar.Weekly) {
	if d.calendars[d.Calendar.Name] != nil {
		d.builder.Note("Some work is done outside the problem's calendar, so times count the hours in which any calendar is open.")
	}
	day, usual := d.Minutes("day", false), false
	for _, hours := range own.Hours {
		worked := 0
		for _, stretch := range calendar.Merged(hours) {
			worked += stretch.To - stretch.From
		}
		usual = usual || worked == day
	}
	if !usual && d.HoursPerDay == 0 && (d.Unit == "day" || d.Unit == "week") {
		d.builder.Warn(`A day of work counts as 8 hours, and no day of the calendar has as many. "hoursPerDay" changes that.`)
	}
}

// admitCalendars makes a step of every moment at which a task may have to pause, or at which an elapsed lag may end.
func (d *declaration) admitCalendars(grid *Grid) {
	unit, clock, byTheWall := d.Minutes(d.Unit, false), d.model.Clock, false
	for _, c := range d.calendars {
		_, period, _ := c.Cycle()
		grid.Require(period, unit)
		c.Edges(func(minute int) { grid.Require(minute, unit) })
	}
	for i := range d.Tasks {
		t := &d.Tasks[i]
		byTheWall = byTheWall || t.Pauses != nil && !*t.Pauses
		for _, link := range t.After {
			for _, lag := range [...]*float64{&link.Lag, link.MaxLag} {
				if link.Elapsed && lag != nil {
					byTheWall = true
					grid.Admit(*lag * float64(d.Minutes(d.Unit, true)) / float64(unit))
				}
			}
		}
	}
	if start := clock.Tick(0, false); byTheWall {
		grid.Require(calendar.Week, unit)
		clock.Open.Edges(func(minute int) { grid.Require(max(minute-start, 0), unit) })
	}
}

// countInSteps restates the clock and the calendars, now that the scale is known.
func (d *declaration) countInSteps() {
	unit, scale, clock := d.Minutes(d.Unit, false), d.model.Scale, d.model.Clock
	clock.Minute, clock.Step = scale/interval.GCD(scale, unit), unit/interval.GCD(scale, unit)
	clock.Open, clock.Zero = clock.Open.Scaled(clock.Minute, 1), clock.Zero*clock.Minute
	for name, c := range d.calendars {
		d.calendars[name] = c.Scaled(scale, unit)
	}
	d.model.Calendar = d.calendars[d.Calendar.Name]
}

// calendarOf is the one that is named, or else the problem's.
func (d *declaration) calendarOf(ref Ref) *calendar.Calendar {
	if ref.Name == "" {
		return d.model.Calendar
	} else if d.Start == nil {
		ref.Place.Failf(`unknown calendar %q; the problem has no "calendars"`, fault.Shorten(ref.Name))
	}
	return d.calendars[ref.Name]
}

func (d *declaration) steps(time float64) int {
	return int(min(max(math.Round(time*float64(d.model.Scale)), -model.MaxTime), model.MaxTime))
}

func (d *declaration) step(m *Moment, isEnd bool) int {
	if m.Date == nil {
		return d.steps(m.Time)
	}
	return interval.FloorDiv(d.model.Clock.Steps(*m.Date, isEnd))
}

func (d *declaration) optionalStep(m *Moment, isEnd bool) *int {
	if m == nil {
		return nil
	}
	return new(d.step(m, isEnd))
}

func (d *declaration) period(b *Break) model.Period {
	period := model.Period{From: d.step(&b.From, false), To: calendar.Forever}
	if b.To == nil {
		return period
	}
	period.To = d.step(b.To, true)
	backwards := period.From >= period.To
	if clock := d.model.Clock; b.From.Date != nil && b.To.Date != nil {
		backwards = clock.TickOf(*b.From.Date, false) >= clock.TickOf(*b.To.Date, true)
	}
	if backwards {
		b.From.Place.Failf("a break must end after it starts, but this one runs from %s to %s", &b.From, b.To)
	}
	return period
}
