package learning

import (
	"math/bits"
	"slices"
)

// watch wakes a clause when a variable reaches a bound, unless the blocker holds. A clause of two is only that.
type watch struct {
	trigger int
	blocker Lit
	clause  int32
}

const binary = -1

// watchList has the watches of one Var: whole or, if they are many, split by their triggers, so that a small rise looks at few.
type watchList struct {
	whole []watch
	split *splitWatches
}

type splitWatches struct {
	low   int
	shift uint
	parts [][]watch
}

func (p *splitWatches) partOf(trigger int) int {
	return min(max(trigger-p.low, 0)>>p.shift, len(p.parts)-1)
}

// listFor is the one for the watches with a trigger.
func (l *watchList) listFor(trigger int) *[]watch {
	if l.split == nil {
		return &l.whole
	}
	return &l.split.parts[l.split.partOf(trigger)]
}

func (l *watchList) add(w watch) {
	list := l.listFor(w.trigger)
	*list = append(*list, w)
}

func (l *watchList) all() []watch {
	if l.split == nil {
		return l.whole
	}
	return slices.Concat(l.split.parts...)
}

// SplitWatches splits the long lists. No decision may be made.
func (s *Solver) SplitWatches() {
	const fewWatches, eachPart = 24, 6
	for x := range s.watches {
		l, steps := &s.watches[x], s.Max(Var(x))-s.Min(Var(x))
		if len(l.whole) <= fewWatches || steps <= 1 {
			continue
		}
		whole, shift := l.whole, uint(bits.Len(uint(steps*eachPart/len(l.whole))))
		*l = watchList{split: &splitWatches{s.Min(Var(x)) + 1, shift, make([][]watch, (steps-1)>>shift+1)}}
		for _, w := range whole {
			l.add(w)
		}
		s.Budget.Spend(30 * len(whole))
	}
}

// movedWatch waits for a place in the list of a Var that was full.
type movedWatch struct {
	watch
	to Var
}

func (s *Solver) placeMoved() {
	for _, m := range s.moved {
		s.watches[m.to].add(m.watch)
	}
	s.moved = s.moved[:0]
}

// reserveFor makes room for all that a visit to some watches may bring.
func (s *Solver) reserveFor(watches []watch) {
	if len(s.trail)+len(watches) > cap(s.trail) || len(s.moved)+len(watches) > cap(s.moved) {
		s.grow(len(watches))
	}
}

func (s *Solver) grow(count int) {
	s.trail, s.moved = slices.Grow(s.trail, count), slices.Grow(s.moved, count)
}

func (s *Solver) visitParts(p *splitWatches, x Var, from, to int) bool {
	for at, last := p.partOf(from+1), p.partOf(to); at <= last; at++ {
		if part := &p.parts[at]; len(*part) > 0 {
			if s.reserveFor(*part); !s.visit(part, x, from, to) {
				return false
			}
		}
	}
	return true
}

// visit is for a variable that has risen from one bound to another. It is the innermost loop, so it spells out Holds and Fails.
func (s *Solver) visit(list *[]watch, x Var, from, to int) (holds bool) {
	watches, lower, kept, work := *list, s.lower, 0, 0
	holds = true
	for i := range watches {
		w := &watches[kept]
		if kept++; kept <= i {
			*w = watches[i]
		}
		if w.trigger <= from || w.trigger > to || lower[w.blocker&varMask] >= int(w.blocker>>varBits) || !holds {
			continue
		}
		kind, cause := byLiteral, w.trigger<<varBits|int(x)
		if w.clause != binary {
			literals := s.store[w.clause+header : int(w.clause)+header+int(s.store[w.clause])]
			if literals[0].Var() == x^1 {
				literals[0], literals[1] = literals[1], literals[0]
			}
			if w.blocker, work = literals[0], work+12; lower[w.blocker&varMask] >= int(w.blocker>>varBits) {
				continue
			}
			at, left := int(s.store[w.clause+resumeAt]), len(literals)-2
			for ; left > 0 && lower[literals[at]&varMask^1]+int(literals[at]>>varBits) > 0; left-- {
				if at++; at == len(literals) {
					at = 2
				}
			}
			if work += len(literals) - left; left > 0 {
				l := literals[at]
				literals[1], literals[at], w.trigger, s.store[w.clause+resumeAt], kept = l, literals[1], 1-int(l>>varBits), Lit(at), kept-1
				if other := s.watches[l&varMask^1].listFor(w.trigger); len(*other) < cap(*other) {
					*other = (*other)[:len(*other)+1]
					(*other)[len(*other)-1] = *w
				} else {
					s.moved = s.moved[:len(s.moved)+1]
					s.moved[len(s.moved)-1] = movedWatch{*w, Var(l&varMask ^ 1)}
				}
				continue
			}
			kind, cause = byClause, int(w.clause)
		}
		y, bound := Var(w.blocker&varMask), int(w.blocker>>varBits)
		if holds = lower[y^1]+bound <= 0; holds {
			s.record(y, bound, kind, cause)
		} else {
			s.conflict = event{bound: bound, x: y, kind: kind, cause: cause}
		}
	}
	*list = (*list)[:kept]
	s.work += 12 + 2*len(watches) + work
	return holds
}
