package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/measure/simulation"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Forecast puts trials in the user's terms. The schedule is the simulator's, which counts ticks, and so is the horizon, which may be nil.
func Forecast(s *model.Schedule, trials *simulation.Forecast, assumed simulation.Assumptions, horizon *int) *api.Forecast {
	finishes, count := trials.Finishes, float64(len(trials.Finishes))
	inUnits := func(ticks float64) float64 { return rounded(ticks / float64(s.Steps())) }
	f := &api.Forecast{
		Trials: len(finishes), Distribution: "triangular", Spread: assumed.Spread, Assumed: assumption(s, assumed), Drift: inUnits(trials.Drift),
		Finish: finishOf(s, trials), Risks: []api.Influence{}, Dues: []api.Chance{},
	}
	if assumed.Pert {
		f.Distribution = "pert"
	}
	// The count below a quantile is binomial, so its ranks one deviation away show the quantile's own.
	deviation := math.Sqrt(0.8 * 0.2 / count)
	around := finishes[simulation.RankOf(0.8+deviation, len(finishes))] - finishes[simulation.RankOf(0.8-deviation, len(finishes))]
	if f.Error = (api.Errors{Drift: inUnits(trials.DriftError), P80: inUnits(float64(around) / 2)}); horizon != nil {
		onTime := float64(sort.SearchInts(finishes, *horizon+1)) / count
		// Even if all trials agree, the next may not. So the error counts two more of each kind (Agresti and Coull 1998).
		cautious := (onTime*count + 2) / (count + 4)
		f.OnTime, f.HorizonAt, f.Error.OnTime = &onTime, dateOf(s, *horizon), new(rounded(math.Sqrt(cautious*(1-cautious)/(count+4))))
	}
	influence := func(name string, own simulation.Influence) api.Influence {
		return api.Influence{Name: name, Drift: inUnits(own.Drift), Critical: own.Critical, Sooner: inUnits(float64(own.Sooner))}
	}
	for i, own := range trials.Tasks {
		f.Tasks = append(f.Tasks, influence(s.Tasks[i].Name, own))
	}
	for k, h := range trials.Hazards {
		f.Risks = append(f.Risks, influence(h.Name, h.Influence))
		f.Risks[k].Failures = h.IsFailure
	}
	slices.SortStableFunc(f.Risks, func(a, b api.Influence) int {
		return cmp.Or(cmp.Compare(b.Sooner, a.Sooner), cmp.Compare(b.Drift, a.Drift))
	})
	for k, target := range trials.Targets {
		kind := map[bool]string{true: "deadline", false: "due"}[target.IsDeadline]
		f.Dues = append(f.Dues, api.Chance{Name: target.Name, Kind: kind, By: s.InUnits(target.At), ByAt: dateOf(s, target.At), Chance: float64(trials.Met[k]) / count})
	}
	return f
}

// rounded drops the digits that mean nothing.
func rounded(v float64) float64 { return math.Round(v*1e6) / 1e6 }

// dateOf is that of an end. It is empty if the plan has none, or the end never comes.
func dateOf(s *model.Schedule, end int) string {
	if s.Clock == nil || end >= s.Latest() {
		return ""
	}
	return s.Clock.Date(s.Clock.Tick(end, true) + s.Clock.Minute - 1).String()
}

func finishOf(s *model.Schedule, trials *simulation.Forecast) (f api.Finish) {
	at := func(share float64) (float64, string) {
		finish := trials.Finishes[simulation.RankOf(share, len(trials.Finishes))]
		return rounded(s.InUnits(finish)), dateOf(s, finish)
	}
	f.P50, f.P50At = at(0.5)
	f.P80, f.P80At = at(0.8)
	f.P95, f.P95At = at(0.95)
	finishes := trials.Finishes[:len(trials.Finishes)-trials.Stranded]
	for _, finish := range finishes {
		f.Mean += s.InUnits(finish) / float64(len(finishes))
	}
	f.Mean, f.Histogram = rounded(f.Mean), histogram(s, finishes)
	return f
}

// histogram has at most about thirty bins, of a round width.
func histogram(s *model.Schedule, finishes []int) []api.Bin {
	const mostBins = 30
	bins := []api.Bin{}
	if len(finishes) == 0 {
		return bins
	}
	first, last := finishes[0], finishes[len(finishes)-1]
	width := s.Steps()
	for k := 0; width*mostBins < last-first; k++ {
		width = width * [...]int{4, 5, 4}[k%3] / 2
	}
	for first < last && width%2 == 0 && width*mostBins/2 >= last-first && width <= s.Steps() {
		width /= 2
	}
	for to := interval.CeilDiv(first, width) * width; len(finishes) > 0; to += width {
		count := sort.SearchInts(finishes, to+1)
		bins, finishes = append(bins, api.Bin{From: s.InUnits(to - width), To: s.InUnits(to), ToAt: dateOf(s, to), Trials: count}), finishes[count:]
	}
	return bins
}

func assumption(s *model.Schedule, assumed simulation.Assumptions) string {
	low, high := assumed.Range()
	text := fmt.Sprintf("No task has estimates, so each was taken to last from %g to %g times its duration.", low, high)
	switch all := !slices.ContainsFunc(s.Tasks, func(t model.Task) bool { return t.Estimates == nil && t.Longest() > 0 }); {
	case all:
		return "Each task was taken to last between its estimates."
	case !s.HasEstimates() && low == high:
		return "No task has estimates, and the spread is none, so each was taken to last just its duration."
	case low == high:
		return "Tasks without estimates were taken to last just their durations. The option spread lets them vary."
	case s.HasEstimates():
		return strings.Replace(text, "No task has estimates, so each", "Each task without estimates", 1)
	}
	return text
}

// Percent writes a chance. It never rounds one up to certainty.
func Percent(chance float64) string {
	percent := math.Round(100 * chance)
	if percent == 100 && chance < 1 {
		percent = 99
	}
	return fmt.Sprintf("%g%%", percent)
}

// DoubtfulDues names the deadlines and due dates whose chance is below the confidence.
func DoubtfulDues(f *api.Forecast, confidence float64) []string {
	var doubtful []string
	for _, due := range f.Dues {
		if due.Chance < confidence {
			doubtful = append(doubtful, due.Name+" "+Percent(due.Chance))
		}
	}
	if doubtful == nil {
		return nil
	}
	return []string{fmt.Sprintf("Some deadlines or due dates have less than a chance of %s of being met: %s.", Percent(confidence), fault.Listed(doubtful))}
}
