package textbook

import "github.com/leeway-solver/leeway/core/internal/textbook/trace"

// Backjumping is Gaschnig's (1979). It jumps only from a variable none of whose values got any deeper.
func backjumpingCode() []string {
	return []string{
		"backjump(), which returns where to resume:",
		"    if every variable has a value: report a solution",
		"    choose a variable x;  culprit ← nothing",
		"    for each value a of x",
		"        if x = a clashes first with y: culprit ← the later of it and y",
		"        else x ← a;  culprit ← the variable before x",
		"            if backjump() is before x: return that",
		"    return culprit",
	}
}

// backjump returns the level at which the search resumes.
func (s *Solver) backjump() int {
	here := len(s.past)
	if s.allAssigned() {
		s.solution(2)
		return here - 1
	}
	x, values := s.choose()
	tests, culprit := s.testsOf(x), none
	for a := range values {
		s.assign(x, a)
		if broken := s.firstBroken(tests); broken != nil {
			culprit = max(culprit, broken.depth)
			s.say(trace.Failure, 5, "{x=} clashes with {x=}, by {broken}.", x, s.past[broken.depth], broken.number)
		} else {
			culprit = here - 1
			s.say(trace.Plain, 6, "{x=} agrees with every earlier value, so go deeper.", x)
			if resume := s.backjump(); resume < here {
				s.jumpOver(7, x)
				return resume
			}
		}
		s.unassign(x)
	}
	s.jumpBack(8, x, culprit)
	return culprit
}

func (s *Solver) jumpBack(line, x, level int) {
	switch level {
	case len(s.past) - 1:
		s.stepBack(line, x)
	case none:
		s.say(trace.Plain, line, "{x} has no more values, and no earlier choice is to blame.", x)
	default:
		s.say(trace.Plain, line, "{x} has no more values. The latest variable to blame is {x}, so jump back to it.", x, s.past[level])
	}
}

func (s *Solver) jumpOver(line, x int) {
	s.Recorder.Skip()
	s.say(trace.Plain, line, "{x} had no part in that dead end, so its other values are not tried.", x)
	s.unassign(x)
}
