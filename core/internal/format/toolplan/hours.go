package toolplan

import (
	"cmp"
	"math"
	"slices"
)

// This file finds the hours in which each task works. A schedule has it work while its own calendar and those of all its
// resources are open. Tools have other rules too, which are met by giving the task its hours, and its resources enough.

// settleCalendars has the plan start on the first of its dates, and works out the rules of its calendars.
func (p *Plan) settleCalendars() {
	stated, last := p.Start, p.Start
	for _, t := range p.Tasks {
		if !t.IsSummary {
			last = max(last, t.Finish, t.Start+Moment(5*t.Duration))
		}
		if !t.IsSummary && !t.StartsWhenOpen {
			p.Start = Earlier(p.Start, Earlier(t.Start, Earlier(t.ActualStart, t.ActualEnd)))
		}
	}
	p.calendars = newCalendarSet(p.Start, last)
	usable := func(c, otherwise *Calendar) *Calendar {
		if settled := p.calendars.settle(c); settled == nil || settled.hasWeek() {
			return settled
		}
		p.Warn("A calendar without working hours in its week was passed over", c.Name)
		return otherwise
	}
	office := p.calendars.settle(Office())
	p.Calendar = cmp.Or(usable(p.Calendar, office), office)
	for _, r := range p.Resources {
		r.Calendar = cmp.Or(usable(r.Calendar, nil), p.Calendar)
	}
	for _, t := range p.Tasks {
		t.Calendar = usable(t.Calendar, nil)
		for i := range t.Links {
			t.Links[i].Calendar = usable(t.Links[i].Calendar, nil)
		}
		// Only those that the tool has put before the project's start may lie there.
		if !t.IsSummary && stated > p.Start && (t.Start == 0 || t.Start >= stated) {
			t.EarliestStart = max(t.EarliestStart, stated)
		} else if !t.IsSummary && t.Start < stated && t.ActualStart == 0 && len(t.Links) == 0 && t.EarliestFinish == 0 {
			t.EarliestStart = max(t.EarliestStart, t.Start)
		}
	}
}

// commonHours is when a task and all its resources work.
func (p *Plan) commonHours(t *Task) *Calendar {
	hours := t.Calendar
	for _, a := range t.Assignments {
		hours = p.calendars.both(hours, a.Resource.Calendar)
	}
	return cmp.Or(hours, p.Calendar)
}

// Hours is when a task works.
func (p *Plan) Hours(t *Task) *Calendar {
	if t.IgnoresResourceHours {
		return cmp.Or(t.Calendar, p.Calendar)
	}
	return p.commonHours(t)
}

// settleHours leaves every task working in its common hours.
func (p *Plan) settleHours() {
	wanted, needed := map[*Task]*Calendar{}, map[*Resource]*Calendar{}
	for _, t := range p.Tasks {
		p.completeDates(t)
		wanted[t] = p.hoursByTheTool(t)
		for _, a := range t.Assignments {
			needed[a.Resource] = p.calendars.either(needed[a.Resource], wanted[t])
		}
	}
	for _, r := range p.Resources {
		if wider := p.calendars.either(r.Calendar, needed[r]); wider != r.Calendar {
			p.Note("Some tasks do not follow the calendars of their resources, which then work those tasks' hours too", r.Name)
			r.Calendar = wider
		}
	}
	for _, t := range p.Tasks {
		if t.Calendar, t.IgnoresResourceHours = nil, false; !t.IsSummary && p.commonHours(t) != wanted[t] {
			t.Calendar = wanted[t]
		}
	}
}

// completeDates works out what a reader has left to the calendar.
func (p *Plan) completeDates(t *Task) {
	hours := p.Hours(t)
	if t.Start == 0 || !hours.hasWeek() {
		return
	}
	if t.TakesSavedLength {
		t.Duration = max(hours.Between(t.Start, t.Finish), 0)
	}
	if t.StartsWhenOpen {
		if t.Start = hours.Opening(t.Start, 0); t.EndsWork {
			t.Start = max(hours.Closing(t.Start, 0), p.Start)
		}
		if t.ActualStart != 0 {
			t.ActualStart = t.Start
		}
	}
	if t.EndsAfterDuration {
		t.Finish = max(hours.Closing(t.Start, max(t.Duration, 0)), t.Start)
	}
}

// hoursByTheTool also sets the duration, if the resources have different calendars. A tool lets each work on its own,
// and counts the time in which any does. They work together here if that gives the same dates.
func (p *Plan) hoursByTheTool(t *Task) *Calendar {
	hours, anyone, longest := p.Hours(t), (*Calendar)(nil), 0
	for _, a := range t.Assignments {
		anyone, longest = p.calendars.either(anyone, p.calendars.both(t.Calendar, a.Resource.Calendar)), max(longest, int(math.Round(float64(a.Work)/a.Units)))
	}
	fits := func(duration int) bool {
		return t.Finish == 0 || hours.Between(t.Start, t.Finish) == duration && anyone.Between(t.Start, hours.Opening(t.Start, 0)) == 0
	}
	switch {
	case t.IgnoresResourceHours || anyone == nil:
		return hours
	case !anyone.hasWeek():
		p.Warn("A task whose calendar has no hour in common with those of its resources follows its own", t.Name)
		return t.Calendar
	case anyone == hours || hours.hasWeek() && (t.Duration == 0 || fits(t.Duration)):
		return hours
	case hours.hasWeek() && longest > 0 && fits(longest):
		t.Duration = longest
		return hours
	}
	p.Warn("A task whose resources work different hours goes on whenever any of them works", t.Name)
	return anyone
}

// UsedCalendars lists those that a schedule needs, the plan's first, and gives each a name of its own.
func (p *Plan) UsedCalendars() []*Calendar {
	used := []*Calendar{p.Calendar}
	add := func(c *Calendar) {
		if c != nil && !slices.Contains(used, c) {
			used = append(used, c)
		}
	}
	for _, r := range p.Resources {
		add(r.Calendar)
	}
	for _, t := range p.Tasks {
		add(t.Calendar)
		for _, l := range t.Links {
			if l.Lag != 0 && !l.Elapsed {
				add(l.Calendar)
			} else if l.Lag == 0 && l.Type[1] == 'F' {
				add(p.Hours(t))
			}
		}
	}
	taken := names{}
	for _, c := range used {
		c.Name = taken.unique(cmp.Or(oneLine(c.Name), "calendar"))
	}
	return used
}
