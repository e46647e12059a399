// Package change applies changes to a problem, and gives the changed one as JSON and as a model.
//
// It edits the JSON form, so what a change does not touch stays as the user wrote it. Each item goes on
// a line of its own, which lets a place in the changed text be traced to the original or to a change.
package change

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/format/jsonform"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// The lists of a problem.
const variables, constraints, tasks, resources, calendars, risks = "variables", "constraints", "tasks", "resources", "calendars", "risks"

// document is a JSON problem that can be edited.
type document struct {
	head  item
	lists map[string][]*item
	// lines has the item on each line of the text that was written last.
	lines []*item
	// size is the length of the original text.
	size int
}

// item is an object, or a constraint that is only text.
type item struct {
	fields []field
	text   []byte
	// It comes from this place of the original, or from the change with this number, from 1.
	place  fault.Place
	change int
	// What a constraint is called, and the variables that it names, once the model has told.
	names, scope []string
}

type field struct {
	key   string
	value []byte
}

func parse(text []byte, places jsonform.Places) (*document, error) {
	root, err := jsondoc.Parse(text, "allowed", "forbidden")
	if err != nil {
		return nil, err
	}
	d := &document{lists: map[string][]*item{}, size: len(text)}
	d.head.set("leeway", 1)
	for key, value := range jsonform.Unwrap(root).Fields() {
		if !value.IsList() {
			d.head.setRaw(key.Text(), value.Raw())
			d.head.place = value.Place()
			continue
		}
		for node := range value.Items() {
			d.lists[key.Text()] = append(d.lists[key.Text()], itemOf(node, 0))
		}
	}
	// The text may have been made from another format, whose places are the ones that the user knows.
	for list, known := range places {
		for i, place := range known {
			d.lists[list][i].place = place
		}
		d.head.place = fault.Place{}
	}
	return d, nil
}

func itemOf(node jsondoc.Node, change int) *item {
	const usualFields = 6
	it := &item{change: change}
	if change == 0 {
		it.place = node.Place()
	}
	if !node.IsObject() {
		it.text = node.Raw()
		return it
	}
	it.fields = make([]field, 0, usualFields)
	for key, value := range node.Fields() {
		it.fields = append(it.fields, field{key.Text(), value.Raw()})
	}
	return it
}

func (it *item) setRaw(key string, value []byte) {
	if at := slices.IndexFunc(it.fields, func(f field) bool { return f.key == key }); at >= 0 {
		it.fields[at].value = value
	} else {
		it.fields = append(it.fields, field{key, value})
	}
}

func (it *item) set(key string, value any) *item {
	it.setRaw(key, encode(value))
	return it
}

func (it *item) unset(keys ...string) {
	it.fields = slices.DeleteFunc(it.fields, func(f field) bool { return slices.Contains(keys, f.key) })
}

func (it *item) has(key string) bool {
	return slices.ContainsFunc(it.fields, func(f field) bool { return f.key == key })
}

// extend adds to a list an entry that is JSON already.
func (it *item) extend(key, entry string) {
	it.set(key, append(get[[]json.RawMessage](it, key), json.RawMessage(entry)))
}

func encode(value any) []byte {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // only plain data gets here
	return bytes.TrimSpace(text.Bytes())
}

// get reads a field. One that is absent or of another type gives the zero value, and the reader complains later.
func get[T any](it *item, key string) (value T) {
	for _, f := range it.fields {
		if f.key == key {
			_ = json.Unmarshal(f.value, &value)
		}
	}
	return value
}

// name is get for the name, without reflection, as every item is asked for it.
func (it *item) name() string {
	for _, f := range it.fields {
		if f.key == "name" {
			name, _ := jsontext.AppendUnquote(nil, f.value)
			return string(name)
		}
	}
	return ""
}

func (d *document) find(list, name string) *item {
	if at := slices.IndexFunc(d.lists[list], func(it *item) bool { return it.name() == name }); at >= 0 {
		return d.lists[list][at]
	}
	return nil
}

func (d *document) names(lists ...string) (names []string) {
	for _, list := range lists {
		for _, it := range d.lists[list] {
			names = append(names, it.name())
		}
	}
	return names
}

func (d *document) drop(list string, unwanted func(*item) bool) {
	d.lists[list] = slices.DeleteFunc(d.lists[list], unwanted)
}

func (d *document) write() []byte {
	text := d.head.appendTo(make([]byte, 0, d.size+d.size/8))
	text, d.lines = text[:len(text)-1], []*item{nil, &d.head}
	for _, list := range []string{calendars, resources, tasks, risks, variables, constraints} {
		for i, it := range d.lists[list] {
			if text = append(text, ','); i == 0 {
				text = fmt.Appendf(text, "%q:[", list)
			}
			text, d.lines = it.appendTo(append(text, '\n')), append(d.lines, it)
		}
		if len(d.lists[list]) > 0 {
			text = append(text, ']')
		}
	}
	return append(text, '}')
}

func (it *item) appendTo(text []byte) []byte {
	start := len(text)
	if text = append(text, it.text...); it.text == nil {
		text = append(text, '{')
		for i, f := range it.fields {
			if i > 0 {
				text = append(text, ',')
			}
			text, _ = jsontext.AppendQuote(text, f.key) // it was read as text
			text = append(append(text, ':'), f.value...)
		}
		text = append(text, '}')
	}
	for i, b := range text[start:] {
		if b == '\n' || b == '\r' { // never inside a string, where JSON escapes them
			text[start+i] = ' '
		}
	}
	return text
}

// read makes the model of the document, with the places of the original.
func (d *document) read() (*format.File, error) {
	file, err := format.ReadJSON(d.write())
	if bad, ok := errors.AsType[*fault.Error](err); ok {
		message, _, _ := strings.Cut(bad.Message, " (at ")
		if it := d.itemAt(bad.Line); it.change > 0 {
			return nil, fault.Errorf("change %d: %s", it.change, message)
		}
		return nil, d.itemAt(bad.Line).place.Errorf("after the changes, %s", message)
	}
	p := file.Problem
	if get[int](&d.head, "leeway") < p.Version {
		d.head.set("leeway", p.Version)
		file.Restate(d.write(), nil)
	}
	for _, it := range d.lists[constraints] {
		it.names, it.scope = nil, nil
	}
	tracer := model.NewTracer(p)
	for i := range p.Constraints {
		c := &p.Constraints[i]
		it := d.itemAt(c.Place.Line)
		if c.Place, c.Change, it.names = it.place, it.change, append(it.names, c.Name); p.Schedule != nil && i < p.Schedule.Constraints {
			continue
		}
		footprint := tracer.Trace(c.Scope())
		for _, x := range slices.Concat(footprint.Unknowns, footprint.Derived) {
			it.scope = append(it.scope, p.Variables[x].Name)
		}
	}
	for x := range p.Variables {
		p.Variables[x].Place = d.itemAt(p.Variables[x].Place.Line).place
	}
	return file, nil
}

func (d *document) itemAt(line int) *item {
	if line < 1 || line >= len(d.lines) {
		return &item{}
	}
	return d.lines[line]
}

func (d *document) places() jsonform.Places {
	places := jsonform.Places{}
	for list, items := range d.lists {
		for _, it := range items {
			places[list] = append(places[list], it.place)
		}
	}
	return places
}
