package levelling

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// This file has the orders that a search starts from.

// urgencies gives each node the last start that keeps its dues and deadlines, and the first of those that it leads to.
// Resources and calendars are left out. A task that leads to none is taken to be due after all others.
func (w *network) urgencies() (lastStarts, dues []int) {
	lastStarts, dues = make([]int, len(w.nodes)), make([]int, len(w.nodes))
	open := 0
	for _, due := range w.Dues {
		open = max(open, due.At)
	}
	for i := range w.Tasks {
		open += w.Tasks[i].Duration / max(len(w.Resources), 1)
	}
	for _, i := range slices.Backward(w.sorted) {
		n, due := &w.nodes[i], calendar.Forever
		if n.task != nil {
			due = min(n.Deadline, n.LastStart+n.task.Duration)
		}
		if due >= w.Latest()-w.Latest()/4 {
			due = open
		}
		for _, own := range n.dues {
			due = min(due, own.At)
		}
		end := due
		for _, next := range n.beside[later] {
			end, due = min(end, lastStarts[next]), min(due, dues[next])
		}
		if lastStarts[i], dues[i] = end, due; n.task != nil {
			lastStarts[i] -= n.task.Duration
		}
	}
	return lastStarts, dues
}

// firstOrders lists the tasks by their last starts, by their dues, and by a blend. Where there are greatest lags,
// one more order keeps the tasks that they tie together.
func (w *network) firstOrders() (orders [][]int) {
	lastStarts, dues := w.urgencies()
	blend := func(percent int) []int {
		keys := make([]int, len(dues))
		for i := range keys {
			keys[i] = percent*lastStarts[i] + (100-percent)*dues[i]
		}
		return keys
	}
	orders = append(orders, w.inOrderOf(blend(100)))
	if w.Dues != nil {
		orders = append(orders, w.inOrderOf(blend(40)), w.inOrderOf(blend(1)))
	}
	keys, tied := blend(100), false
	for _, i := range slices.Backward(w.sorted) {
		for _, link := range w.nodes[i].limits {
			for _, t := range link.Later.Tasks {
				keys[t], tied = max(keys[t], keys[i]), true
			}
		}
	}
	if tied {
		orders = append(orders, w.inOrderOf(keys))
	}
	return orders
}

// orderIn lists the tasks by their starts in an assignment. One that has no start there goes last.
func (w *network) orderIn(values []int, known func(x int) bool) []int {
	keys := make([]int, len(w.nodes))
	for i := range w.Tasks {
		if keys[i] = calendar.Forever; known(w.Tasks[i].Start) {
			keys[i] = values[w.Tasks[i].Start]
		}
	}
	return w.inOrderOf(keys)
}

// cheapestMode is the mode that takes the smallest share of the stocks, or none if the task takes nothing from them.
func (w *network) cheapestMode(n *node) int {
	best, least, takes := none, 0.0, false
	for _, rank := range n.ranks {
		share := 0.0
		for _, need := range n.task.Mode(rank).Needs {
			if r := &w.Resources[need.Resource]; r.Stock {
				share, takes = share+float64(need.Amount)/float64(r.Capacity+1), true
			} else if need.Amount > r.Capacity {
				share += calendar.Forever
			}
		}
		if best == none || share < least {
			best, least = rank, share
		}
	}
	if !takes {
		return none
	}
	return best
}
