package learning

// circuit allows only one cycle among successors that all differ. It keeps a path from closing while a node outside it must be visited (Francis and Stuckey 2014).
type circuit struct {
	// arcs has the literal that each node follows each. A node that follows itself is left out.
	arcs    [][]Lit
	next    []int
	isLater []bool
	// visits marks the nodes of a path by its number.
	visits  []int
	paths   int
	because []Lit
}

// AddCircuit says that the arcs that hold, of which each node has one in and one out, have one cycle apart from loops.
func (s *Solver) AddCircuit(arcs [][]Lit) {
	var wakers []Var
	for i, row := range arcs {
		wakers = append(wakers, row[i].Not().Var())
		for _, l := range row {
			wakers = append(wakers, l.Var())
		}
	}
	n := len(arcs)
	s.Add(&circuit{arcs: arcs, next: make([]int, n), isLater: make([]bool, n), visits: make([]int, n)}, wakers...)
}

func (c *circuit) Propagate(s *Solver) bool {
	clear(c.isLater)
	for i, row := range c.arcs {
		if !s.Holds(row[max(c.next[i], 0)]) || c.next[i] < 0 {
			c.next[i] = -1
			for j, l := range row {
				if s.Holds(l) {
					c.next[i] = j
				}
			}
			s.Budget.Spend(2 * len(row))
		}
		if c.next[i] >= 0 {
			c.isLater[c.next[i]] = true
		}
	}
	s.Budget.Spend(20 * len(c.arcs))
	first := c.paths
	// Paths come first, so that all that is left lies on cycles.
	for _, onCycle := range [2]bool{false, true} {
		for i, next := range c.next {
			if next >= 0 && next != i && c.isLater[i] == onCycle && c.visits[i] <= first && !c.follow(s, i) {
				return false
			}
		}
	}
	return true
}

func (c *circuit) follow(s *Solver, head int) bool {
	c.paths, c.because = c.paths+1, c.because[:0]
	tail := head
	for c.visits[tail] = c.paths; c.next[tail] >= 0 && c.visits[c.next[tail]] != c.paths; c.visits[tail] = c.paths {
		c.because, tail = append(c.because, c.arcs[tail][c.next[tail]]), c.next[tail]
	}
	closing := c.arcs[tail][head]
	if c.next[tail] == head {
		c.because = append(c.because, closing)
	} else if s.Fails(closing) {
		return true
	}
	for i, row := range c.arcs {
		switch {
		case c.visits[i] == c.paths:
		case c.next[tail] == head:
			if !s.Imply(row[i], c.because) {
				return false
			}
		case s.Fails(row[i]):
			return s.Imply(closing.Not(), append(c.because, row[i].Not()))
		}
	}
	return true
}
