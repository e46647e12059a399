package model

import (
	"cmp"
	"iter"
	"slices"
)

// Period is the time from From up to, but not including, To.
type Period struct{ From, To int }

// Use is one task's claim on a resource. Duration and Demand are positive.
type Use struct{ Start, Duration, Demand int }

// Sharing is the rule that tasks never ask more of a resource than it has, and avoid its breaks.
type Sharing struct {
	// Uses belong to different tasks.
	Uses     []Use
	Capacity int
	// Breaks are in order and do not overlap.
	Breaks []Period
}

// Unary reports whether any one task fits on the resource but no two do, as on a machine.
func (r *Sharing) Unary() bool {
	least, second := MaxValue, MaxValue
	for _, use := range r.Uses {
		if use.Demand > r.Capacity {
			return false
		}
		least, second = min(least, use.Demand), min(second, max(least, use.Demand))
	}
	return least+second > r.Capacity
}

// Scope implements Rule.
func (r *Sharing) Scope() []int {
	scope := make([]int, len(r.Uses))
	for i, use := range r.Uses {
		scope[i] = use.Start
	}
	return scope
}

// Holds implements Rule.
func (r *Sharing) Holds(values []int) bool {
	_, overloaded := r.firstOverload(r.changes(values, -1), 0)
	return !overloaded
}

// Culprits implements Blaming: the tasks that run at the first moment of overload.
func (r *Sharing) Culprits(values []int) []int {
	moment, _ := r.firstOverload(r.changes(values, -1), 0)
	var running []int
	for _, use := range r.Uses {
		if start := values[use.Start]; start <= moment && moment < start+use.Duration {
			running = append(running, use.Start)
		}
	}
	return running
}

// Accept implements Kind.
func (r *Sharing) Accept(visitor any) bool {
	v, ok := visitor.(interface{ Sharing(*Sharing) bool })
	return ok && v.Sharing(r)
}

// Room implements Roomy. A task moves until its leading edge meets a moment that cannot take it.
func (r *Sharing) Room(values []int, x, sign, limit int) (int, bool) {
	own := r.Uses[slices.IndexFunc(r.Uses, func(use Use) bool { return use.Start == x })]
	// Moving down is moving up with time turned round.
	edge := max(sign*values[x], sign*(values[x]+own.Duration))
	var ahead []change
	r.eachClaim(values, x, func(from, to, demand int) {
		from, to = min(sign*from, sign*to), max(sign*from, sign*to)
		if to > edge && from < edge+limit {
			ahead = append(ahead, change{max(from, edge), demand}, change{to, -demand})
		}
	})
	if moment, blocked := r.firstOverload(ahead, own.Demand); blocked {
		return moment - edge, true
	}
	return limit, true
}

// Handovers yields pairs of uses in which the first passes some of the resource to the second, in a
// solution. Any other schedule that keeps these pairs in order stays within the capacity too
// (Policella et al. 2007). It sorts the uses.
func (r *Sharing) Handovers(uses []Use, values []int) iter.Seq2[Use, Use] {
	slices.SortFunc(uses, func(a, b Use) int { return values[a.Start] - values[b.Start] })
	unary := r.Unary()
	return func(yield func(Use, Use) bool) {
		// Each holder's Demand is what it has not yet passed on. They are in order of their ends.
		var holders []Use
		unused, end := r.Capacity, func(use Use) int { return values[use.Start] + use.Duration }
		for _, use := range uses {
			if unary {
				use.Demand = r.Capacity
			}
			needed := use.Demand - min(unused, use.Demand)
			for unused -= use.Demand - needed; needed > 0; {
				passed := min(needed, holders[0].Demand)
				if !yield(holders[0], use) {
					return
				}
				needed -= passed
				if holders[0].Demand -= passed; holders[0].Demand == 0 {
					holders = holders[1:]
				}
			}
			at, _ := slices.BinarySearchFunc(holders, end(use), func(holder Use, moment int) int { return end(holder) - moment })
			holders = slices.Insert(holders, at, use)
		}
	}
}

// change is a rise or fall of the load.
type change struct{ moment, by int }

func (r *Sharing) changes(values []int, except int) []change {
	changes := make([]change, 0, 2*(len(r.Uses)+len(r.Breaks)))
	r.eachClaim(values, except, func(from, to, demand int) {
		changes = append(changes, change{from, demand}, change{to, -demand})
	})
	return changes
}

// eachClaim visits the breaks, which take the whole resource, and every task but one.
func (r *Sharing) eachClaim(values []int, except int, visit func(from, to, demand int)) {
	for _, use := range r.Uses {
		if use.Start != except {
			visit(values[use.Start], values[use.Start]+use.Duration, use.Demand)
		}
	}
	for _, pause := range r.Breaks {
		visit(pause.From, pause.To, r.Capacity)
	}
}

// firstOverload finds the first moment at which the changes take the load past the capacity.
func (r *Sharing) firstOverload(changes []change, load int) (int, bool) {
	slices.SortFunc(changes, func(a, b change) int { return cmp.Or(a.moment-b.moment, a.by-b.by) })
	for _, c := range changes {
		if load += c.by; load > r.Capacity {
			return c.moment, true
		}
	}
	return 0, false
}
