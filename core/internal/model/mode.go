package model

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// Alternative is one of the machines that a task may run on, with the time that it takes there.
type Alternative struct{ Resource, Duration int }

// Mode is one way to do a task.
type Mode struct {
	Duration int
	// Needs gets the task's own from the builder, after those of the mode.
	Needs []Need
	// Working is when the task can work in this mode, whatever members it gets. The builder sets it.
	Working *calendar.Calendar
}

// These follow a task's name in that of the variable for its machine, or its mode.
const (
	ChoiceSuffix = "_machine"
	ModeSuffix   = "_mode"
)

// AmountOf is how much of a resource the mode asks for by name.
func (m *Mode) AmountOf(resource int) (amount int) {
	for _, need := range m.Needs {
		if need.Resource == resource {
			amount += need.Amount
		}
	}
	return amount
}

// ModeCount is the number of the task's modes. One without any counts as having one.
func (t *Task) ModeCount() int { return max(len(t.Modes), 1) }

// Mode is the mode of this rank, from 0.
func (t *Task) Mode(rank int) *Mode {
	if t.Modes == nil {
		return &Mode{t.Duration, t.Needs, t.working}
	}
	return &t.Modes[rank]
}

// ChoiceFor is the value of Choice for the mode of this rank. Users count modes from 1, and know machines by name.
func (t *Task) ChoiceFor(rank int) int {
	if t.Machines == nil {
		return rank + 1
	}
	return rank
}

// RankIn is the rank of the mode that the values choose.
func (t *Task) RankIn(values []int) int {
	if t.Modes == nil {
		return 0
	}
	return values[t.Choice] - t.ChoiceFor(0)
}

// addChoice declares the variables for the mode of a task, and for its duration.
func (b *Builder) addChoice(task *Task) {
	s, choice := task.schedule, Variable{Name: task.Name + ModeSuffix, Place: task.Place, Unscored: true}
	for _, alternative := range task.Machines {
		name := s.Resources[alternative.Resource].Name
		if slices.Contains(choice.Symbols, name) || slices.ContainsFunc(task.Needs, func(need Need) bool { return need.Resource == alternative.Resource }) {
			task.Place.Failf("task %q lists %q twice", task.Name, name)
		}
		choice.Name, choice.Symbols = task.Name+ChoiceSuffix, append(choice.Symbols, name)
		task.Modes = append(task.Modes, Mode{Duration: alternative.Duration, Needs: []Need{{alternative.Resource, s.Whole()}}})
	}
	if task.Modes == nil {
		return
	}
	durations := make([]int, len(task.Modes))
	for rank := range task.Modes {
		mode := &task.Modes[rank]
		mode.Needs, durations[rank] = slices.Concat(mode.Needs, task.Needs), mode.Duration
	}
	choice.Domain = Between(task.ChoiceFor(0), task.ChoiceFor(len(durations)-1))
	var err error
	task.Choice, err = b.AddVariable(choice)
	fault.Throw(err)
	task.Length = b.AddHidden("the duration of "+task.Name, Entry(Numbers(durations), Plus(Ref(task.Choice), -task.ChoiceFor(0))), task.Place)
	task.Duration = slices.Min(durations)
}

// Longest is the duration of the task's slowest mode.
func (t *Task) Longest() int {
	longest := t.Duration
	for i := range t.Modes {
		longest = max(longest, t.Modes[i].Duration)
	}
	return longest
}

// On is a Simple task as it runs on the one of its machines that has this rank.
func (t Task) On(rank int) Task {
	t.Duration, t.Needs, t.Machines, t.Modes = t.Modes[rank].Duration, t.Modes[rank].Needs, nil, nil
	return t
}

// Flexible reports whether any task has machines to choose from.
func (s *Schedule) Flexible() bool {
	return slices.ContainsFunc(s.Tasks, func(task Task) bool { return task.Machines != nil })
}

// WithChoices returns a copy of a schedule's problem whose resources and durations are those that the values choose.
// The schedule must not be Extended.
func (p *Problem) WithChoices(values []int) *Problem {
	fixed := p.With()
	fixed.Variables = slices.Clone(p.Variables)
	for _, task := range p.Schedule.Tasks {
		if task.Machines != nil {
			fixed.Variables[task.Length].Definition = Number(task.Modes[values[task.Choice]].Duration)
		}
	}
	for i, c := range p.Constraints {
		if optional, ok := c.Rule.(*Optional); ok {
			fixed.Constraints[i].Rule = optional.Present(values)
		}
	}
	return fixed
}
