package propagator

import (
	"encoding/binary"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// reified is a literal that holds exactly if the rule does. Equal rules share one; fresh makes its variable.
func (p *Poster) reified(r *model.Linear, fresh func() int) literal {
	if r.Relation == model.NotEqual {
		return p.reified(&model.Linear{Terms: r.Terms, Relation: model.Equal, Constant: r.Constant}, fresh).not()
	}
	if len(r.Terms) == 1 && r.Relation == model.Equal && r.Constant%r.Terms[0].Coefficient == 0 {
		return p.equals(r.Terms[0].Variable, r.Constant/r.Terms[0].Coefficient)
	}
	return literal{remember(&p.comparisons, keyOf(r), func() int {
		truth := literal{fresh(), 1}
		c, events := engine.Propagator(&reifiedEqual{r, r.AtLeast(), truth}), engine.OnAny
		if r.Relation == model.AtMost {
			opposite := r.AtLeast()
			opposite.Constant--
			c, events = &reifiedAtMost{r, opposite, truth}, engine.OnBounds
		}
		p.Engine.Post(c, 20+10*len(r.Terms)).Wake(events, r.Scope()...).Wake(engine.OnFix, truth.x)
		return truth.x
	}), 1}
}

func keyOf(r *model.Linear) string {
	key := binary.AppendVarint([]byte{byte(r.Relation)}, int64(r.Constant))
	for _, t := range r.Terms {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(t.Coefficient)), int64(t.Variable))
	}
	return string(key)
}

// equals is the literal for x = v.
func (p *Poster) equals(x, v int) literal {
	e := p.Engine
	if e.Domain(x).Range == (interval.Range{Max: 1}) && e.Domain(x).Has(v) {
		return literal{x, v}
	}
	return literal{remember(&p.equalities, [2]int{x, v}, func() int {
		truth := e.AddAuxiliary(new(model.Between(0, 1)), []int{x})
		e.Post(&reifiedValue{x, v, literal{truth, 1}}, 15).Wake(engine.OnAny, x, truth).Idempotent()
		return truth
	}), 1}
}

type reifiedValue struct {
	x, v  int
	truth literal
}

func (c *reifiedValue) Propagate(e *engine.Engine) bool {
	switch {
	case !e.Has(c.x, c.v):
		return c.truth.not().set(e)
	case c.truth.holds(e):
		return e.Fix(c.x, c.v)
	case c.truth.fails(e):
		return e.Remove(c.x, c.v)
	}
	return !e.Fixed(c.x) || c.truth.set(e)
}

type reifiedAtMost struct {
	rule, opposite *model.Linear
	truth          literal
}

func (c *reifiedAtMost) Propagate(e *engine.Engine) bool {
	switch {
	case c.truth.holds(e):
		return enforce(e, c.rule)
	case c.truth.fails(e):
		return enforce(e, c.opposite)
	case Spare(e, c.rule) < 0:
		return c.truth.not().set(e)
	}
	return Spare(e, c.opposite) >= 0 || c.truth.set(e)
}

func (c *reifiedAtMost) Inequalities(e *engine.Engine) []*model.Linear {
	if c.truth.holds(e) {
		return []*model.Linear{c.rule}
	} else if c.truth.fails(e) {
		return []*model.Linear{c.opposite}
	}
	return nil
}

// enforce keeps a sum at most its constant, and sees a cycle of precedences for what it is.
func enforce(e *engine.Engine, r *model.Linear) bool {
	if x, lag, y, ok := r.AsPrecedence(); ok {
		return e.Push(x, lag, y) && e.SetMax(x, e.Max(y)-lag)
	}
	return (*atMost)(r).Propagate(e)
}

type reifiedEqual struct {
	rule, turned *model.Linear
	truth        literal
}

func (c *reifiedEqual) Propagate(e *engine.Engine) bool {
	if c.truth.fails(e) {
		return (*notEqual)(c.rule).Propagate(e)
	}
	if c.truth.holds(e) {
		if x, lag, y, ok := asOffset(c.rule); ok {
			return equalise(e, x, lag, y)
		}
		return enforce(e, c.rule) && enforce(e, c.turned)
	}
	if Spare(e, c.rule) < 0 || Spare(e, c.turned) < 0 {
		return c.truth.not().set(e)
	}
	switch rest, open, few := (*notEqual)(c.rule).lastOpen(e); {
	case !few:
	case open.Coefficient == 0:
		return c.truth.set(e)
	case rest%open.Coefficient != 0 || !e.Has(open.Variable, rest/open.Coefficient):
		return c.truth.not().set(e)
	}
	return true
}

func (c *reifiedEqual) Inequalities(e *engine.Engine) []*model.Linear {
	if c.truth.holds(e) {
		return []*model.Linear{c.rule, c.turned}
	}
	return nil
}

// asOffset reads an equality as x + lag = y, if it has that shape.
func asOffset(r *model.Linear) (x, lag, y int, ok bool) {
	return (&model.Linear{Terms: r.Terms, Constant: r.Constant}).AsPrecedence()
}

// equalise keeps the values with which x + lag = y can hold.
func equalise(e *engine.Engine, x, lag, y int) bool {
	if !e.Push(x, lag, y) || !e.Push(y, -lag, x) || !e.SetMax(x, e.Max(y)-lag) || !e.SetMax(y, e.Max(x)+lag) {
		return false
	}
	return keepIf(e, x, func(v int) bool { return e.Has(y, v+lag) }) && keepIf(e, y, func(v int) bool { return e.Has(x, v-lag) })
}

// keepIf removes the values that fail a test: all of a narrow variable's, and those at the bounds of a wide one.
func keepIf(e *engine.Engine, x int, test func(v int) bool) bool {
	if e.Narrow(x) {
		e.Budget.Spend(10 * e.Size(x))
		for v := e.Min(x); v <= e.Max(x); v = e.Next(x, v+1) {
			if !test(v) && !e.Remove(x, v) {
				return false
			}
		}
		return true
	}
	for !test(e.Min(x)) || !test(e.Max(x)) {
		v := e.Min(x)
		if test(v) {
			v = e.Max(x)
		}
		if !e.Remove(x, v) || !e.Budget.Spend(30) {
			return false
		}
	}
	return true
}

// membership is that a literal holds exactly if x is in a set.
type membership struct {
	x     int
	set   *model.Domain
	truth literal
}

func (p *Poster) membership(x int, set *model.Domain, truth literal) {
	p.Engine.Post(&membership{x, set, truth}, 40).Wake(engine.OnAny, x, truth.x)
}

func (c *membership) Propagate(e *engine.Engine) bool {
	x, inside := c.x, c.set.Within(e.Range(c.x))
	switch {
	case inside.Meet(e.Range(x)) != inside.Range:
		return c.truth.not().set(e)
	case inside.Size() == e.Max(x)-e.Min(x)+1:
		return c.truth.set(e)
	case c.truth.holds(e):
		return e.SetRange(x, inside.Range) && keepIf(e, x, c.set.Has)
	case c.truth.fails(e):
		if inside.Dense() && (inside.Min == e.Min(x) && !e.SetMin(x, inside.Max+1) || inside.Max == e.Max(x) && !e.SetMax(x, inside.Min-1)) {
			return false
		}
		return keepIf(e, x, func(v int) bool { return !c.set.Has(v) })
	case !e.Narrow(x):
		return true
	}
	first := c.set.Has(e.Min(x))
	for v := e.Min(x); v <= e.Max(x); v = e.Next(x, v+1) {
		if e.Budget.Spend(10); c.set.Has(v) != first {
			return true
		}
	}
	return first && c.truth.set(e) || !first && c.truth.not().set(e)
}
