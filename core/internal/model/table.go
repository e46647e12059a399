package model

import (
	"slices"
)

// Table is the rule that the variables take one of the listed rows, or none of them.
type Table struct {
	// Columns are different variables.
	Columns []int
	// Cells holds the rows one after another, in increasing order and without repeats.
	Cells   []int32
	Allowed bool
}

// NewTable makes a table from rows in any order. A variable may head several columns. It keeps cells.
func NewTable(columns []int, cells []int32, allowed bool) *Table {
	t := &Table{Columns: columns, Cells: cells, Allowed: allowed}
	for i := len(columns) - 1; i > 0; i-- {
		if first := slices.Index(t.Columns, t.Columns[i]); first < i {
			t.mergeColumn(i, first)
		}
	}
	for i := 1; i < t.Len(); i++ {
		if slices.Compare(t.Row(i-1), t.Row(i)) >= 0 {
			t.sortRows()
			break
		}
	}
	return t
}

// Len is the number of rows.
func (t *Table) Len() int { return len(t.Cells) / len(t.Columns) }

// Row is the i-th row.
func (t *Table) Row(i int) []int32 { return t.Cells[i*len(t.Columns) : (i+1)*len(t.Columns)] }

// Scope implements Rule.
func (t *Table) Scope() []int { return t.Columns }

// Holds implements Rule.
func (t *Table) Holds(values []int) bool {
	width := len(t.Columns)
	for low, high := 0, t.Len(); low < high; {
		middle, difference := (low+high)/2, 0
		for column := 0; column < width && difference == 0; column++ {
			difference = values[t.Columns[column]] - int(t.Cells[middle*width+column])
		}
		switch {
		case difference == 0:
			return t.Allowed
		case difference < 0:
			high = middle
		default:
			low = middle + 1
		}
	}
	return !t.Allowed
}

// Accept implements Kind.
func (t *Table) Accept(visitor any) bool {
	v, ok := visitor.(interface{ Table(*Table) bool })
	return ok && v.Table(t)
}

// mergeColumn drops a repeated column, and the rows in which it differs from its twin.
func (t *Table) mergeColumn(repeat, twin int) {
	var cells []int32
	for i := range t.Len() {
		if row := t.Row(i); row[repeat] == row[twin] {
			cells = append(append(cells, row[:repeat]...), row[repeat+1:]...)
		}
	}
	t.Columns, t.Cells = slices.Concat(t.Columns[:repeat], t.Columns[repeat+1:]), cells
}

func (t *Table) sortRows() {
	order := make([]int32, t.Len())
	for i := range order {
		order[i] = int32(i)
	}
	compare := func(a, b int32) int { return slices.Compare(t.Row(int(a)), t.Row(int(b))) }
	slices.SortFunc(order, compare)
	order = slices.CompactFunc(order, func(a, b int32) bool { return compare(a, b) == 0 })
	cells := make([]int32, 0, len(order)*len(t.Columns))
	for _, i := range order {
		cells = append(cells, t.Row(int(i))...)
	}
	t.Cells = cells
}
