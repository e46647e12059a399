package expression

import (
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

func (p *parse) binary(operator string, left, right operand) operand {
	arithmetic := func(op model.Op) operand {
		return p.node(model.Apply(op, p.integer(left), p.integer(right)), left, right)
	}
	switch operator {
	case "+":
		return p.chain(model.Add, left, p.integer(left), right, p.integer(right))
	case "-":
		return p.chain(model.Add, left, p.integer(left), right, p.negated(p.integer(right)))
	case "*":
		return arithmetic(model.Mul)
	case "div":
		return arithmetic(model.Div)
	case "mod":
		return arithmetic(model.Mod)
	case "^":
		return arithmetic(model.Pow)
	case "=", "!=", "<", "<=", ">", ">=":
		return p.node(p.comparison(operator, left, right), left, right)
	}
	a, b := p.condition(left), p.condition(right)
	switch operator {
	case `/\`:
		return p.chain(model.And, left, a, right, b)
	case `\/`:
		return p.chain(model.Or, left, a, right, b)
	case "->":
		return p.node(model.Apply(model.Or, model.Apply(model.Not, a), b), left, right)
	case "<-":
		return p.node(model.Apply(model.Or, a, model.Apply(model.Not, b)), left, right)
	case "xor":
		return p.node(model.Apply(model.Ne, a, b), left, right)
	}
	return p.node(model.Apply(model.Eq, a, b), left, right)
}

// chain joins a and b, and keeps a long run of one operator flat.
func (p *parse) chain(op model.Op, left operand, a *model.Expr, right operand, b *model.Expr) operand {
	if a.Op != op {
		return p.node(model.Apply(op, a, b), left, right)
	}
	a.Args = append(a.Args, b)
	left.depth--
	return p.node(a, left, right)
}

func (p *parse) comparison(operator string, left, right operand) *model.Expr {
	a, b := p.sides(left, right, operator == "=" || operator == "!=")
	e, _ := model.Compare(operator, a, b)
	return e
}

// membership reads what follows "in": a range a..b, or a set in braces.
func (p *parse) membership(left operand) operand {
	if !p.accept("{") {
		low := p.expression(adding)
		p.require("..")
		high := p.expression(adding)
		if low.expr != nil && high.expr != nil && low.expr.Op == model.Const && high.expr.Op == model.Const && low.expr.Value <= high.expr.Value &&
			!p.Fractions[low.expr] && !p.Fractions[high.expr] {
			return p.within(left, model.Between(low.expr.Value, high.expr.Value))
		}
		return p.node(model.Apply(model.And, p.plainComparison("<=", low, left), p.plainComparison("<=", left, high)), left, low, high)
	}
	members := p.list("}")
	var constants []int
	for _, member := range members {
		if member.expr != nil && member.expr.Op == model.Const && !p.Fractions[member.expr] {
			constants = append(constants, member.expr.Value)
		}
	}
	if len(constants) == len(members) {
		return p.within(left, model.Among(constants))
	}
	cases := make([]*model.Expr, len(members))
	for i, member := range members {
		cases[i] = p.plainComparison("=", left, member)
	}
	return p.node(model.Apply(model.Or, cases...), append([]operand{left}, members...)...)
}

// plainComparison is for operands that "in" repeats. Were they tests of membership themselves,
// the expression would double in size at each level.
func (p *parse) plainComparison(operator string, left, right operand) *model.Expr {
	for _, o := range []operand{left, right} {
		if o.expr != nil && hasCondition(o.expr) {
			p.failAt(o.offset, `a condition can only be tested with "in" against numbers`)
			return model.Number(0)
		}
	}
	return p.comparison(operator, left, right)
}

func hasCondition(e *model.Expr) bool {
	found := e.Op.Logical()
	for _, arg := range e.Args {
		found = found || hasCondition(arg)
	}
	return found
}

func (p *parse) within(left operand, set model.Domain) operand {
	return p.node(&model.Expr{Op: model.In, Args: []*model.Expr{p.integer(left)}, Set: &set}, left)
}

// call reads a function's arguments, which may stand in a list: max(a, b) or max([a, b]).
func (p *parse) call(function token) operand {
	var parts []operand
	if p.listIsWholeArgument() && p.accept("[") {
		parts = p.list("]")
		p.require(")")
	} else {
		parts = p.list(")")
	}
	if function.text == "rank" && len(parts) == 1 && p.symbolsOf(parts[0]) != nil {
		parts[0].ranked = true
		return parts[0]
	}
	args := make([]*model.Expr, len(parts))
	for i, part := range parts {
		args[i] = p.integer(part)
	}
	op, wanted := model.Add, len(args)
	switch function.text {
	case "sum":
	case "min":
		op = model.Min
	case "max":
		op = model.Max
	case "abs":
		op, wanted = model.Abs, 1
	case "bool2int":
		wanted = 1
	case "pow":
		op, wanted = model.Pow, 2
	case "rank":
		p.failAt(function.offset, "rank takes one variable that has named values")
	default:
		p.failAt(function.offset, "%s", fault.Unknown("function", function.text, []string{"abs", "bool2int", "max", "min", "pow", "rank", "sum"}))
	}
	if len(args) != wanted {
		p.failAt(function.offset, "%s takes %d argument(s), not %d", function.text, wanted, len(args))
	}
	return p.node(model.Apply(op, args...), parts...)
}

// listIsWholeArgument tells max([a, b]) from max([a, b][i], c), by what follows the closing bracket.
func (p *parse) listIsWholeArgument() bool {
	if p.token.kind != sign || p.token.text != "[" {
		return false
	}
	ahead := *p
	for depth := 0; ahead.token.kind != endOfText; {
		if ahead.token.kind == sign {
			depth += strings.Count(ahead.token.text, "[") - strings.Count(ahead.token.text, "]")
		}
		if ahead.advance(); depth == 0 {
			break
		}
	}
	return ahead.token.kind != sign || ahead.token.text != "["
}

// integer takes the operand as a number. A condition counts as 1 or 0.
func (p *parse) integer(o operand) *model.Expr {
	if o.expr == nil {
		p.failAt(o.offset, "%q is a named value; it can only be compared with a variable that has named values", fault.Shorten(o.symbol))
		return model.Number(0)
	}
	if p.symbolsOf(o) != nil {
		p.failAt(o.offset, "%q has named values, which are not numbers; compare it with one of them", p.builder.Variable(o.expr.Value).Name)
	}
	return o.expr
}

// condition takes the operand as true or false. A variable of 0..1 will do, and so will a derived one.
func (p *parse) condition(o operand) *model.Expr {
	e := p.integer(o)
	switch {
	case e.Op.Logical():
		return e
	case e.Op == model.If:
		branch := func(arg *model.Expr) *model.Expr { return p.condition(operand{expr: arg, offset: o.offset}) }
		return model.Apply(model.If, e.Args[0], branch(e.Args[1]), branch(e.Args[2]))
	case e.Op == model.Const && (e.Value == 0 || e.Value == 1):
		return e
	case e.Op == model.Var && p.builder.Variable(e.Value).Domain.Min >= 0 && p.builder.Variable(e.Value).Domain.Max <= 1:
		return model.Apply(model.Ne, e, model.Number(0))
	}
	p.failAt(o.offset, "expected a condition, such as x < y, but this is a number")
	return e
}

func negated(e *model.Expr) *model.Expr {
	if e.Op == model.Const {
		return model.Number(-e.Value)
	}
	return model.Apply(model.Neg, e)
}
