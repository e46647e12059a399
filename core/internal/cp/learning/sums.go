package learning

import (
	"cmp"
	"slices"
)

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
	// terms has the widest first, and widths what each was when the sum was added.
	terms  []Term
	widths []int
}

type occurrence struct {
	weight int
	sum    int32
}

// AddSum says that terms on different variables add up to at most a limit, if a literal holds. It keeps the slice.
func (s *Solver) AddSum(when Lit, terms []Term, limit int) {
	width := func(t Term) int { return t.Weight * (s.Max(t.Var) - s.Min(t.Var)) }
	slices.SortStableFunc(terms, func(a, b Term) int { return cmp.Compare(width(b), width(a)) })
	c, id := sum{limit: limit, widest: width(terms[0]), isDue: true, when: when, terms: terms, widths: make([]int, len(terms))}, int32(len(s.sums))
	for i, t := range terms {
		// Events that wait to be propagated will add their part.
		seen, _ := s.boundBefore(t.Var, s.head)
		c.least, c.widths[i] = c.least+t.Weight*seen, width(t)
		h := &s.hooks[t.Var]
		h.sums = append(h.sums, occurrence{t.Weight, id})
	}
	if !s.Holds(when) {
		h := &s.hooks[when.Var()]
		h.sums = append(h.sums, occurrence{0, id})
	}
	s.sums = append(s.sums, c)
	s.dueSums.admit(id)
}

func (s *Solver) propagateSum(id int) bool {
	c := &s.sums[id]
	spare := c.limit - c.least
	if spare < 0 {
		return s.Fails(c.when) || s.raise(c.when.Not(), byBrokenSum, id)
	} else if !s.Holds(c.when) {
		return true
	}
	s.reserve(len(c.terms))
	s.cutTerms(id, spare)
	return true
}

func (s *Solver) cutTerms(id, spare int) {
	c, lower, widest, seen := &s.sums[id], s.lower, 0, 0
	for ; seen < len(c.terms) && c.widths[seen] > spare; seen++ {
		t := &c.terms[seen]
		width := t.Weight * (-lower[t.Var^1] - lower[t.Var])
		if width > spare {
			s.record(t.Var^1, -lower[t.Var]-spare/t.Weight, bySum, id)
		}
		widest = max(widest, width)
	}
	if s.work += 10 + 3*seen; len(s.levels) == 0 {
		if c.widest = widest; seen < len(c.terms) {
			c.widest = max(widest, c.widths[seen])
		}
	}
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
