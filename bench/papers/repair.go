package main

import (
	"context"
	"fmt"

	"github.com/leeway-solver/leeway/core"
	"github.com/leeway-solver/leeway/core/generate"
)

// disturbance is a problem with a solution, and changes after which it still has one.
type disturbance struct {
	problem *core.Problem
	old     core.Solution
	changes []byte
}

// pdeg is figures 5 to 7 of the paper on the profound degree: checks in thousands, milliseconds and Hamming distance.
func (l *lab) pdeg() {
	meetings := generate.Meetings{Meetings: 20, Participants: 5, MeetingsEach: 15, Days: 5, HoursPerDay: 10, Duration: 1, Availability: 0.7}
	random := func(density, tightness float64) func(float64, int) (generate.Changing, error) {
		return func(changed float64, seed int) (generate.Changing, error) {
			return generate.ChangingCSP(20, 10, density, tightness, changed, seed)
		}
	}
	methods := []string{"pdeg", "deg", "dom", "conf", "dom/wdeg", "auto"}
	for _, class := range []struct {
		name    string
		produce func(changed float64, seed int) (generate.Changing, error)
	}{{"Sparse", random(0.25, 0.6)}, {"Dense", random(0.75, 0.27)}, {"Meetings", meetings.Changing}} {
		head(append([]string{class.name}, methods...)...)
		for _, percent := range []int{1, 5, 10, 15, 20, 25} {
			cases, cells := l.disturbances(class.produce, float64(percent)/100), []string{fmt.Sprint(percent, "%")}
			for _, method := range methods {
				cells = append(cells, l.repairs(cases, method))
			}
			row(cells...)
		}
	}
}

func (l *lab) disturbances(produce func(float64, int) (generate.Changing, error), changed float64) (found []disturbance) {
	const instances = 20
	for seed := 1; len(found) < instances; seed++ {
		made, err := produce(changed, seed)
		if err != nil {
			continue // a meeting that has no slot
		}
		d := disturbance{problem: read(made.Problem), changes: made.Changes}
		// The effort is ample for a solution, and spares most of the work of explaining that there is none.
		if d.old = must(core.Solve(context.Background(), d.problem, core.Options{Goal: "feasible", Effort: 20_000})).Solution; d.old == nil {
			continue
		}
		if d.repair(core.Options{Effort: 20_000}).Solution != nil {
			found = append(found, d)
		}
	}
	return found
}

func (d disturbance) repair(options core.Options) *core.Result {
	return must(core.Repair(context.Background(), d.problem, d.old, d.changes, options))
}

func (l *lab) repairs(cases []disturbance, method string) string {
	options := core.Options{TimeLimit: 2 * l.scale}
	if method != "auto" {
		options.Method, options.Heuristic = "epdb", method
	}
	figures, counted := means(len(cases), func(i int) []float64 {
		result := cases[i].repair(options)
		if result.Solution == nil {
			return nil
		}
		return []float64{float64(result.Stats.Checks) / 1000, 1000 * result.Stats.Seconds, float64(*result.Distance)}
	})
	if method == "auto" {
		figures = figures[1:] // it propagates, and makes no checks
	}
	if counted < len(cases) {
		return fmt.Sprintf("%s (%d unsolved)", cell(1, figures...), len(cases)-counted)
	}
	return cell(1, figures...)
}
