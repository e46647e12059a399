package model

import (
	"fmt"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// This file turns a schedule into variables and constraints. Whatever is Simple becomes inequalities and plain
// resources, which every method knows. The rest gets rules that work out each task's real length.

// AddTask declares the variable for a task's start, which it records in the task. Tasks are declared
// before all other variables, so that is also the task's number.
func (b *Builder) AddTask(task *Task) (err error) {
	if task.Duration < 0 {
		return task.Place.Errorf("task %q has the negative duration %d", task.Name, task.Duration)
	}
	task.Start, err = b.AddVariable(Variable{Name: task.Name, Place: task.Place})
	return err
}

// BuildSchedule builds a problem that is a schedule and nothing else.
func (b *Builder) BuildSchedule(s *Schedule) (*Problem, error) {
	for i := range s.Tasks {
		if err := b.AddTask(&s.Tasks[i]); err != nil {
			return nil, err
		}
	}
	if err := b.SetSchedule(s); err != nil {
		return nil, err
	}
	return b.Build()
}

// SetSchedule adds the constraints of a schedule whose tasks were declared by AddTask.
func (b *Builder) SetSchedule(s *Schedule) (err error) {
	defer fault.Catch(&err)
	b.problem.Schedule = s
	s.shared = newSharedCalendars()
	s.Adopt()
	s.refuseCycles()
	s.prepareResources()
	for i := range s.Tasks {
		task := &s.Tasks[i]
		b.addChoice(task)
		b.addCrews(task)
		b.addEnd(task)
		s.refuseExcess(task)
	}
	s.placeMilestones()
	b.allowTime(s.Reach(0))
	b.setAsideWhatHasHappened(s)
	ends := make([]*Expr, len(s.Tasks))
	for i := range s.Tasks {
		task := &s.Tasks[i]
		b.Variable(task.Start).Scale = s.Scale
		b.addTiming(task)
		ends[i], s.features = task.End(), s.features|task.features()
	}
	for _, link := range s.Links {
		b.addLink(link)
	}
	b.addResources(s)
	s.Makespan = b.AddHidden("makespan", Apply(Max, ends...), fault.Place{})
	b.addLateness(s)
	s.Constraints, s.features = len(b.problem.Constraints), s.features|WithLinks.when(s.Links != nil)|WithDues.when(s.Dues != nil)
	b.SetObjective(Objective{Variable: s.Makespan})
	return nil
}

// Adopt lets the tasks and links find their schedule, which must not move afterwards.
func (s *Schedule) Adopt() {
	for i := range s.Tasks {
		s.Tasks[i].schedule = s
	}
	for _, link := range s.Links {
		link.schedule = s
	}
}

func (s *Schedule) refuseCycles() {
	_, cycle := s.orderOrCycle()
	if len(cycle) > 0 {
		names := describeCycle(cycle, " after ", func(i int) string { return s.Tasks[i].Name })
		s.Tasks[cycle[0]].Place.Failf("the precedences form a cycle: %s", names)
	}
}

// refuseExcess refuses a task that needs more than there is. Of several modes, one that fits is enough.
func (s *Schedule) refuseExcess(task *Task) {
	var excess Need
	for rank := range task.ModeCount() {
		at := slices.IndexFunc(task.Mode(rank).Needs, func(need Need) bool {
			r := &s.Resources[need.Resource]
			return need.Amount > r.Capacity && !r.Stock
		})
		if at < 0 {
			return
		}
		excess = task.Mode(rank).Needs[at]
	}
	r := &s.Resources[excess.Resource]
	task.Place.Failf("task %q needs %s of %q, whose capacity is %s", task.Name, s.Amount(excess.Amount), r.Name, s.Amount(r.Capacity))
}

func (b *Builder) addTiming(task *Task) {
	add := func(rule Rule, name string) { b.AddConstraint(Constraint{Rule: rule, Name: name, Place: task.Place}) }
	if task.Release > 0 {
		add(task.StartsFrom(task.Release), "the release of "+task.Name)
	}
	if task.Deadline != nil {
		add(task.EndsBy(*task.Deadline), "the deadline of "+task.Name)
	}
	for _, i := range task.After {
		if earlier := &task.schedule.Tasks[i]; earlier.Stretches {
			add(task.schedule.plainLink(i, task.Start), task.Name+" after "+earlier.Name)
		} else {
			add(earlier.linearEnd(0, Term{1, task.Start}), task.Name+" after "+earlier.Name)
		}
	}
	if task.Stretches && task.Progress == nil {
		add(&Opening{task}, "the working hours of "+task.Name)
	}
	if task.Stretches {
		add(task.EndsBy(calendar.Forever-1), "the working hours of "+task.Name)
	}
	if task.Pausing == NeverPauses && task.Progress == nil && (task.Stretches || task.schedule.Clock != nil) {
		task.refuseEndlessWait()
		add(&Unbroken{task}, task.Name+" in one stretch")
	}
	for i, crew := range task.Crews {
		add(&Staffing{task, &task.Crews[i]}, fmt.Sprintf("the need of %s for %s", task.Name, task.schedule.Resources[crew.Group].Name))
	}
}

func (b *Builder) addResources(s *Schedule) {
	for r, tasks := range s.Users() {
		resource := &s.Resources[r]
		c := Constraint{Name: "resource " + resource.Name, Place: resource.Place}
		switch {
		case tasks == nil || resource.Members != nil && resource.away == nil:
		case resource.Stock:
			c.Rule, s.features = &Stock{Resource: r, Tasks: tasks, Most: resource.Capacity}, s.features|WithStocks
			b.AddConstraint(c)
		case resource.simple() && !slices.ContainsFunc(tasks, func(t *Task) bool { return !t.Simple() }):
			b.addSharing(c, r, tasks)
		default:
			c.Rule, s.features = s.NewBooking(r, tasks), s.features|WithBookings
			b.AddConstraint(c)
		}
	}
	b.separateRunningTasks(s)
}

func (r *Resource) simple() bool {
	return r.Changeovers == nil && r.away == nil && (r.closed == nil || r.closed[len(r.closed)-1].To < calendar.Forever)
}

func (b *Builder) addSharing(c Constraint, r int, tasks []*Task) {
	resource := &b.problem.Schedule.Resources[r]
	rule := &Optional{Resource: Sharing{Capacity: resource.Capacity, Breaks: resource.closed}}
	for _, task := range tasks {
		for rank := range task.ModeCount() {
			mode, when := task.Mode(rank), Presence{Variable: -1}
			if task.Modes != nil {
				when = Presence{task.Choice, rank}
			}
			if amount := mode.AmountOf(r); amount > 0 && mode.Duration > 0 {
				rule.Resource.Uses, rule.When = append(rule.Resource.Uses, Use{task.Start, mode.Duration, amount}), append(rule.When, when)
			}
		}
	}
	if slices.ContainsFunc(rule.When, func(when Presence) bool { return when.Variable >= 0 }) {
		rule.Booking = b.problem.Schedule.NewBooking(r, tasks)
		b.AddRule(c, rule)
	} else if len(rule.When) > 0 {
		b.AddRule(c, new(rule.Resource))
	}
}

func describeCycle(cycle []int, link string, name func(int) string) string {
	const mostShown = 8
	var names []string
	for _, i := range cycle[:min(len(cycle), mostShown)] {
		names = append(names, fmt.Sprintf("%q", name(i)))
	}
	if len(cycle) > mostShown {
		names = append(names, fmt.Sprintf("%d more", len(cycle)-mostShown))
	}
	return strings.Join(append(names, names[0]), link)
}
