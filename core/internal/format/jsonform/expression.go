package jsonform

import (
	"cmp"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
)

func expressionType() constraintType {
	return constraintType{"expression", []string{"expression"}, func(r *reader, item jsondoc.Node, c model.Constraint) {
		r.condition(item.Need("expression"), c)
	}}
}

func (r *reader) condition(text jsondoc.Node, c model.Constraint) {
	c.Name = cmp.Or(c.Name, fault.Shorten(text.Text()))
	r.builder.AddCondition(c, r.expression(text, r.parser.Condition))
}

func (w *writer) Expression(r *model.Expression) bool {
	w.kind("expression")
	w.field("expression", w.expression(model.Truth(r.Condition)))
	return true
}
