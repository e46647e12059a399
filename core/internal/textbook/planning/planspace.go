package planning

import (
	"math/bits"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// Plan-space planning is that of Penberthy and Weld (1992). Its space has no end, so it is searched to growing depths.
func planSpaceCode() []string {
	return []string{
		"for n = 0, 1, 2 …: refine(the plan of just start and finish)",
		"    if the plan has no flaw: stop",
		"    take the flaw with the fewest ways to mend it; if it has none: return",
		"    an open goal: link it to an action of the plan, and refine",
		"        or, with fewer than n actions, to a new one, and refine",
		"    a threat to a link: put it before the link, or after, and refine",
		"return the actions, in any order that keeps to the plan's",
	}
}

// The first two steps of every partial plan. A set of steps is the bits of one word.
const start, finish, mostSteps = 0, 1, 64

// partial is a plan in the making. Refining one leaves it as it is.
type partial struct {
	steps []int // each an action
	// after has, for each step, those that must come later.
	after []uint64
	links []link
	// open are links that have no producer yet.
	open []link
}

// link says that one step makes a fact true for another.
type link struct{ producer, fact, consumer int }

// resolver is one way to get rid of a flaw: to order two steps, of which the first may be a new one.
type resolver struct{ first, second, newAction int }

// flaw is an open goal, or a step that threatens a link.
type flaw struct {
	link
	threat    int
	resolvers []resolver
}

type refiner struct {
	*Planner
	achievers [][]int
	// most bounds the actions of a plan, and curbed says that this has cost a way to mend a flaw.
	most   int
	curbed bool
	shown  *partial
	flaw   *flaw
}

func (p *Planner) planSpace() ([]int, bool) {
	possible := p.findPairs().allow(p.goal)
	r := &refiner{Planner: p, achievers: make([][]int, len(p.facts))}
	for i, a := range p.actions {
		for _, f := range a.adds {
			r.achievers[f] = append(r.achievers[f], i)
		}
	}
	p.actions = append(p.actions, action{call: []string{"start"}, adds: p.init}, action{call: []string{"finish"}, needs: p.goal})
	empty := (&partial{}).with(len(p.actions)-2, nil).with(len(p.actions)-1, p.goal)
	r.shown, p.Recorder.Draw, p.Recorder.Label = empty, r.draw, r.label
	for r.curbed = possible; r.curbed && !p.Full; r.most++ {
		r.shown, r.flaw, r.curbed = empty, nil, false
		p.Recorder.Replant()
		p.Recorder.Say(trace.Plain, 1, "Look for a plan of at most %s. Each fact of the goal is open.", trace.Some(r.most, "action"))
		if done := r.refine(empty); done != nil {
			return done.linear(), true
		}
		p.Full = r.curbed && r.most+2 == mostSteps
	}
	return nil, false
}

func (r *refiner) refine(plan *partial) *partial {
	r.Effort.Stats.Nodes++
	f := r.hardestFlaw(plan)
	switch r.shown, r.flaw = plan, f; {
	case f == nil:
		r.Recorder.Say(trace.Solution, 2, "Every precondition has a link, and no link is threatened.")
		return plan
	case len(f.resolvers) == 0 && f.threat == none:
		r.Recorder.Say(trace.Failure, 3, "“%s” needs “%s”. No action of the plan can give it, and none can be added.", r.actionAt(plan, f.consumer), r.facts[f.fact])
	case len(f.resolvers) == 0:
		r.Recorder.Say(trace.Failure, 3, "“%s” deletes “%s”, and can go neither before nor after its link.", r.actionAt(plan, f.threat), r.facts[f.fact])
	}
	for _, m := range f.resolvers {
		next := r.resolved(plan, f, m)
		r.shown, r.flaw = next, f
		r.tell(next, f, m)
		if done := r.refine(next); done != nil {
			return done
		}
		r.Recorder.Leave()
	}
	return nil
}

func (r *refiner) hardestFlaw(plan *partial) (hardest *flaw) {
	r.Recorder.Spend(30*(len(plan.links)+len(plan.open))*len(plan.steps) + 300)
	consider := func(f flaw) {
		f.resolvers = slices.DeleteFunc(f.resolvers, func(m resolver) bool { return m.newAction == none && !plan.allows(m.first, m.second) })
		if hardest == nil || len(f.resolvers) < len(hardest.resolvers) {
			hardest = new(f)
		}
	}
	for _, l := range plan.links {
		for step := range plan.steps {
			if plan.allows(l.producer, step) && plan.allows(step, l.consumer) && slices.Contains(r.actionAt(plan, step).deletes, l.fact) {
				consider(flaw{l, step, []resolver{{step, l.producer, none}, {l.consumer, step, none}}})
			}
		}
	}
	for _, goal := range plan.open {
		consider(flaw{goal, none, r.producers(plan, goal)})
	}
	if hardest != nil && hardest.threat == none && len(plan.steps)-2 == r.most && len(r.achievers[hardest.fact]) > 0 {
		r.curbed = true
	}
	return hardest
}

func (r *refiner) producers(plan *partial, goal link) (resolvers []resolver) {
	for step := range plan.steps {
		if slices.Contains(r.actionAt(plan, step).adds, goal.fact) {
			resolvers = append(resolvers, resolver{step, goal.consumer, none})
		}
	}
	for i := 0; len(plan.steps)-2 < r.most && i < len(r.achievers[goal.fact]); i++ {
		resolvers = append(resolvers, resolver{len(plan.steps), goal.consumer, r.achievers[goal.fact][i]})
	}
	return resolvers
}

func (r *refiner) resolved(plan *partial, f *flaw, m resolver) *partial {
	next := plan.clone()
	if m.newAction != none {
		next = plan.with(m.newAction, r.actions[m.newAction].needs)
	}
	if next.order(m.first, m.second); f.threat == none {
		next.open = slices.DeleteFunc(next.open, func(goal link) bool { return goal == f.link })
		next.links = append(next.links, link{m.first, f.fact, f.consumer})
	}
	return next
}

func (r *refiner) actionAt(plan *partial, step int) *action { return &r.actions[plan.steps[step]] }

func (p *partial) clone() *partial {
	return &partial{slices.Clone(p.steps), slices.Clone(p.after), slices.Clone(p.links), slices.Clone(p.open)}
}

// with is the plan with one more step, between start and finish, whose needs are open.
func (p *partial) with(action int, needs []int) *partial {
	next, step := p.clone(), len(p.steps)
	next.steps, next.after = append(next.steps, action), append(next.after, 0)
	if step > start {
		next.order(start, step)
	}
	if step > finish {
		next.order(step, finish)
	}
	for _, f := range needs {
		next.open = append(next.open, link{none, f, step})
	}
	return next
}

// allows reports whether one step may come before another.
func (p *partial) allows(first, second int) bool {
	return first != second && p.after[second]>>first&1 == 0
}

func (p *partial) order(first, second int) {
	for step := range p.after {
		if step == first || p.after[step]>>first&1 != 0 {
			p.after[step] |= 1<<second | p.after[second]
		}
	}
}

// inOrder lists the steps so that each comes before those that must be later.
func (p *partial) inOrder() (steps []int) {
	for step := range p.steps {
		steps = append(steps, step)
	}
	slices.SortStableFunc(steps, func(a, b int) int { return bits.OnesCount64(p.after[b]) - bits.OnesCount64(p.after[a]) })
	return steps
}

func (p *partial) linear() (actions []int) {
	for _, step := range p.inOrder()[1 : len(p.steps)-1] {
		actions = append(actions, p.steps[step])
	}
	return actions
}
