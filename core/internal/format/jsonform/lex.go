package jsonform

import (
	"strconv"

	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
)

func lexType() constraintType {
	return constraintType{"lex", []string{"first", "second", "strict"}, (*reader).lex}
}

func (r *reader) lex(item jsondoc.Node, c model.Constraint) {
	first, second := r.integers(item, "first", &c), r.integers(item, "second", &c)
	sameLength(item, []string{"first", "second"}, first, second)
	r.builder.AddLex(c, first, second, item.Get("strict").Bool())
}

func (w *writer) Lex(r *model.Lex) bool {
	w.kind("lex")
	w.terms("first", r.First)
	w.terms("second", r.Second)
	w.field("strict", strconv.FormatBool(r.Strict))
	return true
}
