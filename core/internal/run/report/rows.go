package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// Rows lists the tasks of a solution, and gives the date on which the last ends. Floats may be nil.
func Rows(s *model.Schedule, values []int, floats *measure.Floats, slack func(name string) (int, bool)) (rows []api.Row, finishesAt string) {
	rows = make([]api.Row, len(s.Tasks))
	var uses []model.Need
	for i := range s.Tasks {
		t, row := &s.Tasks[i], &rows[i]
		*row = api.Row{Name: t.Name, ID: t.ID, Start: values[t.Start], End: min(t.EndIn(values), s.Latest()), Resources: []string{}}
		uses = t.AppendUses(uses[:0], values)
		for _, use := range uses {
			if r := &s.Resources[use.Resource]; !r.Stock {
				addUse(row, r.Name, float64(use.Amount)/float64(s.Whole()))
			}
		}
		if floats != nil {
			row.Float = floats.Float(i)
		}
		if steps, scored := slack(t.Name); scored {
			row.Slack = &steps
		}
		if s.Clock != nil {
			row.StartsAt, row.EndsAt = t.Dates(row.Start, row.End)
			finishesAt = max(finishesAt, row.EndsAt)
		}
	}
	return rows, finishesAt
}

func addUse(row *api.Row, resource string, amount float64) {
	if slices.Contains(row.Resources, resource) {
		amount += cmp.Or(row.Amounts[resource], 1)
		delete(row.Amounts, resource)
	} else {
		row.Resources = append(row.Resources, resource)
	}
	if amount == 1 {
		return
	} else if row.Amounts == nil {
		row.Amounts = map[string]float64{}
	}
	row.Amounts[resource] = amount
}

// NoSlack is for rows that have none.
func NoSlack(string) (int, bool) { return 0, false }

// Lateness is that of a solution in the user's unit, or nil if nothing is due.
func Lateness(s *model.Schedule, values []int) *float64 {
	if s == nil || s.Dues == nil {
		return nil
	}
	return new(s.LatenessInUnits(values[s.Lateness]))
}

// LateWarnings names what misses its due date.
func LateWarnings(s *model.Schedule, values []int) []string {
	var late []string
	for i := range s.Dues {
		if by := s.LateBy(&s.Dues[i], values); by > 0 {
			late = append(late, s.Dues[i].Name+" by "+s.Length(by))
		}
	}
	if late == nil {
		return nil
	}
	return []string{"Due dates are missed: " + fault.Listed(late) + "."}
}

// Overloads lists those of a solution, with a warning for each resource.
func Overloads(s *model.Schedule, values []int) (overloads []api.Overload, warnings []string) {
	overloads = []api.Overload{}
	for r, users := range s.Users() {
		resource, booking := &s.Resources[r], s.NewBooking(r, users)
		found := resource.Overloads(booking.Spans(values))
		if resource.Stock {
			found = []model.Overload{{Period: calendar.Period{To: values[s.Makespan]}, Load: (&model.Stock{Resource: r, Tasks: users}).Taken(values)}}
			found[0].Tasks = slices.DeleteFunc(users, func(t *model.Task) bool { return t.Demand(r, values) == 0 })
		}
		found = slices.DeleteFunc(found, func(o model.Overload) bool { return o.Load <= resource.Capacity })
		for _, o := range found {
			whole := float64(s.Whole())
			shown := api.Overload{Resource: resource.Name, From: o.From, To: o.To, Load: float64(o.Load) / whole, Capacity: float64(resource.Capacity) / whole}
			for _, t := range o.Tasks {
				shown.Tasks = append(shown.Tasks, t.Name)
			}
			if s.Clock != nil {
				shown.StartsAt, shown.EndsAt = s.Moment(o.From, false), s.Moment(o.To, true)
			}
			overloads = append(overloads, shown)
		}
		if len(found) > 0 {
			first, again := overloads[len(overloads)-len(found)], map[bool]string{true: fmt.Sprintf(", and %d more times", len(found)-1)}[len(found) > 1]
			warnings = append(warnings, fmt.Sprintf("%s is overloaded from %s to %s by %s%s.",
				resource.Name, s.Moment(first.From, false), s.Moment(first.To, true), fault.Listed(first.Tasks), strings.Replace(again, " 1 more times", " once more", 1)))
		}
	}
	return overloads, warnings
}
