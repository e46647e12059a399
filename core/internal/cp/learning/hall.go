package learning

import (
	"math/bits"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/bitset"
)

// Shifted is a variable plus a constant.
type Shifted struct {
	Var    Var
	Offset int
}

// hall keeps values that must all differ out of each Hall interval: one that as many others lie in as it has values (Puget 1998).
// It raises the least values. A twin on the negatives does the rest.
type hall struct {
	id    int
	items []Shifted
	// byMax lists the items by their greatest values, as of the last run.
	byMax []int32
	// taken has the values that a greedy matching uses, and full those in Hall intervals. Both start at base.
	base        int
	taken, full bitset.Set
	inside      []int
}

// AddHallIntervals says that no two of the items, which are on different variables, are equal. It takes a bit for each value between the least and the greatest.
func (s *Solver) AddHallIntervals(items []Shifted) {
	negatives := make([]Shifted, len(items))
	for i, item := range items {
		negatives[i] = Shifted{item.Var.Neg(), -item.Offset}
	}
	for _, side := range [][]Shifted{items, negatives} {
		c, top := &hall{id: len(s.propagators), items: side, base: MostMagnitude * 4}, -MostMagnitude*4
		var wakers []Var
		for i, item := range side {
			c.base, top = min(c.base, s.Min(item.Var)+item.Offset), max(top, s.Max(item.Var)+item.Offset)
			c.byMax, wakers = append(c.byMax, int32(i)), append(wakers, item.Var, item.Var.Neg())
		}
		c.taken, c.full = bitset.New(top-c.base+2), bitset.New(top-c.base+2)
		s.Add(c, wakers...)
	}
}

// firstAbsent is the least number from i up that is not in a set. There must be one.
func firstAbsent(set bitset.Set, i int) int {
	w, absent := i>>6, ^set[i>>6]&(^uint64(0)<<(i&63))
	for absent == 0 {
		w++
		absent = ^set[w]
	}
	return bitset.Lowest(w, absent)
}

func (c *hall) sortByMax(s *Solver) {
	moves := 0
	for i, own := range c.byMax {
		at, high := i, s.Max(c.items[own].Var)+c.items[own].Offset
		for ; at > 0 && s.Max(c.items[c.byMax[at-1]].Var)+c.items[c.byMax[at-1]].Offset > high; at-- {
			c.byMax[at] = c.byMax[at-1]
		}
		c.byMax[at], moves = own, moves+i-at
	}
	s.Budget.Spend(30 + 16*len(c.items) + 3*moves + len(c.taken))
}

func (c *hall) Propagate(s *Solver) bool {
	c.sortByMax(s)
	clear(c.taken)
	clear(c.full)
	for _, i := range c.byMax {
		x, shift := c.items[i].Var, c.items[i].Offset-c.base
		low, high := firstAbsent(c.full, s.Min(x)+shift), s.Max(x)+shift
		if low > s.Min(x)+shift && !s.implyLazily(x.AtLeast(low-shift), c.id, int(i)) {
			return false
		}
		value := firstAbsent(c.taken, low)
		if bitset.Add(c.taken, value); firstAbsent(c.taken, value) > high {
			c.markRun(high)
		}
	}
	return true
}

// markRun notes that the taken values which end at one are a Hall interval.
func (c *hall) markRun(last int) {
	for w, top := last>>6, last&63; w >= 0; w, top = w-1, 63 {
		run := bits.LeadingZeros64(^(c.taken[w] << (63 - top)))
		if c.full[w] |= ^uint64(0) >> (63 - top) &^ (^uint64(0) >> (63 - top + run)); run <= top {
			return
		}
	}
}

// explain names the items of the shortest Hall interval that the item was pushed across.
func (c *hall) explain(s *Solver, own int, implied, _ Lit, before int, into []Lit) []Lit {
	item := c.items[own]
	was, _ := s.boundBefore(item.Var, before)
	last := implied.Bound() + item.Offset - 1
	c.inside = c.inside[:0]
	for i, other := range c.items {
		if negative, _ := s.boundBefore(other.Var.Neg(), before); other.Offset-negative <= last && i != own {
			low, _ := s.boundBefore(other.Var, before)
			c.inside = append(c.inside, (last-low-other.Offset)*len(c.items)+i)
		}
	}
	slices.Sort(c.inside)
	s.Budget.Spend(30 * len(c.items))
	count := max(last-was-item.Offset+1, 1)
	for c.inside[count-1]/len(c.items) >= count {
		count++
	}
	first := last + 1 - count
	for _, rank := range c.inside[:count] {
		other := c.items[rank%len(c.items)]
		into = append(into, other.Var.AtLeast(first-other.Offset), other.Var.AtMost(last-other.Offset))
	}
	return append(into, item.Var.AtLeast(first-item.Offset))
}
