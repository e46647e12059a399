package learning

// Alternative is a value, Var plus Offset, that is open unless a literal fails.
type Alternative struct {
	When   Lit
	Var    Var
	Offset int
}

// leastOf says that a result is no less than some alternative that is open. Elements and extremes are made of these.
type leastOf struct {
	result       Var
	alternatives []Alternative
	// witness is one that supported the result's bound when it was last looked at.
	witness int
	because []Lit
}

// AddLeastOf says that a result is at least one of the alternatives whose literal holds.
func (s *Solver) AddLeastOf(result Var, alternatives []Alternative) {
	wakers := []Var{result.Neg()}
	for _, a := range alternatives {
		wakers = append(wakers, a.Var, a.When.Not().Var())
	}
	s.Add(&leastOf{result: result, alternatives: alternatives}, wakers...)
}

func (c *leastOf) Propagate(s *Solver) bool {
	own, limit := s.Min(c.result), s.Max(c.result)
	if a := &c.alternatives[c.witness]; s.Budget.Spend(30) && a.When != True && !s.Fails(a.When) && s.Min(a.Var)+a.Offset <= own {
		return true
	}
	s.Budget.Spend(4 * len(c.alternatives))
	least, able := limit+1, 0
	for i := range c.alternatives {
		if a := &c.alternatives[i]; !s.Fails(a.When) && s.Min(a.Var)+a.Offset <= limit {
			if able++; s.Min(a.Var)+a.Offset < least {
				least, c.witness = s.Min(a.Var)+a.Offset, i
			}
		}
	}
	if least > own && !s.Imply(c.result.AtLeast(least), c.allReach(s, least, -1)) {
		return false
	}
	// The one that is left must be the one.
	a := &c.alternatives[c.witness]
	if able != 1 || s.Max(a.Var)+a.Offset <= limit {
		return true
	}
	return s.Imply(a.Var.AtMost(limit-a.Offset), append(c.allReach(s, limit+1, c.witness), c.result.AtMost(limit)))
}

// allReach says why each alternative, but for one, is closed or at least a bound.
func (c *leastOf) allReach(s *Solver, bound, except int) []Lit {
	c.because = c.because[:0]
	for i := range c.alternatives {
		switch a := &c.alternatives[i]; {
		case i == except || s.root[a.Var]+a.Offset >= bound:
		case s.Min(a.Var)+a.Offset >= bound:
			c.because = append(c.because, a.Var.AtLeast(bound-a.Offset))
		default:
			c.because = append(c.because, a.When.Not())
		}
	}
	s.Budget.Spend(6 * len(c.alternatives))
	return c.because
}

// atMostOne makes the other literals fail once its own holds.
type atMostOne struct {
	literals []Lit
	own      int
}

// AddAtMostOne says that no two of the literals hold. It keeps the slice.
func (s *Solver) AddAtMostOne(literals []Lit) {
	const mostPaired = 12
	for i, l := range literals {
		if len(literals) > mostPaired {
			s.Add(&atMostOne{literals, i}, l.Var())
			continue
		}
		for _, other := range literals[:i] {
			s.AddClause(l.Not(), other.Not())
		}
	}
}

func (c *atMostOne) Propagate(s *Solver) bool {
	own := c.literals[c.own]
	if !s.Holds(own) {
		return true
	}
	s.Budget.Spend(20 + 4*len(c.literals))
	for i, l := range c.literals {
		if i != c.own && !s.Fails(l) && !s.raise(l.Not(), byLiteral, int(own)) {
			return false
		}
	}
	return true
}
