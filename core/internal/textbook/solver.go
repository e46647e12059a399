package textbook

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// Algorithm is one with the function that runs it.
type Algorithm struct {
	trace.Algorithm
	run func(*Solver)
}

// Algorithms lists all of this package.
func Algorithms() []Algorithm {
	entry := func(name, title, family string, code []string, run func(*Solver)) Algorithm {
		return Algorithm{trace.Algorithm{Name: name, Title: title, Family: family, Code: code}, run}
	}
	return []Algorithm{
		entry("nc", "Node consistency", "consistency", nodeConsistencyCode(), (*Solver).nodeConsistency),
		entry("ac3", "Arc consistency (AC-3)", "consistency", arcConsistencyCode(), (*Solver).arcConsistency),
		entry("pc", "Path consistency", "consistency", pathConsistencyCode(), (*Solver).pathConsistency),
		entry("gt", "Generate and test", "search", generateAndTestCode(), (*Solver).generateAndTest),
		entry("bt", "Backtracking", "search", backtrackingCode(), complete((*Solver).backtrack)),
		entry("bj", "Backjumping", "search", backjumpingCode(), complete(func(s *Solver) { s.backjump() })),
		entry("cbj", "Conflict-directed backjumping", "search", conflictDirectedCode(false), complete(func(s *Solver) { s.jumpByConflicts(nil) })),
		entry("bm", "Backmarking", "search", backmarkingCode(), complete(func(s *Solver) { newMarks(s).backmark() })),
		entry("learning", "Nogood learning", "search", conflictDirectedCode(true), complete(func(s *Solver) { s.jumpByConflicts(newNogoods(s)) })),
		entry("fc", "Forward checking", "search", forwardCheckingCode(), complete((*Solver).forwardCheck)),
		entry("mac", "Maintaining arc consistency (MAC)", "search", macCode(), complete((*Solver).mac)),
		entry("min-conflicts", "Min-conflicts", "search", minConflictsCode(), (*Solver).minConflicts),
	}
}

// Solver is the state of one run of an algorithm.
type Solver struct {
	*Network
	Recorder *trace.Recorder
	Effort   *search.Effort
	// VariableOrder and ValueOrder are as in the options.
	VariableOrder, ValueOrder string
	// FirstOnly ends a search at its first solution.
	FirstOnly bool
	// OnSolution, if set, is given the first solution, as values of the problem's variables.
	OnSolution func(values []int)
	// Solutions counts those found, and Exhausted says that there are no others.
	Solutions int
	Exhausted bool

	// past lists the assigned variables. The level of one is its place there, and otherwise none.
	past, level []int
	// value is only the assignment for past variables. That of the others is free for trying things out.
	value []int
	// removed marks the values that are out of the domains, and trail lists them, so that they can come back.
	removed [][]bool
	size    []int
	trail   []literal
	// weights counts the failures of each constraint, and ranks has the place of each variable in a static order.
	weights, ranks []int

	narrator
}

type literal struct{ x, a int }

const none = -1

// Run runs an algorithm. It must be called inside the recorder's Play.
func (s *Solver) Run(algorithm Algorithm) {
	n := len(s.Values)
	s.level, s.value, s.weights = slices.Repeat([]int{none}, n), make([]int, n), slices.Repeat([]int{1}, len(s.constraints))
	for _, values := range s.Values {
		s.removed, s.size = append(s.removed, make([]bool, len(values))), append(s.size, len(values))
	}
	s.lastLine, s.Recorder.Draw = len(algorithm.Code), s.draw
	if algorithm.Family == "search" {
		s.ranks, s.searches = s.staticRanks(), true
	}
	algorithm.run(s)
}

// complete frames a search that visits every solution.
func complete(explore func(*Solver)) func(*Solver) {
	return func(s *Solver) {
		s.Recorder.Label = s.Literal
		if s.begin() {
			explore(s)
		}
		s.exhaust()
	}
}

// begin applies the constraints on single variables, and reports whether every domain still has a value.
func (s *Solver) begin() bool {
	possible := true
	for _, c := range s.constraints {
		possible = possible && (len(c.scope) > 1 || s.applyUnary(c))
	}
	switch {
	case !possible:
		s.say(trace.Failure, 1, "The constraints on single variables already leave no solution.")
	case len(s.trail) > 0:
		s.say(trace.Plain, 1, "Start. The constraints on single variables have removed {n value}.", len(s.trail))
	default:
		s.say(trace.Plain, 1, "Start with {n variable}, each with its whole domain.", len(s.Values))
	}
	return possible
}

func (s *Solver) exhaust() {
	s.Exhausted = true
	s.say(trace.End, s.lastLine, "The search is complete. It found {n solution}, with {n node} and {n check}.", s.Solutions, s.Effort.Stats.Nodes, s.Effort.Stats.Checks)
}

// check tests a constraint on the present values, and counts that.
func (s *Solver) check(c *constraint) bool {
	s.Effort.Stats.Checks++
	return s.peek(c)
}

// peek is a check that is not counted, as it only serves an ordering.
func (s *Solver) peek(c *constraint) bool {
	if c.verdicts == nil {
		s.Recorder.Spend(40 * (len(c.scope) + len(c.parts)))
	}
	s.Recorder.Spend(8)
	return s.allows(c, s.value)
}

func (s *Solver) fail(c *constraint) {
	s.Effort.Stats.Fails++
	s.weights[c.number]++
}

func (s *Solver) allAssigned() bool { return len(s.past) == len(s.Values) }

// assign visits a node of the search tree.
func (s *Solver) assign(x, a int) {
	s.level[x], s.value[x], s.past = len(s.past), a, append(s.past, x)
	s.Effort.Stats.Nodes++
	s.Recorder.Enter(x, a)
}

func (s *Solver) unassign(x int) {
	s.level[x], s.past = none, s.past[:len(s.past)-1]
	s.Recorder.Leave()
}

func (s *Solver) solution(line int) {
	if s.Solutions++; s.Solutions == 1 && s.OnSolution != nil {
		values := make([]int, len(s.problem.Variables))
		for x, a := range s.value {
			values[s.Unknowns[x]] = s.Values[x][a]
		}
		s.OnSolution(values)
	}
	s.say(trace.Solution, line, "Every variable has a value, and every constraint holds. This is solution {n}.", s.Solutions)
	if s.FirstOnly {
		s.say(trace.End, line, "Stop at this solution, after {n node} and {n check}.", s.Effort.Stats.Nodes, s.Effort.Stats.Checks)
		s.Recorder.Halt()
	}
}

// domain lists the values that x has left.
func (s *Solver) domain(x int) []int {
	s.Recorder.Spend(20 + 2*len(s.Values[x]))
	values := make([]int, 0, s.size[x])
	for a, removed := range s.removed[x] {
		if !removed {
			values = append(values, a)
		}
	}
	return values
}

func (s *Solver) remove(x, a int) {
	s.removed[x][a], s.trail = true, append(s.trail, literal{x, a})
	s.size[x]--
}

// restore brings back the values that were removed since the trail had this length.
func (s *Solver) restore(length int) {
	for _, lost := range s.trail[length:] {
		s.removed[lost.x][lost.a] = false
		s.size[lost.x]++
	}
	s.trail, s.told = s.trail[:length], min(s.told, length)
}

// open counts the variables of a constraint that are not assigned, and returns the last of them.
func (s *Solver) open(c *constraint) (count, last int) {
	for _, x := range c.scope {
		if s.level[x] == none {
			count, last = count+1, x
		}
	}
	return count, last
}

// test is a constraint that the next variable completes. Depth is the level of its deepest other variable.
type test struct {
	*constraint
	depth int
}

// testsOf lists the constraints between x, which is not assigned yet, and past variables alone, the shallowest first.
func (s *Solver) testsOf(x int) (tests []test) {
	s.Recorder.Spend(20 * len(s.on[x]))
	for _, c := range s.on[x] {
		if count, _ := s.open(c); count == 1 {
			depth := 0
			for _, y := range c.scope {
				depth = max(depth, s.level[y])
			}
			tests = append(tests, test{c, depth})
		}
	}
	slices.SortStableFunc(tests, func(a, b test) int { return a.depth - b.depth })
	return tests
}

// firstBroken makes the tests in order, and returns the first that fails, or nil.
func (s *Solver) firstBroken(tests []test) *test {
	for i := range tests {
		if !s.check(tests[i].constraint) {
			s.fail(tests[i].constraint)
			return &tests[i]
		}
	}
	return nil
}
