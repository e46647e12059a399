package run

import (
	"context"
	"errors"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/super"
	"github.com/leeway-solver/leeway/core/internal/method/repairmac"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/portfolio"
)

// shortenTicks is what may be spent on making the reported repairs the nearest ones.
const shortenTicks = 10_000_000

func (j *job) super() error {
	rules, err := j.repairRules(j.options)
	if err != nil {
		return err
	}
	aim := j.options.Aim
	switch {
	case (aim == "largest-repair" || aim == "mean-repair") && (rules.A > 1 || rules.B == 0):
		return fault.Errorf("aim %s compares how many other variables the repairs of single breaks change; set a to 1, and b to the most that may change", aim)
	case (aim == "objective" || aim == "limit") && j.problem.Objective == nil:
		return needsObjective("aim " + aim)
	case (aim == "objective" || aim == "limit") && j.options.Allowance != nil:
		return fault.Errorf("aim %s finds the best objective itself, so option allowance has no part in it; leave one of them out", aim)
	case j.options.Method == repairmac.Name:
		if err := j.checkMACFits(rules); err != nil {
			return err
		}
	}
	if !j.settleLateness(objectiveShare) {
		return nil
	} else if aim == "objective" || aim == "limit" {
		j.bestSuper(rules)
	} else if s, start := j.settleLimit(); s != nil {
		goal := j.superGoal(s, rules, map[string]super.Aim{"largest-repair": super.LargestRepair, "mean-repair": super.MeanRepair}[aim])
		if start != nil {
			goal.Adopt(start.Incumbent, start.Method)
		}
		j.followFrom(start, goal.Run, func() *api.Result { return j.describeSuper(goal, s) })
		j.solveSuper(goal)
	}
	return nil
}

func (j *job) checkMACFits(rules *super.Rules) error {
	if rules != nil && rules.CountBreaks()*len(j.problem.Variables) > repairmac.MostCells {
		return fault.Errorf("method repair-mac keeps a whole repair for each of %d breaks, which is too much for this problem; lower a, name fewer variables in brittle, or use method auto", rules.CountBreaks())
	}
	return nil
}

func (j *job) superGoal(s *setting, rules *super.Rules, aim super.Aim) *super.Goal {
	var identical super.IdenticalJobs
	if j.options.Symmetry != "ignore" {
		identical = super.FindIdenticalJobs(s.stated, rules)
	}
	return super.New(j.effort, portfolio.Reformulate(s.problem), rules, aim, identical)
}

func (j *job) solveSuper(goal *super.Goal) {
	if j.options.Method == repairmac.Name {
		goal.Solve(repairmac.New(goal))
	} else {
		portfolio.Super(goal)
	}
}

// bestSuper looks among super solutions alone. If there are none, it gives the most repairable solution.
func (j *job) bestSuper(rules *super.Rules) {
	aim := super.AnySuper
	if j.options.Aim == "objective" {
		aim = super.BestObjective
	}
	goal := j.superGoal(j.setting, rules, aim)
	j.followFrom(nil, goal.Run, func() *api.Result {
		result := j.describeSuper(goal, j.setting)
		if result.Bound = nil; goal.Incumbent != nil && goal.Aim == super.BestObjective {
			result.Bound = new(j.problem.Objective.Sign() * goal.Bound)
			api.MarkCounts(result, "score")
		} else if goal.Incumbent != nil {
			result.Status = api.Feasible
		}
		return result
	})
	j.solveSuper(goal)
	switch {
	case goal.Incumbent != nil && goal.Aim == super.AnySuper:
		j.tightenLimit(goal)
	case goal.Incumbent == nil && goal.Proved():
		nearest := j.superGoal(j.setting, rules, super.Repairability)
		j.followFrom(nil, nearest.Run, func() *api.Result {
			result := j.describeSuper(nearest, j.setting)
			result.Notes = append(result.Notes, "There is no super solution, so the aim became repairability.")
			return result
		})
		j.solveSuper(nearest)
	}
}

// tightenLimit halves its way to the tightest limit under which a solution and all its repairs lie.
// It works with costs, which are limits negated if the objective is maximised.
func (j *job) tightenLimit(goal *super.Goal) {
	sign := -j.problem.Objective.Sign()
	root := search.ObjectiveRun(j.effort, portfolio.Reformulate(j.problem))
	search.ObjectiveSpace(root)
	least, most := -root.Bound, goal.WorstCost()
	j.followFrom(nil, goal.Run, func() *api.Result {
		result := j.describeSuper(goal, j.limitedTo(new(sign*most)))
		api.MarkCounts(result, "score")
		if result.Bound = new(sign * least); least < most {
			result.Status = api.Feasible
		}
		return result
	})
	for least < most && !j.effort.Budget.Over() {
		cost := least + (most-least)/2
		tighter := j.superGoal(j.limitedTo(new(sign*cost)), goal.Rules, super.AnySuper)
		if j.solveSuper(tighter); tighter.Incumbent != nil {
			goal, most, j.news = tighter, tighter.WorstCost(), true
		} else if tighter.Proved() {
			least = cost + 1
		}
	}
}

func (j *job) describeSuper(goal *super.Goal, s *setting) *api.Result {
	result := j.describe(goal.Run, s)
	if api.MarkCounts(result, "score", "bound"); result.Status != api.Infeasible {
		result.Bound = new(goal.MostRepairable())
	}
	if result.Solution == nil {
		return result
	}
	assessment := goal.Assessment(budget.New(context.Background(), 0, 20*shortenTicks))
	repairs, err := listRepairs(j.ctx, s.problem, goal.Rules, goal.Incumbent, assessment)
	if err != nil {
		j.defect = err
	}
	result.Score, result.Super, result.Repairs = &assessment.Repairability, &assessment.Super, repairs
	largest, total, repaired := 0, 0, 0
	for _, b := range assessment.Breaks {
		if b.Repair != nil {
			largest, total, repaired = max(largest, b.Size()), total+b.Size(), repaired+1
		}
	}
	result.LargestRepair, result.MeanRepair = &largest, new(float64(total)/float64(max(repaired, 1)))
	if assessment.Cut {
		result.Notes = append(result.Notes, "Time ran out in the search for repairs, so a break that is listed without one may yet have one.")
	}
	return result
}

// listRepairs makes the repairs the nearest ones, checks them, and names them.
func listRepairs(ctx context.Context, p *model.Problem, rules *super.Rules, values []int, a super.Assessment) ([]api.Break, error) {
	a.Shorten(p, *rules, values, budget.New(context.Background(), 0, shortenTicks))
	if !a.Verify(p, rules, values, func() { yield(ctx) }) {
		return nil, errors.New("a defect in Leeway: it found a repair that is none")
	}
	breaks := make([]api.Break, len(a.Breaks))
	for i, b := range a.Breaks {
		for _, x := range b.Broken {
			breaks[i].Broken = append(breaks[i].Broken, p.Variables[x].Name)
		}
		if b.Repair != nil {
			breaks[i].Repair = api.Solution{}
		}
		for _, change := range b.Repair {
			v := &p.Variables[change.X]
			breaks[i].Repair[v.Name] = v.Shown(change.Value)
		}
	}
	return breaks, nil
}
