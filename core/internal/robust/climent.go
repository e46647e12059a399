package robust

import (
	"math"

	"github.com/leeway-solver/leeway/core/internal/search"
)

// ClimentName is the name of the branch and bound of Climent et al.
const ClimentName = "bb"

// Climent is the choices in the branch and bound of Climent, Wallace, Salido and Barber (2014).
//
// It maintains arc consistency on the domains, and on each variable's neighbours, which are the runs
// in its shadow. Its bound is equation 2: the neighbours of the assigned variables, plus the most that
// any value of each other variable has. The bound only cuts branches; it prunes no value.
type Climent struct {
	// Scratch restarts after each solution. Otherwise the search that finds the first one runs to completion.
	Scratch bool
	// MostNeighbours is heuristic 2. Otherwise values are tried from the least up.
	MostNeighbours bool
	// Bounds looks for supports only for the bounds of convex domains. Neighbours are always checked in full.
	Bounds bool
}

// Method returns the search.
func (c Climent) Method(g *Goal) search.Method {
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
	return search.NewRestarts(g.Run, ClimentName, func() *search.Tree {
		s := g.open(style{boundOnly: true, boundsConsistency: c.Bounds})
		if s == nil {
			return nil
		}
		choose := s.Engine.Min
		if c.MostNeighbours {
			choose = s.roomiestFromTheMiddle
		}
		return &search.Tree{Space: s.Space, Brancher: search.NewAssigner(s.Space, choose)}
	}, policy)
}

// roomiestFromTheMiddle is the value with the most neighbours that is nearest to the middle of the domain.
func (s *space) roomiestFromTheMiddle(x int) int {
	e, r := s.Engine, s.rooms[x]
	middle := e.Min(x) + (e.Max(x)-e.Min(x))/2
	if r == nil {
		return e.Next(x, middle)
	}
	if !e.Narrow(x) {
		roomy := max(min(middle, e.Max(r.shadow)-e.Max(r.Up)), e.Min(r.shadow)+e.Max(r.Down))
		return e.Next(x, min(roomy, e.Max(x)))
	}
	best, most := 0, -1
	r.eachValue(e, func(v, up, down int) {
		if neighbours := r.scoring.Neighbours(up, down); neighbours > most || neighbours == most && v-middle < middle-best {
			best, most = v, neighbours
		}
	})
	return best
}
