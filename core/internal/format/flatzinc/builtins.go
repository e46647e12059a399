package flatzinc

import (
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/model"
)

// builtin says what a call means. If it has a result, that argument equals what the others compute. Otherwise they compute a condition.
type builtin struct {
	signature string
	result    int
	compute   func(r *reader, c *call) *model.Expr
}

const noResult = -1

func operation(op model.Op) func(*reader, *call) *model.Expr {
	return func(r *reader, c *call) *model.Expr { return model.Fold(op, r.one(c, 0), r.one(c, 1)) }
}

func comparison(name string) (op model.Op, found bool) {
	at := slices.Index([]string{"eq", "ne", "le", "lt"}, name)
	return model.Eq + model.Op(at), at >= 0
}

// relation is a builtin that may be reified.
func relation(name string) (builtin, bool) {
	family, rest, _ := strings.Cut(name, "_")
	if op, found := comparison(strings.TrimPrefix(rest, "lin_")); found && (family == "int" || family == "bool") {
		if !strings.HasPrefix(rest, "lin_") {
			return builtin{"vv", noResult, operation(op)}, true
		}
		return builtin{"NVv", noResult, func(r *reader, c *call) *model.Expr { return model.Fold(op, r.sum(c, nil, 1), r.one(c, 2)) }}, true
	}
	switch name {
	case "int_ge", "bool_ge":
		return builtin{"vv", noResult, func(r *reader, c *call) *model.Expr { return model.Fold(model.Le, r.one(c, 1), r.one(c, 0)) }}, true
	case "int_gt", "bool_gt":
		return builtin{"vv", noResult, func(r *reader, c *call) *model.Expr { return model.Fold(model.Lt, r.one(c, 1), r.one(c, 0)) }}, true
	case "bool_xor":
		return builtin{"vv", noResult, operation(model.Ne)}, true
	case "bool_and":
		return builtin{"vv", noResult, func(r *reader, c *call) *model.Expr { return model.All(r.one(c, 0), r.one(c, 1)) }}, true
	case "bool_or":
		return builtin{"vv", noResult, func(r *reader, c *call) *model.Expr { return model.Any(r.one(c, 0), r.one(c, 1)) }}, true
	case "array_bool_and":
		return builtin{"V", noResult, func(r *reader, c *call) *model.Expr { return model.All(r.many(c, 0)...) }}, true
	case "array_bool_or":
		return builtin{"V", noResult, func(r *reader, c *call) *model.Expr { return model.Any(r.many(c, 0)...) }}, true
	case "array_bool_xor":
		return builtin{"V", noResult, (*reader).isOdd}, true
	case "bool_clause":
		return builtin{"VV", noResult, (*reader).clause}, true
	case "set_in":
		return builtin{"vd", noResult, func(r *reader, c *call) *model.Expr { return member(r.one(c, 0), c.args[1].sets[0]) }}, true
	case "leeway_lex":
		return builtin{"VVn", noResult, (*reader).inLexOrder}, true
	}
	return builtin{}, false
}

// function is a builtin with a result.
func function(name string) (builtin, bool) {
	if at := slices.Index([]string{"int_times", "int_div", "int_mod", "int_min", "int_max"}, name); at >= 0 {
		return builtin{"vvv", 2, operation([]model.Op{model.Mul, model.Div, model.Mod, model.Min, model.Max}[at])}, true
	}
	switch name {
	case "int_plus":
		return builtin{"vvv", 2, func(r *reader, c *call) *model.Expr { return model.Sum(r.one(c, 0), r.one(c, 1)) }}, true
	case "int_pow", "int_pow_fixed":
		return builtin{"vvv", 2, (*reader).power}, true
	case "int_abs":
		return builtin{"vv", 1, func(r *reader, c *call) *model.Expr { return model.Fold(model.Abs, r.one(c, 0)) }}, true
	case "bool2int":
		return builtin{"vv", 1, func(r *reader, c *call) *model.Expr { return r.one(c, 0) }}, true
	case "bool_not":
		return builtin{"vv", 1, func(r *reader, c *call) *model.Expr { return model.Negation(r.one(c, 0)) }}, true
	case "array_int_maximum":
		return builtin{"vV", 0, func(r *reader, c *call) *model.Expr { return r.extreme(model.Max, c) }}, true
	case "array_int_minimum":
		return builtin{"vV", 0, func(r *reader, c *call) *model.Expr { return r.extreme(model.Min, c) }}, true
	case "array_int_element", "array_bool_element", "array_var_int_element", "array_var_bool_element":
		return builtin{"vVv", 2, (*reader).element}, true
	case "leeway_if", "leeway_if_bool":
		return builtin{"VVv", 2, (*reader).choice}, true
	}
	return builtin{}, false
}

// meaning finds the builtin of a call. If it is only implied by its result, and need not equal it, it is half reified.
func meaning(c *call) (b builtin, isHalf, found bool) {
	if b, found = function(c.name); !found {
		plain, isHalf := strings.CutSuffix(c.name, "_imp")
		// The Boolean operators take their result without a change of name.
		if b, found = relation(strings.TrimSuffix(plain, "_reif")); found && len(c.args) > len(b.signature) {
			b.signature, b.result = b.signature+"v", len(b.signature)
			c.expect(b.signature)
			return b, isHalf, true
		} else if found && plain != c.name || strings.HasSuffix(plain, "_reif") && found {
			c.fail("lacks its last argument")
		}
	}
	if found {
		c.expect(b.signature)
	}
	return b, false, found
}

// post adds a call as a constraint.
func (r *reader) post(c *call) {
	b, isHalf, found := meaning(c)
	if !found {
		r.postGlobal(c)
		return
	}
	condition := b.compute(r, c)
	if b.result != noResult {
		switch result := r.one(c, b.result); {
		case isHalf:
			condition = model.Implies(result, condition)
		case condition.Op.Logical() && result.Is(1):
		case condition.Op.Logical() && result.Is(0):
			condition = model.Negation(condition)
		default:
			condition = model.Fold(model.Eq, result, condition)
		}
	}
	if _, isKnown := r.items[inconsistency]; isKnown && condition.Is(0) {
		c.item = inconsistency
	}
	r.require(c, condition, false)
}

func (r *reader) require(c *call, condition *model.Expr, breaksSymmetry bool) {
	if condition.Op == model.And && r.orders[condition] == nil {
		for _, part := range condition.Args {
			r.require(c, part, breaksSymmetry)
		}
		return
	}
	constraint := r.constraint(c, condition)
	constraint.SymmetryBreaking = breaksSymmetry
	if order := r.orders[condition]; order != nil {
		r.AddLex(constraint, r.many(order, 0), r.many(order, 1), order.number(2) == 1)
	} else if !condition.Is(1) {
		r.AddCondition(constraint, r.Admit(condition, constraint.Place))
	}
}

func member(e *model.Expr, set *model.Domain) *model.Expr {
	if set == nil {
		return model.Number(0)
	}
	return model.Member(e, *set)
}

// sum is the terms of a linear call times a sign, without one variable.
func (r *reader) sum(c *call, without *variable, sign int) *model.Expr {
	c.expectAlike(0, 1)
	terms := make([]*model.Expr, 0, len(c.args[1].terms))
	for i, t := range c.args[1].terms {
		switch coefficient := sign * c.args[0].terms[i].number; {
		case t.variable == without && without != nil:
		case coefficient == -1:
			terms = append(terms, model.Fold(model.Neg, r.value(t)))
		default:
			terms = append(terms, model.Product(model.Number(coefficient), r.value(t)))
		}
	}
	return model.Sum(terms...)
}

func (r *reader) clause(c *call) *model.Expr {
	literals := r.many(c, 0)
	for _, negative := range r.many(c, 1) {
		literals = append(literals, model.Negation(negative))
	}
	return model.Any(literals...)
}

func (r *reader) isOdd(c *call) *model.Expr {
	return model.Fold(model.Eq, model.Fold(model.Mod, model.Sum(r.many(c, 0)...), model.Number(2)), model.Number(1))
}

// power is 1 div pow(x, -y) for a negative y.
func (r *reader) power(c *call) *model.Expr {
	base, exponent := r.one(c, 0), r.one(c, 1)
	if exponent.Estimate(r).Min >= 0 {
		return model.Fold(model.Pow, base, exponent)
	}
	raised := model.Fold(model.Pow, base, model.Fold(model.Abs, exponent))
	return model.Choose(model.Fold(model.Le, model.Number(0), exponent), raised, model.Fold(model.Div, model.Number(1), raised))
}

func (r *reader) extreme(op model.Op, c *call) *model.Expr {
	if len(c.args[1].terms) == 0 {
		c.fail("is of nothing")
	}
	return model.Fold(op, r.many(c, 1)...)
}

func (r *reader) element(c *call) *model.Expr {
	entries, index := c.args[1].terms, model.Plus(r.one(c, 0), -1)
	if len(entries) == 0 {
		return model.Apply(model.Div, index, model.Number(0)) // undefined, whatever the index
	} else if table := r.tables[&entries[0]]; table != nil && index.Op != model.Const {
		return &model.Expr{Op: model.Lookup, Args: []*model.Expr{index}, Table: table}
	}
	e := model.Entry(r.many(c, 1), index)
	r.tables[&entries[0]] = e.Table
	return e
}

// choice is the value beside the first condition that holds. The last always does.
func (r *reader) choice(c *call) *model.Expr {
	c.expectAlike(0, 1)
	conditions, values := r.many(c, 0), r.many(c, 1)
	if len(values) == 0 {
		c.fail("is of nothing")
	}
	chosen := values[len(values)-1]
	for i, condition := range slices.Backward(conditions[:len(values)-1]) {
		chosen = model.Choose(condition, values[i], chosen)
	}
	return chosen
}

// inLexOrder compares two lists by halves, so that a long one does not nest deeply.
func (r *reader) inLexOrder(c *call) *model.Expr {
	c.expectAlike(0, 1)
	var before func(a, b []*model.Expr, op model.Op) *model.Expr
	before = func(a, b []*model.Expr, op model.Op) *model.Expr {
		if len(a) <= 1 {
			return model.Fold(op, model.Sum(a...), model.Sum(b...))
		}
		half, equalities := len(a)/2, []*model.Expr(nil)
		for i := range half {
			equalities = append(equalities, model.Fold(model.Eq, a[i], b[i]))
		}
		return model.Any(before(a[:half], b[:half], model.Lt), model.All(append(equalities, before(a[half:], b[half:], op))...))
	}
	e := before(r.many(c, 0), r.many(c, 1), model.Le+model.Op(c.number(2)&1))
	if e.Op == model.Or || e.Op == model.And {
		r.orders[e] = c
	}
	return e
}
