package propagator

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// inverse keeps a pointer only while its target can point back, and fixes the way back once it is chosen.
type inverse model.Inverse

// Inverse posts a channel between two lists.
func (p *Poster) Inverse(r *model.Inverse) bool {
	p.Engine.Post((*inverse)(r), 200).Wake(engine.OnAny, r.Scope()...)
	if len(r.From) == len(r.To) && !slices.Equal(r.From, r.To) { // every target is then pointed at
		back := &inverse{From: r.To, To: r.From, FromBase: r.ToBase, ToBase: r.FromBase}
		p.Engine.Post(back, 200).Wake(engine.OnAny, r.Scope()...)
	}
	p.matching(r.From)
	p.Distinct(r.From, r.From)
	return true
}

func (c *inverse) Propagate(e *engine.Engine) bool {
	for i, x := range c.From {
		if !e.SetMin(x, c.ToBase) || !e.SetMax(x, c.ToBase+len(c.To)-1) ||
			!keepIf(e, x, func(j int) bool { return e.Has(c.To[j-c.ToBase], i+c.FromBase) }) ||
			e.Fixed(x) && !e.Fix(c.To[e.Min(x)-c.ToBase], i+c.FromBase) {
			return false
		}
	}
	return true
}
