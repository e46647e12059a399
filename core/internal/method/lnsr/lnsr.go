// Package lnsr has the large neighbourhood searches for robust solutions of López, Arbelaez and Climent (2022).
package lnsr

import (
	"cmp"
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/incremental"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/robust"
	"github.com/leeway-solver/leeway/core/internal/measure"
)

// Variant is one of the five searches that the paper compares. Each starts from
// a plain solution, which the run must already have.
//
// The bound is equation 2, as in Climent. The paper's own caps an open variable's neighbours by the
// size of its domain, which can cut off the best solution, since a pruned value may still be a neighbour.
type Variant struct {
	Name string
	// Neighbourhoods is LNSR. Otherwise it is branch and bound with the same limits on failures.
	Neighbourhoods bool
	// MostRobust chooses values by algorithm 4; with LastOnly, only for the last 20% of the variables.
	MostRobust, LastOnly bool
}

// Variants lists the paper's searches, the best first.
func Variants() []Variant {
	return []Variant{
		{Name: "lnsr-2", Neighbourhoods: true, MostRobust: true},
		{Name: "lnsr-1", Neighbourhoods: true},
		{Name: "bb-1"},
		{Name: "bb-2", MostRobust: true},
		{Name: "bb-2-prime", MostRobust: true, LastOnly: true},
	}
}

// Method returns the search.
func (l Variant) Method(g *robust.Goal) search.Method {
	// The limit starts at 100 and grows by a tenth each time; every 50 times it starts again from twice as high.
	restarts := -1
	fails := func(bool) int {
		restarts++
		return int(min(100*math.Pow(2, float64(restarts/50))*math.Pow(1.1, float64(restarts%50)), 1e15))
	}
	unknowns := g.Problem.Unknowns()
	fifth := max(len(unknowns)-int(math.Round(0.8*float64(len(unknowns)))), 1)
	open := func() *search.Tree {
		s := g.OpenWith(robust.Style{BoundOnly: true})
		if s == nil {
			return nil
		}
		choose := s.Engine.Min
		if l.MostRobust {
			h := &leastHarm{Space: s, checker: incremental.New(g.Problem, g.Relations, g.Budget), graph: search.NewGraph(g.Problem), unknowns: unknowns, mostOpen: len(unknowns)}
			if choose = h.choose; l.LastOnly {
				h.mostOpen = fifth
			}
		}
		return &search.Tree{Space: s.Space, Brancher: search.NewAssigner(s.Space, choose)}
	}
	if l.Neighbourhoods {
		return &neighbourhoods{Goal: g, name: l.Name, open: open, fails: fails, unknowns: unknowns, fifth: fifth, improved: true}
	}
	return search.NewRestarts(g.Run, l.Name, open, search.Policy{Fails: fails})
}

// neighbourhoods is algorithms 1 and 2 of the paper.
type neighbourhoods struct {
	*robust.Goal
	name     string
	open     func() *search.Tree
	fails    func(bool) int
	tree     *search.Tree
	unknowns []int
	fifth    int

	running, improved bool
	// unimproved counts the neighbourhoods in a row that were searched in full, in vain.
	unimproved int
}

// size is a fifth of the variables. Where the paper would go round a small problem for ever,
// it grows, so that the search ends with a proof.
func (l *neighbourhoods) size() int {
	return min(l.fifth+l.unimproved/(20*len(l.unknowns)), len(l.unknowns))
}

// Turn implements search.Method.
func (l *neighbourhoods) Turn() float64 {
	if l.tree == nil {
		if l.tree = l.open(); l.tree == nil {
			return 0
		}
		l.tree.Leaf = func() bool {
			if l.Offer(l.tree.Space.Values(), l.name).Value >= l.tree.Target {
				l.tree.Target, l.improved = l.Merit.Value+1, true
			}
			return !l.Proved()
		}
	}
	if !l.running {
		l.begin()
	}
	outcome := l.tree.Continue(search.TurnTicks)
	if l.running = outcome == search.Paused; l.running {
		return 1
	}
	l.Stats.Restarts++
	if outcome == search.Exhausted && l.size() == len(l.unknowns) {
		l.Prove(l.tree.Target - 1)
	}
	if l.unimproved++; l.improved || outcome != search.Exhausted && l.size() == l.fifth {
		l.unimproved = 0
	}
	return 1
}

// begin frees the variables with the greatest wdeg/dom after an improvement, and otherwise some at random.
func (l *neighbourhoods) begin() {
	e := l.tree.Space.Engine
	l.Random.Shuffle(l.unknowns)
	if l.improved {
		slices.SortStableFunc(l.unknowns, func(x, y int) int {
			return cmp.Compare(e.Weight(y)/float64(e.Size(y)), e.Weight(x)/float64(e.Size(x)))
		})
	}
	l.improved, l.tree.Target = false, l.Merit.Value+1
	l.Budget.Spend(30 * len(l.unknowns))
	l.tree.Space.Owner.(*robust.Space).Freed = l.unknowns[:l.size()]
	l.tree.Begin(l.fails(false), func() bool {
		return !slices.ContainsFunc(l.unknowns[l.size():], func(x int) bool { return !e.Fix(x, l.Incumbent[x]) })
	})
}

// leastHarm is algorithm 4: the first value that leaves the most neighbours to the assigned
// variables that share a constraint with x.
type leastHarm struct {
	*robust.Space
	checker  *incremental.Checker
	graph    *search.Graph
	unknowns []int
	// mostOpen is the number of open variables above which the first value is taken.
	mostOpen int
}

// neighbour is an assigned variable, with a test of the constraints that it shares with the one being assigned.
type neighbour struct {
	*robust.Room
	fits func() bool
}

func (h *leastHarm) choose(x int) int {
	const mostTried = 2000 // of a wide domain
	e, open := h.Engine, 0
	for _, y := range h.unknowns {
		if h.checker.SetRange(y, e.Range(y)); !e.Fixed(y) {
			open++
		}
	}
	if e.Budget.Spend(5 * len(h.unknowns)); open > h.mostOpen {
		return e.Min(x)
	}
	neighbours, ceiling := h.neighbours(x)
	best, most := e.Min(x), -1
	for v, tried := e.Min(x), 0; v <= e.Max(x) && most < ceiling && tried < mostTried && !e.Budget.Over(); v, tried = e.Next(x, v+1), tried+1 {
		// A wide domain keeps values that propagation would have removed.
		if h.checker.Set(x, v); !e.Narrow(x) && !h.checker.Fits(x) {
			continue
		}
		left := 0
		for _, y := range neighbours {
			left += y.Scoring.Neighbours(h.steps(y, 1, e.Max(y.Up)), h.steps(y, -1, e.Max(y.Down)))
		}
		if left > most {
			best, most = v, left
		}
	}
	return best
}

// neighbours also returns the neighbours that they have now.
func (h *leastHarm) neighbours(x int) (neighbours []neighbour, ceiling int) {
	e, seen := h.Engine, map[int]bool{}
	for _, c := range h.graph.Constraints[x] {
		for _, y := range h.graph.Scopes[c] {
			if r := h.Rooms[y]; r != nil && e.Fixed(y) && e.Max(r.Count) > 0 && !seen[y] {
				seen[y], neighbours = true, append(neighbours, neighbour{r, h.checker.Between(y, x)})
				ceiling += r.Scoring.Neighbours(e.Max(r.Up), e.Max(r.Down))
			}
		}
	}
	e.Budget.Spend(300 * len(neighbours))
	return neighbours, ceiling
}

func (h *leastHarm) steps(y neighbour, sign, limit int) (steps int) {
	own, domain := h.Engine.Min(y.X), h.Engine.Domain(y.X)
	for ; steps < limit; steps++ {
		if h.checker.Set(y.X, measure.Step(domain, own, sign*(steps+1))); !y.fits() {
			break
		}
	}
	h.checker.Set(y.X, own)
	return steps
}
