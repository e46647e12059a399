// Package restriction brings a schedule that has a few side constraints back to the fast paths.
//
// It finds values for the variables of those constraints, near a good schedule, and widens each to a range. In that box of ranges
// the constraints are sure to hold. With the box in their place, only bounds, precedences and resources are left.
// That is a restriction, so its solutions count and its bounds do not. Each round takes a new box, and more time.
package restriction

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/repair"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Name is the name of the method.
const Name = "anchored"

// Opener starts a run of the same kind on a restricted problem, with its fast method, which may be nil.
type Opener func(*model.Problem) (*search.Run, search.Method)

type restricter struct {
	run  *search.Run
	open Opener
	// plain has the other constraints, and variables are the unknowns of the side ones.
	plain     *model.Problem
	side      []side
	variables []int

	inner          *search.Run
	method         search.Method
	rounds, length int
	left, offered  int
}

type side struct {
	model.Constraint
	unknowns []int
}

// New returns the method, or nil if the problem has no side constraint, or they bind too many of its variables.
//
// A shop, the fastest path, gives each task one duration, and no successor starts before its end.
// If few constraints break that pattern, they too count as side constraints.
func New(run *search.Run, open Opener) search.Method {
	p := run.Problem
	for _, durations := range [][]int{machineDurations(p), make([]int, len(p.Variables))} {
		a := &restricter{run: run, open: open, plain: p.With(), length: 50_000 * len(p.Variables)}
		if a.setAside(durations); len(a.side) > 0 && 3*len(a.variables) <= len(p.Unknowns()) {
			return a
		}
	}
	return nil
}

// setAside moves the side constraints out of the plain problem. A duration of 0 demands no pattern.
func (a *restricter) setAside(durations []int) {
	p := a.run.Problem
	tracer := model.NewTracer(p)
	a.plain.Constraints = slices.DeleteFunc(a.plain.Constraints, func(c model.Constraint) bool {
		if isPlain(p, c, durations) {
			return false
		}
		unknowns := tracer.Trace(c.Scope()).Unknowns
		a.side, a.variables = append(a.side, side{c, unknowns}), append(a.variables, unknowns...)
		return true
	})
	slices.Sort(a.variables)
	a.variables = slices.Compact(a.variables)
}

// machineDurations has, for the start of each task, how long the task holds the busiest of its machines.
func machineDurations(p *model.Problem) []int {
	durations, queue := make([]int, len(p.Variables)), make([]int, len(p.Variables))
	for _, c := range p.Constraints {
		if shared, ok := c.Rule.(*model.Sharing); ok && shared.Unary() {
			for _, use := range shared.Uses {
				if len(shared.Uses) > queue[use.Start] {
					durations[use.Start], queue[use.Start] = use.Duration, len(shared.Uses)
				}
			}
		}
	}
	return durations
}

func isPlain(p *model.Problem, c model.Constraint, durations []int) bool {
	switch rule := c.Rule.(type) {
	case *model.Optional, *model.SameOrder:
		return true
	case *model.Sharing:
		return !rule.Unary() || !slices.ContainsFunc(rule.Uses, func(use model.Use) bool {
			return durations[use.Start] != 0 && durations[use.Start] != use.Duration
		})
	case *model.Linear:
		rules, linear := p.Expand(rule)
		return linear && rule.Relation == model.AtMost && !c.SymmetryBreaking && !slices.ContainsFunc(rules, func(r *model.Linear) bool {
			first, lag, _, isPrecedence := r.AsPrecedence()
			return len(r.Terms) > 1 && (!isPrecedence || lag < durations[first])
		})
	}
	return false
}

// Turn implements search.Method.
func (a *restricter) Turn() float64 {
	b := a.run.Budget
	began := b.Spent()
	switch {
	case a.run.Incumbent == nil && a.run.Hint == nil: // there is no schedule to stay near yet
		b.Spend(search.TurnTicks)
	case a.left <= 0:
		a.begin()
	case a.method.Turn() == 0 || a.inner.Proved():
		a.left = 0
	}
	if a.left -= b.Spent() - began + 1; a.inner != nil && a.inner.Incumbent != nil && a.inner.Merit.Value > a.offered {
		a.offered = a.inner.Merit.Value
		a.run.Offer(a.inner.Incumbent, Name)
	}
	if a.rounds > 3 && a.offered == search.NoSolution && a.run.Incumbent != nil {
		return 0.2
	}
	// The more of the schedule a box holds still, the less is to be gained inside it.
	return min(2, 0.06*float64(len(a.plain.Variables))/float64(len(a.variables)))
}

// begin takes turns between the best solution and the best schedule that ignores the side constraints.
func (a *restricter) begin() {
	values := a.run.Incumbent
	fresh := a.run.Hint != nil && (values == nil || a.rounds%2 == 1 && a.length < a.run.Budget.Left()/4)
	if a.rounds++; fresh {
		values = a.nearest(a.run.Hint)
	}
	if a.offered, a.inner = search.NoSolution, nil; values == nil {
		return
	}
	if a.inner, a.method = a.open(a.plain.With(a.box(values)...)); a.method == nil {
		return
	}
	if a.left, a.length = a.length, min(a.length*3/2, budget.Unlimited); !fresh {
		a.inner.Offer(values, Name)
	}
}

// nearest satisfies the side constraints with little change to a schedule. Only their own tasks are kept apart on the resources.
func (a *restricter) nearest(schedule []int) []int {
	loose := a.run.Problem.With()
	loose.Constraints = slices.DeleteFunc(loose.Constraints, func(c model.Constraint) bool { _, optional := c.Rule.(*model.Optional); return optional })
	for i, c := range loose.Constraints {
		if shared, ok := c.Rule.(*model.Sharing); ok {
			own := *shared
			own.Uses = slices.DeleteFunc(slices.Clone(own.Uses), func(use model.Use) bool { return !slices.Contains(a.variables, use.Start) })
			if loose.Constraints[i].Rule = &own; len(own.Uses) == 0 {
				loose.Constraints[i].Rule = &model.Linear{}
			}
		}
	}
	first := search.PlainRun(a.run.Effort, loose)
	goal := repair.New(a.run.Effort, loose, &repair.Old{Values: schedule, Counted: loose.Unknowns()}, repair.Manhattan)
	a.run.Budget.Cap(a.length/2+4*search.TurnTicks, func() {
		// The search for the least distance is slow to its first solution, so it is given one.
		if first.Solve(search.NewGeneral(first, spaceNear(schedule))); first.Incumbent != nil {
			goal.Offer(first.Incumbent, Name)
			goal.Solve(search.NewGeneral(goal.Run, goal.Open))
		}
	})
	return goal.Incumbent
}

// spaceNear opens a plain space in which each variable first tries the value that is nearest to its own in a schedule.
func spaceNear(schedule []int) func(*search.Run) *search.Space {
	return func(run *search.Run) *search.Space {
		s := search.PlainSpace(run)
		if s != nil {
			e := s.Engine
			s.ValuesFirst, s.Prefer = true, func(x int) int { return e.Next(x, min(max(schedule[x], e.Min(x)), e.Max(x))) }
		}
		return s
	}
}
