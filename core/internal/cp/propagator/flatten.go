package propagator

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// An expression is flattened: each part gets an auxiliary variable of the engine, and the propagator that
// suits its operation. So a count, an element or a maximum is propagated as such, whichever file it came from.

// flattening is the poster's memory of the auxiliaries that it has made.
type flattening struct {
	constants map[int]int
	// equalities has the variable that is 1 when a variable has a value.
	equalities  map[[2]int]int
	comparisons map[string]int
	tabulated   int
}

// Expression posts a condition.
func (p *Poster) Expression(r *model.Expression) bool {
	if !p.binary(r) {
		p.padded = false
		p.require(r.Condition)
	}
	return true
}

func (p *Poster) definition(x int) {
	definition := p.Problem.Variables[x].Definition
	equation := model.Apply(model.Eq, definition, model.Ref(x))
	p.padded = false
	if definition.Op == model.TaskEnd {
		p.defineEnd(definition.Task, x)
	} else if linear, ok := p.Problem.AsLinear(equation); ok {
		p.Linear(linear)
	} else if definition.Op.Logical() || !p.binary(model.NewExpression(equation)) {
		p.define(definition, x)
	}
}

// require posts that a condition is true.
func (p *Poster) require(e *model.Expr) {
	switch {
	case e.Op == model.And:
		for _, part := range e.Args {
			p.require(part)
		}
	case p.tabulate(e, -1):
	case e.Op == model.Or:
		p.clause(p.literals(e.Args, true), literal{p.constant(1), 1})
	case e.Op == model.Eq && !isSum(e.Args[1]):
		p.define(e.Args[1], p.variable(e.Args[0]))
	case e.Op == model.Eq && !isSum(e.Args[0]):
		p.define(e.Args[0], p.variable(e.Args[1]))
	case isComparison(e.Op):
		p.Linear(p.comparison(e))
	default:
		p.clause([]literal{p.literal(e)}, literal{p.constant(1), 1})
	}
}

func isComparison(op model.Op) bool { return op >= model.Eq && op <= model.Lt }

// isSum reports whether the top of the expression is linear.
func isSum(e *model.Expr) bool {
	return e.Op <= model.Neg || e.Op == model.Add || e.Op == model.Mul && (e.Args[0].Op == model.Const || e.Args[1].Op == model.Const)
}

func (p *Poster) constant(v int) int {
	return remember(&p.constants, v, func() int { return p.Engine.AddVariable(new(model.Between(v, v))) })
}

func remember[K comparable](memory *map[K]int, key K, create func() int) int {
	if x, known := (*memory)[key]; known {
		return x
	} else if *memory == nil {
		*memory = map[K]int{}
	}
	x := create()
	(*memory)[key] = x
	return x
}

// auxiliary is a new variable for the value of an expression.
func (p *Poster) auxiliary(e *model.Expr, domain model.Domain) int {
	const mostBlamed = 8
	sources := e.Variables()
	if p.Engine.Budget.Spend(300 + 20*len(sources)); len(sources) > mostBlamed {
		sources = nil
	}
	return p.Engine.AddAuxiliary(&domain, sources)
}

// variable is one that equals the expression, which is required to be defined.
func (p *Poster) variable(e *model.Expr) int {
	switch {
	case e.Op == model.Var:
		return e.Value
	case e.Op == model.Const:
		return p.constant(e.Value)
	case e.Op.Logical():
		if l := p.literal(e); l.v == 1 {
			return l.x
		}
	}
	domain := model.Between(0, 0)
	if estimate := e.Estimate(p.Problem); e.Op == model.Lookup {
		domain = new(model.Among(e.Table)).Within(estimate.Range)
	} else if !estimate.Empty() {
		domain.Range = estimate.Range
	}
	x := p.auxiliary(e, domain)
	p.define(e, x)
	return x
}

// define posts that x equals the expression, which is required to be defined.
func (p *Poster) define(e *model.Expr, x int) {
	switch {
	case p.Engine.Budget.Over():
	case e.Op.Logical() || isSum(e):
		rule := &model.Linear{Terms: []model.Term{{Coefficient: -1, Variable: x}}, Relation: model.Equal}
		p.gather(rule, e, 1)
		p.Linear(rule.Merged())
	case p.tabulate(e, x):
	case e.Op == model.Lookup:
		p.element(e.Args[0], p.variables(model.Numbers(e.Table)), x)
	case e.Op == model.Element:
		p.element(e.Args[0], p.variables(e.Args[1:]), x)
	case e.Op == model.If && p.partial(e.Args):
		p.formula(e, x) // only the branch that is taken need be defined
	case e.Op == model.If:
		p.element(e.Args[0], []int{p.variable(e.Args[2]), p.variable(e.Args[1])}, x)
	case e.Op == model.Min || e.Op == model.Max:
		p.extreme(p.variables(e.Args), x, e.Op == model.Max)
	default:
		p.formula(model.Apply(e.Op, model.Refs(p.variables(e.Args))...), x)
	}
}

func (p *Poster) variables(list []*model.Expr) []int {
	variables := make([]int, len(list))
	for i, e := range list {
		variables[i] = p.variable(e)
	}
	return variables
}

func (p *Poster) partial(list []*model.Expr) bool {
	return slices.ContainsFunc(list, func(e *model.Expr) bool { return !e.Op.Logical() && e.Estimate(p.Problem).Partial })
}

// gather adds weight × e to the left side of a rule.
func (p *Poster) gather(rule *model.Linear, e *model.Expr, weight int) {
	// A larger coefficient could overflow beside a domain of zero width, which the builder's check lets pass.
	const mostWeight = 1 << 29
	factor := slices.IndexFunc(e.Args[:min(len(e.Args), 2)], func(arg *model.Expr) bool { return arg.Op == model.Const })
	switch {
	case e.Op == model.Const:
		rule.Constant -= weight * e.Value
	case e.Op == model.Neg:
		p.gather(rule, e.Args[0], -weight)
	case e.Op == model.Add:
		for _, arg := range e.Args {
			p.gather(rule, arg, weight)
		}
	case e.Op == model.Mul && factor >= 0 && interval.Point(interval.Times(weight, e.Args[factor].Value)).Magnitude() < mostWeight:
		p.gather(rule, e.Args[1-factor], weight*e.Args[factor].Value)
	case e.Op == model.Mul && factor >= 0:
		x := p.auxiliary(e, model.Domain{Range: e.Estimate(p.Problem).Join(interval.Point(0))})
		p.formula(e, x)
		rule.Terms = append(rule.Terms, model.Term{Coefficient: weight, Variable: x})
	case e.Op.Logical():
		l := p.literal(e)
		rule.Terms, rule.Constant = append(rule.Terms, model.Term{Coefficient: weight * (2*l.v - 1), Variable: l.x}), rule.Constant-weight*(1-l.v)
	default:
		rule.Terms = append(rule.Terms, model.Term{Coefficient: weight, Variable: p.variable(e)})
	}
}

// comparison is a comparison as a linear rule. Its sides are required to be defined.
func (p *Poster) comparison(e *model.Expr) *model.Linear {
	rule := &model.Linear{}
	switch e.Op {
	case model.Lt:
		rule.Constant = -1
	case model.Eq:
		rule.Relation = model.Equal
	case model.Ne:
		rule.Relation = model.NotEqual
	}
	p.gather(rule, e.Args[0], 1)
	p.gather(rule, e.Args[1], -1)
	return rule.Merged()
}

// literal is true when a variable of 0 and 1 has the value v.
type literal struct{ x, v int }

func (l literal) not() literal { return literal{l.x, 1 - l.v} }

func (l literal) holds(e *engine.Engine) bool { return e.Fixed(l.x) && e.Min(l.x) == l.v }

func (l literal) fails(e *engine.Engine) bool { return e.Fixed(l.x) && e.Min(l.x) != l.v }

func (l literal) set(e *engine.Engine) bool { return e.Fix(l.x, l.v) }

func (p *Poster) literals(conditions []*model.Expr, truth bool) []literal {
	literals := make([]literal, len(conditions))
	for i, e := range conditions {
		if literals[i] = p.literal(e); !truth {
			literals[i] = literals[i].not()
		}
	}
	return literals
}

// literal is one that holds exactly if the condition does.
func (p *Poster) literal(e *model.Expr) literal {
	fresh := func() int { return p.auxiliary(e, model.Between(0, 1)) }
	switch {
	case p.partial(append([]*model.Expr{e}, e.Args...)):
		x := fresh()
		p.formula(model.Truth(e), x) // it is false where a side is undefined, so the sides may not be required to be
		return literal{x, 1}
	case e.Op == model.Not:
		return p.literal(e.Args[0]).not()
	case e.Op == model.Or || e.Op == model.And:
		// All are true unless one is false.
		some := literal{fresh(), 1}
		if p.clause(p.literals(e.Args, e.Op == model.Or), some); e.Op == model.And {
			return some.not()
		}
		return some
	case e.Op == model.In:
		x := fresh()
		p.membership(p.variable(e.Args[0]), e.Set, literal{x, 1})
		return literal{x, 1}
	case isComparison(e.Op):
		return p.reified(p.comparison(e), fresh)
	}
	return p.literal(model.Apply(model.Ne, e, model.Number(0)))
}
