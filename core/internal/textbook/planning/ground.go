package planning

import (
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/pddl"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// Limits on a task once its operators are filled in.
const mostActions, mostFacts = 200_000, 20_000

// grounding is a task with numbered facts and actions. It leaves out what never changes, and what cannot help the goal.
type grounding struct {
	facts      []string
	actions    []action
	init, goal []int
}

// action deletes nothing that it adds.
type action struct {
	call                 pddl.Atom
	needs, adds, deletes []int
}

func (a *action) String() string { return strings.Join(a.call, " ") }

// grounder fills in operators with objects.
type grounder struct {
	grounding
	task           *pddl.Task
	recorder       *trace.Recorder
	number         map[string]int
	changes, given map[string]bool
}

func ground(task *pddl.Task, recorder *trace.Recorder) *grounding {
	g := &grounder{task: task, recorder: recorder, number: map[string]int{}, changes: map[string]bool{}, given: map[string]bool{}}
	for _, o := range task.Operators {
		for _, atom := range slices.Concat(o.Adds, o.Deletes) {
			g.changes[atom[0]] = true
		}
	}
	for _, fact := range task.Init {
		g.given[fact.String()] = true
	}
	g.init, g.goal = g.numbered(task.Init, nil), g.numbered(task.Goal, nil)
	for i := range task.Operators {
		g.fillIn(&task.Operators[i], pddl.Atom{task.Operators[i].Name}, map[string]string{})
	}
	g.keepReachable()
	g.keepRelevant()
	if len(g.facts) > mostFacts {
		fault.Throw(fault.Errorf("this task has %d facts, which exceeds the limit of %d", len(g.facts), mostFacts))
	}
	return &g.grounding
}

// fillIn gives the next parameter each object in turn. It stops early where a precondition that never changes is false.
func (g *grounder) fillIn(o *pddl.Operator, call pddl.Atom, objects map[string]string) {
	g.recorder.Spend(100 * (1 + len(o.Needs)))
	for _, atom := range o.Needs {
		if fact, complete := substitute(atom, objects); complete && !g.changes[atom[0]] && !g.given[fact] {
			return
		}
	}
	if len(objects) == len(o.Parameters) {
		a := action{slices.Clone(call), g.numbered(o.Needs, objects), g.numbered(o.Adds, objects), g.numbered(o.Deletes, objects)}
		a.deletes = slices.DeleteFunc(a.deletes, func(f int) bool { return slices.Contains(a.adds, f) })
		if g.actions = append(g.actions, a); len(g.actions) > mostActions {
			fault.Throw(fault.Errorf("filling in %q with objects exceeds the limit of %d actions", o.Name, mostActions))
		}
		return
	}
	parameter := o.Parameters[len(objects)]
	for _, object := range g.task.Objects {
		if g.recorder.Spend(50); g.task.IsA(object.Name, parameter.Types) {
			objects[parameter.Name] = object.Name
			g.fillIn(o, append(call, object.Name), objects)
		}
	}
	delete(objects, parameter.Name)
}

func substitute(atom pddl.Atom, objects map[string]string) (fact string, complete bool) {
	filled := slices.Clone(atom)
	for i, term := range atom[1:] {
		if term[0] == '?' {
			if filled[i+1] = objects[term]; filled[i+1] == "" {
				return "", false
			}
		}
	}
	return filled.String(), true
}

// numbered leaves out the facts that always hold.
func (g *grounder) numbered(atoms []pddl.Atom, objects map[string]string) (facts []int) {
	for _, atom := range atoms {
		fact, _ := substitute(atom, objects)
		if !g.changes[atom[0]] && g.given[fact] {
			continue
		} else if _, known := g.number[fact]; !known {
			g.number[fact], g.facts = len(g.facts), append(g.facts, fact[1:len(fact)-1])
		}
		facts = append(facts, g.number[fact])
	}
	slices.Sort(facts)
	return slices.Compact(facts)
}

// keepReachable drops the actions that could not be applied even if nothing were ever deleted.
func (g *grounder) keepReachable() {
	g.keepClosure(g.init, func(a *action, marked []bool) ([]int, bool) {
		return a.adds, !slices.ContainsFunc(a.needs, func(f int) bool { return !marked[f] })
	})
}

// keepRelevant drops the actions that add nothing that the goal needs, however indirectly, and the facts that nothing needs.
func (g *grounder) keepRelevant() {
	needed := g.keepClosure(g.goal, func(a *action, marked []bool) ([]int, bool) {
		return a.needs, slices.ContainsFunc(a.adds, func(f int) bool { return marked[f] && !slices.Contains(a.needs, f) })
	})
	number, names := make([]int, len(g.facts)), []string{}
	for f, name := range g.facts {
		if number[f] = len(names); needed[f] {
			names = append(names, name)
		}
	}
	renumber := func(facts []int) (kept []int) {
		for _, f := range facts {
			if needed[f] {
				kept = append(kept, number[f])
			}
		}
		return kept
	}
	g.facts, g.init, g.goal = names, renumber(g.init), renumber(g.goal)
	for i, a := range g.actions {
		g.actions[i] = action{a.call, renumber(a.needs), renumber(a.adds), renumber(a.deletes)}
	}
}

// keepClosure marks the seeds, and then the facts that each action brings once it qualifies. It keeps those actions alone.
func (g *grounder) keepClosure(seeds []int, brings func(a *action, marked []bool) (facts []int, qualifies bool)) (marked []bool) {
	marked = make([]bool, len(g.facts))
	for fresh := seeds; ; {
		for _, f := range fresh {
			marked[f] = true
		}
		g.recorder.Spend(30 * len(g.actions))
		fresh = nil
		for i := range g.actions {
			if facts, qualifies := brings(&g.actions[i], marked); qualifies {
				fresh = append(fresh, facts...)
			}
		}
		if !slices.ContainsFunc(fresh, func(f int) bool { return !marked[f] }) {
			break
		}
	}
	g.actions = slices.DeleteFunc(g.actions, func(a action) bool { _, qualifies := brings(&a, marked); return !qualifies })
	return marked
}
