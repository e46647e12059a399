// Package report describes problems and solutions in the types and the words that users get.
package report

import (
	"cmp"
	"maps"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
	"github.com/leeway-solver/leeway/core/internal/run/assignment"
)

// OutlineOf lists the problem's variables, tasks and resources, in the order of its text.
func OutlineOf(problem *format.File) api.Outline {
	p := problem.Problem
	o := api.Outline{Variables: []api.Variable{}, Tasks: []api.Task{}, Resources: []api.Resource{}, Constraints: len(p.Constraints)}
	o.Scale, o.Notes, o.Warnings, o.Columns, o.Saved = Scale(p), slices.Clone(p.Notes), slices.Clone(p.Warnings), maps.Clone(p.Columns), assignment.Saved(problem)
	isStart := make([]bool, len(p.Variables))
	if p.Schedule != nil {
		addSchedule(&o, p.Schedule, isStart)
	} else {
		o.Links = links(p)
	}
	for x := range p.Variables {
		v := &p.Variables[x]
		if !v.IsOwn() || isStart[x] {
			continue
		}
		shown := api.Variable{Name: v.Name, Min: v.Domain.Min, Max: v.Domain.Max, Derived: v.Definition != nil}
		for rank := 0; (v.Symbols != nil || !v.Domain.Dense()) && rank < v.Domain.Size(); rank++ {
			shown.Values = append(shown.Values, v.Shown(v.Domain.At(rank)))
		}
		o.Variables = append(o.Variables, shown)
	}
	if p.Objective != nil {
		o.OwnObjective = p.Schedule != nil && !p.Schedule.FavoursEarly(p.Objective)
		if o.Objective = "minimize"; p.Objective.Maximize {
			o.Objective = "maximize"
		}
	}
	return o
}

func addSchedule(o *api.Outline, s *model.Schedule, isStart []bool) {
	if o.Horizon, o.Unit, o.Inferred = Clone(s.Horizon), s.Unit, s.Inferred; s.Whole() > 1 {
		o.Parts = s.Whole()
	}
	if c := s.Clock; c != nil {
		origin, minute := calendar.Date{Minute: c.Origin * calendar.Day, Bare: true}, float64(c.Minute)
		o.Clock = &api.Clock{Origin: origin.String(), Open: hoursOf(c.Open, c.Minute), Zero: float64(c.Zero) / minute, UnitMinutes: float64(c.Step*s.Steps()) / minute}
	}
	for i := range s.Resources {
		o.Resources = append(o.Resources, outlineResource(s, &s.Resources[i]))
	}
	for i := range s.Tasks {
		o.Tasks = append(o.Tasks, outlineTask(s, &s.Tasks[i]))
		for _, x := range s.Tasks[i].Unknowns() {
			isStart[x] = true
		}
	}
	for _, link := range s.Links {
		if !link.Backward && len(link.Earlier.Tasks) == 1 && len(link.Later.Tasks) == 1 {
			later := &o.Tasks[link.Later.Tasks[0]]
			later.After = append(later.After, s.Tasks[link.Earlier.Tasks[0]].Name)
		}
	}
	for _, due := range s.Dues {
		for _, t := range due.Tasks {
			o.Tasks[t].Due = new(min(due.At, *cmp.Or(o.Tasks[t].Due, &due.At)))
		}
	}
}

// hoursOf gives a calendar in a unit that is so many of its own.
func hoursOf(c *calendar.Calendar, unit int) api.Hours {
	from, period, _ := c.Cycle()
	in := func(moment int) float64 { return float64(min(moment, model.MaxTime)) / float64(unit) }
	hours, until := api.Hours{Stretches: [][2]float64{}, From: in(from), Period: in(period)}, from+period
	if period == 0 {
		until = model.MaxTime
	}
	for _, s := range c.Stretches(until) {
		hours.Stretches = append(hours.Stretches, [2]float64{in(s.From), in(s.To)})
	}
	return hours
}

func outlineResource(s *model.Schedule, r *model.Resource) api.Resource {
	shown := api.Resource{Name: r.Name, Capacity: r.Capacity, Breaks: [][2]int{}, Stock: r.Stock}
	breaks := r.Breaks
	if s.Extended() {
		breaks = r.Closed()
	}
	for _, pause := range breaks {
		shown.Breaks = append(shown.Breaks, [2]int{pause.From, min(pause.To, s.Latest())})
	}
	for _, m := range r.Members {
		shown.Members = append(shown.Members, s.Resources[m].Name)
	}
	if r.Calendar != nil {
		shown.Open = new(hoursOf(r.Calendar, s.Steps()))
	}
	return shown
}

func outlineTask(s *model.Schedule, t *model.Task) api.Task {
	shown := api.Task{Name: t.Name, Job: t.Job, Duration: t.Duration, Uses: map[string]int{}, Deadline: Clone(t.Deadline), Release: t.Release, Parent: t.Parent}
	for _, earlier := range t.After {
		shown.After = append(shown.After, s.Tasks[earlier].Name)
	}
	if t.Machines != nil {
		shown.Machines, shown.Choice = map[string]int{}, t.Name+model.ChoiceSuffix
	}
	for _, alternative := range t.Machines {
		shown.Machines[s.Resources[alternative.Resource].Name] = alternative.Duration
	}
	for _, need := range t.Needs {
		shown.Uses[s.Resources[need.Resource].Name] = need.Amount
	}
	return shown
}

func links(p *model.Problem) (found []api.Link) {
	const mostVariables, mostConstraints = 120, 1500
	if len(p.Variables)-len(p.Derived) > mostVariables || len(p.Constraints) > mostConstraints {
		return nil
	}
	for c, scope := range search.NewGraph(p).Scopes {
		link := api.Link{Cause: CauseOf(&p.Constraints[c]), Variables: []string{}}
		for _, x := range scope {
			if p.Variables[x].IsOwn() {
				link.Variables = append(link.Variables, p.Variables[x].Name)
			}
		}
		found = append(found, link)
	}
	return found
}
