package textbook

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// Conflict-directed backjumping is Prosser's (1993). With learning, it keeps each conflict set as a nogood (Frost and Dechter 1994).
func conflictDirectedCode(learns bool) []string {
	code := []string{
		"search(), which returns the variables to blame:",
		"    if every variable has a value: report it, and blame all",
		"    choose a variable x;  conflicts ← ∅",
		"    for each value a of x",
		"        if x = a breaks a constraint: add its variables to conflicts",
		"        else x ← a;  blamed ← search()",
		"            if x is not in blamed: return blamed",
		"            add blamed to conflicts",
		"    return conflicts without x",
	}
	if learns {
		code[4] = "        if x = a breaks a constraint or a nogood: add its variables to conflicts"
		code[8] = "    keep the values of conflicts as a nogood, and return conflicts"
	}
	return code
}

// jumpByConflicts searches, and learns if it is given nogoods.
func (s *Solver) jumpByConflicts(learnt *nogoods) {
	c := &conflictSearch{Solver: s, learnt: learnt, conflicts: make([][]int, len(s.Values))}
	s.note = func(x int) string {
		if len(c.conflicts[x]) == 0 {
			return ""
		}
		return "blames " + s.names(c.conflicts[x])
	}
	c.search()
}

type conflictSearch struct {
	*Solver
	learnt *nogoods
	// conflicts has, for each variable, the past ones that have cost it a value, the deepest last.
	conflicts [][]int
}

func (s *conflictSearch) search() (blamed []int) {
	if s.allAssigned() {
		s.solution(2)
		return slices.Clone(s.past)
	}
	x, values := s.choose()
	tests, solutions := s.testsOf(x), s.Solutions
	defer func() { s.conflicts[x] = nil }()
	for a := range values {
		s.assign(x, a)
		if broken := s.firstBroken(tests); broken != nil {
			s.blame(x, broken.scope)
			s.say(trace.Failure, 5, "{x=} breaks {broken}.", x, broken.number)
		} else if nogood, number := s.learnt.completedBy(x); nogood != nil {
			s.blame(x, nogood)
			s.say(trace.Failure, 5, "{x=} completes nogood {n}, so this dead end is not explored again.", x, number)
		} else {
			s.say(trace.Plain, 6, "{x=} agrees with every earlier value, so go deeper.", x)
			if blamed = s.search(); !slices.Contains(blamed, x) {
				s.jumpOver(7, x)
				return blamed
			}
			s.blame(x, blamed)
		}
		s.unassign(x)
	}
	blamed = s.conflicts[x]
	if len(blamed) == 0 {
		s.jumpBack(9, x, none)
		return nil
	}
	if s.Solutions == solutions && s.learnt.keep(blamed) {
		s.say(trace.Plain, 9, "No value of {x} goes with those that it blames. Keep them as nogood {n}.", x, s.learnt.count)
	}
	s.jumpBack(9, x, s.level[blamed[len(blamed)-1]])
	return blamed
}

func (s *conflictSearch) blame(x int, others []int) {
	set := slices.DeleteFunc(append(s.conflicts[x], others...), func(y int) bool { return y == x })
	s.Recorder.Spend(30 * len(set))
	slices.SortFunc(set, func(y, z int) int { return s.level[y] - s.level[z] })
	s.conflicts[x] = slices.Compact(set)
}
