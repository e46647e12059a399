package resequencing

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/base/random"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/reliable"
	"github.com/leeway-solver/leeway/core/internal/measure/simulation"
)

const none = -1

// The two directions of the order.
const earlier, later = 0, 1

// mover changes the order or a choice at random, and can take that back. Every link points forward in the order.
type mover struct {
	*reliable.Workspace
	random *random.Source
	budget *budget.Budget
	// linked has, in each direction, the tasks that a task is linked with. Those of a summary are one shared list.
	linked   [2][][][]int
	position []int
	// queues has the tasks that wait for a resource, and queuesBefore those before the last move.
	queues, queuesBefore []queue

	// The move has reordered the tasks of oldOrder, from the position from on, and has changed the choices of the task rechosen.
	from, rechosen       int
	oldOrder, oldChoices []int

	dragged, rest []int
	// A task or a machine is marked if it has the present stamp.
	taskStamps, machineStamps []int
	stamp                     int
}

// queue is a task that waits for a resource, which the blocker holds.
type queue struct{ task, blocker int }

func newMover(w *reliable.Workspace, effort *search.Effort) *mover {
	n := len(w.Tasks)
	m := &mover{
		Workspace: w, random: effort.Random, budget: effort.Budget, linked: [2][][][]int{make([][][]int, n), make([][][]int, n)},
		position: make([]int, n), taskStamps: make([]int, n), machineStamps: make([]int, len(w.Resources)),
	}
	for _, l := range w.AllLinks() {
		if l.Backward {
			continue
		}
		for _, i := range l.Later.Tasks {
			m.linked[earlier][i] = append(m.linked[earlier][i], l.Earlier.Tasks)
		}
		for _, i := range l.Earlier.Tasks {
			m.linked[later][i] = append(m.linked[later][i], l.Later.Tasks)
		}
	}
	return m
}

// sortAlongLinks puts off, in the order, each task that comes before one that it is linked to.
func (m *mover) sortAlongLinks() {
	order := m.InLinkOrder()
	for position, i := range m.Order {
		m.position[i] = position
	}
	for _, i := range order {
		for _, tasks := range m.linked[earlier][i] {
			for _, other := range tasks {
				m.position[i] = max(m.position[i], m.position[other])
			}
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return m.position[i] - m.position[j] })
	for position, i := range order {
		m.position[i] = position
	}
	m.Reorder(order)
	m.budget.Spend(300 * len(order))
}

func (m *mover) shareResource(i, j int) bool {
	for _, own := range m.Loads(i) {
		for _, other := range m.Loads(j) {
			if own.Resource == other.Resource {
				return true
			}
		}
	}
	return false
}

// noteQueues reads them from the last trial.
func (m *mover) noteQueues() {
	m.queues, m.queuesBefore = m.queuesBefore[:0], m.queues
	for position, i := range m.Order {
		if cause := m.Cause(position); cause != i && m.shareResource(i, cause) {
			m.queues = append(m.queues, queue{i, cause})
		}
	}
	m.budget.Spend(15 * len(m.Order))
}

// move makes one, mostly where there is little float, and reports whether it has changed anything.
func (m *mover) move(floats simulation.Floats) bool {
	m.oldOrder, m.rechosen = m.oldOrder[:0], none
	picked := queue{m.random.Below(len(m.Order)), none}
	for draw := m.random.Below(5); draw > 0 && len(m.queues) > 0; draw-- {
		if other := m.queues[m.random.Below(len(m.queues))]; picked.blocker == none || floats.Of(other.task) < floats.Of(picked.task) {
			picked = other
		}
	}
	i, side := picked.task, earlier
	if picked.blocker != none && m.random.Below(2) == 0 {
		i, side = picked.blocker, later
	} else if picked.blocker == none {
		side = m.random.Below(2)
	}
	switch {
	case m.Started(i):
	case m.Chooses(i) && m.random.Below(3) == 0:
		m.rechoose(i)
	case picked.blocker != none && m.random.Below(2) == 0:
		m.shift(i, m.position[picked.task+picked.blocker-i])
	default:
		m.shift(i, m.pastRivals(i, side))
	}
	return len(m.oldOrder) > 0 || m.rechosen != none
}

// pastRivals is the position of one of the next few tasks, in a direction, that share a resource with this one.
func (m *mover) pastRivals(i, side int) int {
	found, step := m.position[i], 2*side-1
	for position := found + step; position >= 0 && position < len(m.Order) && m.Loads(i) != nil; position += step {
		if m.budget.Spend(4); m.shareResource(i, m.Order[position]) {
			if found = position; m.random.Below(5) < 2 {
				break
			}
		}
	}
	return found
}

func (m *mover) rechoose(i int) {
	m.rechosen, m.oldChoices = i, m.oldChoices[:0]
	for _, x := range m.Tasks[i].Unknowns() {
		m.oldChoices = append(m.oldChoices, m.Values[x])
	}
	if m.budget.Spend(1000); !m.Rechoose(i, m.Values, m.random) {
		m.takeBack()
		m.rechosen = none
		return
	}
	if m.Choose(i, m.Values); m.random.Below(2) == 0 {
		m.shift(i, m.pastRivals(i, m.random.Below(2)))
	}
}

// shift moves a task past the one at a position. It drags along those that it is linked with, and those that queue with
// these on machines, so that it changes as few other orders as it can.
func (m *mover) shift(i, to int) {
	own, step, side := m.position[i], 1, later
	if to < own {
		step, side = -1, earlier
	}
	m.stamp++
	m.dragged, m.rest = m.dragged[:0], m.rest[:0]
	for position := own; position != to+step; position += step {
		if k := m.Order[position]; k == i || m.taskStamps[k] == m.stamp || slices.ContainsFunc(m.Machines(k), m.isMarked) {
			m.drag(k, side, k != i)
		} else {
			m.rest = append(m.rest, k)
		}
	}
	if m.budget.Spend(12 * (to - own) * step); m.dragged[len(m.dragged)-1] == m.Order[to] ||
		slices.ContainsFunc(m.dragged, m.Started) || slices.ContainsFunc(m.rest, m.Started) {
		return
	}
	m.from = min(own, to)
	m.oldOrder = append(m.oldOrder, m.Order[m.from:max(own, to)+1]...)
	for k, task := range append(m.rest, m.dragged...) {
		m.Order[own+k*step], m.position[task] = task, own+k*step
	}
}

func (m *mover) isMarked(machine int) bool { return m.machineStamps[machine] == m.stamp }

func (m *mover) drag(i, side int, withQueue bool) {
	m.dragged = append(m.dragged, i)
	for _, tasks := range m.linked[side][i] {
		for _, other := range tasks {
			m.taskStamps[other] = m.stamp
		}
	}
	for _, machine := range m.Machines(i) {
		if withQueue {
			m.machineStamps[machine] = m.stamp
		}
	}
}

func (m *mover) takeBack() {
	for k, i := range m.oldOrder {
		m.Order[m.from+k], m.position[i] = i, m.from+k
	}
	if m.rechosen != none {
		for k, x := range m.Tasks[m.rechosen].Unknowns() {
			m.Values[x] = m.oldChoices[k]
		}
		m.Choose(m.rechosen, m.Values)
	}
}
