package draft

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
)

// Of is the draft of a schedule that was made without one. Beyond what version 1 has, it knows only modes and stocks.
func Of(s *model.Schedule) *Schedule {
	moment := func(step *int) *Moment {
		if step == nil {
			return nil
		}
		return &Moment{Time: s.InUnits(*step)}
	}
	d := &Schedule{Scale: s.Scale, Horizon: moment(s.Horizon), Tasks: make([]Task, len(s.Tasks))}
	for number, r := range s.Resources {
		resource := Resource{Ref: Ref{r.Name, r.Place}, Capacity: float64(r.Capacity), Stock: r.Stock}
		// JSON has no capacity of 0. Half a unit takes no task either, and where none asks for it a whole one keeps version 1.
		if asks := func(need model.Need) bool { return need.Resource == number }; r.Capacity == 0 && !r.Stock {
			if resource.Capacity = 1; slices.ContainsFunc(s.Tasks, func(t model.Task) bool {
				return slices.ContainsFunc(t.Needs, asks) || slices.ContainsFunc(t.Modes, func(m model.Mode) bool { return slices.ContainsFunc(m.Needs, asks) })
			}) {
				resource.Capacity = 0.5
			}
		}
		for _, pause := range r.Breaks {
			resource.Breaks = append(resource.Breaks, Break{From: *moment(&pause.From), To: moment(&pause.To)})
		}
		d.Resources = append(d.Resources, resource)
	}
	for i := range s.Tasks {
		t, task := &s.Tasks[i], &d.Tasks[i]
		if task.Ref, task.Job, task.Deadline = (Ref{t.Name, t.Place}), t.Job, moment(t.Deadline); t.Machines == nil && t.Modes == nil {
			task.Duration = new(s.InUnits(t.Duration))
		}
		for _, a := range t.Machines {
			task.Machines = append(task.Machines, Amount{d.Resources[a.Resource].Ref, s.InUnits(a.Duration)})
		}
		for rank := 0; t.Machines == nil && rank < len(t.Modes); rank++ {
			task.Modes = append(task.Modes, Mode{Duration: s.InUnits(t.Modes[rank].Duration), Uses: d.amounts(t.Modes[rank].Needs)})
		}
		task.Uses = d.amounts(t.Needs)
		for _, earlier := range t.After {
			task.After = append(task.After, Link{Task: Ref{Name: s.Tasks[earlier].Name}})
		}
		if t.Release > 0 {
			task.Release = moment(&t.Release)
		}
	}
	return d
}

func (s *Schedule) amounts(needs []model.Need) (amounts []Amount) {
	for _, need := range needs {
		amounts = append(amounts, Amount{s.Resources[need.Resource].Ref, float64(need.Amount)})
	}
	return amounts
}

// Version is that of the oldest format that can say all of the schedule.
func (s *Schedule) Version() int {
	old := s.Start == nil && s.Unit == "" && s.Risks == nil
	for i := range s.Resources {
		r := &s.Resources[i]
		old = old && whole(r.Capacity) && r.Members == nil && !r.Stock && r.Changeovers == nil && r.AnyChangeover == 0 && r.Failures == nil
		for _, b := range r.Breaks {
			old = old && b.To != nil && b.By == 0
		}
	}
	for i := range s.Tasks {
		old = old && s.Tasks[i].fitsVersion1()
	}
	if old {
		return 1
	}
	return 2
}

func (t *Task) fitsVersion1() bool {
	for _, use := range t.Uses {
		if !whole(use.Value) {
			return false
		}
	}
	for i := range t.After {
		if !t.After[i].Plain() {
			return false
		}
	}
	return t.ID == "" && t.Family == "" && t.Parent.Name == "" && t.Modes == nil && t.Pauses == nil && t.Breaks == nil &&
		[5]*Moment{t.Due, t.PlannedStart, t.ActualStart, t.ActualEnd, t.RemainingFrom} == [5]*Moment{} &&
		[4]*float64{t.Weight, t.Optimistic, t.Pessimistic, t.Remaining} == [4]*float64{}
}

func whole(v float64) bool { return Denominator(v) == 1 }
