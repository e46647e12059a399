package jsonform

import (
	"strconv"

	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
)

func inverseType() constraintType {
	return constraintType{"inverse", []string{"from", "to", "fromBase", "toBase"}, (*reader).inverse}
}

func (r *reader) inverse(item jsondoc.Node, c model.Constraint) {
	from, to := r.integers(item, "from", &c), r.integers(item, "to", &c)
	r.builder.AddRule(c, &model.Inverse{
		From: r.builder.Scope(c, from...), To: r.builder.Scope(c, to...), FromBase: item.Get("fromBase").Int(), ToBase: item.Get("toBase").Int(),
	})
}

func (w *writer) Inverse(r *model.Inverse) bool {
	w.kind("inverse")
	w.terms("from", r.From)
	w.terms("to", r.To)
	w.field("fromBase", strconv.Itoa(r.FromBase))
	w.field("toBase", strconv.Itoa(r.ToBase))
	return true
}
