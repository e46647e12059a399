package propagator

import (
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// precedence is x + lag ≤ y, also when x moves up by its pad, or y down by its own.
type precedence struct{ x, lag, y, up, down int }

// Precede posts x + lag ≤ y, with room for the pads of both if padded is set.
func (p *Poster) Precede(x, lag, y int, padded bool) {
	p.padded = padded
	p.precede(precedence{x, lag, y, p.pad(x).Up, p.pad(y).Down})
}

func (p *Poster) precede(c precedence) {
	p.Engine.Post(&c, 20).Wake(engine.OnMin, c.x, c.up, c.down).Wake(engine.OnMax, c.y)
}

func (c *precedence) Propagate(e *engine.Engine) bool {
	lag := c.lag + max(e.Min(c.up), e.Min(c.down))
	if !e.Push(c.x, lag, c.y) || !e.SetMax(c.x, e.Max(c.y)-lag) {
		return false
	}
	spare := e.Max(c.y) - e.Min(c.x) - c.lag
	return e.SetMax(c.up, spare) && e.SetMax(c.down, spare)
}

func (c *precedence) Inequalities(e *engine.Engine) []*model.Linear {
	terms := []model.Term{{Coefficient: 1, Variable: c.x}, {Coefficient: -1, Variable: c.y}}
	return []*model.Linear{{Terms: terms, Constant: -c.lag - max(e.Min(c.up), e.Min(c.down))}}
}
