// Package sheet reads a schedule from a spreadsheet, and writes and reads solutions as CSV.
//
// Reading has two steps: the text becomes a table, and a mapping takes the table's columns to the keys of a problem.
package sheet

import (
	"bytes"
	"encoding/csv"
	"errors"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// table is the rows under a header.
type table struct {
	separator rune
	header    row
	// text is all from the header on.
	text []byte
	rows []row
}

type row struct {
	line  int
	cells []string
	// indents has the number of spaces before each cell.
	indents []int
}

func (r row) place() fault.Place { return fault.Place{Line: r.line} }

func (r row) fail(format string, args ...any) { r.place().Failf(format, args...) }

// at is the cell at a position, which is empty if there is none.
func (r row) at(position int) string {
	if position < 0 || position >= len(r.cells) {
		return ""
	}
	return r.cells[position]
}

// findHeader looks, among the first lines, for one that some separator cuts into cells that have any merit.
func findHeader(text []byte, merit func(*table) int) *table {
	const mostLinesAbove, longestHeader = 100, 1 << 16
	separators := "\t;,|"
	for line := 1; len(text) > 0 && line <= mostLinesAbove; line++ {
		first, rest, _ := bytes.Cut(text, []byte("\n"))
		if stated, found := strings.CutPrefix(strings.ToLower(strings.Trim(string(first[:min(len(first), 16)]), `" `)), "sep="); found && stated != "" {
			separators = stated[:1]
		}
		var best *table
		most := 0
		for _, separator := range separators {
			t := &table{separator: separator, text: text}
			if len(first) == 0 || !bytes.ContainsRune(first, separator) && !bytes.ContainsRune(first, '"') {
				continue
			} else if cells, err := t.reader(text[:min(len(text), longestHeader)], true).Read(); err == nil && len(cells) > 1 {
				t.header = row{line: line, cells: tidied(cells)}
				if own := merit(t); own > most {
					best, most = t, own
				}
			}
		}
		if best != nil {
			return best
		}
		text = rest
	}
	return nil
}

func (t *table) reader(text []byte, lenient bool) *csv.Reader {
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = t.separator, -1, lenient, !unicode.IsSpace(t.separator)
	return reader
}

// tidied gives each cell one Unicode form, and takes away spaces, invisible marks and the quote that kept it from being a formula.
func tidied(cells []string) []string {
	for i, cell := range cells {
		cell = strings.TrimFunc(norm.NFC.String(cell), func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
		if cells[i] = cell; strings.HasPrefix(cell, "'") && needsGuard(cell[1:]) {
			cells[i] = cell[1:]
		}
	}
	return cells
}

// firstRows is some of those under the header, as far as they can be read.
func (t *table) firstRows() (rows []row) {
	const most, longest = 5, 1 << 16
	for reader := t.reader(t.text[:min(len(t.text), longest)], true); len(rows) <= most; {
		cells, err := reader.Read()
		if err != nil {
			break
		}
		rows = append(rows, row{cells: tidied(cells)})
	}
	return rows[min(len(rows), 1):]
}

// readRows reads all of them. A row with a quote inside a cell, as in 12" pipe, is read again leniently.
func (t *table) readRows() {
	text, line := t.text, t.header.line
	reader, lenient, base := t.reader(text, false), false, 0
	for isHeader := true; ; {
		from := base + int(reader.InputOffset())
		cells, err := reader.Read()
		record := text[from : base+int(reader.InputOffset())]
		r := row{line: line + len(record) - len(bytes.TrimLeft(record, "\n")), cells: cells}
		malformed, failed := errors.AsType[*csv.ParseError](err)
		switch {
		case failed && !lenient && (errors.Is(err, csv.ErrBareQuote) || malformed.Line == malformed.StartLine):
			reader, lenient, base = t.reader(text[from:], true), true, from
			continue
		case failed || lenient && t.runsOn(cells, record):
			r.fail("a quote on this line is not closed")
		case err != nil:
			return
		case len(t.rows) > model.MaxVariables:
			r.fail("the sheet exceeds the limit of 1,000,000 variables")
		}
		if r.indents = indentsOf(reader, cells, record); !isHeader && strings.Join(tidied(cells), "") != "" {
			t.rows = append(t.rows, r)
		}
		if line, isHeader = line+bytes.Count(record, []byte("\n")), false; lenient {
			reader, lenient, base = t.reader(text[from+len(record):], false), false, from+len(record)
		}
	}
}

// runsOn reports whether a cell that was read leniently has swallowed the rows after it.
func (t *table) runsOn(cells []string, record []byte) bool {
	return bytes.Count(bytes.TrimSpace(record), []byte("\n")) > 0 && len(cells) != len(t.header.cells) &&
		slices.ContainsFunc(cells, func(cell string) bool { return strings.Contains(cell, "\n") && strings.ContainsRune(cell, t.separator) })
}

// indentsOf counts the spaces inside each cell of the last record, and those before it that the reader has dropped.
func indentsOf(reader *csv.Reader, cells []string, record []byte) []int {
	record = bytes.TrimLeft(record, "\n")
	indents := make([]int, len(cells))
	firstLine, _ := reader.FieldPos(0)
	for i, cell := range cells {
		before := cell[:len(cell)-len(strings.TrimLeftFunc(cell, unicode.IsSpace))]
		if line, column := reader.FieldPos(i); line == firstLine && column <= len(record) {
			dropped := string(record[:column-1])
			before += dropped[len(strings.TrimRight(dropped, " \u00a0")):]
		}
		indents[i] = len([]rune(before))
	}
	return indents
}

// checkWidth refuses a row that reaches past the header, as its cells have most likely slipped.
func (t *table) checkWidth(r row) {
	if extra := r.cells[min(len(t.header.cells), len(r.cells)):]; strings.Join(extra, "") != "" && !strings.HasPrefix(extra[0], "#") {
		r.fail("this row has %d cells, but the header has %d; a cell that holds %q needs quotes round it", len(r.cells), len(t.header.cells), t.separator)
	}
}

// filled lists the cells of a column that say something.
func filled(rows []row, position int) (cells []string) {
	for _, r := range rows {
		if cell := r.at(position); !isNothing(cell) {
			cells = append(cells, cell)
		}
	}
	return cells
}

// share is the part of the cells that pass a test. It is 0 if there are none.
func share(cells []string, test func(string) bool) float64 {
	passed := 0
	for _, cell := range cells {
		if test(cell) {
			passed++
		}
	}
	return float64(passed) / float64(max(len(cells), 1))
}
