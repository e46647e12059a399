package model

import (
	"math"
	"strconv"
	"sync"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// Schedule is a problem's tasks and resources, with all times in steps. The builder turns it into constraints.
// In a dated plan, steps count the time in which any of its calendars is open.
type Schedule struct {
	// Tasks has no summaries.
	Tasks     []Task
	Resources []Resource
	Summaries []Summary
	// Links has the precedences that are more than a task's After.
	Links []*Link
	Dues  []Due
	Risks []Risk
	// Horizon is the one that the problem states, if any. It binds once given to WithHorizon.
	Horizon *int
	// Makespan is the variable for the end of the last task, and Lateness the one for the dues, if there are any.
	Makespan, Lateness int
	// Constraints is how many of the problem's constraints, the first ones, the schedule has become.
	Constraints int
	// Scale is the number of steps in the user's unit of time, if that is more than one. The model counts steps.
	Scale int
	// Parts is the same for amounts of resources, and WeightParts for the weights of dues.
	Parts, WeightParts int
	// Unit names the user's unit, if that is known.
	Unit string
	// Clock is nil unless the plan is dated. Calendar is the problem's own, in steps.
	Clock    *calendar.Clock
	Calendar *calendar.Calendar
	// BreaksAreLoads lets tasks run into the breaks of their resources, which they then overload. It is for the critical-path method.
	BreaksAreLoads bool
	// Inferred says that the constraints came first, and the schedule was read from them.
	Inferred bool
	features Features

	// latest is the limit on all ends, if that is above MaxValue.
	latest int
	shared *sharedCalendars
}

// sharedCalendars remembers what calendars have in common. The members of groups combine in too many ways to list.
type sharedCalendars struct {
	sync.Mutex
	known map[[2]*calendar.Calendar]*calendar.Calendar
}

func newSharedCalendars() *sharedCalendars {
	return &sharedCalendars{known: map[[2]*calendar.Calendar]*calendar.Calendar{}}
}

// Task is a piece of work. Its variable is its start.
type Task struct {
	Name, ID string
	Place    fault.Place
	Job      string
	// Parent names the summary that it lies in.
	Parent string
	// Family is the number, from 1, of the family that decides its changeovers, or 0.
	Family   int
	Start    int
	Duration int
	Release  int
	Deadline *int
	Needs    []Need
	// After lists the tasks that must end first.
	After []int
	// Machines, if not nil, are those of which it needs one. The builder makes a mode of each.
	Machines []Alternative
	// Modes, if not nil, are the ways to do it. Choice is then the variable for that,
	// Length the one for its duration, and Duration the least that this can be.
	Modes          []Mode
	Choice, Length int
	// Estimates, if not nil, has those of each mode.
	Estimates []Estimates
	// Crews has the variables for the members of each group that it uses.
	Crews []Crew
	// Calendar is its own, if HasCalendar says that it has one. It also pauses in its own Breaks.
	Calendar    *calendar.Calendar
	HasCalendar bool
	Breaks      []Period
	Pausing     Pausing
	// Progress is nil unless it has started.
	Progress *Progress
	// ReleaseTick is its release on the wall clock, or 0.
	ReleaseTick int
	// EndVariable is the variable for its end, if Stretches says that calendars can make it last longer than its duration.
	EndVariable int
	Stretches   bool

	schedule *Schedule
	// working is when it can work, if it has no modes.
	working *calendar.Calendar
	// StartsWork marks a milestone that stands at the next opening, and not at the last close.
	StartsWork bool
}

// Pausing says what a task may pause for.
type Pausing uint8

// The kinds of pausing.
const (
	PausesWhenClosed Pausing = iota
	NeverPauses
	PausesForBreaks
)

// Summary is a task that spans others.
type Summary struct {
	Name  string
	Tasks []int
}

// Need is a task's demand for a resource.
type Need struct{ Resource, Amount int }

// Resource is something that tasks share.
type Resource struct {
	Name     string
	Place    fault.Place
	Capacity int
	// Breaks take all of it, and Shortages a part. One without an end lasts until calendar.Forever.
	Breaks    []Period
	Shortages []Shortage
	Calendar  *calendar.Calendar
	// Members, if not nil, makes it a group.
	Members []int
	// Stock says that its capacity is for the whole plan.
	Stock       bool
	Changeovers *Changeovers
	Failures    *Failures

	// closed and away are the breaks and the shortages, each in order and without overlaps.
	closed []Period
	away   []Shortage
	// unbroken is its calendar without the breaks.
	unbroken *calendar.Calendar
	// pools lists the groups that it is a member of, and that have shortages.
	pools []int
}

// Shortage is a time in which some of a resource is away.
type Shortage struct {
	Period
	Amount int
}

// Steps is the number of steps in the user's unit of time. Without a schedule it is 1.
func (s *Schedule) Steps() int {
	if s == nil {
		return 1
	}
	return max(s.Scale, 1)
}

// InUnits is a number of steps in the user's unit.
func (s *Schedule) InUnits(steps int) float64 { return float64(steps) / float64(s.Steps()) }

// Time writes a number of steps in the user's unit.
func (s *Schedule) Time(steps int) string { return strconv.FormatFloat(s.InUnits(steps), 'f', -1, 64) }

// Length writes an amount of working time for a sentence: rounded, and with its unit.
func (s *Schedule) Length(steps int) string {
	text := strconv.FormatFloat(math.Round(s.InUnits(steps)*1000)/1000, 'f', -1, 64)
	if s.Unit == "" {
		return text
	} else if text == "1" {
		return "1 " + s.Unit
	}
	return text + " " + s.Unit + "s"
}

// Moment writes a step as a date, if the plan is dated, and otherwise as Time does.
func (s *Schedule) Moment(step int, isEnd bool) string {
	if s == nil || s.Clock == nil {
		return s.Time(step)
	}
	return s.Clock.Date(s.Clock.Tick(step, isEnd)).String()
}

// Whole is the amount that stands for one unit of a resource.
func (s *Schedule) Whole() int { return max(s.Parts, 1) }

// Amount writes an amount of a resource in the user's units.
func (s *Schedule) Amount(parts int) string {
	return strconv.FormatFloat(float64(parts)/float64(s.Whole()), 'f', -1, 64)
}

// InSteps is a time in the user's unit as steps, if it is a whole number of them.
func InSteps(time float64, scale int) (int, bool) {
	steps := time * float64(scale)
	roundingError := max(1e-5, math.Abs(steps)*1e-15)
	return int(math.Round(steps)), math.Abs(steps) <= MaxDerived && (steps == math.Round(steps) || scale > 1 && math.Abs(steps-math.Round(steps)) < roundingError)
}

// WithHorizon returns a copy of the schedule's problem in which every task ends by the horizon.
func (p *Problem) WithHorizon(horizon int) *Problem {
	ends := make([]Constraint, len(p.Schedule.Tasks))
	for i := range ends {
		ends[i] = Constraint{Rule: p.Schedule.Tasks[i].EndsBy(horizon), Name: "the horizon"}
	}
	return p.With(ends...)
}

// End is the moment at which the task ends.
func (t *Task) End() *Expr {
	switch {
	case t.Stretches:
		return Ref(t.EndVariable)
	case t.Modes != nil:
		return Apply(Add, Ref(t.Start), Ref(t.Length))
	}
	return Apply(Add, Ref(t.Start), Number(t.Duration))
}

// Unknowns lists the task's variables: its start, its mode and its members.
func (t *Task) Unknowns() []int {
	unknowns := []int{t.Start}
	if t.Modes != nil {
		unknowns = append(unknowns, t.Choice)
	}
	for _, crew := range t.Crews {
		unknowns = append(unknowns, crew.Seats...)
	}
	return unknowns
}

func unknownsOf(tasks []*Task) (unknowns []int) {
	for _, t := range tasks {
		unknowns = append(unknowns, t.Unknowns()...)
	}
	return unknowns
}

// Pick gives the tasks that have these numbers.
func (s *Schedule) Pick(numbers []int) []*Task {
	return mapped(numbers, func(i int) *Task { return &s.Tasks[i] })
}
