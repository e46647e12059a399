package xmltree

import (
	"bytes"
	"encoding/xml"
	"slices"
	"strings"
)

// New makes an element, with attributes as names and values in turn.
func New(name string, attrs ...string) *Element {
	return (&Element{Name: name, newTag: true, newText: true}).SetAttrs(attrs...)
}

// SetAttrs takes names and values in turn.
func (e *Element) SetAttrs(pairs ...string) *Element {
	for ; len(pairs) > 0; pairs = pairs[2:] {
		at := slices.IndexFunc(e.attrs, func(a xml.Attr) bool { return a.Name.Local == pairs[0] })
		if at < 0 {
			e.attrs, e.newTag = append(e.attrs, xml.Attr{Name: xml.Name{Local: pairs[0]}, Value: pairs[1]}), true
		} else if e.attrs[at].Value != pairs[1] {
			e.attrs[at].Value, e.newTag = pairs[1], true
		}
	}
	return e
}

// SetText gives the element that text as its content.
func (e *Element) SetText(text string) *Element {
	if e.text != text {
		e.text, e.newText = text, true
	}
	return e
}

// Add appends a child, and returns it.
func (e *Element) Add(child *Element) *Element {
	e.Children = append(e.Children, child)
	return child
}

// With appends children that hold text, as names and texts in turn. It leaves out the empty ones.
func (e *Element) With(pairs ...string) *Element {
	for ; len(pairs) > 0; pairs = pairs[2:] {
		if pairs[1] != "" {
			e.Add(New(pairs[0]).SetText(pairs[1]))
		}
	}
	return e
}

// Insert puts a child after the last that an order of names, between spaces, does not put after it.
func (e *Element) Insert(child *Element, order string) *Element {
	names := strings.Fields(order)
	earlier, at := names[:slices.Index(names, child.Name)+1], len(e.Children)
	for at > 0 && !slices.Contains(earlier, e.Children[at-1].Name) {
		at--
	}
	e.Children = slices.Insert(e.Children, at, child)
	return child
}

// Ensure is Child, and inserts one if there is none.
func (e *Element) Ensure(name, order string) *Element {
	if child := e.Child(name); child != nil {
		return child
	}
	return e.Insert(New(name), order)
}

// Remove takes away the children that pass a test.
func (e *Element) Remove(unwanted func(*Element) bool) {
	if e != nil {
		e.Children = slices.DeleteFunc(e.Children, unwanted)
	}
}

// RemoveAll takes away the children with any of these names.
func (e *Element) RemoveAll(names ...string) {
	e.Remove(func(child *Element) bool { return slices.Contains(names, child.Name) })
}

// Document writes the element as the outermost one, in UTF-8.
func (e *Element) Document() []byte {
	text := bytes.NewBufferString(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>`)
	e.write(text, 0)
	return append(text.Bytes(), '\n')
}

func (e *Element) write(to *bytes.Buffer, depth int) {
	indent, name := "\n"+strings.Repeat("\t", depth), strings.TrimPrefix(e.prefix+":"+e.Name, ":")
	original := func(from, until int32) []byte { return e.document.text[from:until] }
	if e.document == nil || depth == 0 {
		to.WriteString(indent)
	} else {
		to.Write(original(e.lead, e.start))
	}
	wasEmpty, isEmpty := e.end == e.after, len(e.Children) == 0 && e.text == ""
	if e.newTag || wasEmpty && !isEmpty {
		e.writeTag(to, name, wasEmpty && isEmpty)
	} else {
		to.Write(original(e.start, e.content))
	}
	for _, child := range e.Children {
		child.write(to, depth+1)
	}
	switch {
	case wasEmpty && isEmpty:
		return
	case wasEmpty && len(e.Children) > 0:
		to.WriteString(indent)
	case e.newText:
		_ = xml.EscapeText(to, []byte(e.text)) // a Buffer never fails
	default:
		to.Write(original(e.rest, e.end))
	}
	to.WriteString("</" + name + ">")
}

func (e *Element) writeTag(to *bytes.Buffer, name string, isEmpty bool) {
	to.WriteString("<" + name)
	for _, a := range e.attrs {
		to.WriteString(" " + strings.TrimPrefix(a.Name.Space+":"+a.Name.Local, ":") + `="`)
		_ = xml.EscapeText(to, []byte(a.Value)) // a Buffer never fails
		to.WriteByte('"')
	}
	if isEmpty {
		to.WriteByte('/')
	}
	to.WriteByte('>')
}
