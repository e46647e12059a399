package textbook

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

func generateAndTestCode() []string {
	return []string{
		"generate():",
		"    if every variable has a value",
		"        if a constraint is broken: return",
		"        report a solution, and return",
		"    choose a variable x",
		"    for each value a of x",
		"        x ← a, and generate()",
		"    return",
	}
}

func (s *Solver) generateAndTest() {
	s.Recorder.Label = s.Literal
	s.say(trace.Plain, 1, "Start with {n variable}, each with its whole domain.", len(s.Values))
	s.generate()
	s.exhaust()
}

func (s *Solver) generate() {
	if s.allAssigned() {
		if broken := slices.IndexFunc(s.constraints, func(c *constraint) bool { return !s.check(c) }); broken != none {
			s.fail(s.constraints[broken])
			s.say(trace.Failure, 3, "Only now are the constraints tested, and {broken} does not hold.", broken)
		} else {
			s.solution(4)
		}
		return
	}
	x, values := s.choose()
	for a := range values {
		s.assign(x, a)
		s.say(trace.Plain, 7, "Take {x=}, without any test.", x)
		s.generate()
		s.unassign(x)
	}
}
