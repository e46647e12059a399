package search

import (
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/random"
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

// Cluster picks as many variables as there are seeds, by random steps from those already picked.
// It takes another seed whenever the steps find nothing new.
func (g *Graph) Cluster(seeds []int, r *random.Source) []int {
	const mostMisses = 30
	var cluster []int
	for size, misses := len(seeds), mostMisses; len(cluster) < size && len(seeds) > 0; misses++ {
		x := seeds[0]
		if misses >= mostMisses {
			seeds, misses = seeds[1:], 0
		} else if constraints := g.Constraints[cluster[r.Below(len(cluster))]]; len(constraints) > 0 {
			scope := g.Scopes[constraints[r.Below(len(constraints))]]
			x = scope[r.Below(len(scope))]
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
