package run

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/leeway-solver/leeway/core/internal/analysis/promise"
	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/goal/reliable"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/portfolio"
	"github.com/leeway-solver/leeway/core/internal/run/report"
)

// earliestShare is the part of the time in which a search without a horizon looks for the earliest.
const earliestShare = 0.3

// reliableJob is a job that promises a date.
type reliableJob struct {
	*job
	*forecaster
	search *promise.Search
	// promised is the horizon, which may be missed, and so is no constraint. Chosen says that it was not given.
	promised *int
	chosen   bool
	// earliest is the horizon that it was chosen from, once it is.
	earliest int
	// leastLateness is set once the limit on that is lifted.
	leastLateness *int
	// over says that the search has ended, so that the next result is the answer.
	over bool
	// unbuffered says that it has ended with a plan that has no buffer at all.
	unbuffered bool
}

func (j *job) confidence() float64 { return *cmp.Or(j.options.Confidence, new(0.8)) }

func checkPromise(problem *format.File, o *api.Options) error {
	switch {
	case !api.Promises(o):
		return nil
	case problem.Schedule == nil:
		return fault.Errorf("goal reliable is for schedules, and this problem has no tasks; use the goal robust")
	case o.Allowance != nil && o.Horizon != nil && o.Distance != "balanced":
		return fault.Errorf("option allowance chooses a horizon, and option horizon gives one; leave one of them out")
	}
	return problem.UncertaintyFault
}

// beginReliable takes the horizon out of the constraints, and finds a first plan. It returns nil if there is none.
func (j *job) beginReliable() *reliableJob {
	r := &reliableJob{job: j, forecaster: newForecaster(j.stated.Schedule, j.options, true), promised: j.horizon, chosen: j.horizon == nil}
	free := *j.setting
	if free.horizon = nil; j.minimisesMakespan() {
		free.limit = nil
	}
	if j.setting = free.limitedTo(free.limit); !j.settleLateness(objectiveShare / 2) {
		return nil
	}
	shortest := *j.problem
	shortest.Objective = &model.Objective{Variable: shortest.Schedule.Makespan}
	run := search.ObjectiveRun(j.effort, portfolio.Reformulate(&shortest))
	j.follow(run, func() *api.Result { return unproved(j.describe(run, j.setting)) })
	// Any plan will do to start from, but one that ends by the horizon is worth more time.
	run.OnChange, run.StopIfSolved, j.news = nil, j.effort.Budget.Milestone(0.2), false
	run.Exchange = func() {
		if run.Incumbent != nil && (r.promised == nil || -run.Merit.Value <= *r.promised) {
			run.StopIfSolved = j.effort.Budget.Milestone(0)
		}
	}
	if portfolio.Optimal(run); run.Incumbent == nil {
		return nil
	}
	r.search = promise.New(j.effort, reliable.NewWorkspace(j.problem, r.assumed, r.present, j.options.Seed, j.effort.Budget), run.Incumbent, run.Method)
	j.first = nil
	return r
}

func (j *job) reliable() error {
	r := j.beginReliable()
	if r == nil {
		return nil
	}
	r.search.OnGoal = func(g *reliable.Goal) { j.follow(g.Run, func() *api.Result { return r.describe(g) }) }
	if r.chosen || j.options.Allowance != nil {
		r.search.FindEarliest(j.confidence(), earliestShare)
		horizon := r.allowed()
		if j.member != nil {
			horizon = j.member.agreeOn(horizon, r.search.Goal.Run)
		}
		if r.chosen = r.chosen || horizon != nil && *horizon < *r.promised; r.chosen {
			r.promised, r.earliest = horizon, r.search.Earliest()
		}
	}
	if r.promised != nil {
		r.freeMissedDues()
		r.search.Keep(reliable.Promise{Horizon: r.promised, Confidence: j.confidence()}, r.searchShare())
	}
	r.unbuffered = !j.helps() && !r.search.HasBuffers(r.search.Best())
	r.over = true
	return nil
}

// freeMissedDues lets buffers add to the lateness of what is late anyway, as the planned lateness would only be fiction.
// The due dates that are met stay met.
func (r *reliableJob) freeMissedDues() {
	if r.lateness == nil || *r.lateness == 0 || r.options.LatenessLimit != nil {
		return
	}
	s, best := r.stated.Schedule, r.search.Best()
	free := *r.setting
	free.lateness, free.stated = nil, r.stated.WithDeadlinesFor(slices.DeleteFunc(slices.Clone(s.Dues), func(due model.Due) bool { return s.LateBy(&due, best) > 0 }))
	r.setting, r.leastLateness, r.latenessOpen = free.limitedTo(free.limit), r.lateness, false
	r.search.Restrict(r.problem)
}

// searchShare is the part of the time that is left once enough is kept for the forecast.
func (r *reliableJob) searchShare() float64 {
	const trialsPerTrial, mostKept = 3, 0.25 // a forecast also draws, and finds the floats
	return 1 - min(float64(trialsPerTrial*r.trials*r.search.Cost()+r.replays)/float64(r.effort.Budget.Left()+1), mostKept)
}

// allowed is the earliest horizon that has the confidence, with the allowance.
func (r *reliableJob) allowed() *int { return new(r.later(r.search.Earliest(), r.reliableAllowance())) }

// later is a moment that is put off by a share of the time that lies ahead of it.
func (r *reliableJob) later(moment int, share float64) int {
	const roundingError = 1e-9
	ahead := max(moment-*cmp.Or(r.options.Now, new(0)), 0)
	return min(moment+int(float64(ahead)*share+roundingError), r.stated.Schedule.Latest())
}

func (r *reliableJob) reliableAllowance() float64 { return *cmp.Or(r.options.Allowance, new(0.02)) }

func (r *reliableJob) describe(g *reliable.Goal) *api.Result {
	horizon, s := cmp.Or(r.promised, r.allowed()), r.stated.Schedule
	result := r.describeUnder(g.Run, *horizon)
	if result.Solution == nil {
		return result
	}
	r.explainLimit(result, nil)
	earliest := cmp.Or(r.earliest, r.search.Earliest())
	if r.chosen {
		result.LeastHorizon = &earliest
		result.Notes = append(result.Notes, fmt.Sprintf("The horizon was chosen as %s: the earliest that was found to have a chance of %s, %s, with an allowance of %g%%.",
			s.Moment(*horizon, true), report.Percent(r.confidence()), s.Moment(earliest, true), float32(100*r.reliableAllowance())))
	} else if r.fallsShort(g, result.Forecast) {
		result.LeastHorizon = new(max(earliest, *horizon+1))
		result.Warnings = append(result.Warnings, fmt.Sprintf("No plan was found that ends by %s with a chance of %s. This one has the best chance, %s. For %[2]s, promise %[4]s.",
			s.Moment(*horizon, true), report.Percent(r.confidence()), report.Percent(*result.Forecast.OnTime), s.Moment(*result.LeastHorizon, true)))
	}
	if result.LeastHorizon != nil && s.Clock != nil {
		result.LeastHorizonAt = s.Moment(*result.LeastHorizon, true)
	}
	r.warnOfCoarseSteps(result, g.Incumbent)
	return result
}

// fallsShort reports whether the search has not kept the promise, and the forecast does not show that it is kept all the same.
func (r *reliableJob) fallsShort(g *reliable.Goal, f *api.Forecast) bool {
	kept := g.Horizon == nil || g.Kept() && *g.Horizon == *r.promised && g.Share >= r.confidence()
	return !kept && (*f.OnTime < r.confidence() || g.Incumbent[g.Makespan] > *r.promised)
}

// describeUnder is the result of a run, scored under the horizon if the plan keeps that, with its forecast.
func (r *reliableJob) describeUnder(run *search.Run, horizon int) *api.Result {
	scored := *r.setting
	scored.horizon = new(max(horizon, run.Incumbent[r.stated.Schedule.Makespan]))
	result := r.job.describe(run, scored.limitedTo(scored.limit))
	if result.Status, result.Horizon = api.Feasible, &horizon; result.Solution != nil {
		r.addForecast(result, run.Incumbent, &horizon)
	}
	if s := r.stated.Schedule; r.leastLateness != nil && run.Incumbent[s.Lateness] > *r.leastLateness {
		result.Notes = append(result.Notes, fmt.Sprintf("What misses its due date anyway has buffers too. Without them the planned lateness could be %g, and the option latenessLimit holds it there.",
			s.LatenessInUnits(*r.leastLateness)))
	}
	if !r.minimisesMakespan() && r.limit == nil {
		result.Warnings = append(result.Warnings, "A reliable plan pays no heed to the written objective. The option limit bounds that.")
	}
	return result
}

// addForecast is brief for a report of progress, and after an abort. It keeps time for the full one.
func (r *reliableJob) addForecast(result *api.Result, values []int, horizon *int) {
	const briefDraws, fewestTrials = 100_000, 100
	b, trials, replays := r.effort.Budget, r.trials, r.replays
	if !r.over || r.ctx.Err() != nil {
		trials, replays = min(r.trials, max(briefDraws/len(r.Tasks), fewestTrials)), 0
	}
	began, limited := b.Elapsed(), r.over && r.options.Effort == 0
	limit := time.Duration(cmp.Or(r.options.TimeLimit, defaultTime.Seconds()) * float64(time.Second))
	forecast, warnings := r.forecast(values, horizon, trials, replays, func() bool {
		yield(r.ctx)
		return !limited || b.Elapsed() < max(limit+limit/10, began+limit/20, began+50*time.Millisecond)
	})
	result.Forecast, result.Confidence, result.Notes = forecast, new(r.confidence()), append(result.Notes, forecast.Assumed)
	result.Warnings = slices.Concat(result.Warnings, warnings, report.DoubtfulDues(forecast, r.confidence()))
}

// warnOfCoarseSteps offers finer ones if a typical task would need less than half a step of buffer, or not much more and none has any.
func (r *reliableJob) warnOfCoarseSteps(result *api.Result, values []int) {
	s, wanted, uncertain := r.stated.Schedule, 0.0, 0.0
	r.Load(values)
	for i := range r.Tasks {
		if m := r.MomentsOf(i); m.Deviation > 0 {
			wanted, uncertain = wanted+(max(m.Mean-float64(r.Durations[i]), 0)+m.Deviation)/float64(r.Parts), uncertain+1
		}
	}
	enough := 0.5
	if r.unbuffered && (r.chosen || result.LeastHorizon == nil) {
		enough = 2
	}
	if uncertain == 0 || result.Forecast.Drift == 0 || wanted/uncertain >= enough {
		return
	}
	parts := 2
	for float64(parts)*wanted/uncertain < 2 && 2*parts*s.Steps() <= model.MaxScale && parts < 64 {
		parts *= 2
	}
	if parts*s.Steps() <= model.MaxScale && !s.Inferred {
		result.FinerScale = parts * s.Steps()
		result.Warnings = append(result.Warnings, fmt.Sprintf("The plan moves in steps of %s, which is too coarse to hold the buffers that it needs. Set the option scale to %d for finer steps, of %g.",
			s.Length(1), result.FinerScale, math.Round(1e6/float64(result.FinerScale))/1e6))
	}
}
