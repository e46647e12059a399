// Package toolplan is a plan as project tools think of it: with ids, dates on the wall clock, and much that a solver cannot take as it is.
//
// The readers of their files fill one in, and Draft tidies it into a schedule, with a warning for all that it relaxes.
// For the way back, Solved makes one of a schedule and a solution, and the writers take that.
package toolplan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// Moment is a minute on the wall clock, from the start of 1970. It is 0 if there is none.
type Moment int

// Day is the number of its day.
func (m Moment) Day() int { return m.Date().Day() }

// Date is the moment as the model has it.
func (m Moment) Date() calendar.Date { return calendar.Date{Minute: int(m)} }

// Format writes it by a layout of package time. It is empty for none.
func (m Moment) Format(layout string) string {
	if m == 0 {
		return ""
	}
	return m.Date().Time().Format(layout)
}

// Midnight is the start of a day.
func Midnight(day int) Moment { return Moment(day * calendar.Day) }

// Earlier is the earlier of two moments, of which either may be none.
func Earlier(a, b Moment) Moment { return min(cmp.Or(a, b), cmp.Or(b, a)) }

// Plan is a project. All its lengths are minutes.
type Plan struct {
	// Tool is the name of the program.
	Tool string
	// Start is none for a plan without dates.
	Start Moment
	// Unit is the one to count in. DayMinutes and WeekMinutes are 0 for 8 hours and 5 days.
	Unit                    string
	DayMinutes, WeekMinutes int
	Calendar                *Calendar
	Resources               []*Resource
	// Tasks has each summary before its tasks.
	Tasks []*Task

	remarks   []remark
	calendars *calendarSet
}

// Task is a piece of work, or a summary.
type Task struct {
	Place    fault.Place
	ID, Name string
	Parent   *Task
	// IsSummary is set for each that is a Parent. A reader sets it for one that is to be left out if it has no tasks.
	IsSummary bool
	Duration  int
	// TakesSavedLength makes the duration the working time from Start to Finish. EndsAfterDuration makes the Finish follow from the duration.
	TakesSavedLength, EndsAfterDuration bool
	// StartsWhenOpen moves the Start to the next working time or, if EndsWork is set too, to the last.
	StartsWhenOpen, EndsWork bool
	// WaitsForOpening marks a milestone that the tool puts at the start of working time.
	WaitsForOpening bool
	// Calendar is nil if the task has none of its own.
	Calendar *Calendar
	// IgnoresResourceHours says that the calendars of its resources do not bind it, and Pauses that it pauses over their absences.
	IgnoresResourceHours, Pauses bool
	Links                        []Link
	Assignments                  []Assignment

	// Start and Finish are its dates in the plan.
	Start, Finish                                            Moment
	EarliestStart, EarliestFinish, LatestStart, LatestFinish Moment
	ActualStart, ActualEnd                                   Moment
	Remaining                                                *int
	// StartCause and LengthCause are as in a draft.
	StartCause, LengthCause string
}

// The causes that tools have in common.
const (
	Manual           = "it is scheduled manually"
	Levelled         = "levelling has delayed it"
	AsLateAsPossible = "it is scheduled as late as possible"
	Split            = "it is split"
)

// Materials is the warning for resources that do no work.
const Materials = "Materials and costs limit no task, and were passed over"

// Link ties a task to an earlier one.
type Link struct {
	From *Task
	// Type is FS, SS, FF or SF.
	Type    string
	Lag     int
	Elapsed bool
	// Calendar is that of the lag, or nil for the plan's.
	Calendar *Calendar
}

// Assignment puts so many units of a resource on a task. Work is 0 if it is not known.
type Assignment struct {
	Resource *Resource
	Units    float64
	Work     int
}

// Resource is a person, a crew or a machine.
type Resource struct {
	Place    fault.Place
	ID, Name string
	// Units is 0 if there is no limit.
	Units    float64
	Calendar *Calendar
	// Absences has any that never ends last.
	Absences []Absence
}

// Absence is a time in which only so many units are left. It never ends if To is none.
type Absence struct {
	From, To Moment
	Left     float64
}

// SetAvailability takes the periods in which some units are there. Outside them there are none.
func (r *Resource) SetAvailability(periods []Absence) {
	if periods == nil {
		return
	}
	slices.SortStableFunc(periods, func(a, b Absence) int { return cmp.Compare(a.From, b.From) })
	r.Units = slices.MaxFunc(periods, func(a, b Absence) int { return cmp.Compare(a.Left, b.Left) }).Left
	var from Moment
	for _, period := range periods {
		if period.From > from {
			r.Absences = append(r.Absences, Absence{from, period.From, 0})
		}
		if period.From = max(period.From, from); period.Left < r.Units {
			r.Absences = append(r.Absences, period)
		}
		if from = max(from, period.To); period.To == 0 {
			return
		}
	}
	r.Absences = append(r.Absences, Absence{From: from})
}

// remark is a sentence that ends with what it is about.
type remark struct {
	text      string
	isWarning bool
	subjects  []string
	named     names
}

// Warn says that something was relaxed or passed over. Those with the same text become one, which lists their subjects.
func (p *Plan) Warn(text string, subjects ...string) { p.remark(text, true, subjects) }

// Note is Warn for what is harmless.
func (p *Plan) Note(text string, subjects ...string) { p.remark(text, false, subjects) }

func (p *Plan) remark(text string, isWarning bool, subjects []string) {
	at := slices.IndexFunc(p.remarks, func(r remark) bool { return r.text == text })
	if at < 0 {
		at, p.remarks = len(p.remarks), append(p.remarks, remark{text, isWarning, nil, names{}})
	}
	for _, subject := range subjects {
		if r := &p.remarks[at]; !r.named[subject] {
			r.subjects, r.named[subject] = append(r.subjects, oneLine(subject)), true
		}
	}
}

func (r *remark) String() string {
	const mostNamed = 12
	subjects := r.subjects
	if subjects == nil {
		return r.text + "."
	}
	text := r.text + ": " + subjects[0]
	for _, subject := range subjects[1:min(len(subjects), mostNamed)] {
		text += "; " + subject
	}
	if len(subjects) > mostNamed {
		text += fmt.Sprintf("; and %d more", len(subjects)-mostNamed)
	}
	return text + "."
}

// Depth counts the summaries above a task.
func (t *Task) Depth() (depth int) {
	for above := t.Parent; above != nil; above = above.Parent {
		depth++
	}
	return depth
}

// ByName finds the tasks of a tidy plan.
func ByName(tasks []*Task) map[string]*Task {
	index := make(map[string]*Task, len(tasks))
	for _, t := range tasks {
		index[t.Name] = t
	}
	return index
}

// Index finds tasks by their ids, and throws a fault if two have the same.
func Index(tasks []*Task) map[string]*Task {
	index := make(map[string]*Task, len(tasks))
	for _, t := range tasks {
		if first := index[t.ID]; first != nil {
			t.Place.Failf("the id %q is used twice (first on line %d)", fault.Shorten(t.ID), first.Place.Line)
		}
		index[t.ID] = t
	}
	return index
}

// PutInOutlineOrder has each summary followed by its tasks. Those whose parents form a cycle come last.
func (p *Plan) PutInOutlineOrder() {
	children, ordered := map[*Task][]*Task{}, make([]*Task, 0, len(p.Tasks))
	for _, t := range p.Tasks {
		children[t.Parent] = append(children[t.Parent], t)
	}
	var list func(parent *Task)
	list = func(parent *Task) {
		for _, t := range children[parent] {
			ordered = append(ordered, t)
			list(t)
		}
		delete(children, parent)
	}
	list(nil)
	p.Tasks = slices.Concat(ordered, slices.DeleteFunc(p.Tasks, func(t *Task) bool { return children[t.Parent] == nil }))
}
