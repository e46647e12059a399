package minizinc

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

func (r *reader) operate(n *node) value {
	if len(n.args) == 1 {
		return r.unary(n)
	}
	switch n.text {
	case `/\`, `\/`, "->", "<-":
		return truth(r.connect(n))
	case "+":
		terms := make([]*model.Expr, len(n.args))
		for i, arg := range n.args {
			terms[i] = r.eval(arg).integer(arg)
		}
		return value{expr: model.Sum(terms...)}
	}
	left, right := n.args[0], n.args[1]
	a, b := r.eval(left), r.eval(right)
	switch n.text {
	case "<->":
		return truth(model.Fold(model.Eq, a.condition(left), b.condition(right)))
	case "xor":
		return truth(model.Fold(model.Ne, a.condition(left), b.condition(right)))
	case "in":
		checkEnums(left, a.enum, b.asSet(right).enum)
		return truth(b.asSet(right).has(a.integer(left)))
	case "..":
		return value{set: &set{between(a.fixed(left), b.fixed(right)).Domain, cmp.Or(a.enum, b.enum)}}
	case "union", "diff", "intersect":
		return r.combine(n, a.asSet(left), b.asSet(right))
	case "++":
		if a.text != nil {
			return r.joined([]string{*a.text, b.asText(right)}, "", n)
		}
		if len(a.asArray(left).dimensions)+len(b.asArray(right).dimensions) != 2 {
			n.Failf("++ joins arrays of one dimension")
		}
		r.spend(len(a.array.cells)+len(b.array.cells), n)
		return list(slices.Concat(a.array.cells, b.array.cells))
	case "-", "*", "div", "mod", "^":
		return value{expr: r.arithmetic(n.text, a.integer(left), b.integer(right), n)}
	}
	return truth(r.compare(n.text, a, b, n))
}

func (r *reader) unary(n *node) value {
	arg := n.args[0]
	switch v := r.eval(arg); n.text {
	case "not":
		return truth(model.Negation(v.condition(arg)))
	case "-":
		return value{expr: model.Fold(model.Neg, v.integer(arg))}
	default:
		return value{expr: v.integer(arg)}
	}
}

// connect stops at an operand that settles the outcome, as those after it may index outside an array.
func (r *reader) connect(n *node) *model.Expr {
	args, settling, join := n.args, 1, model.Any
	switch n.text {
	case `/\`:
		settling, join = 0, model.All
	case "<-":
		args = []*node{args[1], args[0]}
	}
	var conditions []*model.Expr
	for i, arg := range args {
		condition := r.eval(arg).condition(arg)
		if i == 0 && (n.text == "->" || n.text == "<-") {
			condition = model.Negation(condition)
		}
		if conditions = append(conditions, condition); condition.Is(settling) {
			break
		}
	}
	return join(conditions...)
}

func (r *reader) arithmetic(operator string, a, b *model.Expr, n *node) *model.Expr {
	switch {
	case operator == "-":
		return model.Minus(a, b)
	case operator == "*":
		return model.Product(a, b)
	case operator == "^" && r.Admit(b, n.Place).Estimate(r.Builder).Min < 0:
		unsupported(n.Place, "a power that can be negative")
	case operator == "^":
		return model.Fold(model.Pow, a, b)
	case b.Is(0):
		handOver(n.Place, fmt.Sprintf("%s divides by zero%s", fault.Shorten(n.source), r.describeBindings()))
	case operator == "div":
		return model.Fold(model.Div, a, b)
	}
	return model.Fold(model.Mod, a, b)
}

func (r *reader) combine(n *node, a, b *set) value {
	members := r.members(a, n)
	if n.text == "union" {
		members = append(members, r.members(b, n)...)
	} else {
		members = slices.DeleteFunc(members, func(v int) bool { return b.Has(v) == (n.text == "diff") })
	}
	return setOf(members, cmp.Or(a.enum, b.enum))
}

func (r *reader) compare(operator string, a, b value, n *node) *model.Expr {
	if a.expr == nil || b.expr == nil {
		unsupported(n.Place, "a comparison of arrays or of sets")
	} else if a.enum != nil && b.enum != nil && a.enum != b.enum {
		n.Failf("%s compares values of %s and of %s", fault.Shorten(n.source), a.enum.name, b.enum.name)
	}
	// A variable of an enum is its rank plus a constant. Without that, it stands alone.
	left, right := a.expr, b.expr
	for _, side := range []value{b, a} {
		if e := side.expr; side.enum != nil && e.Op == model.Add && len(e.Args) == 2 && e.Args[1].Op == model.Const {
			left, right = model.Plus(a.expr, -e.Args[1].Value), model.Plus(b.expr, -e.Args[1].Value)
		}
	}
	comparison, _ := model.Compare(operator, left, right)
	return model.Fold(comparison.Op, comparison.Args...)
}
