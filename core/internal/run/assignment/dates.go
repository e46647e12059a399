package assignment

import (
	"maps"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// StartsIn lists the starts of a solution that may lie between two steps.
func StartsIn(p *model.Problem, solution api.Solution) (starts []*draft.Moment) {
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

// Lenient is Numbered for a solution that has been checked against another form of the problem. It passes over what does not fit.
func Lenient(p *model.Problem, solution api.Solution) (values []int, given []bool) {
	values, given = make([]int, len(p.Variables)), make([]bool, len(p.Variables))
	for name, x := range p.IndexByName() {
		if value := solution[name]; value != nil {
			var err error
			values[x], err = numberOrStep(p, x, value)
			given[x] = err == nil
		}
	}
	return values, given
}

func startsOn(s *model.Schedule, t *model.Task, start int, day *draft.Moment) bool {
	first, last := s.Clock.TickOf(*day.Date, false), s.Clock.TickOf(*day.Date, true)
	if t.Longest() == 0 {
		return s.Clock.Tick(start, false) >= first && s.Clock.Tick(start, true) <= last
	}
	return s.Clock.Tick(start, false) >= first && s.Clock.Tick(start, false) < last
}

// Displaced lists the tasks that a solution starts on a date at which nothing works.
func Displaced(p *model.Problem, solution api.Solution) (starts []int) {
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

// WithDates puts the dates that a result or an export has beside its numbers in their place, so that it outlives a change of calendar.
// A number stays if it means that very date, as it may be finer than a minute.
func WithDates(problem *format.File, solution api.Solution, dates map[string]string) api.Solution {
	if problem == nil || problem.Schedule == nil {
		for name, date := range dates {
			solution[name] = date
		}
		return solution
	}
	s := problem.Schedule
	for i := range s.Tasks {
		if t := &s.Tasks[i]; dates[t.Name] != "" && s.Clock != nil {
			start, err := NumberOf(&problem.Variables[t.Start], solution[t.Name])
			if same, _ := t.Dates(start, start); err != nil || same != dates[t.Name] {
				solution[t.Name] = dates[t.Name]
			}
		}
	}
	return solution
}

// CarriedOver is a copy of a solution. Its starts become dates if the changes have altered which hours the steps count.
func CarriedOver(original, changed *model.Problem, solution api.Solution) api.Solution {
	carried, s := maps.Clone(solution), original.Schedule
	if s == nil || s.Clock == nil || s.Clock.CountsLike(changed.Schedule.Clock) {
		return carried
	}
	for i := range s.Tasks {
		if start, err := NumberOf(&original.Variables[i], solution[s.Tasks[i].Name]); err == nil {
			carried[s.Tasks[i].Name], _ = s.Tasks[i].Dates(start, start)
		}
	}
	return carried
}

// CheckValues is for naming a bad value as such, and not by what a change makes of it.
func CheckValues(p *model.Problem, solution api.Solution) error {
	known, index := maps.Clone(solution), p.IndexByName()
	maps.DeleteFunc(known, func(name string, value any) bool {
		_, fractional := value.(float64)
		_, found := index[name]
		return !found || fractional
	})
	_, _, err := Numbered(p, known)
	return err
}
