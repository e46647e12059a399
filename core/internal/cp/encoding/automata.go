package encoding

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/learning"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// arc leads from a node of a diagram to one in the next layer, on any of some values.
type arc struct {
	to     int
	values []int
}

// layer has the arcs that leave each of its nodes.
type layer [][]arc

// Automaton encodes the least diagram that has its words: a literal for each node and arc, which holds on the path taken (Abío et al. 2016).
func (e *Encoding) Automaton(r *model.Automaton) bool {
	layers, accepts := e.diagram(r)
	if !accepts {
		e.clause()
		return true
	}
	nodes := []lit{learning.True}
	for i, own := range layers {
		count := 1
		if i+1 < len(layers) {
			count = len(layers[i+1])
		}
		nodes = e.layer(e.Views[r.Variables[i]], own, nodes, count)
	}
	return true
}

// reachable has the transitions that can be taken for each variable, by their states.
func (e *Encoding) reachable(r *model.Automaton) [][]model.Transition {
	leaving := make([][]model.Transition, r.States)
	for _, t := range r.Transitions {
		leaving[t.From] = append(leaving[t.From], t)
	}
	steps, states, reachedAt := make([][]model.Transition, len(r.Variables)), []int{r.Start}, make([]int, r.States)
	for i, x := range r.Variables {
		var next []int
		for _, state := range states {
			for _, t := range leaving[state] {
				if !e.canBe(e.Views[x], t.Value) {
					continue
				} else if steps[i] = append(steps[i], t); reachedAt[t.To] != i+1 {
					reachedAt[t.To], next = i+1, append(next, t.To)
				}
			}
		}
		e.spend(len(steps[i]) / 2)
		states = next
	}
	return steps
}

// diagram unrolls an automaton. States that lead nowhere are left out, and those with the same future are one node.
func (e *Encoding) diagram(r *model.Automaton) (layers []layer, accepts bool) {
	steps, nodeOf := e.reachable(r), map[int]int{}
	for _, state := range r.Finals {
		nodeOf[state] = 0
	}
	layers = make([]layer, len(steps))
	for i, rest := range slices.Backward(steps) {
		earlier, byFuture := map[int]int{}, map[string]int{}
		for len(rest) > 0 {
			state := rest[0].From
			var own []model.Transition
			for ; len(rest) > 0 && rest[0].From == state; rest = rest[1:] {
				if node, leadsOn := nodeOf[rest[0].To]; leadsOn {
					own = append(own, model.Transition{Value: rest[0].Value, To: node})
				}
			}
			arcs, future := arcsOf(own)
			if _, known := byFuture[future]; arcs == nil {
				continue
			} else if !known {
				byFuture[future], layers[i] = len(layers[i]), append(layers[i], arcs)
			}
			earlier[state] = byFuture[future]
		}
		nodeOf = earlier
	}
	_, accepts = nodeOf[r.Start]
	return layers, accepts
}

// arcsOf joins the transitions that have one target. The key is the same for the same arcs.
func arcsOf(transitions []model.Transition) (arcs []arc, key string) {
	slices.SortFunc(transitions, func(a, b model.Transition) int { return cmp.Or(a.To-b.To, a.Value-b.Value) })
	var bytes []byte
	for _, t := range slices.Compact(transitions) {
		if len(arcs) == 0 || arcs[len(arcs)-1].to != t.To {
			arcs = append(arcs, arc{to: t.To})
		}
		arcs[len(arcs)-1].values = append(arcs[len(arcs)-1].values, t.Value)
		bytes = binary.AppendVarint(binary.AppendVarint(bytes, int64(t.To)), int64(t.Value))
	}
	return arcs, string(bytes)
}

// layer encodes the arcs from some nodes, and returns the literals of the next so many. An only arc shares the literal of its node.
func (e *Encoding) layer(v View, own layer, nodes []lit, count int) []lit {
	entering, arcsWith := make([][]lit, count), map[int][]int{}
	var taken []lit
	for from, arcs := range own {
		leaving := []lit{nodes[from].Not()}
		for _, a := range arcs {
			l := nodes[from]
			if len(arcs) > 1 {
				l = e.boolean()
				e.clause(l.Not(), nodes[from])
			}
			for _, value := range a.values {
				arcsWith[value] = append(arcsWith[value], len(taken))
			}
			taken, leaving, entering[a.to] = append(taken, l), append(leaving, l), append(entering[a.to], l)
		}
		if len(arcs) > 1 {
			e.clause(leaving...)
		}
	}
	e.labels(v, taken, arcsWith)
	if count == 1 {
		return []lit{learning.True}
	}
	next := make([]lit, count)
	for to, arcs := range entering {
		next[to] = e.Some(arcs)
	}
	return next
}

// labels says that an arc needs one of its values, and a value one of its arcs. Values that have the same arcs count as one.
func (e *Encoding) labels(v View, taken []lit, arcsWith map[int][]int) {
	values := sortedKeys(arcsWith)
	e.member(v, new(model.Among(values)))
	slices.SortStableFunc(values, func(a, b int) int { return slices.Compare(arcsWith[a], arcsWith[b]) })
	needs := make([][]lit, len(taken))
	var groups []lit
	for len(values) > 0 {
		arcs, size := arcsWith[values[0]], 1
		for size < len(values) && slices.Equal(arcsWith[values[size]], arcs) {
			size++
		}
		var group lit
		switch {
		case size == len(values) && len(groups) == 0:
			group = learning.True
		case size == len(values) && len(groups) == 1:
			group = groups[0].Not()
		default:
			group = e.isMember(v, new(model.Among(values[:size])))
		}
		supports := []lit{group.Not()}
		for _, a := range arcs {
			supports, needs[a] = append(supports, taken[a]), append(needs[a], group)
		}
		e.clause(supports...)
		groups, values = append(groups, group), values[size:]
	}
	for a, l := range taken {
		if len(needs[a]) < len(groups) {
			e.clause(append(needs[a], l.Not())...)
		}
	}
	if len(groups) > 2 {
		e.clause(groups...)
	}
}
