package learning

import "cmp"

// choice is what branching knows of a variable.
type choice struct {
	// activity grows with each conflict that it has a part in, and fades (Moskewicz et al. 2001). Split is the bound that the last one turned on.
	activity float64
	split    int
	// saved is the value that it had last, and best that in the best solution.
	saved, best int
	position    int32
	// follows marks one that is decided last, at the end that it leans to. Leans is 1 for the greatest value.
	follows, leansUp  bool
	waits, neverWaits bool
}

// order is a heap of the variables that may be open, the most active first.
type order struct {
	choices   []choice
	heap      []int32
	increment float64
	// waiting lists those that have left the heap while they were still open.
	waiting []Var
}

func (o *order) addChoice(first int) {
	o.choices = append(o.choices, choice{saved: first, best: first, split: first, position: -1})
	v := int32(len(o.choices) - 1)
	o.heap = append(o.heap, v)
	o.rise(v, int32(len(o.heap)-1))
}

func (o *order) before(a, b int32) bool {
	return o.choices[a].activity > o.choices[b].activity || o.choices[a].activity == o.choices[b].activity && a < b
}

func (o *order) rise(v, at int32) {
	for ; at > 0 && o.before(v, o.heap[(at-1)/2]); at = (at - 1) / 2 {
		o.heap[at] = o.heap[(at-1)/2]
		o.choices[o.heap[at]].position = at
	}
	o.heap[at], o.choices[v].position = v, at
}

func (o *order) sink(v, at int32) {
	for n := int32(len(o.heap)); 2*at+1 < n; {
		child := 2*at + 1
		if child+1 < n && o.before(o.heap[child+1], o.heap[child]) {
			child++
		}
		if !o.before(o.heap[child], v) {
			break
		}
		o.heap[at], o.choices[o.heap[child]].position, at = o.heap[child], at, child
	}
	o.heap[at], o.choices[v].position = v, at
}

func (o *order) bump(l Lit) {
	c := &o.choices[l.Var()>>1]
	if c.follows {
		return
	} else if c.split = l.Bound(); l.Var()&1 == 1 {
		c.split = 1 - l.Bound()
	}
	if c.activity += o.increment; c.position >= 0 {
		o.rise(int32(l.Var()>>1), c.position)
	}
}

func (o *order) decay() {
	const fading, huge = 0.97, 1e100
	if o.increment /= fading; o.increment < huge {
		return
	}
	o.increment /= huge
	for i := range o.choices {
		if c := &o.choices[i]; !c.follows {
			c.activity /= huge
		}
	}
}

// Prefer has x tried at its greatest value first.
func (s *Solver) Prefer(x Var) {
	c := &s.choices[x>>1]
	if c.leansUp, c.saved = x&1 == 0, s.Min(x&^1); c.leansUp {
		c.saved = s.Max(x)
	}
	c.best = c.saved
}

// Follows has x decided last, and then as large as it can be. It is for a variable that others all but settle.
func (s *Solver) Follows(x Var) {
	s.Prefer(x)
	c := &s.choices[x>>1]
	if c.follows, c.activity = true, -1; c.position >= 0 {
		s.sink(int32(x>>1), c.position)
	}
}

// NeverWaits has x decided down to its value for as long as it is active. It is for a variable whose bounds alone propagate little.
func (s *Solver) NeverWaits(x Var) { s.choices[x>>1].neverWaits = true }

// Remember takes the values of the variables that are fixed for those of the best solution.
func (s *Solver) Remember() {
	for v := range s.choices {
		if x := Var(2 * v); s.Fixed(x) {
			s.choices[v].best = s.Min(x)
		}
	}
}

// Best is the value of x in the best solution.
func (s *Solver) Best(x Var) int { return s.choices[x>>1].best * (1 - 2*int(x&1)) }

// Next is a decision on the most active variable, toward its value in the best solution or else its last. It is True if all are fixed.
//
// A wide variable is active for the sake of one bound. Once that is settled, its exact value waits until no active one is left.
func (s *Solver) Next(towardBest bool) Lit {
	const wide = 8
	for ; len(s.heap) > 0; s.dropFirst() {
		x, c := Var(2*s.heap[0]), &s.choices[s.heap[0]]
		switch low, high := s.Min(x), s.Max(x); {
		case low == high:
		case c.activity <= 0:
			return cmp.Or(s.nextWaiting(towardBest), s.toward(x, c, towardBest))
		case c.split > low && c.split <= high || high-low < wide || c.neverWaits:
			return s.toward(x, c, towardBest)
		case !c.waits:
			c.waits, s.waiting = true, append(s.waiting, x)
		}
	}
	return s.nextWaiting(towardBest)
}

func (s *Solver) dropFirst() {
	first, last := s.heap[0], s.heap[len(s.heap)-1]
	if s.heap, s.choices[first].position = s.heap[:len(s.heap)-1], -1; last != first {
		s.sink(last, 0)
	}
	s.Budget.Spend(50)
}

func (s *Solver) nextWaiting(towardBest bool) Lit {
	for ; len(s.waiting) > 0; s.waiting = s.waiting[:len(s.waiting)-1] {
		x := s.waiting[len(s.waiting)-1]
		c := &s.choices[x>>1]
		if c.position < 0 && !s.Fixed(x) {
			return s.toward(x, c, towardBest)
		}
		c.waits = false
	}
	return True
}

func (s *Solver) toward(x Var, c *choice, towardBest bool) Lit {
	low, high, aim := s.Min(x), s.Max(x), c.saved
	switch {
	case c.follows && c.leansUp:
		return x.AtLeast(high)
	case c.follows:
		return x.AtMost(low)
	case towardBest:
		aim = c.best
	}
	switch {
	case c.split > low && c.split <= high && aim >= c.split:
		return x.AtLeast(c.split)
	case c.split > low && c.split <= high:
		return x.AtMost(c.split - 1)
	case aim <= low:
		return x.AtMost(low)
	case aim >= high:
		return x.AtLeast(high)
	}
	return x.AtMost(aim)
}
