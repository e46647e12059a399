package core

import (
	"context"
	"maps"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/change"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/method/levelling"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// This file makes sense of a plan that the user gives: one that the file has saved, or one with dates.

// savedPlan has the starts that the file itself gives, or is nil.
func (problem *Problem) savedPlan() (plan Solution) {
	if problem.file == nil || problem.file.Stated == nil {
		return nil
	}
	index, saved := problem.model.IndexByName(), false
	plan = Solution{}
	for _, t := range problem.file.Stated.Tasks {
		x, isTask := index[t.Name]
		switch start := t.PlannedStart; {
		case !isTask:
		case problem.model.Schedule.Tasks[x].Progress != nil:
			plan[t.Name] = problem.model.Variables[x].Shown(problem.model.Schedule.Tasks[x].Progress.Start)
		case start != nil && start.Date != nil:
			plan[t.Name], saved = start.String(), true
		case start != nil:
			plan[t.Name], saved = start.Time, true
		}
	}
	if !saved {
		return nil
	}
	return plan
}

// orSavedPlan is the solution or, if that is nil, the plan that the file has saved.
func (problem *Problem) orSavedPlan(solution Solution) Solution {
	if solution == nil {
		return problem.savedPlan()
	}
	return solution
}

// startsIn lists the starts of a solution that may lie between two steps.
func startsIn(p *model.Problem, solution Solution) (starts []*draft.Moment) {
	for i := 0; p.Schedule != nil && i < len(p.Schedule.Tasks); i++ {
		t := &p.Schedule.Tasks[i]
		if date := dateIn(p, t.Start, solution[t.Name]); date != nil {
			starts = append(starts, date)
		} else if time, fractional := solution[t.Name].(float64); fractional {
			starts = append(starts, &draft.Moment{Time: time})
		}
	}
	return starts
}

// at is the problem as it stands at the option now, with steps that are fine enough for that and for the starts of a solution.
func (problem *Problem) at(o *Options, solution Solution) (*Problem, error) {
	p := problem.model
	now, err := o.now(p)
	if err != nil || problem.file == nil || p.Schedule == nil {
		return problem, err
	}
	situation := &change.Situation{Now: now, Starts: startsIn(p, solution), Old: func(p *model.Problem) ([]int, []bool) { return lenient(p, nil) }}
	whole := !slices.ContainsFunc(situation.Starts, func(m *draft.Moment) bool { _, finer := m.In(p.Schedule, false); return finer > 1 })
	if now == nil && whole {
		return problem, nil
	}
	changed, err := change.Apply(problem.file, []byte("[]"), situation)
	if err != nil {
		return nil, err
	}
	return &Problem{changed.Problem, changed.File}, nil
}

// lenient is numbered for a solution that has been checked against another form of the problem. It passes over what does not fit.
func lenient(p *model.Problem, solution Solution) (values []int, given []bool) {
	values, given = make([]int, len(p.Variables)), make([]bool, len(p.Variables))
	for name, x := range p.IndexByName() {
		if date := dateIn(p, x, solution[name]); date != nil {
			values[x], _ = date.In(p.Schedule, false)
			given[x] = true
		} else if value := solution[name]; value != nil {
			var err error
			values[x], err = numberOf(&p.Variables[x], value)
			given[x] = err == nil
		}
	}
	return values, given
}

// spelledOut gives each task whose start is a bare date the first moment of that day at which it can start.
// If choose is set, it also gives tasks the modes and members that the solution leaves out.
func spelledOut(ctx context.Context, p *model.Problem, solution Solution, choose bool) Solution {
	if p.Schedule == nil {
		return solution
	}
	values, given := lenient(p, solution)
	old, open := &levelling.Old{Values: values}, []*model.Task(nil)
	old.Counted = slices.DeleteFunc(p.Unknowns(), func(x int) bool { return !given[x] })
	for i := range p.Schedule.Tasks {
		t := &p.Schedule.Tasks[i]
		lacks := choose && given[t.Start] && slices.ContainsFunc(t.Unknowns(), func(x int) bool { return solution[p.Variables[x].Name] == nil })
		if date := dateIn(p, t.Start, solution[t.Name]); lacks || date != nil && date.Date.Bare {
			open = append(open, t)
		}
	}
	if open == nil {
		return solution
	}
	// A saved plan may overload its resources. A task that waiting would push to another day then minds only its links.
	solution = maps.Clone(solution)
	for _, old.Unlimited = range []bool{false, true} {
		shifted := levelling.ShiftRight(p, old, budget.New(ctx, 0, budget.Unlimited))
		for _, t := range open {
			for _, x := range t.Unknowns()[1:] {
				if v := &p.Variables[x]; choose && solution[v.Name] == nil {
					solution[v.Name] = v.Shown(shifted[x])
				}
			}
			if date := dateIn(p, t.Start, solution[t.Name]); date != nil && date.Date.Bare && startsOn(p.Schedule, t, shifted[t.Start], date) {
				solution[t.Name] = p.Variables[t.Start].Shown(shifted[t.Start])
			}
		}
	}
	return solution
}

func startsOn(s *model.Schedule, t *model.Task, start int, day *draft.Moment) bool {
	first, last := s.Clock.TickOf(*day.Date, false), s.Clock.TickOf(*day.Date, true)
	if t.Longest() == 0 {
		return s.Clock.Tick(start, false) >= first && s.Clock.Tick(start, true) <= last
	}
	return s.Clock.Tick(start, false) >= first && s.Clock.Tick(start, false) < last
}

// displaced lists the tasks that a solution starts on a date at which nothing works.
func displaced(p *model.Problem, solution Solution) (starts []int) {
	for i := 0; p.Schedule != nil && i < len(p.Schedule.Tasks); i++ {
		t, clock := &p.Schedule.Tasks[i], p.Schedule.Clock
		date := dateIn(p, t.Start, solution[t.Name])
		if date == nil || t.Progress != nil || t.Longest() == 0 {
			continue
		}
		step, _ := date.In(p.Schedule, false)
		if date.Date.Bare && !startsOn(p.Schedule, t, step, date) || !date.Date.Bare && clock.Tick(step, false) > clock.TickOf(*date.Date, false) {
			starts = append(starts, t.Start)
		}
	}
	return starts
}

// withDates puts the dates that a result or an export has beside its numbers in their place, so that it outlives a change of calendar.
// A number stays if it means that very date, as it may be finer than a minute.
func (problem *Problem) withDates(solution Solution, dates map[string]string) Solution {
	if problem == nil || problem.model.Schedule == nil {
		for name, date := range dates {
			solution[name] = date
		}
		return solution
	}
	s := problem.model.Schedule
	for i := range s.Tasks {
		if t := &s.Tasks[i]; dates[t.Name] != "" && s.Clock != nil {
			start, err := numberOf(&problem.model.Variables[t.Start], solution[t.Name])
			if same, _ := t.Dates(start, start); err != nil || same != dates[t.Name] {
				solution[t.Name] = dates[t.Name]
			}
		}
	}
	return solution
}

func errNoPlan() error {
	return fault.Errorf("no solution is given, and the problem has no saved plan: no column of starts, and no plannedStart")
}
