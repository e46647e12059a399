package jsonform

import (
	"strconv"

	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
)

func cumulativeType() constraintType {
	return constraintType{"cumulative", []string{"starts", "durations", "demands", "capacity"}, (*reader).cumulative}
}

func (r *reader) cumulative(item jsondoc.Node, c model.Constraint) {
	starts, durations, demands := r.integers(item, "starts", &c), r.integers(item, "durations", &c), r.integers(item, "demands", &c)
	capacity := r.term(item.Need("capacity")).Expr
	sameLength(item, []string{"starts", "durations", "demands"}, starts, durations, demands)
	r.builder.AddCumulative(c, starts, durations, demands, capacity)
}

func (w *writer) Sharing(r *model.Sharing) bool {
	w.kind("cumulative")
	w.terms("starts", r.Scope())
	w.field("durations", joined("[]", r.Uses, func(use model.Use) string { return strconv.Itoa(use.Duration) }))
	w.field("demands", joined("[]", r.Uses, func(use model.Use) string { return strconv.Itoa(use.Demand) }))
	w.field("capacity", strconv.Itoa(r.Capacity))
	return true
}

func (w *writer) Cumulative(r *model.Cumulative) bool {
	w.kind("cumulative")
	w.terms("starts", r.Starts)
	w.terms("durations", r.Durations)
	w.terms("demands", r.Demands)
	w.field("capacity", w.term(r.Capacity))
	return true
}
