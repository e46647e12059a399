// Package simplex is the dual simplex method for a small linear program, in floating point.
//
// It looks for multipliers of the rows, and not for a point. Any that are not negative give a true inequality, so no rounding error can make a wrong proof.
package simplex

import "math"

// Entry is the weight of a column.
type Entry struct {
	Column int
	Weight float64
}

// Row says that its entries add up to at most a limit.
type Row struct {
	Entries []Entry
	Limit   float64
}

// Program maximises one column. It stands at a corner, where as many rows are tight as there are columns, and lets a broken row replace one of them.
type Program struct {
	// Point is that corner.
	Point []float64
	// rows has those that were given, and then two for the bounds of each column.
	rows    []Row
	lengths []float64
	given   int
	entries int
	// tight lists the rows of the corner. A unit of room in the j-th moves each column by moves[column][j], and loses prices[j].
	tight  []int
	moves  [][]float64
	prices []float64
	change []float64
}

const tolerance = 1e-7

// New starts with the goal at its greatest, and every other column at its least.
func New(rows []Row, low, high []float64, goal int) *Program {
	n := len(low)
	p := &Program{rows: rows, given: len(rows), Point: make([]float64, n), tight: make([]int, n), moves: make([][]float64, n), prices: make([]float64, n), change: make([]float64, n)}
	for j := range n {
		p.rows = append(p.rows, Row{[]Entry{{j, -1}}, -low[j]}, Row{[]Entry{{j, 1}}, high[j]})
		// Tiny prices, no two alike, keep the method from going round in a circle.
		_, scatter := math.Modf(float64(j) * math.Phi)
		p.moves[j] = make([]float64, n)
		p.Point[j], p.tight[j], p.moves[j][j], p.prices[j] = low[j], len(p.rows)-2, 1, 1e-3*(1+scatter)/float64(n)/max(high[j]-low[j], 1)
		if j == goal {
			p.Point[j], p.tight[j], p.moves[j][j], p.prices[j] = high[j], len(p.rows)-1, -1, 1
		}
	}
	for _, row := range p.rows {
		squares := 0.0
		for _, e := range row.Entries {
			squares += e.Weight * e.Weight
		}
		p.lengths, p.entries = append(p.lengths, math.Sqrt(squares)), p.entries+len(row.Entries)
	}
	return p
}

// mostBroken is the row that lies furthest from the point, and by how much it is exceeded. It is -1 if all hold.
func (p *Program) mostBroken() (worst int, excess float64) {
	worst, furthest := -1, 10*tolerance
	for i, row := range p.rows {
		own := -row.Limit
		for _, e := range row.Entries {
			own += e.Weight * p.Point[e.Column]
		}
		if own > furthest*p.lengths[i] {
			worst, excess, furthest = i, own, own/p.lengths[i]
		}
	}
	return worst, excess
}

// Step moves to the next corner, and returns the work that it took. It is done if no row is broken, or one cannot be mended.
func (p *Program) Step() (work int, done bool) {
	entering, excess := p.mostBroken()
	if work = 3 * p.entries; entering < 0 {
		return work, true
	}
	clear(p.change)
	for _, e := range p.rows[entering].Entries {
		for j, move := range p.moves[e.Column] {
			p.change[j] += e.Weight * move
		}
	}
	leaving := -1
	for j, change := range p.change {
		if change < -tolerance && (leaving < 0 || p.prices[j]*p.change[leaving] > p.prices[leaving]*change) {
			leaving = j
		}
	}
	if work += len(p.change) * (len(p.rows[entering].Entries) + 6); leaving < 0 {
		return work, true
	}
	for column, moves := range p.moves {
		if math.Abs(moves[leaving]) > tolerance*tolerance {
			p.Point[column] -= moves[leaving] * excess / p.change[leaving]
			p.substitute(moves, leaving)
			work += len(moves)
		}
	}
	p.substitute(p.prices, leaving)
	p.tight[leaving] = entering
	return work, false
}

// substitute restates a function of the rooms in the tight rows, once the entering row has taken the place of another.
func (p *Program) substitute(weights []float64, leaving int) {
	factor := weights[leaving] / p.change[leaving]
	for j, change := range p.change {
		weights[j] -= factor * change
	}
	weights[leaving] = -factor
}

// Multipliers has one for each row that was given. So weighted, the rows and some bounds add up to a limit on the goal.
func (p *Program) Multipliers() []float64 {
	multipliers := make([]float64, p.given)
	for j, row := range p.tight {
		if row < p.given && p.prices[j] > 0 {
			multipliers[row] += p.prices[j]
		}
	}
	return multipliers
}
