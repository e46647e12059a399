// Package descent improves a reliable plan in whole steps, by trying small changes against the judging trials.
//
// It mends what rounding has spoilt, which matters most where steps are long beside the uncertainty, and it keeps any constraint.
package descent

import (
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/reliable"
)

// Name is the name of the method.
const Name = "descent"

// A change must pass so many trials before it gets more. Most fail at the first stage.
func stages() [2]int { return [2]int{128, 1024} }

type descent struct {
	*reliable.Goal
	// old, if set, is a plan whose starts and choices a task may return to. Moved lists the tasks that have left them.
	old, moved     []int
	current, tried []int
	merit          search.Merit
	// outcomes are those of the current plan at each stage, and triedOutcomes those of the plan that was tried last.
	outcomes, triedOutcomes [2]reliable.Outcome
	until                   int
}

// Improve changes a solution until so many changes in a row have failed, or so many ticks are spent. It offers the goal each better one.
func Improve(g *reliable.Goal, values, old []int, patience, ticks int) {
	(&descent{Goal: g, old: old, until: g.Budget.Spent() + ticks}).improve(values, patience)
}

// Explore is iterated local search. It kicks the incumbent into another order, and descends from there by few trials.
// It ends when so many kicks in a row have failed, or so many ticks are spent.
func Explore(g *reliable.Goal, old []int, kicks, ticks int) {
	const mostTries = 200
	d, patience := &descent{Goal: g, old: old, until: g.Budget.Spent() + ticks}, 12*len(g.Tasks)
	for failed := 0; failed < kicks && d.goesOn(); failed++ {
		d.adopt(g.Incumbent, g.Merit)
		incumbent, kicked := *d, false
		for try := 0; try < mostTries && !kicked && d.goesOn(); try++ {
			kicked = d.change(true)
		}
		if !kicked {
			continue
		}
		d.adopt(d.tried, search.Merit{})
		d.triedOutcomes = d.outcomes
		d.merit = d.roughMerit()
		if d.descend(patience, d.roughMerit); d.Differ(d.current, g.Incumbent) && incumbent.mayLoseTo(d.outcomes[1], 1) {
			if d.improve(d.current, patience/2); g.Merit.Beats(incumbent.merit) {
				failed = 0
			}
		}
	}
}

func (d *descent) goesOn() bool { return d.Budget.Spend(500) && d.Budget.Spent() < d.until }

func (d *descent) improve(values []int, patience int) {
	if merit := d.Offer(values, Name); merit.Value > search.NoSolution {
		d.adopt(values, merit)
		d.descend(patience, func() search.Merit { return d.Offer(d.tried, Name) })
	}
}

// roughMerit is that of the plan that was tried last, by the trials of the last stage.
func (d *descent) roughMerit() search.Merit { return d.MeritOf(d.triedOutcomes[1], d.tried) }

func (d *descent) descend(patience int, judge func() search.Merit) {
	for failed := 0; failed < patience && d.goesOn(); failed++ {
		if d.change(false) && d.passes(0) && d.passes(1) {
			if merit := judge(); merit.Beats(d.merit) {
				d.take(d.tried, merit)
				d.outcomes, failed = d.triedOutcomes, 0
			}
		}
	}
}

// take makes a plan the current one, and adopt measures it too.
func (d *descent) take(values []int, merit search.Merit) {
	d.current, d.merit, d.moved = slices.Clone(values), merit, nil
	for i := range d.Tasks {
		if d.old != nil && reliable.Differs(&d.Tasks[i], values, d.old) {
			d.moved = append(d.moved, i)
		}
	}
}

func (d *descent) adopt(values []int, merit search.Merit) {
	d.take(values, merit)
	d.Take(values, nil)
	for stage, trials := range stages() {
		d.outcomes[stage] = d.Measure(trials)
	}
}

// passes plays the plan that is loaded in the trials of a stage.
func (d *descent) passes(stage int) bool {
	d.triedOutcomes[stage] = d.Measure(stages()[stage])
	return d.mayLoseTo(d.triedOutcomes[stage], stage)
}

// mayLoseTo reports whether an outcome is better than that of the current plan at a stage, give or take the luck of its trials.
func (d *descent) mayLoseTo(o reliable.Outcome, stage int) bool {
	const standardErrors = 1.5
	own, luck := d.outcomes[stage], standardErrors*math.Sqrt(d.Share*(1-d.Share)/float64(stages()[stage]))
	if d.merit.Value < 0 {
		return o.OnTime > own.OnTime || o.OnTime == own.OnTime && o.Quantile < own.Quantile
	}
	return (o.Cost < own.Cost || o.Cost == own.Cost && stage == 0) && o.OnTime >= min(own.OnTime, d.Share)-luck
}
