package propagator

import (
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
)

// extreme keeps the bounds of result = max(variables). With the sign -1 it is the minimum.
type extreme struct {
	variables    []int
	result, sign int
}

func (p *Poster) extreme(variables []int, result int, maximum bool) {
	c := &extreme{variables, result, -1}
	if maximum {
		c.sign = 1
	}
	p.Engine.Post(c, 20+8*len(variables)).Wake(engine.OnBounds, result).Wake(engine.OnBounds, variables...)
}

// turn takes a range to where a minimum is a maximum, or back.
func (c *extreme) turn(r interval.Range) interval.Range {
	if c.sign < 0 {
		return r.Neg()
	}
	return r
}

func (c *extreme) Propagate(e *engine.Engine) bool {
	wanted := c.turn(e.Range(c.result))
	given, able, last := interval.Point(-interval.Huge), 0, 0
	for _, x := range c.variables {
		r := c.turn(e.Range(x))
		if r.Max > wanted.Max && !e.SetRange(x, c.turn(upTo(wanted.Max))) {
			return false
		}
		if given.Min, given.Max = max(given.Min, r.Min), max(given.Max, r.Max); r.Max >= wanted.Min {
			able, last = able+1, x
		}
	}
	return e.SetRange(c.result, c.turn(given)) && (able > 1 || e.SetRange(last, c.turn(wanted)))
}
