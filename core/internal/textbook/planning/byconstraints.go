package planning

import (
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
	"github.com/leeway-solver/leeway/core/internal/textbook/watch"
)

// The straightforward model is that of Ghallab, Nau and Traverso (2004), and CSP-PLAN that of Lopez and Bacchus (2003).
func encodingCode(successorStates bool) []string {
	code := []string{
		"for n = 0, 1, 2 …: make n action variables, and n + 1 states",
		"    the first state is the initial one, and the last has the goal",
		"    an action implies its preconditions in the state before",
		"    it implies its effects after it, and leaves the rest as it was",
		"    search on the actions, from the first on; propagation fixes the states",
		"return the actions of the first solution",
	}
	if successorStates {
		code[3] = "    a value holds just if the action gave it, or it held and was left alone"
	}
	return code
}

// mostConditions is about what the model of one length may hold, for the sake of memory.
const mostConditions = 300_000

func (p *Planner) byConstraints(successorStates bool) ([]int, bool) {
	together := p.findPairs()
	e := &encoder{Planner: p, features: p.findFeatures(together), successorStates: successorStates}
	p.Recorder.Draw = func(*trace.Step) {}
	if !together.allow(p.goal) {
		return nil, false
	}
	// A shortest plan is in no state twice.
	states := 1
	for _, group := range e.groups {
		states = min(states*(len(group)+1), model.MaxValue)
	}
	for length := 0; length < states && !p.Full && (length == 0 || len(p.actions) > 0); length++ {
		problem := e.encode(length)
		if values := e.solve(problem); values != nil {
			return values[:length], true
		}
		p.Full = len(problem.Constraints) > mostConditions
	}
	return nil, false
}

// solve has the engine search, and returns nil if there is no solution.
func (e *encoder) solve(problem *model.Problem) []int {
	t, run := e.Recorder, search.PlainRun(e.Effort, problem)
	var space *search.Space
	t.Replant()
	t.Draw = func(step *trace.Step) { e.draw(step, run, space) }
	t.Say(trace.Plain, 1, "Try a plan of %s. That takes %s and %s.",
		trace.Some(len(e.choices), "action"), trace.Some(len(problem.Variables), "variable"), trace.Some(len(problem.Constraints), "constraint"))
	if t.Records() {
		f := &watch.Follower{Recorder: t, Run: run}
		f.OnBegin = func() { t.Say(trace.Plain, 5, "Propagation alone leaves these actions.") }
		f.OnLeaf = func() { t.Say(trace.Solution, 5, "Every action is chosen, and the goal holds in the last state.") }
		f.OnNode = func(decision string) {
			if f.Tree.Alive() {
				t.Say(trace.Plain, 5, "Take %s, and propagate.", decision)
			} else {
				t.Say(trace.Failure, 5, "With %s, propagation shows that the goal is out of reach.", decision)
			}
		}
		run.Observer = f
	}
	run.Solve(search.NewRestarts(run, "", func() *search.Tree {
		if space = search.PlainSpace(run); space == nil {
			return nil
		}
		return &search.Tree{Space: space, Brancher: inOrder{space}}
	}, search.Once()))
	if t.Spend(1); run.Incumbent == nil { // which ends the planner if it was the budget that ended the search
		space = nil
		t.Say(trace.Failure, 5, "No plan has this length.")
	}
	return run.Incumbent
}

// inOrder takes the variables as they were declared, which is the actions first.
type inOrder struct{ *search.Space }

func (s inOrder) Next([]search.Step) search.Decision {
	for x := range s.Run.Problem.Variables {
		if !s.Engine.Fixed(x) {
			return s.Decide(x, s.Engine.Min(x), false)
		}
	}
	return search.Decision{}
}

func (e *encoder) draw(step *trace.Step, run *search.Run, space *search.Space) {
	step.Counts = []trace.Count{trace.CountOf("nodes", run.Stats.Nodes), trace.CountOf("length", len(e.choices))}
	for i := 0; space != nil && i < len(e.choices); i++ {
		var left []int
		for a := range e.actions {
			if space.Engine.Has(e.choices[i], a) {
				left = append(left, a)
			}
		}
		step.Lists = append(step.Lists, e.actionList(run.Problem.Variables[e.choices[i]].Name, left))
	}
}
