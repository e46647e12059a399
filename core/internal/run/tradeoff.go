package run

import (
	"cmp"
	"time"

	"github.com/leeway-solver/leeway/core/internal/analysis/tradeoff"
	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/portfolio"
)

func (j *job) tradeoff() error {
	if j.problem.Objective == nil {
		return needsObjective("goal tradeoff")
	} else if !j.settleLateness(objectiveShare / 2) {
		return nil
	}
	start := search.ObjectiveRun(j.effort, portfolio.Reformulate(j.problem))
	j.follow(start, func() *api.Result { return j.describe(start, j.setting) })
	start.OnChange, start.StopIfSolved = nil, j.effort.Budget.Milestone(objectiveShare/2)
	if portfolio.Optimal(start); start.Incumbent == nil {
		return nil
	}
	loosest := j.setting
	if j.options.Allowance != nil {
		loosest = j.allowing(start)
	}
	sign := -j.problem.Objective.Sign()
	under := func(cost int) *setting { return j.limitedTo(new(sign * cost)) }
	front := tradeoff.New(start, j.scoring, loosest.loosestCost(), func(cost int) *model.Problem { return under(cost).problem })
	pointTime := j.answerTime
	front.OnChange = func() {
		j.news = true
		j.effort.Budget.Reserve(pointTime * time.Duration(len(front.Points())+1))
	}
	j.current = func() *api.Result {
		var result *api.Result
		var points []api.Point
		for _, point := range front.Points() {
			// Each point is checked and measured like any other answer.
			result = j.describe(&search.Run{Incumbent: point.Values, Method: point.Method}, under(point.Cost))
			if j.defect != nil {
				return result
			}
			points = append(points, api.Point{
				Limit: *result.Limit, Objective: *result.Objective, Score: *result.Score, Solution: result.Solution, Proved: front.Bound(point.Cost) == point.Score,
			})
		}
		if result.Status, result.Front, result.Bound = api.Feasible, points, new(front.Bound(front.Loosest)); front.Proved() {
			result.Status = api.Optimal
		}
		return result
	}
	j.news = true
	front.Solve()
	return nil
}

// loosestCost is the limit on the objective, or else the worst that it can be, negated if it is maximised.
func (s *setting) loosestCost() int {
	objective := s.stated.Objective
	sign, reach := -objective.Sign(), s.stated.Range(objective.Variable)
	cost := max(sign*reach.Min, sign*reach.Max)
	if s.limit != nil {
		cost = min(cost, sign**s.limit)
	}
	if s.minimisesMakespan() {
		cost = min(cost, *cmp.Or(s.horizon, &cost))
	}
	return cost
}
