package propagator

import (
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// lex is the filtering of Frisch et al. (2002). Only the first pair that is not yet equal can be narrowed:
// it must be in order, and strictly so if the pairs after it cannot make up for a tie.
type lex model.Lex

// Lex posts an order between two lists.
func (p *Poster) Lex(r *model.Lex) bool {
	p.Engine.Post((*lex)(r), 20+4*len(r.First)).Wake(engine.OnBounds, r.Scope()...)
	return true
}

func (c *lex) Propagate(e *engine.Engine) bool {
	for i, x := range c.First {
		y := c.Second[i]
		if e.Fixed(x) && e.Range(x) == e.Range(y) {
			continue
		}
		gap := 1
		if c.canFollow(e, i+1) {
			gap = 0
		}
		return e.SetMax(x, e.Max(y)-gap) && e.SetMin(y, e.Min(x)+gap)
	}
	return !c.Strict
}

// canFollow reports whether the lists can be in order from a position on.
func (c *lex) canFollow(e *engine.Engine, from int) bool {
	for i := from; i < len(c.First); i++ {
		if low, high := e.Min(c.First[i]), e.Max(c.Second[i]); low != high {
			return low < high
		}
	}
	return !c.Strict
}
