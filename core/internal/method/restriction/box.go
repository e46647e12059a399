package restriction

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// box is a range for each unknown.
type box struct {
	problem *model.Problem
	ranges  []interval.Range
}

// Range also estimates derived variables.
func (b *box) Range(x int) interval.Range {
	if definition := b.problem.Variables[x].Definition; definition != nil {
		return definition.Estimate(b).Range
	}
	return b.ranges[x]
}

// assures reports whether a rule is sure to hold all over the box. Only for sums, expressions and machines can it tell.
func (b *box) assures(rule model.Rule) bool {
	var condition *model.Expr
	switch rule := rule.(type) {
	case *model.Linear:
		condition = rule.Condition()
	case *model.Expression:
		condition = rule.Condition
	case *model.Sharing:
		return len(rule.Breaks) == 0 && b.keepsApart(rule.Uses)
	default:
		return false
	}
	estimate := condition.Estimate(b)
	return estimate.Min == 1 && !estimate.Partial
}

func (b *box) keepsApart(uses []model.Use) bool {
	precedes := func(u, v model.Use) bool { return b.Range(u.Start).Max+u.Duration <= b.Range(v.Start).Min }
	for i, u := range uses {
		if slices.ContainsFunc(uses[:i], func(v model.Use) bool { return !precedes(u, v) && !precedes(v, u) }) {
			return false
		}
	}
	return true
}

// box grows one round values that satisfy the side constraints, and gives its bounds as constraints.
// All its faces advance by turns, in strides that double and then halve, so that they share what there is to spare.
func (a *restricter) box(values []int) (bounds []model.Constraint) {
	p := a.run.Problem
	b := &box{p, make([]interval.Range, len(values))}
	for x, v := range values {
		b.ranges[x] = interval.Point(v)
	}
	strides := slices.Repeat([]int{1}, 2*len(a.variables))
	blocked := make([]bool, len(strides))
	for slices.ContainsFunc(strides, func(stride int) bool { return stride > 0 }) && !a.run.Budget.Over() {
		for face, stride := range strides {
			if blocked[face] = stride == 0 || !a.advance(b, a.variables[face/2], (1-2*(face%2))*stride) || blocked[face]; blocked[face] {
				strides[face] /= 2
			} else {
				strides[face] *= 2
			}
		}
	}
	for _, x := range a.variables {
		bounds = append(bounds,
			model.Constraint{Rule: &model.Linear{Terms: []model.Term{{Coefficient: 1, Variable: x}}, Constant: b.ranges[x].Max}},
			model.Constraint{Rule: &model.Linear{Terms: []model.Term{{Coefficient: -1, Variable: x}}, Constant: -b.ranges[x].Min}})
	}
	return bounds
}

// advance moves one face of the box outwards, and reports whether the side constraints allow that.
func (a *restricter) advance(b *box, x, by int) bool {
	old := b.ranges[x]
	grown := interval.Range{Min: old.Min + min(by, 0), Max: old.Max + max(by, 0)}
	if domain := b.problem.Range(x); grown.Min < domain.Min || grown.Max > domain.Max {
		return false
	}
	b.ranges[x] = grown
	for _, c := range a.side {
		if a.run.Budget.Spend(5 * len(c.unknowns)); slices.Contains(c.unknowns, x) && (!a.run.Budget.Spend(300*len(c.unknowns)) || !b.assures(c.Rule)) {
			b.ranges[x] = old
			return false
		}
	}
	return true
}
