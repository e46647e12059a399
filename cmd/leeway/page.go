package main

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"unicode"
)

// page writes rows of text in aligned columns.
type page struct{ *tabwriter.Writer }

func newPage(w io.Writer) *page { return &page{tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)} }

func (p *page) row(cells ...any) {
	texts := make([]string, len(cells))
	for i, cell := range cells {
		texts[i] = printable(fmt.Sprint(cell))
	}
	fmt.Fprintln(p, strings.TrimRight(strings.Join(texts, "\t"), "\t"))
}

// optional writes a row for a figure, if there is one.
func optional[T any](p *page, label string, figure *T) {
	if figure != nil {
		p.row(label, *figure)
	}
}

func (p *page) notes(notes []string) {
	for _, note := range notes {
		p.row("note", note)
	}
}

// printable keeps names from a file from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
