package tabu

import (
	"maps"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
)

// In a flexible shop, a task has options. Every slice of starts is then followed by the option that each
// such task takes, so that a schedule is still one slice.

// option is a machine that a task may run on. Value is that of the variable for its choice.
type option struct{ machine, duration, value int }

// findOptions takes the machines that tasks choose among, in the first lane. It reports false if a choice is of anything else.
func (d *detector) findOptions() bool {
	p := d.problem
	for _, c := range p.Constraints {
		r, optional := c.Rule.(*model.Optional)
		if !optional {
			continue
		}
		fixed := &model.Sharing{Capacity: 1, Breaks: r.Resource.Breaks}
		for i, use := range r.Resource.Uses {
			if t, when := &d.tasks[d.taskOf[use.Start]], r.When[i]; when.Variable < 0 {
				fixed.Uses = append(fixed.Uses, use)
			} else {
				t.options, t.choice = append(t.options, option{len(d.machines), use.Duration, when.Value}), when.Variable
				d.chooser[when.Variable] = d.taskOf[use.Start]
			}
		}
		if r.Resource.Capacity != 1 || !d.addMachine(fixed, 0) {
			return false
		}
	}
	for v := range d.tasks {
		if t := &d.tasks[v]; t.options != nil {
			slices.SortFunc(t.options, func(a, b option) int { return a.value - b.value })
			if !slices.EqualFunc(t.options, p.Variables[t.choice].Domain.Values(), func(o option, value int) bool { return o.value == value }) {
				return false
			}
			t.machine[0], t.duration = t.options[0].machine, slices.MinFunc(t.options, func(a, b option) int { return a.duration - b.duration }).duration
			d.flexible = append(d.flexible, v)
		}
	}
	d.findLengths()
	return true
}

// findLengths finds the derived variables that are the durations of flexible tasks, and has them count as unknowns.
func (d *detector) findLengths() {
	if d.view = d.problem; d.flexible == nil {
		return
	}
	d.view = d.problem.With()
	d.view.Variables = slices.Clone(d.problem.Variables)
	for _, x := range d.problem.Derived {
		e := d.problem.Variables[x].Definition
		if e.Op != model.Lookup || e.Args[0].Op != model.Var {
			continue
		}
		v, chooses := d.chooser[e.Args[0].Value]
		if chooses && slices.EqualFunc(d.tasks[v].options, e.Table, func(o option, duration int) bool { return o.duration == duration }) {
			d.view.Variables[x].Definition, d.lengthOf[x] = nil, v
		}
	}
}

// expand is Expand, with each flexible task at its shortest. A rule that bounds such a task from above must be about its end.
func (s *Shop) expand(r *model.Linear) ([]*model.Linear, bool) {
	rules, linear := s.view.Expand(r)
	for i := 0; s.flexible != nil && i < len(rules); i++ {
		shortest, unmatched := &model.Linear{Relation: r.Relation, Constant: rules[i].Constant}, map[int]int{}
		for _, term := range rules[i].Terms {
			if _, isChoice := s.chooser[term.Variable]; isChoice {
				return nil, false
			} else if v, isLength := s.lengthOf[term.Variable]; isLength {
				shortest.Constant, unmatched[v] = shortest.Constant-term.Coefficient*s.tasks[v].duration, unmatched[v]-term.Coefficient
				continue
			}
			if shortest.Terms = append(shortest.Terms, term); s.tasks[s.taskOf[term.Variable]].options != nil {
				unmatched[s.taskOf[term.Variable]] += max(term.Coefficient, 0)
			}
		}
		if rules[i] = shortest; slices.ContainsFunc(slices.Collect(maps.Values(unmatched)), func(rest int) bool { return rest != 0 }) {
			return nil, false
		}
	}
	return rules, linear
}

// narrowsOptions takes a constraint that is on one choice alone, unless it leaves none.
func (d *detector) narrowsOptions(c model.Constraint, values []int) bool {
	scope := c.Scope()
	if len(scope) != 1 {
		return false
	}
	v, chooses := d.chooser[scope[0]]
	if !chooses {
		return false
	}
	kept := slices.DeleteFunc(slices.Clone(d.tasks[v].options), func(o option) bool {
		values[scope[0]] = o.value
		return !c.Holds(values)
	})
	if len(kept) > 0 {
		d.tasks[v].options = kept
	}
	return len(kept) > 0
}

// Optional has been taken by findOptions.
func (d *detector) Optional(*model.Optional) bool { return true }

// assign gives the i-th flexible task one of its options. It leaves the links alone.
func (g *graph) assign(i, chosen int) {
	v := g.flexible[i]
	t, o := &g.tasks[v], g.tasks[v].options[chosen]
	g.nodes[v].length += o.duration - t.duration
	g.choices[i], t.machine[0], t.duration = chosen, o.machine, o.duration
}

// spread gives each flexible task the machine that would have the least work with it, give or take some noise.
func (t *tabu) spread(noisy bool) {
	work, order := make([]int, len(t.machines)), new(model.Between(0, len(t.flexible)-1)).Values()
	for m, machine := range t.machines {
		for _, v := range machine.tasks {
			work[m] += t.tasks[v].duration
		}
	}
	if noisy {
		t.random.Shuffle(order)
	}
	for _, i := range order {
		options := t.tasks[t.flexible[i]].options
		// A long duration costs more than its place in one queue, as all machines share the total.
		cost := func(o option) int { return work[o.machine] + 4*o.duration }
		best := slices.MinFunc(options, func(a, b option) int { return cost(a) - cost(b) })
		t.assign(i, slices.Index(options, best))
		work[best.machine] += best.duration
	}
}

// transfer takes a flexible task to another of its machines, between two neighbours there.
type transfer struct {
	v       int32
	chosen  int
	between [2]int32
}

// weighTransfers weighs, for each critical task, every place on its other machines (Mastrolilli and Gambardella 2000).
func (t *tabu) weighTransfers() {
	nobody := int32(len(t.tasks))
	for m := range t.queues {
		t.queues[m] = append(t.queues[m][:0], nobody)
	}
	for _, v := range t.order {
		if m := t.tasks[v].machine[0]; m != none {
			t.queues[m] = append(t.queues[m], v)
		}
	}
	t.work += 4 * len(t.order)
	for _, c := range t.path {
		for chosen, o := range t.tasks[c.task].options {
			if o.machine != t.tasks[c.task].machine[0] {
				t.weighPlaces(c.task, chosen, append(t.queues[o.machine], nobody))
			}
		}
	}
}

func (t *tabu) weighPlaces(v int32, chosen int, queue []int32) {
	nodes, n, o := t.nodes, &t.nodes[v], t.tasks[v].options[chosen]
	head := max(n.base[before], nodes[n.link[before][1]].reach[before], t.extraReach(n, before))
	tail := max(n.base[after], nodes[n.link[after][1]].reach[after], t.extraReach(n, after))
	left := nodes[n.link[before][0]].reach[before] + nodes[n.link[after][0]].reach[after]
	length, barred := n.length-t.tasks[v].duration+o.duration, t.forbidden[t.machineSlot(v, o.machine)] >= t.now
	t.work += 20 + 4*len(queue)
	for at := 1; at < len(queue); at++ {
		a, b := queue[at-1], queue[at]
		estimate := max(left, max(head, nodes[a].reach[before])+length+max(tail, nodes[b].reach[after]))
		if estimate > t.estimate || barred && estimate >= t.least || at > 1 && !t.safe(v, a, after, 0) || at < len(queue)-1 && !t.safe(v, b, before, 0) {
			continue
		}
		if t.wins(estimate) {
			t.choice, t.transfer = move{lane: none}, transfer{v, chosen, [2]int32{a, b}}
		}
	}
}

func (t *tabu) machineSlot(v int32, m int) int { return t.hash(v, int32(len(t.tasks)+1+m), before) }

// carry makes a transfer, and returns the work done.
func (g *graph) carry(move transfer) int {
	v, n := move.v, &g.nodes[move.v]
	g.join(n.link[before][0], n.link[after][0], after, 0)
	g.join(move.between[before], v, after, 0)
	g.join(v, move.between[after], after, 0)
	i, _ := slices.BinarySearch(g.flexible, int(v))
	g.assign(i, move.chosen)
	// Each task is placed once all before it are. The old order is nearly right, so the recursion stays shallow.
	g.moved, g.order = append(g.moved[:0], g.order...), g.order[:0]
	for _, u := range g.moved {
		g.place(u)
	}
	for _, u := range g.order {
		g.nodes[u].marked = false
	}
	g.refreshAll()
	return 16 * len(g.order)
}

func (g *graph) place(v int32) {
	n := &g.nodes[v]
	if n.marked || int(v) == len(g.tasks) {
		return
	}
	n.marked = true
	g.place(n.link[before][0])
	g.place(n.link[before][1])
	for i := n.extra[before]; g.extra[i] != none; i++ {
		g.place(g.extra[i])
	}
	n.position, g.order = int32(len(g.order)), append(g.order, v)
}
