package epdb

import (
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/repair"
)

// EventKind is something that happens in EPDB.
type EventKind uint8

// The kinds of event.
const (
	// Violated is a constraint that does not hold, with the variables of its nogood.
	Violated EventKind = iota
	// RuledOut is a new nogood: its conclusion, then its premises.
	RuledOut
	// Emptied is a variable without a value left.
	Emptied
	// Moved is a variable that has a new value.
	Moved
)

// Event is one step of EPDB.
type Event struct {
	Kind       EventKind
	Constraint int
	Variables  []int
}

// State is EPDB as an observer sees it.
type State interface {
	search.Method
	// Values is the present assignment.
	Values() []int
	// Nogood has the premises that rule out a value, if any do.
	Nogood(x, v int) (premises []int, ruledOut bool)
}

// NewObserved is New, and tells each of its steps.
func NewObserved(g *repair.Goal, heuristic string, observe func(Event)) State {
	m := newEPDB(g, heuristic)
	m.observe = observe
	return m
}

func (m *epdb) Values() []int { return m.values }

func (m *epdb) Nogood(x, v int) ([]int, bool) {
	premises, ruledOut := m.nogoods[x][v]
	return premises, ruledOut
}

func (m *epdb) tell(kind EventKind, constraint int, variables ...int) {
	if m.observe != nil {
		m.observe(Event{kind, constraint, variables})
	}
}
