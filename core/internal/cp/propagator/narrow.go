package propagator

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// narrow is the downward pass of a formula: node i must be defined, and give a value that is wanted.
func (f *formula) narrow(e *engine.Engine, i int, wanted interval.Range) bool {
	estimate := f.estimates[i]
	if wanted = wanted.Meet(estimate.Range); wanted.Empty() {
		return false
	}
	if wanted == estimate.Range {
		return true
	}
	node, first, args := f.nodes[i], f.firstArg[i], f.args(i)
	switch node.Op {
	case model.Var:
		return e.SetRange(node.Value, wanted)
	case model.Neg:
		return f.narrow(e, first, wanted.Neg())
	case model.Not:
		return f.narrow(e, first, interval.Point(1).Sub(wanted))
	case model.Abs:
		return f.narrow(e, first, wanted.Meet(args[0].Range).Join(wanted.Neg().Meet(args[0].Range)))
	case model.Add:
		return f.narrowSum(e, i, wanted)
	case model.Mul:
		return f.narrow(e, first, factor(wanted, args[1].Range)) && f.narrow(e, first+1, factor(wanted, args[0].Range))
	case model.Min, model.And:
		return f.narrowExtreme(e, i, wanted, atLeast(wanted.Min))
	case model.Max, model.Or:
		return f.narrowExtreme(e, i, wanted, upTo(wanted.Max))
	case model.If:
		return f.narrowChoice(e, i, wanted)
	case model.Element:
		return f.narrow(e, first, interval.Range{Max: len(args) - 2}) &&
			(!args[0].Single() || f.narrow(e, first+1+args[0].Min, wanted))
	case model.Eq, model.Ne, model.Le, model.Lt, model.In:
		// A comparison is also false when a side is undefined, and then says nothing of the values.
		if wanted.Min == 0 && slices.ContainsFunc(args, func(arg model.Estimate) bool { return arg.Partial }) {
			return true
		}
		return f.narrowComparison(e, i, wanted.Min == 1)
	}
	return f.shave(e, i, wanted)
}

func atLeast(v int) interval.Range { return interval.Range{Min: v, Max: interval.Huge} }
func upTo(v int) interval.Range    { return interval.Range{Min: -interval.Huge, Max: v} }

// factor bounds a, given the ranges of a × b and of b.
func factor(product, b interval.Range) interval.Range {
	if product.Has(0) && b.Has(0) {
		return atLeast(-interval.Huge)
	}
	return product.Div(b)
}

func (f *formula) narrowSum(e *engine.Engine, i int, wanted interval.Range) bool {
	rise, fall := wanted.Max-f.estimates[i].Min, f.estimates[i].Max-wanted.Min
	for j, arg := range f.args(i) {
		if !f.narrow(e, f.firstArg[i]+j, interval.Range{Min: arg.Max - fall, Max: arg.Min + rise}) {
			return false
		}
	}
	return true
}

// narrowExtreme keeps all arguments within each, and one of them within wanted.
func (f *formula) narrowExtreme(e *engine.Engine, i int, wanted, each interval.Range) bool {
	able, last := 0, 0
	for j, arg := range f.args(i) {
		if !f.narrow(e, f.firstArg[i]+j, each) {
			return false
		}
		if !arg.Meet(wanted).Empty() {
			able, last = able+1, j
		}
	}
	return able > 1 || f.narrow(e, f.firstArg[i]+last, wanted)
}

func (f *formula) narrowChoice(e *engine.Engine, i int, wanted interval.Range) bool {
	first, args := f.firstArg[i], f.args(i)
	switch {
	case args[0].Min == 1 || args[2].Meet(wanted).Empty():
		return f.narrow(e, first, interval.Point(1)) && f.narrow(e, first+1, wanted)
	case args[0].Max == 0 || args[1].Meet(wanted).Empty():
		return f.narrow(e, first, interval.Point(0)) && f.narrow(e, first+2, wanted)
	}
	return true
}

func (f *formula) narrowComparison(e *engine.Engine, i int, truth bool) bool {
	op, a, b := f.nodes[i].Op, f.firstArg[i], f.firstArg[i]+1
	switch {
	case op == model.In && truth:
		return f.shave(e, i, interval.Point(1))
	case op == model.In:
		return f.shave(e, i, interval.Point(0))
	case op == model.Le || op == model.Lt:
		gap := 0
		if (op == model.Lt) == truth {
			gap = 1
		}
		if !truth {
			a, b = b, a
		}
		return f.narrow(e, a, upTo(f.estimates[b].Max-gap)) && f.narrow(e, b, atLeast(f.estimates[a].Min+gap))
	case (op == model.Eq) == truth:
		return f.narrow(e, a, f.estimates[b].Range) && f.narrow(e, b, f.estimates[a].Range)
	}
	return f.avoid(e, a, f.estimates[b].Range) && f.avoid(e, b, f.estimates[a].Range)
}

// avoid keeps node i from the other side's value, if that has only one.
func (f *formula) avoid(e *engine.Engine, i int, other interval.Range) bool {
	switch v := other.Min; {
	case !other.Single():
		return true
	case f.nodes[i].Op == model.Var:
		return e.Remove(f.nodes[i].Value, v)
	case f.estimates[i].Min == v:
		return f.narrow(e, i, atLeast(v+1))
	case f.estimates[i].Max == v:
		return f.narrow(e, i, upTo(v-1))
	}
	return true
}

// shave serves the operations that have no inverse: it halves its way to the ends of each
// argument's range that cannot give anything wanted.
func (f *formula) shave(e *engine.Engine, i int, wanted interval.Range) bool {
	args := f.args(i)
	for j, whole := range args {
		useless := func(part interval.Range) bool {
			args[j].Range = part
			e.Budget.Spend(30)
			return f.nodes[i].Combine(args).Meet(wanted).Empty()
		}
		kept := whole.Range
		for step := (kept.Max - kept.Min + 1) / 2; step > 0; step /= 2 {
			if kept.Min+step <= kept.Max && useless(interval.Range{Min: kept.Min, Max: kept.Min + step - 1}) {
				kept.Min += step
			}
			if kept.Max-step >= kept.Min && useless(interval.Range{Min: kept.Max - step + 1, Max: kept.Max}) {
				kept.Max -= step
			}
		}
		if args[j] = whole; !f.narrow(e, f.firstArg[i]+j, kept) {
			return false
		}
	}
	return true
}
