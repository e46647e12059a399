package textbook

import (
	"cmp"
	"iter"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/method/epdb"
)

// choose picks the next variable, and gives its values in the order in which to try them.
// A student may pick any assignment in its place.
func (s *Solver) choose() (x int, values iter.Seq[int]) {
	var open []literal
	picked := s.Recorder.Choose(func() (choices []string) {
		open = nil
		for y := range s.Values {
			for a := 0; s.level[y] == none && a < len(s.Values[y]); a++ {
				if !s.removed[y][a] {
					open, choices = append(open, literal{y, a}), append(choices, s.Literal(y, a))
				}
			}
		}
		return choices
	})
	if picked == none {
		x = s.nextVariable()
		return x, s.valuesOf(x, s.orderedValues(x), true)
	}
	x = open[picked].x
	order := s.orderedValues(x)
	toFront(order, slices.Index(order, open[picked].a))
	return x, s.valuesOf(x, order, true)
}

// valuesOf yields values in order. A student may pick among those that remain, unless the first is already chosen.
func (s *Solver) valuesOf(x int, order []int, firstChosen bool) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range order {
			if i > 0 || !firstChosen {
				toFront(order[i:], s.pickValue(x, order[i:]))
			}
			if !yield(order[i]) {
				return
			}
		}
	}
}

func (s *Solver) pickValue(x int, values []int) int {
	return s.Recorder.Choose(func() (choices []string) {
		for _, a := range values {
			choices = append(choices, s.Literal(x, a))
		}
		return choices
	})
}

func toFront[T any](items []T, at int) {
	for ; at > 0; at-- {
		items[at-1], items[at] = items[at], items[at-1]
	}
}

func (s *Solver) nextVariable() int {
	s.Recorder.Spend(4 * len(s.Values))
	best, least := none, 0.0
	for x := range s.Values {
		if s.level[x] != none {
			continue
		}
		key := float64(s.ranks[x])
		switch s.VariableOrder {
		case "smallest-domain":
			key = float64(s.size[x])
		case "dom/wdeg":
			key = float64(s.size[x]) / s.weightedDegree(x)
		}
		if best == none || key < least {
			best, least = x, key
		}
	}
	return best
}

// weightedDegree sums the failures of the constraints between x and other open variables (Boussemart et al. 2004).
func (s *Solver) weightedDegree(x int) (degree float64) {
	s.Recorder.Spend(8 * len(s.on[x]))
	for _, c := range s.on[x] {
		if count, _ := s.open(c); count > 1 {
			degree += float64(s.weights[c.number])
		}
	}
	return degree
}

// staticRanks orders the variables once, before the search.
func (s *Solver) staticRanks() []int {
	n, graph := len(s.Values), &search.Graph{Constraints: make([][]int, len(s.Values))}
	for _, c := range s.constraints {
		graph.Scopes = append(graph.Scopes, c.scope)
		for _, x := range c.scope {
			graph.Constraints[x] = append(graph.Constraints[x], c.number)
		}
	}
	urgency, order, ranks := make([]float64, n), make([]int, n), make([]int, n)
	for x := range n {
		switch order[x] = x; s.VariableOrder {
		case "degree":
			urgency[x] = float64(len(s.neighbours(x)))
		case "pdeg":
			s.Recorder.Spend(100 * len(s.constraints))
			urgency[x] = epdb.Pdeg(graph, x)
		}
	}
	slices.SortStableFunc(order, func(x, y int) int { return cmp.Compare(urgency[y], urgency[x]) })
	if s.VariableOrder == "min-width" {
		order = s.minimumWidthOrder()
	}
	for rank, x := range order {
		ranks[x] = rank
	}
	return ranks
}

// minimumWidthOrder puts last, again and again, the variable with the fewest neighbours among the rest (Freuder 1982).
func (s *Solver) minimumWidthOrder() []int {
	n := len(s.Values)
	order, degree, placed := make([]int, n), make([]int, n), make([]bool, n)
	for x := range n {
		degree[x] = len(s.neighbours(x))
	}
	for place := n - 1; place >= 0; place-- {
		s.Recorder.Spend(3 * n)
		last := none
		for x := range n {
			if !placed[x] && (last == none || degree[x] <= degree[last]) {
				last = x
			}
		}
		order[place], placed[last] = last, true
		for _, y := range s.neighbours(last) {
			degree[y]--
		}
	}
	return order
}

func (s *Solver) neighbours(x int) (others []int) {
	for _, c := range s.on[x] {
		others = append(others, c.scope...)
	}
	s.Recorder.Spend(30 * len(others))
	slices.Sort(others)
	return slices.DeleteFunc(slices.Compact(others), func(y int) bool { return y == x })
}

func (s *Solver) orderedValues(x int) []int {
	values := s.domain(x)
	if s.ValueOrder == "fewest-conflicts" {
		conflicts := make([]int, len(s.Values[x]))
		for _, a := range values {
			conflicts[a] = s.conflictsAhead(x, a)
		}
		slices.SortStableFunc(values, func(a, b int) int { return conflicts[a] - conflicts[b] })
	}
	return values
}

// conflictsAhead counts the values of open variables that x = a rules out. A conflict with the past outweighs them all.
func (s *Solver) conflictsAhead(x, a int) (conflicts int) {
	s.level[x], s.value[x] = len(s.past), a
	for _, c := range s.on[x] {
		switch count, y := s.open(c); {
		case count == 0 && !s.peek(c):
			conflicts += MostValues
		case count == 1:
			for _, s.value[y] = range s.domain(y) {
				if !s.peek(c) {
					conflicts++
				}
			}
		}
	}
	s.level[x] = none
	return conflicts
}
