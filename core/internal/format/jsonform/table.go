package jsonform

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
)

func tableType() constraintType {
	return constraintType{"table", []string{"scope", "allowed", "forbidden"}, (*reader).table}
}

func (r *reader) table(item jsondoc.Node, c model.Constraint) {
	rows, forbidden := oneOf(item, "allowed", "forbidden")
	scope := r.terms(item, "scope", &c)
	columns := make([]jsondoc.Column, len(scope))
	for i, t := range scope {
		if t.symbols != nil {
			columns[i] = func(symbol string) (int, string) { return r.parser.Rank(t.Value, symbol) }
		}
	}
	cells, within := rows.Rows(columns, r.builder.CellsLeft())
	if !within {
		rows.Failf("the tables exceed the limit of 20,000,000 cells")
	}
	for i, cell := range cells {
		if r.scale > 1 && cell != model.AnyValue && !r.isChoice(scope[i%len(scope)].Expr) {
			cells[i] = int32(min(max(int(cell)*r.scale, -1), model.MaxValue)) // no task can start at either end
		}
	}
	starred := slices.Contains(cells, model.AnyValue) && bytes.Contains(rows.Raw(), []byte("null"))
	r.builder.AddTable(c, expressions(scope), cells, !forbidden, starred)
}

func (w *writer) Table(r *model.Table) bool {
	w.table(r.Columns, r.Cells, map[bool]string{true: "allowed", false: "forbidden"}[r.Allowed], false)
	return true
}

func (w *writer) ShortTable(r *model.ShortTable) bool {
	w.table(r.Columns, r.Cells, "allowed", true)
	return true
}

func (w *writer) table(columns []int, cells []int32, key string, short bool) {
	w.kind("table")
	w.field("scope", joined("[]", columns, func(x int) string {
		if w.problem.Variables[x].Symbols != nil {
			return w.name(x)
		}
		return w.term(x)
	}))
	w.field(key, "[")
	separator := "["
	for row := range slices.Chunk(cells, len(columns)) {
		before := len(w.bytes)
		if w.add(separator); w.row(columns, row, short) {
			separator = ", ["
		} else {
			w.bytes = w.bytes[:before]
		}
	}
	w.add("]")
}

// row reports false if a cell is no named value of its column, so that the row can never match.
func (w *writer) row(columns []int, row []int32, short bool) bool {
	for i, cell := range row {
		switch symbols := w.problem.Variables[columns[i]].Symbols; {
		case short && cell == model.AnyValue:
			w.add("null")
		case symbols == nil:
			w.bytes = strconv.AppendInt(w.bytes, int64(cell), 10)
		case cell < 0 || int(cell) >= len(symbols):
			return false
		default:
			w.add(quoted(symbols[cell]))
		}
		w.add(",")
	}
	w.bytes[len(w.bytes)-1] = ']'
	return true
}
