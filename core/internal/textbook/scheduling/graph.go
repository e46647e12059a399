package scheduling

import (
	"cmp"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/bitset"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// graph is the disjunctive graph of a job shop.
type graph struct {
	*Solver
	tasks []model.Task
	// machines has the tasks of each, and arcs the orders that have been chosen on it.
	machines [][]int
	arcs     [][][2]int

	// head is the longest path to a task's start, and tail that from its start to the end.
	head, tail []int
	makespan   int
	// before has the tasks with an arc to each, and reaches those with a path from each.
	before  [][]int
	reaches []bitset.Set
	// focus is the machine that a step is about.
	focus int
}

func (d *Solver) newGraph() *graph {
	s := d.plainShop()
	g := &graph{Solver: d, tasks: s.Tasks, machines: make([][]int, len(s.Resources)), arcs: make([][][2]int, len(s.Resources)), focus: none}
	for i := range g.tasks {
		if t := &g.tasks[i]; t.Deadline != nil {
			t.Place.Failf("this algorithm shortens a schedule, and cannot keep a deadline such as that of %q", t.Name)
		} else if m := machineOf(t); m != none {
			g.machines[m] = append(g.machines[m], i)
		}
	}
	g.measure()
	d.Recorder.Draw = g.draw
	return g
}

// measure finds the longest paths.
func (g *graph) measure() {
	n := len(g.tasks)
	g.Recorder.Spend(n * (300 + n/16))
	g.head, g.tail, g.before, g.reaches, g.makespan = make([]int, n), make([]int, n), make([][]int, n), make([]bitset.Set, n), 0
	for j, t := range g.tasks {
		g.head[j], g.tail[j], g.before[j], g.reaches[j] = t.Release, t.Duration, slices.Clone(t.After), bitset.New(n)
	}
	for _, arc := range slices.Concat(g.arcs...) {
		g.before[arc[1]] = append(g.before[arc[1]], arc[0])
	}
	order, _ := model.TopologicalOrder(n, func(j int) []int { return g.before[j] })
	for _, j := range order {
		for _, i := range g.before[j] {
			g.head[j] = max(g.head[j], g.end(i))
		}
		g.makespan = max(g.makespan, g.end(j))
	}
	for _, j := range slices.Backward(order) {
		for _, i := range g.before[j] {
			g.tail[i] = max(g.tail[i], g.tasks[i].Duration+g.tail[j])
			bitset.Add(g.reaches[i], j)
			for w, word := range g.reaches[j] {
				g.reaches[i][w] |= word
			}
		}
	}
}

func (g *graph) end(i int) int { return g.head[i] + g.tasks[i].Duration }

func (g *graph) precedes(i, j int) bool { return bitset.Has(g.reaches[i], j) }

// undecided lists the pairs on a machine that no path orders yet.
func (g *graph) undecided() (pairs [][2]int) {
	for _, tasks := range g.machines {
		g.Recorder.Spend(len(tasks) * len(tasks))
		for at, j := range tasks {
			for _, i := range tasks[:at] {
				if !g.precedes(i, j) && !g.precedes(j, i) {
					pairs = append(pairs, [2]int{i, j})
				}
			}
		}
	}
	return pairs
}

// criticalPath is a longest one, from its first task to its last.
func (g *graph) criticalPath() (path []int) {
	for candidates, moment := upTo(len(g.tasks)), g.makespan; ; {
		at := slices.IndexFunc(candidates, func(i int) bool { return g.end(i) == moment })
		if at < 0 {
			slices.Reverse(path)
			return path
		}
		j := candidates[at]
		path, candidates, moment = append(path, j), g.before[j], g.head[j]
	}
}

func (g *graph) machineName(m int) string { return g.Problem.Schedule.Resources[m].Name }

func (g *graph) draw(step *trace.Step) {
	const mostVertices, mostBars = 40, 400
	path := g.criticalPath()
	step.Counts = []trace.Count{g.count("longest path", g.makespan)}
	step.Lists = []trace.List{trace.ListOf("Critical path", len(path), func(i int) string { return g.tasks[path[i]].Name })}
	if len(g.tasks) <= mostVertices {
		g.drawArcs(step, path)
	}
	undecided := g.undecided()
	for m := 0; m < len(g.machines) && len(g.tasks) <= mostBars; m++ {
		// Tasks on a machine that is not in order yet would lie on top of one another.
		if slices.ContainsFunc(undecided, func(pair [2]int) bool { return machineOf(&g.tasks[pair[0]]) == m }) {
			step.Bars = append(step.Bars, g.bar(g.machineName(m), "not in order yet", 0, g.makespan, "window"))
			continue
		}
		for _, i := range g.machines[m] {
			mark := cmp.Or(markIf(slices.Contains(path, i), "alarm"), markIf(m == g.focus, "focus"))
			step.Bars = append(step.Bars, g.bar(g.machineName(m), g.tasks[i].Name, g.head[i], g.end(i), mark))
		}
	}
}

// drawArcs puts each job in a row, and each task after those that it waits for.
func (g *graph) drawArcs(step *trace.Step, path []int) {
	var jobs []string
	order, _ := model.TopologicalOrder(len(g.tasks), func(j int) []int { return g.tasks[j].After })
	step.Vertices = make([]trace.Vertex, len(g.tasks))
	for _, j := range order {
		t, vertex := &g.tasks[j], &step.Vertices[j]
		if !slices.Contains(jobs, cmp.Or(t.Job, t.Name)) {
			jobs = append(jobs, cmp.Or(t.Job, t.Name))
		}
		*vertex = trace.Vertex{Name: t.Name, Note: g.time(t.Duration), Y: float64(slices.Index(jobs, cmp.Or(t.Job, t.Name)))}
		if m := machineOf(t); m != none {
			vertex.Note += " on " + g.machineName(m)
		}
		for _, i := range t.After {
			vertex.X = max(vertex.X, step.Vertices[i].X+1)
		}
		for slices.ContainsFunc(order[:slices.Index(order, j)], func(i int) bool { return step.Vertices[i].X == vertex.X && step.Vertices[i].Y == vertex.Y }) {
			vertex.X++
		}
	}
	for j, earlier := range g.before {
		for _, i := range earlier {
			at := slices.Index(path, i)
			critical, chosen := at >= 0 && at+1 < len(path) && path[at+1] == j, !slices.Contains(g.tasks[j].After, i)
			step.Arrows = append(step.Arrows, trace.Arrow{From: i, To: j, Mark: cmp.Or(markIf(critical, "alarm"), markIf(chosen, "focus"))})
		}
	}
	for _, pair := range g.undecided() {
		step.Arrows = append(step.Arrows, trace.Arrow{From: pair[0], To: pair[1], Mark: "undecided"})
	}
}
