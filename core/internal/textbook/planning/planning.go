// Package planning has the classic planners for STRIPS, as surveyed by Barták, Salido and Rossi (2010).
//
// The survey leaves their choices open. Here each is made so that the first plan found is a shortest one.
package planning

import (
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/format/pddl"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// Algorithm is one with the function that runs it.
type Algorithm struct {
	trace.Algorithm
	run func(*Planner) (actions []int, found bool)
}

// Algorithms lists all of this package.
func Algorithms() []Algorithm {
	entry := func(name, title string, code []string, run func(*Planner) ([]int, bool)) Algorithm {
		return Algorithm{trace.Algorithm{Name: name, Title: title, Family: "planning", Code: code}, run}
	}
	return []Algorithm{
		entry("forward", "Forward search", forwardCode(), (*Planner).forward),
		entry("backward", "Backward search", backwardCode(), (*Planner).backward),
		entry("plan-space", "Plan-space search", planSpaceCode(), (*Planner).planSpace),
		entry("csp", "As constraints: straightforward", encodingCode(false), func(p *Planner) ([]int, bool) { return p.byConstraints(false) }),
		entry("csp-plan", "As constraints: CSP-PLAN", encodingCode(true), func(p *Planner) ([]int, bool) { return p.byConstraints(true) }),
	}
}

// Planner is the state of one run of an algorithm.
type Planner struct {
	Task     *pddl.Task
	Recorder *trace.Recorder
	Effort   *search.Effort
	// Plan is a shortest one, if it is not nil. Impossible says that it is proved that there is none.
	Plan       []pddl.Atom
	Impossible bool
	// Full says that the search has ended for lack of memory.
	Full bool

	*grounding
}

const none = -1

// Run runs an algorithm. It must be called inside the recorder's Play.
func (p *Planner) Run(algorithm Algorithm) {
	p.grounding = ground(p.Task, p.Recorder)
	actions, found := algorithm.run(p)
	if p.Impossible = !found && !p.Full; found {
		p.Plan = []pddl.Atom{}
	}
	for _, a := range actions {
		p.Plan = append(p.Plan, p.actions[a].call)
	}
	draw := p.Recorder.Draw
	p.Recorder.Draw = func(step *trace.Step) {
		if draw(step); found {
			step.Lists = []trace.List{p.actionList("Plan", actions)}
		}
	}
	switch last := len(algorithm.Code); {
	case found:
		p.Recorder.Say(trace.End, last, "This plan has %s, and none is shorter.", trace.Some(len(actions), "action"))
	case p.Full:
		p.Recorder.Say(trace.End, last, "The search has filled its memory, and found no plan.")
	default:
		p.Recorder.Say(trace.End, last, "No plan reaches the goal.")
	}
}

func (p *Planner) actionList(title string, actions []int) trace.List {
	return trace.ListOf(title, len(actions), func(i int) string { return p.actions[actions[i]].String() })
}

func (p *Planner) factList(title string, facts []int) trace.List {
	return trace.ListOf(title, len(facts), func(i int) string { return p.facts[facts[i]] })
}
