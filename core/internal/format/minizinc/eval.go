package minizinc

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

func (r *reader) eval(n *node) value {
	// Declarations that need one another nest deeper than any one expression.
	if r.depth++; r.depth > 2*model.MaxNesting {
		n.Failf("the definitions exceed the limit of 500 levels of nesting")
	}
	r.spend(1, n)
	v := r.evalKind(n)
	r.depth--
	return v
}

func (r *reader) evalKind(n *node) value {
	switch n.kind {
	case numberNode:
		return number(n.number)
	case boolNode:
		return truth(model.Number(n.number))
	case nameNode:
		return r.lookUp(n)
	case operatorNode:
		return r.operate(n)
	case callNode:
		return r.call(n)
	case indexNode:
		return r.index(n)
	case ifNode:
		return r.choose(n)
	case listNode:
		return r.list(n)
	case matrixNode:
		return r.matrix(n)
	case setNode:
		return r.set(n)
	}
	if r.isPrinting && n.text[0] == '"' {
		return r.interpolate(n)
	}
	unsupported(n.Place, map[bool]string{true: "the string ", false: "the float "}[n.text[0] == '"']+fault.Shorten(n.text))
	return value{}
}

func (r *reader) lookUp(n *node) value {
	for i := len(r.bindings) - 1; i >= 0; i-- {
		if r.bindings[i].name == n.text {
			return r.bindings[i].value
		}
	}
	d := r.declarations[n.text]
	if d == nil && (n.text == "infinity" || strings.HasPrefix(n.text, "mzn_")) {
		unsupported(n.Place, n.text)
	} else if d == nil {
		n.Failf("%q is not declared%s", fault.Shorten(n.text), fault.Suggest(n.text, slices.Sorted(maps.Keys(r.declarations))))
	}
	return r.valueOf(d)
}

// each runs the generators, and visits every combination that passes, with what of "where" depends on variables.
func (r *reader) each(generators []generator, guard *model.Expr, visit func(guard *model.Expr)) {
	if len(generators) == 0 {
		visit(guard)
		return
	}
	g := generators[0]
	over := r.eval(g.over)
	count, member := 0, func(i int) value { return value{expr: model.Number(over.set.At(i)), enum: over.set.enum} }
	if over.set != nil {
		count = over.set.Size()
	} else {
		r.checkDefined(g.over, over.asArray(g.over))
		count, member = len(over.array.cells), func(i int) value { return over.array.cells[i] }
	}
	began := r.steps
	r.bindings = append(r.bindings, binding{name: g.name})
	for i := range count {
		// A loop that will go far past the limit at its present pace is refused at once.
		if used := r.steps - began; used > mostSteps/100 && used*count/max(i, 1) > 3*mostSteps {
			r.spend(mostSteps, g.over)
		}
		r.spend(1, g.over)
		r.bindings[len(r.bindings)-1].value = member(i)
		passes := guard
		if g.where != nil {
			passes = model.All(guard, r.eval(g.where).condition(g.where))
		}
		if !passes.Is(0) {
			r.each(generators[1:], passes, visit)
		}
	}
	r.bindings = r.bindings[:len(r.bindings)-1]
}

func (r *reader) list(n *node) value {
	var cells []value
	if n.generators == nil {
		for _, arg := range n.args {
			cells = append(cells, r.cell(arg))
		}
		return list(cells)
	}
	var guards []*model.Expr
	r.each(n.generators, model.Number(1), func(guard *model.Expr) {
		r.spend(2, n)
		cells, guards = append(cells, r.cell(n.args[0])), append(guards, guard)
	})
	v := list(cells)
	if slices.ContainsFunc(guards, func(guard *model.Expr) bool { return !guard.Is(1) }) {
		v.array.guards = guards
	}
	return v
}

func (r *reader) cell(n *node) value {
	v := r.eval(n)
	if v.array != nil {
		n.Failf("an array cannot hold arrays; write two dimensions as [| 1, 2 | 3, 4 |]")
	}
	return v
}

func (r *reader) matrix(n *node) value {
	var cells []value
	width := 0
	for i, row := range n.args {
		if i > 0 && len(row.args) != width {
			row.Failf("row %d has %d entries, but the first has %d", i+1, len(row.args), width)
		}
		cells, width = append(cells, r.list(row).array.cells...), len(row.args)
	}
	return shaped([]set{between(1, len(n.args)), between(1, width)}, cells)
}

func (r *reader) set(n *node) value {
	var members []int
	var of *enum
	for _, cell := range r.list(n).asArray(n).cells {
		members, of = append(members, cell.fixed(n)), cell.enum
	}
	return setOf(members, of)
}

// index picks a cell. One that variables choose is undefined outside the array; a fixed one there is an error.
func (r *reader) index(n *node) value {
	a, name := r.eval(n.args[0]).asArray(n.args[0]), fault.Shorten(n.args[0].source)
	if len(n.args)-1 != len(a.dimensions) {
		n.Failf("%s has %d dimension(s), but is given %d index(es)", name, len(a.dimensions), len(n.args)-1)
	}
	// Fixed indices choose a part of the array, and the others choose within it.
	positions, indices, spans := []int{0}, []*model.Expr(nil), []interval.Range(nil)
	for i, arg := range n.args[1:] {
		given, dimension := r.eval(arg), &a.dimensions[i]
		if given.set != nil {
			unsupported(arg.Place, "array slices")
		}
		checkEnums(arg, given.enum, dimension.enum)
		index, span := given.integer(arg), dimension.Range
		if index.Op != model.Const && !span.Empty() {
			indices, spans = append(indices, index), append(spans, span)
		} else if span = interval.Point(index.Value); !dimension.Has(index.Value) {
			handOver(arg.Place, fmt.Sprintf("the index %d is outside %s, the index set of %s%s", index.Value, dimension, name, r.describeBindings()))
		}
		positions = r.extend(positions, dimension, span, n)
	}
	first := a.cells[positions[0]]
	// One entry that is undefined makes the whole list so, whichever is chosen.
	partial := r.partialCells(n.args[0], a)
	if indices == nil && partial == nil {
		return first
	}
	entries := make([]*model.Expr, len(positions))
	for i, position := range positions {
		if entries[i] = a.cells[position].expr; entries[i] == nil {
			unsupported(n.Place, "a variable index into an array of sets")
		}
		first.isBool = first.isBool && a.cells[position].isBool
	}
	if first.expr = model.Entry(append(entries, partial...), r.within(r.Grid(indices, spans), len(entries), partial != nil)); first.isBool {
		first.expr = model.Truth(first.expr)
	}
	return first
}

// within makes a position undefined past the first entries, if there are more.
func (r *reader) within(position *model.Expr, count int, hasMore bool) *model.Expr {
	if !hasMore {
		return position
	}
	return model.Entry(model.Numbers(new(model.Between(0, count-1)).Values()), position)
}

// partialCells lists those that may be undefined. A declared array has none.
func (r *reader) partialCells(n *node, a *array) (partial []*model.Expr) {
	for i := 0; n.kind != nameNode && i < len(a.cells); i++ {
		if e := a.cells[i].expr; e != nil && e.Args != nil && r.Admit(e, n.Place).Estimate(r.Builder).Partial {
			partial = append(partial, e)
		}
	}
	return partial
}

// checkDefined is for where the entries of a list may go unused.
func (r *reader) checkDefined(n *node, a *array) {
	if r.partialCells(n, a) != nil {
		unsupported(n.Place, "a list with an entry that may be undefined, in this place,")
	}
}

func (r *reader) surelyDefined(n *node) *array {
	a := r.eval(n).asArray(n)
	r.checkDefined(n, a)
	return a
}

func checkEnums(n *node, given, wanted *enum) {
	if given != nil && wanted != nil && given != wanted {
		n.Failf("%s is of the enum %s, but one of %s is needed here", fault.Shorten(n.source), given.name, wanted.name)
	}
}

// extend takes positions in the dimensions so far on to each index of a span in the next.
func (r *reader) extend(positions []int, dimension *set, span interval.Range, n *node) []int {
	if span.Single() {
		for i := range positions {
			positions[i] = positions[i]*dimension.Size() + span.Min - dimension.Min
		}
		return positions
	}
	var longer []int
	r.spend(len(positions)*dimension.Size(), n)
	for _, position := range positions {
		for offset := range dimension.Size() {
			longer = append(longer, position*dimension.Size()+offset)
		}
	}
	return longer
}

func (r *reader) choose(n *node) value {
	test := r.eval(n.args[0]).condition(n.args[0])
	if test.Op == model.Const {
		return r.eval(n.args[2-test.Value])
	}
	then, otherwise := r.eval(n.args[1]), r.eval(n.args[2])
	if n.args[2].source == "" {
		then.condition(n.args[1])
	}
	then.expr, then.isBool = model.Choose(test, then.integer(n.args[1]), otherwise.integer(n.args[2])), then.isBool && otherwise.isBool
	return then
}

// describeBindings says where the loops stand, for a message or a name.
func (r *reader) describeBindings() string {
	var texts []string
	for _, b := range r.bindings {
		if b.expr != nil && b.expr.Op == model.Const {
			texts = append(texts, b.name+" = "+(&set{enum: b.enum}).label(b.expr.Value))
		}
	}
	if texts == nil {
		return ""
	}
	return " (" + strings.Join(texts, ", ") + ")"
}
