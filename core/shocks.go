package core

import (
	"cmp"
	"context"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/random"
	"github.com/leeway-solver/leeway/core/internal/measure"
)

// Stress sums up seeded trials of a schedule in which durations overrun at random, and later tasks wait.
type Stress struct {
	Trials int `json:"trials"`
	// Moved and Missed are the mean numbers of tasks that start late, and of deadlines, due dates and greatest lags that the overruns break.
	Moved  float64 `json:"moved"`
	Missed float64 `json:"missed"`
	// OnTime is the share of the trials that keep every deadline, and the horizon.
	OnTime float64 `json:"onTime"`
	Finish Spread  `json:"finish"`
}

// Tally is how many trials finish at one moment.
type Tally struct {
	Finish int `json:"finish"`
	Trials int `json:"trials"`
}

// Spread is how a figure varies over trials.
type Spread struct {
	Min    int `json:"min"`
	Median int `json:"median"`
	// P90 is not exceeded in nine trials out of ten.
	P90  int     `json:"p90"`
	Max  int     `json:"max"`
	Mean float64 `json:"mean"`
}

// addShocks measures what a solution withstands.
func (r *Report) addShocks(ctx context.Context, s *setting, values []int, o *Options) {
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
	r.Stress = &Stress{
		Trials: measure.Trials, Moved: mean(moved), Missed: mean(missed), OnTime: mean(onTime),
		Finish: Spread{finishes[0], finishes[measure.Trials/2-1], finishes[measure.Trials*9/10-1], finishes[measure.Trials-1], mean(total)},
	}
	for i, finish := range finishes {
		if i == 0 || finish > finishes[i-1] {
			r.Histogram = append(r.Histogram, Tally{Finish: finish})
		}
		r.Histogram[len(r.Histogram)-1].Trials++
	}
}
