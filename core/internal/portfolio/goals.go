package portfolio

import (
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/repair"
	"github.com/leeway-solver/leeway/core/internal/goal/robust"
	"github.com/leeway-solver/leeway/core/internal/goal/super"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/structure"
)

// tieBreakTicks is what may be spent on evenness after the score is proved: a few hundredths of a second.
const tieBreakTicks = 10_000_000

// Reformulate states a problem so that its structure shows. Variables, solutions and scores stay the same.
func Reformulate(p *model.Problem) *model.Problem { return structure.WithMachines(p) }

// Feasible solves a PlainRun.
func Feasible(run *search.Run) {
	(&request{Run: run, goal: forFeasible, open: search.PlainSpace}).solve(table())
}

// Optimal solves an ObjectiveRun.
func Optimal(run *search.Run) {
	(&request{Run: run, goal: forOptimal, objective: run.Problem.Objective, open: search.ObjectiveSpace}).solve(table())
}

// Improve is Optimal for a caller that has no use for a proof, and cannot wait for a large search space to open.
func Improve(run *search.Run) {
	(&request{Run: run, goal: forOptimal, objective: run.Problem.Objective, open: search.ObjectiveSpace, hurried: true}).solve(table())
}

func bestScore(goal *robust.Goal) {
	(&request{Run: goal.Run, goal: forRobust, scoring: goal.Scoring, open: goal.Open}).solve(table())
}

// Robust looks for the best score, and then the most even among its equals.
func Robust(goal *robust.Goal) {
	bestScore(goal)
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

// Super looks for a super solution. A variable with neighbours can be repaired on its own,
// so the search starts from a robust solution, which the fast paths find far sooner.
func Super(goal *super.Goal) {
	scoring := &measure.Scoring{K: max(goal.Rules.Delay, 1), Brittle: goal.Rules.Brittle}
	if goal.Rules.Delay > 0 || goal.Rules.Later || goal.Problem.Schedule != nil {
		scoring.Direction = measure.Up
	}
	mostRobust, size := robust.New(goal.Effort, goal.Unordered, scoring), len(goal.Problem.Variables)
	mostRobust.StopIfSolved = goal.Budget.Milestone(0.3).OrAfter(10_000 * size * size)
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
	bestScore(mostRobust)
	offer()
	goal.Solve(search.NewGeneral(goal.Run, goal.Open))
}

// Repair looks for the least distance. A schedule gets its first answer by shifting, and keeps the pinned variables for that.
func Repair(goal *repair.Goal, pinned []int) {
	goal.Offer(goal.Old.Values, "unchanged")
	(&request{Run: goal.Run, goal: forRepair, repair: goal, pinned: pinned, open: goal.Open}).solve(table())
}

// SettleTies returns a solution that is as near as the goal's best: the nearest by the other metric,
// and of those the most robust in the scored problem, as far as the budget and a short search go.
func SettleTies(goal *repair.Goal, scored *model.Problem, scoring *measure.Scoring) []int {
	if goal.Budget.Over() || goal.Budget.Late() || goal.Merit.Value == 0 && goal.Old.Tasks == nil && len(goal.Old.Counted) == len(goal.Problem.Unknowns()) {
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
