// Package learning is a solver that learns a clause from each conflict: lazy clause generation (Ohrimenko, Stuckey and Codish 2009).
//
// Every variable is two bounds, and every change of a bound has a cause that can explain it by earlier bounds. Clauses are made
// of bounds themselves, as in Aries (Bit-Monnot 2023). That a variable equals a value is a Boolean, which the package encoding ties to the bounds.
package learning

import "github.com/leeway-solver/leeway/core/internal/base/budget"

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

	hooks        []*hooks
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
	s.increment, s.mostLearned = 1, DB
	s.NewVar(0, 0)
	return s
}

// NewVar adds a variable, while no decision is made.
func (s *Solver) NewVar(low, high int) Var {
	x := Var(len(s.lower))
	s.lower, s.root, s.last = append(s.lower, low, -high), append(s.root, low, -high), append(s.last, -1, -1)
	s.hooks, s.watches, s.strongest = append(s.hooks, nil, nil), append(s.watches, watchList{}, watchList{}), append(s.strongest, -1, -1)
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

func (s *Solver) hooksOf(x Var) *hooks {
	if s.hooks[x] == nil {
		s.hooks[x] = &hooks{}
	}
	return s.hooks[x]
}

// raise makes a literal hold that does not yet, and reports whether it can.
func (s *Solver) raise(l Lit, kind causeKind, cause int) bool {
	x, bound := Var(l&varMask), int(l>>varBits)
	if s.lower[x^1]+bound > 0 {
		s.conflict = event{bound: bound, x: x, kind: kind, cause: cause}
		return false
	}
	s.trail = append(s.trail, event{bound, s.lower[x], cause, x, s.last[x], int32(len(s.levels)), kind})
	s.lower[x], s.last[x] = bound, int32(len(s.trail)-1)
	return true
}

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
	kept := s.levels[depth]
	for at := len(s.trail) - 1; at >= kept.events; at-- {
		e := &s.trail[at]
		if h := s.hooks[e.x]; h != nil && at < s.head {
			for _, o := range h.sums {
				s.sums[o.sum].least -= o.weight * (e.bound - e.old)
			}
		}
		if c := &s.choices[e.x>>1]; e.bound == -s.lower[e.x^1] {
			if c.saved = s.lower[e.x&^1]; c.position < 0 {
				s.reinsert(int32(e.x >> 1))
			}
		}
		s.lower[e.x], s.last[e.x] = e.old, e.previous
	}
	s.Budget.Spend(12*(len(s.trail)-kept.events) + 4*(len(s.saved)-kept.words))
	s.restoreWords(kept.words)
	s.trail, s.lists, s.levels, s.head = s.trail[:kept.events], s.lists[:kept.lists], s.levels[:depth], min(s.head, kept.events)
	for _, id := range s.dueSums.drain() {
		s.sums[id].isDue = false
	}
	for _, id := range s.due.drain() {
		s.isDue[id] = false
	}
}

// propagate runs clauses and edges first, then sums, and then the rest. It returns false after a conflict.
func (s *Solver) propagate() bool {
	// Sums that push each other in a cycle must not keep out a propagator that would fail at once.
	const mostSumsInARow = 200
	for began, sums := len(s.trail), 0; ; {
		for ; s.head < len(s.trail); s.head++ {
			if !s.passOn(s.head, began) {
				s.head++
				return false
			}
		}
		if len(s.trail) > mostEvents+4*len(s.lower) {
			s.Overrun = true
			return true
		}
		if sums++; !s.dueSums.isEmpty() && (sums%mostSumsInARow != 0 || s.due.isEmpty()) {
			id := s.dueSums.take()
			if s.sums[id].isDue = false; !s.propagateSum(int(id)) {
				return false
			}
		} else if !s.due.isEmpty() {
			id := s.due.take()
			if s.isDue[id] = false; !s.propagators[id].Propagate(s) {
				return false
			}
		} else {
			return true
		}
	}
}

// mostEvents bounds the trail, beside a few events for each variable.
const mostEvents = 300_000

// passOn shows one event to all that it concerns.
func (s *Solver) passOn(at, began int) bool {
	e := s.trail[at]
	h := s.hooks[e.x]
	if h == nil {
		return s.visitWatches(e.x, e.old, e.bound)
	}
	for _, o := range h.sums {
		c := &s.sums[o.sum]
		if c.least += o.weight * (e.bound - e.old); !c.isDue && c.limit-c.least < c.widest {
			c.isDue = true
			s.dueSums.add(o.sum)
		}
	}
	for _, id := range h.propagators {
		if !s.isDue[id] {
			s.isDue[id] = true
			s.due.add(id)
		}
	}
	s.Budget.Spend(20 + 4*len(h.sums) + 3*len(h.edges))
	if !s.visitWatches(e.x, e.old, e.bound) {
		return false
	}
	// A later event of the variable will push as far.
	if h.edges == nil || s.last[e.x] != int32(at) || len(s.trail) > 2*mostEvents+4*len(s.lower) {
		return true
	}
	return (e.kind != byEdge || !s.hasRisenOften(at, began) || s.cutCycle(at, began)) && s.pushEdges(h.edges)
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
