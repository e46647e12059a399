package model

import "slices"

// Local is a rule on many variables that can check a few moves away from a solution without looking at all of them.
type Local interface {
	// Near gives Holds for values that differ from the solution only in the variables that have moved.
	Near(solution []int) func(values, moved []int) bool
}

// Trial tests changes to a solution, by the constraints that they touch. Symmetry-breaking ones do not count.
type Trial struct {
	problem          *Problem
	solution, values []int
	// constraints has those on each variable, and derived what each of them needs computed.
	constraints, derived [][]int
	moved                []int
	// near has what Near has given, by constraint.
	near map[int]func(values, moved []int) bool
}

// NewTrial starts from a solution, which it does not alter.
func NewTrial(p *Problem, solution []int) *Trial {
	t := &Trial{problem: p, solution: solution, values: slices.Clone(solution), constraints: make([][]int, len(p.Variables)), near: map[int]func([]int, []int) bool{}}
	tracer := NewTracer(p)
	for i, c := range p.Constraints {
		footprint := tracer.Trace(c.Scope())
		for _, x := range footprint.Unknowns {
			if !c.SymmetryBreaking {
				t.constraints[x] = append(t.constraints[x], i)
			}
		}
		t.derived = append(t.derived, footprint.Derived)
	}
	return t
}

// Move gives an unknown another value.
func (t *Trial) Move(x, v int) { t.values[x], t.moved = v, append(t.moved, x) }

// Holds reports whether the moves give a solution, and takes them back.
func (t *Trial) Holds() bool {
	outside := func(x int) bool { return !t.problem.Variables[x].Domain.Has(t.values[x]) }
	violated := func(c int) bool {
		if local, ok := t.problem.Constraints[c].Rule.(Local); ok && t.derived[c] == nil {
			if t.near[c] == nil {
				t.near[c] = local.Near(t.solution)
			}
			return !t.near[c](t.values, t.moved)
		}
		t.problem.DeriveOnly(t.derived[c], t.values)
		return !t.problem.Constraints[c].Holds(t.values)
	}
	holds := !slices.ContainsFunc(t.moved, outside) &&
		!slices.ContainsFunc(t.moved, func(x int) bool { return slices.ContainsFunc(t.constraints[x], violated) })
	for _, x := range t.moved {
		t.values[x] = t.solution[x]
	}
	t.moved = t.moved[:0]
	return holds
}
