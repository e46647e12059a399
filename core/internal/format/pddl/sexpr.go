package pddl

import (
	"bytes"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/source"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// form is a word in lower case or, if that is empty, a list.
type form struct {
	fault.Place
	word  string
	items []*form
}

// parse reads all the forms of a text.
func parse(text []byte) []*form {
	open, locator := []*form{{}}, source.NewLocator(text)
	for at := 0; at < len(text); {
		inner, size := open[len(open)-1], 1
		switch text[at] {
		case ' ', '\t', '\n', '\f', '\v':
		case ';':
			size = lengthUntil(text[at:], "\n")
		case '(':
			list := &form{Place: locator.Place(at)}
			if inner.items, open = append(inner.items, list), append(open, list); len(open) > model.MaxNesting {
				list.Failf("the nesting exceeds the limit of %d levels", model.MaxNesting)
			}
		case ')':
			if open = open[:len(open)-1]; len(open) == 0 {
				locator.Place(at).Failf("this ) closes nothing")
			}
		default:
			size = lengthUntil(text[at:], " \t\n\f\v();")
			inner.items = append(inner.items, &form{Place: locator.Place(at), word: strings.ToLower(string(text[at : at+size]))})
		}
		at += size
	}
	if len(open) > 1 {
		open[len(open)-1].Failf("this ( is never closed")
	}
	return open[0].items
}

func lengthUntil(text []byte, enders string) int {
	if length := bytes.IndexAny(text, enders); length >= 0 {
		return length
	}
	return len(text)
}

// head is the word that a list starts with, if any.
func (f *form) head() string {
	if len(f.items) == 0 {
		return ""
	}
	return f.items[0].word
}

func (f *form) name(what string) string {
	if f.word == "" {
		f.Failf("expected %s, found a list", what)
	}
	return f.word
}

func (f *form) list(what string) []*form {
	if f.word != "" {
		f.Failf("expected %s in parentheses, found %q", what, fault.Shorten(f.word))
	}
	return f.items
}

// only is the one item after the head.
func (f *form) only() *form {
	if len(f.items) != 2 {
		f.Failf("(%s …) takes one item, not %d", fault.Shorten(f.head()), len(f.items)-1)
	}
	return f.items[1]
}
