package textbook

import "github.com/leeway-solver/leeway/core/internal/textbook/trace"

// Forward checking is Haralick and Elliott's (1980).
func forwardCheckingCode() []string {
	return []string{
		"search():",
		"    if every variable has a value: report a solution",
		"    choose a variable x",
		"    for each value a that x has left: x ← a",
		"        remove the values of open variables that clash with it",
		"        if a domain is empty: fail, else search()",
		"        bring the removed values back",
		"    return",
	}
}

// MAC is Sabin and Freuder's (1994).
func macCode() []string {
	return []string{
		"make the network arc consistent, and search():",
		"    if every variable has a value: report a solution",
		"    choose a variable x",
		"    for each value a that x has left: x ← a",
		"        revise the arcs y → x, and those that this calls for",
		"        if a domain is empty: fail, else search()",
		"        bring the removed values back",
		"    return",
	}
}

func (s *Solver) forwardCheck() { s.lookAhead(s.checkForward) }

func (s *Solver) mac() {
	queue := s.newQueue()
	if s.queueAll(queue); s.propagate(queue, arcLines{1, 1, 1}) {
		s.lookAhead(func(x int) bool {
			s.queueTowards(queue, x, nil)
			return s.propagate(queue, arcLines{5, 6, 5})
		})
	}
}

// lookAhead is backtracking in which filter narrows the open domains after each assignment, and reports whether none is empty.
func (s *Solver) lookAhead(filter func(x int) bool) {
	if s.allAssigned() {
		s.solution(2)
		return
	}
	x, values := s.choose()
	for a := range values {
		before := len(s.trail)
		s.assign(x, a)
		s.say(trace.Plain, 4, "Try {x=}. It needs no check, as the values that clash with the past are gone.", x)
		if filter(x) {
			s.lookAhead(filter)
		}
		s.restore(before)
		s.unassign(x)
	}
	s.stepBack(8, x)
}

func (s *Solver) checkForward(x int) bool {
	for _, c := range s.on[x] {
		count, y := s.open(c)
		if count != 1 || !s.revise(arc{y, c}) {
			continue
		} else if s.size[y] == 0 {
			s.fail(c)
			s.say(trace.Failure, 6, "{x=} leaves {x} without a value, by {c}.", x, y, c.number)
			return false
		}
		s.say(trace.Plain, 5, "{x} loses {lost} to {x=}, by {c}.", y, x, c.number)
	}
	return true
}
