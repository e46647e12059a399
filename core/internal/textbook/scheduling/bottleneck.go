package scheduling

import (
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// BottleneckName is the name of the shifting bottleneck heuristic of Adams, Balas and Zawack (1988).
const BottleneckName = "shifting-bottleneck"

func bottleneckCode() []string {
	return []string{
		"start from the arcs of the jobs alone",
		"while some machine has no order",
		"    for each such machine: solve 1|rj|Lmax, with dates from the longest paths",
		"    the bottleneck is the one with the greatest lateness; fix its order",
		"    while that helps: solve each fixed machine again, beside the others",
		"return the schedule",
	}
}

// sequencingWork bounds each one-machine search, whose nodes cost the square of its jobs.
const sequencingWork = 1_000_000

// mostRounds is how often the fixed machines are solved again after each new one, as in the paper.
const mostRounds = 3

// ShiftBottlenecks returns the starts of a short schedule, as values of the problem's variables.
func (d *Solver) ShiftBottlenecks() []int {
	g, t := d.newGraph(), d.Recorder
	open := slices.DeleteFunc(upTo(len(g.machines)), func(m int) bool { return len(g.machines[m]) == 0 })
	var fixed []int
	t.Say(trace.Plain, 1, "If machines could take many tasks at once, the schedule would take %s.", d.time(g.makespan))
	for len(open) > 0 {
		bottleneck, worst, order := none, neverLate, [][2]int(nil)
		for _, g.focus = range open {
			arcs, lateness := g.sequence(g.focus)
			if lateness > worst {
				bottleneck, worst, order = g.focus, lateness, arcs
			}
			t.Say(trace.Plain, 3, "At its best, %s alone would put off the end by %s.", g.machineName(g.focus), d.time(max(lateness, 0)))
		}
		g.focus, g.arcs[bottleneck] = bottleneck, order
		g.measure()
		t.Say(trace.Plain, 4, "%s is the bottleneck, so fix its order. The longest path is now %s.", g.machineName(bottleneck), d.time(g.makespan))
		fixed, open = append(fixed, bottleneck), without(open, bottleneck)
		for round, before := 0, math.MaxInt; len(fixed) > 1 && g.makespan < before && round < mostRounds; round++ {
			before = g.makespan
			for _, m := range fixed {
				g.sequenceAgain(m)
			}
		}
	}
	g.focus = none
	t.Say(trace.End, 6, "Every machine is in order, and the schedule takes %s. This is a heuristic, so there may be a shorter one.", d.time(g.makespan))
	values := make([]int, len(d.Problem.Variables))
	for i, task := range g.tasks {
		values[task.Start] = g.head[i]
	}
	return values
}

func (g *graph) sequenceAgain(m int) {
	old, before := g.arcs[m], g.makespan
	g.focus, g.arcs[m] = m, nil
	g.measure()
	g.arcs[m], _ = g.sequence(m)
	if g.measure(); g.makespan > before {
		g.arcs[m] = old
		g.measure()
	}
	if g.makespan < before {
		g.Recorder.Say(trace.Plain, 5, "Beside the other machines, %s has a better order. The longest path shrinks to %s.", g.machineName(m), g.time(g.makespan))
	} else {
		g.Recorder.Say(trace.Plain, 5, "Solving %s again gains nothing.", g.machineName(m))
	}
}

// sequence orders a machine that has no arcs. It keeps to the paths between its tasks, so that it cannot close a cycle.
func (g *graph) sequence(m int) (arcs [][2]int, lateness int) {
	tasks, quiet := g.machines[m], *g.Solver
	quiet.Recorder = trace.Silent(g.Recorder.Budget)
	s := &sequencer{Solver: &quiet, mostNodes: sequencingWork / (len(tasks) * len(tasks))}
	s.precedes = func(i, j int) bool { return g.precedes(tasks[i], tasks[j]) }
	for _, i := range tasks {
		duration := g.tasks[i].Duration
		s.jobs = append(s.jobs, job{release: g.head[i], duration: duration, due: g.makespan - g.tail[i] + duration})
	}
	s.best = byDueDate(s.jobs, upTo(len(tasks)), 0, false)
	s.lateness = latenessOf(s.jobs, s.best)
	s.search(nil, upTo(len(tasks)), 0)
	for at := 1; at < len(s.best); at++ {
		arcs = append(arcs, [2]int{tasks[s.best[at-1].job], tasks[s.best[at].job]})
	}
	return arcs, s.lateness
}
