// Package super finds super solutions (Hebrard, Hnich and Walsh 2004): solutions in which every
// break, the loss of the values of a few variables, has a repair that changes only a few others.
package super

import (
	"iter"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
)

// MostBreaks is the most breaks that are enumerated.
const MostBreaks = 100_000

// Rules says what can break, and what counts as a repair.
type Rules struct {
	// Brittle is the break set, in order. At most A of its variables break at once.
	Brittle []int
	// B is the most other variables that a repair changes, and C its greatest Manhattan distance.
	A, B, C int
	// Delay, if not 0, is the least by which a broken variable must rise.
	Delay int
	// Movable, if not nil, is the repair set.
	Movable []bool
	// Later lets values only rise, and lets only those change that lie after the least broken one.
	Later bool
	// Position, if not nil, lets only those variables change that come after the first broken one.
	Position []int
	// Robust has, by variable, the values that neither break nor change.
	Robust map[int][]int
}

// Change is a variable's value in a repair.
type Change struct{ X, Value int }

// Repair lists the variables that differ from the solution.
type Repair []Change

// CountBreaks is the number of sets of at most A brittle variables, or some number above MostBreaks.
func (r *Rules) CountBreaks() int {
	total, sets := 0, 1
	for size := 1; size <= min(r.A, len(r.Brittle)) && total <= MostBreaks; size++ {
		sets = sets * (len(r.Brittle) - size + 1) / size
		total += sets
	}
	return total
}

// Breaks yields the sets of at most A brittle variables, the smaller first.
func (r *Rules) Breaks() iter.Seq[[]int] {
	var extend func(set, rest []int, size int, yield func([]int) bool) bool
	extend = func(set, rest []int, size int, yield func([]int) bool) bool {
		if len(set) == size {
			return yield(slices.Clone(set))
		}
		for i, x := range rest {
			if !extend(append(set, x), rest[i+1:], size, yield) {
				return false
			}
		}
		return true
	}
	return func(yield func([]int) bool) {
		for size := 1; size <= min(r.A, len(r.Brittle)) && extend(nil, r.Brittle, size, yield); {
			size++
		}
	}
}

// Ranges is a solution, or while it is being searched for, a range for each of its values.
type Ranges []interval.Range

func rangesOf(values []int) Ranges {
	s := make(Ranges, len(values))
	for x, v := range values {
		s[x] = interval.Point(v)
	}
	return s
}

// canBreak reports whether the break is sure to need a repair, as none of its values can be robust.
func (r *Rules) canBreak(s Ranges, broken []int) bool {
	return r.Robust == nil || !slices.ContainsFunc(broken, func(x int) bool { return slices.ContainsFunc(r.Robust[x], s[x].Has) })
}

// MayChange reports whether the repair of a break may touch y, which is not in it.
func (r *Rules) MayChange(s Ranges, broken []int, y int) bool {
	return (r.Movable == nil || r.Movable[y]) &&
		(r.Robust == nil || !s[y].Single() || !slices.Contains(r.Robust[y], s[y].Min)) &&
		(!r.Later || slices.ContainsFunc(broken, func(x int) bool { return s[x].Min < s[y].Max })) &&
		(r.Position == nil || slices.ContainsFunc(broken, func(x int) bool { return r.Position[x] < r.Position[y] }))
}

// LeastValue is the least that a variable may be changed to.
func (r *Rules) LeastValue(s Ranges, x int, isBroken bool) int {
	switch {
	case isBroken && r.Delay > 0:
		return s[x].Min + r.Delay
	case r.Later:
		return s[x].Min + 1
	}
	return s[x].Min - r.C
}

// permits reports whether changes have the form of a repair. It does not look at the constraints.
func (r *Rules) permits(s Ranges, broken []int, changes Repair, others int) bool {
	repaired, distance := 0, 0
	for _, change := range changes {
		old, isBroken := s[change.X], slices.Contains(broken, change.X)
		if isBroken {
			repaired++
		} else if !r.MayChange(s, broken, change.X) {
			return false
		}
		if old == interval.Point(change.Value) || change.Value < r.LeastValue(s, change.X, isBroken) {
			return false
		}
		distance += Shift(old, change.Value)
	}
	return repaired == len(broken) && len(changes)-repaired <= others && distance <= r.C
}

// Shift is the least distance from an old value to a new one.
func Shift(old interval.Range, v int) int { return max(old.Min-v, v-old.Max, 0) }
