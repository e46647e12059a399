package jsonform

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
)

func readScale(root jsondoc.Node) int {
	node := root.Get("scale")
	scale := max(node.IntFrom(1), 1)
	if scale > model.MaxScale {
		node.Failf("the scale exceeds the limit of 1,000,000")
	} else if scale > 1 && root.Get("variables").Present() {
		node.Failf(`a problem with a "scale" has only tasks, and no "variables"`)
	}
	return min(scale, model.MaxScale)
}

// inSteps restates an expression, whose numbers are in the user's unit, over starts that count steps.
func (r *reader) inSteps(e *model.Expr, node jsondoc.Node) *model.Expr {
	if slices.ContainsFunc(e.Args, r.isChoice) || r.isChoice(e) || r.parser.Fractions[e] {
		return e
	} else if e.Op == model.Mul && slices.ContainsFunc(e.Args, func(factor *model.Expr) bool { return r.parser.Fractions[factor] }) {
		node.Failf("times can be multiplied by whole numbers only; multiply the other terms instead")
	}
	stepped := &model.Expr{Op: e.Op, Value: e.Value, Args: slices.Clone(e.Args)}
	for i, arg := range e.Args {
		switch isCondition := e.Op >= model.Not || e.Op == model.If && i == 0; {
		case isCondition && arg.Op == model.Const:
		case isCondition:
			stepped.Args[i] = r.inSteps(arg, node)
		case e.Op == model.Mul && i == slices.IndexFunc(e.Args, func(factor *model.Expr) bool { return factor.Op == model.Const }):
		default:
			stepped.Args[i] = r.asTime(r.inSteps(arg, node))
		}
	}
	switch e.Op {
	case model.Const:
		stepped.Value *= r.scale
	case model.In:
		stepped.Set = new(model.Between(e.Set.Min*r.scale, e.Set.Max*r.scale))
		if !e.Set.Dense() {
			node.Failf(`with a "scale", write a set of times as alternatives, such as a = 1 \/ a = 3`)
		}
	case model.Mul, model.Div, model.Mod, model.Pow, model.Lookup, model.Element:
		if e.Op != model.Mul || e.Args[0].Op != model.Const && e.Args[1].Op != model.Const {
			node.Failf(`with a "scale", times can be added, compared and multiplied by numbers, but nothing else`)
		}
	}
	return stepped
}

// asTime makes a condition that is used as a number count one unit, and not one step.
func (r *reader) asTime(e *model.Expr) *model.Expr {
	if e.Op.Logical() {
		return model.Product(model.Number(r.scale), e)
	}
	return e
}

func (r *reader) isChoice(e *model.Expr) bool {
	if e.Op == model.Lookup {
		e = e.Args[0]
	}
	return e.Op == model.Var && r.builder.Variable(e.Value).Unscored
}
