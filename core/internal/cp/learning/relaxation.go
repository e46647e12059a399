package learning

import (
	"math"

	"github.com/leeway-solver/leeway/core/internal/cp/simplex"
)

// Relaxation is the linear program of the sums and edges that always hold. Its result is one more sum, which is added up from them in whole numbers.
// That bounds the goal as the program does, and cuts each variable by its reduced cost.
type Relaxation struct {
	s       *Solver
	program *simplex.Program
	rows    []sum
	// columns has the variables, of which the first is the goal.
	columns  []Var
	columnOf map[Var]int
}

// NewRelaxation is for the greatest value of a goal. It gives nil if the program would be too large, or could say nothing new. No decision may be made.
func (s *Solver) NewRelaxation(goal Var) *Relaxation {
	const mostColumns, mostRows = 1000, 20_000
	r := &Relaxation{s: s, columns: []Var{goal}, columnOf: map[Var]int{goal: 0}}
	var rows []simplex.Row
	var low, high []float64
	isTaken, isLong := map[int32]bool{}, false
	for next := 0; next < len(r.columns); next++ {
		x := r.columns[next]
		low, high = append(low, float64(s.Min(x))), append(high, float64(s.Max(x)))
		for _, c := range s.linearOn(x, isTaken) {
			row := r.rowOf(c)
			rows, r.rows, isLong = append(rows, row), append(r.rows, c), isLong || len(row.Entries) > 2 && next > 0
		}
		if len(r.columns) > mostColumns || len(rows) > mostRows {
			return nil
		}
	}
	if !isLong {
		return nil
	}
	s.Budget.Spend(len(low) * len(low))
	r.program = simplex.New(rows, low, high, 0)
	return r
}

// linearOn lists the sums and edges of a variable that always hold, and are not yet taken.
func (s *Solver) linearOn(x Var, isTaken map[int32]bool) (found []sum) {
	for _, h := range s.hooks[x&^1 : x&^1+2] {
		for _, o := range h.sums {
			if s.Holds(s.sums[o.sum].when) && !isTaken[o.sum] {
				found, isTaken[o.sum] = append(found, s.sums[o.sum]), true
			}
		}
		for _, e := range h.edges {
			if key := ^(e.id / 2); s.Holds(e.when) && !isTaken[key] {
				found, isTaken[key] = append(found, sum{terms: []Term{{1, e.from}, {1, e.to.Neg()}}, limit: -e.lag}), true
			}
		}
		s.Budget.Spend(50 * (len(h.sums) + len(h.edges)))
	}
	return found
}

func (r *Relaxation) rowOf(c sum) simplex.Row {
	row := simplex.Row{Limit: float64(c.limit)}
	for _, t := range c.terms {
		if r.s.Fixed(t.Var) {
			row.Limit -= float64(t.Weight * r.s.Min(t.Var))
		} else if column, known := r.columnOf[t.Var.Neg()]; known {
			row.Entries = append(row.Entries, simplex.Entry{Column: column, Weight: -float64(t.Weight)})
		} else {
			if _, known := r.columnOf[t.Var]; !known {
				r.columnOf[t.Var], r.columns = len(r.columns), append(r.columns, t.Var)
			}
			row.Entries = append(row.Entries, simplex.Entry{Column: r.columnOf[t.Var], Weight: float64(t.Weight)})
		}
	}
	r.s.Budget.Spend(60 * len(c.terms))
	return row
}

// Step works on the program, and reports whether that is done.
func (r *Relaxation) Step() bool {
	work, done := r.program.Step()
	r.s.Budget.Spend(work)
	return done
}

// Conclude adds the sum, as far as the program has come. No decision may be made.
func (r *Relaxation) Conclude() {
	const finest, mostTotal = 1 << 26, 1 << 56
	s, multipliers, total := r.s, r.program.Multipliers(), 0.0
	for i, c := range r.rows {
		size := math.Abs(float64(c.limit))
		for _, t := range c.terms {
			size += float64(t.Weight) * float64(max(s.Max(t.Var), -s.Min(t.Var), 1))
		}
		total += multipliers[i] * size
	}
	scale := min(finest, mostTotal/total)
	if !(scale >= 1) {
		return
	}
	weights, limit := make([]int, len(r.columns)), 0
	for i, c := range r.rows {
		factor := int(multipliers[i]*scale + 0.5)
		limit += factor * c.limit
		for _, t := range c.terms {
			if column, known := r.columnOf[t.Var]; known {
				weights[column] += factor * t.Weight
			} else if column, known := r.columnOf[t.Var.Neg()]; known {
				weights[column] -= factor * t.Weight
			} else {
				limit -= factor * t.Weight * s.Min(t.Var)
			}
		}
	}
	var terms []Term
	for column, weight := range weights {
		x := r.columns[column]
		if weight < 0 {
			x, weight = x.Neg(), -weight
		}
		// What rounding has left of a term is not worth its place.
		if float64(weight)*float64(s.Max(x)-s.Min(x)) < scale/100 {
			limit -= weight * s.Min(x)
		} else {
			terms = append(terms, Term{weight, x})
		}
	}
	if terms != nil {
		s.AddSum(True, terms, limit)
	}
}
