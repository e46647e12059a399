// Package portfolio picks the methods for a goal, by the structure of the problem, and runs them.
package portfolio

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/repair"
	"github.com/leeway-solver/leeway/core/internal/goal/robust"
	"github.com/leeway-solver/leeway/core/internal/goal/super"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/method/annealing"
	"github.com/leeway-solver/leeway/core/internal/method/coordinate"
	"github.com/leeway-solver/leeway/core/internal/method/levelling"
	"github.com/leeway-solver/leeway/core/internal/method/restriction"
	"github.com/leeway-solver/leeway/core/internal/method/rightshift"
	"github.com/leeway-solver/leeway/core/internal/method/tabu"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/structure"
)

// tieBreakTicks is what may be spent on evenness after the score is proved: a few hundredths of a second.
const tieBreakTicks = 10_000_000

// Reformulate states a problem so that its structure shows. Variables, solutions and scores stay the same.
func Reformulate(p *model.Problem) *model.Problem { return structure.WithMachines(p) }

// Feasible pursues a PlainRun.
func Feasible(run *search.Run) {
	general := search.NewGeneral(run, search.PlainSpace)
	if methods, _ := shorteners(run, nil); len(methods) > 0 {
		if isRealPlan(run.Problem) {
			general.Idle = headStart(run)
		}
		run.Solve(append(methods, general)...)
	} else if annealer := annealing.New(run, &measure.Scoring{}); annealer != nil {
		run.Solve(general, annealer)
	} else if slider := coordinate.New(run, &measure.Scoring{K: 1}); slider != nil {
		run.Solve(general, slider)
	} else {
		run.Solve(general)
	}
}

// Optimal pursues an ObjectiveRun.
func Optimal(run *search.Run) {
	general := search.NewGeneral(run, search.ObjectiveSpace)
	methods, exact := shorteners(run, run.Problem.Objective)
	general.Outrun = func() bool { return exact || run.Method == restriction.Name || run.Method == levelling.Name }
	if isRealPlan(run.Problem) {
		general.Idle = headStart(run)
		if m := newPunctual(run); m != nil {
			methods = append(methods, m)
		}
	}
	run.Solve(append(methods, general)...)
}

// Robust pursues the best score, and then the most even among its equals.
func Robust(goal *robust.Goal) {
	goal.Solve(robustMethods(goal)...)
	BreakTies(goal)
}

// BreakTies looks briefly for a more even solution, if the score is proved to be the best.
func BreakTies(goal *robust.Goal) {
	if goal.Incumbent != nil && goal.Proved() && !goal.PerfectlyEven() {
		search.BreakTies(goal.Run, goal.Open, tieBreakTicks)
	}
}

// Begin gives a run any solution under the method's name, or the proof that there is none.
func Begin(run *search.Run, method string) {
	if run.Incumbent != nil {
		return
	}
	plain := search.PlainRun(run.Effort, run.Problem)
	plain.Relations = run.Relations
	if Feasible(plain); plain.Incumbent != nil {
		run.Offer(plain.Incumbent, method)
	} else if plain.Proved() {
		run.Prove(search.NoSolution)
	}
}

// Super pursues a super solution. A variable with neighbours can be repaired on its own,
// so the search starts from a robust solution, which the fast paths find far sooner.
func Super(goal *super.Goal) {
	scoring := &measure.Scoring{K: max(goal.Rules.Delay, 1), Brittle: goal.Rules.Brittle}
	if goal.Rules.Delay > 0 || goal.Rules.Later || goal.Problem.Schedule != nil {
		scoring.Direction = measure.Up
	}
	mostRobust, size := robust.New(goal.Effort, goal.Unordered, scoring), len(goal.Problem.Variables)
	late, until := goal.Budget.Milestone(0.3), goal.Budget.Spent()+10_000*size*size
	mostRobust.Hurry = func() bool { return late() || goal.Budget.Spent() > until }
	offered := 0
	offer := func() {
		if mostRobust.Incumbent != nil && mostRobust.Stats.Solutions > offered {
			offered = mostRobust.Stats.Solutions
			goal.Adopt(mostRobust.Incumbent, mostRobust.Method)
		}
	}
	mostRobust.OnChange = func() {
		if offered == 0 {
			offer()
		}
	}
	mostRobust.Solve(robustMethods(mostRobust)...)
	offer()
	goal.Solve(search.NewGeneral(goal.Run, goal.Open))
}

// Repair pursues the least distance. A schedule gets its first answer by shifting, and keeps the pinned variables for that.
func Repair(goal *repair.Goal, pinned []int) {
	goal.Offer(goal.Old.Values, "unchanged")
	general := search.NewGeneral(goal.Run, goal.Open)
	methods := []search.Method{general}
	if (isRealPlan(goal.Problem) || goal.Old.Tasks != nil) && !goal.Proved() {
		methods, general.Outrun = []search.Method{levelling.ForRepair(goal), general}, func() bool { return goal.Method == levelling.Name && isRealPlan(goal.Problem) }
	} else if goal.Problem.Schedule != nil && !goal.Proved() {
		goal.Offer(rightshift.Shift(goal, pinned), rightshift.Name)
		if s := tabu.Detect(goal.Problem); s != nil && goal.Incumbent == nil {
			methods = slices.Insert(methods, 0, s.ForRepair(goal.Run, goal.Old.Values))
		}
	}
	goal.Solve(methods...)
}

// SettleTies returns a solution that is as near as the goal's best: the nearest by the other metric,
// and of those the most robust in the scored problem, as far as the budget and a short search go.
func SettleTies(goal *repair.Goal, scored *model.Problem, scoring *measure.Scoring) []int {
	if goal.Merit.Value == 0 && goal.Old.Tasks == nil && len(goal.Old.Counted) == len(goal.Problem.Unknowns()) {
		return goal.Incumbent
	}
	tied := goal.Tied()
	// The distance is what was asked for, so once that is proved the user is not kept waiting long.
	goal.Budget.Cap(20*tieBreakTicks, func() { tied.Solve(search.NewGeneral(tied.Run, tied.Open)) })
	mostRobust := robust.New(goal.Effort, scored, scoring)
	mostRobust.Offer(tied.Incumbent, "")
	goal.Budget.Cap(2*tieBreakTicks, func() {
		mostRobust.Solve(search.NewGeneral(mostRobust.Run, func(run *search.Run) *search.Space { return tied.Confine(mostRobust.Open(run)) }))
	})
	return mostRobust.Incumbent
}

func robustMethods(goal *robust.Goal) []search.Method {
	run, general := goal.Run, search.NewGeneral(goal.Run, goal.Open)
	paths := findPaths(run, goal.Scoring.K)
	methods := paths.slackeners(run, goal.Scoring)
	if paths.shop != nil && paths.shop.Plain() {
		general = search.NewGeneral(run, paths.shop.OpenForProof)
	}
	if isRealPlan(run.Problem) {
		methods, exact := paths.levelled(methods, levelling.ForSlack(run, goal.Scoring))
		general.Outrun, general.Idle = func() bool { return exact && goal.Scoring.Direction == measure.Up || run.Method == levelling.Name }, headStart(run)
		return append(methods, general)
	} else if paths.exact() {
		general.Outrun, general.Idle = func() bool { return true }, headStart(run)
		return append(methods, general)
	}
	methods = paths.anchored(methods, run, func(p *model.Problem) (*search.Run, search.Method) {
		inner := robust.New(goal.Effort, p, goal.Scoring).Run
		return inner, last(findPaths(inner, goal.Scoring.K).slackeners(inner, goal.Scoring))
	})
	general.Outrun = func() bool { return run.Method == restriction.Name }
	if annealer := annealing.New(run, goal.Scoring); annealer != nil {
		methods, general.Outrun, general.Idle = append(methods, annealer), annealer.Competes, headStart(run)
	} else if slider := coordinate.New(run, goal.Scoring); slider != nil && len(methods) == 0 {
		methods, general.Outrun, general.Idle = append(methods, slider), func() bool { return run.Method == coordinate.Name }, headStart(run)
	}
	return append(methods, general)
}

// headStart is the tick until which the fast paths run alone. A small problem may soon be proved, so it gives them next to none.
func headStart(run *search.Run) int {
	n := len(run.Problem.Variables)
	return run.Budget.Spent() + min(1000*n*n, 200_000*n, run.Budget.Left()/4+100*search.TurnTicks)
}
