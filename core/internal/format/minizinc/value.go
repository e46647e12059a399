package minizinc

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// value is what an expression comes to: a number or a truth, which may depend on variables, a set or an array.
type value struct {
	// expr is set for a number or a truth. The values of an enum are the numbers from 1.
	expr   *model.Expr
	isBool bool
	enum   *enum
	set    *set
	array  *array
	text   *string
}

type enum struct {
	name   string
	values []string
}

// set is a fixed set of integers. It is empty if its range is.
type set struct {
	model.Domain
	enum *enum
}

type array struct {
	// dimensions are ranges, and cells run through the last of them fastest.
	dimensions []set
	cells      []value
	// guards, if not nil, has the "where" of each cell, which depends on variables.
	guards []*model.Expr
}

func number(v int) value { return value{expr: model.Number(v)} }

func truth(condition *model.Expr) value { return value{expr: condition, isBool: true} }

func between(low, high int) set { return set{Domain: model.Between(low, max(high, low-1))} }

func setOf(members []int, of *enum) value {
	if len(members) == 0 {
		return value{set: &set{between(1, 0).Domain, of}}
	}
	return value{set: &set{model.Among(members), of}}
}

func list(cells []value) value {
	return value{array: &array{dimensions: []set{between(1, len(cells))}, cells: cells}}
}

// label is one of the set's members as the user knows it.
func (s *set) label(member int) string {
	if s.enum != nil && member >= 1 && member <= len(s.enum.values) {
		return s.enum.values[member-1]
	}
	return strconv.Itoa(member)
}

func (s *set) String() string { return s.label(s.Min) + ".." + s.label(s.Max) }

func (s *set) has(e *model.Expr) *model.Expr {
	if s.Empty() {
		return model.Number(0)
	}
	return model.Member(e, s.Domain)
}

func (v value) describe() string {
	switch {
	case v.array != nil:
		return "an array"
	case v.text != nil:
		return "a string"
	case v.set != nil:
		return "a set"
	case v.isBool:
		return "true or false"
	}
	return "a number"
}

func mismatch(n *node, wanted string, found value) {
	message := fmt.Sprintf("expected %s, but %s is %s", wanted, fault.Shorten(cmp.Or(n.source, "a missing else")), found.describe())
	if found.expr == nil { // MiniZinc takes a set for an array, and has more functions of both
		handOver(n.Place, message)
	}
	n.Failf("%s", message)
}

// integer is the value as a number. A truth counts as 1 or 0.
func (v value) integer(n *node) *model.Expr {
	if v.expr == nil {
		mismatch(n, "a number", v)
	}
	return v.expr
}

func (v value) condition(n *node) *model.Expr {
	if !v.isBool {
		mismatch(n, "true or false", v)
	}
	return v.expr
}

// fixed is the value as a number that needs no variable.
func (v value) fixed(n *node) int {
	if e := v.integer(n); e.Op != model.Const && len(e.Args) > 0 && !slices.ContainsFunc(e.Args, func(arg *model.Expr) bool { return arg.Op != model.Const }) {
		n.Failf("%s is undefined or too large", fault.Shorten(n.source))
	} else if e.Op != model.Const {
		handOver(n.Place, fault.Shorten(n.source)+" depends on a variable, and must be fixed here")
	}
	return v.expr.Value
}

func (v value) asSet(n *node) *set {
	if v.set == nil {
		mismatch(n, "a set", v)
	}
	return v.set
}

// asArray is the value as an array with a fixed number of cells.
func (v value) asArray(n *node) *array {
	if v.array == nil {
		mismatch(n, "an array", v)
	} else if v.array.guards != nil {
		unsupported(n.Place, `a "where" that depends on variables, outside forall, exists and sum,`)
	}
	return v.array
}

func (a *array) integers(n *node) []*model.Expr {
	terms := make([]*model.Expr, len(a.cells))
	for i, cell := range a.cells {
		terms[i] = cell.integer(n)
	}
	return terms
}
