package jsonform

import (
	"strconv"

	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
)

func circuitType() constraintType {
	return constraintType{"circuit", []string{"scope", "base"}, (*reader).circuit}
}

func (r *reader) circuit(item jsondoc.Node, c model.Constraint) {
	successors := r.integers(item, "scope", &c)
	r.builder.AddRule(c, &model.Circuit{Successors: r.builder.Scope(c, successors...), Base: item.Get("base").Int()})
}

func (w *writer) Circuit(r *model.Circuit) bool {
	w.kind("circuit")
	w.terms("scope", r.Successors)
	w.field("base", strconv.Itoa(r.Base))
	return true
}
