package textbook

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// Min-conflicts is that of Minton et al. (1992), with a random walk to leave local minima. It cannot prove that there is no solution.
func minConflictsCode() []string {
	return []string{
		"make the network node consistent",
		"give every variable a random value",
		"while some constraint is broken",
		"    x ← a random variable of a broken constraint",
		"    one time in twenty: give x a random value",
		"    otherwise: give x a value that breaks the fewest",
		"report the solution",
	}
}

const walkOneIn = 20

func (s *Solver) minConflicts() {
	if !s.begin() {
		s.giveUp()
		return
	}
	random := s.Effort.Random
	for x := range s.Values {
		s.level[x], s.value[x] = x, s.domain(x)[random.Below(s.size[x])]
	}
	broken := slices.DeleteFunc(slices.Clone(s.constraints), s.check)
	s.lists = func() []trace.List {
		return []trace.List{trace.ListOf("Broken", len(broken), func(i int) string { return s.brokenPart(broken[i], s.value).Name })}
	}
	s.say(trace.Plain, 2, "Give every variable a random value. That breaks {n constraint}.", len(broken))
	for len(broken) > 0 {
		scope := broken[random.Below(len(broken))].scope
		x, walks := scope[random.Below(len(scope))], random.Below(walkOneIn) == 0
		values := s.domain(x)
		if random.Shuffle(values); !walks {
			toFront(values, s.leastConflicting(x, values))
		}
		s.Effort.Stats.Nodes++
		s.value[x] = values[0]
		s.Recorder.Spend(5 * len(broken))
		broken = slices.DeleteFunc(broken, func(c *constraint) bool { return slices.Contains(c.scope, x) })
		broken = append(broken, slices.DeleteFunc(slices.Clone(s.on[x]), s.peek)...)
		if walks {
			s.say(trace.Plain, 5, "Take {x=} at random, in case this is a local minimum. That leaves {n broken constraint}.", x, len(broken))
		} else {
			s.say(trace.Plain, 6, "Take {x=}, as no other value of it breaks fewer. That leaves {n broken constraint}.", x, len(broken))
		}
	}
	s.FirstOnly = true
	s.solution(7)
}

// leastConflicting is the position of the first of the values that break the fewest constraints.
func (s *Solver) leastConflicting(x int, values []int) int {
	conflicts := make([]int, len(values))
	for i, a := range values {
		s.value[x] = a
		for _, c := range s.on[x] {
			if !s.check(c) {
				conflicts[i]++
			}
		}
	}
	return slices.Index(conflicts, slices.Min(conflicts))
}
