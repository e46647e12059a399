// Package search explores the space of a problem: branching, restarts and large neighbourhoods.
//
// Several methods take turns on one Run. They share its record of the best solution and the best
// bound, and stop when the two meet.
package search

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/base/random"
	"github.com/leeway-solver/leeway/core/internal/cp/relation"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// NoSolution is below the merit of every solution. As a bound it says that there is no solution.
const NoSolution = -interval.Huge

// Stats counts the work of a search.
type Stats struct{ Nodes, Fails, Restarts, Solutions, Checks int }

// Role is how a member of a team leans, so that no two do the same.
type Role uint8

// The roles.
const (
	// Balanced is that of a search on its own, and of a team's leader.
	Balanced Role = iota
	// Improver leaves proofs to the others.
	Improver
	// Prover gives complete search a full share, however far a proof seems.
	Prover
)

// RoleOf is that of a team's member, by its number.
func RoleOf(member int) Role {
	if member == 0 {
		return Balanced
	} else if member%4 == 2 {
		return Prover
	}
	return Improver
}

// Effort is what all the runs for one request share.
type Effort struct {
	Budget *budget.Budget
	Random *random.Source
	Stats  Stats
	Role   Role
	// Observer, if set, is told of every move of every tree.
	Observer Observer
}

// Merit ranks solutions, the greater the better. Only Value is bounded and proved.
type Merit struct {
	Value    int
	TieBreak float64
}

// Beats reports whether this merit is the greater.
func (m Merit) Beats(other Merit) bool {
	return m.Value > other.Value || m.Value == other.Value && m.TieBreak > other.TieBreak
}

// Clauses are learned for an encoding with so many variables, and hold for every solution whose merit is above Beaten.
type Clauses struct {
	Variables, Beaten int
	// Literals has each clause after its length.
	Literals []int
}

// Run is the search for the solution of one problem that has the greatest merit.
type Run struct {
	*Effort
	Problem   *model.Problem
	Relations *relation.Library

	// Incumbent is the best solution so far, or nil, and Method is the one that found it.
	Incumbent []int
	Merit     Merit
	Method    string
	// FoundAt is the work that was spent when its merit last rose.
	FoundAt int
	// Bound is proved: no solution has a greater merit.
	Bound int
	// Hint is the last assignment that was offered in vain, as it broke a constraint.
	Hint []int
	// StopIfSolved is the point from which a solution is enough, proved or not. From StopIfUnsolved on, it gives up on having none.
	StopIfSolved, StopIfUnsolved budget.Milestone
	// OnChange, if set, is called when Incumbent or Bound has improved.
	OnChange func()
	// Exchange, if set, is called between turns, when it is safe to offer the run what others have found.
	Exchange func()
	// Told has the clauses that wait to go to the others, and Heard the last that have come from them.
	Told  Clauses
	Heard []Clauses

	judge     func(values []int) Merit
	checkCost int
}

// NewRun starts a run in which judge gives the merit of each solution, and none exceeds the bound.
func NewRun(effort *Effort, p *model.Problem, bound int, judge func(values []int) Merit) *Run {
	r := &Run{Effort: effort, Problem: p, Relations: relation.NewLibrary(p, effort.Budget), Bound: bound, judge: judge}
	r.Merit.Value, r.checkCost = NoSolution, 30*len(p.Variables)
	for _, c := range p.Constraints {
		r.checkCost += model.CostOf(c.Rule)
	}
	return r
}

// Offer takes values for the unknowns, and keeps them if they are the best solution so far.
// It returns their merit, which is NoSolution if they are no solution.
func (r *Run) Offer(values []int, method string) Merit {
	r.Budget.Spend(r.checkCost)
	values = slices.Clone(values)
	if !r.Problem.Complete(values) {
		r.Hint = values
		return Merit{Value: NoSolution}
	}
	merit := r.judge(values)
	if merit.Value > NoSolution && merit.Beats(r.Merit) {
		if merit.Value > r.Merit.Value {
			r.FoundAt = r.Budget.Spent()
		}
		r.Incumbent, r.Merit, r.Method = values, merit, method
		r.Stats.Solutions++
		r.changed()
	}
	return merit
}

// Prove records that no solution has a greater merit than both this bound and Incumbent.
func (r *Run) Prove(bound int) {
	if bound = max(bound, r.Merit.Value); bound < r.Bound {
		r.Bound = bound
		r.changed()
	}
}

func (r *Run) changed() {
	if r.OnChange != nil {
		r.OnChange()
	}
}

// Proved reports whether Incumbent is proved to be the best or, if it is nil, that there is no solution.
func (r *Run) Proved() bool { return r.Merit.Value >= r.Bound }

// Leads reports whether the method found Incumbent, or nothing has been found.
func (r *Run) Leads(method string) bool { return r.Incumbent == nil || r.Method == method }

// Method is a way to improve a run.
type Method interface {
	// Turn does a little more work, and returns the share of the effort that the method now deserves:
	// 1 for a full share, and 0 if it has no more to give.
	Turn() float64
}

// TurnTicks is about the work of one turn.
const TurnTicks = 500_000

// Solve lets the methods take turns, the first one first, until the run is settled or the budget is spent.
func (r *Run) Solve(methods ...Method) {
	turns := r.InTurns(methods...)
	for r.exchange(); !r.Proved() && r.Budget.Spend(1) && !r.pastDeadline(); r.exchange() {
		if turns.Turn() == 0 {
			return
		}
	}
}

// InTurns is one method of several, which gives each turn to the one that is furthest behind its share.
func (r *Run) InTurns(methods ...Method) Method {
	return &turns{r.Budget, methods, make([]float64, len(methods))}
}

type turns struct {
	budget  *budget.Budget
	methods []Method
	due     []float64
}

func (t *turns) Turn() float64 {
	if len(t.methods) == 0 {
		return 0
	}
	next, before := slices.Index(t.due, slices.Min(t.due)), t.budget.Spent()
	if share := t.methods[next].Turn(); share > 0 {
		t.due[next] += float64(t.budget.Spent()-before+1) / share
	} else {
		t.methods, t.due = slices.Delete(t.methods, next, next+1), slices.Delete(t.due, next, next+1)
	}
	return 1
}

func (r *Run) exchange() {
	if r.Exchange != nil {
		r.Exchange()
	}
}

func (r *Run) pastDeadline() bool {
	if r.Incumbent == nil {
		return r.StopIfUnsolved.Reached()
	}
	return r.StopIfSolved.Reached()
}
