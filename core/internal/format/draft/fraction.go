package draft

import (
	"math"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Denominator is the least number of parts of one in which a number is whole, or 0 if that is above model.MaxScale.
// Up to six decimals are taken as written. More are taken for what a program has left of a fraction such as a third.
func Denominator(v float64) int {
	const mostParts, cutOff = 100_000, 2e-9
	if v == math.Trunc(v) {
		return 1
	}
	fraction, noise := math.Abs(v-math.Trunc(v)), max(math.Abs(v), 1)*1e-14
	if millionths := math.Round(fraction * model.MaxScale); math.Abs(fraction-millionths/model.MaxScale) < noise {
		return model.MaxScale / interval.GCD(int(millionths), model.MaxScale)
	}
	// The denominators of the continued fraction are those of the best approximations.
	for previous, parts, rest := 0.0, 1.0, fraction; parts <= mostParts; {
		if math.Abs(fraction-math.Round(fraction*parts)/parts) < max(cutOff*max(math.Abs(v), 1)/math.Sqrt(parts), noise) {
			return int(parts)
		}
		whole, next := math.Modf(1 / rest)
		previous, parts, rest = parts, whole*parts+previous, next
	}
	return 0
}

// Grid finds the number of parts of one in which some numbers are all whole.
type Grid struct {
	// exact is what the fractions that cannot be rounded need, and all what the others need as well.
	exact, all int
	// Rounds says that it would take too many, so that some numbers are rounded.
	Rounds bool
}

// NewGrid starts from a number of parts.
func NewGrid(parts int) *Grid { return &Grid{exact: max(parts, 1), all: max(parts, 1)} }

// Admit makes room for a number.
func (g *Grid) Admit(v float64) {
	if _, whole := model.InSteps(v, g.exact); !whole || g.exact == 1 && v != math.Trunc(v) {
		g.refine(Denominator(v))
	}
}

// Require makes room for a fraction that is never rounded.
func (g *Grid) Require(numerator, denominator int) {
	parts := denominator / interval.GCD(numerator, denominator)
	g.exact = g.exact / interval.GCD(g.exact, parts) * parts
	g.refine(parts)
}

func (g *Grid) refine(parts int) {
	if g.Rounds = g.Rounds || parts == 0; !g.Rounds {
		g.all = g.all / interval.GCD(g.all, parts) * parts
		g.Rounds = g.all > max(model.MaxScale, g.exact)
	}
}

// Parts is the answer.
func (g *Grid) Parts() int {
	if g.Rounds {
		return g.exact * max(model.MaxScale/g.exact, 1)
	}
	return g.all
}

func inParts(v float64, parts int) int { return int(math.Round(v * float64(parts))) }
