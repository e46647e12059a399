package toolplan

import (
	"cmp"
	"slices"
	"sync"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// drafter turns a tidy plan into a schedule.
type drafter struct {
	*Plan
	schedule *draft.Schedule
	anyone   func() *Calendar
}

// Draft tidies the plan, and states it as a schedule. Its remarks go to the builder. It throws a fault for what cannot be mended.
func (p *Plan) Draft(b *model.Builder) *draft.Schedule {
	p.tidyHierarchy()
	p.tidyNames()
	p.tidyLinks()
	p.tidyAssignments()
	d := &drafter{p, &draft.Schedule{Tool: p.Tool, Unit: cmp.Or(p.Unit, "day"), Place: p.Tasks[0].Place}, sync.OnceValue(p.Anyone)}
	if day := float64(min(p.DayMinutes, calendar.Day)); day > 0 {
		d.schedule.HoursPerDay, d.schedule.DaysPerWeek = day/60, min(max(float64(p.WeekMinutes)/day, 0), 7)
	}
	if p.Start != 0 {
		p.settleCalendars()
		p.settleHours()
		d.schedule.Start, d.schedule.HoursPerDay = new(p.Start.Date()), cmp.Or(d.schedule.HoursPerDay, 8)
		for _, c := range p.UsedCalendars() {
			d.schedule.Calendars = append(d.schedule.Calendars, draft.Calendar{Ref: draft.Ref{Name: c.Name, Place: c.Place}, Weekly: c.weekly()})
		}
		d.schedule.Calendar = d.schedule.Calendars[0].Ref
	}
	for _, r := range p.Resources {
		d.schedule.Resources = append(d.schedule.Resources, d.resource(r))
	}
	for _, t := range p.Tasks {
		d.schedule.Tasks = append(d.schedule.Tasks, d.task(t))
	}
	for i := range p.remarks {
		map[bool]func(string, ...any){true: b.Warn, false: b.Note}[p.remarks[i].isWarning]("%s", &p.remarks[i])
	}
	return d.schedule
}

func (d *drafter) inUnits(minutes int, elapsed bool) float64 {
	return float64(minutes) / float64(d.schedule.Minutes(d.schedule.Unit, elapsed))
}

func (d *drafter) moment(m Moment, place fault.Place) *draft.Moment {
	if m == 0 || d.Start == 0 {
		return nil
	}
	return &draft.Moment{Date: new(m.Date()), Place: place}
}

// unlessThePlans names a calendar, or none for the plan's own.
func (d *drafter) unlessThePlans(c *Calendar) draft.Ref {
	if c == nil || c == d.Calendar {
		return draft.Ref{}
	}
	return draft.Ref{Name: c.Name}
}

func (d *drafter) resource(r *Resource) draft.Resource {
	stated := draft.Resource{Ref: draft.Ref{Name: r.Name, Place: r.Place}, Capacity: r.Units, Calendar: d.unlessThePlans(r.Calendar)}
	for _, a := range r.Absences {
		from := max(a.From, d.Start)
		if d.Start == 0 || a.To != 0 && a.To <= from || from.Day() > d.calendars.last || a.Left > 0 && hundredths(a.Left) >= r.Units {
			continue
		}
		away := draft.Break{From: *d.moment(from, r.Place), To: d.moment(min(a.To, Midnight(d.calendars.last+1)), r.Place)}
		if a.Left > 0 {
			away.By = hundredths(r.Units - hundredths(a.Left))
		}
		stated.Breaks = append(stated.Breaks, away)
	}
	return stated
}

func (d *drafter) task(t *Task) draft.Task {
	stated := draft.Task{Ref: draft.Ref{Name: t.Name, Place: t.Place}, ID: t.ID}
	if t.Parent != nil {
		stated.Parent.Name, stated.Job = t.Parent.Name, t.Parent.Name
	}
	for _, l := range t.Links {
		link := draft.Link{Task: draft.Ref{Name: l.From.Name, Place: t.Place}, Lag: d.inUnits(l.Lag, l.Elapsed), Elapsed: l.Elapsed && l.Lag != 0}
		if l.Type != "FS" {
			link.Type = l.Type
		}
		if l.Lag != 0 && !l.Elapsed {
			link.Calendar = d.unlessThePlans(l.Calendar)
		} else if l.Lag == 0 && l.Type[1] == 'F' && len(d.schedule.Calendars) > 1 {
			// A task that is to end at a moment when it does not work may end at its last close before that.
			link.Calendar.Name = d.Hours(t).Name
		}
		if !slices.Contains(stated.After, link) {
			stated.After = append(stated.After, link)
		}
	}
	if d.Start != 0 {
		d.addDateConstraints(t, &stated)
	}
	if t.IsSummary {
		stated.Job = ""
		return stated
	}
	if t.Duration < 0 {
		d.Warn("A negative duration was taken for none", t.Name)
		t.Duration = 0
	}
	stated.Duration = new(d.inUnits(t.Duration, false))
	for _, a := range t.Assignments {
		stated.Uses = append(stated.Uses, draft.Amount{Ref: draft.Ref{Name: a.Resource.Name, Place: t.Place}, Value: a.Units})
	}
	if t.Calendar != nil {
		stated.Calendar.Name = t.Calendar.Name
	}
	if t.Pauses {
		stated.Pauses = new(true)
	}
	if d.addProgress(t, &stated); t.Start != 0 && d.Start != 0 {
		d.addSavedDates(t, &stated)
	}
	return stated
}

// addDateConstraints makes every latest date a due date, as a tool lets those be missed too.
func (d *drafter) addDateConstraints(t *Task, stated *draft.Task) {
	hours, release, due, duration := d.Hours(t), t.EarliestStart, t.LatestFinish, t.Duration
	if t.IsSummary {
		duration = hours.Between(t.Start, t.Finish)
	}
	switch {
	case t.EarliestFinish <= d.Start || t.IsSummary:
	case duration == 0:
		release = max(release, t.EarliestFinish)
	default:
		release = max(release, hours.Opening(t.EarliestFinish, -duration))
	}
	if t.LatestStart != 0 && duration > 0 {
		due = Earlier(due, hours.Closing(t.LatestStart, duration))
	} else {
		due = Earlier(due, t.LatestStart)
	}
	if t.WaitsForOpening && d.waitsOverClosedHours(t) {
		release = max(release, t.Start)
	}
	if release > d.Start {
		stated.Release = d.moment(release, t.Place)
	}
	stated.Due = d.moment(due, t.Place)
}

// waitsOverClosedHours reports whether a milestone is saved at an opening of its own calendar, while others work before that.
// A schedule would let it stand at the close before.
func (d *drafter) waitsOverClosedHours(t *Task) bool {
	bound := t.EarliestStart
	for _, l := range t.Links {
		l.Calendar = cmp.Or(l.Calendar, d.Calendar)
		bound = max(bound, l.Bound())
	}
	return d.Hours(t).Between(bound, t.Start) == 0 && d.anyone().Between(bound, t.Start) > 0
}

// addProgress lets the rest of a task that is under way end where the tool has it end.
func (d *drafter) addProgress(t *Task, stated *draft.Task) {
	d.tidyProgress(t)
	stated.ActualStart, stated.ActualEnd = d.moment(t.ActualStart, t.Place), d.moment(t.ActualEnd, t.Place)
	if t.Remaining == nil || t.ActualStart == 0 && *t.Remaining == t.Duration {
		return
	}
	stated.Remaining = new(d.inUnits(max(*t.Remaining, 0), false))
	if hours := d.Hours(t); stated.ActualStart != nil && t.Finish != 0 && hours.Between(t.ActualStart, t.Finish) != max(t.Duration, *t.Remaining) {
		stated.RemainingFrom = d.moment(max(hours.Opening(t.Finish, -max(*t.Remaining, 0)), t.ActualStart), t.Place)
	}
}

func (d *drafter) addSavedDates(t *Task, stated *draft.Task) {
	hours, start := d.Hours(t), t.Start
	// Some tools start a task at the close of the day before.
	if t.Duration > 0 && hours.Closing(start, 0) == start {
		start = hours.Opening(start, 0)
	}
	stated.PlannedStart, stated.Saved = d.moment(start, t.Place), draft.Saved{End: d.moment(t.Finish, t.Place), StartCause: t.StartCause, LengthCause: t.LengthCause}
	if span := hours.Between(t.Start, t.Finish); t.LengthCause == "" && t.StartCause != Manual && span != t.Duration {
		stated.Saved.LengthCause = map[bool]string{true: Split, false: "its saved dates leave less time than its duration, so they may be out of date"}[span > t.Duration]
	}
}
