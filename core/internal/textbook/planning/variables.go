package planning

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/bitset"
)

// features is a task in the terms of state variables with many values. Each is a group of facts that exclude one
// another. Its values are their positions, and one more for none of them.
type features struct {
	groups [][]int
	// place has the variable and the value of each fact.
	place []setting
}

type setting struct{ variable, value int }

// findFeatures grows each group greedily.
func (p *Planner) findFeatures(together pairs) *features {
	// An action that deletes a fact without needing it would change the group only sometimes, so such a fact stays alone.
	alone := make([]bool, len(p.facts))
	for _, a := range p.actions {
		for _, f := range a.deletes {
			alone[f] = alone[f] || !slices.Contains(a.needs, f)
		}
	}
	v := &features{}
	for f := range p.facts {
		p.Recorder.Spend(5 * f)
		at := slices.IndexFunc(v.groups, func(group []int) bool {
			return !alone[f] && !slices.ContainsFunc(group, func(g int) bool { return alone[g] || bitset.Has(together[f], g) })
		})
		if at == none {
			at, v.groups = len(v.groups), append(v.groups, nil)
		}
		v.place, v.groups[at] = append(v.place, setting{at, len(v.groups[at])}), append(v.groups[at], f)
	}
	return v
}

// state gives every variable its value.
func (v *features) state(facts []int) []int {
	values := make([]int, len(v.groups))
	for i, group := range v.groups {
		values[i] = len(group)
	}
	for _, f := range facts {
		values[v.place[f].variable] = v.place[f].value
	}
	return values
}

func (v *features) settings(facts []int) (settings []setting) {
	for _, f := range facts {
		settings = append(settings, v.place[f])
	}
	return settings
}

// effects lists the values that an action gives.
func (v *features) effects(a *action) []setting {
	effects := v.settings(a.adds)
	for _, lost := range v.settings(a.deletes) {
		if !slices.ContainsFunc(effects, func(e setting) bool { return e.variable == lost.variable }) {
			effects = append(effects, setting{lost.variable, len(v.groups[lost.variable])})
		}
	}
	return effects
}
