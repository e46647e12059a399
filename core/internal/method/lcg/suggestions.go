package lcg

import (
	"github.com/leeway-solver/leeway/core/internal/cp/learning"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// suggests draws whether a complete episode follows the suggestions. Without an author behind them, they are mostly for a first solution.
func (m *Method) suggests() bool {
	switch run := m.run; {
	case m.goal.hint != nil || run.Problem.Strategy == nil && m.Shared == nil:
		return false
	case run.Problem.Strategy == nil && run.Incumbent != nil:
		return !m.HasRival && run.Random.Below(5) == 0
	}
	return m.run.Random.Below(2) == 0
}

// suggestion is the decision that the model's author asks for or, after those, one that fills the resources. It is True if there is none.
func (m *Method) suggestion() learning.Lit {
	for _, phase := range m.run.Problem.Strategy {
		best, least, seen := -1, 0, 0
		for _, x := range phase.Variables {
			if seen++; m.Fixed(m.Views[x].Var) {
				continue
			}
			span := m.Span(m.Views[x])
			if rank := phase.Variable.Rank(span.Min, span.Max, span.Max-span.Min+1); best < 0 || rank < least {
				best, least = x, rank
			}
			if phase.Variable == model.InOrder {
				break
			}
		}
		if m.run.Budget.Spend(4 * seen); best < 0 {
			continue
		}
		v := m.Views[best]
		switch span := m.Span(v); phase.Value {
		case model.Least:
			return v.AtMost(span.Min)
		case model.Greatest:
			return v.AtLeast(span.Max)
		case model.UpperHalf:
			return v.AtLeast(span.Min + (span.Max-span.Min)/2 + 1)
		default:
			return v.AtMost(span.Min + (span.Max-span.Min)/2)
		}
	}
	return m.chronological()
}

// chronological fills one resource after another from the left, with the largest task that can start there.
func (m *Method) chronological() learning.Lit {
	for _, tasks := range m.Shared {
		var next *learning.Task
		earliest, most := 0, 0
		for i := range tasks {
			t := &tasks[i]
			if m.Fixed(t.Start) && m.Fixed(t.Duration) {
				continue
			}
			start, work := m.Min(t.Start)+t.Offset, max(t.Work, m.Min(t.Duration)*m.Min(t.Demand))
			if next == nil || start < earliest || start == earliest && work > most {
				next, earliest, most = t, start, work
			}
		}
		switch m.run.Budget.Spend(8 * len(tasks)); {
		case next == nil:
		case !m.Fixed(next.Start):
			return next.Start.AtMost(m.Min(next.Start))
		case m.plan.restarts%2 == 0:
			// A short duration suits a project, and a long one a packing, so they take turns.
			return next.Duration.AtLeast(m.Max(next.Duration))
		default:
			return next.Duration.AtMost(m.Min(next.Duration))
		}
	}
	return learning.True
}
