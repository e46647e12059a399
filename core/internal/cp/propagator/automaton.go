package propagator

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/bitset"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// automaton is Pesant's filtering for regular (2004). The automaton is unrolled into a layer of transitions
// for each variable, and a value stays while one of its transitions is on a path from the start to a final state.
type automaton struct {
	*model.Automaton
	// layers hold the transitions; the first Ints[live+i] of layer i may still be on a path.
	layers [][]model.Transition
	live   int
	// mark has, for each state, the number of the last sweep that met it, on this side of a layer and on that.
	mark, nextMark []int
	sweeps         int
	used           bitset.Set
}

// mostUnrolled bounds the transitions of all layers. Past it, the automaton is only forward checked.
const mostUnrolled = 4 << 20

// Automaton posts a regular language or a decision diagram.
func (p *Poster) Automaton(r *model.Automaton) bool {
	c := &automaton{Automaton: r, mark: make([]int, r.States), nextMark: make([]int, r.States), used: bitset.New(engine.MostNarrow)}
	leaving := make([][]model.Transition, r.States)
	for _, t := range r.Transitions {
		leaving[t.From] = append(leaving[t.From], t)
	}
	sizes, total := make([]int, len(r.Variables)), 0
	for i, reached := 0, []int{r.Start}; i < len(r.Variables); i++ {
		var layer []model.Transition
		for _, state := range reached {
			layer = append(layer, leaving[state]...)
		}
		if total += len(layer); total > mostUnrolled {
			return false
		}
		c.layers, sizes[i], reached = append(c.layers, layer), len(layer), reached[:0]
		c.sweeps++
		for _, t := range layer {
			if c.mark[t.To] != c.sweeps {
				c.mark[t.To], reached = c.sweeps, append(reached, t.To)
			}
		}
	}
	c.live = p.Engine.Ints.Add(sizes...)
	p.Engine.Post(c, 200).Wake(engine.OnAny, r.Variables...)
	return true
}

func (c *automaton) Propagate(e *engine.Engine) bool {
	c.begin(c.Start)
	for i := range c.layers {
		c.sweep(e, i, true)
	}
	c.begin(c.Finals...)
	for i, x := range slices.Backward(c.Variables) {
		if live := c.sweep(e, i, false); len(live) == 0 || !c.keepUsed(e, x, live) {
			return false
		}
	}
	return len(c.layers) > 0 || slices.Contains(c.Finals, c.Start)
}

func (c *automaton) begin(states ...int) {
	c.sweeps++
	for _, state := range states {
		c.mark[state] = c.sweeps
	}
}

// sweep drops the transitions of a layer that no marked state leads into, marks where the others lead, and returns them.
func (c *automaton) sweep(e *engine.Engine, i int, forward bool) []model.Transition {
	layer := c.layers[i][:e.Ints.Get(c.live+i)]
	e.Budget.Spend(10 + 8*len(layer))
	for at := len(layer) - 1; at >= 0; at-- {
		t := layer[at]
		if !forward {
			t.From, t.To = t.To, t.From
		}
		if c.mark[t.From] == c.sweeps && (!forward || e.Has(c.Variables[i], t.Value)) {
			c.nextMark[t.To] = c.sweeps + 1
		} else {
			last := len(layer) - 1
			layer[at], layer[last], layer = layer[last], layer[at], layer[:last]
		}
	}
	e.Ints.Set(c.live+i, len(layer))
	c.mark, c.nextMark, c.sweeps = c.nextMark, c.mark, c.sweeps+1
	return layer
}

func (c *automaton) keepUsed(e *engine.Engine, x int, live []model.Transition) bool {
	hull, used := interval.None(), c.used[:len(e.Ranks(x))]
	clear(used)
	for _, t := range live {
		if hull = hull.Join(interval.Point(t.Value)); e.Narrow(x) {
			rank, _ := e.Domain(x).Rank(t.Value)
			bitset.Add(used, rank)
		}
	}
	return e.SetRange(x, hull) && e.Keep(x, used)
}
