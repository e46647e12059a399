package planning

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

func forwardCode() []string {
	return []string{
		"queue ← the initial state",
		"while the queue is not empty: take its oldest state s",
		"    for each action a whose preconditions are in s",
		"        next ← s without what a deletes, with what a adds",
		"        if next has been seen: skip it",
		"        if the goal is in next: stop, else add next to the queue",
		"return the actions that led there",
	}
}

func backwardCode() []string {
	return []string{
		"queue ← the goal",
		"while the queue is not empty: take its oldest goal g",
		"    for each action a that adds some of g, and deletes none",
		"        next ← g without what a adds, with its preconditions",
		"        if next has been seen, or cannot hold: skip it",
		"        if next holds at the start: stop, else add next to the queue",
		"return the actions that led there, the last first",
	}
}

// mostBytes is about the memory that the sets of facts of a search may take.
const mostBytes, bytesOfNode = 150 << 20, 160

// facts is a set, with one bit for each. As a string it can be the key of a map.
type facts string

func (s facts) has(f int) bool { return s[f/8]>>(f%8)&1 != 0 }

func (s facts) hasAll(some []int) bool {
	return !slices.ContainsFunc(some, func(f int) bool { return !s.has(f) })
}

func (s facts) changed(out, in []int) facts {
	bits := []byte(s)
	for _, f := range out {
		bits[f/8] &^= 1 << (f % 8)
	}
	for _, f := range in {
		bits[f/8] |= 1 << (f % 8)
	}
	return facts(bits)
}

func (s facts) list() (some []int) {
	for f := range 8 * len(s) {
		if s.has(f) {
			some = append(some, f)
		}
	}
	return some
}

func (p *Planner) setOf(some []int) facts {
	return facts(make([]byte, len(p.facts)/8+1)).changed(nil, some)
}

// direction is all that tells a forward search from a backward one.
type direction struct {
	// noun is what a set of facts is, and arrival what is said of the last one.
	noun, arrival string
	start         facts
	isEnd         func(facts) bool
	fits          func(facts, *action) bool
	follow        func(facts, *action) facts
	canHold       func(facts) bool
}

func (p *Planner) forward() ([]int, bool) {
	return p.breadthFirst(direction{
		noun: "state", arrival: "the goal holds", start: p.setOf(p.init),
		isEnd:   func(s facts) bool { return s.hasAll(p.goal) },
		fits:    func(s facts, a *action) bool { return s.hasAll(a.needs) },
		follow:  func(s facts, a *action) facts { return s.changed(a.deletes, a.adds) },
		canHold: func(facts) bool { return true },
	})
}

func (p *Planner) backward() ([]int, bool) {
	together, init := p.findPairs(), p.setOf(p.init)
	actions, found := p.breadthFirst(direction{
		noun: "goal", arrival: "all that is needed holds at the start", start: p.setOf(p.goal),
		isEnd: func(g facts) bool { return init.hasAll(g.list()) },
		fits: func(g facts, a *action) bool {
			return slices.ContainsFunc(a.adds, g.has) && !slices.ContainsFunc(a.deletes, g.has)
		},
		follow:  func(g facts, a *action) facts { return g.changed(a.adds, a.needs) },
		canHold: func(g facts) bool { return together.allow(g.list()) },
	})
	slices.Reverse(actions)
	return actions, found
}

// node is a set of facts, with the action that has led to it.
type node struct {
	facts
	action int
	parent *node
	branch *trace.Node
}

func (n *node) path() (actions []int) {
	for ; n.parent != nil; n = n.parent {
		actions = append(actions, n.action)
	}
	slices.Reverse(actions)
	return actions
}

func (p *Planner) breadthFirst(d direction) ([]int, bool) {
	t, here := p.Recorder, &node{facts: d.start}
	queue, seen := []*node{here}, map[facts]bool{d.start: true}
	t.Label = func(a, _ int) string { return p.actions[a].String() }
	t.Draw = func(step *trace.Step) {
		step.Counts = []trace.Count{trace.CountOf("nodes", p.Effort.Stats.Nodes), trace.CountOf("in the queue", len(queue))}
		step.Lists = []trace.List{p.factList("The "+d.noun, here.list()), p.actionList("How the search got here", here.path())}
	}
	if t.Say(trace.Plain, 1, "Start from this %s. Facts that never change, or that the goal does not depend on, are left out.", d.noun); d.isEnd(d.start) {
		return nil, true
	}
	for len(queue) > 0 && !p.Full {
		parent := queue[0]
		queue, here, t.Here = queue[1:], parent, parent.branch
		t.Say(trace.Plain, 2, "Take the oldest %s from the queue, so that short plans are met first.", d.noun)
		t.Spend(10 * len(p.actions))
		for i := range p.actions {
			a := &p.actions[i]
			if !d.fits(parent.facts, a) {
				continue
			}
			t.Here = parent.branch
			t.Enter(i, 0)
			t.Spend(200 + len(p.facts))
			p.Effort.Stats.Nodes++
			switch here = (&node{d.follow(parent.facts, a), i, parent, t.Here}); {
			case seen[here.facts]:
				t.Say(trace.Failure, 5, "“%s” gives a %s that has been seen before.", a, d.noun)
			case !d.canHold(here.facts):
				t.Say(trace.Failure, 5, "“%s” would need two facts at once that exclude each other.", a)
			case d.isEnd(here.facts):
				t.Say(trace.Solution, 6, "With “%s”, %s.", a, d.arrival)
				return here.path(), true
			default:
				queue, seen[here.facts] = append(queue, here), true
				t.Say(trace.Plain, 6, "“%s” gives a new %s, which joins the queue.", a, d.noun)
			}
		}
		p.Full = len(queue) > 0 && len(seen)*(bytesOfNode+len(d.start)) > mostBytes
	}
	return nil, false
}
