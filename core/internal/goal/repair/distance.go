// Package repair finds a solution near an old assignment that may no longer be one.
package repair

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
)

// Metric is a way to measure distance.
type Metric int

// The metrics.
const (
	// Hamming counts the variables that have changed.
	Hamming Metric = iota
	// Manhattan adds up how far they have moved.
	Manhattan
)

// Other is the metric that settles ties.
func (m Metric) Other() Metric { return 1 - m }

// Old is the assignment to stay near. Only Counted variables, which are unknowns, have a value in it.
type Old struct {
	Values  []int
	Counted []int
	// Tasks, if set, has for each variable the start of its task, or itself if it has none.
	// A task then counts as one change, however many of its variables change, and only its start counts as moving.
	Tasks []int
	// Displaced lists starts whose old dates are no working time any more. They count as changed, wherever they end up.
	Displaced []int
}

// Unit is the variable that stands for x when changes are counted.
func (old *Old) Unit(x int) int {
	if old.Tasks == nil {
		return x
	}
	return old.Tasks[x]
}

// Distances measures a solution by both metrics.
func (old *Old) Distances(values []int) (by [2]int) {
	changed := old.Changed(values)
	for i, x := range changed {
		if changed[i] = old.Unit(x); changed[i] == x {
			by[Manhattan] += max(values[x]-old.Values[x], old.Values[x]-values[x])
		}
	}
	slices.Sort(changed)
	by[Hamming] = len(slices.Compact(changed))
	return by
}

// Changed lists the variables in which a solution differs.
func (old *Old) Changed(values []int) (changed []int) {
	for _, x := range old.Counted {
		if values[x] != old.Values[x] || slices.Contains(old.Displaced, x) {
			changed = append(changed, x)
		}
	}
	return changed
}

// distance bounds both distances from below, and keeps the variables within both bounds.
// Each counted variable has a flag, which is 0 if it stays and 1 if it is taken to move.
type distance struct {
	*Old
	flags  []int
	totals [2]int
	// moves marks the units that are taken to move.
	moves []bool
}

// postDistance also tells the space to decide first which variables stay, and to put the others near their old values.
func postDistance(s *search.Space, old *Old, most [2]int) *distance {
	e := s.Engine
	d := &distance{Old: old, totals: [2]int{e.AddBounds(0, most[Hamming]), e.AddBounds(0, most[Manhattan])}, moves: make([]bool, len(old.Values))}
	counted := make([]bool, len(old.Values))
	for _, x := range old.Counted {
		flag := e.AddBounds(0, 1)
		d.flags, counted[x] = append(d.flags, flag), true
		e.Post(&stays{x, old.Values[x], flag}, 15).Wake(engine.OnAny, x).Wake(engine.OnFix, flag)
	}
	e.Post(d, 200+8*len(d.flags)).Wake(engine.OnBounds, old.Counted...).Wake(engine.OnMin, d.flags...).Wake(engine.OnMax, d.totals[:]...)
	s.GoalBrancher, s.ValuesFirst = &keeper{d, s}, true
	s.Prefer = func(x int) int {
		if counted[x] {
			return nearest(e, x, old.Values[x])
		}
		return e.Min(x)
	}
	return d
}

// nearest is the value of x that is nearest to v.
func nearest(e *engine.Engine, x, v int) int {
	if v = min(max(v, e.Min(x)), e.Max(x)); e.Has(x, v) {
		return v
	}
	above, below := e.Next(x, v), e.Previous(x, v)
	if above-v <= v-below {
		return above
	}
	return below
}

type stays struct{ x, old, flag int }

func (c *stays) Propagate(e *engine.Engine) bool {
	switch {
	case e.Max(c.flag) == 0:
		return e.Fix(c.x, c.old)
	case e.Min(c.flag) == 1:
		return e.Remove(c.x, c.old)
	case !e.Has(c.x, c.old):
		return e.Fix(c.flag, 1)
	}
	return !e.Fixed(c.x) || e.Fix(c.flag, 0)
}

// shift is the least that the i-th counted variable moves.
func (d *distance) shift(e *engine.Engine, i int) int {
	if e.Min(d.flags[i]) == 0 || d.Unit(d.Counted[i]) != d.Counted[i] {
		return 0
	}
	old := d.Values[d.Counted[i]]
	v := nearest(e, d.Counted[i], old)
	return max(v-old, old-v, 1)
}

func (d *distance) Propagate(e *engine.Engine) bool {
	moved, shifted := len(d.Displaced), 0
	clear(d.moves)
	for _, x := range d.Displaced {
		d.moves[x] = true
	}
	for i, flag := range d.flags {
		if e.Min(flag) == 0 {
			continue
		} else if unit := d.Unit(d.Counted[i]); !d.moves[unit] {
			d.moves[unit], moved = true, moved+1
		}
		shifted += d.shift(e, i)
	}
	if !e.SetMin(d.totals[Hamming], moved) || !e.SetMin(d.totals[Manhattan], shifted) {
		return false
	}
	full, spare := moved == e.Max(d.totals[Hamming]), e.Max(d.totals[Manhattan])-shifted
	for i, x := range d.Counted {
		if full && !e.Fixed(d.flags[i]) && !d.moves[d.Unit(x)] {
			e.Fix(d.flags[i], 0)
		}
		if reach := spare + d.shift(e, i); !e.Fixed(x) && d.Unit(x) == x && !e.SetRange(x, interval.Range{Min: d.Values[x] - reach, Max: d.Values[x] + reach}) {
			return false
		}
	}
	return true
}

// keeper tries to keep the variable that has failed the most, so that a search for a short repair
// stays among the variables that are in the way.
type keeper struct {
	*distance
	space *search.Space
}

func (k *keeper) Next(path []search.Step) search.Decision {
	s, e := k.space, k.space.Engine
	best, most := -1, 0.0
	e.Budget.Spend(4 * len(k.flags))
	for i, flag := range k.flags {
		if e.Fixed(flag) {
			continue
		}
		weight := e.Failures(k.Counted[i]) + 1
		if s.Randomised {
			weight = s.Run.Random.Fraction() + 0.001
		}
		if weight > most {
			best, most = i, weight
		}
	}
	if best < 0 {
		return search.Decision{}
	}
	if n := len(path); n > 0 && path[n-1].Refuted && path[n-1].X >= k.flags[0] && path[n-1].Kind == search.Assign {
		e.Blame(k.Counted[path[n-1].X-k.flags[0]])
	}
	return search.Decision{Kind: search.Assign, X: k.flags[best], Value: 0}
}
