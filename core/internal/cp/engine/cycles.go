package engine

import (
	"maps"
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Sums that push each other's bounds in a cycle, as 2x < 3y and 3y < 2x do, would creep through wide domains value by value.
// So when propagation goes on for very long, the engine adds up the inequalities along such a cycle (Fourier-Motzkin elimination).
// What comes out follows from them, and fails at once or moves the bound all the way.

// Bounding is a propagator that enforces inequalities.
type Bounding interface {
	// Inequalities lists those that it enforces under the present domains.
	Inequalities(e *Engine) []*model.Linear
}

// creeping watches one call of Propagate.
type creeping struct {
	// runs is how many more propagators run before the next look. At every other look, before has the bounds as of the last.
	runs   int
	before []interval.Range
}

func (e *Engine) patience() int { return 1000 + 20*len(e.posted) }

// look notes the bounds or, if it has done that, cuts the cycles among those that have moved since. It returns false after a failure.
func (c *creeping) look(e *Engine) bool {
	if c.before == nil {
		c.runs, c.before = e.patience()/4, make([]interval.Range, len(e.variables))
		for x := range c.before {
			c.before[x] = e.Range(x)
		}
		return true
	}
	s := &summing{e, c.before, map[model.Term][]*model.Linear{}}
	c.runs, c.before = e.patience(), nil
	return s.cutCycles()
}

// summing has the inequalities that push bounds which are still moving.
type summing struct {
	*Engine
	before []interval.Range
	// pushers has those that raise the least value of a term whose coefficient is 1 or -1.
	pushers map[model.Term][]*model.Linear
}

func unit(coefficient, x int) model.Term {
	return model.Term{Coefficient: max(min(coefficient, 1), -1), Variable: x}
}

// rises reports whether the least value of a term has.
func (s *summing) rises(term model.Term) bool {
	x := term.Variable
	return !s.Narrow(x) && (term.Coefficient > 0 && s.Min(x) > s.before[x].Min || term.Coefficient < 0 && s.Max(x) < s.before[x].Max)
}

func (s *summing) cutCycles() bool {
	const mostTried = 20
	var weighted []*model.Linear
	for i := range s.posted {
		bounding, ok := s.posted[i].Propagator.(Bounding)
		if !ok {
			continue
		}
		for _, row := range bounding.Inequalities(s.Engine) {
			// Push sees the cycles of precedences alone.
			_, _, _, precedence := row.AsPrecedence()
			if row = s.rounded(row); s.notePusher(row) && !precedence {
				weighted = append(weighted, row)
			}
		}
	}
	for _, row := range weighted[:min(len(weighted), mostTried)] {
		for _, term := range row.Terms[:min(len(row.Terms), mostTried)] {
			if s.rises(unit(-term.Coefficient, term.Variable)) && !s.eliminate(row, term.Variable) {
				return false
			}
		}
	}
	return true
}

// notePusher reports whether a row passes a moving bound on to another.
func (s *summing) notePusher(row *model.Linear) (pushes bool) {
	if !slices.ContainsFunc(row.Terms, s.rises) {
		return false
	}
	for _, term := range row.Terms {
		if pushed := unit(-term.Coefficient, term.Variable); s.rises(pushed) {
			s.pushers[pushed], pushes = append(s.pushers[pushed], row), true
		}
	}
	return pushes
}

// eliminate replaces each moving term of a row, but that of one variable, by what pushes it. It enforces every sum on the way.
func (s *summing) eliminate(row *model.Linear, kept int) bool {
	for range 2 * len(s.pushers) {
		at := slices.IndexFunc(row.Terms, func(t model.Term) bool {
			return t.Variable != kept && s.pushers[unit(t.Coefficient, t.Variable)] != nil
		})
		if at < 0 || !s.Budget.Spend(200*len(row.Terms)) {
			break
		}
		if row = s.without(row.Terms[at].Variable, row, s.tightest(row.Terms[at])); row == nil {
			break
		} else if !s.enforce(row) {
			return false
		}
	}
	return true
}

func coefficientOf(x int, row *model.Linear) int {
	a := row.Terms[slices.IndexFunc(row.Terms, func(t model.Term) bool { return t.Variable == x })].Coefficient
	return max(a, -a)
}

// tightest is the row that pushes a term furthest.
func (s *summing) tightest(term model.Term) *model.Linear {
	return slices.MinFunc(s.pushers[unit(term.Coefficient, term.Variable)], func(a, b *model.Linear) int {
		return s.spare(a)/coefficientOf(term.Variable, a) - s.spare(b)/coefficientOf(term.Variable, b)
	})
}

// without adds multiples of two rows so that x cancels, and rounds. It is nil if the sum could overflow.
func (s *summing) without(x int, rows ...*model.Linear) *model.Linear {
	const mostMagnitude = 1 << 61
	sum, coefficients, magnitude := &model.Linear{}, map[int]int{}, 0.0
	for i, row := range rows {
		factor := coefficientOf(x, rows[1-i])
		sum.Constant, magnitude = sum.Constant+factor*row.Constant, magnitude+float64(factor)*math.Abs(float64(row.Constant))
		for _, t := range row.Terms {
			coefficients[t.Variable] += factor * t.Coefficient
			magnitude += float64(factor) * math.Abs(float64(t.Coefficient)) * float64(max(s.Max(t.Variable), -s.Min(t.Variable), 1))
		}
	}
	if magnitude > mostMagnitude {
		return nil
	}
	for _, y := range slices.Sorted(maps.Keys(coefficients)) {
		if coefficients[y] != 0 {
			sum.Terms = append(sum.Terms, model.Term{Coefficient: coefficients[y], Variable: y})
		}
	}
	return s.rounded(sum)
}

func (s *summing) spare(row *model.Linear) int {
	spare := row.Constant
	for _, t := range row.Terms {
		spare -= min(t.Coefficient*s.Min(t.Variable), t.Coefficient*s.Max(t.Variable))
	}
	return spare
}

func (s *summing) enforce(row *model.Linear) bool {
	spare := s.spare(row)
	return spare >= 0 && !slices.ContainsFunc(row.Terms, func(t model.Term) bool {
		if t.Coefficient > 0 {
			return !s.SetMax(t.Variable, s.Min(t.Variable)+spare/t.Coefficient)
		}
		return !s.SetMin(t.Variable, s.Max(t.Variable)+spare/t.Coefficient)
	})
}

// rounded divides a row by the greatest common divisor of its coefficients, with the fixed variables taken into its constant.
// As the variables are integers, the constant may be rounded down.
func (s *summing) rounded(row *model.Linear) *model.Linear {
	open, divisor := &model.Linear{Constant: row.Constant}, 0
	for _, t := range row.Terms {
		if s.Fixed(t.Variable) {
			open.Constant -= t.Coefficient * s.Min(t.Variable)
		} else {
			open.Terms, divisor = append(open.Terms, t), interval.GCD(divisor, t.Coefficient)
		}
	}
	for i := range open.Terms {
		open.Terms[i].Coefficient /= divisor
	}
	open.Constant = interval.FloorDiv(open.Constant, max(divisor, 1))
	return open
}
