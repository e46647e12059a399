package levelling

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
)

// Links and resources come from the schedule. Bounds come from the problem's constraints,
// as a horizon, a limit, a pin or a change adds to those.

// reader sorts the constraints into those that the network knows and those that are foreign.
type reader struct {
	*network
	// owners has the task that each variable belongs to.
	owners map[int]int
	// allowed has the values that are left to a mode or a seat.
	allowed map[int][]int
	values  []int
}

func (w *network) readConstraints() {
	r := &reader{network: w, owners: map[int]int{}, allowed: map[int][]int{}, values: make([]int, len(w.problem.Variables))}
	for i := range w.Tasks {
		t := &w.Tasks[i]
		for _, x := range t.Unknowns() {
			r.owners[x] = i
		}
		if t.Modes != nil {
			r.owners[t.Length] = i
		}
	}
	for i, c := range w.problem.Constraints {
		if !r.takes(c.Rule) && i >= w.Constraints {
			w.foreign = append(w.foreign, c.Rule)
		}
	}
	for i := range w.Tasks {
		r.narrowChoices(&w.nodes[i])
	}
}

func (r *reader) takes(rule model.Rule) bool {
	x := model.Bounded(rule)
	if i, owned := r.owners[x]; owned && x == r.Tasks[i].Start && r.nodes[i].Narrow(&r.Tasks[i], rule) {
		return true
	}
	switch rule := rule.(type) {
	case *model.Tardiness:
		r.mostLate = min(r.mostLate, rule.Most)
		return true
	case *model.Booking:
		return true
	case *model.Linear, *model.Table, *model.Expression:
	default:
		return false
	}
	return r.takesChoice(rule)
}

// takesChoice takes a rule on one mode or one seat. One that leaves a seat several members is still foreign.
func (r *reader) takesChoice(rule model.Rule) bool {
	scope := rule.Scope()
	if len(scope) != 1 || !r.problem.Variables[scope[0]].Unscored {
		return false
	}
	x := scope[0]
	if _, narrowed := r.allowed[x]; !narrowed {
		r.allowed[x] = r.problem.Variables[x].Domain.Values()
	}
	r.allowed[x] = slices.DeleteFunc(r.allowed[x], func(v int) bool {
		r.values[x] = v
		return !rule.Holds(r.values)
	})
	return !slices.Contains(r.nodes[r.owners[x]].seats, x)
}

func (r *reader) narrowChoices(n *node) {
	if allowed := r.allowed[n.task.Choice]; n.task.Modes != nil && len(allowed) > 0 {
		n.ranks = slices.DeleteFunc(n.ranks, func(rank int) bool { return !slices.Contains(allowed, n.task.ChoiceFor(rank)) })
	}
	if n.seats == nil || len(n.ranks) > 1 || slices.ContainsFunc(n.seats, func(x int) bool { return len(r.allowed[x]) != 1 }) {
		return
	}
	for _, x := range n.seats {
		n.pinnedSeats = append(n.pinnedSeats, r.allowed[x][0])
	}
	r.foreign = slices.DeleteFunc(r.foreign, func(rule model.Rule) bool {
		scope := rule.Scope()
		return len(scope) == 1 && slices.Contains(n.seats, scope[0])
	})
}
