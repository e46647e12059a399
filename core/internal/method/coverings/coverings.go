// Package coverings is the weighted-CSP baseline that Climent et al. compare their method with.
package coverings

import (
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/cp/propagator"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Name is the name of the baseline.
const Name = "coverings"

// Search is a reconstruction of the weighted-CSP baseline that Climent et al. only outline. It
// maximises the neighbours counted for each constraint alone, so it overrates a neighbour that
// one constraint allows and another forbids. The merit of its run is that count, not the score.
type Search struct {
	*search.Run
	meter  *measure.Meter
	covers []*cover
	values []int
}

// cover bounds one constraint's count, once at most one of its variables is open.
type cover struct {
	*Search
	constraint     int
	footprint      model.Footprint
	scored         []int
	count, ceiling int
}

// New starts a run.
func New(effort *search.Effort, p *model.Problem, scoring *measure.Scoring) *Search {
	c := &Search{meter: measure.NewMeter(p, scoring), values: make([]int, len(p.Variables))}
	brittle, tracer, bound := make([]bool, len(p.Variables)), model.NewTracer(p), 0
	for _, x := range scoring.Brittle {
		brittle[x] = true
	}
	for i, constraint := range p.Constraints {
		k := &cover{Search: c, constraint: i, footprint: tracer.Trace(constraint.Scope())}
		for _, x := range k.footprint.Unknowns {
			if brittle[x] && !constraint.SymmetryBreaking {
				k.scored, k.ceiling = append(k.scored, x), k.ceiling+scoring.Neighbours(scoring.K, scoring.K)
			}
		}
		if k.scored != nil {
			c.covers, bound = append(c.covers, k), bound+k.ceiling
		}
	}
	c.Run = search.NewRun(effort, p, bound, func(values []int) (merit search.Merit) {
		for _, k := range c.covers {
			merit.Value += k.measure(values)
		}
		return merit
	})
	return c
}

// Open opens a space for the general methods, or returns nil if the run can go no further.
func (c *Search) Open(*search.Run) *search.Space {
	s := search.NewSpace(c.Run)
	e := s.Engine
	s.Merit.Variable = e.AddBounds(0, c.Bound)
	total := &model.Linear{Terms: []model.Term{s.Merit}}
	for _, k := range c.covers {
		k.count = e.AddBounds(0, k.ceiling)
		total.Terms = append(total.Terms, model.Term{Coefficient: -1, Variable: k.count})
		e.Post(k, 200).Wake(engine.OnFix, k.footprint.Unknowns...).Wake(engine.OnMin, k.count).Idempotent()
	}
	s.Poster.Linear(total)
	s.Prefer = func(x int) int {
		return e.Next(x, c.Random.Between(e.Min(x), min(e.Max(x), e.Min(x)+engine.MostNarrow)))
	}
	if !s.Open() {
		return nil
	}
	return s
}

// measure is -1 if the constraint does not hold.
func (k *cover) measure(values []int) int {
	count := k.meter.Alone(values, k.constraint, k.footprint, k.scored)
	k.Budget.Spend(k.meter.Work())
	return count
}

func (k *cover) Propagate(e *engine.Engine) bool {
	last, few := propagator.LastOpen(e, k.footprint.Unknowns, k.values)
	switch {
	case !few || last >= 0 && !e.Narrow(last):
		return true
	case last < 0:
		return e.SetMax(k.count, k.measure(k.values))
	}
	most := -1
	for v := e.Min(last); v <= e.Max(last); v = e.Next(last, v+1) {
		k.values[last] = v
		if count := k.measure(k.values); count >= e.Min(k.count) {
			most = max(most, count)
		} else if !e.Remove(last, v) {
			return false
		}
	}
	return e.SetMax(k.count, most)
}
