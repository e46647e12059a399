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

func (l *watchList) add(w watch) {
	if l.split == nil {
		l.whole = append(l.whole, w)
		return
	}
	part := &l.split.parts[l.split.partOf(w.trigger)]
	*part = append(*part, w)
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

// visitWatches is for a variable that has risen from one bound to another.
func (s *Solver) visitWatches(x Var, from, to int) bool {
	l := &s.watches[x]
	if l.split == nil {
		return len(l.whole) == 0 || s.visit(&l.whole, x, from, to)
	}
	for at, last := l.split.partOf(from+1), l.split.partOf(to); at <= last; at++ {
		if part := &l.split.parts[at]; len(*part) > 0 && !s.visit(part, x, from, to) {
			return false
		}
	}
	return true
}

// visit is the innermost loop, so it spells out Holds and Fails.
func (s *Solver) visit(list *[]watch, x Var, from, to int) bool {
	watches, lower, kept, work := *list, s.lower, 0, 0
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
			at, left := int(s.store[w.clause+resumeAt]), len(literals)-2
			for ; left > 0 && lower[literals[at]&varMask^1]+int(literals[at]>>varBits) > 0; left-- {
				if at++; at == len(literals) {
					at = 2
				}
			}
			if work += len(literals) - left; left > 0 {
				l := literals[at]
				literals[1], literals[at], w.trigger, s.store[w.clause+resumeAt] = l, literals[1], 1-int(l>>varBits), Lit(at)
				s.watches[l&varMask^1].add(w)
				continue
			}
			kind, cause = byClause, int(w.clause)
		}
		if watches[kept], kept = w, kept+1; !s.raise(w.blocker, kind, cause) {
			*list = watches[:kept+copy(watches[kept:], watches[i+1:])]
			s.Budget.Spend(2*i + work)
			return false
		}
	}
	if s.Budget.Spend(15 + 2*len(watches) + work); kept < len(watches) {
		*list = watches[:kept]
	}
	return true
}
