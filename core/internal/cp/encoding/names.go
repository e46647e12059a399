package encoding

import (
	"fmt"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/learning"
)

// Namer gives a function that words a literal by the problem's variables, as far as it is about them. A bound at the end of a present domain is an equality.
func (e *Encoding) Namer() func(learning.Lit) string {
	owners, meanings := map[learning.Var]int{}, map[lit]string{learning.False: "conflict"}
	spans := make([]interval.Range, len(e.Views))
	for x, v := range slices.Backward(e.Views) {
		if spans[x] = e.Span(v); !e.Problem.Variables[x].Hidden && v.Var&^1 != learning.Zero {
			owners[v.Var] = x
		}
	}
	compare := func(x int, relation string, value int) string {
		v := &e.Problem.Variables[x]
		return fmt.Sprint(v.Name, " ", relation, " ", v.Shown(min(max(value, v.Domain.Min), v.Domain.Max)))
	}
	for value, l := range e.equalities {
		if x, isOwn := owners[value.Var]; isOwn {
			meanings[l], meanings[l.Not()] = compare(x, "=", value.Offset+e.Views[x].Offset), compare(x, "≠", value.Offset+e.Views[x].Offset)
		}
	}
	for _, o := range e.Orders {
		meanings[o.lit] = e.Problem.Variables[o.First].Name + " before " + e.Problem.Variables[o.Second].Name
	}
	bound := func(x int, relation string, value, end int) string {
		if value == end {
			relation = "="
		}
		return compare(x, relation, value)
	}
	return func(l lit) string {
		if meaning, known := meanings[l]; known {
			return meaning
		} else if x, isOwn := owners[l.Var()]; isOwn {
			return bound(x, "≥", l.Bound()+e.Views[x].Offset, spans[x].Max)
		} else if x, isOwn := owners[l.Var().Neg()]; isOwn {
			return bound(x, "≤", e.Views[x].Offset-l.Bound(), spans[x].Min)
		} else if l.Var()&1 == 1 {
			return fmt.Sprintf("helper %d ≤ %d", l.Var()/2, -l.Bound())
		}
		return fmt.Sprintf("helper %d ≥ %d", l.Var()/2, l.Bound())
	}
}

// Allows reports whether a variable of the problem may still take a value.
func (e *Encoding) Allows(x, value int) bool {
	v := e.Views[x]
	l, known := e.equalities[View{v.Var, value - v.Offset}]
	return e.Span(v).Has(value) && (!known || !e.Fails(l))
}
