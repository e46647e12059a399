package textbook

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// The states of an arc.
const (
	Waiting    = "waiting"
	InHand     = "in hand"
	Consistent = "consistent"
)

// drawArcs gives every arc its state, while a queue is at work. Of a large network it gives only the one in hand.
func (s *Solver) drawArcs() (arcs []trace.Arc) {
	const mostConstraints = 200
	tie := 0
	for _, c := range s.constraints {
		if len(c.scope) < 2 || s.queue == nil {
			continue
		}
		for _, x := range c.scope {
			a, state := arc{x, c}, Consistent
			switch {
			case a == s.queue.inHand:
				state = InHand
			case len(s.constraints) > mostConstraints:
				continue
			case s.queue.queued[a] || s.tooWide(a):
				state = Waiting
			}
			arcs = append(arcs, trace.Arc{Variable: x, Tie: tie, Name: s.arcName(a), State: state})
		}
		tie++
	}
	return arcs
}

func (s *Solver) arcName(a arc) string {
	return s.Name(a.x) + " → " + s.names(slices.DeleteFunc(slices.Clone(a.scope), func(y int) bool { return y == a.x }))
}

func (s *Solver) arcNames(arcs []arc) (names []string) {
	for _, a := range arcs {
		names = append(names, s.arcName(a))
	}
	return names
}
