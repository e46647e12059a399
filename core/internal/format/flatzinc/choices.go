package flatzinc

import (
	"slices"
	"strings"
)

// The compiler writes y = if c then a else b endif as two clauses: c -> y = a, and not c -> y = b. It does the same
// for an index that may leave its array. This file finds such pairs, and defines y by them. The clauses stay.

// branch says that a variable equals something when a guard holds, or when it does not.
type branch struct {
	subject, guard *variable
	holds          bool
}

func (r *reader) recoverChoices() {
	conjunctions := map[string]*variable{}
	for _, v := range r.variables {
		if v.call != nil && v.call.name == "array_bool_and" {
			conjunctions[keyOf(v.args[0].terms)] = v
		}
	}
	branches := map[branch]*call{}
	note := func(truth, guard *variable, holds bool) {
		for _, equation := range equationsOf(truth) {
			equation.each(func(v *variable) {
				if guard == nil || v == guard || v.call != nil || v.isFixed() || v.cell != nil && !v.cell.isGiven || !equation.solvesFor(v) {
					return
				}
				if branches[branch{v, guard, holds}] = equation; branches[branch{v, guard, !holds}] != nil {
					v.definition = definition{branches[branch{v, guard, true}], guard, branches[branch{v, guard, false}]}
				}
			})
		}
	}
	for i := range r.calls {
		switch positive, negative := literalsOf(&r.calls[i]); {
		case len(positive) == 1 && len(negative) == 1:
			note(positive[0].variable, negative[0].variable, true)
		case len(positive) == 1 && len(negative) > 1:
			note(positive[0].variable, conjunctions[keyOf(negative)], true)
		case len(positive) == 2 && len(negative) == 0:
			note(positive[0].variable, positive[1].variable, false)
			note(positive[1].variable, positive[0].variable, false)
		}
	}
}

func literalsOf(c *call) (positive, negative []term) {
	if c.name == "bool_clause" && len(c.args) == 2 {
		return c.args[0].terms, c.args[1].terms
	} else if c.name == "array_bool_or" && c.fits("Vn") && c.number(1) == 1 {
		return c.args[0].terms, nil
	}
	return nil, nil
}

// keyOf is the same for the same variables in any order.
func keyOf(terms []term) string {
	names := make([]string, len(terms))
	for i, t := range terms {
		if names[i] = string(rune('0' + t.number&1)); t.variable != nil {
			names[i] = t.name
		}
	}
	slices.Sort(names)
	return strings.Join(names, " ")
}

// equationsOf lists those that hold when a Boolean does: its own, or those of the Booleans that it joins.
func equationsOf(truth *variable) (equations []*call) {
	parts := []term{{variable: truth}}
	if truth != nil && truth.call != nil && truth.call.name == "array_bool_and" {
		parts = truth.args[0].terms
	}
	for _, t := range parts {
		if t.variable != nil && t.call != nil && t.guard == nil && (t.call.name == "int_eq_reif" || t.call.name == "int_lin_eq_reif") {
			equations = append(equations, t.call)
		}
	}
	return equations
}
