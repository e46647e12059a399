package textbook

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// This is Montanari's PC-1 (1974). It looks at constraints on two variables only.
func pathConsistencyCode() []string {
	return []string{
		"make the network node consistent",
		"list the allowed pairs of every two variables",
		"repeat until nothing changes",
		"    for every two variables x, y and each third, z",
		"        remove the pairs of x, y that no value of z goes with",
		"    remove the values that are left in no pair",
		"    if a variable has no value left: fail",
		"return the domains and the pairs",
	}
}

// mostPathValues keeps the table of all pairs of values small.
const mostPathValues = 2000

// pairs says which two values may go together.
type pairs struct {
	*Solver
	// first is the row of each variable's first value.
	first   []int
	allowed [][]bool
	// shown are the two variables whose pairs are listed.
	shown [2]int
}

func (s *Solver) pathConsistency() {
	if !s.begin() {
		s.giveUp()
		return
	}
	p := newPairs(s)
	if wider := len(slices.DeleteFunc(slices.Clone(s.constraints), func(c *constraint) bool { return len(c.scope) <= 2 })); wider > 0 {
		s.say(trace.Plain, 2, "List the allowed pairs. This leaves out {n constraint} on more than two variables.", wider)
	} else {
		s.say(trace.Plain, 2, "List the allowed pairs. Two variables without a constraint allow all of theirs.")
	}
	for changed := true; changed; {
		changed = false
		for y := range s.Values {
			for x := range y {
				p.shown = [2]int{x, y}
				changed = p.reviseThroughAll(x, y) || changed
				changed = p.dropUnpaired(x, y) || changed
				if changed = p.dropUnpaired(y, x) || changed; s.size[x] == 0 {
					s.giveUp()
					return
				}
			}
		}
	}
	s.say(trace.End, 8, "The network is path consistent: every allowed pair can be extended to any third variable.")
}

func newPairs(s *Solver) *pairs {
	p, count := &pairs{Solver: s}, 0
	for _, values := range s.Values {
		p.first, count = append(p.first, count), count+len(values)
	}
	if count > mostPathValues {
		fault.Throw(fault.Errorf("path consistency keeps every pair of values, so it takes at most %d values in all, not %d", mostPathValues, count))
	}
	for range count {
		p.allowed = append(p.allowed, slices.Repeat([]bool{true}, count))
	}
	for _, c := range s.constraints {
		if len(c.scope) != 2 {
			continue
		}
		x, y := c.scope[0], c.scope[1]
		for _, pair := range p.between(x, y) {
			if s.value[x], s.value[y] = pair[0], pair[1]; !s.check(c) {
				p.forbid(x, pair[0], y, pair[1])
			}
		}
	}
	s.lists = p.list
	return p
}

func (p *pairs) reviseThroughAll(x, y int) (changed bool) {
	for z := range p.Values {
		if z == x || z == y {
			continue
		}
		lost, third := 0, p.domain(z)
		for _, pair := range p.between(x, y) {
			if a, b := pair[0], pair[1]; !slices.ContainsFunc(third, func(c int) bool { return p.test(x, a, z, c) && p.test(y, b, z, c) }) {
				p.forbid(x, a, y, b)
				lost++
			}
		}
		if changed = changed || lost > 0; lost > 0 {
			p.say(trace.Plain, 5, "{x} and {x} lose {n pair} that no value of {x} goes with.", x, y, lost, z)
		} else {
			p.say(trace.Plain, 5, "Every pair of {x} and {x} has a value of {x} that goes with it.", x, y, z)
		}
	}
	return changed
}

func (p *pairs) dropUnpaired(x, y int) bool {
	before, others := p.size[x], p.domain(y)
	for _, a := range p.domain(x) {
		if len(others) > 0 && !slices.ContainsFunc(others, func(b int) bool { return p.test(x, a, y, b) }) {
			p.remove(x, a)
		}
	}
	if p.size[x] == 0 && before > 0 {
		p.say(trace.Failure, 7, "{x} and {x} have no allowed pair left.", x, y)
	} else if p.size[x] < before {
		p.say(trace.Plain, 6, "{x} loses {lost}, for lack of a pair with {x}.", x, y)
	}
	return p.size[x] < before
}

func (p *pairs) test(x, a, y, b int) bool {
	p.Effort.Stats.Checks++
	p.Recorder.Spend(5)
	return p.allowed[p.first[x]+a][p.first[y]+b]
}

func (p *pairs) forbid(x, a, y, b int) {
	p.allowed[p.first[x]+a][p.first[y]+b], p.allowed[p.first[y]+b][p.first[x]+a] = false, false
}

// between lists the allowed pairs of values that two variables have left.
func (p *pairs) between(x, y int) (found [][2]int) {
	for a := range p.Values[x] {
		for b := range p.Values[y] {
			if !p.removed[x][a] && !p.removed[y][b] && p.allowed[p.first[x]+a][p.first[y]+b] {
				found = append(found, [2]int{a, b})
			}
		}
	}
	return found
}

func (p *pairs) list() []trace.List {
	x, y := p.shown[0], p.shown[1]
	if x == y {
		return nil
	}
	found := p.between(x, y)
	return []trace.List{trace.ListOf("Pairs of "+p.Name(x)+" and "+p.Name(y), len(found), func(i int) string {
		return p.Value(x, found[i][0]) + ", " + p.Value(y, found[i][1])
	})}
}
