package promise

import (
	"cmp"
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/reliable"
	"github.com/leeway-solver/leeway/core/internal/method/descent"
	"github.com/leeway-solver/leeway/core/internal/method/gradient"
	"github.com/leeway-solver/leeway/core/internal/method/resequencing"
	"github.com/leeway-solver/leeway/core/internal/model"
)

const mostElites = 5

// An offer along the way may leave this share of its cost unsaved.
const interimPrecision = 0.05

// noticeableLoss is the factor by which rounding must have raised a cost for descent to be worth its time.
const noticeableLoss = 1.1

// elites holds the best orders for a goal, the best first.
type elites struct {
	*search.Effort
	*reliable.Workspace
	// Goal is the present one.
	Goal *reliable.Goal
	best []*candidate
	// ample says that there is time to weigh many candidates well.
	ample bool
}

// candidate is an order with its choices, as a solution without buffers.
type candidate struct {
	values, order []int
	// buffers is nil while the promise is not kept.
	buffers *gradient.Buffers
	// rough and fine are its cost, or else its quantile, by few trials and by many.
	rough, fine float64
}

// candidateOf takes the buffers out of a solution, unless a constraint needs them.
func (e *elites) candidateOf(values []int) *candidate {
	e.Take(values, nil)
	if e.Release(); !e.PushRight() {
		e.Take(values, nil)
	}
	return e.loaded()
}

// loaded is the plan in the workspace.
func (e *elites) loaded() *candidate {
	return &candidate{values: slices.Clone(e.Values), order: slices.Clone(e.Order)}
}

// reassess weighs them for a new goal, and offers the first at once. In a large plan, it alone is kept.
func (e *elites) reassess() {
	all := e.best
	e.best = nil
	for k, c := range all {
		if (k == 0 || e.ample) && e.consider(c, nil) {
			e.offer(c, 2*interimPrecision, 0)
		}
	}
}

// consider has a candidate take the place of its parent, if it is better, or without one that of the worst. It reports whether it is now the best.
func (e *elites) consider(c, parent *candidate) bool {
	rival := cmp.Or(parent, &candidate{rough: math.Inf(1), fine: math.Inf(1)})
	if e.weigh(c, rival.rough); c.fine > rival.fine || e.Budget.Over() && e.best != nil {
		return false
	}
	e.best = append(slices.DeleteFunc(e.best, func(other *candidate) bool { return other == parent }), c)
	slices.SortStableFunc(e.best, func(a, b *candidate) int { return cmp.Compare(a.fine, b.fine) })
	e.best = e.best[:min(len(e.best), mostElites)]
	return e.best[0] == c
}

// weigh spends more trials only on a candidate that comes near its rival by few.
func (e *elites) weigh(c *candidate, rival float64) {
	const roughTrials, fineTrials, nearCost, nearQuantile = 256, 2048, 1.1, 1.002
	g := e.Goal
	if c.buffers, c.fine = nil, math.Inf(1); !g.Kept() {
		e.Take(c.values, nil)
		if c.rough = float64(g.Measure(roughTrials).Quantile); !e.ample {
			c.fine = c.rough
		} else if c.rough <= nearQuantile*rival {
			c.fine = float64(g.Measure(fineTrials).Quantile)
		}
		return
	}
	c.buffers = gradient.New(g, c.values, c.order)
	c.buffers.Fit(gradient.Rough())
	if c.rough = c.buffers.Estimate(roughTrials); !e.ample {
		c.fine = c.rough
	} else if c.rough <= nearCost*rival {
		c.buffers.Fit(gradient.Fine())
		c.fine = c.buffers.Estimate(fineTrials)
	}
}

// deservesOffer reports whether a candidate may beat the incumbent, given the share of the time that offers have taken.
// Where rounding costs much, the estimates say little, and more of the time goes into trying.
func (e *elites) deservesOffer(c *candidate, shareSoFar float64) bool {
	const usualShare, coarseShare, coarseLoss = 0.1, 0.4, 1.2
	incumbent := e.Goal.Best
	switch {
	case c.buffers == nil:
		return c.fine <= e.best[0].fine && (c.fine < float64(incumbent.Quantile) || shareSoFar < usualShare)
	case incumbent.Cost > coarseLoss*e.best[0].fine:
		return min(c.fine, c.rough) < incumbent.Cost && shareSoFar < coarseShare
	}
	return c == e.best[0] && c.fine < incumbent.Cost && shareSoFar < usualShare
}

// offer gives the goal a candidate in whole steps, which may leave a share of its cost unsaved. If rounding has cost much, descent gets so many ticks.
func (e *elites) offer(c *candidate, precision float64, ticks int) {
	const fewestJudgements = 4
	values := c.values
	if c.buffers != nil {
		values = c.buffers.Round(precision)
	} else {
		e.Goal.Offer(values, resequencing.Name)
	}
	if ticks > fewestJudgements*e.Judging.Count*e.Cost() && (c.buffers == nil || e.Goal.Best.Cost > noticeableLoss*c.fine) {
		descent.Improve(e.Goal, values, nil, 10*len(e.Tasks), ticks)
	}
}

// polish spends so many ticks on the best candidate, and then on the incumbent.
func (e *elites) polish(ticks int) {
	const precision = 0.002
	if best := e.best[0]; best.buffers != nil {
		// Rounding takes a few judgements, and drawing may take as long as playing.
		best.buffers.Fit(gradient.Final(max(ticks/e.Cost()/2-3*e.Judging.Count, ticks/e.Cost()/4)))
		e.offer(best, precision, 0)
	}
	descent.Improve(e.Goal, e.Goal.Incumbent, nil, 40*len(e.Tasks), ticks/4)
	if best := e.best[0]; best.buffers == nil || e.Goal.Best.Cost > noticeableLoss*best.fine {
		descent.Explore(e.Goal, nil, 15*len(e.Tasks), ticks/3)
	}
}

// HasBuffers reports whether a solution starts any task later than its order demands.
func (e *elites) HasBuffers(values []int) bool {
	tight := e.candidateOf(values).values
	return slices.ContainsFunc(e.Tasks, func(t model.Task) bool { return tight[t.Start] < values[t.Start] })
}
