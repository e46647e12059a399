package scheduling

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

func disjunctiveCode() []string {
	return []string{
		"draw an arc from each task to the next of its job",
		"join every two tasks that share a machine by an edge",
		"while no path orders the ends of some edge",
		"    turn that edge into an arc",
		"    find the longest path again",
		"start each task at the length of the longest path to it",
	}
}

// orientByHand is for a student to choose the arcs. Left alone, it lets the task that can start first go first.
func (d *Solver) orientByHand() {
	g, t := d.newGraph(), d.Recorder
	t.Say(trace.Plain, 2, "The jobs alone take %s. Each dashed edge joins two tasks that share a machine, so one must go first.", d.time(g.makespan))
	for edges := g.undecided(); len(edges) > 0; edges = g.undecided() {
		var arcs [][2]int
		for _, edge := range edges {
			arcs = append(arcs, edge, [2]int{edge[1], edge[0]})
		}
		next := slices.MinFunc(arcs, func(a, b [2]int) int { return g.head[a[0]] - g.head[b[0]] })
		if picked := t.Choose(func() (choices []string) {
			for _, arc := range arcs {
				choices = append(choices, g.tasks[arc[0]].Name+" → "+g.tasks[arc[1]].Name)
			}
			return choices
		}); picked != none {
			next = arcs[picked]
		}
		first, second, before := &g.tasks[next[0]], &g.tasks[next[1]], g.makespan
		g.focus = machineOf(first)
		g.arcs[g.focus] = append(g.arcs[g.focus], next)
		if g.measure(); g.makespan > before {
			t.Say(trace.Plain, 5, "%s goes before %s. That arc is on the critical path, which grows to %s.", first.Name, second.Name, d.time(g.makespan))
		} else {
			t.Say(trace.Plain, 4, "%s goes before %s. That makes no path longer than %s.", first.Name, second.Name, d.time(g.makespan))
		}
	}
	g.focus = none
	t.Say(trace.End, 6, "Every machine is in order. The schedule takes %s, and a delay anywhere on its critical path delays the end.", d.time(g.makespan))
}
