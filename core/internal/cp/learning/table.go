package learning

import (
	"cmp"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/bitset"
)

// Column has the value of a variable in each row of a table.
type Column struct {
	Var   Var
	Cells *Cells
	// Literals gives one for each of the different values, and keeps the variable to them. If it gives none, only the bounds are kept.
	Literals func(values []int) []Lit
}

// table keeps a bitset of the rows that are still possible, as compact-table does (Demeulenaere et al. 2016). No row has a literal.
type table struct {
	id      int
	columns []column
	// live is the place of that bitset among the solver's words. AtRoot is what it was with no decision made, and is empty before the first run.
	live, width int
	atRoot      bitset.Set
	tableReasons
}

// Cells has the rows of each value of a column. Columns that are alike can share it.
type Cells struct {
	values []tableValue
	parts  []rowsPart
	// ranks has the place of each row's value.
	ranks []int32
}

type column struct {
	Cells
	x Var
	// order lists the values, and the word at state says how many of the first may be open.
	// Without an order, two words there have the first and the last value within the bounds.
	order []int32
	state int
	sides [2]side
}

// tableValue has its rows in some parts of its column. The residue is the part that had a live row last.
type tableValue struct {
	value             int
	holds             Lit
	from, to, residue int32
	// For one reason, it notes the event that removed it, and whether the reason has that.
	isTaken            bool
	notedFor, failedAt int
}

// rowsPart is a word of a set of rows that is not 0.
type rowsPart struct {
	rows uint64
	word int
}

// AddTable says that the variables have the values of some row, of which there is at least one.
func (s *Solver) AddTable(columns []Column) {
	rows := len(columns[0].Cells.ranks)
	all := bitset.New(rows)
	bitset.Fill(all, rows)
	c := &table{live: s.addWords(all...), width: len(all)}
	var wakers []Var
	for _, given := range columns {
		col := column{Cells: *given.Cells, x: given.Var}
		col.values = slices.Clone(col.values)
		values := make([]int, len(col.values))
		for i, v := range col.values {
			values[i] = v.value
		}
		if literals := given.Literals(values); literals == nil {
			col.state, wakers = s.addWords(0, uint64(len(col.values)-1)), append(wakers, col.x, col.x.Neg())
		} else {
			col.state = s.addWords(uint64(len(col.values)))
			for i := range col.values {
				v := &col.values[i]
				v.holds, col.order = literals[i], append(col.order, int32(i))
				wakers = append(wakers, v.holds.Not().Var())
			}
		}
		c.columns = append(c.columns, col)
	}
	c.id, c.rest = len(s.propagators), all
	s.Add(c, wakers...)
}

// NewCells takes the value in each row.
func NewCells(cells []int) *Cells {
	col := &Cells{ranks: make([]int32, len(cells)), parts: make([]rowsPart, 0, len(cells))}
	for _, row := range rowsByValue(cells) {
		value, word, next := cells[row], int(row>>6), int32(len(col.parts))
		if len(col.values) == 0 || col.values[len(col.values)-1].value != value {
			col.values = append(col.values, tableValue{value: value, from: next, to: next, residue: next})
		}
		if v := &col.values[len(col.values)-1]; v.from == v.to || col.parts[next-1].word != word {
			col.parts, v.to = append(col.parts, rowsPart{word: word}), next+1
		}
		col.parts[len(col.parts)-1].rows |= 1 << (row & 63)
		col.ranks[row] = int32(len(col.values) - 1)
	}
	if len(col.parts) < len(cells)/2 {
		col.parts = slices.Clone(col.parts)
	}
	return col
}

// rowsByValue is a stable sort, by counting where the values lie close.
func rowsByValue(cells []int) []int32 {
	rows, low, high := make([]int32, len(cells)), slices.Min(cells), slices.Max(cells)
	if high-low > 8*len(cells) {
		for row := range rows {
			rows[row] = int32(row)
		}
		slices.SortFunc(rows, func(a, b int32) int { return cmp.Or(cmp.Compare(cells[a], cells[b]), cmp.Compare(a, b)) })
		return rows
	}
	next := make([]int32, high-low+2)
	for _, cell := range cells {
		next[cell-low+1]++
	}
	for i := 1; i < len(next); i++ {
		next[i] += next[i-1]
	}
	for row, cell := range cells {
		rows[next[cell-low]] = int32(row)
		next[cell-low]++
	}
	return rows
}

func (col *column) rowsOf(v *tableValue) []rowsPart { return col.parts[v.from:v.to] }

func (c *table) Propagate(s *Solver) bool {
	changed, lastChanged := 0, -1
	for i := range c.columns {
		if col := &c.columns[i]; col.order != nil && c.dropFailed(s, col) || col.order == nil && c.dropOutside(s, col) {
			changed, lastChanged = changed+1, i
		}
	}
	if c.atRoot == nil {
		changed = 2
	} else if changed == 0 {
		return true
	}
	live := s.words[c.live : c.live+c.width]
	if len(s.levels) == 0 {
		c.atRoot = append(c.atRoot[:0], live...)
	}
	if s.Budget.Spend(c.width / 2); bitset.Next(live, 0) < 0 {
		return s.implyLazily(False, c.id, noRow)
	}
	for i := range c.columns {
		if col := &c.columns[i]; col.order == nil {
			if !c.narrowBounds(s, i) {
				return false
			}
		} else if (changed > 1 || i != lastChanged) && !c.removeUnsupported(s, i) {
			return false
		}
	}
	return true
}

// drop ends the rows of a value, and reports whether any was live.
func (c *table) drop(s *Solver, parts []rowsPart) (some bool) {
	for _, part := range parts {
		if word := s.words[c.live+part.word]; word&part.rows != 0 {
			s.setWord(c.live+part.word, word&^part.rows)
			some = true
		}
	}
	s.Budget.Spend(5 + 3*len(parts))
	return some
}

// keepOnly ends all other rows.
func (c *table) keepOnly(s *Solver, parts []rowsPart) (some bool) {
	for w, word := range s.words[c.live : c.live+c.width] {
		kept := uint64(0)
		if len(parts) > 0 && parts[0].word == w {
			kept, parts = word&parts[0].rows, parts[1:]
		}
		if kept != word {
			s.setWord(c.live+w, kept)
			some = true
		}
	}
	s.Budget.Spend(5 + 3*c.width)
	return some
}

func (c *table) dropFailed(s *Solver, col *column) (some bool) {
	was := int(s.words[col.state])
	open := was
	for at := open - 1; at >= 0; at-- {
		if i := col.order[at]; s.Fails(col.values[i].holds) {
			open--
			col.order[at], col.order[open] = col.order[open], i
		}
	}
	if s.Budget.Spend(8 + 3*was); open == was {
		return false
	} else if s.setWord(col.state, uint64(open)); open == 1 && was > 2 {
		return c.keepOnly(s, col.rowsOf(&col.values[col.order[0]]))
	}
	for _, i := range col.order[open:was] {
		some = c.drop(s, col.rowsOf(&col.values[i])) || some
	}
	return some
}

func (c *table) dropOutside(s *Solver, col *column) bool {
	wasFirst, wasLast := int(s.words[col.state]), int(s.words[col.state+1])
	first, last := wasFirst, wasLast
	for first <= last && col.values[first].value < s.Min(col.x) {
		first++
	}
	for first <= last && col.values[last].value > s.Max(col.x) {
		last--
	}
	below := first > wasFirst && c.drop(s, col.parts[col.values[wasFirst].from:col.values[first-1].to])
	above := last < wasLast && c.drop(s, col.parts[col.values[last+1].from:col.values[wasLast].to])
	col.setEnds(s, first, last)
	return below || above
}

func (col *column) setEnds(s *Solver, first, last int) {
	if uint64(first) != s.words[col.state] || uint64(last) != s.words[col.state+1] {
		s.setWord(col.state, uint64(first))
		s.setWord(col.state+1, uint64(last))
	}
}

// firstLive is the place of the first of some parts that has a live row, or -1.
func (c *table) firstLive(s *Solver, parts []rowsPart) int {
	live := s.words[c.live : c.live+c.width]
	for at := range parts {
		if live[parts[at].word]&parts[at].rows != 0 {
			s.Budget.Spend(5 + 2*at)
			return at
		}
	}
	s.Budget.Spend(5 + 2*len(parts))
	return -1
}

func (c *table) removeUnsupported(s *Solver, i int) bool {
	col := &c.columns[i]
	was := int(s.words[col.state])
	open := was
	for at := open - 1; at >= 0 && was > 1; at-- {
		j := col.order[at]
		v := &col.values[j]
		if part := &col.parts[v.residue]; s.words[c.live+part.word]&part.rows != 0 {
			continue
		} else if found := c.firstLive(s, col.rowsOf(v)); found >= 0 {
			v.residue = v.from + int32(found)
			continue
		}
		if !s.implyLazily(v.holds.Not(), c.id, int(j)*len(c.columns)+i) {
			return false
		}
		open--
		col.order[at], col.order[open] = col.order[open], j
	}
	if s.Budget.Spend(4 * was); open < was {
		s.setWord(col.state, uint64(open))
	}
	return true
}

// narrowBounds is for when some row is live.
func (c *table) narrowBounds(s *Solver, i int) bool {
	col, live := &c.columns[i], s.words[c.live:c.live+c.width]
	first, last := int(s.words[col.state]), int(s.words[col.state+1])
	low, high := col.values[first].from, col.values[last].to-1
	span := high - low
	for live[col.parts[low].word]&col.parts[low].rows == 0 {
		low++
	}
	for live[col.parts[high].word]&col.parts[high].rows == 0 {
		high--
	}
	for col.values[first].to <= low {
		first++
	}
	for col.values[last].from > high {
		last--
	}
	s.Budget.Spend(15 + 3*int(span-(high-low)))
	col.setEnds(s, first, last)
	return s.implyLazily(col.x.AtLeast(col.values[first].value), c.id, i) && s.implyLazily(col.x.AtMost(col.values[last].value), c.id, i)
}
