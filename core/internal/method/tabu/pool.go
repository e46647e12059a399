package tabu

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/random"
)

// elite is a good schedule, kept as a parent for others.
type elite struct {
	starts, pads []int
	merit        int
}

// pool holds good schedules that differ from one another.
type pool struct {
	*Shop
	elites []elite
	size   int
}

func (p *pool) full() bool { return len(p.elites) >= p.size }

// add takes a schedule in, in place of one that is much like it and worse, or else of the worst.
func (p *pool) add(e elite, alike int) {
	e.starts, e.pads = slices.Clone(e.starts), slices.Clone(e.pads)
	nearest, least, worst := none, alike, 0
	for i, other := range p.elites {
		if d := p.distance(e.starts, other.starts); d <= least {
			nearest, least = i, d
		}
		if other.merit < p.elites[worst].merit {
			worst = i
		}
	}
	switch {
	case nearest == none && !p.full():
		p.elites = append(p.elites, e)
	case nearest != none && e.merit >= p.elites[nearest].merit:
		p.elites[nearest] = e
	case nearest == none && e.merit >= p.elites[worst].merit:
		p.elites[worst] = e
	}
}

// distance counts the pairs of tasks that two schedules put in different orders, of those whose
// numbers on their machine are near.
func (s *Shop) distance(a, b []int) int {
	const mostCompared = 32
	differing := 0
	for i := len(s.tasks); i < len(a); i++ {
		if a[i] != b[i] {
			differing += 2 // another machine changes at least its order with two neighbours
		}
	}
	for _, m := range s.machines {
		for i, u := range m.tasks {
			for _, v := range m.tasks[max(i-mostCompared, 0):i] {
				if (a[u] < a[v]) != (b[u] < b[v]) {
					differing++
				}
			}
		}
	}
	return differing
}

// parents draws two different elites, and the weight of the first out of blendScale.
func (p *pool) parents(r *random.Source) (a, b elite, weight int) {
	i := r.Below(len(p.elites))
	j := (i + 1 + r.Below(len(p.elites)-1)) % len(p.elites)
	return p.elites[i], p.elites[j], r.Between(blendScale/4, blendScale/2)
}

const blendScale = 16

// blend is a weighted sum of two schedules. As keys, it orders tasks somewhere on the way from
// one to the other, and keeps every order on which they agree: path relinking in one step.
func blend(a, b []int, weight int) []int {
	keys := make([]int, len(a))
	for v := range keys {
		keys[v] = weight*a[v] + (blendScale-weight)*b[v]
	}
	return keys
}
