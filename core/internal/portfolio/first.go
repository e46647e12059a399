package portfolio

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
)

const firstSolutionName = "first solution"

// firstSolution searches as the goal feasible would, for as long as a richer goal has no solution.
type firstSolution struct {
	outer   *request
	plain   *search.Run
	methods search.Method
	// waitsUntil leaves the first tries to the goal's own methods, whose solutions are better.
	waitsUntil budget.Milestone
}

func startFirstSolution(r *request) started {
	if r.Incumbent != nil {
		return started{}
	}
	return started{method: &firstSolution{outer: r, waitsUntil: r.endOfFirstTries()}}
}

// endOfFirstTries always leaves more than half of the time.
func (r *request) endOfFirstTries() budget.Milestone {
	const usual = 20 * search.TurnTicks
	onePass := 2000 * (len(r.Problem.Variables) + len(r.Problem.Constraints))
	switch {
	case r.covered:
		// Such a method is as quick to a solution as any.
		return r.Budget.Milestone(0.3).OrAfter(10_000 * search.TurnTicks)
	case r.goal == forRobust && onePass > usual:
		// To set up the complete searches for a large problem takes longer than a local search needs to pass over it.
		return r.Budget.Milestone(0.3).OrAfter(onePass)
	}
	return r.Budget.Milestone(0.05).OrAfter(usual)
}

// Turn implements search.Method.
func (f *firstSolution) Turn() float64 {
	r := f.outer
	switch {
	case r.Incumbent != nil:
		return 0
	case !f.waitsUntil.Reached():
		r.Budget.Spend(search.TurnTicks / 100)
		return 0.01
	case f.plain == nil:
		f.begin()
	}
	share := f.methods.Turn()
	if f.plain.Incumbent != nil {
		r.Offer(f.plain.Incumbent, f.plain.Method)
		return 0
	} else if f.plain.Proved() {
		r.Prove(search.NoSolution)
	}
	if r.goal == forOptimal {
		return share
	}
	return 8 * share
}

// begin leaves out what an objective has anyway: its own methods, and complete searches that look for any solution until they have one.
func (f *firstSolution) begin() {
	r := f.outer
	f.plain = search.PlainRun(r.Effort, r.Problem)
	f.plain.Relations = r.Relations
	inner := &request{Run: f.plain, goal: forFeasible, open: search.PlainSpace}
	if r.goal == forRobust {
		f.methods = f.plain.InTurns(inner.methods(r.rows)...)
		return
	}
	s := inner.selectFrom(slices.DeleteFunc(slices.Clone(r.rows), func(row row) bool { return row.goals&forOptimal != 0 || r.Problem.Schedule != nil }))
	f.methods = f.plain.InTurns(slices.Concat(s.before, s.after)...)
}
