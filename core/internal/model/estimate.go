package model

import "github.com/leeway-solver/leeway/core/internal/base/interval"

// Estimate is what an expression can give while its variables stay within their ranges.
type Estimate struct {
	interval.Range
	// Partial means that the expression may be undefined. With an empty range, it surely is.
	Partial bool
}

// Ranges tells the range of each variable.
type Ranges interface {
	Range(x int) interval.Range
}

// Range is the range of a variable's domain.
func (p *Problem) Range(x int) interval.Range { return p.Variables[x].Domain.Range }

// Estimate bounds the expression by interval arithmetic. Except for a TaskEnd, it is exact when the ranges are single values.
func (e *Expr) Estimate(ranges Ranges) Estimate {
	switch e.Op {
	case Const:
		return Estimate{Range: interval.Point(e.Value)}
	case Var:
		return Estimate{Range: ranges.Range(e.Value)}
	}
	var few [4]Estimate
	args := few[:0]
	for _, arg := range e.Args {
		args = append(args, arg.Estimate(ranges))
	}
	return e.Combine(args)
}

// Combine bounds this node from the estimates of its arguments.
func (e *Expr) Combine(args []Estimate) Estimate {
	switch e.Op {
	case If:
		return choice(args[0].Range, args[1], args[2])
	case Lookup, Element:
		return e.entry(args[0], args[1:])
	case TaskEnd:
		return Estimate{Range: interval.Range{Min: args[0].Min, Max: e.Task.schedule.Latest() + 1}}
	}
	result := args[0]
	if len(args) == 1 && !result.Empty() {
		result.Range = e.unaryRange(result.Range)
	}
	for _, next := range args[1:] {
		if result.Empty() || next.Empty() {
			result = Estimate{interval.None(), true}
			break
		}
		undefinable := (e.Op == Div || e.Op == Mod) && next.Has(0) || e.Op == Pow && next.Min < 0
		result = Estimate{e.Op.binaryRange(result.Range, next.Range), result.Partial || next.Partial || undefinable}
	}
	if e.Op.Logical() && result.Partial {
		return Estimate{Range: result.Join(interval.Point(0))}
	}
	return result
}

func choice(condition interval.Range, then, otherwise Estimate) Estimate {
	switch {
	case condition.Min == 1:
		return then
	case condition.Max == 0:
		return otherwise
	}
	return Estimate{then.Join(otherwise.Range), then.Partial || otherwise.Partial}
}

// entry bounds a Lookup, which has no entries but its table, or an Element.
func (e *Expr) entry(index Estimate, entries []Estimate) Estimate {
	within := index.Meet(interval.Range{Max: len(e.Table) + len(entries) - 1})
	result := Estimate{interval.None(), index.Partial || within != index.Range}
	for _, entry := range entries {
		if result.Partial = result.Partial || entry.Partial; entry.Empty() {
			return result
		}
	}
	for at := within.Min; at <= within.Max; at++ {
		if e.Op == Lookup {
			result.Range = result.Join(interval.Point(e.Table[at]))
		} else {
			result.Range = result.Join(entries[at].Range)
		}
	}
	return result
}

func (e *Expr) unaryRange(a interval.Range) interval.Range {
	switch e.Op {
	case Neg:
		return a.Neg()
	case Abs:
		return a.Abs()
	case In:
		below, _ := e.Set.Rank(a.Min)
		upTo, _ := e.Set.Rank(a.Max + 1)
		return verdict(upTo-below == a.Max-a.Min+1, upTo > below)
	case Not:
		return interval.Point(1).Sub(a)
	}
	return a
}

func (op Op) binaryRange(a, b interval.Range) interval.Range {
	switch op {
	case Add:
		return a.Add(b)
	case Mul:
		return a.Mul(b)
	case Div:
		return a.Div(b)
	case Mod:
		return a.Mod(b)
	case Pow:
		return a.Pow(b)
	case Min, And:
		return interval.Range{Min: min(a.Min, b.Min), Max: min(a.Max, b.Max)}
	case Max, Or:
		return interval.Range{Min: max(a.Min, b.Min), Max: max(a.Max, b.Max)}
	case Eq:
		return verdict(a.Single() && a == b, !a.Meet(b).Empty())
	case Ne:
		return verdict(a.Meet(b).Empty(), !a.Single() || a != b)
	case Le:
		return verdict(a.Max <= b.Min, a.Min <= b.Max)
	}
	return verdict(a.Max < b.Min, a.Min < b.Max)
}

func verdict(surely, possibly bool) interval.Range {
	return interval.Range{Min: truth(surely), Max: truth(possibly)}
}

// safeEstimate is Estimate, and reports whether no step of the computation can overflow.
func (e *Expr) safeEstimate(ranges Ranges) (Estimate, bool) {
	if len(e.Args) == 0 {
		return e.Estimate(ranges), true
	}
	args := make([]Estimate, len(e.Args))
	reach := 0 // of any partial sum, whatever the order of the terms
	for i, arg := range e.Args {
		var safe bool
		if args[i], safe = arg.safeEstimate(ranges); !safe {
			return Estimate{}, false
		}
		if e.Op == Add {
			reach = min(reach+max(args[i].Magnitude(), 0), interval.Huge)
		}
	}
	result := e.Combine(args)
	return result, max(reach, result.Magnitude()) < interval.Huge
}
