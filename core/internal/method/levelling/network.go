// Package levelling is the local search for real plans: those with calendars, lags, groups, modes, changeovers, dues or progress.
//
// A plan is held as a list of its tasks in which every link points forward. Each task in turn takes the first
// time at which its links, hours and resources allow it (Kolisch 1996). Simulated annealing reorders the list,
// mostly along the chains of tasks that make the plan late.
package levelling

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

const none = -1

// The two sides of a task.
const atStart, atEnd = 0, 1

// The two directions of the list.
const earlier, later = 0, 1

// network is what the list must respect. Its first nodes are the tasks. The others are gates, which take no time
// and stand for the many tasks of a summary, so that a link between two summaries is not an arc for every pair.
type network struct {
	*model.Schedule
	problem *model.Problem
	nodes   []node
	// sorted lists the nodes so that every arc points forward.
	sorted []int
	// mostLate is the limit on lateness.
	mostLate int
	// foreign lists the constraints that the network does not know. They can only be checked on a whole plan.
	foreign []model.Rule
}

type node struct {
	// task is nil for a gate. A gate with a link stands at that link's earlier point.
	task *model.Task
	link *model.Link
	arcs []arc
	// beside has the nodes that must come before it in the list, and those that must come after.
	beside [2][]int
	// limits are greatest lags. They and the dues are judged when the node is placed.
	limits []*model.Link
	dues   []*model.Due

	model.Window
	// ranks lists the modes that it may have, and pinnedSeats has its members if those are given.
	ranks, pinnedSeats []int
	// seats are the variables for its members.
	seats []int
	// room is the most slack that counts toward the score.
	room int
}

// arc is a link into a task. Its link is nil if the lag is plain steps.
type arc struct {
	from, fromSide, toSide, lag int
	link                        *model.Link
}

// fixed reports whether the task has only one start, so that all others must work round it.
func (n *node) fixed() bool { return n.task != nil && n.Release == n.LastStart }

func (n *node) chooses() bool { return len(n.ranks) > 1 || n.seats != nil && n.pinnedSeats == nil }

func sideOf(isEnd bool) int {
	if isEnd {
		return atEnd
	}
	return atStart
}

func newNetwork(p *model.Problem) *network {
	s := p.Schedule
	w := &network{Schedule: s, problem: p, nodes: make([]node, len(s.Tasks)), mostLate: calendar.Forever}
	for i := range s.Tasks {
		t, n := &s.Tasks[i], &w.nodes[i]
		n.task, n.Window = t, p.WindowOf(t)
		for rank := range t.ModeCount() {
			n.ranks = append(n.ranks, rank)
		}
		for _, crew := range t.Crews {
			n.seats = append(n.seats, crew.Seats...)
		}
		for _, from := range t.After {
			w.addArc(arc{from: from, fromSide: atEnd}, i)
		}
	}
	for _, link := range s.Links {
		w.addLink(link)
	}
	for i := range s.Dues {
		at := w.after(s.Dues[i].Tasks)
		w.nodes[at].dues = append(w.nodes[at].dues, &s.Dues[i])
	}
	w.sorted, _ = model.TopologicalOrder(len(w.nodes), func(i int) []int { return w.nodes[i].beside[earlier] })
	w.readConstraints()
	return w
}

func (w *network) putInOrder(first, second int) {
	w.nodes[first].beside[later] = append(w.nodes[first].beside[later], second)
	w.nodes[second].beside[earlier] = append(w.nodes[second].beside[earlier], first)
}

func (w *network) addArc(a arc, to int) {
	w.nodes[to].arcs = append(w.nodes[to].arcs, a)
	w.putInOrder(a.from, to)
}

// after is a node by which all of these tasks are placed: the only one, or a new gate.
func (w *network) after(tasks []int) int {
	if len(tasks) == 1 {
		return tasks[0]
	}
	w.nodes = append(w.nodes, node{})
	for _, t := range tasks {
		w.putInOrder(t, len(w.nodes)-1)
	}
	return len(w.nodes) - 1
}

func (w *network) addLink(link *model.Link) {
	if link.Backward {
		at := link.Earlier.Tasks[0]
		if len(link.Earlier.Tasks)+len(link.Later.Tasks) > 2 || !slices.Contains(w.nodes[at].beside[earlier], link.Later.Tasks[0]) {
			at = w.after(slices.Concat(link.Earlier.Tasks, link.Later.Tasks))
		}
		w.nodes[at].limits = append(w.nodes[at].limits, link)
		return
	}
	a := arc{from: w.after(link.Earlier.Tasks), fromSide: sideOf(link.Earlier.IsEnd), toSide: sideOf(link.Later.IsEnd), lag: link.Lag}
	if w.nodes[a.from].task == nil {
		w.nodes[a.from].link = link
	}
	if !link.InSteps() {
		a.link = link
	}
	for _, t := range link.Later.Tasks {
		w.addArc(a, t)
	}
}

// inOrderOf lists the nodes by their keys, each raised to those of the nodes that it must follow.
func (w *network) inOrderOf(keys []int) []int {
	for _, i := range w.sorted {
		if w.nodes[i].task == nil {
			keys[i] = -calendar.Forever
		}
		for _, before := range w.nodes[i].beside[earlier] {
			keys[i] = max(keys[i], keys[before])
		}
	}
	order := slices.Clone(w.sorted)
	slices.SortStableFunc(order, func(a, b int) int { return keys[a] - keys[b] })
	return order
}
