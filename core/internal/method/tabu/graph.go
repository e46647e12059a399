package tabu

import "slices"

// graph is the shop with an order chosen on every machine, and the longest paths that follow.
// Everything in it is the same on both sides, so one piece of code serves heads and tails.
type graph struct {
	// Shop is the graph's own copy of the original, with the machines and durations that choices gives.
	*Shop
	original *Shop
	choices  []int
	// sequence is the order of the jobs, in a permutation flow shop.
	sequence [][]int32
	// nodes has one more at the end, which stands wherever a link has no task.
	nodes []node
	// order is topological, and is mended after each move.
	order []int32
	// extra holds the fixed arcs for which the links have no place, as lists that end in none.
	extra []int32
	// ends are the tasks whose due time is not implied by a successor's.
	ends  []int32
	moved []int32
}

type node struct {
	// reach is the longest path to each side, with the task itself: its earliest end, and its negated latest start.
	reach [2]int
	// base is its release, and its negated due time.
	base   [2]int
	length int
	// link is, by side and lane, the next task on that machine. A lane without a machine holds a fixed arc.
	link     [2][lanes]int32
	extra    [2]int32
	position int32
	// lane has, for each lane, its own number if it is a machine's, and otherwise none.
	lane   [lanes]int8
	marked bool
}

func newGraph(s *Shop) *graph {
	n := len(s.tasks)
	g := &graph{Shop: s, original: s, choices: make([]int, len(s.flexible)), nodes: make([]node, n+1), extra: []int32{none}}
	if s.flexible != nil {
		g.Shop = new(*s)
		g.tasks = slices.Clone(s.tasks)
	}
	g.nodes[n].reach = [2]int{never, never}
	for v, t := range s.tasks {
		node := &g.nodes[v]
		node.base, node.length = [2]int{t.release, -t.due}, t.duration
		for lane, m := range t.machine {
			if node.lane[lane] = int8(lane); m == none {
				node.lane[lane] = none
			}
		}
		for side, arcs := range t.fixed {
			for lane, m := range t.machine {
				if node.link[side][lane] = int32(n); m == none && len(arcs) > 0 {
					node.link[side][lane], arcs = int32(arcs[0]), arcs[1:]
				}
			}
			if len(arcs) > 0 {
				node.extra[side] = int32(len(g.extra))
				for _, u := range arcs {
					g.extra = append(g.extra, int32(u))
				}
				g.extra = append(g.extra, none)
			}
		}
	}
	g.findEnds()
	return g
}

func (g *graph) findEnds() {
	g.ends = g.ends[:0]
	for v, t := range g.tasks {
		if !slices.ContainsFunc(t.fixed[after], func(w int) bool {
			return g.nodes[w].base[after]+g.original.tasks[w].duration >= g.nodes[v].base[after]
		}) {
			g.ends = append(g.ends, int32(v))
		}
	}
}

// load orders every machine by the keys, which must never fall along a fixed arc.
func (g *graph) load(keys []int) {
	for i, chosen := range keys[len(g.tasks):] {
		g.assign(i, chosen)
	}
	if g.jobs != nil {
		g.sortJobs(keys)
		return
	}
	g.order = g.order[:0]
	for _, v := range g.sorted {
		g.order = append(g.order, int32(v))
	}
	for i, v := range g.order {
		g.nodes[v].position = int32(i)
	}
	slices.SortFunc(g.order, func(u, v int32) int {
		if keys[u] != keys[v] {
			return keys[u] - keys[v]
		}
		return int(g.nodes[u].position - g.nodes[v].position)
	})
	g.followOrder()
}

// followOrder links the tasks of every machine as the order has them.
func (g *graph) followOrder() {
	nobody := int32(len(g.tasks))
	last := slices.Repeat([]int32{nobody}, len(g.machines))
	for i, v := range g.order {
		g.nodes[v].position = int32(i)
		for lane, m := range g.tasks[v].machine {
			if m != none {
				g.join(last[m], v, after, lane)
				g.nodes[v].link[after][lane], last[m] = nobody, v
			}
		}
	}
	g.refreshAll()
}

// join makes v the next task on that side of u.
func (g *graph) join(u, v int32, side, lane int) {
	g.nodes[u].link[side][lane], g.nodes[v].link[1-side][lane] = v, u
}

func (g *graph) refreshAll() { g.refresh(0, len(g.order)-1) }

// refresh recomputes the heads from one position of the order on, and the tails up to another.
func (g *graph) refresh(first, last int) {
	nodes := g.nodes
	for _, v := range g.order[first:] {
		n := &nodes[v]
		head := max(n.base[before], nodes[n.link[before][0]].reach[before], nodes[n.link[before][1]].reach[before])
		if n.extra[before] != 0 {
			head = max(head, g.extraReach(n, before))
		}
		n.reach[before] = head + n.length
	}
	for i := last; i >= 0; i-- {
		n := &nodes[g.order[i]]
		tail := max(n.base[after], nodes[n.link[after][0]].reach[after], nodes[n.link[after][1]].reach[after])
		if n.extra[after] != 0 {
			tail = max(tail, g.extraReach(n, after))
		}
		n.reach[after] = tail + n.length
	}
}

func (g *graph) extraReach(n *node, side int) int {
	reach := never
	for i := n.extra[side]; g.extra[i] != none; i++ {
		reach = max(reach, g.nodes[g.extra[i]].reach[side])
	}
	return reach
}

// lateness is the most by which a task ends after it is due.
func (g *graph) lateness() int {
	late := never
	for _, v := range g.ends {
		late = max(late, g.nodes[v].reach[before]+g.nodes[v].base[after])
	}
	return late
}

// starts copies the earliest starts.
func (g *graph) starts(into []int) []int {
	into = into[:0]
	for v := range g.tasks {
		into = append(into, g.nodes[v].reach[before]-g.nodes[v].length)
	}
	return append(into, g.choices...)
}

// safe reports whether u can surely go just past v, which is to that side of it, without closing a cycle.
// A cycle needs a path to v from one of u's other neighbours on that side.
func (g *graph) safe(u, v int32, side, lane int) bool {
	n, target := &g.nodes[u], &g.nodes[v]
	leads := func(w int32) bool {
		other := &g.nodes[w]
		return w == v || other.reach[side]-other.length >= target.reach[side] &&
			other.reach[1-side] <= target.reach[1-side]-target.length && (other.position < target.position) == (side == after)
	}
	for i := n.extra[side]; g.extra[i] != none; i++ {
		if leads(g.extra[i]) {
			return false
		}
	}
	return !leads(n.link[side][1-lane])
}

// move takes u just past v, and returns the work done.
func (g *graph) move(u, v int32, side, lane int) int {
	nodes := g.nodes
	g.join(nodes[u].link[1-side][lane], nodes[u].link[side][lane], side, lane)
	g.join(u, nodes[v].link[side][lane], side, lane)
	g.join(v, u, side, lane)

	// Between the two in the order, whatever depends on u goes past v with it.
	from, to, step := nodes[u].position, nodes[v].position, int32(2*side-1)
	g.moved, nodes[u].marked = append(g.moved[:0], u), true
	next := from
	for at := from + step; at != to+step; at += step {
		w := g.order[at]
		if n := &nodes[w]; g.followsMarked(n, 1-side) {
			g.moved, n.marked = append(g.moved, w), true
		} else {
			g.order[next], n.position = w, next
			next += step
		}
	}
	for _, w := range g.moved {
		g.order[next], nodes[w].position, nodes[w].marked = w, next, false
		next += step
	}
	g.refresh(int(min(from, to)), int(max(from, to)))
	return 3*len(g.order) + 8*int((to-from)*step)
}

func (g *graph) followsMarked(n *node, side int) bool {
	for i := n.extra[side]; g.extra[i] != none; i++ {
		if g.nodes[g.extra[i]].marked {
			return true
		}
	}
	return g.nodes[n.link[side][0]].marked || g.nodes[n.link[side][1]].marked
}
