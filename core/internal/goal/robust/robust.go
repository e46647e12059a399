// Package robust searches for the solution whose variables have the most neighbours.
//
// Each brittle variable gets three things in the engine. Its fitting domain holds the values that may still
// fit: constraints prune it by the domains of the other variables, and nothing else does, so no
// decision or bound of the search can cost a neighbour. Its pads are how far it is required to be
// free to move. Its count is its number of neighbours, and the counts add up to the score.
// All of these may overestimate, as every solution is measured afresh.
package robust

import (
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/cp/propagator"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Goal is the search for robustness in one problem.
type Goal struct {
	*search.Run
	Scoring *measure.Scoring
	Meter   *measure.Meter
}

// New starts a run whose merit is the score, with ties broken by evenness.
func New(effort *search.Effort, p *model.Problem, scoring *measure.Scoring) *Goal {
	g := &Goal{Scoring: scoring, Meter: measure.NewMeter(p, scoring)}
	g.Run = search.NewRun(effort, p, scoring.Ceiling(), func(values []int) search.Merit {
		summary := g.Meter.Summarize(values, nil)
		effort.Budget.Spend(g.Meter.Work())
		return search.Merit{Value: summary.Score, TieBreak: -summary.Squares}
	})
	return g
}

// PerfectlyEven reports whether no solution with the best score could spread it more evenly.
func (g *Goal) PerfectlyEven() bool {
	n := max(len(g.Scoring.Brittle), 1)
	each, extra := float64(g.Merit.Value/n), float64(g.Merit.Value%n)
	return -g.Merit.TieBreak <= float64(n)*each*each+extra*(2*each+1)
}

// Space is a search space with fitting domains, pads and counts.
type Space struct {
	*search.Space
	goal *Goal
	// Rooms has an entry for each variable of the problem, which is nil unless it is brittle.
	Rooms  []*Room
	values []int
	// Freed is the neighbourhood that the method lns is searching.
	Freed []int
}

// Open opens a space for the general methods, or returns nil if the run can go no further.
func (g *Goal) Open(*search.Run) *search.Space {
	s := g.OpenWith(Style{})
	if s == nil {
		return nil
	}
	s.Prefer, s.Hold, s.GoalBrancher = s.mostRobustValue, s.hold, newCountBrancher(s)
	return s.Space
}

// Style is how the methods of the papers differ from the default.
type Style struct{ BoundOnly, BoundsConsistency bool }

// OpenWith opens a space without the default branching, or returns nil if the run can go no further.
func (g *Goal) OpenWith(style Style) *Space {
	s := &Space{Space: search.NewSpace(g.Run), goal: g, Rooms: make([]*Room, len(g.Problem.Variables)), values: make([]int, len(g.Problem.Variables))}
	e := s.Engine
	s.Owner, s.Merit.Variable = s, e.AddBounds(0, g.Scoring.Ceiling())
	total := &model.Linear{Terms: []model.Term{{Coefficient: 1, Variable: s.Merit.Variable}}}
	for _, x := range g.Scoring.Brittle {
		s.Rooms[x] = s.addRoom(x)
		total.Terms = append(total.Terms, model.Term{Coefficient: -1, Variable: s.Rooms[x].Count})
	}
	if s.Poster.BoundsOnly = style.BoundsConsistency; style.BoundOnly {
		propagator.WakeOnLeast(e.Post((*sumBound)(total), 10+3*len(total.Terms)), total.Terms[1:])
	} else {
		s.Poster.Linear(total)
	}
	if !s.Poster.PostAll() || !s.postFitting() || !s.PropagateRoot() {
		return nil
	}
	return s
}

// sumBound keeps the first term, the score, within the greatest counts, and asks nothing of them.
type sumBound model.Linear

func (c *sumBound) Propagate(e *engine.Engine) bool {
	spare := propagator.Spare(e, (*model.Linear)(c))
	return spare >= 0 && propagator.LimitRise(e, c.Terms[0], spare)
}

func (s *Space) addRoom(x int) *Room {
	e, scoring := s.Engine, s.goal.Scoring
	pad := func(sign int) int {
		if scoring.Reach(sign) == 0 {
			return s.Poster.NoPad.Up
		}
		return e.AddBounds(0, scoring.K)
	}
	r := &Room{X: x, Fitting: e.AddVariable(e.Domain(x)), Pad: propagator.Pad{Up: pad(1), Down: pad(-1)}, Scoring: scoring}
	switch scoring.Direction {
	case measure.Up:
		r.Count = r.Up
	case measure.Down:
		r.Count = r.Down
	default:
		r.Count = e.AddBounds(0, 2*scoring.K)
	}
	s.Poster.Pads[x] = r.Pad
	e.Post(r, 40).Wake(engine.OnAny, x, r.Fitting).Wake(engine.OnBounds, r.Up, r.Down, r.Count)
	return r
}

// hold keeps the neighbours that variables have in a solution.
func (s *Space) hold(solution []int) func(x int) bool {
	meter := s.goal.Meter
	meter.Summarize(solution, func(x int, up, down measure.Room) {
		s.values[x] = s.goal.Scoring.Neighbours(up.Steps, down.Steps)
	})
	s.Run.Budget.Spend(meter.Work())
	return func(x int) bool { return s.Rooms[x] == nil || s.Engine.Fix(s.Rooms[x].Count, s.values[x]) }
}

// mostRobustValue is the value of x that may have the most neighbours.
func (s *Space) mostRobustValue(x int) int {
	e, r := s.Engine, s.Rooms[x]
	switch {
	case r == nil:
		return e.Min(x)
	case !e.Narrow(x) && s.goal.Scoring.Direction == measure.Down:
		return e.Max(x)
	case !e.Narrow(x):
		return e.Min(x)
	}
	best, most, ties := 0, -1, 0
	r.EachValue(e, func(v, up, down int) {
		neighbours := r.Scoring.Neighbours(up, down)
		if neighbours > most {
			most, ties = neighbours, 0
		}
		if neighbours == most {
			if ties++; ties == 1 || s.Randomised && s.Run.Random.Below(ties) == 0 {
				best = v
			}
		}
	})
	return best
}

// countBrancher decides the counts of variables that have too many values to try. Once they are required,
// propagation finds values that have them.
type countBrancher struct {
	*Space
	Rooms []*Room
}

func newCountBrancher(s *Space) *countBrancher {
	const fewValues = 32
	a := &countBrancher{Space: s}
	for _, r := range s.Rooms {
		if r != nil && (!s.Engine.Narrow(r.X) || s.Engine.Size(r.X) > fewValues && !r.tabulated) {
			a.Rooms = append(a.Rooms, r)
		}
	}
	return a
}

func (a *countBrancher) Next([]search.Step) search.Decision {
	e, first := a.Engine, 0
	if a.Randomised && len(a.Rooms) > 0 {
		first = a.Run.Random.Below(len(a.Rooms))
	}
	for i := range a.Rooms {
		if r := a.Rooms[(first+i)%len(a.Rooms)]; !e.Fixed(r.Count) && !e.Fixed(r.X) {
			e.Budget.Spend(5 * i)
			return search.Decision{Kind: search.AtLeast, X: r.Count, Value: e.Max(r.Count) - (e.Max(r.Count)-e.Min(r.Count))/4}
		}
	}
	e.Budget.Spend(5 * len(a.Rooms))
	return search.Decision{}
}
