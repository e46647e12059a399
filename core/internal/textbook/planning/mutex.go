package planning

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/bitset"
)

// pairs has, for each fact, those that may hold together with it. It is the planning graph once it has levelled off
// (Blum and Furst 1997): two facts that it keeps apart are in no state that can be reached.
type pairs []bitset.Set

// findPairs also drops the actions whose preconditions exclude one another.
func (p *Planner) findPairs() pairs {
	together, possible := make(pairs, len(p.facts)), bitset.New(len(p.facts))
	for f := range together {
		together[f] = bitset.New(len(p.facts))
	}
	changed := true
	join := func(f, g int) {
		if !bitset.Has(together[f], g) {
			bitset.Add(together[f], g)
			bitset.Add(together[g], f)
			changed = true
		}
	}
	add := func(facts []int, others bitset.Set) {
		for _, f := range facts {
			bitset.Add(possible, f)
			bitset.Add(others, f)
		}
		for _, f := range facts {
			p.Recorder.Spend(len(p.facts))
			for g := bitset.Next(others, 0); g >= 0; g = bitset.Next(others, g+1) {
				join(f, g)
			}
		}
	}
	for add(p.init, bitset.New(len(p.facts))); changed; {
		changed = false
		for _, a := range p.actions {
			if p.Recorder.Spend(50); together.allow(a.needs) {
				add(a.adds, together.surviving(&a, possible))
			}
		}
	}
	p.actions = slices.DeleteFunc(p.actions, func(a action) bool { return !together.allow(a.needs) })
	return together
}

// surviving has the facts that may hold before an action, and that it leaves alone.
func (together pairs) surviving(a *action, possible bitset.Set) bitset.Set {
	facts := slices.Clone(possible)
	for _, f := range a.needs {
		for w, word := range together[f] {
			facts[w] &= word
		}
	}
	for _, f := range a.deletes {
		if bitset.Has(facts, f) {
			bitset.Flip(facts, f)
		}
	}
	return facts
}

// allow reports whether every two of the facts may hold together.
func (together pairs) allow(facts []int) bool {
	for i, f := range facts {
		for _, g := range facts[:i+1] {
			if !bitset.Has(together[f], g) {
				return false
			}
		}
	}
	return true
}
