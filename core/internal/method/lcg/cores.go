package lcg

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/learning"
)

// cores bounds a merit that is a sum of costs, by sets of them that cannot all be at their least (Andres et al. 2012; Gange et al. 2020).
// The total of each such set becomes a cost of its own, with a higher least value.
type cores struct {
	m *Method
	// The merit is always the ceiling less the weighted costs.
	costs   []cost
	ceiling int
	// stratum is the weight from which costs are assumed to be at their least.
	stratum int
	// room is how many more terms the totals may have.
	room int
}

type cost struct {
	learning.Term
	// waits keeps a new total out of the assumptions while cores apart from it can be found (Berg and Järvisalo 2017).
	waits bool
}

// newCores gives nil if the merit is no sum.
func newCores(m *Method) *cores {
	const fewest, room = 3, 200_000
	terms, constant := m.Parts(m.merit.Neg())
	if len(terms) < fewest {
		return nil
	}
	c := &cores{m: m, ceiling: -constant, room: room}
	for _, t := range terms {
		c.costs, c.stratum = append(c.costs, cost{Term: t}), max(c.stratum, t.Weight/2)
	}
	return c
}

// bound is the greatest merit that the costs allow. No decision may be made.
func (c *cores) bound() int {
	bound := c.ceiling
	for _, t := range c.costs {
		bound -= t.Weight * c.m.Min(t.Var)
	}
	c.m.run.Budget.Spend(4 * len(c.costs))
	return bound
}

// assumptions also caps each cost by what a better solution can afford.
func (c *cores) assumptions() (assumed []learning.Lit) {
	m := c.m
	spare := c.bound() - m.beaten - 1
	for _, t := range c.costs {
		if spare >= 0 && spare/t.Weight < m.Max(t.Var)-m.Min(t.Var) {
			m.AddClause(t.Var.AtMost(m.Min(t.Var) + spare/t.Weight))
		}
		if !t.waits && t.Weight >= c.stratum && !m.Fixed(t.Var) {
			assumed = append(assumed, t.Var.AtMost(m.Min(t.Var)))
		}
	}
	return assumed
}

// widen assumes more, as the present assumptions give no core.
func (c *cores) widen() {
	if !slices.ContainsFunc(c.costs, func(t cost) bool { return t.waits }) {
		c.stratum /= 3
	}
	for i := range c.costs {
		c.costs[i].waits = false
	}
}

// take is for assumptions that cannot all hold. No decision may be made.
func (c *cores) take(core []learning.Lit) {
	m, assumed := c.m, map[learning.Var]int{}
	for _, l := range core {
		assumed[l.Var().Neg()] = -l.Bound()
	}
	if c.room -= len(core); len(core) < 2 || c.room < 0 {
		return
	}
	var members []*cost
	least, low, high, weight := 1, 0, 0, 0
	for i := range c.costs {
		t := &c.costs[i]
		if bound, isMember := assumed[t.Var]; isMember {
			if least, low, high = least+bound, low+m.Min(t.Var), high+m.Max(t.Var); members == nil || t.Weight < weight {
				weight = t.Weight
			}
			members = append(members, t)
		}
	}
	if m.run.Budget.Spend(30 * len(c.costs)); max(high, -low) > learning.MostMagnitude {
		return
	}
	total := m.NewVar(low, high)
	below, above := []learning.Term{{Weight: 1, Var: total.Neg()}}, []learning.Term{{Weight: 1, Var: total}}
	for _, t := range members {
		below, above = append(below, learning.Term{Weight: 1, Var: t.Var}), append(above, learning.Term{Weight: 1, Var: t.Var.Neg()})
		t.Weight -= weight
	}
	m.AddSum(learning.True, below, 0)
	m.AddSum(learning.True, above, 0)
	m.AddClause(total.AtLeast(least))
	c.costs = append(slices.DeleteFunc(c.costs, func(t cost) bool { return t.Weight == 0 }), cost{learning.Term{Weight: weight, Var: total}, true})
}
