package learning

// Term is a variable times a positive weight.
type Term struct {
	Weight int
	Var    Var
}

// sum says that its terms add up to at most a limit, if a literal holds.
type sum struct {
	// least is the sum of the lower bounds. With more than widest to spare, no term can be cut.
	limit, least, widest int
	isDue                bool
	when                 Lit
	terms                []Term
}

type occurrence struct {
	weight int
	sum    int32
}

// AddSum says that terms on different variables add up to at most a limit, if a literal holds. It keeps the slice.
func (s *Solver) AddSum(when Lit, terms []Term, limit int) {
	c, id := sum{limit: limit, isDue: true, when: when, terms: terms}, int32(len(s.sums))
	for _, t := range terms {
		// Events that wait to be propagated will add their part.
		seen, _ := s.boundBefore(t.Var, s.head)
		c.least, c.widest = c.least+t.Weight*seen, max(c.widest, t.Weight*(s.Max(t.Var)-s.Min(t.Var)))
		h := s.hooksOf(t.Var)
		h.sums = append(h.sums, occurrence{t.Weight, id})
	}
	if !s.Holds(when) {
		h := s.hooksOf(when.Var())
		h.sums = append(h.sums, occurrence{0, id})
	}
	s.sums = append(s.sums, c)
	s.dueSums.add(id)
}

func (s *Solver) propagateSum(id int) bool {
	c, lower := &s.sums[id], s.lower
	spare := c.limit - c.least
	if spare < 0 {
		return s.Fails(c.when) || s.raise(c.when.Not(), byBrokenSum, id)
	} else if !s.Holds(c.when) {
		return true
	}
	s.Budget.Spend(10 + 3*len(c.terms))
	widest := 0
	for _, t := range c.terms {
		width := t.Weight * (-lower[t.Var^1] - lower[t.Var])
		if width > spare {
			s.raise(t.Var.AtMost(lower[t.Var]+spare/t.Weight), bySum, id)
		}
		widest = max(widest, width)
	}
	if len(s.levels) == 0 {
		c.widest = widest
	}
	return true
}

// explainSum gives the lower bounds that leave no room for the opposite of a literal or, for True, for the sum itself. It weakens them as far as it can.
func (s *Solver) explainSum(c *sum, l Lit, before int, into []Lit) []Lit {
	excess, first, weights := -c.limit-1, len(into), s.weights[:0]
	for _, t := range c.terms {
		if t.Var == l.Var()^1 && l != True {
			excess += t.Weight * (1 - l.Bound())
			continue
		}
		bound, _ := s.boundBefore(t.Var, before)
		if excess += t.Weight * bound; bound > s.root[t.Var] {
			into, weights = append(into, t.Var.AtLeast(bound)), append(weights, t.Weight)
		}
	}
	s.weights = weights
	s.Budget.Spend(6 * len(c.terms))
	for i := 0; i < len(weights) && excess > 0; i++ {
		x := into[first+i].Var()
		if gain := weights[i] * (into[first+i].Bound() - s.root[x]); gain <= excess {
			into[first+i], excess = True, excess-gain
		}
	}
	for i := 0; i < len(weights) && excess > 0; i++ {
		if l := into[first+i]; l != True {
			into[first+i], excess = l.Var().AtLeast(l.Bound()-excess/weights[i]), excess%weights[i]
		}
	}
	return into
}
