package portfolio

import (
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/model"
)

const dueDatesName = "due dates as deadlines"

// dueDates looks for a plan that keeps every due, with the methods for shops and projects, to which dues are then deadlines.
type dueDates struct {
	run, inner *search.Run
	method     search.Method
}

// startDueDates is for the least lateness, if one of those methods knows the whole problem.
func startDueDates(r *request) started {
	if s := r.Problem.Schedule; r.Problem.Features()&model.WithDues == 0 || r.Proved() || *r.objective != (model.Objective{Variable: s.Lateness}) {
		return started{}
	}
	inner := search.PlainRun(r.Effort, r.Problem.WithLateness(0))
	if begun := (&request{goal: forFeasible, rows: r.rows}).nested(inner); begun.exact {
		return started{method: &dueDates{r.Run, inner, begun.method}}
	}
	return started{}
}

// Turn implements search.Method.
func (m *dueDates) Turn() float64 {
	if m.run.Bound < 0 {
		return 0
	}
	share := m.method.Turn()
	if m.inner.Incumbent != nil {
		m.run.Offer(m.inner.Incumbent, m.inner.Method)
	} else if m.inner.Proved() {
		m.run.Prove(-1)
	}
	return share / 2
}
