package lcg

import (
	"cmp"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/learning"
)

// The ways to choose the variables that are freed. The first is at random.
const (
	_ = iota
	// byPlace takes a stretch of the variables as they were declared, and byValue those whose values are near, which for tasks is a window of time.
	byPlace
	byValue
	ways
)

// neighbourhoods frees some variables of the incumbent. Each way adapts its size, so that about half of its searches end.
type neighbourhoods struct {
	m *Method
	// own lists the variables that a neighbourhood may hold: those of the model's strategy, or else all unknowns but helpers.
	own      []int
	fraction [ways]float64
	way      int
	isFreed  []bool
}

func newNeighbourhoods(m *Method) *neighbourhoods {
	p := m.run.Problem
	n := &neighbourhoods{m: m, fraction: [ways]float64{0.15, 0.15, 0.15}, isFreed: make([]bool, len(p.Variables))}
	for _, phase := range p.Strategy {
		n.own = append(n.own, phase.Variables...)
	}
	if len(n.own) < 2 {
		n.own = slices.DeleteFunc(slices.Clone(p.Unknowns()), func(x int) bool { return p.Variables[x].Helper })
	}
	slices.Sort(n.own)
	n.own = slices.DeleteFunc(slices.Compact(n.own), func(x int) bool { return m.Views[x].Var&^1 == m.merit.Var&^1 })
	return n
}

// next appends the assumptions that hold the rest. A task keeps its order on its resources, and not its time.
func (n *neighbourhoods) next(assumptions []learning.Lit) []learning.Lit {
	m, source, values := n.m, n.m.run.Random, n.m.run.Incumbent
	n.way = source.Below(ways)
	order := slices.Clone(n.own)
	if n.way != byPlace {
		source.Shuffle(order)
	}
	if n.way == byValue {
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	}
	clear(n.isFreed)
	size := min(int(n.fraction[n.way]*float64(len(order)))+2, len(order))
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
		case n.way == byValue && values[x] < values[order[first]]:
			assumptions = append(assumptions, v.AtLeast(values[x]), v.AtMost(values[x]))
		case n.way == byValue:
			assumptions = append(assumptions, v.AtLeast(values[x]-1), v.AtMost(values[x]-1))
		default:
			assumptions = append(assumptions, v.AtMost(values[x]))
		}
	}
	m.run.Budget.Spend(100*len(order) + 10*len(m.Orders))
	// What the demand for a better solution rules out by itself cannot be held.
	return slices.DeleteFunc(assumptions, m.Fails)
}

func (n *neighbourhoods) record(how outcome) {
	const step = 1.06
	if f := &n.fraction[n.way]; how == exhausted {
		*f = min(*f*step+0.001, 0.9)
	} else if how == unfinished {
		*f /= step
	}
}
