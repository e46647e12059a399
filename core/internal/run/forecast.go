package run

import (
	"cmp"
	"fmt"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/measure/simulation"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/run/report"
)

// forecaster makes the forecasts of one call.
type forecaster struct {
	*simulation.Sampler
	assumed simulation.Assumptions
	present simulation.Present
	stream  simulation.Stream
	// Replays is the ticks that may go into making exact how much sooner a plan would end if a task were certain.
	trials, replays int
	// finishes has those of the last forecast, in order.
	finishes []int
}

// replayTicks is about a tenth of a second.
const replayTicks = 25_000_000

func newForecaster(s *model.Schedule, o *api.Options, onlyFacts bool) *forecaster {
	const draws, fewestTrials, mostTrials = 1_500_000, 2000, 10_000
	f := &forecaster{
		assumed: simulation.Assumptions{Spread: cmp.Or(o.Spread, "medium"), Pert: o.Distribution == "pert"}, present: simulation.Present{Now: o.Now, OnlyFacts: onlyFacts},
		replays: replayTicks, stream: simulation.NewStream(o.Seed, simulation.Forecasting), trials: cmp.Or(o.Trials, min(max(draws/len(s.Tasks)/1000*1000, fewestTrials), mostTrials)),
	}
	if o.Spread == "" && s.HasEstimates() {
		f.assumed.Spread = "none"
	}
	f.Sampler = simulation.NewSampler(simulation.New(s, simulation.PartsFor(s), f.present), f.assumed)
	return f
}

// forecast plays so many trials of a plan, or as many as more allows. The horizon may be nil.
func (f *forecaster) forecast(values []int, horizon *int, trials, replays int, more func() bool) (_ *api.Forecast, warnings []string) {
	f.Load(values)
	if horizon != nil {
		horizon = new(*horizon * f.Parts)
	}
	played := f.Forecast(f.stream, trials, replays, more)
	if f.finishes = played.Finishes; played.Stranded > 0 {
		warnings = append(warnings, fmt.Sprintf("In %d of %d trials the plan never ends, as a task is delayed until a resource that it needs is gone for good.",
			played.Stranded, len(played.Finishes)))
	}
	return report.Forecast(f.Schedule, played, f.assumed, horizon), warnings
}

// dateWith is the first step by which a share of the trials of the last forecast have ended.
func (f *forecaster) dateWith(chance float64) int {
	return interval.CeilDiv(f.finishes[simulation.RankOf(chance, len(f.finishes))], f.Parts)
}
