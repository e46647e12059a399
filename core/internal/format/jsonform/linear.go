package jsonform

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
)

func linearType() constraintType {
	return constraintType{"linear", []string{"scope", "coefficients", "operator", "constant"}, (*reader).linear}
}

func (r *reader) linear(item jsondoc.Node, c model.Constraint) {
	scope := r.integers(item, "scope", &c)
	coefficients := slices.Collect(item.Need("coefficients").Items())
	if len(coefficients) != len(scope) {
		item.Get("coefficients").Failf("expected %d coefficients, one for each variable of the scope", len(scope))
		return
	}
	sum := model.Apply(model.Add)
	for i, e := range scope {
		sum.Args = append(sum.Args, model.Apply(model.Mul, model.Number(coefficients[i].Int()), e))
	}
	operator := item.Need("operator")
	scale := r.scale
	if !slices.ContainsFunc(scope, func(e *model.Expr) bool { return !r.isChoice(e) }) {
		scale = 1
	}
	comparison, known := model.Compare(operator.Text(), sum, model.Number(item.Need("constant").Time(scale, model.MinValue)))
	if !known {
		operator.Failf("%s", fault.Unknown("operator", operator.Text(), []string{"<=", "<", ">=", ">", "=", "!="}))
		return
	}
	r.builder.AddCondition(c, comparison)
}

func (w *writer) Linear(r *model.Linear) bool {
	return w.Expression(&model.Expression{Condition: r.Condition()})
}
