// Package draft is a schedule as its author states it: with names, dates and fractions.
//
// Readers fill in a draft. Declare chooses the step that makes all its times whole, and turns it into the model.
package draft

import (
	"strconv"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// Schedule has the keys of Leeway's JSON, which the manual explains. All times are in its unit.
type Schedule struct {
	Place fault.Place
	Start *calendar.Date
	Unit  string
	// HoursPerDay and DaysPerWeek are 0 for 8 and 5.
	HoursPerDay, DaysPerWeek float64
	Calendar                 Ref
	Calendars                []Calendar
	// Scale is a number of steps that the unit has at least.
	Scale     int
	Horizon   *Moment
	Resources []Resource
	Tasks     []Task
	Risks     []Risk
	// Tool names the program that has saved the plan, if that is known. BreaksAreLoads is as in the model. Neither is in JSON.
	Tool           string
	BreaksAreLoads bool
}

// Ref names something that is declared elsewhere. It is absent if the name is empty.
type Ref struct {
	Name  string
	Place fault.Place
}

// Moment is a date or, if that is nil, a time from the plan's start.
type Moment struct {
	Date  *calendar.Date
	Time  float64
	Place fault.Place
}

func (m *Moment) String() string {
	if m.Date != nil {
		return m.Date.String()
	}
	return Number(m.Time)
}

// Number writes a time or an amount.
func Number(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// Calendar is working hours with a name.
type Calendar struct {
	Ref
	calendar.Weekly
}

// Resource is a machine, a person, a group or a stock.
type Resource struct {
	Ref
	Capacity float64
	Breaks   []Break
	Calendar Ref
	Members  []Ref
	Stock    bool
	// Changeovers is a table by families. AnyChangeover stands in its place.
	Changeovers   []Changeover
	AnyChangeover float64
	Failures      *Failures
}

// Break is a time away. It never ends if To is nil, and takes all of a resource if By is 0.
type Break struct {
	From Moment
	To   *Moment
	By   float64
}

// Changeover is the time between tasks of two families.
type Changeover struct {
	From, To string
	Time     float64
}

// Amount is a number that goes with a name: the use of a resource, or the duration on a machine.
type Amount struct {
	Ref
	Value float64
}

// Mode is one way to do a task.
type Mode struct {
	Duration                float64
	Uses                    []Amount
	Optimistic, Pessimistic *float64
}

// Link ties a task to an earlier one.
type Link struct {
	Task Ref
	// Type is FS, SS, FF or SF. Empty is FS.
	Type    string
	Lag     float64
	MaxLag  *float64
	Elapsed bool
	// Calendar is that of the lags, if it is not the problem's.
	Calendar Ref
}

// Plain reports whether the earlier task's name says it all.
func (l *Link) Plain() bool { return (l.Type == "" || l.Type == "FS") && l.Lag == 0 && l.MaxLag == nil }

// Task is a piece of work, or a summary if it is another's Parent.
type Task struct {
	Ref
	ID, Job, Family  string
	Parent, Calendar Ref
	Duration         *float64
	Machines, Uses   []Amount
	Modes            []Mode
	After            []Link
	Pauses           *bool
	Breaks           []Break

	Release, Deadline, Due  *Moment
	Weight                  *float64
	Optimistic, Pessimistic *float64

	PlannedStart, ActualStart, ActualEnd, RemainingFrom *Moment
	Remaining                                           *float64
	Saved                                               Saved
}

// Saved is what a file says of a task's dates beside its PlannedStart. It is not in JSON.
type Saved struct {
	End *Moment
	// StartCause and LengthCause say why the tool may start the task elsewhere than links would, or let it last longer.
	StartCause, LengthCause string
}

// Units lists the units of time.
func Units() []string { return []string{"minute", "hour", "day", "week"} }

// Minutes is the working time in a unit, or the time on the wall clock if that is elapsed.
func (s *Schedule) Minutes(unit string, elapsed bool) int {
	day, days := 8*60.0, 5.0
	if s.HoursPerDay > 0 {
		day = 60 * s.HoursPerDay
	}
	if s.DaysPerWeek > 0 {
		days = s.DaysPerWeek
	}
	if elapsed {
		day, days = calendar.Day, 7
	}
	switch unit {
	case "hour":
		return 60
	case "day":
		return max(int(day+0.5), 1)
	case "week":
		return max(int(day*days+0.5), 1)
	}
	return 1
}
