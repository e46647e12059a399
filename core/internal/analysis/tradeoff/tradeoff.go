// Package tradeoff finds how the best score grows as the limit on the objective is loosened.
//
// It works with costs, which are limits negated if the objective is maximised. A higher cost allows
// more solutions and more neighbours, so the best score never falls, and a bound for one cost holds
// for all below it. Each step solves for robustness in the middle of the least explored gap.
package tradeoff

import (
	"cmp"
	"slices"
	"sort"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/robust"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/portfolio"
)

// firstSteps is about how many steps share the budget, if none ends with a proof.
const firstSteps = 16

// Point is a solution, with its score and the least cost at which it has that score.
type Point struct {
	Cost, Score int
	Values      []int
	Method      string
}

// Front is the points that no other beats in both cost and score.
type Front struct {
	// Loosest is the highest cost that is of interest.
	Loosest  int
	OnChange func()

	effort  *search.Effort
	scoring *measure.Scoring
	under   func(cost int) *model.Problem
	points  []Point
	// tried has each cost that has been solved for.
	tried map[int]attempt
	ticks int
}

type attempt struct{ times, bound int }

// New starts from a run for the best objective, which has a solution. Under gives the problem for a cost.
func New(start *search.Run, scoring *measure.Scoring, loosest int, under func(cost int) *model.Problem) *Front {
	f := &Front{Loosest: loosest, effort: start.Effort, scoring: scoring, under: under}
	f.tried, f.ticks = map[int]attempt{-start.Bound - 1: {bound: -1}}, start.Budget.Left()/firstSteps
	f.add(start.Incumbent, start.Method, -start.Merit.Value)
	return f
}

// Points lists the front, by rising cost and score.
func (f *Front) Points() []Point { return f.points }

// Bound is proved: no solution has a higher score at this cost. It is -1 if there is no solution.
func (f *Front) Bound(cost int) int {
	bound := f.scoring.Ceiling()
	for other, a := range f.tried {
		if other >= cost {
			bound = min(bound, a.bound)
		}
	}
	return bound
}

// Proved reports whether the front is complete, and every point of it the best.
func (f *Front) Proved() bool { return len(f.gaps()) == 0 }

// gap is a stretch of costs in which a solution might beat the point before it.
type gap struct {
	low, high int
	before    Point
	// rise is the most that could be gained.
	rise int
}

func (f *Front) gaps() []gap {
	var gaps []gap
	for i := -1; i < len(f.points); i++ {
		g := gap{high: f.Loosest, before: Point{Cost: search.NoSolution, Score: -1}}
		if i >= 0 {
			g.before = f.points[i]
		}
		if g.rise = f.Bound(g.high) - g.before.Score; i+1 < len(f.points) {
			g.high, g.rise = f.points[i+1].Cost-1, f.points[i+1].Score-g.before.Score
		}
		g.low = g.before.Cost
		for cost, a := range f.tried {
			if a.bound <= g.before.Score {
				g.low = max(g.low, cost+1)
			}
		}
		if g.low <= g.high && g.before.Score < f.scoring.Ceiling() {
			gaps = append(gaps, g)
		}
	}
	return gaps
}

// Solve goes on until the front is proved, or the budget is spent.
func (f *Front) Solve() {
	f.solve(f.Loosest, f.points[0])
	for gaps := f.gaps(); len(gaps) > 0 && f.effort.Budget.Spend(1); gaps = f.gaps() {
		next := slices.MaxFunc(gaps, func(a, b gap) int { return cmp.Compare(f.promise(a), f.promise(b)) })
		f.solve(next.middle(), next.before)
	}
}

func (g gap) middle() int { return g.low + (g.high-g.low)/2 }

// promise is the area that a gap leaves in doubt, which counts for much less each time that it has been tried.
func (f *Front) promise(g gap) float64 {
	area := float64(g.high-g.low+1) * float64(g.rise)
	if g.before.Values == nil {
		area = 1 // the search for the best objective has had its turn
	}
	return area / float64(int(1)<<min(4*f.tried[g.middle()].times, 60))
}

func (f *Front) solve(cost int, start Point) {
	b, before := f.effort.Budget, f.tried[cost]
	goal := robust.New(f.effort, portfolio.Reformulate(f.under(cost)), f.scoring)
	if goal.Prove(f.Bound(cost)); start.Values != nil {
		goal.Offer(start.Values, start.Method)
	}
	b.Cap(max(f.ticks, search.TurnTicks)<<min(before.times, 10), func() { portfolio.Robust(goal) })
	f.tried[cost] = attempt{before.times + 1, max(goal.Bound, -1)}
	if goal.Incumbent != nil {
		f.add(goal.Incumbent, goal.Method, cost)
		f.OnChange()
	}
}

// add takes a solution that was found for a cost, and gives it the least cost that keeps its score.
func (f *Front) add(values []int, method string, cost int) {
	scoreAt := func(cost int) int {
		meter := measure.NewMeter(f.under(cost), f.scoring)
		defer func() { f.effort.Budget.Spend(3 * meter.Work()) }()
		return meter.Summarize(values, nil).Score
	}
	objective := f.under(cost).Objective
	own, score := -objective.Sign()*values[objective.Variable], scoreAt(cost)
	reach := 1
	for own+reach < cost && scoreAt(own+reach) < score {
		reach *= 2
	}
	point := Point{own + sort.Search(min(reach, cost-own), func(more int) bool { return scoreAt(own+more) == score }), score, values, method}
	if slices.ContainsFunc(f.points, func(other Point) bool { return other.Cost <= point.Cost && other.Score >= point.Score }) {
		return
	}
	f.points = slices.DeleteFunc(f.points, func(other Point) bool { return other.Cost >= point.Cost && other.Score <= point.Score })
	at, _ := slices.BinarySearchFunc(f.points, point.Cost, func(other Point, cost int) int { return other.Cost - cost })
	f.points = slices.Insert(f.points, at, point)
}
