// Package repairmac is the search for super solutions of Hebrard, Hnich and Walsh (2004).
package repairmac

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/super"
)

// Name is the name of the paper's method.
const Name = "repair-mac"

// MostCells bounds the breaks times the variables, as repair-MAC keeps a whole repair for each break.
const MostCells = 4 << 20

// repairMAC is algorithm 1 of the paper. MAC assigns the variables. For each break among the past
// variables it keeps the first repair, in lexicographic order, of the problem restricted to them.
// A longer past can only move that repair forward, so the enumeration resumes where it stopped.
type repairMAC struct {
	*super.Goal
	space   *search.Space
	watcher *super.Watcher
	// The first Ints[assigned] variables of past are the assigned ones, in the order of their assignment.
	past     []int
	assigned int
	// states has the first cell of each break's state: its depth, its bound on others, then its values.
	states []int
}

// New returns repair-MAC, with branch and bound for when no super solution exists.
func New(g *super.Goal) search.Method {
	return search.NewRestarts(g.Run, Name, func() *search.Tree {
		s := g.OpenUnwatched(false)
		if s == nil {
			return nil
		}
		m := &repairMAC{Goal: g, space: s, past: g.Problem.Unknowns(), assigned: s.Engine.Ints.Add(0)}
		for range g.Rules.Breaks() {
			m.states = append(m.states, s.Engine.Ints.Add(make([]int, 2+len(m.past))...))
		}
		if s.Owner, m.watcher = m, g.Watch(s, len(m.states), nil, m.repairable); m.watcher == nil {
			return nil
		}
		return &search.Tree{Space: s, Brancher: search.NewAssigner(s, s.Engine.Min)}
	}, search.Once())
}

// extendPast adds the variables that have become fixed, and returns the past.
func (m *repairMAC) extendPast() []int {
	e := m.space.Engine
	count := e.Ints.Get(m.assigned)
	for at := count; at < len(m.past); at++ {
		if e.Fixed(m.past[at]) {
			m.past[at], m.past[count] = m.past[count], m.past[at]
			count++
		}
	}
	e.Ints.Set(m.assigned, count)
	return m.past[:count]
}

// repairable is the paper's procedure of that name, for the i-th break.
func (m *repairMAC) repairable(i int, broken []int, others int) bool {
	f, cells := m.Finder, &m.space.Engine.Ints
	past, depth, bound, values := m.extendPast(), m.states[i], m.states[i]+1, m.states[i]+2
	if slices.ContainsFunc(broken, func(x int) bool { return !f.Old[x].Single() }) {
		return true
	}
	level := cells.Get(depth)
	if cells.Get(bound) != others {
		level = 0
	}
	repair := partialRepair{Finder: f, broken: broken, others: others, distance: f.C}
	for _, x := range m.past {
		f.Checker.SetRange(x, f.Limits[x])
	}
	for l, x := range past[:level] {
		repair.add(x, cells.Get(values+l))
	}
	for from := search.NoSolution; level < len(past); {
		if !m.Budget.Spend(10 + len(m.past)/8) {
			return true
		}
		if v, found := repair.next(past[level], from); found {
			cells.Set(values+level, v)
			repair.add(past[level], v)
			level, from = level+1, search.NoSolution
		} else if level--; level >= 0 {
			from = repair.remove(past[level]) + 1
		} else {
			return false
		}
	}
	cells.Set(depth, level)
	cells.Set(bound, others)
	return true
}

// partialRepair gives values to the first few past variables, and keeps what is left of the limits.
type partialRepair struct {
	*super.Finder
	broken           []int
	others, distance int
}

func (r *partialRepair) add(x, v int) {
	r.Checker.Set(x, v)
	r.charge(x, v, 1)
}

func (r *partialRepair) remove(x int) int {
	v := r.Checker.Low[x]
	r.Checker.SetRange(x, r.Limits[x])
	r.charge(x, v, -1)
	return v
}

func (r *partialRepair) charge(x, v, sign int) {
	r.distance -= sign * super.Shift(r.Old[x], v)
	if v != r.Old[x].Min && !slices.Contains(r.broken, x) {
		r.others -= sign
	}
}

// next is the least value of x, from a given one up, that passes the paper's check-repair.
func (r *partialRepair) next(x, from int) (int, bool) {
	old, isBroken, domain := r.Old[x].Min, slices.Contains(r.broken, x), &r.Problem.Variables[x].Domain
	low, high := max(r.Limits[x].Min, old-r.distance), min(r.Limits[x].Max, old+r.distance)
	if least := r.LeastValue(r.Old, x, isBroken); isBroken {
		low = max(low, least)
	} else if r.others == 0 || !r.MayChange(r.Old, r.broken, x) {
		low, high = old, old
	} else {
		low = max(low, min(least, old))
	}
	defer r.Checker.SetRange(x, r.Limits[x])
	for rank, _ := domain.Rank(max(from, low)); rank < domain.Size() && domain.At(rank) <= high && !r.Budget.Over(); rank++ {
		if r.Checker.Set(x, domain.At(rank)); (!isBroken || domain.At(rank) != old) && r.Checker.Fits(x) {
			return domain.At(rank), true
		}
	}
	return 0, false
}
