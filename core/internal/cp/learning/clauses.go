package learning

import (
	"cmp"
	"slices"
)

// The store of learned clauses starts with room for so many, and grows to the last number. Their literals are bounded too.
const firstMostLearned, lastMostLearned, mostLearnedLiterals = 3000, 40_000, 1_200_000

// A clause in the store is a header and its literals, of which the first two are watched.
const sizeAt, glueAt, usedAt, header = 0, 1, 2, 3

// watch wakes a clause when a variable reaches a bound, unless the blocker holds. A clause of two is only that.
type watch struct {
	trigger int
	blocker Lit
	clause  int32
}

const binary = -1

type clauses struct {
	store   []Lit
	watches [][]watch
	// learned counts those in the store that have a glue, and learnedLiterals their literals.
	learned, learnedLiterals, mostLearned int
}

// AddClause says that some literal holds. No decision may be made.
func (s *Solver) AddClause(literals ...Lit) {
	open := s.scratch[:0]
	for _, l := range literals {
		if s.Holds(l) {
			return
		} else if !s.Fails(l) {
			open = append(open, l)
		}
	}
	// Of two bounds on one variable, the weaker is enough.
	slices.SortFunc(open, func(a, b Lit) int { return cmp.Or(cmp.Compare(a.Var(), b.Var()), cmp.Compare(a, b)) })
	s.scratch = slices.CompactFunc(open, func(a, b Lit) bool { return a.Var() == b.Var() })
	switch len(s.scratch) {
	case 0:
		s.Refuted = true
	case 1:
		s.raise(s.scratch[0], decided, 0)
	default:
		s.attach(s.scratch, 0)
	}
}

// attach returns the clause's place. The glue of one that is learned is the number of levels in it, and otherwise 0.
func (s *Solver) attach(literals []Lit, glue int) int {
	at := binary
	if len(literals) > 2 {
		at = len(s.store)
		s.store = append(append(s.store, Lit(len(literals)), Lit(glue), Lit(s.Stats.Conflicts)), literals...)
		if glue > 0 {
			s.learned, s.learnedLiterals = s.learned+1, s.learnedLiterals+len(literals)
		}
	}
	for i, l := range literals[:2] {
		x := l.Not().Var()
		s.watches[x] = append(s.watches[x], watch{l.Not().Bound(), literals[1-i], int32(at)})
	}
	return at
}

// visitWatches is for a variable that has risen from one bound to another. This is the innermost loop, so it spells out Holds and Fails.
func (s *Solver) visitWatches(x Var, from, to int) bool {
	watches, lower, kept, work := s.watches[x], s.lower, 0, 0
	for i := 0; i < len(watches); i++ {
		w := watches[i]
		if w.trigger <= from || w.trigger > to || lower[w.blocker&varMask] >= int(w.blocker>>varBits) {
			watches[kept], kept = w, kept+1
			continue
		}
		kind, cause := byLiteral, w.trigger<<varBits|int(x)
		if w.clause != binary {
			literals := s.store[w.clause+header : int(w.clause)+header+int(s.store[w.clause])]
			if literals[0].Var() == x^1 {
				literals[0], literals[1] = literals[1], literals[0]
			}
			if w.blocker, work = literals[0], work+12; lower[w.blocker&varMask] >= int(w.blocker>>varBits) {
				watches[kept], kept = w, kept+1
				continue
			}
			at := 2
			for at < len(literals) && lower[literals[at]&varMask^1]+int(literals[at]>>varBits) > 0 {
				at++
			}
			if work += at; at < len(literals) {
				l := literals[at]
				literals[1], literals[at], w.trigger = l, literals[1], 1-int(l>>varBits)
				s.watches[l&varMask^1] = append(s.watches[l&varMask^1], w)
				continue
			}
			kind, cause = byClause, int(w.clause)
		}
		if watches[kept], kept = w, kept+1; !s.raise(w.blocker, kind, cause) {
			s.watches[x] = watches[:kept+copy(watches[kept:], watches[i+1:])]
			s.Budget.Spend(2*i + work)
			return false
		}
	}
	if s.Budget.Spend(15 + 2*len(watches) + work); kept < len(watches) {
		s.watches[x] = watches[:kept]
	}
	return true
}

// IsFull reports whether Reduce is due.
func (s *Solver) IsFull() bool {
	return s.learned > s.mostLearned || s.learnedLiterals > mostLearnedLiterals
}

// Reduce drops half of the learned clauses, and all that hold for good. It keeps those with little glue, and then those that were used last.
// No decision may be made, and the solver must be settled.
func (s *Solver) Reduce() {
	const lowGlue = 3
	var ranks []int
	old, bonus := s.store, 4*s.mostLearned
	rank := func(at int) int {
		if old[at+glueAt] <= lowGlue {
			return int(old[at+usedAt]) + bonus
		}
		return int(old[at+usedAt]) - 20*int(old[at+glueAt])
	}
	for at := 0; at < len(old); at += header + int(old[at]) {
		if old[at+glueAt] > 0 {
			ranks = append(ranks, rank(at))
		}
	}
	slices.Sort(ranks)
	for x, watches := range s.watches {
		s.watches[x] = slices.DeleteFunc(watches, func(w watch) bool { return w.clause != binary || s.Holds(w.blocker) })
		if len(watches) < cap(watches)/4 {
			s.watches[x] = slices.Clone(s.watches[x])
		}
	}
	s.Budget.Spend(6*len(s.store) + 10*len(s.watches))
	// The clauses move down within the store.
	s.store, s.learned, s.learnedLiterals, s.mostLearned = s.store[:0], 0, 0, min(s.mostLearned+300, lastMostLearned)
	for at, next := 0, 0; at < len(old); at = next {
		next = at + header + int(old[at])
		glue, used, literals := int(old[at+glueAt]), old[at+usedAt], old[at+header:next]
		if glue > 0 && rank(at) <= ranks[len(ranks)/2] || slices.ContainsFunc(literals, s.Holds) {
			continue
		}
		s.scratch = slices.DeleteFunc(append(s.scratch[:0], literals...), s.Fails)
		if place := s.attach(s.scratch, glue); place != binary {
			s.store[place+usedAt] = used
		}
	}
}
