package search

import (
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/cp/propagator"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Space is the problem of a run, posted in an engine, with what a goal adds to its search.
type Space struct {
	Run    *Run
	Engine *engine.Engine
	Poster *propagator.Poster
	// Merit is a variable of the engine times 1 or -1. It may overestimate the merit of a solution.
	Merit model.Term

	// Prefer, if set, is the goal's favourite among the values of x.
	Prefer func(x int) int
	// GoalBrancher, if set, decides on the goal's own variables, ahead of the values of the problem's.
	GoalBrancher Brancher
	// Override, if set, is asked before every other brancher. It does its own bounding,
	// which leaves no place for neighbourhood search.
	Override Brancher
	// ValuesFirst says that values matter more than orders: GoalBrancher comes first, and no task is put at its earliest.
	ValuesFirst bool
	// Focus, if set, lists the variables of a solution around which it can most likely be improved.
	Focus func(solution []int) []int
	// Hold, if set, keeps what x adds to the merit of a solution while x itself is left to move.
	Hold func(solution []int) func(x int) bool

	// Owner is what the goal knows the space as, so that it can explain the space to an observer.
	Owner any

	// Guide, if not nil, is an assignment that the branching stays close to.
	Guide []int
	// Randomised makes the branching take some decisions at random.
	Randomised bool
}

// NewSpace returns a space with the problem's variables, and no constraint yet.
func NewSpace(run *Run) *Space {
	e := engine.New(run.Budget)
	poster := propagator.NewPoster(e, run.Problem, run.Relations)
	return &Space{Run: run, Engine: e, Poster: poster, Merit: model.Term{Coefficient: 1, Variable: poster.NoPad.Up}}
}

// Open posts the problem and propagates. It returns false if the run can go no further.
func (s *Space) Open() bool { return s.Poster.PostAll() && s.PropagateRoot() }

// LimitTime keeps the tasks of a schedule that is Extended within a time in which some best plan lies, given that the goal
// cares for no moment after from. Otherwise a cycle of waits could creep through all time.
func (s *Space) LimitTime(from int) {
	p := s.Run.Problem
	if p.Schedule == nil || !p.Schedule.Extended() {
		return
	}
	if enough, known := p.Enough(from); known {
		for i := range p.Schedule.Tasks {
			s.Engine.SetMax(p.Schedule.Tasks[i].Start, enough)
		}
	}
}

// PropagateRoot propagates at the root, and records what that proves. It returns false if the run can go no further.
func (s *Space) PropagateRoot() bool {
	if !s.Engine.Propagate() {
		if !s.Run.Budget.Over() {
			s.Run.Prove(NoSolution)
		}
		return false
	}
	s.Run.Prove(s.UpperBound())
	return true
}

// UpperBound is the greatest merit that the domains allow.
func (s *Space) UpperBound() int {
	return max(s.Merit.Coefficient*s.Engine.Min(s.Merit.Variable), s.Merit.Coefficient*s.Engine.Max(s.Merit.Variable))
}

// Require asks for at least this merit, and propagates.
func (s *Space) Require(merit int) bool {
	if s.Merit.Coefficient < 0 {
		return s.Engine.SetMax(s.Merit.Variable, -merit) && s.Engine.Propagate()
	}
	return s.Engine.SetMin(s.Merit.Variable, merit) && s.Engine.Propagate()
}

// Values copies the least value of each of the problem's variables.
func (s *Space) Values() []int {
	values := make([]int, len(s.Run.Problem.Variables))
	for x := range values {
		values[x] = s.Engine.Min(x)
	}
	return values
}

// probeBound lowers the bound to the greatest merit that propagation alone cannot refute.
func (s *Space) probeBound() {
	for possible := s.Run.Merit.Value; possible < s.Run.Bound; {
		merit := possible + (s.Run.Bound-possible+1)/2
		s.Engine.Save()
		holds := s.Require(merit)
		s.Engine.Restore()
		switch {
		case s.Run.Budget.Over():
			return
		case holds:
			possible = merit
		default:
			s.Run.Prove(merit - 1)
		}
	}
}

// Shave narrows the bounds of the unknowns at the root to values that propagation alone cannot refute,
// for a few hundredths of a second at most. It returns false if the run can go no further.
func (s *Space) Shave() bool {
	e := s.Engine
	refutes := func(x int, part interval.Range) bool {
		e.Save()
		defer e.Restore()
		return !e.SetRange(x, part) || !e.Propagate() && !e.Budget.Over()
	}
	until := e.Budget.Spent() + 40*TurnTicks
	for narrowed := true; narrowed; {
		narrowed = false
		for _, x := range s.Run.Problem.Unknowns() {
			for width := (e.Max(x) - e.Min(x) + 1) / 2; width > 0 && e.Budget.Spent() < until; width /= 2 {
				kept := e.Range(x)
				if refutes(x, interval.Range{Min: kept.Min, Max: kept.Min + width - 1}) {
					kept.Min += width
				}
				if refutes(x, interval.Range{Min: kept.Max - width + 1, Max: kept.Max}) {
					kept.Max -= width
				}
				if narrowed = narrowed || kept != e.Range(x); !e.SetRange(x, kept) || !e.Propagate() {
					return false
				}
			}
		}
	}
	return true
}

// ObjectiveRun starts a run for the best objective. Its merit is the objective, negated if that is minimised.
func ObjectiveRun(effort *Effort, p *model.Problem) *Run {
	sign, x := p.Objective.Sign(), p.Objective.Variable
	bound := max(sign*p.Range(x).Min, sign*p.Range(x).Max)
	return NewRun(effort, p, bound, func(values []int) Merit { return Merit{Value: sign * values[x]} })
}

// ObjectiveSpace opens the space of an ObjectiveRun, or returns nil if the run can go no further.
func ObjectiveSpace(run *Run) *Space {
	s, objective := NewSpace(run), run.Problem.Objective
	s.Merit = model.Term{Coefficient: objective.Sign(), Variable: objective.Variable}
	if plan := run.Problem.Schedule; plan != nil && plan.FavoursEarly(objective) {
		s.LimitTime(0)
	}
	// Where the objective is a sum, each of its variables has a better end.
	rising := map[int]bool{}
	if rules, linear := run.Problem.Expand(&model.Linear{Terms: []model.Term{s.Merit}, Relation: model.Equal}); linear {
		for _, term := range rules[0].Terms {
			rising[term.Variable] = term.Coefficient > 0
		}
	}
	s.Prefer = func(x int) int {
		if rising[x] {
			return s.Engine.Max(x)
		}
		return s.Engine.Min(x)
	}
	return s.opened()
}

// PlainRun starts a run for any solution.
func PlainRun(effort *Effort, p *model.Problem) *Run {
	return NewRun(effort, p, 0, func([]int) Merit { return Merit{} })
}

// PlainSpace opens a space without a merit, or returns nil if the run can go no further.
func PlainSpace(run *Run) *Space {
	s := meritless(run)
	s.LimitTime(0)
	return s.opened()
}

func meritless(run *Run) *Space {
	s := NewSpace(run)
	s.Merit.Variable = s.Engine.AddBounds(run.Bound, run.Bound)
	return s
}

func (s *Space) opened() *Space {
	if !s.Open() {
		return nil
	}
	return s
}
