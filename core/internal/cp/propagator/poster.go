// Package propagator prunes domains, with one file for each kind of constraint.
//
// A file adds a method to Poster, named after the kind, which posts the propagators and says what
// wakes them. A kind without such a method still works, through the plain checker.
package propagator

import (
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/cp/relation"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Pad is two variables of the engine: how many steps a variable must be free to move up, and down.
type Pad struct{ Up, Down int }

// Poster puts a problem into an engine, whose variables then have the problem's numbers.
type Poster struct {
	Engine    *engine.Engine
	Problem   *model.Problem
	Relations *relation.Library
	// Pads has an entry for each variable of the problem. It is NoPad unless set before PostAll.
	Pads  []Pad
	NoPad Pad
	// BoundsOnly has binary constraints look for supports only for the bounds of convex domains.
	BoundsOnly bool
	// Bookings has the resources of a schedule that is Extended, for search to branch on.
	Bookings []*Booking

	ends   map[*model.Task]int
	padded bool
	values []int
	flattening
}

// NewPoster adds the problem's variables to an empty engine.
func NewPoster(e *engine.Engine, p *model.Problem, relations *relation.Library) *Poster {
	for x := range p.Variables {
		e.AddVariable(&p.Variables[x].Domain)
	}
	zero := e.AddBounds(0, 0)
	poster := &Poster{Engine: e, Problem: p, Relations: relations, NoPad: Pad{zero, zero}, values: make([]int, len(p.Variables))}
	for range p.Variables {
		poster.Pads = append(poster.Pads, poster.NoPad)
	}
	return poster
}

// PostAll posts every definition and constraint, unless the budget runs out first.
func (p *Poster) PostAll() bool {
	for _, x := range p.Problem.Derived {
		if !p.Engine.Budget.Spend(500) {
			return false
		}
		p.definition(x)
	}
	for i := range p.Problem.Constraints {
		if !p.Engine.Budget.Spend(200) {
			return false
		}
		// A definition is posted with its domain. Only short bounds add something to that, as they mind pads.
		c := &p.Problem.Constraints[i]
		if linear, ok := c.Rule.(*model.Linear); !c.Intrinsic || ok && len(linear.Terms) <= 2 {
			p.Post(c)
		}
	}
	for _, pool := range p.Problem.Pools() {
		p.book(pool)
	}
	return !p.Engine.Budget.Over()
}

// Post posts one constraint.
func (p *Poster) Post(c *model.Constraint) {
	// A derived variable may move with the one that is padded, so pads count only beside unknowns.
	p.padded = !c.SymmetryBreaking && !p.Problem.AnyDerived(c.Scope())
	if !c.Visit(p) && !p.binary(c.Rule) {
		p.checker(c.Rule)
	}
}

// pad is the room that the constraint being posted must leave around x.
func (p *Poster) pad(x int) Pad {
	if p.padded {
		return p.Pads[x]
	}
	return p.NoPad
}
