package levelling

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/repair"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Each of these functions offers its run a first plan before it returns.

// ForObjective is the method for an objective, or for any solution if that is nil.
func ForObjective(run *search.Run, objective *model.Objective) *Search {
	a, plan := aim{target: writtenObjective}, run.Problem.Schedule
	if objective == nil || *objective == (model.Objective{Variable: plan.Makespan}) {
		a.target = leastMakespan
	} else if plan.FavoursEarly(objective) {
		a.target = leastLateness
	}
	s := newSearch(run, a)
	s.construct()
	return s
}

// ForSlack is the method for the best score. It gives each task a pad, which it keeps free after the task.
func ForSlack(run *search.Run, scoring *measure.Scoring) *Search {
	s := newSearch(run, aim{target: mostSlack})
	for i := range s.Tasks {
		if _, brittle := slices.BinarySearch(scoring.Brittle, s.Tasks[i].Start); brittle && !s.nodes[i].fixed() {
			s.nodes[i].room = scoring.Reach(1)
		}
	}
	if run.Incumbent != nil {
		s.adopt(run.Incumbent)
	} else {
		s.construct()
	}
	// The same pad for all is a good start. Halving finds about the widest that breaks no rule.
	order := slices.Clone(s.best.order)
	for fits, fails, pad := 0, scoring.K+1, scoring.K; fails-fits > 1 && !run.Proved() && !run.Budget.Over(); pad = (fits + fails) / 2 {
		s.seek(0)
		for i := range s.Tasks {
			s.preferences[i].pad = min(pad, s.nodes[i].room)
		}
		if s.consider(order); s.broken(&s.current) == 0 {
			fits = pad
		} else {
			fails = pad
		}
	}
	return s
}

// Old is the assignment that a repair stays near. Only Counted variables have a value in it.
type Old struct {
	Values, Counted []int
	// PerTask counts a task once, however many of its variables change, and only its start as a shift.
	PerTask bool
	// Unlimited has ShiftRight let resources take any number of tasks.
	Unlimited bool
}

// OldOf is that of a repair.
func OldOf(old *repair.Old) *Old {
	return &Old{Values: old.Values, Counted: old.Counted, PerTask: old.Tasks != nil}
}

func (old *Old) aim(t target) aim {
	a := aim{target: t, old: old.Values, counted: make([]bool, len(old.Values)), perTask: old.PerTask}
	for _, x := range old.Counted {
		a.counted[x] = true
	}
	return a
}

func (l *list) inOldOrder() []int { return l.orderIn(l.old, func(x int) bool { return l.counted[x] }) }

// freeFromLostResources lets the tasks whose old machines or people are gone for good take others, and reports whether there are any.
func (l *list) freeFromLostResources() (freed bool) {
	for i := range l.Tasks {
		if l.preferences[i].rank != none && l.at[i].times[atStart] > l.latest {
			l.seek(0)
			l.preferences[i].rank, l.preferences[i].seats, freed = none, nil, true
		}
	}
	return freed
}

// ForRepair is the method for a repair.
func ForRepair(goal *repair.Goal) *Search {
	t := fewestChanges
	if goal.Metric == repair.Manhattan {
		t = leastShift
	}
	s := newSearch(goal.Run, OldOf(goal.Old).aim(t))
	if s.consider(s.inOldOrder()); s.freeFromLostResources() {
		s.consider(s.inOldOrder())
	}
	return s
}

// ShiftRight takes the tasks in their old order, and starts each at its old time or else as soon after as it fits.
// A task keeps its mode and its members if it can. The result may miss deadlines.
func ShiftRight(p *model.Problem, old *Old, b *budget.Budget) []int {
	l := newList(p, old.aim(fewestChanges), old.Unlimited)
	l.mostRetreats = 0
	if l.reset(l.inOldOrder()); l.freeFromLostResources() {
		l.reset(l.inOldOrder())
	}
	b.Spend(l.work)
	return l.assignment()
}

// Earliest is the forward pass of the critical-path method: resources take any number of tasks, except in their breaks.
// Of its modes and members, each task takes those with which it ends first and, of these, overloads the least.
func Earliest(p *model.Problem, b *budget.Budget) []int {
	l := newList(p, aim{}, true)
	l.mostRetreats *= 100
	l.reset(slices.Clone(l.sorted))
	l.reset(l.byStarts())
	b.Spend(l.work)
	return l.assignment()
}
