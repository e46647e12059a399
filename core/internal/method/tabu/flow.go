package tabu

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
)

// network shares out slack among tasks whose order is given, so that the total is the greatest.
//
// That is the time-cost trade-off problem, and its dual is a flow (Fulkerson 1961). Give every task
// its full room, so that some paths end late. Send units of flow along the longest paths, while they
// are late; a task's room counts only for the first unit that passes it. The lateness of these
// paths adds up to the slack that must be given back, and the final distances say by whom.
type network struct {
	*Shop
	budget *budget.Budget

	// The graph, as the caller describes it: tasks in topological order, and arcs grouped by their heads.
	order        []int32
	release, due []int
	arcs         [][2]int32

	// pads is the slack of each task, and starts a schedule that leaves it.
	pads, starts []int

	// A task's room shrinks by step for each unit of flow past plateau. See evenly.
	plateau, step int

	tails []int
	// pipeOf is the pipe of each task. Nothing that leaves the task comes before it.
	pipeOf   []int32
	pipes    []pipe
	carrying []int32
	distance []int
	via      []int32
}

// pipe is an arc of the flow. Task v starts at node 2v and ends at 2v+1.
type pipe struct {
	from, to int32
	// forward is the length for one more unit of flow, and backward that of the last unit.
	forward, backward int
	flow              int
	// task is set on the pipe from a task's start to its end, and none on the others.
	task   int32
	listed bool
}

func newNetwork(s *Shop, b *budget.Budget) *network {
	n := len(s.tasks)
	f := &network{Shop: s, budget: b, distance: make([]int, 2*n+2), via: make([]int32, 2*n+2), pipeOf: make([]int32, n+1)}
	for _, column := range []*[]int{&f.release, &f.due, &f.pads, &f.starts, &f.tails} {
		*column = make([]int, n)
	}
	for v, t := range s.tasks {
		f.release[v], f.due[v] = t.release, t.due
	}
	return f
}

// describe takes the orders of a graph.
func (f *network) describe(g *graph) {
	f.Shop, f.order, f.arcs = g.Shop, append(f.order[:0], g.order...), f.arcs[:0]
	for _, v := range g.order {
		n := &g.nodes[v]
		for _, u := range n.link[before] {
			if int(u) < len(f.tasks) {
				f.arcs = append(f.arcs, [2]int32{u, v})
			}
		}
		for i := n.extra[before]; g.extra[i] != none; i++ {
			f.arcs = append(f.arcs, [2]int32{g.extra[i], v})
		}
	}
}

// share returns the greatest total of slack. It gives up, and returns none, if that is less than
// wanted, if the tasks cannot be on time even without slack, or if the budget runs out.
func (f *network) share(wanted int) int {
	f.plateau, f.step = 1, interval.Huge
	return f.solve(wanted)
}

// evenly is share with the slack spread as evenly as the greatest total allows. Each unit of a task's
// slack is worth a little less than the one before, and all are worth so much that none is given up.
func (f *network) evenly(room int) int {
	const mostSteps = 16
	f.plateau, f.step = mostSteps*len(f.tasks)+1, interval.CeilDiv(room, mostSteps)
	return f.solve(0)
}

func (f *network) solve(wanted int) int {
	total := f.build()
	source, sink := int32(2*len(f.tasks)), int32(2*len(f.tasks)+1)
	for {
		if total < wanted {
			return none
		}
		for _, p := range f.pipes {
			f.distance[p.to] = 2 * never
		}
		f.distance[source], f.distance[sink] = 0, 2*never
		if !f.relax() {
			return none
		}
		if f.distance[sink] <= 0 {
			break
		}
		units := f.augment(source, sink)
		if f.plateau == 1 {
			total -= interval.Times(units, f.distance[sink])
		}
		if units == interval.Huge {
			return none
		}
	}
	f.distance[sink] = 0
	if !f.relax() {
		return none
	}
	return f.readPads()
}

// build lays pipes along the arcs that lie on a late path, and returns the total of all room.
func (f *network) build() (total int) {
	for v := range f.tasks {
		f.pads[v] = f.tasks[v].room
		total += f.pads[v]
	}
	f.findStarts()
	heads, tails := f.starts, f.tails
	for v := range tails {
		tails[v] = -f.due[v]
	}
	length := func(v int32) int { return f.tasks[v].duration + f.pads[v] }
	for _, arc := range slices.Backward(f.arcs) {
		tails[arc[0]] = max(tails[arc[0]], tails[arc[1]]+length(arc[1]))
	}
	f.pipes, f.carrying = f.pipes[:0], f.carrying[:0]
	lay := func(from, to int32, length int, task int32) {
		f.pipes = append(f.pipes, pipe{from: from, to: to, forward: length, backward: length, task: task})
	}
	source, sink, arcs := int32(2*len(f.tasks)), int32(2*len(f.tasks)+1), f.arcs
	for _, v := range f.order {
		rest, implied := length(v)+tails[v], false
		for ; len(arcs) > 0 && arcs[0][1] == v; arcs = arcs[1:] {
			if u := arcs[0][0]; heads[u]+length(u)+rest > 0 {
				lay(2*u+1, 2*v, 0, none)
				implied = implied || f.release[u]+f.tasks[u].duration >= f.release[v]
			}
		}
		if heads[v]+rest <= 0 {
			continue
		}
		if !implied && f.release[v]+rest > 0 {
			lay(source, 2*v, f.release[v], none)
		}
		f.pipeOf[v] = int32(len(f.pipes))
		lay(2*v, 2*v+1, length(v), v)
		if heads[v]+length(v) > f.due[v] {
			lay(2*v+1, sink, -f.due[v], none)
		}
	}
	f.budget.Spend(12*len(f.arcs) + 5*len(f.pipes))
	return total
}

// findStarts starts every task as early as the pads allow.
func (f *network) findStarts() {
	copy(f.starts, f.release)
	for _, arc := range f.arcs {
		u, v := arc[0], arc[1]
		f.starts[v] = max(f.starts[v], f.starts[u]+f.tasks[u].duration+f.pads[u])
	}
}

// relax finds longest distances. One sweep covers all forward pipes, as they are in topological
// order; only a step back against the flow calls for another.
func (f *network) relax() bool {
	pipes, distance, via := f.pipes, f.distance, f.via
	for first := 0; first < len(pipes); {
		for i := first; i < len(pipes); i++ {
			p := &pipes[i]
			if d := distance[p.from] + p.forward; d > distance[p.to] {
				distance[p.to], via[p.to] = d, int32(i)
			}
		}
		if !f.budget.Spend(2*(len(pipes)-first) + 3*len(f.carrying)) {
			return false
		}
		first = len(pipes)
		for _, i := range f.carrying {
			p := &pipes[i]
			if d := distance[p.to] - p.backward; d > distance[p.from] && p.flow > 0 {
				distance[p.from], via[p.from] = d, ^i
				first = min(first, int(f.pipeOf[p.from/2]))
			}
		}
	}
	return true
}

// augment sends as much flow along the longest path as leaves its length unchanged.
func (f *network) augment(source, sink int32) int {
	units := interval.Huge
	f.walk(source, sink, func(p *pipe, _ int32, sign int) { units = min(units, f.capacity(p, sign)) })
	if units == interval.Huge {
		return units
	}
	f.walk(source, sink, func(p *pipe, i int32, sign int) {
		if p.flow += sign * units; p.task != none {
			duration := f.tasks[p.task].duration
			p.forward, p.backward = duration+f.roomAt(p.task, p.flow), duration+f.roomAt(p.task, p.flow-1)
		}
		if !p.listed {
			p.listed, f.carrying = true, append(f.carrying, i)
		}
	})
	slices.SortFunc(f.carrying, func(a, b int32) int { return int(b - a) })
	f.budget.Spend(20 * len(f.carrying))
	return units
}

func (f *network) walk(source, sink int32, visit func(p *pipe, i int32, sign int)) {
	for at := sink; at != source; {
		if i := f.via[at]; i >= 0 {
			visit(&f.pipes[i], i, 1)
			at = f.pipes[i].from
		} else {
			visit(&f.pipes[^i], ^i, -1)
			at = f.pipes[^i].to
		}
	}
}

// roomAt is the room that a task adds to the path of the unit of flow with this number, from 0.
func (f *network) roomAt(v int32, unit int) int {
	return max(f.tasks[v].room-interval.Times(max(unit-f.plateau+1, 0), f.step), 0)
}

func (f *network) capacity(p *pipe, sign int) int {
	switch {
	case sign > 0 && (p.task == none || f.roomAt(p.task, p.flow) == 0):
		return interval.Huge
	case sign > 0:
		return max(f.plateau-p.flow, 1)
	case p.task == none || p.flow <= f.plateau:
		return p.flow
	case f.roomAt(p.task, p.flow-1) == 0:
		return max(p.flow-(f.plateau-1+interval.CeilDiv(f.tasks[p.task].room, f.step)), 1)
	}
	return 1
}

func (f *network) readPads() (total int) {
	for _, p := range f.pipes {
		if p.task != none {
			t := &f.tasks[p.task]
			f.pads[p.task] = min(f.distance[p.to]-f.distance[p.from]-t.duration, t.room)
		}
	}
	for _, pad := range f.pads {
		total += pad
	}
	f.findStarts()
	return total
}
