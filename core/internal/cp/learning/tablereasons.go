package learning

import (
	"math"
	"slices"
	"sort"

	"github.com/leeway-solver/leeway/core/internal/base/bitset"
)

// noRow is the note of a table that has failed. Any other has the column and, for a value that was removed, its place there.
const noRow = noteMask

// never is the place on the trail of what has not happened.
const never = math.MaxInt32

// tableReasons has the buffers for explaining. A reason ends every row in which the implied literal fails.
type tableReasons struct {
	// toEnd has those rows, and rest the ones that the reason so far does not end.
	toEnd, rest bitset.Set
	// fixed lists columns that have one value, each after the place of its event.
	fixed []int
	// reasons counts them, and so tells whether what a value has noted is current.
	reasons int
}

// side is a bound of a column without literals. It ends the rows before a place among the values, counted from its own end.
type side struct {
	at, reach int
	// needed is how much of that reach the reason uses.
	needed int
}

func (c *table) explain(s *Solver, note int, _, wanted Lit, before int, into []Lit) []Lit {
	c.reasons++
	own := c.rowsToEnd(s, note, wanted, before, &into)
	c.fixed = c.fixed[:0]
	for i := range c.columns {
		if col := &c.columns[i]; col.order == nil {
			col.sides = [2]side{col.sideOf(s, col.x, before), col.sideOf(s, col.x.Neg(), before)}
		} else if at := col.fixedAt(s, before); col != own && at != never {
			c.fixed = append(c.fixed, at*len(c.columns)+i)
		}
	}
	// The earliest are taken first. Of those, a second pass from the other end leaves out what later ones make needless.
	slices.Sort(c.fixed)
	if c.takeUsefulFixed(s); len(c.fixed) > 1 {
		slices.Reverse(c.fixed)
		c.takeUsefulFixed(s)
	}
	for _, rank := range c.fixed {
		into = append(into, c.columns[rank%len(c.columns)].only().holds)
	}
	for w, word := range c.rest {
		for ; word != 0; word &= word - 1 {
			into = c.endRow(s, bitset.Lowest(w, word), own, before, into)
		}
	}
	for i := range c.columns {
		into = c.columns[i].neededBounds(into)
	}
	return into
}

// rowsToEnd returns the column that a literal is about. For a bound, the one before it is a part of the reason.
func (c *table) rowsToEnd(s *Solver, note int, l Lit, before int, into *[]Lit) *column {
	if c.toEnd = append(c.toEnd[:0], c.atRoot...); note == noRow {
		return nil
	}
	col := &c.columns[note%len(c.columns)]
	from := note / len(c.columns)
	to := from + 1
	if col.order == nil {
		was, _ := s.boundBefore(l.Var(), before)
		if from, to, *into = col.reachOf(l.Var().AtLeast(was)), col.reachOf(l), append(*into, l.Var().AtLeast(was)); l.Var() != col.x {
			from, to = len(col.values)-to, len(col.values)-from
		}
	}
	clear(c.toEnd)
	for i := from; i < to; i++ {
		for _, part := range col.rowsOf(&col.values[i]) {
			c.toEnd[part.word] |= part.rows & c.atRoot[part.word]
		}
	}
	s.Budget.Spend(30 + 6*c.width + 6*(to-from) + 15*len(c.columns))
	return col
}

// reachOf counts the values that a bound rules out.
func (col *column) reachOf(l Lit) int {
	if l.Var() == col.x {
		return sort.Search(len(col.values), func(i int) bool { return col.values[i].value >= l.Bound() })
	}
	return len(col.values) - sort.Search(len(col.values), func(i int) bool { return col.values[i].value > -l.Bound() })
}

func (col *column) sideOf(s *Solver, x Var, before int) side {
	if bound, at := s.boundBefore(x, before); at >= 0 {
		return side{at: at, reach: col.reachOf(x.AtLeast(bound))}
	}
	return side{}
}

func (col *column) neededBounds(into []Lit) []Lit {
	if needed := col.sides[0].needed; needed > 0 {
		into = append(into, col.x.AtLeast(col.values[needed-1].value+1))
	}
	if needed := col.sides[1].needed; needed > 0 {
		into = append(into, col.x.AtMost(col.values[len(col.values)-needed].value-1))
	}
	return into
}

// only is the value of a column that has one.
func (col *column) only() *tableValue { return &col.values[col.order[0]] }

// fixedAt is the event that left a column one value.
func (col *column) fixedAt(s *Solver, before int) int {
	if s.words[col.state] != 1 {
		return never
	}
	return s.heldFrom(col.only().holds, before)
}

// heldFrom is the event that made a literal hold, if that came after a decision and before a place of the trail.
func (s *Solver) heldFrom(l Lit, before int) int {
	if bound, _ := s.boundBefore(l.Var(), before); bound >= l.Bound() {
		if at := s.eventOf(l); at >= 0 {
			return int(at)
		}
	}
	return never
}

// takeUsefulFixed keeps the columns that end some row which those before them have not.
func (c *table) takeUsefulFixed(s *Solver) {
	copy(c.rest, c.toEnd)
	s.Budget.Spend(len(c.fixed) * (10 + 3*c.width))
	taken := c.fixed[:0]
	for _, rank := range c.fixed {
		col, ended := &c.columns[rank%len(c.columns)], uint64(0)
		parts := col.rowsOf(col.only())
		for w, word := range c.rest {
			if c.rest[w] = 0; len(parts) > 0 && parts[0].word == w {
				c.rest[w], parts = word&parts[0].rows, parts[1:]
			}
			ended |= word ^ c.rest[w]
		}
		if ended != 0 {
			taken = append(taken, rank)
		}
	}
	c.fixed = taken
}

// endRow adds the earliest fact that ends a row, unless the reason has one already.
func (c *table) endRow(s *Solver, row int, own *column, before int, into []Lit) []Lit {
	s.Budget.Spend(6 * len(c.columns))
	var value *tableValue
	var bound *side
	earliest, needed := never, 0
	for i := range c.columns {
		col := &c.columns[i]
		rank := int(col.ranks[row])
		if col.order == nil {
			for j, reach := range [2]int{rank + 1, len(col.values) - rank} {
				if side := &col.sides[j]; side.needed >= reach {
					return into
				} else if side.reach >= reach && side.at < earliest {
					earliest, value, bound, needed = side.at, nil, side, reach
				}
			}
			continue
		} else if col == own {
			continue
		}
		v := &col.values[rank]
		if v.notedFor != c.reasons {
			v.notedFor, v.isTaken, v.failedAt = c.reasons, false, s.heldFrom(v.holds.Not(), before)
		}
		if v.isTaken {
			return into
		} else if v.failedAt < earliest {
			earliest, value = v.failedAt, v
		}
	}
	if value == nil {
		bound.needed = needed
		return into
	}
	value.isTaken = true
	return append(into, value.holds.Not())
}
