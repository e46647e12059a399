package gradient

import (
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
)

// Round offers the goal plans of whole steps, with the buffers scaled until one just keeps the promise.
// It returns the best of them, which is the solution without buffers if none is valid.
func (b *Buffers) Round(precision float64) []int {
	const mostTries = 7
	g, best := b.goal, b.Values
	merit := search.Merit{Value: search.NoSolution}
	fits, fails, factor := 0.0, math.Inf(1), 1-precision/4
	for try := 0; try < mostTries && fails-fits > precision/4 && !g.Budget.Over(); try++ {
		next := -1.0
		if !b.roundScaled(factor) {
			fails = factor
		} else {
			values := slices.Clone(g.Values)
			if own := g.Offer(values, Name); own.Beats(merit) {
				best, merit = values, own
			}
			outcome := g.Judge(values)
			spare := float64(g.Limit() - outcome.Quantile)
			if spare < 0 {
				fails = factor
			} else if fits = factor; spare*b.Price <= precision*outcome.Cost || spare < float64(g.Parts)/2 {
				break
			}
			next = factor + min((spare-float64(g.Parts)/4)/max(b.finishSlope, 1), 0.5) - precision/8
		}
		if factor = next; next <= fits || next >= fails {
			factor = (fits + min(fails, 2*fits+1)) / 2
		}
	}
	if merit.Value < 0 && g.Offer(b.Values, Name).Beats(merit) {
		return b.Values
	}
	return best
}

// roundScaled plans whole steps, and reports whether they are valid.
func (b *Buffers) roundScaled(factor float64) bool {
	const mostPasses = 20
	g := b.goal
	g.Take(b.Values, b.Order)
	for i, start := range b.Starts {
		wish := float64(b.earliest[i]) + factor*(start-float64(b.earliest[i]))
		g.Planned[i] = min(int(math.Round(wish/float64(g.Parts)))*g.Parts, b.latest[i])
	}
	// A start that is pulled into closed hours returns to where it was, so each pass pulls further.
	for pass := range mostPasses {
		floats := g.Overruns(b.lastEnds)
		if floats == nil {
			break
		}
		for i := range g.Planned {
			if floats.Of(i) < 0 {
				g.Planned[i] = max((g.Ready(i)+interval.Times(floats.Of(i), 1<<max(pass-2, 0)))/g.Parts*g.Parts, b.earliest[i])
			}
		}
	}
	return g.PushRight()
}
