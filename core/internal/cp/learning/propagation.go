package learning

import "slices"

// In WebAssembly, a loop that might call anything, even to grow a slice, runs at half the speed.
// So the innermost ones here get the room that they may need beforehand.

// mostEvents bounds the trail, beside a few events for each variable.
const mostEvents = 300_000

// reserve makes room on the trail for so many events.
func (s *Solver) reserve(events int) {
	if len(s.trail)+events > cap(s.trail) {
		s.trail = slices.Grow(s.trail, events)
	}
}

// record raises a bound, for which the variable and the trail have room.
func (s *Solver) record(x Var, bound int, kind causeKind, cause int) {
	at := len(s.trail)
	s.trail = s.trail[:at+1]
	s.trail[at] = event{bound, s.lower[x], cause, x, s.last[x], int32(len(s.levels)), kind}
	s.lower[x], s.last[x] = bound, int32(at)
}

// raise makes a literal hold that does not yet, and reports whether it can.
func (s *Solver) raise(l Lit, kind causeKind, cause int) bool {
	if s.Fails(l) {
		s.conflict = event{bound: l.Bound(), x: l.Var(), kind: kind, cause: cause}
		return false
	}
	s.reserve(1)
	s.record(l.Var(), l.Bound(), kind, cause)
	return true
}

// propagate runs clauses and edges first, then sums, and then the rest. It returns false after a conflict.
func (s *Solver) propagate() bool {
	// Sums that push each other in a cycle must not keep out a propagator that would fail at once.
	const mostSumsInARow = 200
	for began, sums := len(s.trail), 0; ; {
		if s.head < len(s.trail) && !s.passOn(began) {
			return false
		} else if len(s.trail) > mostEvents+4*len(s.lower) {
			s.Overrun = true
			return true
		}
		if sums++; !s.dueSums.isEmpty() && (sums%mostSumsInARow != 0 || s.due.isEmpty()) {
			id := s.dueSums.take()
			if s.sums[id].isDue = false; !s.propagateSum(int(id)) {
				return false
			}
		} else if !s.due.isEmpty() {
			id := s.due.take()
			if s.isDue[id] = false; !s.propagators[id].Propagate(s) {
				return false
			}
		} else {
			return true
		}
	}
}

// passOn shows each new event to all that it concerns.
func (s *Solver) passOn(began int) bool {
	holds := true
	for ; holds && s.head < len(s.trail); s.head++ {
		e := &s.trail[s.head]
		x, from, to := e.x, e.old, e.bound
		h, l := &s.hooks[x], &s.watches[x]
		if len(h.sums)+len(h.propagators) > 0 {
			s.wake(h, to-from)
		}
		if l.split != nil {
			holds = s.visitParts(l.split, x, from, to)
		} else if len(l.whole) > 0 {
			s.reserveFor(l.whole)
			holds = s.visit(&l.whole, x, from, to)
		}
		if len(s.moved) > 0 {
			s.placeMoved()
		}
		// A later event of the variable will push as far.
		if len(h.edges) == 0 || !holds || s.last[x] != int32(s.head) || len(s.trail) > 2*mostEvents+4*len(s.lower) {
			continue
		} else if s.trail[s.head].kind == byEdge && s.hasRisenOften(s.head, began) {
			holds = s.cutCycle(s.head, began)
		}
		s.reserve(len(h.edges))
		holds = holds && s.pushEdges(h.edges)
	}
	s.Budget.Spend(s.work)
	s.work = 0
	return holds
}

// wake brings the sums of a variable up to date after a rise, and queues those and the propagators that may have something to do.
func (s *Solver) wake(h *hooks, rise int) {
	for _, o := range h.sums {
		c := &s.sums[o.sum]
		if c.least += o.weight * rise; !c.isDue && c.limit-c.least < c.widest {
			c.isDue = true
			s.dueSums.add(o.sum)
		}
	}
	for _, id := range h.propagators {
		if !s.isDue[id] {
			s.isDue[id] = true
			s.due.add(id)
		}
	}
	s.work += 15 + 4*len(h.sums) + len(h.propagators)
}
