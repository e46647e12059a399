package model

import (
	"cmp"
	"iter"
	"slices"
	"sort"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// Period is the time from From up to, but not including, To.
type Period = calendar.Period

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
	least, second := interval.Huge, interval.Huge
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
	_, overloaded := r.firstOverload(values)
	return !overloaded
}

// Culprits implements Blaming: the tasks that run at the first moment of overload.
func (r *Sharing) Culprits(values []int) []int {
	moment, _ := r.firstOverload(values)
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

// Survey implements Surveying. A task moves until its leading edge meets a moment that cannot take it.
func (r *Sharing) Survey(values []int) func(position, sign, limit int) int {
	// loads has the load from each moment until the next.
	loads := []change{{moment: -interval.Huge}}
	for _, c := range r.changes(values) {
		if last := &loads[len(loads)-1]; last.moment == c.moment {
			last.by += c.by
		} else {
			loads = append(loads, change{c.moment, last.by + c.by})
		}
	}
	loads = append(loads, change{moment: interval.Huge})
	return func(position, sign, limit int) int {
		use := r.Uses[position]
		edge := values[use.Start]
		if sign > 0 {
			edge += use.Duration
		}
		at, _ := slices.BinarySearchFunc(loads, edge, func(c change, moment int) int { return cmp.Compare(c.moment, moment) })
		for ; sign*(loads[at].moment-edge) < limit; at += sign {
			if loads[at+min(sign, 0)].by+use.Demand > r.Capacity {
				return sign * (loads[at].moment - edge)
			}
		}
		return limit
	}
}

// Near implements Local. Only the tasks that a moved one now meets can be overloaded.
func (r *Sharing) Near(solution []int) func(values, moved []int) bool {
	sorted, useOf, longest := slices.Clone(r.Uses), make(map[int]Use, len(r.Uses)), 0
	slices.SortFunc(sorted, func(a, b Use) int { return solution[a.Start] - solution[b.Start] })
	for _, use := range r.Uses {
		useOf[use.Start], longest = use, max(longest, use.Duration)
	}
	return func(values, moved []int) bool {
		near := Sharing{Capacity: r.Capacity, Breaks: r.Breaks}
		for _, x := range moved {
			if own, uses := useOf[x]; uses {
				first := sort.Search(len(sorted), func(i int) bool { return solution[sorted[i].Start]+longest > values[x] })
				last := sort.Search(len(sorted), func(i int) bool { return solution[sorted[i].Start] >= values[x]+own.Duration })
				near.Uses = append(append(near.Uses, own), sorted[first:last]...)
			}
		}
		slices.SortFunc(near.Uses, func(a, b Use) int { return a.Start - b.Start })
		near.Uses = slices.Compact(near.Uses)
		return near.Holds(values)
	}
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

// changes lists, in order, those by the tasks and by the breaks, which take the whole resource.
func (r *Sharing) changes(values []int) []change {
	changes := make([]change, 0, 2*(len(r.Uses)+len(r.Breaks)))
	for _, use := range r.Uses {
		changes = append(changes, change{values[use.Start], use.Demand}, change{values[use.Start] + use.Duration, -use.Demand})
	}
	for _, pause := range r.Breaks {
		changes = append(changes, change{pause.From, r.Capacity}, change{pause.To, -r.Capacity})
	}
	slices.SortFunc(changes, func(a, b change) int {
		if a.moment != b.moment {
			return a.moment - b.moment
		}
		return a.by - b.by
	})
	return changes
}

// firstOverload finds the first moment at which the load is past the capacity.
func (r *Sharing) firstOverload(values []int) (int, bool) {
	load := 0
	for _, c := range r.changes(values) {
		if load += c.by; load > r.Capacity {
			return c.moment, true
		}
	}
	return 0, false
}
