package propagator

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/engine"
)

// clause is that one literal holds exactly if some of the others do.
type clause struct {
	literals []literal
	some     literal
}

func (p *Poster) clause(literals []literal, some literal) {
	posting := p.Engine.Post(&clause{literals, some}, 20+6*len(literals)).Wake(engine.OnFix, some.x)
	for _, l := range literals {
		posting.Wake(engine.OnFix, l.x)
	}
}

func (c *clause) Propagate(e *engine.Engine) bool {
	if c.some.fails(e) {
		return !slices.ContainsFunc(c.literals, func(l literal) bool { return !l.not().set(e) })
	}
	open, last := 0, literal{}
	for _, l := range c.literals {
		if l.holds(e) {
			return c.some.set(e)
		} else if !l.fails(e) {
			open, last = open+1, l
		}
	}
	if open == 0 {
		return c.some.not().set(e)
	}
	return open > 1 || !c.some.holds(e) || last.set(e)
}
