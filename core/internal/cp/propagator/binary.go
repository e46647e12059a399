package propagator

import (
	"github.com/leeway-solver/leeway/core/internal/base/bitset"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/cp/relation"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// support is bitwise arc consistency (Lecoutre and Vion 2008), in one direction:
// the target keeps the values that some value at the other end of the arc allows.
type support struct {
	arc     *relation.Arc
	target  int
	allowed bitset.Set
}

// binary posts arc consistency for a rule on two small domains, if it is one.
func (p *Poster) binary(rule model.Rule) bool {
	scope := rule.Scope()
	if len(scope) != 2 || max(scope[0], scope[1]) >= len(p.Problem.Variables) {
		return false
	}
	r := p.Relations.Of(rule, model.Footprint{Unknowns: scope})
	if r == nil {
		return false
	}
	for i := range r {
		if x := r[i].To; p.BoundsOnly && p.Engine.Domain(x).Dense() {
			p.Engine.Post(&boundSupport{&r[1-i]}, 30).Wake(engine.OnAny, r[i].From).Wake(engine.OnBounds, x).Idempotent()
		} else {
			p.Support(&r[i], x)
		}
	}
	return true
}

// boundSupport moves the bounds of the arc's start inward until each has a support (Lhomme 1993).
type boundSupport struct{ *relation.Arc }

func (c *boundSupport) Propagate(e *engine.Engine) bool {
	for _, bound := range [2]func(int) int{e.Min, e.Max} {
		for !bitset.Meets(c.Allowed(bound(c.From)-e.Domain(c.From).Min), e.Ranks(c.To)) {
			if !e.Remove(c.From, bound(c.From)) {
				return false
			}
		}
	}
	return true
}

// Support has the target, whose ranks are those of the arc's end, keep only what the arc's start allows.
func (p *Poster) Support(arc *relation.Arc, target int) {
	c := &support{arc, target, make(bitset.Set, len(p.Engine.Ranks(target)))}
	p.Engine.Post(c, 50).Wake(engine.OnAny, arc.From).Blames(target).Idempotent()
}

func (c *support) Propagate(e *engine.Engine) bool {
	wanted, allowed := e.Ranks(c.target), c.allowed
	clear(allowed)
	for w, word := range e.Ranks(c.arc.From) {
		for ; word != 0; word &= word - 1 {
			var missing uint64
			for i, row := range c.arc.Allowed(bitset.Lowest(w, word)) {
				allowed[i] |= row
				missing |= wanted[i] &^ allowed[i]
			}
			if missing == 0 {
				return true
			}
		}
	}
	e.Budget.Spend(3 * e.Size(c.arc.From) * len(allowed))
	return e.Keep(c.target, allowed)
}
