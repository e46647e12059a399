package model

import (
	"fmt"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
)

// Crew is the members that a task takes from one group.
type Crew struct {
	Group int
	// Seats are variables. Each is the position of a member in the group, from 1, or 0 if the mode leaves the seat empty.
	Seats []int
}

// SeatsIn is how many members a mode takes from a group, and how much of each. A fraction is shared evenly among them.
func (s *Schedule) SeatsIn(mode *Mode, group int) (count, each int) {
	amount := mode.AmountOf(group)
	count = interval.CeilDiv(amount, s.Whole())
	return count, amount / max(count, 1)
}

// addCrews declares the variables for the members of the groups that any mode of the task uses.
func (b *Builder) addCrews(task *Task) {
	s := task.schedule
	for rank := range task.ModeCount() {
		for _, need := range task.Mode(rank).Needs {
			known := slices.ContainsFunc(task.Crews, func(c Crew) bool { return c.Group == need.Resource })
			if s.Resources[need.Resource].Members != nil && need.Amount > 0 && !known {
				task.Crews = append(task.Crews, b.addCrew(task, need.Resource))
			}
		}
	}
}

func (b *Builder) addCrew(task *Task, group int) Crew {
	s, crew := task.schedule, Crew{Group: group}
	size := len(s.Resources[group].Members)
	fewest, most := size, 0
	for rank := range task.ModeCount() {
		count, _ := s.SeatsIn(task.Mode(rank), group)
		fewest, most = min(fewest, count), max(most, min(count, size))
	}
	for seat := range most {
		name := fmt.Sprintf("%s_%s_%d", task.Name, s.Resources[group].Name, seat+1)
		x, err := b.AddVariable(Variable{Name: name, Place: task.Place, Domain: Between(truth(seat < fewest), size), Unscored: true})
		fault.Throw(err)
		crew.Seats = append(crew.Seats, x)
	}
	return crew
}

// Staffing is the rule that a task has as many members of a group as its mode takes. They are in the group's order,
// which keeps them apart and gives each choice one form.
type Staffing struct {
	Task *Task
	*Crew
}

// Scope implements Rule.
func (r *Staffing) Scope() []int {
	if r.Task.Modes == nil {
		return r.Seats
	}
	return append([]int{r.Task.Choice}, r.Seats...)
}

// Count is the number of members in the mode of this rank.
func (r *Staffing) Count(rank int) int {
	count, _ := r.Task.schedule.SeatsIn(r.Task.Mode(rank), r.Group)
	return count
}

// Holds implements Rule.
func (r *Staffing) Holds(values []int) bool {
	count, previous := r.Count(r.Task.RankIn(values)), 0
	for seat, x := range r.Seats {
		if seat < count && values[x] <= previous || seat >= count && values[x] != 0 {
			return false
		}
		previous = values[x]
	}
	return count <= len(r.Seats)
}

// Accept implements Kind.
func (r *Staffing) Accept(visitor any) bool {
	v, ok := visitor.(interface{ Staffing(*Staffing) bool })
	return ok && v.Staffing(r)
}

// AppendUses adds what the task takes under the values: the resources of its mode, and members in place of groups.
func (t *Task) AppendUses(uses []Need, values []int) []Need {
	mode := t.Mode(t.RankIn(values))
	for _, need := range mode.Needs {
		if need.Amount > 0 && (t.Crews == nil || t.schedule.Resources[need.Resource].Members == nil) {
			uses = append(uses, need)
		}
	}
	for _, crew := range t.Crews {
		_, each := t.schedule.SeatsIn(mode, crew.Group)
		for _, x := range crew.Seats {
			if values[x] > 0 && each > 0 {
				uses = append(uses, Need{t.schedule.Resources[crew.Group].Members[values[x]-1], each})
			}
		}
	}
	return uses
}

// Loads lists all that the task takes under the values, each resource once. A member also counts on a group that has shortages.
func (t *Task) Loads(buffer []Need, values []int) []Need {
	uses := t.AppendUses(buffer[:0], values)
	for _, use := range uses {
		for _, pool := range t.schedule.Resources[use.Resource].pools {
			uses = append(uses, Need{pool, use.Amount})
		}
	}
	loads := uses[:0]
	for _, use := range uses {
		if at := slices.IndexFunc(loads, func(load Need) bool { return load.Resource == use.Resource }); at >= 0 {
			loads[at].Amount += use.Amount
		} else {
			loads = append(loads, use)
		}
	}
	return loads
}

// Demand is how much of a resource the task takes under the values.
func (t *Task) Demand(resource int, values []int) int {
	if t.Crews == nil && t.schedule.Resources[resource].Members == nil {
		return t.Mode(t.RankIn(values)).AmountOf(resource)
	}
	var buffer [8]Need
	for _, load := range t.Loads(buffer[:], values) {
		if load.Resource == resource {
			return load.Amount
		}
	}
	return 0
}

// Candidates lists the resources that the task may load.
func (t *Task) Candidates() (candidates []int) {
	for rank := range t.ModeCount() {
		for _, need := range t.Mode(rank).Needs {
			if need.Amount > 0 {
				candidates = append(append(candidates, need.Resource), t.schedule.Resources[need.Resource].Members...)
			}
		}
	}
	for _, r := range candidates {
		candidates = append(candidates, t.schedule.Resources[r].pools...)
	}
	return distinct(candidates)
}
