package minizinc

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// edit replaces a piece of a text.
type edit struct {
	from, to int
	text     string
}

// labelled is the model with each constraint named by its number, which the compiler passes on. All lines stay where they are.
func (o *outline) labelled(keepsSymmetryApart bool) string {
	var edits []edit
	for i, c := range o.constraints {
		breaks := strings.Repeat("\n", strings.Count(o.text[c.label[0]:c.label[1]], "\n"))
		edits = append(edits, edit{c.label[0], c.label[1], fmt.Sprintf(` :: "%d" %s`, i, breaks)})
	}
	for _, t := range o.symmetries {
		if keepsSymmetryApart {
			edits = append(edits, edit{t.end - len(t.text), t.end, "leeway_symmetry_breaking"})
		}
	}
	for _, t := range o.interpolations {
		if o.hasEnums {
			edits = append(edits, edit{t.end - len(t.text), t.end, showingEnums(t.text)})
		}
	}
	slices.SortFunc(edits, func(a, b edit) int { return cmp.Compare(a.from, b.from) })
	var text strings.Builder
	at := 0
	for _, e := range edits {
		text.WriteString(o.text[at:e.from] + e.text)
		at = e.to
	}
	return text.String() + o.text[at:]
}

// showingEnums has each \( … ) of a string call show. Otherwise an output model that is read from its file prints an enum's value as a number.
func showingEnums(literal string) string {
	var text strings.Builder
	for at := 0; at < len(literal); at++ {
		switch {
		case strings.HasPrefix(literal[at:], `\(`):
			end := at + closedLength(literal[at+1:])
			fmt.Fprintf(&text, `" ++ show%s ++ "`, literal[at+1:end+1])
			at = end
		case literal[at] == '\\' && at+1 < len(literal):
			text.WriteString(literal[at : at+2])
			at++
		default:
			text.WriteByte(literal[at])
		}
	}
	return "(" + text.String() + ")"
}
