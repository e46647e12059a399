package robust

import "github.com/leeway-solver/leeway/core/internal/cp/search"

// UpperBounds has the most neighbours that each brittle variable may still have in a space of this package. Their sum is the bound.
func UpperBounds(s *search.Space) (bounds map[int]int, bound int) {
	bounds = map[int]int{}
	for _, r := range s.Owner.(*Space).Rooms {
		if r != nil {
			bounds[r.X] = s.Engine.Max(r.Count)
			bound += bounds[r.X]
		}
	}
	return bounds, bound
}

// Freed lists the variables of the neighbourhood that is being searched in such a space, or is nil if all of it is.
func Freed(s *search.Space) []int { return s.Owner.(*Space).Freed }
