package model

import (
	"slices"
	"sync"
)

// Transition leads from one state to another on reading a value.
type Transition struct{ From, Value, To int }

// Automaton is the rule that the variables' values, in order, can lead from the start to a final state.
// It need not be deterministic. A decision diagram is one too.
type Automaton struct {
	Variables []int
	// The states are numbered from 0.
	States, Start int
	Finals        []int
	Transitions   []Transition

	// leaving has the transitions by the state that they leave, from the first check on.
	leaving  [][]Transition
	indexing sync.Once
}

// Scope implements Rule.
func (r *Automaton) Scope() []int { return r.Variables }

// Holds implements Rule.
func (r *Automaton) Holds(values []int) bool {
	r.indexing.Do(func() {
		r.leaving = make([][]Transition, r.States)
		for _, t := range r.Transitions {
			r.leaving[t.From] = append(r.leaving[t.From], t)
		}
	})
	reached, next := []int{r.Start}, []int{}
	for _, x := range r.Variables {
		for _, state := range reached {
			for _, t := range r.leaving[state] {
				if t.Value == values[x] {
					next = append(next, t.To)
				}
			}
		}
		slices.Sort(next)
		reached, next = slices.Compact(next), reached[:0]
	}
	return slices.ContainsFunc(reached, func(state int) bool { return slices.Contains(r.Finals, state) })
}

// Accept implements Kind.
func (r *Automaton) Accept(visitor any) bool {
	v, ok := visitor.(interface{ Automaton(*Automaton) bool })
	return ok && v.Automaton(r)
}

// States numbers the states of an automaton as their names are met.
type States map[string]int

// Number is the number of a state.
func (s States) Number(name string) int {
	if _, known := s[name]; !known {
		s[name] = len(s)
	}
	return s[name]
}
