package propagator

import (
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// sameOrder puts two jobs in order at every stage once their bounds have done so at one.
type sameOrder model.SameOrder

// SameOrder posts that no job overtakes another.
func (p *Poster) SameOrder(r *model.SameOrder) bool {
	p.Engine.Post((*sameOrder)(r), 200).Wake(engine.OnBounds, r.Scope()...)
	return true
}

func (c *sameOrder) Propagate(e *engine.Engine) bool {
	for _, first := range c.Jobs {
		for _, second := range c.Jobs {
			ahead := false
			for stage, x := range first {
				ahead = ahead || e.Max(x) < e.Min(second[stage])
			}
			for stage := 0; ahead && stage < len(first); stage++ {
				if x, y := first[stage], second[stage]; !e.SetMin(y, e.Min(x)) || !e.SetMax(x, e.Max(y)) {
					return false
				}
			}
		}
		if !e.Budget.Spend(6 * len(c.Jobs) * len(first)) {
			return false
		}
	}
	return true
}
