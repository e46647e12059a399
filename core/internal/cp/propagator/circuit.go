package propagator

import (
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// circuit follows the chains of fixed successors, and keeps each from closing while some node that
// must be in the tour is outside it (Caseau and Laburthe 1997). The rest is an allDifferent.
type circuit struct {
	*model.Circuit
	entered []bool
}

// Circuit posts a tour.
func (p *Poster) Circuit(r *model.Circuit) bool {
	p.AllDifferent(&model.AllDifferent{Variables: r.Successors})
	p.Engine.Post(&circuit{r, make([]bool, len(r.Successors))}, 200+20*len(r.Successors)).Wake(engine.OnAny, r.Successors...)
	return true
}

// next is the successor of a node, or -1 while it is open.
func (c *circuit) next(e *engine.Engine, node int) int {
	if x := c.Successors[node]; e.Fixed(x) {
		return e.Min(x) - c.Base
	}
	return -1
}

func (c *circuit) Propagate(e *engine.Engine) bool {
	needed, possible := 0, 0
	clear(c.entered)
	for node, x := range c.Successors {
		if !e.SetMin(x, c.Base) || !e.SetMax(x, c.Base+len(c.Successors)-1) {
			return false
		}
		if !e.Has(x, node+c.Base) {
			needed++
		}
		if next := c.next(e, node); next != node {
			if possible++; next >= 0 {
				c.entered[next] = true
			}
		}
	}
	chained := 0
	for head := range c.Successors {
		if c.entered[head] || c.next(e, head) < 0 || c.next(e, head) == head {
			continue
		}
		tail, length := c.follow(e, head)
		if tail < 0 {
			return false // it runs into a cycle
		}
		if chained += length; e.Has(c.Successors[tail], tail+c.Base) {
			return e.Remove(c.Successors[tail], tail+c.Base) // and this runs again, with the tail counted
		}
		if length+1 < needed && c.next(e, tail) < 0 && e.Has(c.Successors[tail], head+c.Base) {
			if !e.Remove(c.Successors[tail], head+c.Base) {
				return false
			} else if e.Fixed(c.Successors[tail]) {
				return true // the chains have changed, and this runs again
			}
		}
	}
	return possible >= 2 && c.closeAround(e, chained)
}

// follow goes from a node to the first open one, and counts the steps. Round a cycle it gives -1 and the cycle's length.
func (c *circuit) follow(e *engine.Engine, from int) (tail, steps int) {
	for tail = from; c.next(e, tail) >= 0; {
		if tail, steps = c.next(e, tail), steps+1; tail == from || steps > len(c.Successors) {
			return -1, steps
		}
	}
	return tail, steps
}

// closeAround leaves every other node out if a cycle has closed, as it has if some fixed step is on no chain.
func (c *circuit) closeAround(e *engine.Engine, chained int) bool {
	steps, member := 0, -1
	for node := range c.Successors {
		if next := c.next(e, node); next >= 0 && next != node {
			steps, member = steps+1, node
		}
	}
	if steps <= chained {
		return true
	}
	if tail, length := c.follow(e, member); chained > 0 || tail >= 0 || length != steps {
		return false
	}
	for node, x := range c.Successors {
		if c.next(e, node) < 0 && !e.Fix(x, node+c.Base) {
			return false
		}
	}
	return true
}
