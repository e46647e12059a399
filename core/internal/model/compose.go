package model

import "github.com/leeway-solver/leeway/core/internal/base/interval"

// The functions of this file make expressions for readers, and compute at once what needs no variable.

// Fold is Apply, or the result itself if the arguments are constants and it is defined and not huge.
func Fold(op Op, args ...*Expr) *Expr { return Apply(op, args...).folded() }

func (e *Expr) folded() *Expr {
	for _, arg := range e.Args {
		if arg.Op != Const {
			return e
		}
	}
	if result, safe := e.safeEstimate(nil); safe && result.Single() {
		return Number(result.Min)
	}
	return e
}

// Sum adds any number of terms.
func Sum(terms ...*Expr) *Expr {
	sum, constant := Apply(Add), 0
	for _, term := range terms {
		if term.Op == Const && max(constant, -constant, term.Value, -term.Value) < interval.Huge/2 {
			constant += term.Value
		} else {
			sum.Args = append(sum.Args, term)
		}
	}
	if constant != 0 || len(sum.Args) == 0 {
		sum.Args = append(sum.Args, Number(constant))
	}
	if len(sum.Args) == 1 {
		return sum.Args[0]
	}
	return sum
}

// Plus is e + constant. It takes back a constant that was added before.
func Plus(e *Expr, constant int) *Expr {
	if e.Op == Add && len(e.Args) == 2 {
		return Sum(e.Args[0], e.Args[1], Number(constant))
	}
	return Sum(e, Number(constant))
}

// Minus is a - b.
func Minus(a, b *Expr) *Expr { return Sum(a, Fold(Neg, b)) }

// Product multiplies any number of factors.
func Product(factors ...*Expr) *Expr {
	switch len(factors) {
	case 0:
		return Number(1)
	case 1:
		return factors[0]
	}
	a, b := Product(factors[:len(factors)/2]...), Product(factors[len(factors)/2:]...)
	switch {
	case a.Is(1):
		return b
	case b.Is(1):
		return a
	}
	return Fold(Mul, a, b)
}

// Is reports whether the expression is this constant.
func (e *Expr) Is(constant int) bool { return e.Op == Const && e.Value == constant }

// Truth is the condition that e is not zero.
func Truth(e *Expr) *Expr {
	if e.Op.Logical() {
		return e
	}
	return Fold(Ne, e, Number(0))
}

// Negation is the condition that e is zero.
func Negation(e *Expr) *Expr { return Fold(Not, Truth(e)) }

// All is true if every condition is.
func All(conditions ...*Expr) *Expr { return junction(And, 1, conditions) }

// Any is true if some condition is.
func Any(conditions ...*Expr) *Expr { return junction(Or, 0, conditions) }

func junction(op Op, neutral int, conditions []*Expr) *Expr {
	joined := Apply(op)
	for _, condition := range conditions {
		switch condition = Truth(condition); {
		case condition.Is(1 - neutral):
			return condition
		case !condition.Is(neutral):
			joined.Args = append(joined.Args, condition)
		}
	}
	switch len(joined.Args) {
	case 0:
		return Number(neutral)
	case 1:
		return joined.Args[0]
	}
	return joined
}

// Implies is true if the premise is false or the conclusion true.
func Implies(premise, conclusion *Expr) *Expr { return Any(Negation(premise), conclusion) }

// Choose is if-then-else.
func Choose(condition, then, otherwise *Expr) *Expr {
	switch condition = Truth(condition); {
	case condition.Is(1):
		return then
	case condition.Is(0):
		return otherwise
	}
	return Apply(If, condition, then, otherwise)
}

// Member is the condition that e is in the set.
func Member(e *Expr, set Domain) *Expr {
	if set.Single() {
		return Fold(Eq, e, Number(set.Min))
	}
	return (&Expr{Op: In, Args: []*Expr{e}, Set: &set}).folded()
}

// Entry is the one of the entries at an index that counts from 0. There must be at least one.
func Entry(entries []*Expr, index *Expr) *Expr {
	lookup := &Expr{Op: Lookup, Args: []*Expr{index}, Table: make([]int, len(entries))}
	for i, entry := range entries {
		if entry.Op != Const {
			return Apply(Element, append([]*Expr{index}, entries...)...)
		}
		lookup.Table[i] = entry.Value
	}
	return lookup.folded()
}

// Refs is the values of variables.
func Refs(variables []int) []*Expr { return mapped(variables, Ref) }

// Numbers is constants.
func Numbers(values []int) []*Expr { return mapped(values, Number) }

func mapped[S, T any](values []S, to func(S) T) []T {
	list := make([]T, len(values))
	for i, v := range values {
		list[i] = to(v)
	}
	return list
}

// Constants is the values of expressions, if all are constants.
func Constants(list []*Expr) ([]int, bool) {
	values := make([]int, len(list))
	for i, e := range list {
		if values[i] = e.Value; e.Op != Const {
			return nil, false
		}
	}
	return values, true
}

// Grid is the position, row by row and from 0, of a cell in a grid whose indices span the given ranges.
// It is undefined if an index is outside its range.
func (b *Builder) Grid(indices []*Expr, spans []interval.Range) *Expr {
	position := Number(0)
	for i, index := range indices {
		size := spans[i].Max - spans[i].Min + 1
		surely := len(index.Args) == 0 && index.Estimate(b).Meet(spans[i]) == index.Estimate(b).Range
		// The first index needs no guard, as it takes the position out of the grid with it.
		if index = Plus(index, -spans[i].Min); i > 0 && !surely {
			index = Entry(Numbers(new(Between(0, size-1)).Values()), index)
		}
		position = Sum(Product(position, Number(size)), index)
	}
	return position
}
