package core

import (
	"cmp"
	"maps"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// Outline is what a picture of a problem needs to know.
type Outline struct {
	Variables []Variable `json:"variables"`
	// Tasks and Resources are empty unless the problem is a schedule.
	Tasks       []Task     `json:"tasks"`
	Resources   []Resource `json:"resources"`
	Constraints int        `json:"constraints"`
	Horizon     *int       `json:"horizon,omitzero"`
	// Objective is "minimize", "maximize" or empty.
	Objective string `json:"objective,omitzero"`
	// Links is the constraint graph. It is left out for schedules, and where it is too large to draw.
	Links []Link `json:"links,omitzero"`
	// Scale is as in a Result.
	Scale int `json:"scale,omitzero"`
	// Parts is the same for capacities and uses, if any is a fraction.
	Parts int `json:"parts,omitzero"`
	// Unit names that of time, if the problem does. Clock is nil unless it is dated.
	Unit  string `json:"unit,omitzero"`
	Clock *Clock `json:"clock,omitzero"`
	// Saved is the plan that the file has saved, if any.
	Saved Solution `json:"saved,omitzero"`
	// Warnings, Notes and Columns are the reader's, as in a Result.
	Warnings []string          `json:"warnings,omitzero"`
	Notes    []string          `json:"notes,omitzero"`
	Columns  map[string]string `json:"columns,omitzero"`
}

// Clock ties the times of a dated plan to the wall clock. They count the minutes in which it is open, in units of UnitMinutes.
type Clock struct {
	// Open is in minutes from the midnight that begins the date Origin. Zero is how many open ones lie before the plan's start.
	Origin      string  `json:"origin"`
	Open        Hours   `json:"open"`
	Zero        float64 `json:"zero"`
	UnitMinutes float64 `json:"unitMinutes"`
}

// Hours is when something is open. Unless the Period is 0, what lies in one period from From on repeats for ever.
type Hours struct {
	Stretches [][2]float64 `json:"stretches"`
	From      float64      `json:"from"`
	Period    float64      `json:"period"`
}

// hoursOf gives a calendar in a unit that is so many of its own.
func hoursOf(c *calendar.Calendar, unit int) Hours {
	from, period, _ := c.Cycle()
	in := func(moment int) float64 { return float64(min(moment, model.MaxTime)) / float64(unit) }
	hours, until := Hours{Stretches: [][2]float64{}, From: in(from), Period: in(period)}, from+period
	if period == 0 {
		until = model.MaxTime
	}
	for _, s := range c.Stretches(until) {
		hours.Stretches = append(hours.Stretches, [2]float64{in(s.From), in(s.To)})
	}
	return hours
}

// Variable is a variable that is not a task's start.
type Variable struct {
	Name string `json:"name"`
	Min  int    `json:"min"`
	Max  int    `json:"max"`
	// Values lists the domain, if it has holes or named values.
	Values  []any `json:"values,omitzero"`
	Derived bool  `json:"derived,omitzero"`
}

// Link is a constraint, with the variables, none derived, that it ties together.
type Link struct {
	Cause
	Variables []string `json:"variables"`
}

// Task is a piece of work. Its value in a solution is its start.
type Task struct {
	Name     string `json:"name"`
	Job      string `json:"job,omitzero"`
	Duration int    `json:"duration"`
	// Uses has how much it needs of each resource, by name.
	Uses     map[string]int `json:"uses"`
	Deadline *int           `json:"deadline,omitzero"`
	Due      *int           `json:"due,omitzero"`
	Release  int            `json:"release,omitzero"`
	// Parent names the summary that it lies in.
	Parent string `json:"parent,omitzero"`
	// After lists the tasks that must end first, or that it is linked to in another way.
	After []string `json:"after,omitzero"`
	// Machines has its duration on each of those that it may run on, and Choice is the variable that says which.
	Machines map[string]int `json:"machines,omitzero"`
	Choice   string         `json:"choice,omitzero"`
}

// Resource is something that tasks share.
type Resource struct {
	Name     string   `json:"name"`
	Capacity int      `json:"capacity"`
	Breaks   [][2]int `json:"breaks"`
	// Members makes it a group, and Stock says that it is used up.
	Members []string `json:"members,omitzero"`
	Stock   bool     `json:"stock,omitzero"`
	// Open is its working time in the user's unit, if that is not all of the plan's.
	Open *Hours `json:"open,omitzero"`
}

// Outline lists the problem's variables, tasks and resources, in the order of its text.
func (problem *Problem) Outline() Outline {
	p := problem.model
	o := Outline{Variables: []Variable{}, Tasks: []Task{}, Resources: []Resource{}, Constraints: len(p.Constraints)}
	o.Scale, o.Notes, o.Warnings, o.Columns, o.Saved = scaleOf(p), slices.Clone(p.Notes), slices.Clone(p.Warnings), maps.Clone(p.Columns), problem.savedPlan()
	isStart := make([]bool, len(p.Variables))
	if p.Schedule != nil {
		o.addSchedule(p.Schedule, isStart)
	} else {
		o.Links = links(p)
	}
	for x := range p.Variables {
		v := &p.Variables[x]
		if v.Hidden || isStart[x] {
			continue
		}
		shown := Variable{Name: v.Name, Min: v.Domain.Min, Max: v.Domain.Max, Derived: v.Definition != nil}
		for rank := 0; (v.Symbols != nil || !v.Domain.Dense()) && rank < v.Domain.Size(); rank++ {
			shown.Values = append(shown.Values, v.Shown(v.Domain.At(rank)))
		}
		o.Variables = append(o.Variables, shown)
	}
	if p.Objective != nil {
		if o.Objective = "minimize"; p.Objective.Maximize {
			o.Objective = "maximize"
		}
	}
	return o
}

func (o *Outline) addSchedule(s *model.Schedule, isStart []bool) {
	if o.Horizon, o.Unit = clone(s.Horizon), s.Unit; s.Whole() > 1 {
		o.Parts = s.Whole()
	}
	if c := s.Clock; c != nil {
		origin, minute := calendar.Date{Minute: c.Origin * calendar.Day, Bare: true}, float64(c.Minute)
		o.Clock = &Clock{origin.String(), hoursOf(c.Open, c.Minute), float64(c.Zero) / minute, float64(c.Step*s.Steps()) / minute}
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

func outlineResource(s *model.Schedule, r *model.Resource) Resource {
	shown := Resource{Name: r.Name, Capacity: r.Capacity, Breaks: [][2]int{}, Stock: r.Stock}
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

func outlineTask(s *model.Schedule, t *model.Task) Task {
	shown := Task{Name: t.Name, Job: t.Job, Duration: t.Duration, Uses: map[string]int{}, Deadline: clone(t.Deadline), Release: t.Release, Parent: t.Parent}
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

func links(p *model.Problem) (found []Link) {
	const mostVariables, mostConstraints = 120, 1500
	if len(p.Variables)-len(p.Derived) > mostVariables || len(p.Constraints) > mostConstraints {
		return nil
	}
	for c, scope := range search.NewGraph(p).Scopes {
		link := Link{causeOf(&p.Constraints[c]), []string{}}
		for _, x := range scope {
			link.Variables = append(link.Variables, p.Variables[x].Name)
		}
		found = append(found, link)
	}
	return found
}

// clone keeps a caller from reaching into the problem through a pointer.
func clone(number *int) *int {
	if number == nil {
		return nil
	}
	return new(*number)
}
