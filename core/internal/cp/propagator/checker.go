package propagator

import (
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// checker is forward checking for any rule: once one variable is left, it tries each of its values.
type checker struct {
	rule   model.Rule
	scope  []int
	values []int
}

func (p *Poster) checker(rule model.Rule) {
	c := &checker{rule, rule.Scope(), p.values}
	p.Engine.Post(c, 10+2*len(c.scope)).Wake(engine.OnFix, c.scope...)
}

func (c *checker) Propagate(e *engine.Engine) bool {
	last, few := LastOpen(e, c.scope, c.values)
	switch {
	case !few:
		return true
	case last < 0:
		return c.rule.Holds(c.values)
	case !e.Narrow(last):
		return true
	}
	e.Budget.Spend(10 * e.Size(last) * len(c.scope))
	for v := e.Min(last); v <= e.Max(last); v = e.Next(last, v+1) {
		if c.values[last] = v; !c.rule.Holds(c.values) && !e.Remove(last, v) {
			return false
		}
	}
	return true
}

// LastOpen reports whether at most one of the variables is not fixed. If so, it returns that one,
// or -1, and has copied the values of the others.
func LastOpen(e *engine.Engine, variables, values []int) (last int, few bool) {
	last = -1
	for _, x := range variables {
		switch {
		case e.Fixed(x):
			values[x] = e.Min(x)
		case last >= 0:
			return 0, false
		default:
			last = x
		}
	}
	return last, true
}
