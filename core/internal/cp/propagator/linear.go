package propagator

import (
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Linear posts a weighted sum: bounds consistency for ≤ and =, and forward checking for ≠.
func (p *Poster) Linear(r *model.Linear) bool {
	switch r.Relation {
	case model.NotEqual:
		p.Engine.Post((*notEqual)(r), 10+2*len(r.Terms)).Wake(engine.OnFix, r.Scope()...)
		return true
	case model.Equal:
		p.atMost(r.AtLeast())
		// Bounds alone would miss the holes.
		if x, lag, y, ok := asOffset(r); !p.binary(r) && ok && (p.Engine.Narrow(x) || p.Engine.Narrow(y)) {
			p.Engine.Post(&offset{x, lag, y}, 200).Wake(engine.OnAny, x, y)
		}
	}
	p.atMost(&model.Linear{Terms: r.Terms, Constant: r.Constant})
	return true
}

func (p *Poster) atMost(r *model.Linear) {
	if x, lag, y, ok := r.AsPrecedence(); ok {
		p.Precede(x, lag, y, p.padded)
		return
	}
	posting := p.Engine.Post((*atMost)(r), 10+6*len(r.Terms))
	if len(r.Terms) > 1 { // a bound on one variable is settled by the first run
		WakeOnLeast(posting, r.Terms)
	}
	posting.Idempotent()
}

// WakeOnLeast wakes a propagator when the least value of any term rises.
func WakeOnLeast(posting engine.Posting, terms []model.Term) {
	for _, term := range terms {
		if term.Coefficient > 0 {
			posting.Wake(engine.OnMin, term.Variable)
		} else {
			posting.Wake(engine.OnMax, term.Variable)
		}
	}
}

// Spare is the constant less the least value of the sum.
func Spare(e *engine.Engine, r *model.Linear) int {
	spare := r.Constant
	for _, term := range r.Terms {
		if term.Coefficient > 0 {
			spare -= term.Coefficient * e.Min(term.Variable)
		} else {
			spare -= term.Coefficient * e.Max(term.Variable)
		}
	}
	return spare
}

// LimitRise keeps a term within spare of its least value.
func LimitRise(e *engine.Engine, term model.Term, spare int) bool {
	x, a := term.Variable, term.Coefficient
	switch {
	case max(a, -a)*(e.Max(x)-e.Min(x)) <= spare:
		return true
	case a > 0:
		return e.SetMax(x, e.Min(x)+spare/a)
	}
	return e.SetMin(x, e.Max(x)+spare/a)
}

type atMost model.Linear

func (c *atMost) Inequalities(*engine.Engine) []*model.Linear {
	return []*model.Linear{(*model.Linear)(c)}
}

func (c *atMost) Propagate(e *engine.Engine) bool {
	spare := Spare(e, (*model.Linear)(c))
	if spare < 0 {
		return false
	}
	leader := -1
	for _, term := range c.Terms {
		y := term.Variable
		if term.Coefficient != -1 || e.Narrow(y) || e.Max(y)-spare <= e.Min(y) {
			LimitRise(e, term, spare)
			continue
		}
		// With the other terms at their least this is a precedence, and a cycle of those must not creep.
		if leader < 0 {
			leader = c.mostPushed(e)
		}
		if leader < 0 {
			LimitRise(e, term, spare)
		} else if !e.Push(leader, e.Max(y)-spare-e.Min(leader), y) {
			return false
		}
	}
	return true
}

// mostPushed is the variable with the coefficient 1 that ends the longest run of pushes, or -1 if there is none.
func (c *atMost) mostPushed(e *engine.Engine) int {
	leader := -1
	for _, term := range c.Terms {
		if x := term.Variable; term.Coefficient == 1 && (leader < 0 || e.Chain(x) > e.Chain(leader)) {
			leader = x
		}
	}
	return leader
}

type notEqual model.Linear

// lastOpen reports whether at most one term is open. If so it returns that, or a zero, and what it would have to be for equality.
func (c *notEqual) lastOpen(e *engine.Engine) (rest int, open model.Term, few bool) {
	rest = c.Constant
	for _, term := range c.Terms {
		switch {
		case e.Fixed(term.Variable):
			rest -= term.Coefficient * e.Min(term.Variable)
		case open.Coefficient != 0:
			return 0, open, false
		default:
			open = term
		}
	}
	return rest, open, true
}

func (c *notEqual) Propagate(e *engine.Engine) bool {
	rest, open, few := c.lastOpen(e)
	switch {
	case !few:
		return true
	case open.Coefficient == 0:
		return rest != 0
	}
	return rest%open.Coefficient != 0 || e.Remove(open.Variable, rest/open.Coefficient)
}

// offset is x + lag = y, with the holes of both.
type offset struct{ x, lag, y int }

func (c *offset) Propagate(e *engine.Engine) bool { return equalise(e, c.x, c.lag, c.y) }
