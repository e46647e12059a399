package tabu

import (
	"math"

	"github.com/leeway-solver/leeway/core/internal/base/random"
)

// tabu lowers the lateness of a graph. A move takes a task to the edge of its block of a critical
// path, or an edge task into the block, and is judged by heads and tails without being made
// (Balas and Vazacopoulos 1998; the neighbourhood is N7 of Zhang et al. 2007).
type tabu struct {
	*graph
	random *random.Source
	// forbidden tells, by a hash of two tasks, until when the first may not pass to before the second.
	forbidden []int
	now       int
	tenure    int

	// late is the lateness of the graph now.
	late int
	// best is the starts of the best order since begin, and least its lateness.
	best  []int
	least int
	// idle counts the moves since then.
	idle int

	path []critical

	choice, fallback move
	estimate         int
	ties, tabooed    int
	work             int

	// transfer is the choice, if that has no lane. Queues has the tasks of each machine, to weigh those by.
	transfer transfer
	queues   [][]int32
	greedy
}

// longestMove bounds the tasks that one move passes, or a long block would take quadratic time.
const longestMove = 24

// critical is a task of the critical path, which is listed backwards in time.
type critical struct {
	task int32
	// lane joins it to the task before it in time, or is none if a fixed arc does.
	lane   int
	length int
	// Its head and its tail, by way of the machine of its block and by all other ways.
	along, aside [2]int
}

type move struct {
	u, v       int32
	side, lane int
}

func newTabu(g *graph, r *random.Source) *tabu {
	tenure := 4 + min(len(g.tasks)/max(len(g.machines)*len(g.machines), 1), 8)
	return &tabu{graph: g, random: r, forbidden: make([]int, 1<<13), tenure: tenure, queues: make([][]int32, len(g.machines))}
}

// begin starts a search from the graph as it is.
func (t *tabu) begin() {
	t.now += 4 * t.tenure
	t.late, t.accepted, t.stale = t.lateness(), nil, 0
	t.least, t.idle, t.best = t.late, 0, t.starts(t.best)
}

// choose finds the best move that is not forbidden or, failing that, any. It reports whether there is one.
func (t *tabu) choose() bool {
	t.now++
	t.work, t.estimate, t.ties, t.tabooed = 50, math.MaxInt, 0, 0
	t.findPath()
	for late := 0; late < len(t.path); {
		early, lane := late, t.path[late].lane
		for lane != none && t.path[early].lane == lane {
			early++
		}
		if early > late {
			t.weighBlock(late, early, lane)
		}
		late = max(early, late+1)
	}
	if t.flexible != nil {
		t.weighTransfers()
	}
	if t.ties == 0 {
		t.choice = t.fallback
	}
	return t.ties+t.tabooed > 0
}

// step makes one move, and returns the work done. If no move is possible it returns 0.
func (t *tabu) step() int {
	switch {
	case t.jobs != nil:
		t.work = t.shuffle()
	case !t.choose():
		return 0
	case t.choice.lane == none:
		v := t.transfer.v
		t.forbidden[t.machineSlot(v, t.tasks[v].machine[0])] = t.now + 2*t.tenure + t.random.Below(2*t.tenure+1)
		t.work += t.carry(t.transfer)
	default:
		m := t.choice
		t.forbidden[t.hash(m.v, m.u, m.side)] = t.now + t.tenure + t.random.Below(t.tenure+1)
		t.work += t.move(m.u, m.v, m.side, m.lane)
	}
	t.late = t.lateness()
	if t.idle++; t.late < t.least {
		t.least, t.idle, t.best = t.late, 0, t.starts(t.best)
		t.work += len(t.best)
	}
	return t.work
}

// hash is the slot for u passing w toward that side.
func (t *tabu) hash(u, w int32, side int) int {
	if side == after {
		u, w = w, u
	}
	return int(uint32(u)*0x9e3779b1+uint32(w)*0x85ebca6b) >> 19
}

// findPath follows one critical path, with ties settled at random.
func (t *tabu) findPath() {
	nodes, late := t.nodes, t.late
	var v int32
	ties := 0
	for _, end := range t.ends {
		if nodes[end].reach[before]+nodes[end].base[after] == late {
			if ties++; ties == 1 || t.random.Below(ties) == 0 {
				v = end
			}
		}
	}
	path, coins := t.path[:0], t.random.Below(1<<32)
	for v != none {
		n := &nodes[v]
		head, next, lane := n.reach[before]-n.length, int32(none), none
		first, second := n.link[before][0], n.link[before][1]
		if nodes[first].reach[before] == head {
			next, lane = first, int(n.lane[0])
		}
		if nodes[second].reach[before] == head && (next == none || coins>>(len(path)&31)&1 == 0) {
			next, lane = second, int(n.lane[1])
		}
		if n.extra[before] != 0 {
			for i := n.extra[before]; t.extra[i] != none; i++ {
				if nodes[t.extra[i]].reach[before] == head && (next == none || t.random.Below(2) == 0) {
					next, lane = t.extra[i], none
				}
			}
		}
		path, v = append(path, critical{task: v, lane: lane}), next
	}
	t.path = path
	t.work += 4*len(t.ends) + 15*len(path)
}

// weighBlock weighs the moves among the tasks of the path from late to early.
func (t *tabu) weighBlock(late, early, lane int) {
	nodes, block, other := t.nodes, t.path[late:early+1], (1-lane)&1
	for i := range block {
		c := &block[i]
		n := &nodes[c.task]
		c.length = n.length
		c.aside[before] = max(n.base[before], nodes[n.link[before][other]].reach[before])
		c.aside[after] = max(n.base[after], nodes[n.link[after][other]].reach[after])
		c.along[before] = nodes[n.link[before][lane&1]].reach[before]
		c.along[after] = nodes[n.link[after][lane&1]].reach[after]
		if n.extra[before]|n.extra[after] != 0 {
			c.aside = [2]int{max(c.aside[before], t.extraReach(n, before)), max(c.aside[after], t.extraReach(n, after))}
		}
	}
	last := len(block) - 1
	front := early < len(t.path)-1 || t.canWiden(block, block[last].task, before)
	back := late > 0 || t.canWiden(block, block[0].task, after)
	for span := 1; span <= min(last, longestMove); span++ {
		if front {
			t.weigh(block, last-span, last, lane)
			if span > 1 {
				t.weigh(block, last, last-span, lane)
			}
		}
		if back && (span < last || !front) {
			t.weigh(block, span, 0, lane)
			if span > 1 {
				t.weigh(block, 0, span, lane)
			}
		}
	}
}

// canWiden reports whether a block at the end of the path could gain from another task at that edge.
func (t *tabu) canWiden(block []critical, edge int32, side int) bool {
	for i := range block {
		if t.nodes[block[i].task].base[side] < t.nodes[edge].base[side] {
			return true
		}
	}
	return false
}

// weigh estimates the lateness after the task at one place of the block goes just past that at another.
func (t *tabu) weigh(block []critical, from, to, lane int) {
	side, step := before, 1
	if to < from {
		side, step = after, -1
	}
	u, near := &block[from], (1-side)&1
	head := u.along[near]
	tail := max(block[to].along[side], u.aside[side]) + u.length
	// The longest path enters the tasks passed at one of them, and leaves from it or a later one.
	estimate := never
	for at := from; at != to; {
		at += step
		w := &block[at]
		head = max(head, w.aside[near]) + w.length
		estimate = max(estimate, head+w.aside[side])
	}
	estimate = max(estimate, max(head, u.aside[near])+tail)
	if t.work += 20 + 4*(to-from)*step; estimate <= t.estimate {
		t.admit(move{u.task, block[to].task, side, lane}, estimate)
	}
}

// admit takes a move that is as good as the best so far, if it is allowed.
func (t *tabu) admit(m move, estimate int) {
	if !t.safe(m.u, m.v, m.side, m.lane) {
		return
	}
	for w := m.u; w != m.v && estimate >= t.least; {
		if w = t.nodes[w].link[m.side][m.lane]; t.forbidden[t.hash(m.u, w, m.side)] >= t.now {
			if t.tabooed++; t.random.Below(t.tabooed) == 0 {
				t.fallback = m
			}
			return
		}
	}
	if t.wins(estimate) {
		t.choice = m
	}
}

// wins reports whether a move that is as good as the best so far takes its place. Ties are settled at random.
func (t *tabu) wins(estimate int) bool {
	if estimate < t.estimate {
		t.estimate, t.ties = estimate, 0
	}
	t.ties++
	return t.random.Below(t.ties) == 0
}
