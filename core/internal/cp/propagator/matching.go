package propagator

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/bitset"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
)

// mostMatched is the most variables, and the most values, for which matching is worth its cost.
const mostMatched = 256

// matching is Régin's filtering for allDifferent (1994). It matches each variable with a value of its
// own. Variable i can take j's value only if j can move on in turn, round to i's value or to a free one.
type matching struct {
	variables []int
	// slots has, for each variable and rank, the value's place in the union of all the domains.
	slots [][]int
	// The matching: the rank of each variable, and the owner of each slot; -1 where there is none.
	rank, owner []int
	// reach[i] is the variables that i can displace, directly or not. The last stands for any free value.
	reach   []bitset.Set
	open    []int
	visited []bool
}

func (p *Poster) matching(variables []int) {
	e, n := p.Engine, len(variables)
	if n < 3 || n > mostMatched || slices.ContainsFunc(variables, func(x int) bool { return !e.Narrow(x) }) {
		return
	}
	c := &matching{variables: variables, rank: slices.Repeat([]int{-1}, n), visited: make([]bool, n)}
	slotOf := map[int]int{}
	for _, x := range variables {
		slots := make([]int, e.Domain(x).Size())
		for rank := range slots {
			v := e.Domain(x).At(rank)
			if _, known := slotOf[v]; !known {
				slotOf[v] = len(slotOf)
			}
			slots[rank] = slotOf[v]
		}
		c.slots, c.reach = append(c.slots, slots), append(c.reach, bitset.New(n+1))
	}
	c.owner = slices.Repeat([]int{-1}, len(slotOf))
	e.Post(c, 200+4*n).Wake(engine.OnAny, variables...).Idempotent()
}

func (c *matching) Propagate(e *engine.Engine) bool {
	c.open = c.open[:0]
	smallest := mostMatched
	for i, x := range c.variables {
		if !e.Fixed(x) {
			c.open, smallest = append(c.open, i), min(smallest, e.Size(x))
		}
	}
	// Only a set of variables with as few values as members can take anything from the others.
	if smallest >= len(c.open) {
		return true
	}
	if !c.rematch(e) {
		return false
	}
	c.findReach(e)
	free := len(c.variables)
	for _, i := range c.open {
		x, ranks := c.variables[i], e.Ranks(c.variables[i])
		for rank := bitset.Next(ranks, 0); rank >= 0; rank = bitset.Next(ranks, rank+1) {
			if j := c.owner[c.slots[i][rank]]; j >= 0 && j != i && !bitset.Has(c.reach[j], i) && !bitset.Has(c.reach[j], free) {
				e.Remove(x, e.Domain(x).At(rank))
			}
		}
	}
	return true
}

// rematch matches the open variables. Forward checking has already taken the others' values from them.
func (c *matching) rematch(e *engine.Engine) bool {
	for slot := range c.owner {
		c.owner[slot] = -1
	}
	for _, i := range c.open {
		// The last matching is kept wherever it is still possible.
		if rank := c.rank[i]; rank >= 0 && bitset.Has(e.Ranks(c.variables[i]), rank) && c.owner[c.slots[i][rank]] < 0 {
			c.owner[c.slots[i][rank]] = i
		} else {
			c.rank[i] = -1
		}
	}
	for _, i := range c.open {
		if c.rank[i] < 0 {
			if clear(c.visited); !c.augment(e, i) {
				return false
			}
		}
	}
	return true
}

func (c *matching) augment(e *engine.Engine, i int) bool {
	c.visited[i] = true
	ranks := e.Ranks(c.variables[i])
	e.Budget.Spend(8 * e.Size(c.variables[i]))
	for _, displace := range [2]bool{false, true} {
		for rank := bitset.Next(ranks, 0); rank >= 0; rank = bitset.Next(ranks, rank+1) {
			if j := c.owner[c.slots[i][rank]]; j < 0 || displace && !c.visited[j] && c.augment(e, j) {
				c.rank[i], c.owner[c.slots[i][rank]] = rank, i
				return true
			}
		}
	}
	return false
}

// findReach closes the displacements transitively, by Warshall's algorithm on rows of bits.
func (c *matching) findReach(e *engine.Engine) {
	for _, i := range c.open {
		clear(c.reach[i])
		for w, word := range e.Ranks(c.variables[i]) {
			for ; word != 0; word &= word - 1 {
				j := c.owner[c.slots[i][bitset.Lowest(w, word)]]
				if j < 0 {
					j = len(c.variables)
				}
				bitset.Add(c.reach[i], j)
			}
		}
		e.Budget.Spend(8*e.Size(c.variables[i]) + 2*len(c.open)*len(c.reach[i]))
	}
	for _, via := range c.open {
		for _, i := range c.open {
			if row := c.reach[i]; bitset.Has(row, via) {
				for w, word := range c.reach[via] {
					row[w] |= word
				}
			}
		}
	}
}
