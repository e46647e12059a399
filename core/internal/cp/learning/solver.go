// Package learning is a solver that learns a clause from each conflict: lazy clause generation (Ohrimenko, Stuckey and Codish 2009).
//
// Every variable is two bounds, and every change of a bound has a cause that can explain it by earlier bounds. Clauses are made
// of bounds themselves, as in Aries (Bit-Monnot 2023). That a variable equals a value is a Boolean, which the package encoding ties to the bounds.
package learning

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/budget"
)

type causeKind uint8

const (
	decided causeKind = iota
	// byLiteral has the literal as its cause, and the others a number.
	byLiteral
	byClause
	byEdge
	byBrokenEdge
	bySum
	byBrokenSum
	byList
	byExplainer
)

// event is one rise of a bound.
type event struct {
	bound, old int
	cause      int
	x          Var
	// previous is the last event of x before it, or -1.
	previous, level int32
	kind            causeKind
}

// hooks is what a rise of a variable concerns, apart from clauses.
type hooks struct {
	edges       []edge
	sums        []occurrence
	propagators []int32
}

// Stats counts the work of a solver.
type Stats struct {
	Decisions, Conflicts int
	// Levels sums the depths of the conflicts, and Glue how many of those levels their clauses have.
	Levels, Glue int
}

// Solver is the state of a search.
type Solver struct {
	Budget *budget.Budget
	Stats  Stats
	// OnClause, if set, is shown each explanation and each learned clause, so that a test can check them.
	OnClause func(clause []Lit, isLearned bool)
	// OnConflict, if set, is called before each conflict is analysed.
	OnConflict func()
	// OnShort, if set, is lent each learned clause that is short.
	OnShort func(clause []Lit)
	// Refuted says that there is no solution. Overrun says that bounds have crept on until the trail was full, and the solver is of no more use.
	Refuted, Overrun bool

	// lower has the bound of each Var, root what it was with no decision made, and last its latest event.
	lower, root []int
	last        []int32
	trail       []event
	// head is the first event that is not yet propagated.
	head   int
	levels []level
	// lists has the explanations of propagators, each after its length.
	lists []Lit
	// conflict is the event that could not happen.
	conflict event

	// work counts ticks that are not yet spent from the budget.
	work int

	hooks        []hooks
	edges        []edge
	sums         []sum
	propagators  []Propagator
	isDue        []bool
	dueSums, due queue

	cells
	clauses
	analysis
	order
}

type level struct{ events, lists, words int }

// New returns a solver that has only Zero.
func New(b *budget.Budget) *Solver {
	s := &Solver{Budget: b}
	s.increment, s.mostLearned = 1, firstMostLearned
	s.NewVar(0, 0)
	return s
}

// NewVar adds a variable, while no decision is made.
func (s *Solver) NewVar(low, high int) Var {
	x := Var(len(s.lower))
	s.lower, s.root, s.last = append(s.lower, low, -high), append(s.root, low, -high), append(s.last, -1, -1)
	s.hooks, s.watches, s.strongest = append(s.hooks, hooks{}, hooks{}), append(s.watches, watchList{}, watchList{}), append(s.strongest, -1, -1)
	s.addChoice(low)
	return x
}

// Size is the number of variables.
func (s *Solver) Size() int { return len(s.lower) / 2 }

// Min is the least value of x.
func (s *Solver) Min(x Var) int { return s.lower[x] }

// Max is the greatest value of x.
func (s *Solver) Max(x Var) int { return -s.lower[x^1] }

// Fixed reports whether x has one value.
func (s *Solver) Fixed(x Var) bool { return s.lower[x] == -s.lower[x^1] }

// Holds reports whether the bounds imply a literal.
func (s *Solver) Holds(l Lit) bool { return s.lower[l&varMask] >= int(l>>varBits) }

// Fails reports whether they exclude it.
func (s *Solver) Fails(l Lit) bool { return s.lower[l&varMask^1]+int(l>>varBits) > 0 }

// Depth is the number of decisions.
func (s *Solver) Depth() int { return len(s.levels) }

// Decide opens a level with a literal that is open.
func (s *Solver) Decide(l Lit) {
	s.Stats.Decisions++
	s.levels = append(s.levels, level{len(s.trail), len(s.lists), len(s.saved)})
	s.raise(l, decided, 0)
}

// Backtrack undoes all but the first decisions. Each variable that was fixed remembers its value.
func (s *Solver) Backtrack(depth int) {
	if depth >= len(s.levels) {
		return
	}
	kept, open := s.levels[depth], len(s.heap)
	s.heap = slices.Grow(s.heap, len(s.choices)-open)
	s.undo(kept.events)
	for at := open; at < len(s.heap); at++ {
		s.rise(s.heap[at], int32(at))
	}
	s.Budget.Spend(10*(len(s.trail)-kept.events) + 4*(len(s.saved)-kept.words))
	s.restoreWords(kept.words)
	s.trail, s.lists, s.levels, s.head = s.trail[:kept.events], s.lists[:kept.lists], s.levels[:depth], min(s.head, kept.events)
	for !s.dueSums.isEmpty() {
		s.sums[s.dueSums.take()].isDue = false
	}
	for !s.due.isEmpty() {
		s.isDue[s.due.take()] = false
	}
}

// undo takes back the events from one on. It puts their variables back, at the end of the heap, which has room.
func (s *Solver) undo(first int) {
	for at := len(s.trail) - 1; at >= first; at-- {
		e := &s.trail[at]
		if at < s.head {
			for _, o := range s.hooks[e.x].sums {
				s.sums[o.sum].least -= o.weight * (e.bound - e.old)
			}
		}
		c := &s.choices[e.x>>1]
		if e.bound == -s.lower[e.x^1] {
			c.saved = s.lower[e.x&^1]
		}
		if c.position < 0 {
			s.heap = s.heap[:len(s.heap)+1]
			c.position, s.heap[len(s.heap)-1] = int32(len(s.heap)-1), int32(e.x>>1)
		}
		s.lower[e.x], s.last[e.x] = e.old, e.previous
	}
}

// Settle propagates, and learns from conflicts until there is none. It returns false if the solver can go no further.
func (s *Solver) Settle() bool {
	for !s.Refuted && !s.propagate() {
		if s.Stats.Conflicts++; s.OnConflict != nil {
			s.OnConflict()
		}
		if !s.learn() {
			s.Refuted = true
		} else if s.Budget.Over() {
			return false
		}
	}
	if len(s.levels) == 0 && !s.Refuted && !s.Overrun {
		s.forgetRoot()
	}
	return !s.Refuted && !s.Overrun
}

// forgetRoot drops the events that no decision has caused, as they need no explanation.
func (s *Solver) forgetRoot() {
	for _, e := range s.trail {
		s.root[e.x], s.last[e.x] = s.lower[e.x], -1
	}
	s.trail, s.lists, s.head = s.trail[:0], s.lists[:0], 0
}
