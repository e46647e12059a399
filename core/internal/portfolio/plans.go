package portfolio

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/method/genetic"
	"github.com/leeway-solver/leeway/core/internal/method/levelling"
	"github.com/leeway-solver/leeway/core/internal/method/tabu"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// isRealPlan reports whether the problem is a schedule with features that only levelling is sure to know.
func isRealPlan(p *model.Problem) bool { return p.Schedule != nil && p.Schedule.Extended }

// plainPaths are those for a real plan that has become inequalities and plain resources, as one with a single calendar mostly does.
func plainPaths(p *model.Problem) paths {
	if slices.ContainsFunc(p.Schedule.Tasks, func(t model.Task) bool { return !t.Simple() }) ||
		slices.ContainsFunc(p.Constraints, func(c model.Constraint) bool { _, booking := c.Rule.(*model.Booking); return booking }) {
		return paths{}
	}
	found := paths{shop: tabu.Detect(p)}
	if found.shop == nil || !found.shop.Exact {
		if shared := genetic.Detect(p); shared != nil && shared.Shared {
			found = paths{project: shared}
		}
	}
	return found
}

// punctual looks for a plan that keeps every due, with the methods for shops and projects, to which dues are then deadlines.
type punctual struct {
	run, inner *search.Run
	method     search.Method
}

// newPunctual is nil unless the run is for the least lateness, and one of those methods knows the whole problem.
func newPunctual(run *search.Run) search.Method {
	if s := run.Problem.Schedule; run.Proved() || s.Dues == nil || *run.Problem.Objective != (model.Objective{Variable: s.Lateness}) {
		return nil
	}
	inner := search.PlainRun(run.Effort, run.Problem.WithLateness(0))
	if found := plainPaths(inner.Problem); found.exact() {
		return &punctual{run, inner, last(found.shorteners(inner, nil))}
	}
	return nil
}

// Turn implements search.Method.
func (m *punctual) Turn() float64 {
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

// levelled adds levelling to the methods of the paths, unless one of those knows the whole problem. It reports whether any method does.
func (p paths) levelled(methods []search.Method, leveller *levelling.Search) ([]search.Method, bool) {
	if len(methods) > 0 && p.exact() {
		return methods, true
	}
	return append(methods, leveller), leveller.Exact()
}
