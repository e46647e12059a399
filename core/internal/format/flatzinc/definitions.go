package flatzinc

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
)

// definition gives a variable its value by a call, or by one of two calls as a guard holds or not.
type definition struct {
	*call
	guard     *variable
	otherwise *call
}

// each visits the variables that a call has.
func (c *call) each(visit func(*variable)) {
	for i := 0; c != nil && i < len(c.args); i++ {
		for _, t := range c.args[i].terms {
			if t.variable != nil {
				visit(t.variable)
			}
		}
	}
}

// coefficient is that of a variable that an equation has once, and otherwise 0.
func (c *call) coefficient(v *variable) (coefficient int) {
	count := 0
	c.each(func(other *variable) {
		if other == v {
			count++
		}
	})
	at := slices.IndexFunc(c.args[1].terms, func(t term) bool { return t.variable == v })
	switch {
	case count != 1:
		return 0
	case !c.isLinear():
		return 1
	case at >= 0 && at < len(c.args[0].terms):
		return c.args[0].terms[at].number
	}
	return 0
}

func (c *call) isLinear() bool { return c.name == "int_lin_eq" || c.name == "int_lin_eq_reif" }

func (c *call) isEquation() bool {
	return c.name == "int_lin_eq" || c.name == "int_eq" || c.name == "bool_eq"
}

func (c *call) solvesFor(v *variable) bool { return max(c.coefficient(v), -c.coefficient(v)) == 1 }

// solved is an equation solved for a variable.
func (r *reader) solved(c *call, v *variable) *model.Expr {
	if sign := c.coefficient(v); c.isLinear() {
		return model.Sum(r.sum(c, v, -sign), model.Product(model.Number(sign), r.one(c, 2)))
	} else if c.args[0].terms[0].variable == v {
		return r.one(c, 1)
	}
	return r.one(c, 0)
}

// resultOf is the variable that a call computes from its other arguments, or nil. A half-reified call computes one that only the compiler uses.
func resultOf(c *call) *variable {
	b, isHalf, found := meaning(c)
	if !found || b.result == noResult {
		return nil
	}
	v := c.args[b.result].terms[0].variable
	if isHalf && (v == nil || v != c.defines || v.cell != nil) {
		return nil
	}
	count := 0
	c.each(func(other *variable) {
		if other == v {
			count++
		}
	})
	if count != 1 {
		return nil
	}
	return v
}

// chooseDefinitions takes those that the compiler names first. An equation that it does not name defines only an introduced variable.
func (r *reader) chooseDefinitions() {
	define := func(v *variable, c *call) {
		if v != nil && v.call == nil && !c.isSpent && !v.isFixed() {
			v.call, c.isSpent = c, true
		}
	}
	for i := range r.calls {
		if c := &r.calls[i]; c.defines != nil && (resultOf(c) == c.defines || c.isEquation() && len(c.args) < 4 && c.solvesFor(c.defines)) {
			define(c.defines, c)
		}
	}
	for i := range r.calls {
		define(resultOf(&r.calls[i]), &r.calls[i])
	}
	r.recoverChoices()
	for i := range r.calls {
		if c := &r.calls[i]; c.isEquation() && resultOf(c) == nil {
			c.each(func(v *variable) {
				if v.cell == nil && v.call == nil && !c.isSpent && c.solvesFor(v) {
					define(v, c)
				}
			})
		}
	}
}

// reads lists the variables that a definition needs.
func (v *variable) reads() (needed []*variable) {
	for _, c := range []*call{v.call, v.otherwise} {
		c.each(func(other *variable) {
			if other != v && (v.guard == nil || other.call != c) {
				needed = append(needed, other)
			}
		})
	}
	if v.guard != nil {
		needed = append(needed, v.guard)
	}
	return needed
}

// inOrder lists the variables, each after those that it reads. One whose definition would close a cycle loses that.
// Chains may be long, so it keeps its own stack.
func (r *reader) inOrder() (order []*variable) {
	type frame struct {
		*variable
		pending []*variable
	}
	var stack []frame
	enter := func(v *variable) { v.isSeen, v.isOpen, stack = true, true, append(stack, frame{v, v.reads()}) }
	for _, first := range r.variables {
		if !first.isSeen {
			enter(first)
		}
		for len(stack) > 0 {
			top := &stack[len(stack)-1]
			if len(top.pending) == 0 {
				top.isOpen, order, stack = false, append(order, top.variable), stack[:len(stack)-1]
				continue
			}
			next := top.pending[0]
			if top.pending = top.pending[1:]; next.isOpen {
				if top.pending = nil; top.guard == nil {
					top.isSpent = false
				}
				top.definition = definition{}
			} else if !next.isSeen {
				enter(next)
			}
		}
	}
	return order
}

// defined is the value that its definition gives a variable.
func (r *reader) defined(v *variable) *model.Expr {
	if v.guard != nil {
		return model.Choose(v.guard.expr, r.solved(v.call, v), r.solved(v.otherwise, v))
	} else if b, _, _ := meaning(v.call); b.result != noResult {
		return b.compute(r, v.call)
	}
	return r.solved(v.call, v)
}
