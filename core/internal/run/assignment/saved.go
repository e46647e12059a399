package assignment

import (
	"context"
	"maps"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/method/levelling"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// This file makes sense of a plan that the user gives: one that the file has saved, or one with dates.

// Saved has the starts that the file itself gives, or is nil.
func Saved(problem *format.File) (plan api.Solution) {
	if problem.Stated == nil {
		return nil
	}
	index, saved := problem.IndexByName(), false
	plan = api.Solution{}
	for _, t := range problem.Stated.Tasks {
		x, isTask := index[t.Name]
		switch start := t.PlannedStart; {
		case !isTask:
		case problem.Schedule.Tasks[x].Progress != nil:
			plan[t.Name], saved = problem.Variables[x].Shown(problem.Schedule.Tasks[x].Progress.Start), saved || start != nil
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

// OrSaved is the solution or, if that is nil, the plan that the file has saved.
func OrSaved(problem *format.File, solution api.Solution) api.Solution {
	if solution == nil {
		return Saved(problem)
	}
	return solution
}

// SpelledOut gives each task whose start is a bare date the first moment of that day at which it can start.
// If choose is set, it also gives tasks the modes and members that the solution leaves out.
func SpelledOut(ctx context.Context, p *model.Problem, solution api.Solution, choose bool) api.Solution {
	if p.Schedule == nil {
		return solution
	}
	values, given := Lenient(p, solution)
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
