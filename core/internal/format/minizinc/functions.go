package minizinc

import (
	"fmt"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

func (r *reader) call(n *node) value {
	if r.isPrinting {
		if v, isText := r.callOnText(n); isText {
			return v
		}
	}
	switch n.text {
	case "forall", "exists", "sum":
		return r.gather(n)
	case "min", "max":
		return r.extreme(n)
	case "product":
		return value{expr: model.Product(r.integers(r.only(n, 1)[0])...)}
	case "abs":
		return value{expr: model.Fold(model.Abs, r.eval(r.only(n, 1)[0]).integer(n.args[0]))}
	case "pow":
		return value{expr: r.arithmetic("^", r.eval(r.only(n, 2)[0]).integer(n.args[0]), r.eval(n.args[1]).integer(n.args[1]), n)}
	case "bool2int":
		return value{expr: r.eval(r.only(n, 1)[0]).condition(n.args[0])}
	case "card":
		return number(r.eval(r.only(n, 1)[0]).asSet(n.args[0]).Size())
	case "length":
		return number(len(r.surelyDefined(r.only(n, 1)[0]).cells))
	case "index_set", "index_set_1of2", "index_set_2of2":
		return r.indexSetOf(n)
	case "array1d", "array2d", "array3d":
		return r.reshape(n)
	case "assert":
		if r.eval(r.only(n, 2)[0]).fixed(n.args[0]) == 0 {
			n.Failf("the assertion fails: %s", fault.Shorten(n.args[1].source))
		}
		return truth(model.Number(1))
	case "alldifferent", "all_different":
		return truth(r.pairsDiffer(r.integers(r.only(n, 1)[0]), n))
	}
	if r.global(n.text) != nil || isWrapper(n.text) {
		unsupported(n.Place, n.text+" inside another expression")
	}
	known := strings.Fields("abs alldifferent array1d array2d bool2int cumulative disjunctive exists forall index_set length max min pow product sum table")
	handOver(n.Place, fmt.Sprintf("Leeway does not read %s in MiniZinc%s", fault.Shorten(n.text), fault.Suggest(n.text, known)))
	return value{}
}

// only is the arguments of a call, which must have so many.
func (r *reader) only(n *node, count int) []*node {
	if len(n.args) != count {
		handOver(n.Place, fmt.Sprintf("Leeway reads %s with %d argument(s), not %d", n.text, count, len(n.args)))
	}
	return n.args
}

// cells is those of an array, or the members of a set.
func (r *reader) cells(n *node) *array {
	v := r.eval(n)
	if v.set != nil {
		cells := make([]value, 0)
		for _, member := range r.members(v.set, n) {
			cells = append(cells, value{expr: model.Number(member), enum: v.set.enum})
		}
		return list(cells).array
	} else if v.array == nil {
		mismatch(n, "an array", v)
	}
	r.spend(len(v.array.cells), n)
	return v.array
}

func (r *reader) integers(n *node) []*model.Expr {
	return value{array: r.cells(n)}.asArray(n).integers(n)
}

// gather is forall, exists or sum. A cell whose guard fails counts for nothing.
func (r *reader) gather(n *node) value {
	arg := r.only(n, 1)[0]
	a := r.cells(arg)
	parts := make([]*model.Expr, len(a.cells))
	for i, cell := range a.cells {
		if parts[i] = cell.integer(arg); n.text != "sum" {
			cell.condition(arg)
		}
		switch {
		case a.guards == nil:
		case n.text == "forall":
			parts[i] = model.Implies(a.guards[i], parts[i])
		case n.text == "exists":
			parts[i] = model.All(a.guards[i], parts[i])
		default:
			parts[i] = model.Choose(a.guards[i], parts[i], model.Number(0))
		}
	}
	switch n.text {
	case "forall":
		return truth(model.All(parts...))
	case "exists":
		return truth(model.Any(parts...))
	}
	return value{expr: model.Sum(parts...)}
}

func (r *reader) extreme(n *node) value {
	var a *array
	if len(n.args) == 1 {
		a = value{array: r.cells(n.args[0])}.asArray(n.args[0])
	} else {
		a = list([]value{r.eval(r.only(n, 2)[0]), r.eval(n.args[1])}).array
	}
	if len(a.cells) == 0 {
		handOver(n.Place, fmt.Sprintf("%s is of nothing%s", fault.Shorten(n.source), r.describeBindings()))
	}
	op := model.Min
	if n.text == "max" {
		op = model.Max
	}
	allBool := !slices.ContainsFunc(a.cells, func(cell value) bool { return !cell.isBool })
	return value{expr: model.Fold(op, a.integers(n)...), enum: a.cells[0].enum, isBool: allBool}
}

func (r *reader) indexSetOf(n *node) value {
	dimensions := r.surelyDefined(r.only(n, 1)[0]).dimensions
	if wanted := 1 + strings.Count(n.text, "of2"); len(dimensions) != wanted {
		n.Failf("%s takes an array of %d dimension(s)", n.text, wanted)
	}
	return value{set: &dimensions[strings.Count(n.text, "2of")]}
}

// reshape is array1d, array2d or array3d.
func (r *reader) reshape(n *node) value {
	count := int(n.text[len("array")] - '0')
	if count == 1 && len(n.args) == 1 {
		return list(r.eval(n.args[0]).asArray(n.args[0]).cells)
	}
	cells, size := r.eval(r.only(n, count+1)[count]).asArray(n.args[count]).cells, 1
	dimensions := make([]set, count)
	for i := range dimensions {
		dimensions[i] = r.indexSet(n.args[i])
		size = interval.Times(size, dimensions[i].Size())
	}
	if size != len(cells) {
		n.Failf("the index sets %s need %d entries, not %d", describeSets(dimensions), size, len(cells))
	}
	return shaped(dimensions, cells)
}

// pairsDiffer is alldifferent where it need not hold.
func (r *reader) pairsDiffer(terms []*model.Expr, n *node) *model.Expr {
	r.spend(2*len(terms)*len(terms), n)
	var pairs []*model.Expr
	for i, a := range terms {
		for _, b := range terms[:i] {
			pairs = append(pairs, model.Fold(model.Ne, a, b))
		}
	}
	if len(terms) == 1 { // it is still false if that one is undefined
		return model.Fold(model.Eq, terms[0], terms[0])
	}
	return model.All(pairs...)
}
