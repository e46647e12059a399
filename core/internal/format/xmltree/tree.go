// Package xmltree reads an XML document, lets its elements be edited, and writes it again. What is not edited keeps its very bytes.
//
// Entities other than XML's own five are errors, so nothing is ever expanded.
package xmltree

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/source"
	"github.com/leeway-solver/leeway/core/internal/model"
)

const mostElements = 3_000_000

// Element is one of a document. Its methods take nil for an element that is absent.
type Element struct {
	Name     string
	Children []*Element
	prefix   string
	attrs    []xml.Attr
	text     string
	document *document
	// The source has what leads up to the element from lead, its start tag from start, its content from content,
	// what follows its last child from rest, and its end tag from end until after.
	lead, start, content, rest, end, after int32
	newTag, newText                        bool
}

type document struct {
	text    []byte
	locator *source.Locator
}

// RootName is that of the outermost element, or empty if the text does not start as XML does.
func RootName(text []byte) string {
	if !bytes.HasPrefix(bytes.TrimSpace(text), []byte("<")) {
		return ""
	}
	for decoder := newDecoder(text); ; {
		token, err := decoder.RawToken()
		if start, found := token.(xml.StartElement); found || err != nil {
			return start.Name.Local
		}
	}
}

func newDecoder(text []byte) *xml.Decoder {
	decoder := xml.NewDecoder(bytes.NewReader(text))
	// Whatever encoding the file declares, it is UTF-8 by now.
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	return decoder
}

// Parse gives the outermost element, and throws a fault if the text is malformed.
func Parse(text []byte) *Element {
	decoder, top := newDecoder(text), &Element{document: &document{text, source.NewLocator(text)}}
	open := []*Element{top}
	for count := 0; ; {
		from, parent := int32(decoder.InputOffset()), open[len(open)-1]
		token, err := decoder.RawToken()
		to, here := int32(decoder.InputOffset()), Element{document: top.document, start: from}
		if err != nil {
			return conclude(err, open, &here)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if count++; count > mostElements || len(open) > model.MaxNesting {
				here.Failf("the XML exceeds the limit of 3,000,000 elements, or of 500 levels of nesting")
			}
			child := &Element{Name: token.Name.Local, prefix: token.Name.Space, attrs: token.Attr, document: top.document, lead: parent.rest, start: from, content: to, rest: to}
			parent.Children, parent.text, open = append(parent.Children, child), "", append(open, child)
		case xml.CharData:
			if text := bytes.TrimSpace(token); parent.Children == nil && len(text) > 0 && len(parent.text) < 1<<16 {
				parent.text += string(text)
			}
		case xml.EndElement:
			if parent == top || parent.Name != token.Name.Local {
				here.Failf("malformed XML: </%s> closes no element that is open here", fault.Shorten(token.Name.Local))
			}
			parent.end, parent.after, open = from, to, open[:len(open)-1]
			open[len(open)-1].rest = to
		}
	}
}

func conclude(err error, open []*Element, here *Element) *Element {
	syntax, malformed := errors.AsType[*xml.SyntaxError](err)
	switch last := open[len(open)-1]; {
	case malformed && !strings.Contains(syntax.Msg, "EOF"):
		fault.Place{Line: syntax.Line}.Failf("malformed XML: %s", fault.Shorten(syntax.Msg))
	case len(open) > 1:
		here.Failf("the file is cut short: it ends inside <%s>", fault.Shorten(last.Name))
	case !errors.Is(err, io.EOF) || len(last.Children) != 1:
		here.Failf("malformed XML: expected one outermost element")
	}
	return open[0].Children[0]
}

// Place is where the element starts.
func (e *Element) Place() fault.Place {
	if e == nil || e.document == nil {
		return fault.Place{}
	}
	return e.document.locator.Place(int(e.start))
}

// Failf throws a fault at the element.
func (e *Element) Failf(format string, args ...any) { e.Place().Failf(format, args...) }

// Child is the first with a name.
func (e *Element) Child(name string) *Element {
	for i := 0; e != nil && i < len(e.Children); i++ {
		if e.Children[i].Name == name {
			return e.Children[i]
		}
	}
	return nil
}

// All follows a path of names, and gives the children that have the last.
func (e *Element) All(path ...string) []*Element {
	for _, name := range path[:len(path)-1] {
		e = e.Child(name)
	}
	if e == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(e.Children), func(child *Element) bool { return child.Name != path[len(path)-1] })
}

// Text is that of a child, without the space around it.
func (e *Element) Text(child string) string {
	if e = e.Child(child); e == nil {
		return ""
	}
	return e.text
}

// Content is its own text, without the space around it.
func (e *Element) Content() string { return e.text }

// Attr is the value of an attribute, without the space around it.
func (e *Element) Attr(name string) string {
	for i := 0; e != nil && i < len(e.attrs); i++ {
		if e.attrs[i].Name.Local == name {
			return strings.TrimSpace(e.attrs[i].Value)
		}
	}
	return ""
}
