package incremental

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/bitset"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/relation"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// maker makes the checks of one constraint.
type maker struct {
	*Checker
	footprint model.Footprint
}

func (m *maker) add(unknowns []int, clashes func(x int) bool) {
	k := &check{unknowns, clashes}
	for _, x := range unknowns {
		m.checks[x] = append(m.checks[x], k)
	}
}

// Linear goes by the least value of the sum.
func (m *maker) Linear(r *model.Linear) bool {
	rules, linear := m.problem.Expand(r)
	if !linear && r.Relation == model.AtMost && m.withDurations(r) {
		return true
	}
	if !linear || r.Relation == model.NotEqual || slices.ContainsFunc(rules, func(rule *model.Linear) bool { return len(rule.Terms) == 0 }) {
		return false
	}
	if r.Relation == model.Equal {
		rules = append(rules, rules[0].AtLeast())
	}
	for _, rule := range rules {
		if term := rule.Terms[0]; len(rule.Terms) == 1 && term.Coefficient > 0 {
			m.Limits[term.Variable].Max = min(m.Limits[term.Variable].Max, interval.FloorDiv(rule.Constant, term.Coefficient))
		}
		m.add(rule.Scope(), func(int) bool { return m.exceeds(rule) })
	}
	return true
}

func (c *Checker) exceeds(r *model.Linear) bool {
	excess := -r.Constant
	for _, term := range r.Terms {
		excess += min(term.Coefficient*c.Low[term.Variable], term.Coefficient*c.High[term.Variable])
	}
	if excess <= 0 {
		return false
	}
	for _, term := range r.Terms {
		if c.Culprits = append(c.Culprits, Culprit{term.Variable, interval.Huge}); term.Coefficient < 0 {
			c.Culprits[len(c.Culprits)-1].Next = c.Low[term.Variable] + 1
		}
	}
	if only := c.onlyRising(); only != nil {
		term := r.Terms[slices.IndexFunc(r.Terms, func(term model.Term) bool { return term.Variable == only.X })]
		only.Next = c.Low[only.X] + interval.CeilDiv(excess, -term.Coefficient)
	}
	return true
}

// AllDifferent compares single values.
func (m *maker) AllDifferent(r *model.AllDifferent) bool {
	if m.footprint.Derived != nil || len(m.footprint.Unknowns) < len(r.Variables) {
		return false
	}
	m.add(r.Variables, func(x int) bool {
		for _, y := range r.Variables {
			if y != x && m.Low[y] == m.Low[x] && m.High[y] == m.Low[x] {
				m.blame([]int{x, y})
				return true
			}
		}
		return false
	})
	return true
}

// Sharing goes by the times at which tasks surely run.
func (m *maker) Sharing(r *model.Sharing) bool {
	if m.footprint.Derived != nil {
		return false
	}
	m.add(r.Scope(), func(x int) bool { return m.overloads(r, x) })
	return true
}

func (c *Checker) overloads(r *model.Sharing, x int) bool {
	own := r.Uses[slices.IndexFunc(r.Uses, func(use model.Use) bool { return use.Start == x })]
	start, end := c.Low[x], c.Low[x]+own.Duration
	for _, pause := range r.Breaks {
		if pause.From < end && start < pause.To {
			c.Culprits = append(c.Culprits, Culprit{x, pause.To})
			return true
		}
	}
	c.running = c.running[:0]
	for _, use := range r.Uses {
		if max(c.High[use.Start], start) < min(c.Low[use.Start]+use.Duration, end) {
			c.running = append(c.running, use)
		}
	}
	c.budget.Spend(len(c.running) * len(c.running))
	for _, first := range c.running {
		if c.overloadedAt(r, max(c.High[first.Start], start), own) {
			return true
		}
	}
	return false
}

// overloadedAt blames just enough of the running tasks. Some two of them must part, so a rising one
// must at least wait for the first of the others to end.
func (c *Checker) overloadedAt(r *model.Sharing, moment int, own model.Use) bool {
	load := own.Demand
	c.Culprits = append(c.Culprits[:0], Culprit{own.Start, c.Low[own.Start] + own.Duration})
	for _, use := range c.running {
		if end := c.Low[use.Start] + use.Duration; load <= r.Capacity && use.Start != own.Start && c.High[use.Start] <= moment && moment < end {
			load, c.Culprits = load+use.Demand, append(c.Culprits, Culprit{use.Start, end})
		}
	}
	if load <= r.Capacity {
		return false
	}
	first, second := interval.Huge, interval.Huge
	for _, culprit := range c.Culprits {
		first, second = min(first, culprit.Next), min(second, max(first, culprit.Next))
	}
	for i, culprit := range c.Culprits {
		if c.Culprits[i].Next = first; culprit.Next == first {
			c.Culprits[i].Next = second
		}
	}
	return true
}

// general waits until every variable has one value.
func (m *maker) general(rule model.Rule, relations *relation.Library) {
	unknowns, derived := m.footprint.Unknowns, m.footprint.Derived
	if relations != nil {
		if r := relations.Of(rule, m.footprint); r != nil {
			m.add(unknowns, func(int) bool { return m.forbids(r, unknowns) })
			return
		}
	}
	m.add(unknowns, func(int) bool {
		if slices.ContainsFunc(unknowns, func(x int) bool { return m.Low[x] != m.High[x] }) {
			return false
		}
		m.budget.Spend(40 + 10*len(unknowns))
		if m.problem.DeriveOnly(derived, m.Low); rule.Holds(m.Low) {
			return false
		}
		if only := m.blame(unknowns); only != nil && derived == nil {
			only.Next = m.skip(rule, only.X)
		}
		return true
	})
}

func (c *Checker) forbids(r *relation.Relation, unknowns []int) bool {
	x, y := r[0].From, r[0].To
	if c.Low[x] != c.High[x] || c.Low[y] != c.High[y] {
		return false
	}
	i, _ := c.problem.Variables[x].Domain.Rank(c.Low[x])
	j, _ := c.problem.Variables[y].Domain.Rank(c.Low[y])
	if bitset.Has(r[0].Allowed(i), j) {
		return false
	}
	c.blame(unknowns)
	return true
}

// skip passes over values of x with which a rule is sure to go on failing, as a wide domain has too many to try.
func (c *Checker) skip(rule model.Rule, x int) int {
	if expression, ok := rule.(*model.Expression); ok {
		return c.pastFalse(expression.Condition, x)
	}
	if skipping, ok := rule.(model.Skipping); ok {
		return min(skipping.Skip(c.Low, x), interval.Huge)
	}
	table, ok := rule.(*model.Table)
	if !ok || !table.Allowed || c.problem.Variables[x].Domain.Size() < table.Len() {
		return c.Low[x] + 1
	}
	next, column := interval.Huge, slices.Index(table.Columns, x)
	for i := range table.Len() {
		if v := int(table.Row(i)[column]); v > c.Low[x] {
			next = min(next, v)
		}
	}
	c.budget.Spend(3 * table.Len())
	return next
}

// pastFalse strides over the values of x with which the condition surely fails.
func (c *Checker) pastFalse(condition *model.Expr, x int) int {
	own, most := c.Low[x], c.Limits[x].Max
	next := own + 1
	for stride := 1; next <= most; stride *= 2 {
		c.Low[x], c.High[x] = next, min(next+stride-1, most)
		if c.budget.Spend(100); condition.Estimate(c).Max == 1 {
			break
		}
		next = c.High[x] + 1
	}
	c.Set(x, own)
	return next
}
