package run

import (
	"cmp"
	"context"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/random"
	"github.com/leeway-solver/leeway/core/internal/measure"
)

// addShocks measures what a solution withstands.
func addShocks(ctx context.Context, r *api.Report, s *setting, values []int, o *api.Options) {
	overruns := measure.Overruns{Most: cmp.Or(o.Overrun, s.scoring.K), Chance: *cmp.Or(o.OverrunChance, new(0.2))}
	delays := &measure.Scoring{K: overruns.Most, Direction: measure.Up, ByRank: s.scoring.ByRank, Brittle: s.scoring.Brittle}
	r.Absorbs = new(float64(measure.NewMeter(s.problem, delays).Summarize(values, nil).Score) / float64(max(delays.Ceiling(), 1)))
	r.Sampled = new(measure.Sample(s.problem, s.scoring, values, cmp.Or(o.Moves, 2), random.New(o.Seed)))
	if s.problem.Schedule == nil {
		return
	}
	stress, source := measure.NewStress(s.problem.Schedule, values), random.New(o.Seed)
	var moved, missed, onTime, total int
	finishes := make([]int, measure.Trials)
	for i := range finishes {
		yield(ctx)
		outcome := stress.Play(overruns, source)
		finishes[i], moved, missed, total = outcome.Finish, moved+outcome.Moved, missed+outcome.Missed, total+outcome.Finish
		if outcome.Missed == 0 && (s.horizon == nil || outcome.Finish <= *s.horizon) {
			onTime++
		}
	}
	slices.Sort(finishes)
	mean := func(sum int) float64 { return float64(sum) / measure.Trials }
	r.Stress = &api.Stress{
		Trials: measure.Trials, Moved: mean(moved), Missed: mean(missed), OnTime: mean(onTime),
		Finish: api.Spread{Min: finishes[0], Median: finishes[measure.Trials/2-1], P90: finishes[measure.Trials*9/10-1], Max: finishes[measure.Trials-1], Mean: mean(total)},
	}
	for i, finish := range finishes {
		if i == 0 || finish > finishes[i-1] {
			r.Histogram = append(r.Histogram, api.Tally{Finish: finish})
		}
		r.Histogram[len(r.Histogram)-1].Trials++
	}
}
