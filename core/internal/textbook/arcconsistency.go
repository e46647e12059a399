package textbook

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// AC-3 is Mackworth's (1977). An arc here is a variable and a constraint, so it serves constraints of any arity.
func arcConsistencyCode() []string {
	return []string{
		"make the network node consistent",
		"queue ← all arcs x → y",
		"while the queue is not empty",
		"    take an arc x → y from it",
		"    remove the values of x that no value of y supports",
		"    if x has no value left: fail",
		"    if x lost a value: add the other arcs z → x",
		"return the domains",
	}
}

// mostCombinations is how many a support is looked for among. An arc with more waits until the domains are smaller.
const mostCombinations = 20_000

// arc asks whether each value of x has a support in a constraint.
type arc struct {
	x int
	*constraint
}

// arcQueue holds each arc at most once.
type arcQueue struct {
	arcs   []arc
	queued map[arc]bool
	inHand arc
}

// arcLines says where the steps of AC-3 stand in the pseudocode, as MAC has them too.
type arcLines struct{ revise, fail, requeue int }

func (s *Solver) arcConsistency() {
	queue := s.newQueue()
	if !s.begin() {
		s.giveUp()
		return
	}
	s.queueAll(queue)
	s.queue = queue
	s.say(trace.Plain, 2, "Put all {n arc} in the queue.", len(queue.arcs))
	if !s.propagate(queue, arcLines{5, 6, 7}) {
		s.giveUp()
		return
	}
	switch s.queue = queue; {
	case slices.ContainsFunc(s.constraints, func(c *constraint) bool {
		return slices.ContainsFunc(c.scope, func(x int) bool { return s.tooWide(arc{x, c}) })
	}):
		s.say(trace.End, 8, "The queue is empty, and {n value} went. Some arcs have too many combinations to be revised.", len(s.trail))
	case slices.ContainsFunc(s.size, func(size int) bool { return size > 1 }):
		s.say(trace.End, 8, "The network is arc consistent, and has lost {n value}. It takes search to go further.", len(s.trail))
	default:
		s.say(trace.End, 8, "The network is arc consistent, and each variable has one value left. That is the only solution.")
	}
}

// propagate revises arcs until the queue is empty. It reports false if a domain is emptied first.
func (s *Solver) propagate(queue *arcQueue, lines arcLines) bool {
	s.queue = queue
	defer func() { queue.clear(); s.queue = nil }()
	for len(queue.arcs) > 0 {
		toFront(queue.arcs, s.Recorder.Choose(func() []string { return s.arcNames(queue.arcs) }))
		next := queue.take()
		switch x := next.x; {
		case s.tooWide(next):
			s.say(trace.Plain, lines.revise, "Pass over {x} in {c}: the other variables have more than {n} combinations.", x, next.number, mostCombinations)
		case !s.revise(next):
			s.say(trace.Plain, lines.revise, "Every value of {x} has a support in {c}.", x, next.number)
		case s.size[x] == 0:
			s.fail(next.constraint)
			s.say(trace.Failure, lines.fail, "No value of {x} has a support in {c}, so its domain is empty.", x, next.number)
			return false
		default:
			s.say(trace.Plain, lines.revise, "{x} loses {lost}, for lack of a support in {c}.", x, next.number)
			if added := s.queueTowards(queue, x, next.constraint); added > 0 {
				s.say(trace.Plain, lines.requeue, "Other values may have relied on what {x} lost, so the queue gets {n arc}.", x, added)
			}
		}
	}
	return true
}

// revise removes the values of an arc's variable that have no support, and reports whether there were any.
func (s *Solver) revise(a arc) bool {
	before := s.size[a.x]
	for _, value := range s.domain(a.x) {
		if s.value[a.x] = value; !s.supported(a, a.scope) {
			s.remove(a.x, value)
		}
	}
	return s.size[a.x] < before
}

// supported tries the values of the variables that remain, until the constraint holds.
func (s *Solver) supported(a arc, remaining []int) bool {
	if len(remaining) == 0 {
		return s.check(a.constraint)
	}
	y := remaining[0]
	if y == a.x || s.level[y] != none {
		return s.supported(a, remaining[1:])
	}
	for b, removed := range s.removed[y] {
		if s.value[y] = b; !removed && s.supported(a, remaining[1:]) {
			return true
		}
	}
	return false
}

func (s *Solver) tooWide(a arc) bool {
	combinations, open := 1, 0
	for _, y := range a.scope {
		if y != a.x && s.level[y] == none {
			combinations, open = min(combinations*s.size[y], 2*mostCombinations), open+1
		}
	}
	return open > 1 && combinations > mostCombinations
}

func (s *Solver) newQueue() *arcQueue {
	queue := &arcQueue{queued: map[arc]bool{}}
	s.lists = func() []trace.List {
		return []trace.List{trace.ListOf("Queue", len(queue.arcs), func(i int) string { return s.arcName(queue.arcs[i]) })}
	}
	return queue
}

func (s *Solver) queueAll(queue *arcQueue) {
	for x := range s.on {
		for _, c := range s.on[x] {
			queue.add(arc{x, c})
		}
	}
}

// queueTowards adds the arcs that look for supports in x, but for those of one constraint, and counts the new ones.
func (s *Solver) queueTowards(queue *arcQueue, x int, except *constraint) int {
	before := len(queue.arcs)
	for _, c := range s.on[x] {
		s.Recorder.Spend(40 * len(c.scope))
		for _, z := range c.scope {
			// In a wider constraint, an arc that was passed over may now be worth revising.
			if z != x && s.level[z] == none && (c != except || len(c.scope) > 2) {
				queue.add(arc{z, c})
			}
		}
	}
	return len(queue.arcs) - before
}

func (q *arcQueue) add(a arc) {
	if !q.queued[a] {
		q.arcs, q.queued[a] = append(q.arcs, a), true
	}
}

func (q *arcQueue) take() arc {
	first := q.arcs[0]
	q.arcs, q.queued[first], q.inHand = q.arcs[1:], false, first
	return first
}

func (q *arcQueue) clear() {
	for len(q.arcs) > 0 {
		q.take()
	}
	q.inHand = arc{}
}
