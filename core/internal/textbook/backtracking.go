package textbook

import "github.com/leeway-solver/leeway/core/internal/textbook/trace"

func backtrackingCode() []string {
	return []string{
		"backtrack():",
		"    if every variable has a value: report a solution",
		"    choose a variable x",
		"    for each value a of x",
		"        if x = a breaks a constraint with the past: next",
		"        x ← a, and backtrack()",
		"    return",
	}
}

func (s *Solver) backtrack() {
	if s.allAssigned() {
		s.solution(2)
		return
	}
	x, values := s.choose()
	tests := s.testsOf(x)
	for a := range values {
		s.assign(x, a)
		if broken := s.firstBroken(tests); broken != nil {
			s.say(trace.Failure, 5, "{x=} breaks {broken}.", x, broken.number)
		} else {
			s.say(trace.Plain, 6, "{x=} agrees with every earlier value, so go deeper.", x)
			s.backtrack()
		}
		s.unassign(x)
	}
	s.stepBack(7, x)
}

// stepBack tells that x has run out of values, and that the search returns to the variable before it.
func (s *Solver) stepBack(line, x int) {
	if len(s.past) > 0 {
		s.say(trace.Plain, line, "{x} has no more values, so go back to {x}.", x, s.past[len(s.past)-1])
	}
}
