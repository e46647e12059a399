package encoding

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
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
	// source has the cells of one that the problem states, and spans the bounds and the offset of each column when it was posted.
	source  []int32
	spans   []interval.Range
	indexed []*learning.Cells
}

// mostCompared is how many earlier tables are looked through for a twin.
const mostCompared = 50

func (t *largeTable) isLike(other *largeTable) bool {
	return t.source != nil && slices.Equal(t.spans, other.spans) && slices.Equal(t.source, other.source)
}

// A column with so few values always gets literals, and one with so many never does.
const fewValues, manyValues = 6, 1000

func (e *Encoding) postTable(t *largeTable, earlier []*largeTable, isWanted func(View) bool) {
	for _, v := range t.columns {
		t.spans = append(t.spans, e.Span(v), interval.Point(v.Offset))
	}
	if twin := slices.IndexFunc(earlier[max(len(earlier)-mostCompared, 0):], t.isLike); twin >= 0 {
		t.indexed = earlier[max(len(earlier)-mostCompared, 0)+twin].indexed
	} else {
		t.indexed = e.indexed(t)
	}
	if t.indexed == nil {
		e.clause()
		return
	}
	var columns []learning.Column
	for i, v := range t.columns {
		if e.spend(min(e.size(v), t.rows)); t.indexed[i] != nil {
			columns = append(columns, learning.Column{Var: v.Var, Cells: t.indexed[i]})
		}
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

// indexed has the cells of each column that is open, or is nil if no row is possible.
func (e *Encoding) indexed(t *largeTable) []*learning.Cells {
	rows := e.possibleRows(t)
	if len(rows) == 0 {
		return nil
	}
	indexed, cells := make([]*learning.Cells, len(t.columns)), make([]int, len(rows))
	for i, v := range t.columns {
		if e.Fixed(v.Var) {
			continue
		}
		e.spend(len(rows) / 2)
		for at, row := range rows {
			cells[at] = t.cells[i](int(row)) - v.Offset
		}
		indexed[i] = learning.NewCells(cells)
	}
	return indexed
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
