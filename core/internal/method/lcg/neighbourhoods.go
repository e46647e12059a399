package lcg

import (
	"cmp"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/learning"
)

// pick is how the variables that are freed are chosen.
type pick uint8

const (
	atRandom pick = iota
	// byPlace takes a stretch of the variables as they were declared, and byValue those whose values are near, which for tasks is a window of time.
	byPlace
	byValue
)

// way is one way to make a neighbourhood. It adapts its size, so that about half of its searches end.
type way struct {
	pick pick
	// own lists the variables that it may hold.
	own      []int
	fraction float64
	// yields gives up holding a variable that cannot keep its value, where others end the search.
	yields bool
	// gain and cost are recent totals, of better solutions and of ticks.
	gain, cost float64
}

// neighbourhoods frees some variables of the incumbent. A way is chosen the more often, the more it has paid.
type neighbourhoods struct {
	m       *Method
	ways    []*way
	way     *way
	isFreed []bool
}

// newNeighbourhoods holds the variables of the model's strategy, or else all unknowns but helpers.
// Those of its later phases may only follow from the first ones, so some ways leave them free.
func newNeighbourhoods(m *Method) *neighbourhoods {
	p := m.run.Problem
	n := &neighbourhoods{m: m, isFreed: make([]bool, len(p.Variables))}
	var own []int
	for i, phase := range p.Strategy {
		if own = append(own, phase.Variables...); len(own) > 2 && i+1 < len(p.Strategy) && (i == 0 || i+1 == len(p.Strategy)/2) {
			n.addWays(own)
		}
	}
	if len(own) < 2 {
		own = slices.DeleteFunc(slices.Clone(p.Unknowns()), func(x int) bool { return p.Variables[x].Helper })
	}
	n.addWays(own)
	return n
}

func (n *neighbourhoods) addWays(variables []int) {
	own := slices.Compact(slices.Sorted(slices.Values(variables)))
	own = slices.DeleteFunc(own, func(x int) bool { return n.m.Views[x].Var&^1 == n.m.merit.Var&^1 })
	for _, pick := range []pick{atRandom, byPlace, byValue} {
		n.ways = append(n.ways, &way{pick: pick, own: own, fraction: 0.15, gain: 1, cost: 1})
		if pick != byPlace && n.m.Orders == nil {
			n.ways = append(n.ways, &way{pick: pick, own: own, fraction: 0.15, gain: 1, cost: 1, yields: true})
		}
	}
}

// next appends the assumptions that hold the rest. A task keeps its order on its resources, and not its time.
func (n *neighbourhoods) next(assumptions []learning.Lit) []learning.Lit {
	m, source, values := n.m, n.m.run.Random, n.m.run.Incumbent
	n.way = n.ways[source.Below(len(n.ways))]
	if rival := n.ways[source.Below(len(n.ways))]; rival.gain*n.way.cost > n.way.gain*rival.cost {
		n.way = rival
	}
	order, pick := slices.Clone(n.way.own), n.way.pick
	if pick != byPlace {
		source.Shuffle(order)
	}
	if pick == byValue {
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	}
	clear(n.isFreed)
	size := min(int(n.way.fraction*float64(len(order)))+2, len(order))
	first := min(max(source.Between(-size/2, len(order)-size/2), 0), len(order)-size)
	for _, x := range order[first : first+size] {
		n.isFreed[x] = true
	}
	if m.goal.hint == nil {
		for _, o := range m.Orders {
			if l := o.Holds(); !n.isFreed[o.First] && !n.isFreed[o.Second] && m.Best(l.Var()) >= l.Bound() && values[o.First] <= values[o.Second] {
				assumptions = append(assumptions, l)
			}
		}
	}
	for _, x := range order {
		switch v := m.Views[x]; {
		case n.isFreed[x]:
		case m.goal.hint != nil || !m.IsStart(v):
			assumptions = append(assumptions, v.AtLeast(values[x]), v.AtMost(values[x]))
		case !m.IsProfiled(v):
		// On a shared resource there are no orders. Tasks before the window stay, and the others may close up.
		case pick == byValue && values[x] < values[order[first]]:
			assumptions = append(assumptions, v.AtLeast(values[x]), v.AtMost(values[x]))
		case pick == byValue:
			assumptions = append(assumptions, v.AtLeast(values[x]-1), v.AtMost(values[x]-1))
		default:
			assumptions = append(assumptions, v.AtMost(values[x]))
		}
	}
	m.run.Budget.Spend(100*len(order) + 10*len(m.Orders))
	// What the demand for a better solution rules out by itself cannot be held.
	return slices.DeleteFunc(assumptions, m.Fails)
}

func (n *neighbourhoods) record(how outcome, ticks int) {
	const memory, step = 0.97, 1.06
	w := n.way
	w.gain, w.cost = memory*w.gain+0.001, memory*w.cost+float64(ticks)
	switch how {
	case solved:
		w.gain++
	case exhausted:
		w.fraction = min(w.fraction*step+0.001, 0.9)
	case unfinished:
		w.fraction /= step
	}
}
