package core

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// Row is a task as a solution has it.
type Row struct {
	Name string `json:"name"`
	// ID is the file's own.
	ID    string `json:"id,omitzero"`
	Start int    `json:"start"`
	End   int    `json:"end"`
	// Resources names what it uses: the machine that was chosen, and the members of a group.
	Resources []string `json:"resources"`
	// Amounts has how much it takes of those of which that is not 1.
	Amounts map[string]float64 `json:"amounts,omitzero"`
	// Slack is how far it can slip while all others stay, up to k. It is nil if the task is not scored.
	Slack *int `json:"slack,omitzero"`
	// Float is how far it can slip, in the planned order, before the end of the plan does.
	Float int `json:"float"`
	// Moved, for Repair, is how much later it starts than in the old solution. It is nil if nothing about it has changed.
	Moved *int `json:"moved,omitzero"`
	// StartsAt and EndsAt are dates, as 2027-03-16T17:00, if the plan has any.
	StartsAt string `json:"startsAt,omitzero"`
	EndsAt   string `json:"endsAt,omitzero"`
}

// Overload is a time in which tasks ask more of a resource than it has. That of a stock is the whole plan.
type Overload struct {
	Resource string `json:"resource"`
	From     int    `json:"from"`
	To       int    `json:"to"`
	// Load is the most that is asked for, with any of the resource that is away.
	Load     float64  `json:"load"`
	Capacity float64  `json:"capacity"`
	Tasks    []string `json:"tasks"`
	StartsAt string   `json:"startsAt,omitzero"`
	EndsAt   string   `json:"endsAt,omitzero"`
}

// rowsOf lists the tasks of a solution, and gives the date on which the last ends. Floats may be nil.
func rowsOf(s *model.Schedule, values []int, floats *measure.Floats, slack func(name string) (int, bool)) (rows []Row, finishesAt string) {
	rows = make([]Row, len(s.Tasks))
	var uses []model.Need
	for i := range s.Tasks {
		t, row := &s.Tasks[i], &rows[i]
		*row = Row{Name: t.Name, ID: t.ID, Start: values[t.Start], End: min(t.EndIn(values), s.Latest()), Resources: []string{}}
		uses = t.AppendUses(uses[:0], values)
		for _, use := range uses {
			if r := &s.Resources[use.Resource]; !r.Stock {
				row.use(r.Name, float64(use.Amount)/float64(s.Whole()))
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

func (row *Row) use(resource string, amount float64) {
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

func noSlack(string) (int, bool) { return 0, false }

// latenessOf is that of a solution in the user's unit, or nil if nothing is due.
func latenessOf(s *model.Schedule, values []int) *float64 {
	if s == nil || s.Dues == nil {
		return nil
	}
	return new(s.LatenessInUnits(values[s.Lateness]))
}

// lateWarnings names what misses its due date.
func lateWarnings(s *model.Schedule, values []int) []string {
	var late []string
	for i := range s.Dues {
		if by := s.LateBy(&s.Dues[i], values); by > 0 {
			late = append(late, s.Dues[i].Name+" by "+s.Length(by))
		}
	}
	if late == nil {
		return nil
	}
	return []string{"Due dates are missed: " + listed(late) + "."}
}

// listed names the first few.
func listed(names []string) string {
	const mostNamed = 5
	if len(names) > mostNamed {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:mostNamed], ", "), len(names)-mostNamed)
	}
	return strings.Join(names, ", ")
}

// overloadsOf lists those of a solution, with a warning for each resource.
func overloadsOf(s *model.Schedule, values []int) (overloads []Overload, warnings []string) {
	overloads = []Overload{}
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
			shown := Overload{Resource: resource.Name, From: o.From, To: o.To, Load: float64(o.Load) / whole, Capacity: float64(resource.Capacity) / whole}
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
				resource.Name, s.Moment(first.From, false), s.Moment(first.To, true), listed(first.Tasks), strings.Replace(again, " 1 more times", " once more", 1)))
		}
	}
	return overloads, warnings
}
