package propagator

import (
	"math/bits"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// unary filters a resource that takes one task at a time, by Vilím's four rules (2008): overload
// checking, detectable precedences, edge finding and not-last. Each is written for one direction of
// time, and run again with time turned round, which makes not-last into not-first.
type unary struct {
	uses   []model.Use
	breaks []model.Period
	// pads lengthen each task, at its end or, if leading is set, at its start.
	pads    []int
	leading bool

	// The tasks, then the breaks: the window, the length, and the window as narrowed so far.
	earliest, latest, length []int
	newEarliest, newLatest   []int
	leaf, key                []int
	// orders keeps its last sorting for each direction, which is nearly right the next time.
	orders [2]unaryOrders
	tree   thetaTree
	// fruitless counts the calls since the dear rules last found what the cheap one had not.
	fruitless int
}

type unaryOrders struct{ byEarliestStart, byEarliestEnd, byLatestStart, byLatestEnd []int }

// Sharing posts a resource.
func (p *Poster) Sharing(r *model.Sharing) bool {
	padded := slices.ContainsFunc(r.Uses, func(use model.Use) bool { return p.pad(use.Start) != p.NoPad })
	if r.Unary() {
		p.unary(r)
	}
	if !r.Unary() || padded || len(r.Breaks) > 0 {
		p.timetable(r)
	}
	return true
}

func (p *Poster) unary(r *model.Sharing) {
	n := len(r.Uses) + len(r.Breaks)
	c := &unary{uses: r.Uses, breaks: r.Breaks, tree: newThetaTree(n)}
	// A gap may serve as the pad of the tasks on both sides of it, so only one side can count here.
	c.leading = !slices.ContainsFunc(r.Uses, func(use model.Use) bool { return p.pad(use.Start).Up != p.NoPad.Up })
	for _, use := range r.Uses {
		if c.pads = append(c.pads, p.pad(use.Start).Up); c.leading {
			c.pads[len(c.pads)-1] = p.pad(use.Start).Down
		}
	}
	for _, column := range []*[]int{&c.earliest, &c.latest, &c.length, &c.newEarliest, &c.newLatest, &c.leaf, &c.key} {
		*column = make([]int, n)
	}
	for i := range c.orders {
		c.orders[i] = unaryOrders{count(n), count(n), count(n), count(n)}
	}
	p.Engine.Post(c, 200+16*n*bits.Len(uint(n))).Wake(engine.OnBounds, r.Scope()...).Wake(engine.OnMin, c.pads...)
}

// count lists 0..n-1.
func count(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

func (c *unary) Propagate(e *engine.Engine) bool {
	for i, use := range c.uses {
		c.length[i] = use.Duration + e.Min(c.pads[i])
		c.earliest[i], c.latest[i] = e.Min(use.Start)-c.lead(i), e.Max(use.Start)-c.lead(i)+c.length[i]
	}
	for b, pause := range c.breaks {
		i := len(c.uses) + b
		c.earliest[i], c.latest[i], c.length[i] = pause.From, pause.To, pause.To-pause.From
	}
	copy(c.newEarliest, c.earliest)
	copy(c.newLatest, c.latest)
	for direction := range c.orders {
		orders := &c.orders[direction]
		c.sort(orders)
		c.detectPrecedences(orders)
		if !c.applyDearRules(e, orders) {
			return false
		}
		turnRound(c.earliest, c.latest)
		turnRound(c.newEarliest, c.newLatest)
	}
	for i, use := range c.uses {
		if !e.SetMin(use.Start, c.newEarliest[i]+c.lead(i)) || !e.SetMax(use.Start, c.newLatest[i]-c.length[i]+c.lead(i)) {
			return false
		}
	}
	return true
}

// applyDearRules skips them most of the time while they find nothing, as where time is plentiful. Detectable precedences alone keep tasks apart.
func (c *unary) applyDearRules(e *engine.Engine, orders *unaryOrders) bool {
	const patience, oneIn = 16, 15
	if c.fruitless++; c.fruitless > patience && c.fruitless%oneIn != 0 {
		return true
	}
	n, width := len(c.length), c.width()
	e.Budget.Spend(12 * n * bits.Len(uint(n)))
	c.findNotLast(orders)
	fits := c.findEdges(orders)
	if !fits || c.width() < width {
		c.fruitless = 0
	}
	return fits
}

func (c *unary) width() (total int) {
	for i, earliest := range c.newEarliest {
		total += c.newLatest[i] - earliest
	}
	return total
}

// lead is how long before its start a task claims the resource.
func (c *unary) lead(i int) int {
	if c.leading {
		return c.length[i] - c.uses[i].Duration
	}
	return 0
}

func turnRound(earliest, latest []int) {
	for i := range earliest {
		earliest[i], latest[i] = -latest[i], -earliest[i]
	}
}

func (c *unary) sort(o *unaryOrders) {
	sortBy(o.byEarliestStart, c.earliest)
	sortBy(o.byLatestEnd, c.latest)
	for leaf, i := range o.byEarliestStart {
		c.leaf[i], c.key[i] = leaf, c.earliest[i]+c.length[i]
	}
	sortBy(o.byEarliestEnd, c.key)
	for i := range c.key {
		c.key[i] = c.latestStart(i)
	}
	sortBy(o.byLatestStart, c.key)
}

// sortBy sorts by insertion, unless the order proves to be far from sorted.
func sortBy(order, key []int) {
	moves := 0
	for next, item := range order {
		at := next
		for ; at > 0 && key[order[at-1]] > key[item]; at-- {
			order[at] = order[at-1]
		}
		order[at] = item
		if moves += next - at; moves > 16*len(order) {
			slices.SortFunc(order, func(a, b int) int { return key[a] - key[b] })
			return
		}
	}
}

func (c *unary) latestStart(i int) int { return c.latest[i] - c.length[i] }
func (c *unary) insert(i int)          { c.tree.insert(c.leaf[i], c.earliest[i], c.length[i]) }

// detectPrecedences puts each task after all those that must start before it can end.
func (c *unary) detectPrecedences(o *unaryOrders) {
	c.tree.clear()
	waiting := o.byLatestStart
	for _, i := range o.byEarliestEnd {
		for ; len(waiting) > 0 && c.latestStart(waiting[0]) < c.earliest[i]+c.length[i]; waiting = waiting[1:] {
			c.insert(waiting[0])
		}
		c.newEarliest[i] = max(c.newEarliest[i], c.tree.endWithout(c.leaf[i]))
	}
}

// findNotLast ends a task by the latest start of some other, if it cannot come after them all.
// It leaves every task in the tree.
func (c *unary) findNotLast(o *unaryOrders) {
	c.tree.clear()
	inserted := 0
	for _, i := range o.byLatestEnd {
		for ; inserted < len(o.byLatestStart) && c.latestStart(o.byLatestStart[inserted]) < c.latest[i]; inserted++ {
			c.insert(o.byLatestStart[inserted])
		}
		if c.tree.endWithout(c.leaf[i]) > c.latestStart(i) {
			last := o.byLatestStart[inserted-1]
			if last == i {
				last = o.byLatestStart[inserted-2]
			}
			c.newLatest[i] = min(c.newLatest[i], c.latestStart(last))
		}
	}
}

// findEdges fails if some tasks cannot all be done by their latest end, and puts a task after
// a set of others if they could not be done with it among them.
func (c *unary) findEdges(o *unaryOrders) bool {
	for _, j := range slices.Backward(o.byLatestEnd) {
		if c.tree.end() > c.latest[j] {
			return false
		}
		for c.tree.greyEnd() > c.latest[j] {
			leaf := c.tree.culprit()
			i := o.byEarliestStart[leaf]
			c.newEarliest[i] = max(c.newEarliest[i], c.tree.end())
			c.tree.remove(leaf)
		}
		c.tree.grey(c.leaf[j], c.earliest[j], c.length[j])
	}
	return true
}
