package encoding

import (
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/learning"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// arithmetic bounds the result of an operation by the bounds of its arguments, where it is defined.
type arithmetic struct {
	*Encoding
	node         *model.Expr
	a, b, result View
	inside       lit
}

func (c *arithmetic) Propagate(s *learning.Solver) bool {
	s.Budget.Spend(120)
	a, b := c.Span(c.a), c.Span(c.b)
	if !s.Holds(c.inside) {
		return true
	} else if c.node.Op == model.Mul && a.Min >= 0 && b.Min >= 0 {
		return c.multiply(s, c.a, c.b) && c.multiply(s, c.b, c.a)
	}
	because := []lit{c.a.AtLeast(a.Min), c.a.AtMost(a.Max), c.b.AtLeast(b.Min), c.b.AtMost(b.Max), c.inside}
	given := c.node.Combine([]model.Estimate{{Range: a}, {Range: b}})
	return s.Imply(c.result.AtLeast(given.Min), because) && s.Imply(c.result.AtMost(given.Max), because)
}

// multiply is for factors that are not negative, whose bounds each follow from two others.
func (c *arithmetic) multiply(s *learning.Solver, x, y View) bool {
	a, b, product := c.Span(x), c.Span(y), c.Span(c.result)
	imply := func(l, first, second lit) bool {
		return s.Holds(l) || s.Imply(l, []lit{first, second, x.AtLeast(0), y.AtLeast(0)})
	}
	return imply(c.result.AtLeast(a.Min*b.Min), x.AtLeast(a.Min), y.AtLeast(b.Min)) &&
		imply(c.result.AtMost(a.Max*b.Max), x.AtMost(a.Max), y.AtMost(b.Max)) &&
		(b.Min == 0 || imply(x.AtMost(interval.FloorDiv(product.Max, b.Min)), c.result.AtMost(product.Max), y.AtLeast(b.Min))) &&
		(b.Max == 0 || imply(x.AtLeast(interval.CeilDiv(product.Min, b.Max)), c.result.AtLeast(product.Min), y.AtMost(b.Max)))
}

// checked is a rule of any kind. It is asked once its variables are fixed, and its explanation is their values.
type checked struct {
	*Encoding
	rule          model.Rule
	scope, values []int
}

func (e *Encoding) checker(rule model.Rule) {
	c := &checked{e, rule, rule.Scope(), make([]int, len(e.Views))}
	var wakers []learning.Var
	for _, v := range e.viewsOf(c.scope) {
		wakers = append(wakers, v.Var, v.Var.Neg())
	}
	e.spend(len(e.Views) / 2)
	e.Checks = true
	e.Add(c, wakers...)
}

func (c *checked) Propagate(s *learning.Solver) bool {
	s.Budget.Spend(20 + 5*len(c.scope))
	for _, x := range c.scope {
		if !s.Fixed(c.Views[x].Var) {
			return true
		}
		c.values[x] = c.Span(c.Views[x]).Min
	}
	if s.Budget.Spend(60 * len(c.scope)); c.rule.Holds(c.values) {
		return true
	}
	var because []lit
	for _, x := range c.scope {
		because = append(because, c.Views[x].AtLeast(c.values[x]), c.Views[x].AtMost(c.values[x]))
	}
	return s.Imply(learning.False, because)
}
