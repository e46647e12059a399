package run

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/robust"
	"github.com/leeway-solver/leeway/core/internal/method/branchbound"
	"github.com/leeway-solver/leeway/core/internal/method/coverings"
	"github.com/leeway-solver/leeway/core/internal/method/lnsr"
	"github.com/leeway-solver/leeway/core/internal/portfolio"
)

func (j *job) robust() error {
	if !j.settleLateness(latenessShare) {
		return nil
	}
	s, start := j.settleLimit()
	if s == nil || start != nil && j.effort.Budget.Late() {
		return nil
	}
	if j.options.Method == coverings.Name {
		j.coverings(s, start)
		return nil
	}
	goal := robust.New(j.effort, portfolio.Reformulate(s.problem), s.scoring)
	method := cmp.Or(j.options.Method, "auto")
	j.followFrom(start, goal.Run, func() *api.Result {
		result := j.describe(goal.Run, s)
		if result.Status != api.Infeasible {
			result.Bound = new(goal.Bound)
		}
		return result
	})
	if method == "auto" {
		portfolio.Robust(goal)
		return nil
	}
	if method != branchbound.Name {
		portfolio.Begin(goal.Run, cmp.Or(j.options.Variant, lnsr.Variants()[0].Name))
	}
	if method == branchbound.Name || goal.Incumbent != nil {
		goal.Solve(j.paperMethod(method, goal))
	}
	portfolio.BreakTies(goal)
	return nil
}

// paperMethod is bb or lns, as the options have it.
func (j *job) paperMethod(name string, goal *robust.Goal) search.Method {
	if name == branchbound.Name {
		return branchbound.Choices{
			Scratch:        j.options.Restart == "scratch",
			MostNeighbours: j.options.ValueOrder == "neighbours" || j.options.ValueOrder == "" && goal.Problem.Schedule == nil,
			Bounds:         j.options.Consistency == "bounds",
		}.Method(goal)
	}
	variants := lnsr.Variants()
	return variants[max(slices.IndexFunc(variants, func(l lnsr.Variant) bool { return l.Name == j.options.Variant }), 0)].Method(goal)
}

// coverings proves nothing of the score, as it maximises something else.
func (j *job) coverings(s *setting, start *search.Run) {
	c := coverings.New(j.effort, s.problem, s.scoring)
	j.followFrom(start, c.Run, func() *api.Result {
		result := j.describe(c.Run, s)
		if result.Score == nil {
			return result
		}
		result.Coverings, result.Bound, result.Status = new(c.Merit.Value), new(s.scoring.Ceiling()), api.Feasible
		if *result.Score == *result.Bound {
			result.Status = api.Optimal
		}
		result.Notes = append(result.Notes, fmt.Sprintf(
			"This baseline counts neighbours for each constraint alone, and reaches %d of at most %d. That says little of the best score.", c.Merit.Value, c.Bound))
		return result
	})
	c.Solve(search.NewGeneral(c.Run, c.Open))
}
