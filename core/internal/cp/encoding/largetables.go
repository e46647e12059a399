package encoding

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/learning"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// largeTable is one for the solver's propagator. It has a function for the cells of each column, so that they are not all held at once.
type largeTable struct {
	columns []View
	cells   []func(row int) int
	rows    int
	// places has the index in each row, if the table is of lookups.
	places []int
}

// A column with so few values always gets literals, and one with so many never does.
const fewValues, manyValues = 6, 1000

func (e *Encoding) postTable(t *largeTable, isWanted func(View) bool) {
	rows := e.possibleRows(t)
	if len(rows) == 0 {
		e.clause()
		return
	}
	var columns []learning.Column
	for i, v := range t.columns {
		if e.Fixed(v.Var) {
			continue
		}
		e.spend(len(rows) / 3)
		cells := make([]int, len(rows))
		for at, row := range rows {
			cells[at] = t.cells[i](int(row)) - v.Offset
		}
		columns = append(columns, learning.Column{Var: v.Var, Cells: cells})
	}
	for i, c := range columns {
		own := View{Var: c.Var}
		columns[i].Literals = func(values []int) (literals []lit) {
			if len(values) > manyValues || len(values) > fewValues && !isWanted(own) {
				return nil
			}
			e.member(own, new(model.Among(values)))
			for _, value := range values {
				literals = append(literals, e.Equals(own, value))
			}
			return literals
		}
	}
	if columns != nil {
		e.AddTable(columns)
	}
}

// possibleRows lists those that lie within the bounds.
func (e *Encoding) possibleRows(t *largeTable) []int32 {
	rows := make([]int32, t.rows)
	for row := range rows {
		rows[row] = int32(row)
	}
	for i, v := range t.columns {
		span := e.Span(v)
		e.Budget.Spend(4 * len(rows))
		rows = slices.DeleteFunc(rows, func(row int32) bool { return !span.Has(t.cells[i](int(row))) })
	}
	return rows
}
