package xcsp

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/source"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// element is one element of the XML. It remembers what has been looked at, so that nothing is passed over unseen.
type element struct {
	fault.Place
	name       string
	text       string
	attributes []xml.Attr
	children   []*element
	seen       bool
}

func parseXML(text []byte) *element {
	decoder, locator := xml.NewDecoder(bytes.NewReader(text)), source.NewLocator(text)
	// Whatever encoding the file declares, it is UTF-8 by now.
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	document := &element{}
	open, texts := []*element{document}, [][]byte{nil}
	for {
		place := locator.Place(int(decoder.InputOffset()))
		token, err := decoder.Token()
		top := len(open) - 1
		if syntax, malformed := errors.AsType[*xml.SyntaxError](err); malformed {
			fault.Place{Line: syntax.Line}.Failf("malformed XML: %s", strings.Replace(syntax.Msg, "unexpected EOF", "it ends too soon", 1))
		} else if errors.Is(err, io.EOF) && len(document.children) == 1 {
			return document.children[0]
		} else if err != nil {
			place.Failf("malformed XML: expected one outermost element")
		}
		switch token := token.(type) {
		case xml.StartElement:
			if top == model.MaxNesting {
				place.Failf("the XML exceeds the limit of 500 levels of nesting")
			}
			child := &element{Place: place, name: token.Name.Local, attributes: token.Attr}
			if open[top].name == "parameters" { // XCSP 2 writes operators among them as empty elements
				texts[top], child.seen = fmt.Appendf(texts[top], " %s ", child.name), true
			}
			open[top].children, open, texts = append(open[top].children, child), append(open, child), append(texts, nil)
		case xml.CharData:
			texts[top] = append(texts[top], token...)
		case xml.EndElement:
			open[top].text, open, texts = string(bytes.TrimSpace(texts[top])), open[:top], texts[:top]
		}
	}
}

func (e *element) attribute(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// all is the children with a name.
func (e *element) all(name string) (found []*element) {
	for _, child := range e.children {
		if child.name == name {
			child.seen, found = true, append(found, child)
		}
	}
	return found
}

// child is the first one with a name, or nil.
func (e *element) child(name string) *element {
	for _, child := range e.children {
		if child.name == name {
			child.seen = true
			return child
		}
	}
	return nil
}

func (e *element) need(name string) *element {
	child := e.child(name)
	if child == nil {
		e.Failf("<%s> needs a <%s>", e.name, name)
	}
	return child
}

// main is the child with a name, or the element itself, whose text may stand for its only child.
func (e *element) main(name string) *element {
	if len(e.children) == 0 || e.text != "" {
		return e
	}
	return e.need(name)
}

// finish refuses any child that has not been looked at.
func (e *element) finish() {
	for _, child := range e.children {
		if !child.seen {
			child.Failf("Leeway does not read this <%s> in <%s>", child.name, e.name)
		}
	}
}

// allow refuses attributes other than these, and than those that only describe.
func (e *element) allow(names ...string) {
	for _, a := range e.attributes {
		if name := a.Name.Local; name != "id" && name != "note" && name != "class" && !slices.Contains(names, name) {
			e.Failf("Leeway does not read the attribute %s of <%s>", name, e.name)
		}
	}
}

func (e *element) flag(name string, otherwise bool) bool {
	text := e.attribute(name)
	if text != "" && text != "true" && text != "false" {
		e.Failf("%s must be true or false, not %q", name, fault.Shorten(text))
	}
	return text == "true" || text == "" && otherwise
}

// number is an attribute that is an integer.
func (e *element) number(name string, otherwise int) int {
	if text := e.attribute(name); text != "" {
		return e.integer(text)
	}
	return otherwise
}

// integer reads a word of the element.
func (e *element) integer(word string) int {
	v, err := strconv.ParseInt(word, 10, 32)
	if errors.Is(err, strconv.ErrRange) {
		e.Failf("%s exceeds the limit of ±2^31", fault.Shorten(word))
	} else if err != nil {
		e.Failf("expected an integer in <%s>, found %q", e.name, fault.Shorten(word))
	}
	return int(v)
}
