package lcg

import "github.com/leeway-solver/leeway/core/internal/cp/learning"

// relaxation solves the linear relaxation once, in a small share of the work.
type relaxation struct {
	program *learning.Relaxation
	// spent is its work so far, and steps counts its pivots.
	spent, steps int
	isOver       bool
}

// turn reports whether it has added to what the solver knows. No decision may be made.
func (r *relaxation) turn(m *Method) bool {
	const parts, mostSteps = 8, 20_000
	b := m.run.Budget
	if r.isOver || m.Fixed(m.merit.Var) || parts*r.spent > m.spent {
		return false
	}
	began := b.Spent()
	if r.program == nil {
		if r.program = m.NewRelaxation(m.merit.Var); r.program == nil {
			r.isOver = true
			return false
		}
	}
	for ; !r.isOver && !b.Over() && parts*(r.spent+b.Spent()-began) <= m.spent; r.steps++ {
		r.isOver = r.program.Step() || r.steps > mostSteps
	}
	if r.spent += b.Spent() - began; r.isOver {
		r.program.Conclude()
		r.program = nil
	}
	return r.isOver
}
