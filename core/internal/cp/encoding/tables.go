package encoding

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// anyValue is the cell that every value matches.
const anyValue = -interval.Huge

// A table with more rows than these, or with two columns the second number, gets a propagator instead of clauses.
const mostSelectors, mostPairs = 50, 2000

// Table encodes allowed rows by their supports, and each forbidden one by a clause.
func (e *Encoding) Table(t *model.Table) bool {
	columns := e.viewsOf(t.Columns)
	if t.Allowed && (len(columns) > 2 && t.Len() > mostSelectors || t.Len() > mostPairs) {
		large := &largeTable{columns: columns, rows: t.Len(), source: t.Cells}
		for i := range columns {
			large.cells = append(large.cells, func(row int) int { return int(t.Cells[row*len(columns)+i]) })
		}
		e.tables = append(e.tables, large)
		return true
	} else if t.Allowed {
		e.table(columns, widened(t.Cells, false))
		return true
	}
	literals := make([]lit, len(columns))
	for row := range slices.Chunk(t.Cells, len(columns)) {
		for i, cell := range row {
			literals[i] = e.Equals(columns[i], int(cell)).Not()
		}
		e.clause(literals...)
	}
	return true
}

// ShortTable encodes rows with wildcards.
func (e *Encoding) ShortTable(t *model.ShortTable) bool {
	e.table(e.viewsOf(t.Columns), widened(t.Cells, true))
	return true
}

func widened(cells []int32, hasWildcards bool) []int {
	wide := make([]int, len(cells))
	for i, cell := range cells {
		if wide[i] = int(cell); hasWildcards && cell == model.AnyValue {
			wide[i] = anyValue
		}
	}
	return wide
}

// table says that each value needs a row that has it, and that each row needs its values.
func (e *Encoding) table(columns []View, cells []int) {
	e.spend(len(cells) / 4)
	var rows [][]int
	for row := range slices.Chunk(cells, len(columns)) {
		fits := true
		for i, cell := range row {
			fits = fits && (cell == anyValue || e.Span(columns[i]).Has(cell))
		}
		if fits {
			rows = append(rows, row)
		}
	}
	// With two columns, the other's value stands for the row.
	if len(columns) == 2 && !slices.Contains(cells, anyValue) {
		for i, column := range columns {
			e.support(column, rows, i, func(at int) lit { return e.Equals(columns[1-i], rows[at][1-i]) })
		}
		return
	}
	selectors := e.selectors(columns, rows)
	for i, column := range columns {
		for at, row := range rows {
			if row[i] != anyValue {
				e.clause(selectors[at].Not(), e.Equals(column, row[i]))
			}
		}
		e.support(column, rows, i, func(at int) lit { return selectors[at] })
	}
	if slices.Contains(cells, anyValue) {
		e.clause(selectors...)
	}
}

// selectors has a literal for each row. Where a column tells the rows apart, that is its value.
func (e *Encoding) selectors(columns []View, rows [][]int) []lit {
	selectors := make([]lit, len(rows))
	for i, column := range slices.Backward(columns) {
		seen := map[int]bool{anyValue: true}
		if !slices.ContainsFunc(rows, func(row []int) bool { was := seen[row[i]]; seen[row[i]] = true; return was }) {
			for at, row := range rows {
				selectors[at] = e.Equals(column, row[i])
			}
			return selectors
		}
	}
	for at := range rows {
		selectors[at] = e.boolean()
	}
	return selectors
}

func (e *Encoding) support(column View, rows [][]int, i int, selector func(row int) lit) {
	supports := map[int][]lit{}
	for at, row := range rows {
		supports[row[i]] = append(supports[row[i]], selector(at))
	}
	if len(rows) == 0 {
		e.clause()
		return
	} else if supports[anyValue] != nil {
		return
	}
	values := sortedKeys(supports)
	if len(values) < e.size(column) {
		e.member(column, new(model.Among(values)))
	}
	for _, v := range e.valuesUpTo(column, len(values), values) {
		e.clause(append(supports[v], e.Equals(column, v).Not())...)
	}
}

// valuesUpTo lists those of a view if there are at most so many, and otherwise others.
func (e *Encoding) valuesUpTo(v View, most int, others []int) []int {
	if e.size(v) <= most {
		return e.values(v)
	}
	return others
}
