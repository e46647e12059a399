package toolplan

import (
	"cmp"
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// solution is a dated schedule on its way back to a tool.
type solution struct {
	*Plan
	stated    *draft.Schedule
	schedule  *model.Schedule
	values    []int
	byName    map[string]*Calendar
	tasks     map[string]*Task
	resources []*Resource
}

// Solved is a dated schedule with the dates, modes and members of a solution. A task's duration is all the working time
// from its start to its finish, so that a tool which knows nothing of its pauses comes to the same finish.
func Solved(stated *draft.Schedule, s *model.Schedule, values []int) *Plan {
	p := &solution{
		Plan:   &Plan{Unit: stated.Unit, DayMinutes: stated.Minutes("day", false), WeekMinutes: stated.Minutes("week", false)},
		stated: stated, schedule: s, values: values, byName: map[string]*Calendar{}, tasks: map[string]*Task{},
	}
	for i := range stated.Tasks {
		t := &stated.Tasks[i]
		p.tasks[t.Name] = &Task{ID: t.ID, Name: t.Name, IsSummary: true, EarliestStart: p.moment(t.Release, false), LatestFinish: Earlier(p.moment(t.Due, true), p.moment(t.Deadline, true))}
		p.Tasks = append(p.Tasks, p.tasks[t.Name])
	}
	for i := range stated.Tasks {
		p.Tasks[i].Parent = p.tasks[stated.Tasks[i].Parent.Name]
	}
	p.addDates()
	p.addCalendars()
	p.addResources()
	for i := range stated.Tasks {
		p.addLinks(&stated.Tasks[i], p.Tasks[i])
	}
	for i := range s.Tasks {
		p.addWork(&s.Tasks[i])
	}
	for i, t := range p.Tasks {
		p.addRemaining(&stated.Tasks[i], t)
		if t.LatestFinish > p.Start {
			t.LatestFinish = max(p.Hours(t).Closing(t.LatestFinish, 0), p.Start)
		}
	}
	p.PutInOutlineOrder()
	return p.Plan
}

func (p *solution) moment(m *draft.Moment, isEnd bool) Moment {
	switch clock := p.schedule.Clock; {
	case m == nil:
		return 0
	case m.Date != nil && (isEnd || !m.Date.Bare):
		return Moment(clock.Date(clock.TickOf(*m.Date, isEnd)).Minute)
	}
	step, _ := m.In(p.schedule, isEnd)
	return p.atStep(step, isEnd)
}

func (p *solution) atStep(step int, isEnd bool) Moment {
	if step >= p.schedule.Latest() {
		return 0
	}
	return Moment(p.schedule.Clock.Date(max(p.schedule.Clock.Tick(step, isEnd), 0)).Minute)
}

func (p *solution) inMinutes(time float64, elapsed bool) int {
	return int(math.Round(time * float64(p.stated.Minutes(p.stated.Unit, elapsed))))
}

func (p *solution) addDates() {
	p.Start = p.atStep(0, false)
	for i := range p.schedule.Tasks {
		own := &p.schedule.Tasks[i]
		first, last := own.Dates(p.values[own.Start], min(own.EndIn(p.values), p.schedule.Latest()))
		start, _ := calendar.ParseDate(first)
		end, _ := calendar.ParseDate(last)
		t := p.tasks[own.Name]
		t.IsSummary, p.Start = false, min(p.Start, Moment(start.Minute))
		for ; t != nil; t = t.Parent {
			t.Start, t.Finish = Earlier(t.Start, Moment(start.Minute)), max(t.Finish, Moment(end.Minute))
		}
	}
}

// Finish is that of the last task.
func (p *Plan) Finish() (finish Moment) {
	for _, t := range p.Tasks {
		finish = max(finish, t.Finish)
	}
	return finish
}

func (p *solution) addCalendars() {
	p.calendars = newCalendarSet(p.Start, p.Finish())
	for _, c := range p.stated.Calendars {
		stated := &Calendar{Name: c.Name, Week: c.Hours}
		for _, e := range c.Exceptions {
			stated.Rules = append(stated.Rules, EveryDay(e.First, e.Last, e.Hours))
		}
		p.byName[c.Name] = p.calendars.settle(stated)
	}
	p.Calendar = cmp.Or(p.byName[p.stated.Calendar.Name], p.calendars.settle(Office()))
}

// addResources leaves out groups and stocks, which no tool has.
func (p *solution) addResources() {
	s, ofGroup := p.schedule, map[string]string{}
	for _, group := range p.stated.Resources {
		for _, member := range group.Members {
			ofGroup[member.Name] = cmp.Or(group.Calendar.Name, ofGroup[member.Name])
		}
	}
	p.resources = make([]*Resource, len(s.Resources))
	for i := range s.Resources {
		own, whole := &s.Resources[i], float64(s.Whole())
		if own.Stock || own.Members != nil {
			continue
		}
		r := &Resource{Name: own.Name, Units: float64(own.Capacity) / whole, Calendar: cmp.Or(p.byName[cmp.Or(p.stated.Resources[i].Calendar.Name, ofGroup[own.Name])], p.Calendar)}
		away := slices.Clone(own.Away())
		for _, closed := range own.Closed() {
			away = append(away, model.Shortage{Period: closed, Amount: own.Capacity})
		}
		slices.SortStableFunc(away, func(a, b model.Shortage) int { return a.From - b.From })
		for _, a := range away {
			r.Absences = append(r.Absences, Absence{p.atStep(a.From, false), p.atStep(a.To, true), float64(own.Capacity-a.Amount) / whole})
		}
		p.resources[i], p.Resources = r, append(p.Resources, r)
	}
}

func (p *solution) addLinks(stated *draft.Task, t *Task) {
	t.Calendar = p.byName[stated.Calendar.Name]
	for _, l := range stated.After {
		t.Links = append(t.Links, Link{p.tasks[l.Task.Name], cmp.Or(l.Type, "FS"), p.inMinutes(l.Lag, l.Elapsed), l.Elapsed, cmp.Or(p.byName[l.Calendar.Name], p.Calendar)})
	}
}

func (p *solution) addWork(own *model.Task) {
	t := p.tasks[own.Name]
	for _, use := range own.AppendUses(nil, p.values) {
		r, units := p.resources[use.Resource], float64(use.Amount)/float64(p.schedule.Whole())
		if at := slices.IndexFunc(t.Assignments, func(a Assignment) bool { return a.Resource == r }); at >= 0 {
			t.Assignments[at].Units += units
		} else if r != nil && units > 0 {
			t.Assignments = append(t.Assignments, Assignment{Resource: r, Units: units})
		}
	}
	t.Duration = p.Hours(t).Between(t.Start, t.Finish)
	if own.Progress != nil {
		if t.ActualStart = t.Start; own.Progress.End != nil {
			t.ActualEnd = t.Finish
		}
	}
}

func (p *solution) addRemaining(stated *draft.Task, t *Task) {
	switch {
	case t.IsSummary:
		t.Duration = p.Calendar.Between(t.Start, t.Finish)
	case t.ActualStart == 0 || t.ActualEnd != 0:
	case stated.Remaining != nil:
		t.Remaining = new(min(p.inMinutes(*stated.Remaining, false), t.Duration))
	default:
		t.Remaining = new(t.Duration)
	}
}

// PercentDone is 100 only for a task that has ended.
func (t *Task) PercentDone() int {
	if t.ActualEnd != 0 {
		return 100
	} else if t.Remaining == nil {
		return 0
	}
	return min(100*(t.Duration-*t.Remaining)/max(t.Duration, 1), 99)
}

// Anyone is when any task may work.
func (p *Plan) Anyone() *Calendar {
	hours := p.Calendar
	for _, t := range p.Tasks {
		hours = p.calendars.either(hours, p.Hours(t))
	}
	return hours
}

func (t *Task) side(letter byte) Moment { return map[byte]Moment{'S': t.Start, 'F': t.Finish}[letter] }

// Bound is the earliest moment that a link leaves to the start or the finish of its later task.
func (l *Link) Bound() Moment {
	anchor := l.From.side(l.Type[0])
	if l.Elapsed || l.Lag == 0 {
		return anchor + Moment(l.Lag)
	}
	return l.Calendar.Closing(anchor, l.Lag)
}

// In restates a link's lag in another calendar, so that its bound stays where it is, and not after its later task.
func (l *Link) In(c *Calendar, later *Task) Link {
	if l.Elapsed || l.Calendar == c {
		return *l
	}
	return Link{l.From, l.Type, c.Between(l.From.side(l.Type[0]), min(l.Bound(), later.side(l.Type[1]))), false, c}
}

// Drives reports whether a link lets a task start no sooner than it does.
func (p *Plan) Drives(l *Link, t *Task) bool {
	return l.Bound() >= p.Start && p.Hours(t).Between(l.Bound(), t.side(l.Type[1])) <= 0
}
