package genetic

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/budget"
)

// generator makes schedules. Backward, it works in negated time, where a task's end is its start.
type generator struct {
	*Project
	budget *budget.Budget
	empty  [2]*timeline
	line   timeline
	order  []int
	// keys and mirrored are scratch.
	keys, mirrored []int
}

// rankBits is the room under a sorting key for the task's place in the topological order.
const rankBits = 20

func newGenerator(p *Project, b *budget.Budget) *generator {
	n := len(p.tasks)
	return &generator{Project: p, budget: b, empty: [2]*timeline{newTimeline(p, forward), newTimeline(p, backward)}, order: make([]int, n), keys: make([]int, n), mirrored: make([]int, n)}
}

// generate takes the tasks in the order of the keys, each longer by its pad, and moves its start from where it is to the first
// moment at which it fits. It spoils the keys, and reports false if the budget runs out.
func (g *generator) generate(direction int, keys, pads, starts []int) bool {
	last := len(g.sorted) - 1
	taskAt := func(rank int) int { return g.sorted[rank+direction*(last-2*rank)] }
	for rank := range g.sorted {
		i := taskAt(rank)
		for _, w := range g.tasks[i].waits[direction] {
			keys[i] = max(keys[i], keys[w.task])
		}
		g.order[rank] = keys[i]<<rankBits | rank
	}
	slices.Sort(g.order)
	g.line.copyOf(g.empty[direction])
	for _, key := range g.order {
		i := taskAt(key & (1<<rankBits - 1))
		t, start := &g.tasks[i], starts[i]
		for _, w := range t.waits[direction] {
			start = max(start, starts[w.task]+g.tasks[w.task].duration+pads[w.task]+w.gap)
		}
		if starts[i] = start; t.needs != nil {
			var stretch int
			stretch, starts[i] = g.line.fit(start, t.duration+pads[i], t.needs)
			g.line.take(stretch, starts[i], t.duration+pads[i], t.needs)
		}
		if g.line.work > 1<<14 && !g.settleUp(0) {
			return false
		}
	}
	return g.settleUp(90 * len(g.order))
}

func (g *generator) settleUp(more int) bool {
	ticks := g.line.work + more
	g.line.work = 0
	return g.budget.Spend(ticks)
}

func (g *generator) fromReleases(keys, pads, starts []int) bool {
	for i := range starts {
		starts[i] = g.tasks[i].release
	}
	return g.generate(forward, keys, pads, starts)
}

// justify packs a schedule against its end, and then against its start again (Valls, Ballestín and Quintanilla 2005).
func (g *generator) justify(pads, starts []int) bool {
	end, late := never, 0
	for i := range starts {
		own := starts[i] + g.tasks[i].duration + pads[i]
		g.keys[i], end, late = -own, max(end, own), max(late, own-g.tasks[i].due)
	}
	for i := range starts {
		g.mirrored[i] = -min(g.tasks[i].due+late, end)
	}
	if !g.generate(backward, g.keys, pads, g.mirrored) {
		return false
	}
	for i := range starts {
		g.keys[i] = -g.mirrored[i] - g.tasks[i].duration - pads[i]
	}
	return g.fromReleases(g.keys, pads, starts)
}

// rooms finds how far each task of a schedule could move alone in a direction, up to k.
func (g *generator) rooms(direction int, starts []int, k int, rooms []int) {
	if clear(rooms); k == 0 {
		return
	}
	g.line.copyOf(g.empty[direction])
	for i := range starts {
		g.mirrored[i] = [2]int{starts[i], -starts[i] - g.tasks[i].duration}[direction]
	}
	for _, key := range g.order { // which is nearly that of time, so that the timeline grows at its end
		i := g.sorted[key&(1<<rankBits-1)]
		if t := &g.tasks[i]; t.needs != nil {
			g.line.take(g.line.find(g.mirrored[i]), g.mirrored[i], t.duration, t.needs)
		}
	}
	for i := range rooms {
		t := &g.tasks[i]
		end := g.mirrored[i] + t.duration
		room := min(k, [2]int{t.due, -t.release}[direction]-end)
		for _, w := range t.waits[1-direction] {
			room = min(room, g.mirrored[w.task]-w.gap-end)
		}
		if room > 0 {
			rooms[i] = g.line.spare(end, room, t.needs)
		}
	}
	g.settleUp(60 * len(rooms))
}
