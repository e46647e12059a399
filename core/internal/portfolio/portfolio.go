// Package portfolio picks the methods for a goal, by the structure of the problem, and runs them.
package portfolio

import (
	"github.com/leeway-solver/leeway/core/internal/anneal"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/robust"
	"github.com/leeway-solver/leeway/core/internal/search"
	"github.com/leeway-solver/leeway/core/internal/shop"
)

// tieBreakTicks is what may be spent on evenness after the score is proved: a few hundredths of a second.
const tieBreakTicks = 10_000_000

// Recast states a problem so that its structure shows. Variables, solutions and scores stay the same.
func Recast(p *model.Problem) *model.Problem { return shop.WithMachines(p) }

// Feasible pursues a PlainRun.
func Feasible(run *search.Run) {
	general := search.NewGeneral(run, search.PlainSpace)
	if s := shop.Detect(run.Problem); s != nil {
		run.Pursue(s.Shortener(run, nil), general)
	} else if annealer := anneal.New(run, &measure.Scoring{}); annealer != nil {
		run.Pursue(general, annealer)
	} else {
		run.Pursue(general)
	}
}

// Optimal pursues an ObjectiveRun.
func Optimal(run *search.Run) {
	general := search.NewGeneral(run, search.ObjectiveSpace)
	if s := shop.Detect(run.Problem); s != nil {
		if shortener := s.Shortener(run, run.Problem.Objective); shortener != nil {
			general.Outrun = func() bool { return s.Exact }
			run.Pursue(shortener, general)
			return
		}
	}
	run.Pursue(general)
}

// Robust pursues the best score, and then the most even among its equals.
func Robust(goal *robust.Goal) {
	run := goal.Run
	general := search.NewGeneral(run, goal.Open)
	run.Pursue(robustMethods(goal, general)...)
	if run.Best != nil && run.Settled() && !goal.PerfectlyEven() {
		general.BreakTies(tieBreakTicks)
	}
}

func robustMethods(goal *robust.Goal, general *search.General) []search.Method {
	run, methods := goal.Run, []search.Method{}
	if s := shop.Detect(run.Problem); s != nil {
		if methods = append(methods, s.Slackener(run, goal.Scoring)); s.Exact {
			prover := search.NewGeneral(run, s.Prover)
			prover.Outrun = func() bool { return true }
			return append(methods, prover)
		}
	}
	if annealer := anneal.New(run, goal.Scoring); annealer != nil {
		methods, general.Outrun = append(methods, annealer), annealer.Competes
	}
	return append(methods, general)
}
