package epdb

import (
	"math"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
)

// Pdeg is the profound degree of x: how much of the network a change to it is likely to disturb.
// Search breadth first from x. A constraint that joins level i-1 to level i weighs 2^-(2i-1), one
// inside level i weighs 2^-2i, and a wider one counts once, at its heaviest pair.
func Pdeg(g *search.Graph, x int) (pdeg float64) {
	levels, counted := map[int]int{x: 0}, map[int]bool{}
	for queue := []int{x}; len(queue) > 0; queue = queue[1:] {
		level := levels[queue[0]]
		for _, c := range g.Constraints[queue[0]] {
			if counted[c] || len(g.Scopes[c]) < 2 {
				continue
			}
			counted[c] = true
			exponent := 2*level + 1
			for _, y := range g.Scopes[c] {
				if own, seen := levels[y]; !seen {
					levels[y], queue = level+1, append(queue, y)
				} else if own == level && y != queue[0] {
					exponent = 2 * level
				}
			}
			pdeg += math.Ldexp(1, -exponent)
		}
	}
	return pdeg
}
