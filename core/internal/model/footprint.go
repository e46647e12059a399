package model

import "slices"

// Footprint is a constraint's scope with derived variables traced back to the unknowns.
type Footprint struct {
	// Unknowns are the variables, none derived, whose values decide whether the constraint holds.
	Unknowns []int
	// Derived are the variables to compute, in this order, between those and the constraint.
	Derived []int
}

// Tracer finds footprints.
type Tracer struct {
	problem *Problem
	// position in the problem's Derived, and what each of those reads.
	position map[int]int
	reads    [][]int
	// readers has the derived variables that read each variable, once it is needed.
	readers [][]int
	seenIn  []int
	round   int
}

// NewTracer prepares to trace scopes of the problem.
func NewTracer(p *Problem) *Tracer {
	t := &Tracer{problem: p, position: make(map[int]int, len(p.Derived)), seenIn: make([]int, len(p.Variables))}
	for i, x := range p.Derived {
		t.position[x] = i
		t.reads = append(t.reads, p.Variables[x].Definition.Variables())
	}
	return t
}

// Trace finds the footprint of a scope.
func (t *Tracer) Trace(scope []int) Footprint {
	t.round++
	var found Footprint
	for queue := slices.Clone(scope); len(queue) > 0; queue = queue[1:] {
		x := queue[0]
		if t.seenIn[x] == t.round {
			continue
		}
		t.seenIn[x] = t.round
		if t.problem.Variables[x].Definition == nil {
			found.Unknowns = append(found.Unknowns, x)
		} else {
			found.Derived = append(found.Derived, x)
			queue = append(queue, t.reads[t.position[x]]...)
		}
	}
	slices.SortFunc(found.Derived, func(x, y int) int { return t.position[x] - t.position[y] })
	return found
}

// Dependents lists the derived variables that may change with one, in the order in which they are derived.
func (t *Tracer) Dependents(x int) []int {
	if t.readers == nil {
		t.readers = make([][]int, len(t.seenIn))
		for i, read := range t.reads {
			for _, y := range read {
				t.readers[y] = append(t.readers[y], t.problem.Derived[i])
			}
		}
	}
	t.round++
	found := []int{x}
	for at := 0; at < len(found); at++ {
		for _, y := range t.readers[found[at]] {
			if t.seenIn[y] != t.round {
				t.seenIn[y], found = t.round, append(found, y)
			}
		}
	}
	slices.SortFunc(found[1:], func(x, y int) int { return t.position[x] - t.position[y] })
	return found[1:]
}
