package robust

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/propagator"
)

// postShadows has every constraint prune the shadows of its variables, unless the budget runs out first.
func (s *space) postShadows() bool {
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
		if !slices.ContainsFunc(footprint.Unknowns, func(x int) bool { return s.rooms[x] != nil }) {
			continue
		}
		if shader := (shader{s, footprint}); !c.Visit(shader) {
			shader.any(c.Rule)
		}
	}
	return true
}

// shader posts what one constraint does to shadows. A kind that it does not know is forward checked.
type shader struct {
	*space
	footprint model.Footprint
}

// Linear uses bounds, which is exact for an inequality.
func (s shader) Linear(r *model.Linear) bool {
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

func (s shader) atMost(r *model.Linear) {
	c := &linearShade{r, make([]*room, len(r.Terms))}
	posting := s.Engine.Post(c, 10+15*len(r.Terms))
	if len(r.Terms) > 1 {
		propagator.WakeOnLeast(posting, r.Terms)
	}
	for i, term := range r.Terms {
		if c.rooms[i] = s.rooms[term.Variable]; c.rooms[i] != nil && len(r.Terms) > 1 {
			posting.Wake(engine.OnMin, c.pad(i))
		}
	}
}

// Sharing has nothing to add where the resource's own propagators mind the pads.
func (s shader) Sharing(*model.Sharing) bool { return s.footprint.Derived == nil }

// Opening ends no neighbours.
func (s shader) Opening(*model.Opening) bool { return true }

// AllDifferent takes each fixed value from the other shadows.
func (s shader) AllDifferent(r *model.AllDifferent) bool {
	if s.footprint.Derived != nil || slices.ContainsFunc(r.Variables, func(x int) bool { return !s.Engine.Narrow(x) }) {
		return false
	}
	shadows := slices.Clone(r.Variables)
	for i, x := range shadows {
		if room := s.rooms[x]; room != nil {
			shadows[i], room.tabulated = room.shadow, true
		}
	}
	s.Poster.Distinct(r.Variables, shadows)
	return true
}

func (s shader) any(rule model.Rule) {
	for _, x := range s.footprint.Unknowns {
		if s.rooms[x] != nil {
			s.rooms[x].tabulated = true
		}
	}
	r := s.Run.Relations.Of(rule, s.footprint)
	if r == nil {
		s.Engine.Post(&checkedShade{s, rule}, 20+3*len(s.footprint.Unknowns)).Wake(engine.OnFix, s.footprint.Unknowns...)
		return
	}
	for i := range r {
		if room := s.rooms[r[i].To]; room != nil {
			s.Poster.Support(&r[i], room.shadow)
		}
	}
}

// linearShade lets each variable rise by what the sum has to spare, and keeps the largest pad spare.
type linearShade struct {
	*model.Linear
	rooms []*room
}

// pad is the pad of the i-th variable in the direction that raises the sum.
func (c *linearShade) pad(i int) int {
	if c.Terms[i].Coefficient > 0 {
		return c.rooms[i].Up
	}
	return c.rooms[i].Down
}

func (c *linearShade) Propagate(e *engine.Engine) bool {
	spare, reserved := propagator.Spare(e, c.Linear), 0
	if spare < 0 {
		return false
	}
	for i, r := range c.rooms {
		if r == nil {
			continue
		}
		a := c.Terms[i].Coefficient
		if a > 0 && !e.SetMax(r.shadow, e.Min(r.x)+spare/a) || a < 0 && !e.SetMin(r.shadow, e.Max(r.x)+spare/a) ||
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

// checkedShade tries the values of a variable once all the others of the constraint are fixed.
type checkedShade struct {
	shader
	rule model.Rule
}

func (c *checkedShade) Propagate(e *engine.Engine) bool {
	last, few := propagator.LastOpen(e, c.footprint.Unknowns, c.values)
	if !few {
		return true
	}
	if last >= 0 {
		return c.rooms[last] == nil || !e.Narrow(last) || c.tryAll(e, c.rooms[last])
	}
	for _, x := range c.footprint.Unknowns {
		if r := c.rooms[x]; r != nil && (!c.walk(e, r, 1, e.Max(r.Up)) || !c.walk(e, r, -1, e.Max(r.Down))) {
			return false
		}
		c.values[x] = e.Min(x)
	}
	return true
}

func (c *checkedShade) fits(x, v int) bool {
	c.values[x] = v
	c.Run.Problem.DeriveOnly(c.footprint.Derived, c.values)
	c.Run.Budget.Spend(20 + 10*len(c.footprint.Unknowns))
	return c.rule.Holds(c.values)
}

func (c *checkedShade) tryAll(e *engine.Engine, r *room) bool {
	for v := e.Min(r.shadow); v <= e.Max(r.shadow); v = e.Next(r.shadow, v+1) {
		if !c.fits(r.x, v) && !r.exclude(e, v) {
			return false
		}
	}
	return true
}

// walk steps away from the value of a fixed variable, until a value does not fit.
func (c *checkedShade) walk(e *engine.Engine, r *room, sign, limit int) bool {
	if task := c.Run.Problem.Variables[r.x].Task; task != nil {
		return c.walkInHours(e, r, task, sign, limit)
	}
	domain := e.Domain(r.x)
	rank, _ := domain.Rank(e.Min(r.x))
	for range limit {
		if rank += sign; rank < 0 || rank == domain.Size() || !e.Has(r.shadow, domain.At(rank)) || e.Budget.Over() {
			break
		}
		if !c.fits(r.x, domain.At(rank)) {
			return r.exclude(e, domain.At(rank))
		}
	}
	return true
}

// walkInHours is walk for a task that steps through its own working time. A shadow cannot pass over closed hours, so it bounds the pad.
func (c *checkedShade) walkInHours(e *engine.Engine, r *room, task *model.Task, sign, limit int) bool {
	if last, few := propagator.LastOpen(e, task.Unknowns(), c.values); !few || last >= 0 {
		return true
	}
	working, own, pad := task.StepsIn(c.values), e.Min(r.x), r.Up
	if sign < 0 {
		pad = r.Down
	}
	for steps := 1; steps <= limit && !e.Budget.Over(); steps++ {
		if v := working.Opening(working.Worked(own) + sign*steps); !e.Domain(r.x).Has(v) || !c.fits(r.x, v) {
			return e.SetMax(pad, steps-1)
		}
	}
	return true
}
