package run

import (
	"fmt"

	"github.com/leeway-solver/leeway/core/internal/analysis/promise"
	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/goal/reliable"
	"github.com/leeway-solver/leeway/core/internal/goal/repair"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/run/report"
)

// This file has a repair keep its plan reliable.

func newReliableRepair(j *job) *reliableJob {
	// A task that was planned before now has started, or else the repair has moved it.
	return &reliableJob{job: j, forecaster: newForecaster(j.stated.Schedule, j.options, false), promised: j.horizon, chosen: j.horizon == nil}
}

// leastDrift looks among the repairs that are as near as the goal's best. Without a horizon, it promises what that one can, with the allowance.
func (r *reliableJob) leastDrift(goal *repair.Goal) []int {
	near := goal.Problem.With(model.Constraint{Rule: goal.AsNear()})
	r.search = promise.New(r.effort, reliable.NewWorkspace(near, r.assumed, r.present, r.options.Seed, r.effort.Budget), goal.Incumbent, goal.Method)
	if r.chosen {
		r.search.FindEarliest(r.confidence(), 0)
		r.promised = r.allowed()
	}
	r.search.Mend(reliable.Promise{Horizon: r.promised, Confidence: r.confidence()}, goal.Old.Values)
	return r.search.Goal.Incumbent
}

// addRepairForecast warns if the promise is in doubt.
func (r *reliableJob) addRepairForecast(result *api.Result, values []int) {
	if unproved(result); values == nil || result.Solution == nil {
		return
	}
	r.addForecast(result, values, r.promised)
	f, s := result.Forecast, r.stated.Schedule
	if r.promised == nil {
		return
	} else if result.Horizon = r.promised; r.chosen {
		result.Notes = append(result.Notes, fmt.Sprintf("The horizon was chosen as %s: the earliest for which the nearest repair has a chance of %s, with an allowance of %g%%.",
			s.Moment(*r.promised, true), report.Percent(r.confidence()), float32(100*r.reliableAllowance())))
	} else if *f.OnTime < r.confidence() && r.over {
		if result.LeastHorizon = new(r.dateWith(r.confidence())); s.Clock != nil {
			result.LeastHorizonAt = s.Moment(*result.LeastHorizon, true)
		}
		result.Warnings = append(result.Warnings, fmt.Sprintf("After this repair, the chance of ending by %s is %s. For %s, promise %s, or solve anew.",
			s.Moment(*r.promised, true), report.Percent(*f.OnTime), report.Percent(r.confidence()), s.Moment(*result.LeastHorizon, true)))
	}
}
