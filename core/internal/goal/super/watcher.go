package super

import (
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
)

// Watcher bounds the merit by the breaks that can no longer be repaired.
type Watcher struct {
	*Goal
	space  *search.Space
	Breaks [][]int
	// mayRepair reports whether the i-th break may still have a repair that changes so many others.
	mayRepair func(i int, broken []int, others int) bool
	// Sizes is the first of the cells for the least size of each repair. Above B there is none.
	Sizes  int
	ranges Ranges
	// witnesses, if not nil, has the repair by which each break may still be repaired.
	witnesses []Repair
}

// Watch posts a watcher of the first so many breaks. It returns nil if the run can go no further.
func (g *Goal) Watch(s *search.Space, count int, witnesses []Repair, mayRepair func(int, []int, int) bool) *Watcher {
	w := &Watcher{Goal: g, space: s, mayRepair: mayRepair, witnesses: witnesses, ranges: make(Ranges, len(g.Problem.Variables))}
	for broken := range g.Rules.Breaks() {
		if len(w.Breaks) < count {
			w.Breaks = append(w.Breaks, broken)
		}
	}
	least := g.Rules.B // unless sizes count, only the largest need be tried
	if g.weight > 1 {
		least = 0
	}
	w.Sizes = s.Engine.Ints.Add(slices.Repeat([]int{least}, len(w.Breaks))...)
	s.Engine.Post(w, 200+10*count).Wake(engine.OnBounds, g.Problem.Unknowns()...).Last()
	if witnesses != nil && g.Problem.Schedule != nil {
		s.GoalBrancher = w
	}
	if !s.PropagateRoot() {
		return nil
	}
	return w
}

// Propagate implements engine.Propagator.
func (w *Watcher) Propagate(e *engine.Engine) bool {
	for x := range w.ranges {
		w.ranges[x] = e.Range(x)
	}
	w.Finder.load(w.ranges)
	repairability, super, largest, total := len(w.Rules.Brittle), true, 0, 0
	for i, broken := range w.Breaks {
		if len(broken) > 1 && !super || !w.Rules.canBreak(w.ranges, broken) {
			continue
		}
		size := e.Ints.Get(w.Sizes + i)
		for size <= w.Rules.B && !w.mayRepair(i, broken, size) {
			size++
		}
		if e.Ints.Set(w.Sizes+i, size); size <= w.Rules.B {
			largest, total = max(largest, size), total+size
			continue
		}
		if super = false; len(broken) == 1 {
			repairability--
		}
		if w.Aim >= AnySuper || w.MeritOf(repairability, false, 0, 0) < e.Min(w.space.Merit.Variable) {
			return false
		}
	}
	return w.Aim == BestObjective || e.SetMax(w.space.Merit.Variable, w.MeritOf(repairability, super, largest, total))
}

// Next implements search.Brancher for schedules. If starting every task at its earliest would spoil a
// witness, it moves a task that is in the way. Tasks that are in nobody's way are never branched on.
func (w *Watcher) Next([]search.Step) search.Decision {
	e, f := w.space.Engine, w.Finder
	for x := range w.ranges {
		w.ranges[x] = interval.Point(e.Min(x))
	}
	f.load(w.ranges)
	var best search.Decision
	least := math.Inf(1)
	for i, broken := range w.Breaks {
		size := e.Ints.Get(w.Sizes + i)
		if f.Checker.Culprits = f.Checker.Culprits[:0]; size > w.Rules.B || f.holds(broken, w.witnesses[i], size) {
			continue
		}
		for _, culprit := range f.Checker.Culprits {
			x := culprit.X
			if e.Fixed(x) || slices.ContainsFunc(w.witnesses[i], func(c Change) bool { return c.X == x }) {
				continue
			}
			if ratio := float64(e.Size(x)) / e.Weight(x); ratio < least {
				least, best = ratio, search.Decision{Kind: search.AtLeast, X: x, Value: e.Min(x) + e.Size(x)/2}
			}
		}
	}
	if s := w.space; best.Kind != search.Done && (s.Guide != nil && s.Guide[best.X] < best.Value || s.Randomised && w.Random.Below(2) == 0) {
		best.Kind, best.Value = search.AtMost, best.Value-1
	}
	return best
}
