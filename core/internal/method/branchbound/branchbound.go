// Package branchbound is the branch and bound on neighbours of Climent, Wallace, Salido and Barber (2014).
package branchbound

import (
	"math"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/robust"
)

// Name is the name of the method.
const Name = "bb"

// Choices are those that the paper leaves open.
//
// The search maintains arc consistency on the domains, and on each variable's neighbours, which are the runs
// in its fitting domain. Its bound is equation 2: the neighbours of the assigned variables, plus the most that
// any value of each other variable has. The bound only cuts branches; it prunes no value.
type Choices struct {
	// Scratch restarts after each solution. Otherwise the search that finds the first one runs to completion.
	Scratch bool
	// MostNeighbours is heuristic 2. Otherwise values are tried from the least up.
	MostNeighbours bool
	// Bounds looks for supports only for the bounds of convex domains. Neighbours are always checked in full.
	Bounds bool
}

// Method returns the search.
func (c Choices) Method(g *robust.Goal) search.Method {
	const scale, factor = 10, 1.5
	restart := 0.0
	policy := search.Policy{OnSolution: search.Complete, Fails: func(afterSolution bool) int {
		if restart++; afterSolution {
			restart = 1
		}
		return int(min(scale*math.Pow(factor, restart), 1e15))
	}}
	if c.Scratch {
		policy.OnSolution = search.StartAfresh
	}
	return search.NewRestarts(g.Run, Name, func() *search.Tree {
		s := g.OpenWith(robust.Style{BoundOnly: true, BoundsConsistency: c.Bounds})
		if s == nil {
			return nil
		}
		choose := s.Engine.Min
		if c.MostNeighbours {
			choose = func(x int) int { return mostRobustFromTheMiddle(s, x) }
		}
		return &search.Tree{Space: s.Space, Brancher: search.NewAssigner(s.Space, choose)}
	}, policy)
}

// mostRobustFromTheMiddle is the value with the most neighbours that is nearest to the middle of the domain.
func mostRobustFromTheMiddle(s *robust.Space, x int) int {
	e, r := s.Engine, s.Rooms[x]
	middle := e.Min(x) + (e.Max(x)-e.Min(x))/2
	if r == nil {
		return e.Next(x, middle)
	}
	if !e.Narrow(x) {
		inside := max(min(middle, e.Max(r.Fitting)-e.Max(r.Up)), e.Min(r.Fitting)+e.Max(r.Down))
		return e.Next(x, min(inside, e.Max(x)))
	}
	best, most := 0, -1
	r.EachValue(e, func(v, up, down int) {
		if neighbours := r.Scoring.Neighbours(up, down); neighbours > most || neighbours == most && v-middle < middle-best {
			best, most = v, neighbours
		}
	})
	return best
}
