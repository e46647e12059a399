package workbook

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
)

// mostCells bounds a sheet's rows times its columns.
const mostCells = 20_000_000

type worksheet struct {
	Rows []struct {
		Number int    `xml:"r,attr"`
		Hidden string `xml:"hidden,attr"`
		Cells  []cell `xml:"c"`
	} `xml:"sheetData>row"`
	Merged []struct {
		Range string `xml:"ref,attr"`
	} `xml:"mergeCells>mergeCell"`
}

// grid is the text of each cell, by row and column from 0.
type grid struct {
	rows  [][]string
	width int
}

func (g *grid) set(row, column int, text string) {
	if g.width = max(g.width, column+1); max(len(g.rows), row+1)*g.width > mostCells {
		fault.Throw(fault.Errorf("a sheet exceeds the limit of 20,000,000 cells"))
	}
	g.rows = append(g.rows, make([][]string, max(row+1-len(g.rows), 0))...)
	g.rows[row] = append(g.rows[row], make([]string, max(column+1-len(g.rows[row]), 0))...)
	g.rows[row][column] = text
}

// locate reads an address such as D3.
func locate(address string) (row, column int, ok bool) {
	digits := strings.TrimLeft(address, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	for _, letter := range address[:min(len(address)-len(digits), 4)] {
		column = 26*column + int(letter-'A') + 1
	}
	row, err := strconv.Atoi(digits)
	return row - 1, column - 1, err == nil && row > 0 && row <= mostCells && column > 0
}

func addressOf(row, column int) string {
	letters := ""
	for column++; column > 0; column = (column - 1) / 26 {
		letters = string(rune('A'+(column-1)%26)) + letters
	}
	return letters + strconv.Itoa(row+1)
}

func (b *book) readSheet(part string, t *tab) {
	var sheet worksheet
	if !b.decode(part, &sheet) {
		fault.Throw(fault.Errorf("the workbook is damaged: its sheet %q is missing", t.Name))
	}
	g, row, hidden := &grid{}, -1, 0
	for _, r := range sheet.Rows {
		if row++; r.Number > 0 && r.Number <= mostCells {
			row = r.Number - 1
		}
		column := -1
		for _, c := range r.Cells {
			if _, stated, ok := locate(c.Address); ok {
				column = stated
			} else {
				column++
			}
			if text := b.textOf(&c, addressOf(row, column)); text != "" {
				g.set(row, column, text)
			}
		}
		if isTrue(r.Hidden) && len(g.rows) > row {
			hidden++
		}
	}
	for _, merged := range sheet.Merged {
		g.spread(merged.Range)
	}
	for _, cells := range g.rows {
		if cells != nil {
			cells = append(cells, make([]string, g.width-len(cells))...)
		}
		t.text = appendRow(t.text, cells)
	}
	if hidden > 0 {
		t.remarks = append(t.remarks, fmt.Sprintf("warning: Hidden rows were read like the others: %d of them.", hidden))
	}
}

// spread gives the value of merged cells to each of their rows.
func (g *grid) spread(merged string) {
	from, to, _ := strings.Cut(merged, ":")
	top, column, first := locate(from)
	bottom, _, second := locate(to)
	if !first || !second || top >= len(g.rows) || column >= len(g.rows[top]) {
		return
	}
	for row := top + 1; row <= min(bottom, len(g.rows)-1); row++ {
		// A row that has nothing of its own is only the lower half of a tall one.
		if slices.ContainsFunc(g.rows[row], func(text string) bool { return text != "" }) {
			g.set(row, column, g.rows[top][column])
		}
	}
}

func appendRow(text []byte, cells []string) []byte {
	line := bytes.NewBuffer(text)
	_ = csv.NewWriter(line).WriteAll([][]string{cells}) // a Buffer never fails
	return line.Bytes()
}
