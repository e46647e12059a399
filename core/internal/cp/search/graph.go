package search

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/random"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Graph says which unknowns each constraint ties together.
type Graph struct {
	// Scopes has the unknowns of each constraint, and Constraints the constraints on each variable.
	Scopes, Constraints [][]int
	chosen              []bool
}

// NewGraph makes the constraint graph of a problem.
func NewGraph(p *model.Problem) *Graph {
	g := &Graph{Constraints: make([][]int, len(p.Variables)), chosen: make([]bool, len(p.Variables))}
	tracer := model.NewTracer(p)
	for c, constraint := range p.Constraints {
		g.Scopes = append(g.Scopes, tracer.Trace(constraint.Scope()).Unknowns)
		for _, x := range g.Scopes[c] {
			g.Constraints[x] = append(g.Constraints[x], c)
		}
	}
	return g
}

// Cluster adds to a core, which may be empty, as many variables as there are seeds, by random steps from
// those that it has. It takes a seed whenever the steps find nothing new. Steps favour near times, if given.
func (g *Graph) Cluster(core, seeds, times []int, r *random.Source) []int {
	const mostMisses = 30
	cluster := slices.Clone(core)
	for _, x := range core {
		g.chosen[x] = true
	}
	for size, misses := len(core)+len(seeds), 0; len(cluster) < size && len(seeds) > 0; misses++ {
		x := seeds[0]
		if misses >= mostMisses || len(cluster) == 0 {
			seeds, misses = seeds[1:], 0
		} else {
			x = g.step(cluster[r.Below(len(cluster))], times, r)
		}
		if !g.chosen[x] {
			g.chosen[x], cluster, misses = true, append(cluster, x), 0
		}
	}
	for _, x := range cluster {
		g.chosen[x] = false
	}
	return cluster
}

func (g *Graph) step(from int, times []int, r *random.Source) int {
	if len(g.Constraints[from]) == 0 {
		return from
	}
	scope := g.Scopes[g.Constraints[from][r.Below(len(g.Constraints[from]))]]
	to := scope[r.Below(len(scope))]
	apart := func(x int) int { return max(times[x]-times[from], times[from]-times[x]) }
	for tries := len(scope) / 2; times != nil && tries > 0; tries-- {
		if x := scope[r.Below(len(scope))]; !g.chosen[x] && (g.chosen[to] || apart(x) < apart(to)) {
			to = x
		}
	}
	return to
}
