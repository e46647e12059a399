package incremental

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// withDurations takes an inequality whose only derived variables are looked up by one unknown each, as the duration
// of a task is by its machine. It goes by the least that each can be.
func (m *maker) withDurations(r *model.Linear) bool {
	plain, lookups := &model.Linear{}, []model.Term(nil)
	for _, term := range r.Terms {
		switch v := &m.problem.Variables[term.Variable]; {
		case v.Definition == nil:
			plain.Terms = append(plain.Terms, term)
		case v.Hidden && v.Definition.Op == model.Lookup && v.Definition.Args[0].Op == model.Var && len(m.footprint.Derived) == 1 && term.Coefficient > 0 &&
			!v.Definition.Estimate(m.problem).Partial && !slices.Contains(r.Scope(), v.Definition.Args[0].Value):
			lookups = append(lookups, term)
		default:
			return false
		}
	}
	if len(plain.Terms) == 0 || len(lookups) != 1 {
		return false
	}
	duration := m.problem.Variables[lookups[0].Variable].Definition
	least := func(ranges model.Ranges) int { return lookups[0].Coefficient * duration.Estimate(ranges).Min }
	if term := plain.Terms[0]; len(plain.Terms) == 1 && term.Coefficient > 0 {
		m.Limits[term.Variable].Max = min(m.Limits[term.Variable].Max, interval.FloorDiv(r.Constant-least(m.problem), term.Coefficient))
	}
	m.add(m.footprint.Unknowns, func(int) bool {
		if plain.Constant = r.Constant - least(m.Checker); !m.exceeds(plain) {
			return false
		}
		m.blameChoice(duration.Args[0].Value)
		return true
	})
	return true
}

// blameChoice adds a choice to the culprits. If that is rising too, no other culprit can be sure how far it must go.
func (c *Checker) blameChoice(x int) {
	c.Culprits = append(c.Culprits, Culprit{x, c.Low[x] + 1})
	for i, culprit := range c.Culprits {
		if c.Rising[x] && culprit.Next < interval.Huge {
			c.Culprits[i].Next = c.Low[culprit.X] + 1
		}
	}
}

// Optional goes by the tasks that are sure to be on the resource.
func (m *maker) Optional(r *model.Optional) bool {
	present, choiceOf := &model.Sharing{Capacity: r.Resource.Capacity, Breaks: r.Resource.Breaks}, map[int]int{}
	m.add(r.Scope(), func(x int) bool {
		present.Uses = present.Uses[:0]
		start := -1
		for i, use := range r.Resource.Uses {
			if when := r.When[i]; when.Variable < 0 || m.Range(when.Variable) == interval.Point(when.Value) {
				if present.Uses, choiceOf[use.Start] = append(present.Uses, use), when.Variable; use.Start == x || when.Variable == x {
					start = use.Start
				}
			}
		}
		if start < 0 || !m.Range(start).Single() || !m.overloads(present, start) {
			return false
		}
		for _, culprit := range m.Culprits {
			if choice := choiceOf[culprit.X]; choice >= 0 {
				m.blameChoice(choice)
			}
		}
		return true
	})
	return true
}
