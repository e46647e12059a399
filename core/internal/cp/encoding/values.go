package encoding

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/learning"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// mostTabulated is the number of pairs of values up to which an operation becomes a table.
const mostTabulated = 400

// required is the value of an expression that must be defined.
func (e *Encoding) required(x *model.Expr) Sum { return e.value(x, nil) }

// whereDefined notes that a value is defined only if a literal holds, and returns that. Without a list to note it in, it must hold.
func (e *Encoding) whereDefined(l lit, defined *[]lit) lit {
	if defined == nil {
		e.clause(l)
		return learning.True
	}
	*defined = append(*defined, l)
	return l
}

// value is that of an expression, wherever all the literals hold that it adds to the list.
func (e *Encoding) value(x *model.Expr, defined *[]lit) (s Sum) {
	if x.Op.Logical() {
		return sumOf(e.Truth(e.literal(x)))
	}
	switch x.Op {
	case model.Const:
		return Sum{constant: x.Value}
	case model.Var:
		return sumOf(e.Views[x.Value])
	case model.Neg:
		return e.value(x.Args[0], defined).neg()
	case model.Add:
		for _, arg := range x.Args {
			s = s.add(1, e.value(arg, defined))
		}
		return s
	case model.If:
		return sumOf(e.conditional(x, defined))
	case model.Lookup, model.Element:
		return sumOf(e.element(x, defined))
	case model.Mul:
		return e.product(e.merged(e.value(x.Args[0], defined)), e.merged(e.value(x.Args[1], defined)))
	case model.TaskEnd:
		return sumOf(e.limitedEnd(x.Task))
	}
	args := e.views(x.Args, defined)
	switch x.Op {
	case model.Abs:
		return sumOf(e.Absolute(args[0]))
	case model.Min:
		return sumOf(e.least(args))
	case model.Max:
		return sumOf(e.least(negated(args)).Neg())
	}
	return sumOf(e.operation(x.Op, args[0], args[1], defined))
}

func (e *Encoding) views(list []*model.Expr, defined *[]lit) []View {
	views := make([]View, len(list))
	for i, x := range list {
		views[i] = e.View(e.value(x, defined))
	}
	return views
}

func negated(views []View) []View {
	for i, v := range views {
		views[i] = v.Neg()
	}
	return views
}

func (e *Encoding) least(views []View) View {
	span, alternatives := interval.Point(interval.Huge), make([]learning.Alternative, len(views))
	for i, v := range views {
		span.Min, span.Max = min(span.Min, e.Span(v).Min), min(span.Max, e.Span(v).Max)
		alternatives[i] = learning.Alternative{Var: v.Var, Offset: v.Offset}
	}
	result := e.Fresh(span)
	for i, v := range views {
		e.precedes(learning.True, result, v)
		alternatives[i].Offset -= result.Offset
	}
	e.AddLeastOf(result.Var, alternatives)
	return result
}

// Absolute is the magnitude of a view.
func (e *Encoding) Absolute(v View) View {
	span := e.Span(v)
	if span.Min >= 0 {
		return v
	} else if span.Max <= 0 {
		return v.Neg()
	}
	result := e.least([]View{v, v.Neg()}).Neg()
	if e.clause(result.AtLeast(0)); e.size(v) <= 4*mostChannelled {
		e.channels = append(e.channels, channel{v, result, func() {
			for _, value := range e.values(v) {
				own := e.Equals(result, max(value, -value))
				e.clause(e.Equals(v, value).Not(), own)
				e.clause(own.Not(), e.Equals(v, value), e.Equals(v, -value))
			}
		}})
	}
	return result
}

func (e *Encoding) conditional(x *model.Expr, defined *[]lit) View {
	holds := e.literal(x.Args[0])
	cases, values := []lit{holds, holds.Not()}, make([]View, 2)
	for i, when := range cases {
		own := []lit{}
		values[i] = e.View(e.value(x.Args[1+i], &own))
		e.whereDefined(e.Some([]lit{when.Not(), e.all(own)}), defined)
	}
	return e.chosen(cases, values, learning.True)
}

func (e *Encoding) element(x *model.Expr, defined *[]lit) View {
	entries, place := e.views(x.Args[1:], defined), e.merged(e.value(x.Args[0], defined))
	if entry, ok := e.lookup(place, x.Table, defined == nil); ok {
		return entry
	}
	for _, v := range x.Table {
		entries = append(entries, constant(v))
	}
	index := e.index(place)
	if defined == nil {
		e.member(index, new(model.Between(0, len(entries)-1)))
	}
	inside := e.whereDefined(e.isMember(index, new(model.Between(0, len(entries)-1))), defined)
	var cases []lit
	var values []View
	for at := max(e.Span(index).Min, 0); at <= min(e.Span(index).Max, len(entries)-1); at++ {
		if l := e.Equals(index, at); !e.Fails(l) {
			cases, values = append(cases, l), append(values, entries[at])
		}
	}
	return e.chosen(cases, values, inside)
}

// index is a view of a sum. For a place in a grid, it is tied to the row and the column value by value.
func (e *Encoding) index(s Sum) View {
	const mostCells = 4000
	if len(s.terms) != 2 || interval.Times(e.size(View{Var: s.terms[0].Var}), e.size(View{Var: s.terms[1].Var})) > mostCells {
		return e.View(s)
	}
	key := s.key(model.NotEqual)
	if l, known := e.comparisons[key]; known {
		return View{l.Var(), l.Bound()}
	}
	a, b, result := View{Var: s.terms[0].Var}, View{Var: s.terms[1].Var}, e.View(s)
	var cells []int
	for _, i := range e.values(a) {
		for _, j := range e.values(b) {
			cells = append(cells, i, j, s.terms[0].Weight*i+s.terms[1].Weight*j+s.constant)
		}
	}
	e.table([]View{a, b, result}, cells)
	e.comparisons[key] = result.Var.AtLeast(result.Offset)
	return result
}

// chosen equals the value whose case holds. One does, if a literal does.
func (e *Encoding) chosen(cases []lit, values []View, someHolds lit) View {
	span, byValue := interval.None(), map[int][]lit{}
	var constants []int
	for i, v := range values {
		own := e.Span(v)
		if span = span.Join(own); own.Single() {
			byValue[own.Min], constants = append(byValue[own.Min], cases[i]), append(constants, own.Min)
		}
	}
	var result View
	if len(constants) == len(values) && len(values) > 0 {
		result = e.within(new(model.Among(constants)))
		for _, v := range e.values(result) {
			e.clause(append(slices.Clone(byValue[v]), e.Equals(result, v).Not(), someHolds.Not())...)
		}
	} else if result = e.Fresh(span); someHolds == learning.True && len(values) > 0 {
		for _, side := range []func(View) View{func(v View) View { return v }, View.Neg} {
			alternatives := make([]learning.Alternative, len(values))
			for i, v := range values {
				alternatives[i] = learning.Alternative{When: cases[i], Var: side(v).Var, Offset: side(v).Offset - side(result).Offset}
			}
			e.AddLeastOf(side(result).Var, alternatives)
		}
	}
	for i, v := range values {
		if own := e.Span(v); own.Single() {
			e.clause(cases[i].Not(), e.Equals(result, own.Min))
		} else {
			e.equal(cases[i], result, v)
		}
	}
	return result
}

func (e *Encoding) product(a, b Sum) Sum {
	if len(a.terms) == 0 {
		return Sum{}.add(a.constant, b)
	} else if len(b.terms) == 0 {
		return Sum{}.add(b.constant, a)
	}
	x, y := e.View(a), e.View(b)
	if e.width(y) == 2 {
		x, y = y, x
	}
	if low := e.Span(x).Min; e.width(x) == 2 {
		// x × y is low × y, and y more if x has its greater value.
		high := x.AtLeast(low + 1)
		if e.Span(y) == (interval.Range{Max: 1}) {
			return sumOf(e.Truth(e.all([]lit{high, y.AtLeast(1)}))).add(low, sumOf(y))
		}
		return sumOf(e.chosen([]lit{high, high.Not()}, []View{y, constant(0)}, learning.True)).add(low, sumOf(y))
	}
	return sumOf(e.operation(model.Mul, x, y, nil))
}

func (e *Encoding) operation(op model.Op, a, b View, defined *[]lit) View {
	inside, left, right := learning.True, e.Span(a), e.Span(b)
	if op == model.Pow {
		inside = e.whereDefined(b.AtLeast(0), defined)
	} else if op != model.Mul {
		inside = e.whereDefined(e.Equals(b, 0).Not(), defined)
	}
	node := model.Apply(op, model.Ref(0), model.Ref(1))
	result := e.Fresh(node.Combine([]model.Estimate{{Range: left}, {Range: right}}).Range)
	isDivision := (op == model.Div || op == model.Mod) && right.Single() && right.Min > 0 && left.Min >= 0
	if isDivision && op == model.Div {
		e.zero(learning.True, Sum{}.add(right.Min, sumOf(result)).Plus(1, e.Fresh(interval.Range{Max: right.Min - 1})).Plus(-1, a))
	} else if isDivision {
		e.zero(learning.True, Sum{}.add(right.Min, sumOf(e.Fresh(left.Div(right)))).Plus(1, result).Plus(-1, a))
	}
	if inside == learning.True && e.literals < mostLiterals/4 && interval.Times(e.size(a), e.size(b)) <= mostTabulated {
		var cells []int
		for _, i := range e.values(a) {
			for _, j := range e.values(b) {
				if v, isDefined := node.Eval([]int{i, j}); isDefined {
					cells = append(cells, i, j, v)
				}
			}
		}
		e.table([]View{a, b, result}, cells)
	}
	if !isDivision {
		e.Add(&arithmetic{Encoding: e, node: node, a: a, b: b, result: result, inside: inside}, a.Var, a.Var.Neg(), b.Var, b.Var.Neg(), result.Var, result.Var.Neg(), inside.Var())
	}
	return result
}
