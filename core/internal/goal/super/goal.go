package super

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/cp/incremental"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Aim is what a search optimises.
type Aim uint8

// The aims. The first three take the most repairable solution, which is a super solution if there is one.
const (
	Repairability Aim = iota
	// LargestRepair and MeanRepair settle ties by the number of other variables that repairs change.
	LargestRepair
	MeanRepair
	// AnySuper accepts only super solutions, and BestObjective the one with the best objective.
	AnySuper
	BestObjective
)

// Goal is the search for a super solution of one problem.
type Goal struct {
	*search.Run
	Rules *Rules
	Aim   Aim
	// Unordered is the problem without the order on identical jobs.
	Unordered *model.Problem

	// assessment is that of the best solution.
	assessment Assessment
	identical  IdenticalJobs
	Finder     *Finder
	// weight is the merit of one more repairable variable, which outweighs all sizes of repairs.
	weight int
}

// New starts a run.
func New(effort *search.Effort, p *model.Problem, rules *Rules, aim Aim, identical IdenticalJobs) *Goal {
	g := &Goal{Rules: rules, Aim: aim, Unordered: p, identical: identical, weight: 1}
	p = p.With(identical.constraints()...)
	if aim == LargestRepair || aim == MeanRepair {
		g.weight += rules.B * len(rules.Brittle)
	}
	bound := g.MeritOf(len(rules.Brittle), true, 0, 0)
	if aim == BestObjective {
		bound = search.ObjectiveRun(effort, p).Bound
	}
	g.Run = search.NewRun(effort, p, bound, g.judge)
	g.Finder = newFinder(p, rules, incremental.New(p, g.Relations, effort.Budget), effort.Budget)
	return g
}

// MeritOf ranks a super solution above one in which only the single breaks have repairs.
func (g *Goal) MeritOf(repairability int, super bool, largest, total int) int {
	switch {
	case g.Aim >= AnySuper && !super:
		return search.NoSolution
	case g.Aim == LargestRepair:
		return repairability*g.weight - largest
	case g.Aim == MeanRepair:
		return repairability*g.weight - total
	case super:
		return repairability + 1
	}
	return repairability
}

// MostRepairable is the bound on repairability that the run has proved.
func (g *Goal) MostRepairable() int {
	return min(interval.CeilDiv(g.Bound, g.weight), len(g.Rules.Brittle))
}

// Adopt offers a solution of the Unordered problem.
func (g *Goal) Adopt(values []int, method string) { g.Offer(g.identical.Sorted(values), method) }

// Assessment is that of the best solution. The search leaves out the breaks of several variables
// once a single one has failed, so it may take some of the budget to fill them in.
func (g *Goal) Assessment(b *budget.Budget) Assessment {
	if g.Rules.A > 1 && g.assessment.Repairability < len(g.Rules.Brittle) {
		if whole := Assess(g.Problem, g.Rules, g.Incumbent, b); whole.Repairability >= g.assessment.Repairability {
			return whole
		}
	}
	return g.assessment
}

// WorstCost is the worst objective of the best solution and its repairs, negated if it is maximised.
func (g *Goal) WorstCost() int {
	objective := g.Problem.Objective
	worst := -objective.Sign() * g.Incumbent[objective.Variable]
	for _, b := range g.assessment.Breaks {
		values := slices.Clone(g.Incumbent)
		for _, change := range b.Repair {
			values[change.X] = change.Value
		}
		g.Problem.Derive(values)
		worst = max(worst, -objective.Sign()*values[objective.Variable])
	}
	return worst
}

func (g *Goal) judge(values []int) search.Merit {
	a, largest, total := g.Finder.assess(values, false), 0, 0
	for _, b := range a.Breaks {
		largest, total = max(largest, b.Size()), total+max(b.Size(), 0)
	}
	merit := search.Merit{Value: g.MeritOf(a.Repairability, a.Super, largest, total), TieBreak: -float64(total)}
	if a.Super && g.Aim == BestObjective {
		merit.Value = g.Problem.Objective.Sign() * values[g.Problem.Objective.Variable]
	}
	if merit.Value > search.NoSolution && merit.Beats(g.Merit) {
		g.assessment = a
	}
	return merit
}

// Open opens a space in which repairs are sought near each break, or returns nil if the run can go no further.
func (g *Goal) Open(*search.Run) *search.Space {
	s := g.OpenUnwatched(true)
	if s == nil {
		return nil
	}
	if g.Aim != BestObjective {
		s.Prefer = func(x int) int {
			if low, high := s.Engine.Min(x), s.Engine.Max(x); s.Randomised && high-low < engine.MostNarrow {
				return s.Engine.Next(x, [3]int{low, high, g.Random.Between(low, high)}[g.Random.Below(3)])
			}
			return s.Engine.Min(x)
		}
	}
	witnesses := make([]Repair, len(g.Rules.Brittle))
	const patience = 20_000 // ticks; a search that takes longer is left until more is fixed
	w := g.Watch(s, len(witnesses), witnesses, func(i int, broken []int, others int) bool {
		if g.Finder.holds(broken, witnesses[i], others) {
			return true
		}
		if repair := g.Finder.find(broken, others, patience); repair != nil {
			witnesses[i] = repair
			return true
		}
		return g.Finder.gaveUp
	})
	if w == nil {
		return nil
	}
	return s
}

// OpenUnwatched posts the problem, and narrows the values that repairs may take by propagation without symmetry breaking.
func (g *Goal) OpenUnwatched(shave bool) *search.Space {
	loose := search.PlainSpace(search.PlainRun(g.Effort, g.Problem.Loosened()))
	if loose == nil || shave && !loose.Shave() {
		if !g.Budget.Over() {
			g.Prove(search.NoSolution)
		}
		return nil
	}
	for x := range g.Finder.Limits {
		g.Finder.Limits[x] = loose.Engine.Range(x)
	}
	var s *search.Space
	if g.Aim == BestObjective {
		s = search.ObjectiveSpace(g.Run)
	} else if s = search.PlainSpace(g.Run); s != nil {
		s.Merit.Variable = s.Engine.AddBounds(search.NoSolution+1, g.Bound)
	}
	for x := 0; s != nil && x < len(g.Finder.Limits); x++ {
		if !s.Engine.SetRange(x, g.Finder.Limits[x]) {
			g.Prove(search.NoSolution)
			return nil
		}
	}
	return s
}

// PlansOfBest lists the breaks of the best solution, with their repairs.
func (g *Goal) PlansOfBest() []Break { return g.assessment.Breaks }
