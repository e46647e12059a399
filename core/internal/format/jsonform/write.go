package jsonform

import (
	"fmt"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/leeway-solver/leeway/core/internal/model"
)

// WriteSchedule writes a problem that is a schedule and nothing else.
// A repair waits for it, and reflection is slow on WebAssembly, so it appends the text directly.
func WriteSchedule(s *model.Schedule) []byte {
	w := &writer{fmt.Appendf(nil, `{"leeway":%d`, Version)}
	w.number("horizon", s.Horizon)
	w.each(`,"resources":[`, "]", len(s.Resources), func(i int) {
		r := &s.Resources[i]
		w.text(`{"name":`, r.Name)
		w.number("capacity", new(max(r.Capacity, 1))) // no task uses one that has none
		w.each(`,"breaks":[`, "]", len(r.Breaks), func(i int) { w.bytes = fmt.Appendf(w.bytes, "[%d,%d]", r.Breaks[i].From, r.Breaks[i].To) })
		w.bytes = append(w.bytes, '}')
	})
	w.each(`,"tasks":[`, "]", len(s.Tasks), func(i int) { w.task(&s.Tasks[i], s) })
	return append(w.bytes, '}')
}

type writer struct{ bytes []byte }

func (w *writer) task(t *model.Task, s *model.Schedule) {
	if w.text(`{"name":`, t.Name); t.Job != "" {
		w.text(`,"job":`, t.Job)
	}
	w.number("duration", &t.Duration)
	w.each(`,"uses":{`, "}", len(t.Needs), func(i int) {
		w.text("", s.Resources[t.Needs[i].Resource].Name)
		w.bytes = fmt.Append(w.bytes, ":", t.Needs[i].Amount)
	})
	if w.each(`,"after":[`, "]", len(t.After), func(i int) { w.text("", s.Tasks[t.After[i]].Name) }); t.Release > 0 {
		w.number("release", &t.Release)
	}
	w.number("deadline", t.Deadline)
	w.bytes = append(w.bytes, '}')
}

func (w *writer) text(before, text string) {
	w.bytes, _ = jsontext.AppendQuote(append(w.bytes, before...), text) // names are valid UTF-8
}

// number writes nothing for nil.
func (w *writer) number(key string, v *int) {
	if v != nil {
		w.bytes = fmt.Appendf(w.bytes, `,"%s":%d`, key, *v)
	}
}

// each writes nothing if there are no items.
func (w *writer) each(opening, closing string, count int, item func(i int)) {
	for i := range count {
		w.bytes, opening = append(w.bytes, opening...), ","
		if item(i); i == count-1 {
			w.bytes = append(w.bytes, closing...)
		}
	}
}
