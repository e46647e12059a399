package encoding

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/learning"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Expression encodes a condition.
func (e *Encoding) Expression(r *model.Expression) bool {
	e.require(r.Condition)
	return true
}

func (e *Encoding) require(c *model.Expr) {
	switch c.Op {
	case model.And:
		for _, part := range c.Args {
			e.require(part)
		}
	case model.Or:
		if !e.eitherOrder(c) {
			e.clause(e.disjuncts(c, nil)...)
		}
	case model.Eq, model.Ne, model.Le, model.Lt:
		e.relate(relationOf(c.Op, e.required(c.Args[0]).add(-1, e.required(c.Args[1]))))
	case model.In:
		e.member(e.View(e.required(c.Args[0])), c.Set)
	default:
		e.clause(e.literal(c))
	}
}

// eitherOrder takes one Boolean for two inequalities that exclude each other, such as those of two tasks on a machine.
func (e *Encoding) eitherOrder(c *model.Expr) bool {
	if len(c.Args) != 2 {
		return false
	}
	var sides [2]Sum
	for i, arg := range c.Args {
		rule, isLinear := e.Problem.AsLinear(arg)
		if !isLinear || rule.Relation != model.AtMost {
			return false
		}
		sides[i].constant = -rule.Constant
		for _, t := range rule.Terms {
			sides[i] = sides[i].add(t.Coefficient, sumOf(e.Views[t.Variable]))
		}
	}
	if len(e.merged(sides[0]).terms) < 2 || e.spanOf(e.merged(Sum{}.add(1, sides[0]).add(1, sides[1]))).Min <= 0 {
		return false
	}
	first := e.boolean()
	e.notPositive(first, sides[0])
	e.notPositive(first.Not(), sides[1])
	return true
}

func relationOf(op model.Op, difference Sum) (model.Relation, Sum) {
	switch op {
	case model.Eq:
		return model.Equal, difference
	case model.Ne:
		return model.NotEqual, difference
	case model.Lt:
		difference.constant++
	}
	return model.AtMost, difference
}

// disjuncts looks through disjunctions within a disjunction.
func (e *Encoding) disjuncts(c *model.Expr, into []lit) []lit {
	switch {
	case c.Op == model.Or:
		for _, part := range c.Args {
			into = e.disjuncts(part, into)
		}
	case c.Op == model.Not && c.Args[0].Op == model.And:
		for _, part := range c.Args[0].Args {
			into = append(into, e.literal(part).Not())
		}
	default:
		into = append(into, e.literal(c))
	}
	return into
}

// literal holds exactly if an expression is defined, and not 0.
func (e *Encoding) literal(c *model.Expr) lit {
	var defined []lit
	switch c.Op {
	case model.Not:
		return e.literal(c.Args[0]).Not()
	case model.Or:
		return e.Some(e.disjuncts(c, nil))
	case model.And:
		return e.Some(e.disjuncts(model.Apply(model.Not, c), nil)).Not()
	case model.In:
		holds := e.isMember(e.View(e.value(c.Args[0], &defined)), c.Set)
		return e.all(append(defined, holds))
	case model.Eq, model.Ne, model.Le, model.Lt:
		relation, difference := relationOf(c.Op, e.value(c.Args[0], &defined).add(-1, e.value(c.Args[1], &defined)))
		var holds lit
		if relation == model.AtMost {
			holds = e.isNotPositive(difference)
		} else if holds = e.isZero(difference); relation == model.NotEqual {
			holds = holds.Not()
		}
		return e.all(append(defined, holds))
	}
	return e.literal(model.Apply(model.Ne, c, model.Number(0)))
}

// Some is the literal that one of them holds. It may change the slice.
func (e *Encoding) Some(literals []lit) learning.Lit {
	if slices.ContainsFunc(literals, e.Holds) {
		return learning.True
	}
	switch literals = slices.DeleteFunc(literals, e.Fails); len(literals) {
	case 0:
		return learning.False
	case 1:
		return literals[0]
	}
	own := e.boolean()
	for _, l := range literals {
		e.clause(l.Not(), own)
	}
	e.clause(append(literals, own.Not())...)
	return own
}

func (e *Encoding) all(literals []lit) lit {
	for i, l := range literals {
		literals[i] = l.Not()
	}
	return e.Some(literals).Not()
}

// runsOf lists the stretches without a hole.
func runsOf(set *model.Domain) (runs [][2]int) {
	if set.Dense() {
		return [][2]int{{set.Min, set.Max}}
	}
	for _, v := range set.Values() {
		if n := len(runs); n > 0 && runs[n-1][1] == v-1 {
			runs[n-1][1] = v
		} else {
			runs = append(runs, [2]int{v, v})
		}
	}
	return runs
}

// member says that v is in a set.
func (e *Encoding) member(v View, set *model.Domain) {
	e.clause(v.AtLeast(set.Min))
	e.clause(v.AtMost(set.Max))
	runs := runsOf(set)
	for i, run := range runs[1:] {
		e.clause(v.AtMost(runs[i][1]), v.AtLeast(run[0]))
	}
}

func (e *Encoding) isMember(v View, set *model.Domain) lit {
	var ways []lit
	if !set.Dense() && e.size(v) <= mostChannelled {
		for _, value := range slices.DeleteFunc(e.values(v), func(value int) bool { return !set.Has(value) }) {
			ways = append(ways, e.Equals(v, value))
		}
	} else {
		for _, run := range runsOf(set) {
			ways = append(ways, e.all([]lit{v.AtLeast(run[0]), v.AtMost(run[1])}))
		}
	}
	return e.Some(ways)
}
