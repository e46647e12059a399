// Package grid reads text that is lines of whole numbers, and knows where each number stands.
package grid

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Row is a line that is not empty, without its comment.
type Row struct {
	Line  int
	Text  string
	Cells []string
}

// Lines splits text at white space, commas and semicolons. It leaves out comments, and rules of + * or -.
func Lines(text []byte) []Row {
	var rows []Row
	for i, line := range strings.Split(string(text), "\n") {
		line, _, _ = strings.Cut(line, "#")
		cells := strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || r == ',' || r == ';' })
		if len(cells) > 0 && !slices.ContainsFunc([]string{"++", "**", "--"}, func(rule string) bool { return strings.HasPrefix(cells[0], rule) }) {
			rows = append(rows, Row{i + 1, line, cells})
		}
	}
	return rows
}

// Rows is Lines without any title above the first line of numbers.
func Rows(text []byte) []Row {
	rows := Lines(text)
	if first := slices.IndexFunc(rows, Row.Numeric); first >= 0 {
		return rows[first:]
	}
	return nil
}

// Numeric reports whether every cell is a number.
func (r Row) Numeric() bool {
	return !slices.ContainsFunc(r.Cells, func(cell string) bool {
		_, err := strconv.ParseFloat(cell, 64)
		return err != nil
	})
}

// Number reads a cell, which may be written as 3 or as 3.0.
func (r Row) Number(cell int, meaning string, least int) (int, error) {
	if cell >= len(r.Cells) {
		return 0, r.Errorf("the line ends before the %s", meaning)
	}
	v, err := strconv.ParseFloat(r.Cells[cell], 64)
	if err != nil || v != math.Trunc(v) || v < float64(least) || v > model.MaxValue {
		return 0, r.Place(cell).Errorf("the %s must be an integer from %d up to the limit of 2^31, not %q", meaning, least, fault.Shorten(r.Cells[cell]))
	}
	return int(v), nil
}

// Errorf is a fault of the whole row.
func (r Row) Errorf(format string, args ...any) error {
	return fault.Place{Line: r.Line}.Errorf(format, args...)
}

// Place is where a cell starts.
func (r Row) Place(cell int) fault.Place {
	at := 0
	for _, earlier := range r.Cells[:cell] {
		at += strings.Index(r.Text[at:], earlier) + len(earlier)
	}
	at += strings.Index(r.Text[at:], r.Cells[cell])
	return fault.Place{Line: r.Line, Column: len([]rune(r.Text[:at])) + 1}
}

// Stream reads numbers one after another, across lines. After the first fault it gives only zeros.
type Stream struct {
	Rows []Row
	Err  error
	cell int
}

// Next reads one number.
func (s *Stream) Next(meaning string, least int) int {
	if s.cell == len(s.Rows[0].Cells) && len(s.Rows) > 1 {
		s.Rows, s.cell = s.Rows[1:], 0
	}
	if s.Err != nil {
		return 0
	}
	v, err := s.Rows[0].Number(s.cell, meaning, least)
	if s.Err = err; err == nil {
		s.cell++
	}
	return v
}

// Place is the line of the number that was read last.
func (s *Stream) Place() fault.Place { return fault.Place{Line: s.Rows[0].Line} }

// End complains if there is more to read.
func (s *Stream) End(after string) error {
	if s.Err == nil && s.cell < len(s.Rows[0].Cells) {
		return s.Rows[0].Place(s.cell).Errorf("there is more after %s", after)
	} else if s.Err == nil && len(s.Rows) > 1 {
		return s.Rows[1].Errorf("there is more after %s", after)
	}
	return s.Err
}
