package propagator

import (
	"github.com/leeway-solver/leeway/core/internal/base/bitset"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// element is result = entries[index + offset] (Van Hentenryck and Carillon 1988). An index stays while its
// entry can equal the result, and the result keeps what some entry that is still in play can give.
type element struct {
	index, offset, result int
	entries               []int
	given                 bitset.Set
}

func (p *Poster) element(index *model.Expr, entries []int, result int) {
	c := &element{result: result, entries: entries, given: make(bitset.Set, len(p.Engine.Ranks(result)))}
	if index.Op == model.Add && len(index.Args) == 2 && index.Args[1].Op == model.Const {
		index, c.offset = index.Args[0], index.Args[1].Value
	}
	if len(index.Args) == 0 || index.Op.Logical() {
		c.index = p.variable(index)
	} else {
		// A sum would keep only the bounds of a position in a grid.
		c.index = p.auxiliary(index, model.Between(-c.offset, len(entries)-1-c.offset))
		if !p.tabulate(index, c.index) {
			p.define(index, c.index)
		}
	}
	if p.Engine.Narrow(c.index) {
		p.Engine.Post(c, 200).Wake(engine.OnAny, c.index, result).Wake(engine.OnAny, entries...)
		return
	}
	p.Engine.Post((*elementEnds)(c), 20).Wake(engine.OnAny, c.index, result).Wake(engine.OnAny, entries...)
	p.Engine.Post(c, 200).Wake(engine.OnAny, c.index, result).Wake(engine.OnAny, entries...).Last()
}

// elementEnds only moves the bounds of a wide index. Where several elements share one, that takes many small steps, and a look at all entries waits for the last.
type elementEnds element

func (c *elementEnds) Propagate(e *engine.Engine) bool {
	whole := (*element)(c)
	return e.SetMin(c.index, -c.offset) && e.SetMax(c.index, len(c.entries)-1-c.offset) &&
		keepIf(e, c.index, func(i int) bool { return whole.gives(e, c.entries[i+c.offset]) }) &&
		(!e.Fixed(c.index) || equalise(e, c.entries[e.Min(c.index)+c.offset], 0, c.result))
}

func (c *element) Propagate(e *engine.Engine) bool {
	if !e.SetMin(c.index, -c.offset) || !e.SetMax(c.index, len(c.entries)-1-c.offset) {
		return false
	}
	hull := interval.None()
	clear(c.given)
	for i := e.Min(c.index); i <= e.Max(c.index); i = e.Next(c.index, i+1) {
		if entry := c.entries[i+c.offset]; c.gives(e, entry) {
			hull = hull.Join(e.Range(entry))
		} else if !e.Remove(c.index, i) {
			return false
		}
	}
	if e.Fixed(c.index) {
		return equalise(e, c.entries[e.Min(c.index)+c.offset], 0, c.result)
	}
	return e.SetRange(c.result, hull) && (!e.Narrow(c.result) || e.Keep(c.result, c.given))
}

// gives reports whether an entry can equal the result, and marks the values with which it can.
func (c *element) gives(e *engine.Engine, entry int) bool {
	shared := e.Range(entry).Meet(e.Range(c.result))
	if e.Budget.Spend(20); shared.Empty() || !e.Narrow(c.result) {
		return !shared.Empty() && e.Next(entry, shared.Min) <= shared.Max
	}
	domain, found := e.Domain(c.result), false
	if shared.Single() {
		if found = e.Has(c.result, shared.Min) && e.Has(entry, shared.Min); found {
			rank, _ := domain.Rank(shared.Min)
			bitset.Add(c.given, rank)
		}
		return found
	}
	if e.Narrow(entry) && e.Domain(entry).Equal(domain) {
		for w, word := range e.Ranks(entry) {
			c.given[w] |= word
		}
		return bitset.Meets(e.Ranks(entry), e.Ranks(c.result))
	}
	for v := e.Next(c.result, shared.Min); v <= shared.Max; v = e.Next(c.result, v+1) {
		if e.Budget.Spend(15); e.Has(entry, v) {
			rank, _ := domain.Rank(v)
			bitset.Add(c.given, rank)
			found = true
		}
	}
	return found
}
