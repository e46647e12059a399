// Package incremental finds the constraints that one variable's value breaks, while others may still be open.
//
// It is for searches that move a few values of a nearly complete assignment, where the engine's
// propagation would cost more than it saves. Symmetry-breaking constraints are left out.
package incremental

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/relation"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Culprit is a variable of a clash. The clash lasts until some culprit leaves its range or,
// if it is rising, reaches Next.
type Culprit struct{ X, Next int }

// Checker tests constraints on a range for each unknown.
type Checker struct {
	// Low and High are the ranges. A clash is sure: it holds for all values within them.
	Low, High []int
	// Limits is the domain of each variable, less what its own bounds, such as a horizon, rule out.
	Limits []interval.Range
	// Rising marks the variables that have one value now, and will only go up from it.
	Rising []bool
	// Culprits are those of the last clash.
	Culprits []Culprit

	problem *model.Problem
	budget  *budget.Budget
	checks  [][]*check
	running []model.Use
}

type check struct {
	unknowns []int
	// clashes reports whether x is in a clash, and if so lists the culprits.
	clashes func(x int) bool
}

// New returns a checker in which every variable has its whole domain. Relations may be nil.
func New(p *model.Problem, relations *relation.Library, b *budget.Budget) *Checker {
	n := len(p.Variables)
	c := &Checker{Low: make([]int, n), High: make([]int, n), Rising: make([]bool, n), problem: p, budget: b, checks: make([][]*check, n)}
	for x := range n {
		c.SetRange(x, p.Range(x))
		c.Limits = append(c.Limits, p.Range(x))
	}
	tracer := model.NewTracer(p)
	for _, constraint := range p.Constraints {
		if constraint.SymmetryBreaking {
			continue
		}
		maker := &maker{c, tracer.Trace(constraint.Scope())}
		if !constraint.Visit(maker) {
			maker.general(constraint.Rule, relations)
		}
		b.Spend(100 + 20*len(maker.footprint.Unknowns))
	}
	// Small constraints are quick to check, and have few culprits to choose from.
	for _, checks := range c.checks {
		slices.SortStableFunc(checks, func(a, b *check) int { return len(a.unknowns) - len(b.unknowns) })
	}
	return c
}

// Set gives x one value.
func (c *Checker) Set(x, v int) { c.Low[x], c.High[x] = v, v }

// SetRange gives x a range.
func (c *Checker) SetRange(x int, r interval.Range) { c.Low[x], c.High[x] = r.Min, r.Max }

// Range is the range of x.
func (c *Checker) Range(x int) interval.Range { return interval.Range{Min: c.Low[x], Max: c.High[x]} }

// Fits reports whether x, which has one value, is in no clash.
func (c *Checker) Fits(x int) bool { return c.pass(x, c.checks[x]) }

// Between returns Fits for x, limited to the constraints that also bind y.
func (c *Checker) Between(x, y int) func() bool {
	shared := slices.DeleteFunc(slices.Clone(c.checks[x]), func(k *check) bool { return !slices.Contains(k.unknowns, y) })
	return func() bool { return c.pass(x, shared) }
}

func (c *Checker) pass(x int, checks []*check) bool {
	for _, k := range checks {
		c.budget.Spend(10 + 2*len(k.unknowns))
		if c.Culprits = c.Culprits[:0]; k.clashes(x) {
			return false
		}
	}
	return true
}

// blame lists culprits for which any rise might help, and returns the only rising one, if there is just one.
func (c *Checker) blame(variables []int) *Culprit {
	for _, x := range variables {
		c.Culprits = append(c.Culprits, Culprit{x, c.Low[x] + 1})
	}
	return c.onlyRising()
}

func (c *Checker) onlyRising() (only *Culprit) {
	for i := range c.Culprits {
		if culprit := &c.Culprits[i]; c.Rising[culprit.X] && culprit.Next < interval.Huge {
			if only != nil {
				return nil
			}
			only = culprit
		}
	}
	return only
}
