package engine

// Propagator removes values that cannot be part of a solution to one constraint.
// When all its variables are fixed, it must fail exactly if the constraint does not hold.
type Propagator interface {
	Propagate(e *Engine) bool
}

// Event is a set of ways in which a domain can shrink.
type Event uint8

// The events.
const (
	OnMin Event = 1 << iota
	OnMax
	OnFix
	onHole
	OnBounds = OnMin | OnMax
	OnAny    = OnBounds | onHole
)

// Propagators run by priority: the quick, then those that cost slowCost or more, then the Last.
const priorities, slowCost = 3, 200

type posted struct {
	Propagator
	watched    []int
	blamed     int
	cost       int
	priority   int
	queued     bool
	idempotent bool
}

type watcher struct {
	propagator int32
	events     Event
}

// Posting is the propagator that was posted last.
type Posting struct{ e *Engine }

// Post adds a propagator, one run of which costs about so many ticks. It runs at the next Propagate.
func (e *Engine) Post(p Propagator, cost int) Posting {
	// A slot that an earlier level left keeps its storage, as search posts and drops all the time.
	id, watched := len(e.posted), []int(nil)
	if id < cap(e.posted) {
		watched = e.posted[:id+1][id].watched[:0]
	}
	e.posted = append(e.posted, posted{Propagator: p, cost: cost, priority: min(cost/slowCost, 1), watched: watched, blamed: -1})
	e.schedule(id)
	return Posting{e}
}

// Wake has the propagator run again after any of the events on any of the variables.
func (p Posting) Wake(events Event, variables ...int) Posting {
	id := len(p.e.posted) - 1
	for _, x := range variables {
		if v := &p.e.variables[x]; !p.e.Fixed(x) {
			v.watchers = append(v.watchers, watcher{int32(id), events})
			p.e.posted[id].watched = append(p.e.posted[id].watched, x)
		}
	}
	return p
}

// Blames has the propagator's failures count against a variable that does not wake it.
func (p Posting) Blames(x int) Posting {
	p.e.posted[len(p.e.posted)-1].blamed = x
	return p
}

// Idempotent says that the propagator has nothing to add after its own changes.
func (p Posting) Idempotent() { p.e.posted[len(p.e.posted)-1].idempotent = true }

// Last has an idempotent propagator wait until all others are done, as it is dear and narrows little.
func (p Posting) Last() {
	last := &p.e.posted[len(p.e.posted)-1]
	last.idempotent, last.priority = true, priorities-1
}

func (e *Engine) dropLast() {
	last := len(e.posted) - 1
	for _, x := range e.posted[last].watched {
		v := &e.variables[x]
		v.watchers = v.watchers[:len(v.watchers)-1]
	}
	e.posted = e.posted[:last]
}

// Propagate runs propagators until none is due. It returns false after a failure,
// and also when the budget runs out, which proves nothing.
func (e *Engine) Propagate() bool {
	e.chainBase += len(e.variables) + 1
	for watch := (creeping{runs: e.patience()}); ; {
		if watch.runs--; watch.runs < 0 && !watch.look(e) {
			return false
		}
		id, due := e.queues[0].pop()
		for priority := 1; !due; priority++ {
			if priority == priorities {
				return true
			}
			id, due = e.queues[priority].pop()
		}
		p := &e.posted[id]
		p.queued = p.idempotent
		holds := p.Propagate(e)
		p.queued = p.queued && !p.idempotent
		if !holds {
			e.blame(p)
			return false
		}
		if !e.Budget.Spend(p.cost) {
			return false
		}
	}
}

// blame weighs the variables of a failed propagator, for dom/wdeg (Boussemart et al. 2004).
// A wide constraint says less about each of its variables than a binary one does.
func (e *Engine) blame(p *posted) {
	e.Budget.Spend(p.cost + len(p.watched))
	weight := 1 / float64(max(len(p.watched)-1, 1))
	for _, x := range p.watched {
		v := &e.variables[x]
		v.failures += weight
		for _, source := range v.sources {
			e.variables[source].failures += weight / float64(len(v.sources))
		}
	}
	if p.blamed >= 0 {
		e.variables[p.blamed].failures += weight
	}
}

// Blame counts one more failure against x.
func (e *Engine) Blame(x int) { e.variables[x].failures++ }

// Failures is the weight of the failures that x has had a part in.
func (e *Engine) Failures(x int) float64 { return e.variables[x].failures }

// Weight is the weighted degree of x: its propagators, and their failures.
func (e *Engine) Weight(x int) float64 {
	v := &e.variables[x]
	return 1 + float64(len(v.watchers)) + v.failures
}

func (e *Engine) notify(x int, events Event) {
	if e.Fixed(x) {
		events |= OnFix
	}
	for _, w := range e.variables[x].watchers {
		if w.events&events != 0 && !e.posted[w.propagator].queued {
			e.schedule(int(w.propagator))
		}
	}
}

func (e *Engine) schedule(id int) {
	p := &e.posted[id]
	p.queued = true
	e.queues[p.priority].push(id)
}

func (e *Engine) clearQueues() {
	for priority := range e.queues {
		q := &e.queues[priority]
		for id, due := q.pop(); due; id, due = q.pop() {
			e.posted[id].queued = false
		}
	}
}

// queue is first in, first out. It reads one slice while it fills the other.
type queue struct {
	front, back []int32
	next        int
}

func (q *queue) push(id int) { q.back = append(q.back, int32(id)) }

func (q *queue) pop() (int, bool) {
	if q.next == len(q.front) {
		if len(q.back) == 0 {
			return 0, false
		}
		q.front, q.back, q.next = q.back, q.front[:0], 0
	}
	q.next++
	return int(q.front[q.next-1]), true
}
