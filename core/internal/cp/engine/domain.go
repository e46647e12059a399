package engine

import (
	"math/bits"

	"github.com/leeway-solver/leeway/core/internal/base/bitset"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// MostNarrow is the size of the largest domain that is kept value by value.
const MostNarrow = 1024

type variable struct {
	domain *model.Domain
	// Where a narrow domain has its bitset in Words and its size in Ints. A wide one has no words.
	firstWord, words, size int
	watchers               []watcher
	failures               float64
	// chain counts the precedences, one pushing the next, that gave the variable its least value.
	chain int
	// sources are the variables that this one is computed from, if it is an auxiliary.
	sources []int
}

// AddVariable adds a variable, while no level is open, and returns its number.
func (e *Engine) AddVariable(domain *model.Domain) int {
	v := variable{domain: domain}
	if size := domain.Size(); size <= MostNarrow {
		var buffer [MostNarrow / 64]uint64
		v.words = bitset.Words(size)
		bitset.Fill(buffer[:v.words], size)
		v.firstWord, v.size = e.Words.Add(buffer[:v.words]...), e.Ints.Add(size)
	}
	return e.add(v)
}

// AddAuxiliary adds a variable that search never decides, so that its failures count against its sources.
func (e *Engine) AddAuxiliary(domain *model.Domain, sources []int) int {
	x := e.AddVariable(domain)
	e.variables[x].sources = sources
	return x
}

// AddBounds adds a variable of which only the bounds are kept, however few values lie between them.
func (e *Engine) AddBounds(low, high int) int {
	return e.add(variable{domain: new(model.Between(low, high))})
}

func (e *Engine) add(v variable) int {
	e.variables = append(e.variables, v)
	e.bounds.Add(v.domain.Min, v.domain.Max)
	return len(e.variables) - 1
}

// Domain is the domain that x began with. Ranks refer to it.
func (e *Engine) Domain(x int) *model.Domain { return e.variables[x].domain }

// Min is the least value of x.
func (e *Engine) Min(x int) int { return e.bounds.cells[2*x] }

// Max is the greatest value of x.
func (e *Engine) Max(x int) int { return e.bounds.cells[2*x+1] }

// Range is the bounds of x.
func (e *Engine) Range(x int) interval.Range { return interval.Range{Min: e.Min(x), Max: e.Max(x)} }

// Fixed reports whether x has one value.
func (e *Engine) Fixed(x int) bool { return e.Min(x) == e.Max(x) }

// Narrow reports whether x is kept value by value.
func (e *Engine) Narrow(x int) bool { return e.variables[x].words > 0 }

// Ranks shows the ranks of the values of a narrow variable, for reading only.
func (e *Engine) Ranks(x int) bitset.Set {
	v := &e.variables[x]
	return e.Words.View(v.firstWord, v.words)
}

// Size is the number of values of x. For a wide variable it counts the holes too.
func (e *Engine) Size(x int) int {
	if v := &e.variables[x]; v.words > 0 {
		return e.Ints.Get(v.size)
	}
	return e.Max(x) - e.Min(x) + 1
}

// Has reports whether x can be v.
func (e *Engine) Has(x, v int) bool {
	if v < e.Min(x) || v > e.Max(x) {
		return false
	}
	rank, found := e.Domain(x).Rank(v)
	return found && (!e.Narrow(x) || bitset.Has(e.Ranks(x), rank))
}

// Next is the least value of x from v up, or interval.Huge if there is none.
func (e *Engine) Next(x, v int) int {
	switch {
	case v > e.Max(x):
		return interval.Huge
	case v <= e.Min(x):
		return e.Min(x)
	}
	rank, _ := e.Domain(x).Rank(v)
	if e.Narrow(x) {
		rank = bitset.Next(e.Ranks(x), rank)
	}
	return e.Domain(x).At(rank)
}

// Previous is the greatest value of x from v down. There must be one.
func (e *Engine) Previous(x, v int) int {
	rank, _ := e.Domain(x).Rank(min(v, e.Max(x)) + 1)
	if rank--; e.Narrow(x) {
		rank = bitset.Previous(e.Ranks(x), rank)
	}
	return e.Domain(x).At(rank)
}

// SetMin removes the values of x below v.
func (e *Engine) SetMin(x, v int) bool { return v <= e.Min(x) || e.clip(x, v, e.Max(x)) }

// SetMax removes the values of x above v.
func (e *Engine) SetMax(x, v int) bool { return v >= e.Max(x) || e.clip(x, e.Min(x), v) }

// SetRange removes the values of x outside r.
func (e *Engine) SetRange(x int, r interval.Range) bool {
	r = r.Meet(e.Range(x))
	return r == e.Range(x) || e.clip(x, r.Min, r.Max)
}

// Fix removes every value of x but v.
func (e *Engine) Fix(x, v int) bool { return e.SetRange(x, interval.Point(v)) }

// Push is SetMin(y, Min(x)+lag), for a precedence. It fails at once on a cycle of precedences,
// which would otherwise creep through the whole of a wide domain.
func (e *Engine) Push(x, lag, y int) bool {
	v := e.Min(x) + lag
	if v <= e.Min(y) {
		return true
	}
	chain := max(e.variables[x].chain, e.chainBase) + 1
	if chain-e.chainBase >= len(e.variables) || !e.clip(y, v, e.Max(y)) {
		return false
	}
	if e.Min(y) == v {
		e.variables[y].chain = chain
	}
	return true
}

// Chain is greater for a variable at the end of a longer run of pushes.
func (e *Engine) Chain(x int) int { return e.variables[x].chain }

// Remove takes v from the values of x.
func (e *Engine) Remove(x, v int) bool {
	switch {
	case v == e.Min(x):
		return e.clip(x, v+1, e.Max(x))
	case v == e.Max(x):
		return e.clip(x, e.Min(x), v-1)
	case e.Narrow(x) && e.Has(x, v):
		rank, _ := e.Domain(x).Rank(v)
		e.keepInWord(&e.variables[x], rank>>6, ^(1 << (rank & 63)))
		e.notify(x, onHole)
	}
	return true
}

// Keep removes the values of a narrow variable whose ranks are not in the set.
func (e *Engine) Keep(x int, ranks bitset.Set) bool {
	v, size := &e.variables[x], e.Size(x)
	for w, mask := range ranks {
		e.keepInWord(v, w, mask)
	}
	return e.Size(x) == size || e.shrunk(x)
}

// clip keeps the values from low to high, which lie within the bounds and are not both bounds.
func (e *Engine) clip(x, low, high int) bool {
	if low > high {
		return false
	}
	v := &e.variables[x]
	if v.words == 0 && v.domain.Dense() {
		e.setBounds(x, low, high)
		return true
	}
	first, _ := v.domain.Rank(low)
	end, _ := v.domain.Rank(high + 1)
	if first == end {
		return false
	}
	if v.words == 0 {
		e.setBounds(x, v.domain.At(first), v.domain.At(end-1))
		return true
	}
	for w := range v.words {
		e.keepInWord(v, w, ^uint64(0)<<max(first-64*w, 0)&(^uint64(0)>>max(64*(w+1)-end, 0)))
	}
	return e.shrunk(x)
}

func (e *Engine) keepInWord(v *variable, w int, mask uint64) {
	if word := e.Words.Get(v.firstWord + w); word&^mask != 0 {
		e.Words.Set(v.firstWord+w, word&mask)
		e.Ints.Set(v.size, e.Ints.Get(v.size)-bits.OnesCount64(word&^mask))
	}
}

// shrunk brings the bounds of a narrow variable into line with its bitset.
func (e *Engine) shrunk(x int) bool {
	if e.Size(x) == 0 {
		return false
	}
	ranks, domain := e.Ranks(x), e.Domain(x)
	e.setBounds(x, domain.At(bitset.Next(ranks, 0)), domain.At(bitset.Previous(ranks, 64*len(ranks)-1)))
	return true
}

func (e *Engine) setBounds(x, low, high int) {
	events := onHole
	if low != e.Min(x) {
		e.bounds.Set(2*x, low)
		e.variables[x].chain = 0
		events |= OnMin
	}
	if high != e.Max(x) {
		e.bounds.Set(2*x+1, high)
		events |= OnMax
	}
	e.notify(x, events)
}
