// Package weighting looks for solutions by local search on weighted violations (Morris 1993).
//
// It mends one broken constraint at a time. Where no move helps, that constraint's weight grows, until it is worth breaking others.
// That suits large, loose problems, in which tree search drowns.
package weighting

import (
	"math"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
)

// Name is that of the method.
const Name = "weighting"

// Method searches until its run has a solution.
type Method struct {
	run *search.Run
	*graph
	// movedAt has the step at which each variable last moved.
	movedAt []int
	steps   int
	// demand is the constraint to beat the incumbent, if there is one.
	demand int32
	// fewest is the least number of broken constraints so far, and fewestAt the work until then. Spent is all its work.
	fewest, fewestAt, spent int
}

// New returns the method, which builds its graph when it gets its first turn.
func New(run *search.Run) *Method { return &Method{run: run, fewest: math.MaxInt, demand: -1} }

func (m *Method) open() bool {
	const wide = 1000
	p := m.run.Problem
	values := make([]int, len(p.Variables))
	for _, x := range p.Unknowns() {
		// In a wide domain, solutions mostly lie near 0.
		if d := &p.Variables[x].Domain; d.Size() <= wide || !d.Dense() {
			values[x] = d.At(m.run.Random.Below(d.Size()))
		} else {
			values[x] = min(max(0, d.Min), d.Max)
		}
	}
	return m.openAt(values)
}

func (m *Method) openAt(values []int) bool {
	const mostNodes = 400_000
	p := m.run.Problem
	m.graph, m.movedAt = newGraph(p, values), make([]int, len(values))
	for _, c := range p.Constraints {
		if m.require(c.Rule); !m.report() || len(m.nodes) > mostNodes {
			return false
		}
	}
	return true
}

func (m *Method) report() bool {
	work := m.work
	m.work, m.spent = 0, m.spent+work
	return m.run.Budget.Spend(work)
}

// Turn implements search.Method. Its share falls while it gets no nearer.
func (m *Method) Turn() float64 {
	if m.run.Incumbent != nil || m.graph == nil && !m.open() {
		return 0
	}
	for until := m.spent + search.TurnTicks; m.spent < until; {
		if len(m.broken) == 0 {
			m.run.Offer(m.values[:len(m.movedAt)], Name)
			return 0
		} else if len(m.broken) < m.fewest {
			m.fewest, m.fewestAt = len(m.broken), m.spent
		}
		if m.step(); !m.report() {
			return 0
		}
	}
	progress := float64(m.fewestAt+20*search.TurnTicks) / float64(m.spent+20*search.TurnTicks)
	return max(2*progress*progress, 0.1)
}

// move is a value for a variable, and what it does to the cost.
type move struct {
	x      int32
	value  int
	change float64
}

func (m *Method) step() {
	const mostTried, tenure, noise = 16, 3, 200
	source, best := m.run.Random, move{x: -1, change: math.Inf(1)}
	target := m.broken[source.Below(len(m.broken))]
	violation := m.values[target]
	m.steps++
	for tried := 0; tried < mostTried && (tried < 2*len(m.nodes[target].inputs)+2 || target == m.demand) && m.work < search.TurnTicks; tried++ {
		if x := m.unknownUnder(target); x >= 0 && (m.movedAt[x] == 0 || m.movedAt[x]+tenure < m.steps) {
			m.try(x, target, &best)
		}
	}
	if best.change > -1e-9 {
		m.nodes[target].weight += m.nodes[target].step
		best.change -= m.nodes[target].step * float64(violation) / 2
	}
	if best.x >= 0 && (best.change < 1e-9 || source.Below(noise) == 0) {
		m.set(best.x, best.value)
		m.movedAt[best.x] = m.steps
	}
}

// unknownUnder draws one that a node depends on, or gives -1.
func (m *Method) unknownUnder(x int32) int32 {
	for inputs := m.nodes[x].inputs; len(inputs) > 0; inputs = m.nodes[x].inputs {
		x, m.work = inputs[m.run.Random.Below(len(inputs))], m.work+15
	}
	if m.work += 20; int(x) >= len(m.movedAt) || m.run.Problem.Variables[x].Definition != nil {
		return -1
	}
	return x
}

// try looks at all values of a small domain, and at some of a large one, near and far. A move must not leave the target worse.
func (m *Method) try(x, target int32, best *move) {
	const mostValues = 10
	d, old, violation, source := &m.run.Problem.Variables[x].Domain, m.values[x], m.values[target], m.run.Random
	rank, _ := d.Rank(old)
	m.cost = 0
	for i := range min(d.Size(), mostValues) {
		if d.Size() > mostValues {
			reach := max(int(math.Pow(float64(d.Size()), source.Fraction())), 1)
			i = min(max(rank+reach*(1-2*(i&1)), 0), d.Size()-1)
		}
		if value := d.At(i); value != old && value != m.values[x] {
			m.set(x, value)
			if change := m.cost + 1e-10*source.Fraction(); change < best.change && (m.values[target] < violation || m.values[target] == violation && m.nodes[target].kind != excess && m.nodes[target].kind != magnitude) {
				*best = move{x, value, change}
			}
		}
	}
	if m.values[x] != old {
		m.set(x, old)
	}
}
