package tabu

import "github.com/leeway-solver/leeway/core/internal/cp/search"

// repairSearch gets a disturbed schedule back on time with few moves of the tabu search, and then puts
// each task as near to its old start as that order allows.
type repairSearch struct {
	*evolution
	old []int
}

// ForRepair is the method for a first repair. It starts from the order of the run's hint, and ends at its first solution.
func (s *Shop) ForRepair(run *search.Run, old []int) search.Method {
	m := &repairSearch{newEvolution(s, run), s.keys(old)}
	if run.Hint != nil {
		m.load(s.keys(run.Hint))
		m.begin()
		m.running = true
	}
	return m
}

// Turn implements search.Method.
func (m *repairSearch) Turn() float64 {
	if m.run.Incumbent != nil {
		return 0
	}
	if !m.advance() {
		return 1
	}
	m.load(m.best)
	// An old start becomes a release, as far as the tasks after it can bear.
	for v := range m.tasks {
		if n := &m.nodes[v]; m.tasks[v].variable != none {
			n.base[before] = max(n.base[before], min(m.old[v], -n.reach[after]))
		}
	}
	m.refreshAll()
	m.run.Offer(m.values(m.starts(nil)), TabuName)
	return 0
}
