// Package conflict explains why a problem has no solution, by a few constraints that have none either.
package conflict

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/portfolio"
)

// Explainer shrinks sets that cannot hold together.
type Explainer struct {
	Effort *search.Effort
	// Doubt says that some test ran out of time, so that a smaller set may conflict too.
	Doubt bool
}

// Shrink drops what it can from members that conflict: first halves, then quarters, and so on, and
// last each one alone. A member stays only if the rest has been seen to have a solution, and as any
// subset of that has one too, the result is minimal.
func Shrink[T any](e *Explainer, members []T, problemOf func([]T) *model.Problem) []T {
	for size := len(members); ; {
		size = (min(size, len(members)) + 1) / 2
		for end := len(members); end > 0; end -= size {
			if e.Effort.Budget.Over() {
				e.Doubt = true
				return members
			}
			rest := slices.Concat(members[:max(end-size, 0)], members[end:])
			if refuted, settled := e.test(problemOf(rest)); refuted {
				members = rest
			} else if size == 1 && !settled {
				e.Doubt = true
			}
		}
		if size <= 1 {
			return members
		}
	}
}

// test gives one problem no more than a part of what is left, or a hard one would take it all.
func (e *Explainer) test(p *model.Problem) (refuted, settled bool) {
	run := search.PlainRun(e.Effort, portfolio.Reformulate(p))
	e.Effort.Budget.Cap(max(e.Effort.Budget.Left()/4, 20*search.TurnTicks), func() { portfolio.Feasible(run) })
	return run.Proved() && run.Incumbent == nil, run.Proved()
}

// Constraints finds a conflict in a problem that has no solution. What the user wrote as one
// constraint may have become several; they stay or go together, and the first stands for them.
func (e *Explainer) Constraints(p *model.Problem) []model.Constraint {
	type origin struct {
		name   string
		place  fault.Place
		change int
	}
	var groups [][]model.Constraint
	var intrinsic []model.Constraint
	groupOf := map[origin]int{}
	for _, c := range p.Constraints {
		key := origin{c.Name, c.Place, c.Change}
		if at, known := groupOf[key]; c.Intrinsic {
			intrinsic = append(intrinsic, c)
		} else if known {
			groups[at] = append(groups[at], c)
		} else {
			groupOf[key], groups = len(groups), append(groups, []model.Constraint{c})
		}
	}
	var members []model.Constraint
	for _, group := range Shrink(e, groups, func(kept [][]model.Constraint) *model.Problem {
		smaller := *p
		smaller.Constraints = append(slices.Concat(kept...), intrinsic...)
		return &smaller
	}) {
		members = append(members, group[0])
	}
	if members == nil {
		return intrinsic
	}
	return members
}
