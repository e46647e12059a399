// Package reliable says which plan holds best under uncertainty: the one with the least drift, of those that end on time often enough.
//
// Plans are judged by trials, so nothing is ever proved.
package reliable

import (
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/measure/simulation"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Promise is a horizon, in steps, and the chance with which a plan is to end by it. Without a horizon, the earliest is sought.
type Promise struct {
	Horizon    *int
	Confidence float64
}

// Goal is the search for the best plan under a promise. A plan that falls short of it has a negative merit, and ties are
// then settled by its quantile. Otherwise they are settled by its cost.
type Goal struct {
	*search.Run
	*Workspace
	Promise
	// Share is that of the judging trials which must be on time. It lies a little above the confidence, as they are only a sample.
	Share float64
	// Best is the outcome of the incumbent.
	Best Outcome
	// Earliest is the least quantile of any plan that has been offered.
	Earliest int

	finishes []int
	// judged is the plan that was last judged by all trials, with its outcome.
	judged  []int
	outcome Outcome
}

// Outcome is how a plan fares in some trials. Its times are ticks.
type Outcome struct {
	// Cost is the drift. A deadline or a due date that is overrun counts like one more start that is late by as much.
	Cost float64
	// OnTime is the share that end by the horizon, and Quantile the moment by which enough of them do.
	OnTime   float64
	Quantile int
}

// New starts a run.
func New(effort *search.Effort, w *Workspace, promise Promise) *Goal {
	const standardErrors, unproved = 1.75, 1
	c := promise.Confidence
	g := &Goal{Workspace: w, Promise: promise, Share: min(c+standardErrors*math.Sqrt(c*(1-c)/float64(w.Judging.Count)), 1), Earliest: math.MaxInt}
	g.Run = search.NewRun(effort, w.Problem, unproved, g.judge)
	return g
}

// Limit is the horizon in ticks.
func (g *Goal) Limit() int {
	if g.Horizon == nil {
		return -1
	}
	return g.Ticks(*g.Horizon)
}

// Kept reports whether the incumbent keeps the promise.
func (g *Goal) Kept() bool { return g.Incumbent != nil && g.Horizon != nil && g.Merit.Value == 0 }

// WeightOf is for how many starts a deadline or a due date counts.
func (g *Goal) WeightOf(target *simulation.Target) float64 {
	if target.IsDeadline {
		return 1
	}
	return float64(target.Weight) / float64(max(g.WeightParts, 1))
}

// overrun is the weighted time by which the last trial has overrun all deadlines and due dates.
func (g *Goal) overrun() (total float64) {
	for k := range g.Targets {
		if late := g.End(g.LastOf(g.Targets[k].Tasks)) - g.Targets[k].At; late > 0 {
			total += g.WeightOf(&g.Targets[k]) * float64(late)
		}
	}
	return total
}

// Measure plays the plan that is loaded in the first so many judging trials. If the budget runs out, fewer stand for them.
func (g *Goal) Measure(trials int) (o Outcome) {
	const fewestTrials = 20
	g.Refresh(g.Judging)
	g.finishes = g.finishes[:0]
	limit, planned := g.Limit(), 0
	for _, start := range g.Planned {
		planned += start
	}
	for trial := 0; trial < min(trials, g.Judging.Count) && (trial < fewestTrials || !g.Budget.Over()); trial++ {
		finish := g.End(g.TrialOf(g.Judging, trial))
		if g.finishes, o.Cost = append(g.finishes, finish), o.Cost+float64(g.SumOfStarts()-planned)+g.overrun(); finish <= limit {
			o.OnTime++
		}
	}
	count := float64(len(g.finishes))
	return Outcome{o.Cost / count / float64(len(g.Tasks)), o.OnTime / count, simulation.Quantile(g.finishes, g.Share)}
}

// Judge is Measure for a solution, by all trials. It loads the solution, unless it was the last to be judged.
func (g *Goal) Judge(values []int) Outcome {
	if g.judged != nil && !g.Differ(values, g.judged) {
		return g.outcome
	}
	g.Take(values, nil)
	g.judged, g.outcome = append(g.judged[:0], values...), g.Measure(g.Judging.Count)
	return g.outcome
}

// Differ reports whether two solutions differ for any task.
func (g *Goal) Differ(a, b []int) bool {
	for i := range g.Tasks {
		if Differs(&g.Tasks[i], a, b) {
			return true
		}
	}
	return false
}

// Differs reports whether two solutions give a task other starts, modes or members.
func Differs(t *model.Task, a, b []int) bool {
	return slices.ContainsFunc(t.Unknowns(), func(x int) bool { return a[x] != b[x] })
}

// QuantileOf is the moment by which a solution ends in a share of the judging trials.
func (g *Goal) QuantileOf(values []int, share float64) int {
	g.Take(values, nil)
	g.Measure(g.Judging.Count)
	return simulation.Quantile(g.finishes, share)
}

// MeritOf ranks the outcome of a solution. It is worse yet if the plan itself ends after the horizon.
func (g *Goal) MeritOf(o Outcome, values []int) search.Merit {
	trials, endsLate := g.Judging.Count, g.Horizon != nil && values[g.Makespan] > *g.Horizon
	if g.Horizon != nil && o.Quantile <= g.Limit() && !endsLate {
		return search.Merit{TieBreak: -o.Cost}
	}
	short := max(int(math.Round((g.Share-o.OnTime)*float64(trials))), 1)
	if endsLate {
		short += trials
	}
	return search.Merit{Value: -short, TieBreak: -float64(o.Quantile)}
}

func (g *Goal) judge(values []int) search.Merit {
	o := g.Judge(values)
	if g.Budget.Over() && g.Incumbent != nil {
		return search.Merit{Value: search.NoSolution} // it has not met all trials
	}
	merit := g.MeritOf(o, values)
	if g.Earliest = min(g.Earliest, max(o.Quantile, g.Ticks(values[g.Makespan]))); merit.Beats(g.Merit) {
		g.Best = o
	}
	return merit
}

// Padded is the work of a task with so many deviations added to its mean. It is never less than planned.
func Padded(m simulation.Moments, deviations float64, planned int) int {
	return max(int(min(m.Mean+deviations*m.Deviation, m.Most)), planned)
}
