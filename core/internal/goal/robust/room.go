package robust

import (
	"github.com/leeway-solver/leeway/core/internal/base/bitset"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/cp/propagator"
	"github.com/leeway-solver/leeway/core/internal/measure"
)

// Room ties a variable to its fitting domain, its pads and its count: the count is at most that of the best
// value, and a value stays only if it can reach the count.
type Room struct {
	X, Fitting, Count int
	propagator.Pad
	Scoring *measure.Scoring
	// tabulated says that some constraint on x prunes only its fitting domain, and ignores its pads.
	tabulated bool
}

// Propagate implements engine.Propagator.
func (r *Room) Propagate(e *engine.Engine) bool {
	if r.Scoring.Direction == measure.Both {
		// The two sides count in step, so the shorter gives at least half, rounded down.
		if !e.SetMin(r.Up, e.Min(r.Count)/2) || !e.SetMin(r.Down, e.Min(r.Count)/2) ||
			!e.SetMax(r.Count, r.Scoring.Neighbours(e.Max(r.Up), e.Max(r.Down))) {
			return false
		}
	}
	if e.Narrow(r.X) {
		return r.filterValues(e)
	}
	x, fitting := r.X, r.Fitting
	if !e.SetMax(x, e.Max(fitting)-e.Min(r.Up)) || !e.SetMin(x, e.Min(fitting)+e.Min(r.Down)) {
		return false
	}
	up, down := e.Max(fitting)-e.Min(x), e.Max(x)-e.Min(fitting)
	if e.Fixed(x) {
		up, down = min(up, r.Scoring.Run(e.Domain(x), e.Min(x), 1)), min(down, r.Scoring.Run(e.Domain(x), e.Min(x), -1))
	}
	return e.SetMax(r.Up, up) && e.SetMax(r.Down, down)
}

func (r *Room) filterValues(e *engine.Engine) bool {
	most, mostUp, mostDown, possible := 0, 0, 0, true
	r.EachValue(e, func(v, up, down int) {
		if neighbours := r.Scoring.Neighbours(up, down); neighbours >= e.Min(r.Count) && up >= e.Min(r.Up) && down >= e.Min(r.Down) {
			most, mostUp, mostDown = max(most, neighbours), max(mostUp, up), max(mostDown, down)
		} else {
			possible = possible && e.Remove(r.X, v)
		}
	})
	return possible && e.SetMax(r.Count, most) && e.SetMax(r.Up, mostUp) && e.SetMax(r.Down, mostDown)
}

// EachValue visits the values of a narrow variable, with the steps that each may have up and down.
func (r *Room) EachValue(e *engine.Engine, visit func(v, up, down int)) {
	domain, ranks, fitting := e.Domain(r.X), e.Ranks(r.X), e.Ranks(r.Fitting)
	steps := func(from, to int) bool {
		return to >= 0 && to < domain.Size() && bitset.Has(fitting, to) &&
			(r.Scoring.ByRank || domain.At(to)-domain.At(from) == to-from)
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

// exclude records that v does not fit. A wide fitting domain can only take note where that ends the run from x.
func (r *Room) exclude(e *engine.Engine, v int) bool {
	switch {
	case v > e.Max(r.X):
		return e.SetMax(r.Fitting, v-1)
	case v < e.Min(r.X):
		return e.SetMin(r.Fitting, v+1)
	}
	return e.Remove(r.Fitting, v)
}
