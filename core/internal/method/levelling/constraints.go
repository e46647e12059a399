package levelling

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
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
	switch rule := rule.(type) {
	case *model.Ending:
		n := &r.nodes[r.owners[rule.Task.Start]]
		n.deadline = min(n.deadline, rule.By)
		return true
	case *model.Tardiness:
		r.mostLate = min(r.mostLate, rule.Most)
		return true
	case *model.Booking:
		return true
	case *model.Linear:
		if r.takesBound(rule) {
			return true
		}
	case *model.Table, *model.Expression:
	default:
		return false
	}
	return r.takesChoice(rule)
}

func (r *reader) takesBound(rule *model.Linear) bool {
	if len(rule.Terms) == 0 || rule.Relation == model.NotEqual {
		return false
	}
	term := rule.Terms[0]
	i, owned := r.owners[term.Variable]
	n := &r.nodes[i]
	switch {
	case !owned || term.Variable != n.task.Start:
		return false
	case len(rule.Terms) == 1 && rule.Relation == model.Equal:
		return r.takesBound(rule.AtLeast()) && r.takesBound(&model.Linear{Terms: rule.Terms, Constant: rule.Constant})
	case len(rule.Terms) == 1 && term.Coefficient < 0:
		n.release = max(n.release, interval.CeilDiv(rule.Constant, term.Coefficient))
	case len(rule.Terms) == 1:
		n.lastStart = min(n.lastStart, interval.FloorDiv(rule.Constant, term.Coefficient))
	case n.task.Modes != nil && !n.task.Stretches && rule.Relation == model.AtMost &&
		slices.Equal(rule.Terms, []model.Term{{Coefficient: 1, Variable: n.task.Start}, {Coefficient: 1, Variable: n.task.Length}}):
		n.deadline = min(n.deadline, rule.Constant)
	default:
		return false
	}
	return true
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
