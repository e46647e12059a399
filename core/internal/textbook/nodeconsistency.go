package textbook

import "github.com/leeway-solver/leeway/core/internal/textbook/trace"

func nodeConsistencyCode() []string {
	return []string{
		"for each constraint c on one variable x",
		"    remove the values of x that break c",
		"    if x has no value left: fail",
		"return the domains",
	}
}

func (s *Solver) nodeConsistency() {
	s.say(trace.Plain, 1, "Start with {n variable}, each with its whole domain.", len(s.Values))
	for _, c := range s.constraints {
		if len(c.scope) > 1 {
			continue
		}
		switch possible := s.applyUnary(c); {
		case !possible:
			s.say(trace.Failure, 3, "Nothing satisfies {c}.", c.number)
			s.giveUp()
			return
		case len(s.trail) > s.told:
			s.say(trace.Plain, 2, "{x} loses {lost}, by {c}.", c.scope[0], c.number)
		default:
			s.say(trace.Plain, 2, "Every value satisfies {c}.", c.number)
		}
	}
	s.say(trace.End, 4, "The network is node consistent, and has lost {n value}.", len(s.trail))
}

// applyUnary removes the values that break a constraint on at most one variable, and reports whether any is left.
func (s *Solver) applyUnary(c *constraint) bool {
	if len(c.scope) == 0 {
		return s.check(c)
	}
	x := c.scope[0]
	for _, a := range s.domain(x) {
		if s.value[x] = a; !s.check(c) {
			s.remove(x, a)
		}
	}
	return s.size[x] > 0
}

func (s *Solver) giveUp() {
	s.Exhausted = true
	s.say(trace.End, s.lastLine, "The problem has no solution, and no search was needed to see it.")
}
