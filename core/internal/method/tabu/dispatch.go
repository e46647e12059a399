package tabu

import "container/heap"

// dispatcher builds a schedule in one pass through time: whenever a machine is free, the most
// urgent task that waits for it starts.
type dispatcher struct {
	*Shop
	lengths, urgency []int
	starts, blockers []int
	// events holds tasks at the moment they are ready, and machines, complemented, when they are free.
	events  agenda
	waiting []agenda
	free    []int
}

// dispatch returns the starts of a schedule that keeps every precedence and break, but perhaps no deadline.
func (s *Shop) dispatch(lengths, urgency []int) []int {
	n := len(s.tasks)
	d := &dispatcher{Shop: s, lengths: lengths, urgency: urgency, starts: make([]int, n), blockers: make([]int, n)}
	for range s.machines {
		d.waiting, d.free = append(d.waiting, nil), append(d.free, never)
	}
	for v, t := range s.tasks {
		d.starts[v], d.blockers[v] = t.release, len(t.fixed[before])
		if isBreak := t.variable == none && t.machine != [lanes]int{none, none}; d.blockers[v] == 0 && !isBreak {
			d.announce(v, t.release)
		}
	}
	for len(d.events) > 0 {
		event := heap.Pop(&d.events).(entry)
		if event.item >= 0 {
			d.try(event.item, event.key)
			continue
		}
		for m := ^event.item; d.free[m] <= event.key && len(d.waiting[m]) > 0; {
			d.try(heap.Pop(&d.waiting[m]).(entry).item, event.key)
		}
	}
	return d.starts
}

func (d *dispatcher) announce(v, moment int) {
	heap.Push(&d.events, entry{moment, -d.urgency[v], v})
}

// try starts a task now, or has it wait for whatever is in its way.
func (d *dispatcher) try(v, now int) {
	t, end := &d.tasks[v], now+d.lengths[v]
	for _, m := range t.machine {
		if m == none {
			continue
		}
		if d.free[m] > now {
			heap.Push(&d.waiting[m], entry{-d.urgency[v], v, v})
			return
		}
		for _, b := range d.machines[m].breaks {
			if pause := &d.tasks[b]; pause.release < end && now < pause.due {
				d.announce(v, pause.due)
				return
			}
		}
	}
	d.starts[v] = now
	for _, m := range t.machine {
		if m != none {
			d.free[m] = end
			heap.Push(&d.events, entry{end, never, ^m})
		}
	}
	for _, w := range t.fixed[after] {
		d.starts[w] = max(d.starts[w], end)
		if d.blockers[w]--; d.blockers[w] == 0 {
			d.announce(w, d.starts[w])
		}
	}
}

type entry struct{ key, tieBreak, item int }

// agenda is a heap with the least key on top.
type agenda []entry

func (a *agenda) Len() int      { return len(*a) }
func (a *agenda) Swap(i, j int) { (*a)[i], (*a)[j] = (*a)[j], (*a)[i] }
func (a *agenda) Less(i, j int) bool {
	x, y := (*a)[i], (*a)[j]
	return x.key < y.key || x.key == y.key && x.tieBreak < y.tieBreak
}
func (a *agenda) Push(item any) { *a = append(*a, item.(entry)) }
func (a *agenda) Pop() any {
	last := (*a)[len(*a)-1]
	*a = (*a)[:len(*a)-1]
	return last
}
