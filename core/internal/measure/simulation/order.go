package simulation

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
)

// Sort puts the tasks in the order of their planned starts. Among equals, links point forward. A plan that breaks
// a link has the later task wait its turn.
func (s *Simulator) Sort() {
	s.sortAfter(func(l *link) bool { return l.Lag >= 0 && !l.Later.IsEnd && len(l.Earlier.Tasks) == 1 })
	// In a plan that overloads someone, a task may come first and yet have to end after the next. Both would wait for ever.
	if s.looksAhead && !s.followLinks() && s.Invalid {
		s.sortAfter(func(l *link) bool { return !l.Backward })
	}
}

// sortAfter has each task wait its turn behind those that some of its links come from.
func (s *Simulator) sortAfter(counts func(*link) bool) {
	keys := s.ready
	for _, i := range s.inOrder {
		keys[i] = s.Planned[i]
		for _, e := range s.tasks[i].after {
			keys[i] = max(keys[i], keys[taskOf(e)])
		}
		for _, at := range s.tasks[i].links {
			if l := &s.links[at]; counts(l) {
				for _, earlier := range l.Earlier.Tasks {
					keys[i] = max(keys[i], keys[earlier])
				}
			}
		}
	}
	for position, i := range s.inOrder {
		s.position[i] = position
	}
	slices.SortFunc(s.Order, func(i, j int) int {
		if keys[i] != keys[j] {
			return keys[i] - keys[j]
		}
		return s.position[i] - s.position[j]
	})
	s.looksAhead = s.pointsBackward()
}

// Reorder takes the tasks in another order.
func (s *Simulator) Reorder(order []int) {
	copy(s.Order, order)
	s.looksAhead = s.pointsBackward()
}

// pointsBackward reports whether a link ties a task to one that comes later in the order.
func (s *Simulator) pointsBackward() bool {
	for position, i := range s.Order {
		s.position[i] = position
	}
	for at := range s.links {
		last := -1
		for _, i := range s.links[at].Earlier.Tasks {
			last = max(last, s.position[i])
		}
		if slices.ContainsFunc(s.links[at].Later.Tasks, func(i int) bool { return s.position[i] < last }) {
			return true
		}
	}
	return false
}

// followLinks looks for an order in which all links point forward, and each resource still takes its tasks as planned.
// Trials then come out the same, in one pass. Its nodes are the positions, and then the links.
func (s *Simulator) followLinks() (found bool) {
	n := len(s.Order)
	waits, last := make([][]int, n+len(s.links)), slices.Repeat([]int{-1}, len(s.Resources))
	for position, i := range s.Order {
		t := &s.tasks[i]
		for _, e := range t.after {
			waits[position] = append(waits[position], s.position[taskOf(e)])
		}
		for _, at := range t.links {
			waits[position] = append(waits[position], n+at)
		}
		for _, load := range t.loads {
			if before := last[load.Resource]; before >= 0 {
				waits[position] = append(waits[position], before)
			}
			last[load.Resource] = position
		}
	}
	for at := range s.links {
		for _, i := range s.links[at].Earlier.Tasks {
			waits[n+at] = append(waits[n+at], s.position[i])
		}
	}
	if sorted, cycle := model.TopologicalOrder(len(waits), func(node int) []int { return waits[node] }); cycle == nil {
		sorted = slices.DeleteFunc(sorted, func(node int) bool { return node >= n })
		for k, position := range sorted {
			sorted[k] = s.Order[position]
		}
		s.Reorder(sorted)
		return true
	}
	return false
}
