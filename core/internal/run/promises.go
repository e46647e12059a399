package run

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/reliable"
)

// promises is the trade-off of the goal reliable: for each of several dates, the best plan, with its chance and its drift.
func (j *job) promises() error {
	const pointTrials = 4000
	r := j.beginReliable()
	if r == nil {
		return nil
	}
	var front []api.Point
	var last *search.Run
	// The earliest date is that of a point, though the search for a later one may come across a plan that ends a little sooner.
	var earliest *int
	j.current = func() *api.Result {
		run, horizon := r.search.Goal.Run, r.search.Earliest()
		if last != nil {
			run, horizon = last, front[len(front)-1].Limit
		}
		result := r.describeUnder(run, horizon)
		result.Front, result.Limit, result.LeastHorizon = slices.Clone(front), result.Horizon, cmp.Or(earliest, new(r.search.Earliest()))
		return r.explainLimit(result, nil)
	}
	r.trials = cmp.Or(j.options.Trials, min(r.trials, pointTrials))
	r.search.FindEarliest(j.confidence(), earliestShare/2)
	dates := r.datesToPromise()
	earliest = new(r.search.Earliest())
	r.freeMissedDues()
	for k, date := range dates {
		if last != nil && (j.effort.Budget.Over() || j.effort.Budget.Late() || leavesNothingToGain(front, j.confidence())) {
			break
		}
		r.search.Keep(reliable.Promise{Horizon: &date, Confidence: j.confidence()}, 1/(float64(len(dates)-k)+0.5))
		began := time.Now()
		point := r.pointAt(date)
		if j.defect != nil {
			return j.defect
		}
		front, last, j.news = append(front, point), r.search.Goal.Run, true
		j.effort.Budget.Reserve(2 * time.Since(began))
	}
	r.over = true
	return nil
}

// leavesNothingToGain reports whether the last date has no drift left, or is all but certain and has no less drift than the one before.
func leavesNothingToGain(front []api.Point, confidence float64) bool {
	const allButCertain = 0.995
	last, before := front[len(front)-1], front[max(len(front)-2, 0)]
	return *last.Drift == 0 && *last.OnTime >= confidence || *before.OnTime > allButCertain && *last.Drift >= *before.Drift && len(front) > 1
}

// pointAt is the incumbent, checked and forecast like any other answer.
func (r *reliableJob) pointAt(date int) api.Point {
	r.over, r.replays = true, 0
	defer func() { r.over, r.replays = false, replayTicks }()
	result := r.describeUnder(r.search.Goal.Run, date)
	if result.Solution == nil {
		return api.Point{}
	}
	f := result.Forecast
	return api.Point{Limit: date, LimitAt: f.HorizonAt, Objective: *result.Objective, Score: *result.Score, Solution: result.Solution, OnTime: f.OnTime, Drift: &f.Drift}
}

// datesToPromise has two that come too soon for the confidence, the earliest that has it, and ever fewer up to
// the horizon, the allowance or else a fifth more time.
func (r *reliableJob) datesToPromise() (dates []int) {
	earliest, g := r.search.Earliest(), r.search.Goal
	for _, chance := range []float64{r.confidence() / 3, 2 * r.confidence() / 3} {
		dates = append(dates, max(interval.CeilDiv(g.QuantileOf(g.Incumbent, chance), g.Parts), g.Incumbent[g.Makespan]))
	}
	last := cmp.Or(r.promised, new(r.later(earliest, *cmp.Or(r.options.Allowance, new(0.2)))))
	for _, share := range []float64{0, 0.05, 0.1, 0.2, 0.35, 0.6, 1} {
		dates = append(dates, earliest+int(math.Ceil(share*float64(*last-earliest))))
	}
	slices.Sort(dates)
	return slices.DeleteFunc(slices.Compact(dates), func(date int) bool { return date > *last })
}
