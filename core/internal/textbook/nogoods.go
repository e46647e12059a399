package textbook

import (
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// Memory is bounded by learning only short nogoods, and forgetting the oldest.
const mostNogoods, longestNogood = 2000, 12

// nogoods are assignments that are known to be part of no solution. A nil store learns nothing.
type nogoods struct {
	*Solver
	kept  []*nogood
	count int
	with  map[literal][]*nogood
}

type nogood struct {
	number            int
	variables, values []int
}

func newNogoods(s *Solver) *nogoods {
	n := &nogoods{Solver: s, with: map[literal][]*nogood{}}
	s.lists = func() []trace.List {
		return []trace.List{trace.ListOf("Nogoods, the newest first", len(n.kept), func(i int) string {
			g := n.kept[len(n.kept)-1-i]
			var literals []string
			for at, x := range g.variables {
				literals = append(literals, s.Literal(x, g.values[at]))
			}
			return strconv.Itoa(g.number) + ": " + strings.Join(literals, ", ")
		})}
	}
	return n
}

// keep learns the present values of some variables, and reports whether it did.
func (n *nogoods) keep(variables []int) bool {
	if n == nil || len(variables) > longestNogood {
		return false
	}
	if len(n.kept) == mostNogoods {
		for i, x := range n.kept[0].variables {
			l := literal{x, n.kept[0].values[i]}
			n.with[l] = n.with[l][1:]
		}
		n.kept = n.kept[1:]
	}
	n.count++
	g := &nogood{number: n.count, variables: slices.Clone(variables)}
	for _, x := range variables {
		l := literal{x, n.value[x]}
		g.values, n.with[l] = append(g.values, l.a), append(n.with[l], g)
	}
	n.kept = append(n.kept, g)
	return true
}

// completedBy finds a nogood that holds now that x is assigned. Each one whose variables all have values counts as a check.
func (n *nogoods) completedBy(x int) (variables []int, number int) {
	if n == nil {
		return nil, 0
	}
candidates:
	for _, g := range n.with[literal{x, n.value[x]}] {
		if n.Recorder.Spend(15); slices.ContainsFunc(g.variables, func(y int) bool { return n.level[y] == none }) {
			continue
		}
		n.Effort.Stats.Checks++
		for i, y := range g.variables {
			if n.value[y] != g.values[i] {
				continue candidates
			}
		}
		n.Effort.Stats.Fails++
		return g.variables, g.number
	}
	return nil, 0
}
