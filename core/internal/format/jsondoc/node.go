package jsondoc

import (
	"bytes"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Node is one JSON value, or the absence of one.
//
// Asking a node for the wrong type records a complaint and yields a zero value, so a reader can go
// straight on and look at Err once. An absent node yields zero values without complaint.
type Node struct {
	doc   *document
	index int32 // -1 when absent
}

// Err is the first complaint about any node of the document.
func (n Node) Err() error { return n.doc.failure }

// Report records an error, if it is the first.
func (n Node) Report(err error) {
	if n.doc.failure == nil {
		n.doc.failure = err
	}
}

// Failf records a complaint about this node.
func (n Node) Failf(format string, args ...any) { n.FailInside(0, format, args...) }

// FailInside records a complaint about the byte at an offset in this node's source.
func (n Node) FailInside(offset int, format string, args ...any) {
	if n.doc.failure != nil || !n.Present() {
		return
	}
	message := fmt.Sprintf(format, args...)
	if path := n.path(); path != "" {
		message += " (at " + path + ")"
	}
	n.Report(n.doc.locator.Place(int(n.span().start)+offset).Errorf("%s", message))
}

// FailInText records a complaint about the byte at an offset in this string's decoded text.
func (n Node) FailInText(offset int, message string) {
	raw, at := n.Raw(), 1
	for ; offset > 0 && at < len(raw)-1; offset-- {
		if raw[at] == '\\' {
			at++
		}
		at++
	}
	n.FailInside(at, "%s", message)
}

// Present reports whether there is a value.
func (n Node) Present() bool { return n.index >= 0 }

// Place is where the value starts.
func (n Node) Place() fault.Place { return n.doc.locator.Place(int(n.span().start)) }

// IsText reports whether the value is a string.
func (n Node) IsText() bool { return n.startsWith('"') }

// IsObject reports whether the value is an object.
func (n Node) IsObject() bool { return n.startsWith('{') }

// IsList reports whether the value is an array.
func (n Node) IsList() bool { return n.startsWith('[') }

// IsNull reports whether the value is null.
func (n Node) IsNull() bool { return n.startsWith('n') }

// Number is the value as a number, which may have a fraction.
func (n Node) Number() float64 {
	number, err := strconv.ParseFloat(string(n.Raw()), 64)
	n.expect(err == nil, "a number")
	return number
}

// NumberFrom is Number, for values from least up to the model's limit.
func (n Node) NumberFrom(least float64) float64 {
	if !n.Present() {
		return 0
	}
	number := n.Number()
	if number > model.MaxValue || number < model.MinValue {
		n.Failf("%s exceeds the limit of ±2^31", excerpt(n.Raw()))
	} else if number < least {
		n.Failf("expected %g or more, found %s", least, excerpt(n.Raw()))
	}
	return number
}

// Text is the value as a string.
func (n Node) Text() string {
	if !n.expect(n.IsText(), "text in double quotes") {
		return ""
	}
	return unquote(n.Raw())
}

// Label is a string, or a number as it is written.
func (n Node) Label() string {
	if _, err := strconv.ParseFloat(string(n.Raw()), 64); err == nil {
		return string(n.Raw())
	}
	return n.Text()
}

// Value is a string, an int that a variable can have, or a float64 with a fraction.
func (n Node) Value() any {
	if n.IsText() {
		return n.Text()
	} else if number, err := strconv.ParseFloat(string(n.Raw()), 64); err == nil && number != math.Trunc(number) {
		return number
	}
	return n.IntWithin(model.MaxDerived)
}

// Bool is the value as true or false.
func (n Node) Bool() bool {
	return n.expect(n.startsWith('t') || n.startsWith('f'), "true or false") && n.startsWith('t')
}

// Int is the value as an integer within the model's limits.
func (n Node) Int() int { return n.IntWithin(model.MaxValue) }

// IntWithin is the value as an integer from -largest-1 to largest.
func (n Node) IntWithin(largest int) int {
	v, complaint := integer(n.Raw(), largest)
	if complaint != "" {
		n.Failf("%s", complaint)
	}
	return v
}

// Time is the value, which is in the user's unit, as a number of steps from least up.
func (n Node) Time(scale, least int) int {
	if scale == 1 || !n.Present() {
		return n.IntFrom(least)
	}
	steps, whole := model.InSteps(n.Number(), scale)
	if !whole || steps < least*scale || steps > model.MaxValue*scale {
		n.Failf("expected a multiple of %g from %g up to %g, found %s", 1/float64(scale), float64(least), float64(model.MaxValue), excerpt(n.Raw()))
	}
	return steps
}

// IntFrom is Int, for values that may not be below least.
func (n Node) IntFrom(least int) int {
	v := n.Int()
	if v < least && n.Present() {
		n.Failf("expected %d or more, found %d", least, v)
	}
	return v
}

// Items yields the elements of an array, and stops at the first complaint.
func (n Node) Items() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		if !n.expect(n.IsList(), "a list in [ ]") {
			return
		}
		for i := n.index + 1; i < n.span().next && n.Err() == nil && yield(Node{n.doc, i}); {
			i = n.doc.spans[i].next
		}
	}
}

// Len counts the items of a list.
func (n Node) Len() (count int) {
	for range n.Items() {
		count++
	}
	return count
}

// Fields yields the keys and values of an object, and stops at the first complaint.
func (n Node) Fields() iter.Seq2[Node, Node] {
	return func(yield func(Node, Node) bool) {
		if !n.expect(n.IsObject(), "an object in { }") {
			return
		}
		for i := n.index + 1; i < n.span().next && n.Err() == nil && yield(Node{n.doc, i}, Node{n.doc, i + 1}); {
			i = n.doc.spans[i+1].next
		}
	}
}

// Allow complains of any key but these.
func (n Node) Allow(keys ...string) {
	for key := range n.Fields() {
		if !slices.ContainsFunc(keys, key.is) {
			key.Failf("%s", fault.Unknown("key", key.Text(), keys))
		}
	}
}

// Get is the value of a key, which may be absent.
func (n Node) Get(name string) Node {
	for key, value := range n.Fields() {
		if key.is(name) {
			return value
		}
	}
	return Node{n.doc, -1}
}

// Need is the value of a key that must be there.
func (n Node) Need(name string) Node {
	value := n.Get(name)
	if !value.Present() {
		n.Failf("the key %q is missing", name)
	}
	return value
}

func (n Node) span() span {
	if !n.Present() {
		return span{}
	}
	return n.doc.spans[n.index]
}

// Raw is the value as it is written.
func (n Node) Raw() []byte { return n.doc.text[n.span().start:n.span().end] }

func (n Node) startsWith(b byte) bool { return n.Present() && n.Raw()[0] == b }

func (n Node) is(text string) bool {
	raw := n.Raw()
	return string(raw[1:len(raw)-1]) == text || slices.Contains(raw, '\\') && unquote(raw) == text
}

func (n Node) expect(met bool, wanted string) bool {
	if !met && n.Present() {
		n.Failf("expected %s, found %s", wanted, excerpt(n.Raw()))
	}
	return met
}

// path names the node from the outside in, as in tasks[2].duration.
func (n Node) path() string {
	var path strings.Builder
	for at := (Node{n.doc, 0}); at.index != n.index; {
		child, count := at.index+1, 0
		for ; n.doc.spans[child].next <= n.index; child = n.doc.spans[child].next {
			count++
		}
		if at.IsList() {
			fmt.Fprintf(&path, "[%d]", count)
		} else if count%2 == 1 {
			path.WriteString("." + fault.Shorten(Node{n.doc, child - 1}.Text()))
		}
		at.index = child
	}
	return strings.TrimPrefix(path.String(), ".")
}

func unquote(raw []byte) string {
	if len(raw) >= 2 && bytes.IndexByte(raw, '\\') < 0 {
		return string(raw[1 : len(raw)-1])
	}
	text, _ := jsontext.AppendUnquote(nil, raw) // Parse has checked it
	return string(text)
}

func excerpt(raw []byte) string {
	return fault.Shorten(strings.Join(strings.Fields(string(raw[:min(len(raw), 400)])), " "))
}

// integer reads a JSON value as an integer, or says why it is none.
func integer(raw []byte, largest int) (v int, complaint string) {
	number, err := strconv.ParseFloat(string(raw), 64)
	switch {
	case number > float64(largest) || number < -float64(largest)-1:
		return 0, fmt.Sprintf("%s exceeds the limit of ±2^%.0f", excerpt(raw), math.Log2(float64(largest)))
	case err != nil || number != math.Trunc(number):
		return 0, "expected an integer, found " + excerpt(raw)
	}
	return int(number), ""
}
