package robust

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/cp/propagator"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// postFitting has every constraint prune the fitting domains of its variables, unless the budget runs out first.
func (s *Space) postFitting() bool {
	p := s.Run.Problem
	tracer := model.NewTracer(p)
	for _, c := range p.Constraints {
		if c.SymmetryBreaking {
			continue
		}
		footprint := tracer.Trace(c.Scope())
		if !s.Run.Budget.Spend(200 + 20*len(footprint.Unknowns)) {
			return false
		}
		if !slices.ContainsFunc(footprint.Unknowns, func(x int) bool { return s.Rooms[x] != nil }) {
			continue
		}
		if fittingPoster := (fittingPoster{s, footprint}); !c.Visit(fittingPoster) {
			fittingPoster.any(c.Rule)
		}
	}
	return true
}

// fittingPoster posts what one constraint does to fitting domains. A kind that it does not know is forward checked.
type fittingPoster struct {
	*Space
	footprint model.Footprint
}

// Linear uses bounds, which is exact for an inequality.
func (s fittingPoster) Linear(r *model.Linear) bool {
	rules, linear := s.Run.Problem.Expand(r)
	if !linear || r.Relation == model.NotEqual {
		return false
	}
	for _, rule := range rules {
		if x, lag, y, precedence := rule.AsPrecedence(); precedence && s.footprint.Derived != nil {
			s.Poster.Precede(x, lag, y, true)
		}
		s.atMost(&model.Linear{Terms: rule.Terms, Constant: rule.Constant})
		if r.Relation == model.Equal {
			s.atMost(rule.AtLeast())
		}
	}
	return true
}

func (s fittingPoster) atMost(r *model.Linear) {
	c := &linearFit{r, make([]*Room, len(r.Terms))}
	posting := s.Engine.Post(c, 10+15*len(r.Terms))
	if len(r.Terms) > 1 {
		propagator.WakeOnLeast(posting, r.Terms)
	}
	for i, term := range r.Terms {
		if c.Rooms[i] = s.Rooms[term.Variable]; c.Rooms[i] != nil && len(r.Terms) > 1 {
			posting.Wake(engine.OnMin, c.pad(i))
		}
	}
}

// Sharing has nothing to add where the resource's own propagators mind the pads.
func (s fittingPoster) Sharing(*model.Sharing) bool { return s.footprint.Derived == nil }

// Opening ends no neighbours.
func (s fittingPoster) Opening(*model.Opening) bool { return true }

// AllDifferent takes each fixed value from the other fitting domains.
func (s fittingPoster) AllDifferent(r *model.AllDifferent) bool {
	if s.footprint.Derived != nil || slices.ContainsFunc(r.Variables, func(x int) bool { return !s.Engine.Narrow(x) }) {
		return false
	}
	fittings := slices.Clone(r.Variables)
	for i, x := range fittings {
		if room := s.Rooms[x]; room != nil {
			fittings[i], room.tabulated = room.Fitting, true
		}
	}
	s.Poster.Distinct(r.Variables, fittings)
	return true
}

func (s fittingPoster) any(rule model.Rule) {
	for _, x := range s.footprint.Unknowns {
		if s.Rooms[x] != nil {
			s.Rooms[x].tabulated = true
		}
	}
	r := s.Run.Relations.Of(rule, s.footprint)
	if r == nil {
		s.Engine.Post(&checkedFit{s, rule}, 20+3*len(s.footprint.Unknowns)).Wake(engine.OnFix, s.footprint.Unknowns...)
		return
	}
	for i := range r {
		if room := s.Rooms[r[i].To]; room != nil {
			s.Poster.Support(&r[i], room.Fitting)
		}
	}
}

// linearFit lets each variable rise by what the sum has to spare, and keeps the largest pad spare.
type linearFit struct {
	*model.Linear
	Rooms []*Room
}

// pad is the pad of the i-th variable in the direction that raises the sum.
func (c *linearFit) pad(i int) int {
	if c.Terms[i].Coefficient > 0 {
		return c.Rooms[i].Up
	}
	return c.Rooms[i].Down
}

func (c *linearFit) Propagate(e *engine.Engine) bool {
	spare, reserved := propagator.Spare(e, c.Linear), 0
	if spare < 0 {
		return false
	}
	for i, r := range c.Rooms {
		if r == nil {
			continue
		}
		a := c.Terms[i].Coefficient
		if a > 0 && !e.SetMax(r.Fitting, e.Min(r.X)+spare/a) || a < 0 && !e.SetMin(r.Fitting, e.Max(r.X)+spare/a) ||
			!e.SetMax(c.pad(i), spare/max(a, -a)) {
			return false
		}
		reserved = max(reserved, max(a, -a)*e.Min(c.pad(i)))
	}
	// A precedence has a propagator of its own for this, which also sees cycles.
	if _, _, _, precedence := c.AsPrecedence(); reserved > 0 && !precedence {
		for _, term := range c.Terms {
			propagator.LimitRise(e, term, spare-reserved)
		}
	}
	return true
}

// checkedFit tries the values of a variable once all the others of the constraint are fixed.
type checkedFit struct {
	fittingPoster
	rule model.Rule
}

func (c *checkedFit) Propagate(e *engine.Engine) bool {
	last, few := propagator.LastOpen(e, c.footprint.Unknowns, c.values)
	if !few {
		return true
	}
	if last >= 0 {
		return c.Rooms[last] == nil || !e.Narrow(last) || c.tryAll(e, c.Rooms[last])
	}
	for _, x := range c.footprint.Unknowns {
		if r := c.Rooms[x]; r != nil && (!c.walk(e, r, 1, e.Max(r.Up)) || !c.walk(e, r, -1, e.Max(r.Down))) {
			return false
		}
		c.values[x] = e.Min(x)
	}
	return true
}

func (c *checkedFit) fits(x, v int) bool {
	c.values[x] = v
	c.Run.Problem.DeriveOnly(c.footprint.Derived, c.values)
	c.Run.Budget.Spend(20 + 10*len(c.footprint.Unknowns))
	return c.rule.Holds(c.values)
}

func (c *checkedFit) tryAll(e *engine.Engine, r *Room) bool {
	for v := e.Min(r.Fitting); v <= e.Max(r.Fitting); v = e.Next(r.Fitting, v+1) {
		if !c.fits(r.X, v) && !r.exclude(e, v) {
			return false
		}
	}
	return true
}

// walk steps away from the value of a fixed variable, until a value does not fit.
func (c *checkedFit) walk(e *engine.Engine, r *Room, sign, limit int) bool {
	if task := c.Run.Problem.Variables[r.X].Task; task != nil {
		return c.walkInHours(e, r, task, sign, limit)
	}
	domain := e.Domain(r.X)
	rank, _ := domain.Rank(e.Min(r.X))
	for range limit {
		if rank += sign; rank < 0 || rank == domain.Size() || !e.Has(r.Fitting, domain.At(rank)) || e.Budget.Over() {
			break
		}
		if !c.fits(r.X, domain.At(rank)) {
			return r.exclude(e, domain.At(rank))
		}
	}
	return true
}

// walkInHours is walk for a task that steps through its own working time. A fitting domain cannot pass over closed hours, so it bounds the pad.
func (c *checkedFit) walkInHours(e *engine.Engine, r *Room, task *model.Task, sign, limit int) bool {
	if last, few := propagator.LastOpen(e, task.Unknowns(), c.values); !few || last >= 0 {
		return true
	}
	working, own, pad := task.StepsIn(c.values), e.Min(r.X), r.Up
	if sign < 0 {
		pad = r.Down
	}
	for steps := 1; steps <= limit && !e.Budget.Over(); steps++ {
		if v := working.Opening(working.Worked(own) + sign*steps); !e.Domain(r.X).Has(v) || !c.fits(r.X, v) {
			return e.SetMax(pad, steps-1)
		}
	}
	return true
}
