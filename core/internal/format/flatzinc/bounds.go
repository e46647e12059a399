package flatzinc

import (
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

func isOpenEnd(bound int) bool { return max(bound, -bound) >= model.MaxValue }

// boundUnknowns gives bounds to variables that are declared without, where a sum implies them. The compiler does not always.
func (r *reader) boundUnknowns() {
	const mostPasses = 8
	for pass, changed := 0, true; changed && pass < mostPasses; pass++ {
		changed = false
		for i := range r.calls {
			c := asSum(&r.calls[i])
			if c.name != "int_lin_le" && c.name != "int_lin_eq" || !c.fits("NVn") || len(c.args[0].terms) != len(c.args[1].terms) {
				continue
			}
			changed = boundBySum(c, 1) || changed
			changed = c.name == "int_lin_eq" && boundBySum(c, -1) || changed
		}
	}
}

// asSum states a comparison as a sum, and leaves any other call as it is.
func asSum(c *call) *call {
	if c.name != "int_le" && c.name != "int_lt" || !c.fits("vv") {
		return c
	}
	limit := map[string]int{"int_lt": -1}[c.name]
	return &call{name: "int_lin_le", args: []argument{
		{terms: []term{{number: 1}, {number: -1}}}, {terms: []term{c.args[0].terms[0], c.args[1].terms[0]}}, {terms: []term{{number: limit}}},
	}}
}

// boundBySum is for sign × sum ≤ sign × constant, and reports whether it has closed an open end.
func boundBySum(c *call, sign int) (changed bool) {
	spare, terms := sign*c.number(2), c.args[1].terms
	ends := func(at int) (coefficient, least, most int) {
		coefficient, span := sign*c.args[0].terms[at].number, interval.Point(terms[at].number)
		if terms[at].variable != nil {
			span = rangeOf(terms[at].domain)
		}
		if coefficient < 0 {
			return -coefficient, -span.Max, -span.Min
		}
		return coefficient, span.Min, span.Max
	}
	// A term without a least value can still be bounded by the others, but bounds none of them.
	open := -1
	for at := range terms {
		weight, least, _ := ends(at)
		if isOpenEnd(least) && open < 0 {
			open = at
		} else if spare -= interval.Times(weight, least); isOpenEnd(least) || max(spare, -spare) > model.MaxDerived {
			return false
		}
	}
	for at, t := range terms {
		weight, least, most := ends(at)
		if weight == 0 || t.variable == nil || t.domain == nil || !isOpenEnd(most) || open >= 0 && at != open {
			continue
		}
		kept := interval.Range{Min: least, Max: interval.FloorDiv(spare, weight)}
		if at != open {
			kept.Max += least
		}
		if kept.Max < least || isOpenEnd(kept.Max) {
			continue
		}
		if sign*c.args[0].terms[at].number < 0 {
			kept = kept.Neg()
		}
		t.domain, changed = new(t.domain.Within(kept)), true
	}
	return changed
}
