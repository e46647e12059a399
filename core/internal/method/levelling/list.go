package levelling

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// list is an order of the nodes, with the plan that it gives. A trial places a part of it anew, and is then kept or undone.
type list struct {
	*network
	aim
	order, position []int
	preferences     []preference
	resources       []resource
	// The first depth nodes of the order are booked, and tallies has what the first so many add up to.
	depth   int
	tallies []tally

	// at has where each node stands. During a trial, spare has where those that are touched stood before.
	at, spare []*placement
	touched   []int
	isTouched []bool
	// lowest is the first position that the trial has placed anew.
	lowest int

	latest int
	// unlimited lets resources take any number of tasks.
	unlimited bool
	// mostRetreats is how often one trial may go back to keep a greatest lag.
	mostRetreats int
	plainLoads   [][]model.Need
	// work is the ticks that are not yet charged to the budget.
	work int

	values       []int
	trial, alone placement
	settled      []model.Need
	offers       []offer
}

func newList(p *model.Problem, a aim, unlimited bool) *list {
	w := newNetwork(p)
	n := len(w.nodes)
	l := &list{
		network: w, aim: a, position: make([]int, n), preferences: slices.Repeat([]preference{{rank: none}}, n), resources: newResources(w.Schedule, unlimited),
		tallies: make([]tally, n+1), isTouched: make([]bool, n), latest: w.Latest(), unlimited: unlimited, values: make([]int, len(p.Variables)),
	}
	for x := range l.values {
		if l.values[x] = p.Range(x).Min; a.old != nil && a.counted[x] && p.Variables[x].Domain.Has(a.old[x]) {
			l.values[x] = a.old[x]
		}
	}
	for i := range w.nodes {
		l.at, l.spare = append(l.at, &placement{raisedBy: none}), append(l.spare, &placement{raisedBy: none})
		l.mostRetreats += 6 * len(w.nodes[i].limits)
	}
	for i := range w.Tasks {
		if l.plainLoads = append(l.plainLoads, nil); len(w.Tasks[i].Unknowns()) == 1 {
			l.plainLoads[i] = w.Tasks[i].Loads(nil, l.values)
		} else if a.old != nil {
			l.preferences[i] = w.nodes[i].preferenceIn(l.values, func(x int) bool { return a.counted[x] && l.values[x] == a.old[x] })
		}
	}
	l.bookFixed()
	return l
}

// reset places a whole new order, and keeps it.
func (l *list) reset(order []int) tally {
	l.seek(0)
	l.order = order
	for position, i := range order {
		l.position[i] = position
	}
	total, _ := l.try(0, func(*tally) bool { return true })
	l.keep()
	return total
}

// seek books or cancels nodes until the first so many are booked.
func (l *list) seek(depth int) {
	for l.depth < depth {
		l.book(l.order[l.depth])
	}
	for ; l.depth > depth; l.depth-- {
		if i := l.order[l.depth-1]; i < len(l.Tasks) && !l.nodes[i].fixed() {
			at := l.at[i]
			for _, load := range at.loads {
				l.resources[load.Resource].cancel(at.span(i, nil), load.Amount)
			}
			l.work += 8 + 12*len(at.loads)
		}
	}
}

func (l *list) book(i int) {
	if n, at := &l.nodes[i], l.at[i]; n.task != nil && !n.fixed() {
		for _, load := range at.loads {
			l.resources[load.Resource].book(at.span(i, n.task), load.Amount)
		}
		l.work += 20 + 15*len(at.loads)
	}
	l.tallies[l.depth+1] = l.tallies[l.depth]
	l.depth++
	l.count(i, &l.tallies[l.depth])
}

// touch gives a node a placement of the trial's own.
func (l *list) touch(i int, keepFloor bool) *placement {
	if !l.isTouched[i] {
		old, fresh := l.at[i], l.spare[i]
		l.at[i], l.spare[i], l.isTouched[i], l.touched = fresh, old, true, append(l.touched, i)
		if fresh.floor, fresh.raisedBy = [2]int{}, none; keepFloor {
			fresh.floor, fresh.raisedBy = old.floor, old.raisedBy
		}
	}
	return l.at[i]
}

// try places the nodes from a position on. It gives up as soon as the tally is no longer acceptable.
func (l *list) try(from int, acceptable func(*tally) bool) (total tally, whole bool) {
	l.seek(from)
	l.lowest = from
	for retreats := 0; l.depth < len(l.order); {
		i := l.order[l.depth]
		l.touch(i, l.depth < from)
		if l.place(i); l.nodes[i].limits != nil {
			if retreats++; l.keepLimits(i, from, retreats <= l.mostRetreats) {
				continue
			}
			retreats--
		}
		// A written objective is only known at the end.
		if l.book(i); l.depth&3 == 0 && l.target != writtenObjective && !acceptable(&l.tallies[l.depth]) {
			return total, false
		}
	}
	total = l.complete(l.tallies[l.depth])
	return total, acceptable(&total)
}

func (l *list) keep() {
	for _, i := range l.touched {
		l.isTouched[i] = false
	}
	l.touched = l.touched[:0]
}

// undo takes back the placements of a trial. The caller then restores the order and the preferences.
func (l *list) undo() {
	l.seek(l.lowest)
	for _, i := range l.touched {
		l.at[i], l.spare[i] = l.spare[i], l.at[i]
	}
	l.keep()
}

func (l *list) paddedStep(task int, isEnd bool) int { return l.at[task].padded[sideOf(isEnd)] }
func (l *list) step(task int, isEnd bool) int       { return l.at[task].times[sideOf(isEnd)] }

func (l *list) place(i int) {
	n, at := &l.nodes[i], l.at[i]
	at.excess, l.work = 0, l.work+30+6*len(n.beside[earlier])
	if n.task == nil {
		l.placeGate(n, at)
		return
	}
	ready := l.readinessOf(i)
	if n.fixed() {
		at.cause, at.queues = none, false
		for side, first := range ready.first {
			if short := min(first, l.latest) - at.times[side]; short > at.excess {
				at.excess, at.cause = short, ready.cause[side]
			}
		}
	} else {
		l.choose(i, &ready)
	}
	at.excess += max(at.padded[atStart]-n.LastStart, at.padded[atEnd]-n.Deadline, 0)
}

// placeGate takes the task that ends last for the cause or, for the start of a summary, the one that starts first.
func (l *list) placeGate(n *node, at *placement) {
	if at.cause = slices.MaxFunc(n.beside[earlier], func(a, b int) int { return l.at[a].padded[atEnd] - l.at[b].padded[atEnd] }); n.link == nil {
		at.times = [2]int{l.at[at.cause].times[atEnd], l.at[at.cause].times[atEnd]}
		return
	} else if !n.link.Earlier.IsEnd {
		at.cause = slices.MinFunc(n.beside[earlier], func(a, b int) int { return l.at[a].padded[atStart] - l.at[b].padded[atStart] })
	}
	position := n.link.Locate(&n.link.Earlier, l.paddedStep)
	at.padded = [2]int{position, position}
}

// keepLimits judges the greatest lags of a node. If one is broken, it may put off the tasks that came too early,
// and go back to the first of them. It reports whether it did.
func (l *list) keepLimits(i, from int, mayRetreat bool) bool {
	for _, link := range l.nodes[i].limits {
		l.work += 100
		wanted := link.Locate(&link.Earlier, l.paddedStep) + link.Lag
		if link.Locate(&link.Later, l.step) >= wanted {
			continue
		}
		side, tasks := sideOf(link.Later.IsEnd), link.Later.Tasks
		if link.Later.Last {
			tasks = []int{slices.MaxFunc(tasks, func(a, b int) int { return l.at[a].times[side] - l.at[b].times[side] })}
		}
		for _, t := range tasks {
			first := link.First(t, link.Later.IsEnd, wanted)
			if short := min(first, l.latest) - l.at[t].times[side]; short <= 0 {
				continue
			} else if !mayRetreat || l.nodes[t].fixed() || first > l.latest {
				l.at[i].excess += short
				continue
			}
			l.seek(l.position[t])
			at := l.touch(t, l.position[t] < from)
			at.floor[side], at.raisedBy, l.lowest = first, i, min(l.lowest, l.depth)
			return true
		}
	}
	return false
}

// assignment is the plan as values of the unknowns. It is good until the next trial.
func (l *list) assignment() []int {
	for i := range l.Tasks {
		l.values[l.Tasks[i].Start] = min(l.at[i].times[atStart], l.problem.Range(l.Tasks[i].Start).Max)
		l.writeChoices(i, l.values)
	}
	l.work += 10 * len(l.Tasks)
	return l.values
}

// byStarts is the order in which the tasks now start.
func (l *list) byStarts() []int {
	keys := slices.Repeat([]int{-calendar.Forever}, len(l.nodes))
	for i := range l.Tasks {
		keys[i] = l.at[i].times[atStart]
	}
	l.work += 100 * len(keys)
	return l.inOrderOf(keys)
}
