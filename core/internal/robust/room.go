package robust

import (
	"github.com/leeway-solver/leeway/core/internal/bitset"
	"github.com/leeway-solver/leeway/core/internal/engine"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/propagator"
)

// room ties a variable to its shadow, its pads and its count: the count is at most that of the best
// value, and a value stays only if it can reach the count.
type room struct {
	x, shadow, count int
	propagator.Pad
	scoring *measure.Scoring
	// tabulated says that some constraint on x prunes only its shadow, and ignores its pads.
	tabulated bool
}

func (r *room) Propagate(e *engine.Engine) bool {
	if r.scoring.Direction == measure.Both {
		// The two sides count in step, so the shorter gives at least half, rounded down.
		if !e.SetMin(r.Up, e.Min(r.count)/2) || !e.SetMin(r.Down, e.Min(r.count)/2) ||
			!e.SetMax(r.count, r.scoring.Neighbours(e.Max(r.Up), e.Max(r.Down))) {
			return false
		}
	}
	if e.Narrow(r.x) {
		return r.filterValues(e)
	}
	x, shadow := r.x, r.shadow
	if !e.SetMax(x, e.Max(shadow)-e.Min(r.Up)) || !e.SetMin(x, e.Min(shadow)+e.Min(r.Down)) {
		return false
	}
	up, down := e.Max(shadow)-e.Min(x), e.Max(x)-e.Min(shadow)
	if e.Fixed(x) {
		up, down = min(up, r.scoring.Run(e.Domain(x), e.Min(x), 1)), min(down, r.scoring.Run(e.Domain(x), e.Min(x), -1))
	}
	return e.SetMax(r.Up, up) && e.SetMax(r.Down, down)
}

func (r *room) filterValues(e *engine.Engine) bool {
	most, mostUp, mostDown, possible := 0, 0, 0, true
	r.eachValue(e, func(v, up, down int) {
		if neighbours := r.scoring.Neighbours(up, down); neighbours >= e.Min(r.count) && up >= e.Min(r.Up) && down >= e.Min(r.Down) {
			most, mostUp, mostDown = max(most, neighbours), max(mostUp, up), max(mostDown, down)
		} else {
			possible = possible && e.Remove(r.x, v)
		}
	})
	return possible && e.SetMax(r.count, most) && e.SetMax(r.Up, mostUp) && e.SetMax(r.Down, mostDown)
}

// eachValue visits the values of a narrow variable, with the steps that each may have up and down.
func (r *room) eachValue(e *engine.Engine, visit func(v, up, down int)) {
	domain, ranks, fitting := e.Domain(r.x), e.Ranks(r.x), e.Ranks(r.shadow)
	steps := func(from, to int) bool {
		return to >= 0 && to < domain.Size() && bitset.Has(fitting, to) &&
			(r.scoring.ByRank || domain.At(to)-domain.At(from) == to-from)
	}
	// The ranks from low to high are a run that holds the value, as far as it has been followed.
	low, high := 0, -1
	for rank := bitset.Next(ranks, 0); rank >= 0; rank = bitset.Next(ranks, rank+1) {
		if rank > high || !bitset.Has(fitting, rank) {
			for low, high = rank, rank; rank-low < e.Max(r.Down) && steps(low, low-1); {
				low--
			}
		}
		for high-rank < max(e.Max(r.Up), 1) && steps(high, high+1) {
			high++
		}
		e.Budget.Spend(25)
		visit(domain.At(rank), min(high-rank, e.Max(r.Up)), min(rank-low, e.Max(r.Down)))
	}
}

// exclude records that v does not fit. A wide shadow can only take note where that ends the run from x.
func (r *room) exclude(e *engine.Engine, v int) bool {
	switch {
	case v > e.Max(r.x):
		return e.SetMax(r.shadow, v-1)
	case v < e.Min(r.x):
		return e.SetMin(r.shadow, v+1)
	}
	return e.Remove(r.shadow, v)
}
