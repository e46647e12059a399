package repair

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Goal is the search for the solution at the least distance. Its merit is that distance, negated.
type Goal struct {
	*search.Run
	Old    *Old
	Metric Metric
	// most bounds the distance by each metric.
	most [2]int
}

// New starts a run.
func New(effort *search.Effort, p *model.Problem, old *Old, metric Metric) *Goal {
	g := &Goal{Old: old, Metric: metric, most: [2]int{len(old.Counted), interval.Huge / 2}}
	g.Run = search.NewRun(effort, p, 0, func(values []int) search.Merit {
		by := old.Distances(values)
		if by[Hamming] > g.most[Hamming] || by[Manhattan] > g.most[Manhattan] {
			return search.Merit{Value: search.NoSolution}
		}
		return search.Merit{Value: -by[metric], TieBreak: -float64(by[metric.Other()])}
	})
	return g
}

// Tied is the search by the other metric, among the solutions that are as near as this one's best.
func (g *Goal) Tied() *Goal {
	tied := New(g.Effort, g.Problem, g.Old, g.Metric.Other())
	tied.most[g.Metric], tied.Relations = -g.Merit.Value, g.Relations
	tied.Offer(g.Incumbent, g.Method)
	return tied
}

// AsNear is the rule that a solution is no further from the old one than the best, by the goal's metric.
func (g *Goal) AsNear() model.Rule {
	return &nearness{g.Old, g.Metric, g.Old.Distances(g.Incumbent)[g.Metric]}
}

type nearness struct {
	old    *Old
	metric Metric
	most   int
}

func (r *nearness) Scope() []int            { return r.old.Counted }
func (r *nearness) Holds(values []int) bool { return r.old.Distances(values)[r.metric] <= r.most }

// Open opens a space for the general methods, or returns nil if the run can go no further.
func (g *Goal) Open(*search.Run) *search.Space {
	s := search.NewSpace(g.Run)
	d := postDistance(s, g.Old, g.most)
	s.Merit, s.Focus = model.Term{Coefficient: -1, Variable: d.totals[g.Metric]}, g.Old.Changed
	if s.LimitTime(slices.Max(g.Old.Values)); !s.Open() {
		return nil
	} else if g.Old.Tasks == nil && g.Old.Displaced == nil {
		g.Prove(s.UpperBound() - countCores(s, d.flags))
	}
	return s
}

// Confine keeps another goal's space to solutions that are as near as the best, by both metrics.
// It returns nil if the space is nil, or its run can go no further.
func (g *Goal) Confine(s *search.Space) *search.Space {
	if s == nil {
		return nil
	}
	prefer, goalBrancher := s.Prefer, s.GoalBrancher
	postDistance(s, g.Old, g.Old.Distances(g.Incumbent))
	s.Prefer, s.GoalBrancher = prefer, search.InTurn{s.GoalBrancher, goalBrancher}
	if !s.PropagateRoot() {
		return nil
	}
	return s
}

// countCores counts sets of variables, no two with one in common, that propagation shows cannot all stay.
// One of each must move, which adds at least one to either distance. It spends only a few turns.
func countCores(s *search.Space, flags []int) (cores int) {
	e := s.Engine
	defer e.RestoreTo(0)
	open := slices.DeleteFunc(slices.Clone(flags), e.Fixed)
	keep := func(flag int) bool { return e.Fix(flag, 0) && e.Propagate() }
	for until := e.Budget.Spent() + 40*search.TurnTicks; ; cores++ {
		// The flag at which keeping them in turn fails is in a core. It is kept first from then on,
		// and only those before it are tried again, until the core fails by itself.
		var core []int
		for candidates := open; ; {
			e.RestoreTo(0)
			if e.Save(); slices.ContainsFunc(core, func(flag int) bool { return !keep(flag) }) {
				break
			}
			at := slices.IndexFunc(candidates, func(flag int) bool { return !keep(flag) })
			if at < 0 || e.Budget.Spent() > until {
				return cores
			}
			core, candidates = append(core, candidates[at]), candidates[:at]
		}
		if e.Budget.Over() {
			return cores
		}
		open = slices.DeleteFunc(open, func(flag int) bool { return slices.Contains(core, flag) })
	}
}
