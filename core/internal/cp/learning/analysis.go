package learning

import "slices"

// What analysis knows of an event.
const (
	unseen uint8 = iota
	needed
	implied
	notImplied
)

// analysis has the buffers for learning.
type analysis struct {
	// marks and wanted are by event: whether the conflict needs it, and how much of its bound.
	marks  []uint8
	wanted []int
	marked []int32
	// earlier lists the needed events of earlier levels, and strongest has the last of them for each Var, or -1.
	earlier   []int32
	strongest []int32
	// levelStamps marks, by the number of the conflict, the levels that the clause has.
	levelStamps              []int
	because, scratch, learnt []Lit
	weights                  []int
}

// boundBefore is the bound of x before an event, and the event that gave it, or -1.
func (s *Solver) boundBefore(x Var, before int) (bound, at int) {
	for at = int(s.last[x]); at >= before; {
		at = int(s.trail[at].previous)
	}
	if at < 0 {
		return s.root[x], at
	}
	return s.trail[at].bound, at
}

// eventOf is the first that made a literal hold, or -1 if no decision has a part in that.
func (s *Solver) eventOf(l Lit) int32 {
	bound := l.Bound()
	if s.root[l&varMask] >= bound {
		return -1
	}
	at := s.last[l&varMask]
	for s.trail[at].old >= bound {
		at = s.trail[at].previous
	}
	if s.trail[at].level == 0 {
		return -1
	}
	return at
}

// explain appends literals that held before a place of the trail, and that imply so much of an event's bound.
func (s *Solver) explain(e *event, bound, before int, into []Lit) []Lit {
	first := len(into)
	switch e.kind {
	case byLiteral:
		into = append(into, Lit(e.cause))
	case byClause:
		for _, l := range s.store[e.cause+header+1 : e.cause+header+int(s.store[e.cause])] {
			into = append(into, l.Not())
		}
	case byEdge:
		edge := &s.edges[e.cause]
		into = append(into, edge.from.AtLeast(bound-edge.lag), edge.when)
	case byBrokenEdge:
		into = s.explainBrokenEdge(&s.edges[e.cause], before, into)
	case bySum:
		into = append(s.explainSum(&s.sums[e.cause], e.x.AtLeast(bound), before, into), s.sums[e.cause].when)
	case byBrokenSum:
		into = s.explainSum(&s.sums[e.cause], True, before, into)
	case byList:
		into = append(into, s.lists[e.cause+1:e.cause+1+int(s.lists[e.cause])]...)
	case byExplainer:
		into = s.propagators[e.cause>>noteBits].(explainer).explain(s, e.cause&noteMask, e.x.AtLeast(e.bound), e.x.AtLeast(bound), before, into)
	}
	if s.OnClause != nil {
		clause := []Lit{e.x.AtLeast(bound)}
		for _, l := range into[first:] {
			clause = append(clause, l.Not())
		}
		s.OnClause(clause, false)
	}
	return into
}

// learn resolves the conflict back to its first unique implication point, jumps back, and asserts the clause. It returns false if no decision is to blame.
func (s *Solver) learn() bool {
	if len(s.levels) == 0 {
		return false
	}
	because, level := s.explainConflict(s.because[:0]), int32(0)
	for _, l := range because {
		level = max(level, int32(s.LevelOf(l)))
	}
	if level == 0 {
		return false
	}
	s.makeMarks()
	s.earlier = s.earlier[:0]
	at := len(s.trail) - 1
	for open := s.need(because, level); ; at-- {
		// All that are passed will be undone. Unlinking them now spares each search for an earlier one the walk.
		e := &s.trail[at]
		if s.last[e.x] = e.previous; s.marks[at] != needed || e.level != level {
			continue
		} else if open--; open == 0 {
			break
		}
		if e.kind == byClause {
			s.store[e.cause+usedAt] = Lit(s.Stats.Conflicts)
		}
		because = s.explain(e, s.wanted[at], at, because[:0])
		open += s.need(because, level)
	}
	s.Budget.Spend(100 + 2*(len(s.trail)-at))
	s.because = because
	s.assert(s.minimised(at))
	return true
}

// explainConflict appends literals that hold, and cannot all.
func (s *Solver) explainConflict(into []Lit) []Lit {
	limit := s.lower[s.conflict.x^1]
	return append(s.explain(&s.conflict, 1-limit, len(s.trail), into), (s.conflict.x ^ 1).AtLeast(limit))
}

// need marks the events behind some literals, and counts those of the level that are new.
func (s *Solver) need(literals []Lit, level int32) (added int) {
	s.Budget.Spend(20 + 20*len(literals))
	for _, l := range literals {
		at := s.eventOf(l)
		if at < 0 {
			continue
		} else if s.marks[at] == needed {
			s.wanted[at] = max(s.wanted[at], l.Bound())
			continue
		}
		s.marks[at], s.wanted[at], s.marked = needed, l.Bound(), append(s.marked, at)
		if s.bump(l); s.trail[at].level == level {
			added++
		} else {
			s.earlier, s.strongest[l.Var()] = append(s.earlier, at), max(s.strongest[l.Var()], at)
		}
	}
	return added
}

// minimised is the clause for the point and those of the earlier events that the others do not imply. It gives the level to jump to, and the glue.
func (s *Solver) minimised(point int) (clause []Lit, depth, glue int) {
	s.levelStamps = append(s.levelStamps, make([]int, max(len(s.levels)+1-len(s.levelStamps), 0))...)
	stamp, x := 2*s.Stats.Conflicts, s.trail[point].x
	for _, at := range s.earlier {
		s.levelStamps[s.trail[at].level] = stamp
	}
	clause, glue = s.learnt[:0], 1
	clause = append(clause, x.AtLeast(s.wanted[point]).Not())
	for _, at := range s.earlier {
		e := &s.trail[at]
		if e.x == x || s.strongest[e.x] != at || s.isImplied(at, s.wanted[at], 0) {
			continue
		}
		if clause = append(clause, e.x.AtLeast(s.wanted[at]).Not()); int(e.level) > depth {
			depth, clause[1], clause[len(clause)-1] = int(e.level), clause[len(clause)-1], clause[1]
		}
		if s.levelStamps[e.level] == stamp {
			s.levelStamps[e.level], glue = stamp+1, glue+1
		}
	}
	s.bumpCauses()
	for _, at := range s.marked {
		s.marks[at], s.strongest[s.trail[at].x] = unseen, -1
	}
	s.marked, s.learnt = s.marked[:0], clause
	return clause, depth, glue
}

// bumpCauses also counts as active what lies one clause behind the earlier events (Liang et al. 2016).
func (s *Solver) bumpCauses() {
	for _, at := range s.earlier {
		if e := &s.trail[at]; e.kind == byClause || e.kind == byLiteral {
			s.because = s.explain(e, e.bound, int(at), s.because[:0])
			s.Budget.Spend(15 * len(s.because))
			for _, l := range s.because {
				if cause := s.eventOf(l); cause >= 0 && s.marks[cause] != needed {
					s.bump(l)
				}
			}
		}
	}
}

// isImplied reports whether earlier literals of the clause imply so much of an event's bound (Sörensson and Biere 2009).
func (s *Solver) isImplied(at int32, bound, depth int) bool {
	const deepest = 12
	e := &s.trail[at]
	if e.kind == decided || depth > deepest || s.levelStamps[e.level] < 2*s.Stats.Conflicts {
		return false
	}
	first := len(s.because)
	s.because = s.explain(e, bound, int(at), s.because)
	end, holds := len(s.because), true
	for i := first; i < end && holds; i++ {
		l := s.because[i]
		cause := s.eventOf(l)
		if s.Budget.Spend(20); cause < 0 {
			continue
		}
		switch own := s.strongest[l.Var()]; {
		case s.marks[cause] == implied || s.marks[cause] == needed && s.wanted[cause] >= l.Bound() && own == cause || own > cause && own < at:
		case s.marks[cause] != unseen:
			holds = false
		default:
			holds = s.isImplied(cause, s.trail[cause].bound, depth+1)
			if s.marks[cause], s.marked = notImplied, append(s.marked, cause); holds {
				s.marks[cause] = implied
			}
		}
	}
	s.because = s.because[:first]
	return holds
}

func (s *Solver) assert(clause []Lit, depth, glue int) {
	if s.OnClause != nil {
		s.OnClause(slices.Clone(clause), true)
	}
	if s.OnShort != nil && len(clause) <= shortLength && glue <= shortGlue {
		s.OnShort(clause)
	}
	s.Stats.Levels, s.Stats.Glue = s.Stats.Levels+len(s.levels), s.Stats.Glue+glue
	s.decay()
	switch s.Backtrack(depth); len(clause) {
	case 1:
		s.raise(clause[0], decided, 0)
	case 2:
		s.attach(clause, glue)
		s.raise(clause[0], byLiteral, int(clause[1].Not()))
	default:
		s.raise(clause[0], byClause, s.attach(clause, glue))
	}
}

// Culprits lists the decisions that make a literal fail.
func (s *Solver) Culprits(l Lit) (decisions []Lit) {
	s.makeMarks()
	mark := func(literals []Lit) {
		s.Budget.Spend(20 * len(literals))
		for _, l := range literals {
			if at := s.eventOf(l); at >= 0 {
				s.marks[at] = needed
			}
		}
	}
	mark([]Lit{l.Not()})
	for at := len(s.trail) - 1; at >= 0; at-- {
		if s.marks[at] != needed {
			continue
		}
		if e := &s.trail[at]; e.kind == decided {
			decisions = append(decisions, e.x.AtLeast(e.bound))
		} else {
			s.because = s.explain(e, e.bound, at, s.because[:0])
			mark(s.because)
		}
		s.marks[at] = unseen
	}
	return decisions
}

func (s *Solver) makeMarks() {
	if grow := len(s.trail) - len(s.marks); grow > 0 {
		s.marks, s.wanted = append(s.marks, make([]uint8, grow)...), append(s.wanted, make([]int, grow)...)
	}
}
