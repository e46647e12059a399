// Package structure finds the machines and tasks in a problem that states only variables and constraints.
package structure

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
)

// clash is the constraint that two tasks do not overlap.
type clash struct {
	constraint int
	uses       [2]model.Use
}

// WithMachines returns a problem with the same solutions and neighbours, in which each group of
// tasks that may not overlap, stated pair by pair, has become one machine.
func WithMachines(p *model.Problem) *model.Problem {
	var clashes []clash
	pending := map[[2]model.Use]bool{}
	rivals := map[model.Use][]model.Use{}
	for i, c := range p.Constraints {
		if a, b, ok := asClash(p, c); ok {
			clashes = append(clashes, clash{i, [2]model.Use{a, b}})
			pending[[2]model.Use{a, b}], pending[[2]model.Use{b, a}] = true, true
			rivals[a], rivals[b] = append(rivals[a], b), append(rivals[b], a)
		}
	}
	if len(clashes) == 0 {
		return p
	}
	recast := p.With()
	for _, c := range clashes {
		if recast.Constraints[c.constraint].Rule = nil; !pending[c.uses] {
			continue
		}
		group := slices.Clone(c.uses[:])
		for _, use := range rivals[group[0]] {
			if !slices.ContainsFunc(group, func(member model.Use) bool { return !pending[[2]model.Use{member, use}] }) {
				group = append(group, use)
			}
		}
		for _, a := range group {
			for _, b := range group {
				delete(pending, [2]model.Use{a, b})
			}
		}
		recast.Constraints[c.constraint].Rule = &model.Sharing{Uses: group, Capacity: 1}
	}
	recast.Constraints = slices.DeleteFunc(recast.Constraints, func(c model.Constraint) bool { return c.Rule == nil })
	return recast
}

// asClash reads a constraint as x + a ≤ y or y + b ≤ x.
func asClash(p *model.Problem, c model.Constraint) (a, b model.Use, ok bool) {
	e, ok := c.Rule.(*model.Expression)
	if !ok || c.SymmetryBreaking || e.Condition.Op != model.Or || len(e.Condition.Args) != 2 {
		return a, b, false
	}
	a, second, firstOK := asPrecedence(p, e.Condition.Args[0])
	b, first, secondOK := asPrecedence(p, e.Condition.Args[1])
	return a, b, firstOK && secondOK && a.Start == first && b.Start == second
}

func asPrecedence(p *model.Problem, e *model.Expr) (first model.Use, second int, ok bool) {
	linear, ok := p.AsLinear(e)
	if !ok {
		return first, 0, false
	}
	rules, ok := p.Expand(linear)
	if !ok || len(rules) != 1 {
		return first, 0, false
	}
	x, lag, y, ok := rules[0].AsPrecedence()
	return model.Use{Start: x, Duration: lag, Demand: 1}, y, ok && lag > 0 && lag <= model.MaxValue
}
