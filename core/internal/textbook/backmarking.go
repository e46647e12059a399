package textbook

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// Backmarking is Gaschnig's (1977). It visits the nodes of backtracking, and does not repeat a check whose answer cannot have changed.
func backmarkingCode() []string {
	return []string{
		"backmark():",
		"    if every variable has a value: report a solution",
		"    x ← the next variable",
		"    for each value a of x",
		"        if mark[x, a] is before changed[x]: it still fails; next",
		"        check from changed[x] on;  mark[x, a] ← where it fails",
		"        if it does not: x ← a, and backmark()",
		"    changed[x] ← x, and return",
	}
}

type marks struct {
	*Solver
	// order is that of the first descent. Marks are levels, so it must not change.
	order []int
	// mark has the level at which each value last failed, and changed the shallowest level that was reassigned since.
	mark    [][]int
	changed []int
}

func newMarks(s *Solver) *marks {
	m := &marks{Solver: s, changed: make([]int, len(s.Values))}
	for _, values := range s.Values {
		m.mark = append(m.mark, make([]int, len(values)))
	}
	return m
}

func (m *marks) backmark() {
	here := len(m.past)
	if m.allAssigned() {
		m.solution(2)
		return
	} else if here == len(m.order) {
		m.order = append(m.order, m.nextVariable())
	}
	x := m.order[here]
	tests := m.testsOf(x)
	fresh := slices.DeleteFunc(slices.Clone(tests), func(t test) bool { return t.depth < m.changed[x] })
	for a := range m.valuesOf(x, m.orderedValues(x), false) {
		m.assign(x, a)
		if failedAt := m.mark[x][a]; failedAt < m.changed[x] {
			m.Effort.Stats.Fails++
			m.say(trace.Failure, 5, "{x=} clashed with {x=} before, and that has not changed. It fails without a check.", x, m.past[failedAt])
		} else if broken := m.firstBroken(fresh); broken != nil {
			m.mark[x][a] = broken.depth
			m.say(trace.Failure, 6, "{x=} breaks {broken}. Mark it with {x}.", x, broken.number, m.past[broken.depth])
		} else {
			m.mark[x][a] = here
			m.say(trace.Plain, 7, "{x=} agrees with every earlier value. That took {n check} of {n}, as the rest is known.", x, len(fresh), len(tests))
			for _, y := range m.order[here+1:] {
				m.changed[y] = min(m.changed[y], here)
			}
			m.backmark()
		}
		m.unassign(x)
	}
	m.changed[x] = here
	m.stepBack(8, x)
}
