package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"
)

// page writes rows of text in aligned columns.
type page struct {
	*tabwriter.Writer
	aligned strings.Builder
	// output is a model's own, which follows the rows as it is.
	output string
}

func newPage() *page {
	p := &page{}
	p.Writer = tabwriter.NewWriter(&p.aligned, 0, 0, 2, ' ', 0)
	return p
}

// writeTo leaves out the spaces that pad empty cells at the ends of rows.
func (p *page) writeTo(w io.Writer) error {
	_ = p.Flush() // a builder cannot fail
	var text strings.Builder
	for line := range strings.Lines(p.aligned.String()) {
		text.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	if p.output != "" {
		text.WriteString("\n")
	}
	for line := range strings.Lines(p.output) {
		cells := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		for i := range cells {
			cells[i] = printable(cells[i])
		}
		text.WriteString(strings.Join(cells, "\t") + "\n")
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func (p *page) row(cells ...any) {
	texts := make([]string, len(cells))
	for i, cell := range cells {
		texts[i] = printable(fmt.Sprint(cell))
	}
	fmt.Fprintln(p, strings.Join(texts, "\t"))
}

// figuresOf is the fields of a result or a report as its JSON has them, which is in the user's unit.
func figuresOf(outcome any) map[string]string {
	var fields map[string]json.RawMessage
	text, _ := json.Marshal(outcome) // both are plain data
	_ = json.Unmarshal(text, &fields)
	figures := map[string]string{}
	for name, value := range fields {
		figures[name] = string(value)
	}
	return figures
}

// figures writes a row for each of the named ones that is there.
func (p *page) figures(shown map[string]string, names ...string) {
	for _, name := range names {
		if figure, present := shown[name]; present {
			p.row(name, figure)
		}
	}
}

func inUnits(steps, scale int) string {
	return strconv.FormatFloat(float64(steps)/float64(max(scale, 1)), 'f', -1, 64)
}

func (p *page) remarks(kind string, texts []string) {
	for _, text := range texts {
		p.row(kind, text)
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
