package learning

import (
	"cmp"
	"slices"
)

// The store of learned clauses starts with room for so many, and grows to the last number. Their literals are bounded too.
const firstMostLearned, lastMostLearned, mostLearnedLiterals = 2000, 40_000, 1_200_000

// A clause in the store is a header and its literals, of which the first two are watched. The search for another to watch resumes where it ended (Gent 2013).
const sizeAt, glueAt, usedAt, resumeAt, header = 0, 1, 2, 3, 4

type clauses struct {
	store   []Lit
	watches []watchList
	moved   []movedWatch
	// learned counts those in the store that have a glue, and learnedLiterals their literals.
	learned, learnedLiterals, mostLearned int
}

// AddClause says that some literal holds. No decision may be made.
func (s *Solver) AddClause(literals ...Lit) { s.add(literals, 0) }

// A short clause has at most so many literals, of at most so many levels.
const shortLength, shortGlue = 8, 3

// Adopt is AddClause for one that another solver has learned, and that may be dropped again.
func (s *Solver) Adopt(literals []Lit) { s.add(literals, shortGlue) }

func (s *Solver) add(literals []Lit, glue int) {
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
		s.attach(s.scratch, glue)
	}
}

// attach returns the clause's place. The glue of one that is learned is the number of levels in it, and otherwise 0.
func (s *Solver) attach(literals []Lit, glue int) int {
	at := binary
	if len(literals) > 2 {
		at = len(s.store)
		s.store = append(append(s.store, Lit(len(literals)), Lit(glue), Lit(s.Stats.Conflicts), 2), literals...)
		if glue > 0 {
			s.learned, s.learnedLiterals = s.learned+1, s.learnedLiterals+len(literals)
		}
	}
	for i, l := range literals[:2] {
		s.watches[l.Not().Var()].add(watch{l.Not().Bound(), literals[1-i], int32(at)})
	}
	return at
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
	for x := range s.watches {
		watches := s.watches[x].all()
		kept := slices.DeleteFunc(watches, func(w watch) bool { return w.clause != binary || s.Holds(w.blocker) })
		if len(watches) < cap(watches)/4 {
			kept = slices.Clone(kept)
		}
		s.watches[x] = watchList{whole: kept}
	}
	s.Budget.Spend(6*len(s.store) + 10*len(s.watches))
	// The clauses move down within the store.
	s.store, s.learned, s.learnedLiterals, s.mostLearned = s.store[:0], 0, 0, min(s.mostLearned+150, lastMostLearned)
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
	s.SplitWatches()
}
