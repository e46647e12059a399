package propagator

import (
	"math/bits"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/bitset"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// mostTableWords bounds the bitsets of one table. Past it, the table is only forward checked.
const mostTableWords = 4 << 20

// table is compact-table (Demeulenaere et al. 2016). A bitset holds the rows that are still possible.
// A value stays if it is in such a row or, when rows are forbidden, if they do not rule out
// every way to complete it (Verhaeghe et al. 2017).
type table struct {
	columns []column
	allowed bool
	// live is the first word of the bitset of possible rows. The first Ints[inUse] entries of
	// words are the words of it that are not zero.
	live, inUse int
	words       []int
	mask        bitset.Set
}

type column struct {
	variable int
	values   []int
	// rows has, for each value, the bitset of the rows that hold it, and residue the word of it that was live last.
	rows    []bitset.Set
	residue []int
	// wild is the bitset of the rows that hold a wildcard, or nil.
	wild bitset.Set
	// seenSize is the cell for the size of the domain when the live rows were last brought up to date.
	seenSize int
}

// Table posts a table.
func (p *Poster) Table(t *model.Table) bool { return p.binary(t) || p.compactTable(t, false) }

// ShortTable posts a table with wildcards.
func (p *Poster) ShortTable(t *model.ShortTable) bool {
	return p.binary(t) || p.compactTable(&model.Table{Columns: t.Columns, Cells: t.Cells, Allowed: true}, true)
}

// compactTable takes rows in any order, if they are allowed ones. It posts nothing if they are too many.
func (p *Poster) compactTable(t *model.Table, short bool) bool {
	e, words, total := p.Engine, bitset.Words(t.Len()), 0
	c := &table{allowed: t.Allowed, mask: make(bitset.Set, words)}
	for i, x := range t.Columns {
		values := columnValues(t, i)
		if total += len(values) * words; total > mostTableWords {
			return false
		}
		c.columns = append(c.columns, column{variable: x, values: values, residue: make([]int, len(values)), seenSize: e.Ints.Add(0)})
	}
	for i := range c.columns {
		col := &c.columns[i]
		if col.index(t, i); short && len(col.values) > 0 && col.values[0] == model.AnyValue {
			col.wild, col.values, col.rows = col.rows[0], col.values[1:], col.rows[1:]
		}
	}
	for w := range words {
		c.words = append(c.words, w)
	}
	bitset.Fill(c.mask, t.Len())
	c.live, c.inUse = e.Words.Add(c.mask...), e.Ints.Add(words)
	e.Budget.Spend(30*len(t.Cells) + total)
	e.Post(c, 200).Wake(engine.OnAny, t.Columns...)
	return true
}

func columnValues(t *model.Table, i int) []int {
	// A large table has few values many times over. Most repeats are caught here, and spare the sort.
	var values []int
	var lastSeen [1024]int
	for row := range t.Len() {
		if v := int(t.Row(row)[i]); lastSeen[v&1023] != 2*v+1 {
			values, lastSeen[v&1023] = append(values, v), 2*v+1
		}
	}
	slices.Sort(values)
	return slices.Clone(slices.Compact(values))
}

func (c *column) index(t *model.Table, i int) {
	words := bitset.Words(t.Len())
	c.rows = slices.Collect(slices.Chunk(make([]uint64, len(c.values)*words), max(words, 1)))
	for row := range t.Len() {
		v := int(t.Row(row)[i])
		at := v - c.values[0]
		if at >= len(c.values) || c.values[at] != v {
			at, _ = slices.BinarySearch(c.values, v)
		}
		bitset.Add(c.rows[at], row)
	}
}

func (c *table) Propagate(e *engine.Engine) bool {
	changed, lastChanged := 0, -1
	for i := range c.columns {
		if col := &c.columns[i]; e.Ints.Get(col.seenSize) != e.Size(col.variable) {
			// A first run counts twice, since no column is known to be supported yet.
			changed, lastChanged = changed+2-min(e.Ints.Get(col.seenSize), 1), i
			c.dropRows(e, col)
		}
	}
	if e.Ints.Get(c.inUse) == 0 {
		return !c.allowed
	}
	if !c.allowed {
		return c.dropForbidden(e)
	}
	for i := range c.columns {
		// The bounds of a wide variable may have moved on to values without a row.
		if changed > 1 || changed == 1 && (i != lastChanged || !e.Narrow(c.columns[i].variable)) {
			c.dropUnsupported(e, &c.columns[i])
		}
	}
	return true
}

// dropRows ends the rows whose value in this column has left the domain.
func (c *table) dropRows(e *engine.Engine, col *column) {
	inUse := c.words[:e.Ints.Get(c.inUse)]
	for _, w := range inUse {
		if c.mask[w] = 0; col.wild != nil {
			c.mask[w] = col.wild[w]
		}
	}
	for at, v := range col.values {
		if e.Has(col.variable, v) {
			for _, w := range inUse {
				c.mask[w] |= col.rows[at][w]
			}
		}
	}
	e.Budget.Spend(4*len(col.values) + len(inUse)*min(e.Size(col.variable), len(col.values)))
	for i := len(inUse) - 1; i >= 0; i-- {
		w := inUse[i]
		if word := e.Words.Get(c.live + w); word&^c.mask[w] != 0 {
			e.Words.Set(c.live+w, word&c.mask[w])
			if word&c.mask[w] == 0 {
				last := len(inUse) - 1
				inUse[i], inUse[last] = inUse[last], w
				inUse = inUse[:last]
			}
		}
	}
	e.Ints.Set(c.inUse, len(inUse))
	e.Ints.Set(col.seenSize, e.Size(col.variable))
}

// dropUnsupported cannot fail: some row is live, and it supports one value of every column.
func (c *table) dropUnsupported(e *engine.Engine, col *column) {
	x, from := col.variable, -interval.Huge
	if e.Fixed(x) || col.wild != nil && bitset.Meets(col.wild, e.Words.View(c.live, len(col.wild))) {
		return
	}
	for at, v := range col.values {
		if e.Has(x, v) && c.supports(e, col, at) {
			removeBetween(e, x, from, v-1)
			from = v + 1
		}
	}
	e.SetMax(x, from-1)
	e.Budget.Spend(8 * len(col.values))
	e.Ints.Set(col.seenSize, e.Size(x))
}

func removeBetween(e *engine.Engine, x, from, to int) {
	if from <= e.Min(x) {
		e.SetMin(x, to+1)
	} else if from <= to && e.Narrow(x) {
		for v := e.Next(x, from); v <= to; v = e.Next(x, v+1) {
			e.Remove(x, v)
		}
	}
}

func (c *table) supports(e *engine.Engine, col *column, at int) bool {
	rows := col.rows[at]
	if w := col.residue[at]; rows[w]&e.Words.Get(c.live+w) != 0 {
		return true
	}
	e.Budget.Spend(e.Ints.Get(c.inUse))
	for _, w := range c.words[:e.Ints.Get(c.inUse)] {
		if rows[w]&e.Words.Get(c.live+w) != 0 {
			col.residue[at] = w
			return true
		}
	}
	return false
}

// dropForbidden stops after the first column that it narrows, as the live rows are then out of date.
func (c *table) dropForbidden(e *engine.Engine) bool {
	inUse := c.words[:e.Ints.Get(c.inUse)]
	for i := range c.columns {
		col, completions := &c.columns[i], 1
		for j := range c.columns {
			if j != i {
				completions = interval.Times(completions, e.Size(c.columns[j].variable))
			}
		}
		if completions > 64*len(inUse) {
			continue
		}
		e.Budget.Spend(2 * len(col.values) * len(inUse))
		for at, v := range col.values {
			forbidden := 0
			for _, w := range inUse {
				forbidden += bits.OnesCount64(col.rows[at][w] & e.Words.Get(c.live+w))
			}
			if forbidden == completions && !e.Remove(col.variable, v) {
				return false
			}
		}
		if e.Size(col.variable) != e.Ints.Get(col.seenSize) {
			break
		}
	}
	return true
}
