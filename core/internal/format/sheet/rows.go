package sheet

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// Export is a table that some program has written, for a reader that knows its columns.
type Export struct {
	Header []string
	Rows   []Row
	reader *reader
}

// Row is one under the header.
type Row struct {
	Line  int
	Cells []string
}

// FindExport looks for a header that passes a test. It is nil if there is none.
func FindExport(text []byte, isHeader func(cells []string) bool) *Export {
	t := findHeader(text, func(t *table) int { return map[bool]int{true: len(t.header.cells)}[isHeader(t.header.cells)] })
	if t == nil {
		return nil
	}
	return &Export{Header: t.header.cells, reader: &reader{table: t, mapping: &mapping{keys: make([]string, len(t.header.cells))}, Builder: model.NewBuilder()}}
}

// ReadRows reads them, and finds the order of day and month in some columns of dates, unless it is given. It throws any fault.
func (e *Export) ReadRows(dateColumns []int, order string) {
	r := e.reader
	r.readRows()
	for _, line := range r.rows {
		// A row of one cell is a remark, and pages that were joined repeat the header.
		if len(filledCells(line)) > 1 && !slices.Equal(line.cells, e.Header) {
			r.checkWidth(line)
			e.Rows = append(e.Rows, Row{line.line, append(line.cells, make([]string, max(len(e.Header)-len(line.cells), 0))...)})
		}
	}
	for _, at := range dateColumns {
		r.keys[at] = keyStart
	}
	if r.order = order; order == "" {
		r.order = r.findOrder()
	}
}

// Date is that of a cell, or nil if it is empty.
func (e *Export) Date(line Row, at int) *calendar.Date {
	cells := row{line: line.Line, cells: line.Cells}
	date := e.reader.date(cells, at)
	if date == nil && !isNothing(cells.at(at)) {
		cells.fail("expected a date with its year under %q, found %q", e.Header[at], cells.at(at))
	}
	return date
}

func filledCells(line row) []string {
	return slices.DeleteFunc(slices.Clone(line.cells), func(cell string) bool { return cell == "" })
}
