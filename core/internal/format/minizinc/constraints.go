package minizinc

import (
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// isWrapper reports whether a function only says what its constraint is for.
func isWrapper(name string) bool {
	return name == "symmetry_breaking_constraint" || name == "redundant_constraint" || name == "implied_constraint"
}

// require adds an expression that must hold. It goes down through conjunctions and loops, so that each
// part is a constraint with a name of its own, and a global constraint keeps its propagator.
func (r *reader) require(n *node, symmetryBreaking bool) {
	r.spend(1, n)
	isCall := func(name string) bool { return n.kind == callNode && n.text == name && len(n.args) == 1 }
	switch {
	case n.kind == operatorNode && n.text == `/\`:
		for _, part := range n.args {
			r.require(part, symmetryBreaking)
		}
	case isCall(n.text) && isWrapper(n.text):
		r.require(n.args[0], symmetryBreaking || n.text == "symmetry_breaking_constraint")
	case isCall("forall") && n.args[0].kind == listNode:
		r.each(n.args[0].generators, model.Number(1), func(guard *model.Expr) {
			for _, part := range n.args[0].args {
				r.requireIf(guard, part, symmetryBreaking)
			}
		})
	case n.kind == operatorNode && n.text == "->":
		r.requireIf(r.eval(n.args[0]).condition(n.args[0]), n.args[1], symmetryBreaking, n)
	case n.kind == ifNode:
		test := r.eval(n.args[0]).condition(n.args[0])
		r.requireIf(test, n.args[1], symmetryBreaking, n)
		r.requireIf(model.Negation(test), n.args[2], symmetryBreaking, n)
	case n.kind == callNode && r.global(n.text) != nil:
		r.global(n.text)(n, r.constraint(n, symmetryBreaking))
	default:
		r.add(n, symmetryBreaking, r.eval(n).condition(n))
	}
}

// requireIf adds that a part holds if the guard does. The constraint is named after the part, or after the whole if that is given.
func (r *reader) requireIf(guard *model.Expr, part *node, symmetryBreaking bool, whole ...*node) {
	if guard.Is(1) {
		r.require(part, symmetryBreaking)
	} else if !guard.Is(0) {
		r.add(append(whole, part)[0], symmetryBreaking, model.Implies(guard, r.eval(part).condition(part)))
	}
}

func (r *reader) add(n *node, symmetryBreaking bool, condition *model.Expr) {
	if !condition.Is(1) {
		r.AddInferring(r.constraint(n, symmetryBreaking), r.Admit(condition, n.Place))
	}
}

func (r *reader) constraint(n *node, symmetryBreaking bool) model.Constraint {
	const stepsPerConstraint = 10
	r.spend(stepsPerConstraint, n)
	text := fault.Shorten(strings.Join(strings.Fields(n.source[:min(len(n.source), 300)]), " "))
	return model.Constraint{Name: text + r.describeBindings(), Place: n.Place, SymmetryBreaking: symmetryBreaking}
}

// global is the way to add the global constraint of a name, or nil.
func (r *reader) global(name string) func(*node, model.Constraint) {
	switch name {
	case "alldifferent", "all_different":
		return func(n *node, c model.Constraint) { r.AddAllDifferent(c, r.integers(r.only(n, 1)[0]), nil) }
	case "alldifferent_except_0", "all_different_except_0":
		return func(n *node, c model.Constraint) { r.AddAllDifferent(c, r.integers(r.only(n, 1)[0]), []int{0}) }
	case "table":
		return r.table
	case "disjunctive":
		return r.disjunctive
	case "cumulative":
		return r.cumulative
	}
	return nil
}

func (r *reader) table(n *node, c model.Constraint) {
	columns, rows := r.integers(r.only(n, 2)[0]), r.eval(n.args[1]).asArray(n.args[1])
	if len(columns) == 0 || len(rows.dimensions) != 2 || rows.dimensions[1].Size() != len(columns) {
		n.args[1].Failf("the table needs two dimensions, and a column for each of the %d variables", len(columns))
	}
	offsets := make([]int, len(columns))
	for i, e := range columns {
		if e.Op == model.Add && len(e.Args) == 2 && e.Args[1].Op == model.Const { // as a variable of an enum is
			columns[i], offsets[i] = e.Args[0], e.Args[1].Value
		}
	}
	r.spend(len(rows.cells)/4, n)
	cells := make([]int32, len(rows.cells))
	for i, cell := range rows.cells {
		v := cell.fixed(n.args[1]) - offsets[i%len(columns)]
		if cells[i] = int32(v); int(cells[i]) != v {
			n.args[1].Failf("%d exceeds the limit of ±2^31", v)
		}
	}
	r.AddTable(c, columns, cells, true, false)
}

// tasks reads the arrays of a resource, which must be of one length.
func (r *reader) tasks(n *node, count int) (lists [][]*model.Expr) {
	for i, arg := range n.args[:count] {
		if lists = append(lists, r.integers(arg)); len(lists[i]) != len(lists[0]) {
			arg.Failf("%s has %d entries, but there are %d starts", fault.Shorten(arg.source), len(lists[i]), len(lists[0]))
		}
	}
	return lists
}

func (r *reader) mayBeNegative(terms []*model.Expr, n *node) bool {
	return slices.ContainsFunc(terms, func(term *model.Expr) bool { return r.Admit(term, n.Place).Estimate(r.Builder).Min < 0 })
}

func (r *reader) disjunctive(n *node, c model.Constraint) {
	r.only(n, 2)
	lists := r.tasks(n, 2)
	for _, duration := range lists[1] {
		if r.mayBeNegative([]*model.Expr{duration}, n) {
			r.AddCondition(c, model.Fold(model.Le, model.Number(0), duration))
		}
	}
	r.AddCumulative(c, lists[0], lists[1], slices.Repeat([]*model.Expr{model.Number(1)}, len(lists[0])), model.Number(1))
}

func (r *reader) cumulative(n *node, c model.Constraint) {
	capacity := r.eval(r.only(n, 4)[3]).integer(n.args[3])
	lists := r.tasks(n, 3)
	if r.mayBeNegative(slices.Concat(lists[1], lists[2], []*model.Expr{capacity}), n) {
		n.Failf("cumulative needs durations, demands and a capacity that cannot be negative")
	}
	r.AddCumulative(c, lists[0], lists[1], lists[2], capacity)
}
