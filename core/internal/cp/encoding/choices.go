package encoding

import (
	"github.com/leeway-solver/leeway/core/internal/cp/learning"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// This file has the modes and the members that tasks choose, and what they then take.

// Staffing fills as many seats as the mode takes, in the order of the group.
func (e *Encoding) Staffing(r *model.Staffing) bool {
	for rank := range r.Task.ModeCount() {
		when, count, previous := e.hasMode(r.Task, rank), r.Count(rank), constant(0)
		if count > len(r.Seats) {
			e.clause(when.Not())
		}
		for seat, member := range e.viewsOf(r.Seats) {
			if seat < count {
				e.precedes(when, previous.plus(1), member)
			} else {
				e.clause(when.Not(), member.AtMost(0))
			}
			previous = member
		}
	}
	return true
}

// share is an amount that a task takes of a resource if a literal holds. Its demand is the sum of these.
type share struct {
	when   lit
	amount int
	mode   *model.Mode
}

// sharesOf asks the model what each mode takes with no members, and what each member in each seat adds.
func (e *Encoding) sharesOf(t *model.Task, resource int) (shares []share) {
	if e.noChoices == nil {
		e.noChoices = make([]int, len(e.Views))
	}
	values := e.noChoices
	for rank := range t.ModeCount() {
		if t.Modes != nil {
			values[t.Choice] = t.ChoiceFor(rank)
		}
		when, own := e.hasMode(t, rank), t.Demand(resource, values)
		if own > 0 {
			shares = append(shares, share{when, own, t.Mode(rank)})
		}
		for _, crew := range t.Crews {
			members := len(e.Problem.Schedule.Resources[crew.Group].Members)
			for _, x := range crew.Seats {
				e.spend(members / 4)
				for values[x] = members; values[x] > 0; values[x]-- {
					if more := t.Demand(resource, values) - own; more > 0 {
						shares = append(shares, share{e.all([]learning.Lit{when, e.Equals(e.Views[x], values[x])}), more, t.Mode(rank)})
					}
				}
			}
		}
	}
	return shares
}

func (e *Encoding) total(shares []share) (sum Sum) {
	for _, s := range shares {
		sum = sum.Plus(s.amount, e.Truth(s.when))
	}
	return sum
}

// Stock encodes a resource that is used up.
func (e *Encoding) Stock(r *model.Stock) bool {
	excess := Sum{constant: -r.Most}
	for _, t := range r.Tasks {
		excess = excess.add(1, e.total(e.sharesOf(t, r.Resource)))
	}
	e.notPositive(learning.True, excess)
	return true
}
