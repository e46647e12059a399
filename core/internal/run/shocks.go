package run

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/base/random"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/measure/simulation"
)

// addShocks measures what a solution withstands.
func addShocks(b *budget.Budget, r *api.Report, s *setting, values []int, o *api.Options) {
	overruns := simulation.Overruns{Most: cmp.Or(o.Overrun, s.scoring.K), Chance: *cmp.Or(o.OverrunChance, new(0.2))}
	delays := &measure.Scoring{K: overruns.Most, Direction: measure.Up, ByRank: s.scoring.ByRank, Brittle: s.scoring.Brittle}
	absorbed := *r.Score
	if delays.K != s.scoring.K || s.scoring.Direction != measure.Up {
		absorbed = measure.NewMeter(s.problem, delays).Summarize(values, nil).Score
	}
	r.Absorbs = new(float64(absorbed) / float64(max(delays.Ceiling(), 1)))
	if s.problem.Schedule != nil {
		addStress(r, s, values, overruns, o.Seed, within(b, 0.5))
	}
	if sampled, all := measure.Sample(s.problem, s.scoring, values, cmp.Or(o.Moves, 2), random.New(o.Seed), within(b, 0.7)); all {
		r.Sampled = &sampled
	} else {
		r.Notes = append(r.Notes, "Time ran out in the sampled trials, which are left out.")
	}
}

// within reports whether a share of what is left of a budget still lasts.
func within(b *budget.Budget, share float64) func() bool {
	end := b.Milestone(share)
	return func() bool { return b.Spend(search.TurnTicks) && !end.Reached() }
}

// addStress plays at least one trial, and then as many as there is time for.
func addStress(r *api.Report, s *setting, values []int, overruns simulation.Overruns, seed int, more func() bool) {
	stress, source := simulation.NewStress(s.problem.Schedule, values), random.New(seed)
	var moved, missed, onTime, total int
	var finishes []int
	for len(finishes) == 0 || len(finishes) < measure.Trials && more() {
		outcome := stress.Trial(overruns, source)
		finishes, moved, missed, total = append(finishes, outcome.Finish), moved+outcome.Moved, missed+outcome.Missed, total+outcome.Finish
		if outcome.Missed == 0 && (s.horizon == nil || outcome.Finish <= *s.horizon) {
			onTime++
		}
	}
	slices.Sort(finishes)
	n := len(finishes)
	if n < measure.Trials {
		r.Notes = append(r.Notes, fmt.Sprintf("Time ran out in the stress test, after %d of its %d trials.", n, measure.Trials))
	}
	mean := func(sum int) float64 { return float64(sum) / float64(n) }
	r.Stress = &api.Stress{
		Trials: n, Moved: mean(moved), Missed: mean(missed), OnTime: mean(onTime),
		Finish: api.Spread{Min: finishes[0], Median: finishes[(n-1)/2], P90: finishes[(9*n-1)/10], Max: finishes[n-1], Mean: mean(total)},
	}
	for i, finish := range finishes {
		if i == 0 || finish > finishes[i-1] {
			r.Histogram = append(r.Histogram, api.Tally{Finish: finish})
		}
		r.Histogram[len(r.Histogram)-1].Trials++
	}
}
