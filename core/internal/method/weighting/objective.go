package weighting

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
)

// Improver looks for better solutions of an ObjectiveRun. To beat the incumbent is one more constraint, with a weight like the others.
type Improver struct {
	Method
	// beaten is the merit that the demand is to exceed.
	beaten int
	// gainedAt is the work until it last found a better solution.
	gainedAt int
}

// NewImprover returns the method, which waits for a first solution.
func NewImprover(run *search.Run) *Improver { return &Improver{Method: Method{run: run}} }

func (m *Improver) open() bool {
	if !m.openAt(slices.Clone(m.run.Incumbent)) {
		return false
	}
	o := m.run.Problem.Objective
	m.beaten, m.demand = m.run.Merit.Value, int32(len(m.nodes))
	step := 1 / float64(m.typicalChange(o.Variable))
	m.add(node{kind: excess, weight: step, step: step}, sum{[]term{{o.Variable, -o.Sign()}}, m.beaten + 1})
	m.account(m.demand, 0, m.values[m.demand])
	return m.report()
}

// typicalChange is what a move does to a node, so that the objective counts for no more by its units.
func (m *Improver) typicalChange(node int) int {
	const trials = 40
	changes, was := []int{}, m.values[node]
	for range trials {
		if x := m.unknownUnder(int32(node)); x >= 0 && m.work < 10*search.TurnTicks {
			d, old := &m.run.Problem.Variables[x].Domain, m.values[x]
			if m.set(x, d.At(m.run.Random.Below(d.Size()))); m.values[node] != was {
				changes = append(changes, max(m.values[node]-was, was-m.values[node]))
			}
			m.set(x, old)
		}
	}
	if slices.Sort(changes); len(changes) == 0 {
		return 1
	}
	return changes[len(changes)/2]
}

// Turn implements search.Method. Its share falls while it finds nothing.
func (m *Improver) Turn() float64 {
	if m.run.Incumbent == nil {
		m.run.Budget.Spend(search.TurnTicks / 100)
		return 0.01
	} else if m.graph == nil && !m.open() {
		return 0
	}
	for until := m.spent + search.TurnTicks; m.spent < until && !m.run.Proved(); {
		if m.run.Merit.Value > m.beaten {
			m.catchUp()
		} else if len(m.broken) > 0 {
			m.step()
		} else if m.gainedAt = m.spent; m.run.Offer(m.values[:len(m.movedAt)], Name).Value <= m.beaten {
			return 0
		}
		if !m.report() {
			return 0
		}
	}
	progress := float64(m.gainedAt+10*search.TurnTicks) / float64(m.spent+10*search.TurnTicks)
	if m.run.Method != Name {
		progress /= 2
	}
	return max(2*progress*progress, 0.03)
}

// catchUp moves to the incumbent, and demands more.
func (m *Improver) catchUp() {
	for _, x := range m.run.Problem.Unknowns() {
		if m.values[x] != m.run.Incumbent[x] && m.report() {
			m.set(int32(x), m.run.Incumbent[x])
		}
	}
	n := &m.nodes[m.demand]
	n.sum, m.beaten = n.sum+m.run.Merit.Value-m.beaten, m.run.Merit.Value
	m.set(m.demand, m.evaluate(n))
}
