package learning

// edge says that to ≥ from + lag, if a literal holds. Precedences are these, and far cheaper than sums.
type edge struct {
	when     Lit
	lag      int
	from, to Var
	id       int32
}

// AddEdge says that to ≥ from + lag, if a literal holds.
func (s *Solver) AddEdge(when Lit, from Var, lag int, to Var) {
	if s.Fails(when) || s.Max(from)+lag <= s.Min(to) {
		return
	} else if s.Holds(when) {
		when = True
	}
	if s.Min(from)+lag > s.Max(to) {
		s.AddClause(when.Not())
		return
	}
	for _, e := range [2]edge{{when: when, lag: lag, from: from, to: to}, {when: when, lag: lag, from: to.Neg(), to: from.Neg()}} {
		e.id = int32(len(s.edges))
		s.edges = append(s.edges, e)
		h := &s.hooks[e.from]
		if h.edges = append(h.edges, e); when != True {
			h = &s.hooks[when.Var()]
			h.edges = append(h.edges, e)
		}
		s.reserve(1)
		s.Refuted = !s.pushEdges([]edge{e}) || s.Refuted
	}
}

// pushEdges needs room on the trail for an event from each.
func (s *Solver) pushEdges(edges []edge) bool {
	lower := s.lower
	s.work += 5 + 3*len(edges)
	for i := range edges {
		e := &edges[i]
		bound := lower[e.from] + e.lag
		if bound <= lower[e.to] {
			continue
		}
		when, from := Var(e.when&varMask), int(e.when>>varBits)
		switch isBroken := lower[e.to^1]+bound > 0; {
		case lower[when] < from:
			if isBroken && lower[when^1]+from <= 0 {
				s.record(when^1, 1-from, byBrokenEdge, int(e.id))
			}
		case isBroken:
			s.conflict = event{bound: bound, x: e.to, kind: byEdge, cause: int(e.id)}
			return false
		default:
			s.record(e.to, bound, byEdge, int(e.id))
		}
	}
	return true
}

// explainBrokenEdge asks least of the bound that has moved last.
func (s *Solver) explainBrokenEdge(e *edge, before int, into []Lit) []Lit {
	from, fromAt := s.boundBefore(e.from, before)
	to, toAt := s.boundBefore(e.to^1, before)
	if fromAt > toAt {
		return append(into, e.from.AtLeast(1-e.lag-to), (e.to ^ 1).AtLeast(to))
	}
	return append(into, e.from.AtLeast(from), (e.to ^ 1).AtLeast(1-e.lag-from))
}

// hasRisenOften is true at the fourth rise of a variable since an event, and at each one after.
func (s *Solver) hasRisenOften(at, since int) bool {
	for range 3 {
		if at = int(s.trail[at].previous); at < since {
			return false
		}
	}
	return true
}

// cutCycle follows the edges that have pushed an event. If they lead back to its variable, they would push it for ever, so they cannot all hold.
func (s *Solver) cutCycle(at, since int) bool {
	x, gain, conditions := s.trail[at].x, 0, s.scratch[:0]
	for at >= since && s.trail[at].kind == byEdge {
		e := &s.edges[s.trail[at].cause]
		if gain += e.lag; e.when != True {
			conditions = append(conditions, e.when)
		}
		if s.Budget.Spend(10); e.from == x {
			s.scratch = conditions
			return gain <= 0 || s.Imply(False, conditions)
		}
		_, at = s.boundBefore(e.from, at)
	}
	return true
}
