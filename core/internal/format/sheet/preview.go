package sheet

import (
	"cmp"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
)

// Column is how one of a sheet is understood.
type Column struct {
	// Heading is as the option columns takes it, and Key what the column is read as, or "ignore".
	Heading string `json:"heading"`
	Key     string `json:"key"`
	// Cells has the first few that say something.
	Cells []string `json:"cells"`
}

// Preview lists the columns of a sheet, though it cannot be read as it is, so that someone can correct them. It is nil if the text is no table.
func (s Settings) Preview(text []byte) (columns []Column) {
	const mostCells = 3
	r := s.newReader()
	for _, merit := range []func(*table) int{r.merit, r.leastMerit, widthIfRegular} {
		if r.table == nil {
			r.table = findHeader(text, merit)
		}
	}
	if r.table == nil {
		return nil
	}
	if err := func() (err error) { defer fault.Catch(&err); r.mapColumns(); return nil }(); err != nil {
		r.rows = r.firstRows()
		r.mapping, _ = newMapping(r.header, s.Columns)
		r.guess(r.rows)
	}
	for at, key := range r.keys {
		column := Column{Heading: r.title(at), Key: cmp.Or(key, keyIgnore), Cells: []string{}}
		cells := filled(r.rows, at)
		for _, cell := range cells[:min(len(cells), mostCells)] {
			column.Cells = append(column.Cells, fault.Shorten(cell))
		}
		if r.headings[at].text != "" || cells != nil {
			columns = append(columns, column)
		}
	}
	return columns
}

// widthIfRegular takes any line for a header if the rows under it are as wide.
func widthIfRegular(t *table) int {
	rows := t.firstRows()
	if len(rows) == 0 || slices.ContainsFunc(rows, func(r row) bool { return len(r.cells) != len(t.header.cells) }) {
		return 0
	}
	return len(t.header.cells)
}
