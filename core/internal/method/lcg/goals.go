package lcg

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/encoding"
	"github.com/leeway-solver/leeway/core/internal/cp/learning"
	"github.com/leeway-solver/leeway/core/internal/goal/repair"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Goal states the merit of a run for the solver.
type Goal struct {
	merit func(*encoding.Encoding) encoding.View
	// favoursEarly says that no task gains by a later start. With that or a hint, no moment after lastMoment matters.
	favoursEarly bool
	lastMoment   int
	hint         []int
}

// AnySolution is the goal of a PlainRun.
func AnySolution() Goal {
	return Goal{merit: func(*encoding.Encoding) encoding.View { return encoding.View{} }, favoursEarly: true}
}

// Objective is the goal of an ObjectiveRun.
func Objective(p *model.Problem) Goal {
	o := p.Objective
	return Goal{favoursEarly: p.Schedule != nil && p.Schedule.FavoursEarly(o), merit: func(e *encoding.Encoding) encoding.View {
		// Where the objective is a sum, each of its variables has a better end.
		own := &model.Linear{Terms: []model.Term{{Coefficient: o.Sign(), Variable: o.Variable}}, Relation: model.Equal}
		if rules, isLinear := p.Expand(own); isLinear {
			for _, term := range rules[0].Terms {
				if x := e.Views[term.Variable].Var; term.Coefficient > 0 {
					e.Prefer(x)
				} else {
					e.Prefer(x.Neg())
				}
			}
		}
		if o.Maximize {
			return e.Views[o.Variable]
		}
		return e.Views[o.Variable].Neg()
	}}
}

// Nearest is the goal of a repair.
func Nearest(g *repair.Goal) Goal {
	distance := changes
	if g.Metric == repair.Manhattan {
		distance = shifts
	}
	return Goal{hint: g.Old.Values, lastMoment: slices.Max(g.Old.Values), merit: func(e *encoding.Encoding) encoding.View {
		return e.View(distance(e, g.Old)).Neg()
	}}
}

func changes(e *encoding.Encoding, old *repair.Old) (total encoding.Sum) {
	differences := make([][]learning.Lit, len(old.Values))
	for _, x := range old.Counted {
		differs := e.Equals(e.Views[x], old.Values[x]).Not()
		if slices.Contains(old.Displaced, x) {
			differs = learning.True
		}
		differences[old.Unit(x)] = append(differences[old.Unit(x)], differs)
	}
	for _, ways := range differences {
		total = total.Plus(1, e.Truth(e.Some(ways)))
	}
	return total
}

func shifts(e *encoding.Encoding, old *repair.Old) (total encoding.Sum) {
	for _, x := range old.Counted {
		if v := e.Views[x]; old.Unit(x) == x {
			total = total.Plus(1, e.Absolute(encoding.View{Var: v.Var, Offset: v.Offset - old.Values[x]}))
		}
	}
	return total
}

// limitTime keeps the tasks of a schedule that is Extended within a time in which some best plan lies.
func (g *Goal) limitTime(e *encoding.Encoding) {
	p := e.Problem
	if p.Schedule == nil || !p.Schedule.Extended() || !g.favoursEarly && g.hint == nil {
		return
	}
	if enough, known := p.Enough(g.lastMoment); known {
		for i := range p.Schedule.Tasks {
			e.AddClause(e.Views[p.Schedule.Tasks[i].Start].AtMost(enough))
		}
	}
}
