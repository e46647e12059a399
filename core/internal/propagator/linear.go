package propagator

import (
	"github.com/leeway-solver/leeway/core/internal/engine"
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
		p.binary(r) // bounds alone would miss the holes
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

func (c *atMost) Propagate(e *engine.Engine) bool {
	spare := Spare(e, (*model.Linear)(c))
	for i := 0; spare >= 0 && i < len(c.Terms); i++ {
		LimitRise(e, c.Terms[i], spare)
	}
	return spare >= 0
}

type notEqual model.Linear

func (c *notEqual) Propagate(e *engine.Engine) bool {
	rest, open := c.Constant, model.Term{}
	for _, term := range c.Terms {
		switch {
		case e.Fixed(term.Variable):
			rest -= term.Coefficient * e.Min(term.Variable)
		case open.Coefficient != 0:
			return true
		default:
			open = term
		}
	}
	if open.Coefficient == 0 {
		return rest != 0
	}
	return rest%open.Coefficient != 0 || e.Remove(open.Variable, rest/open.Coefficient)
}
