package jsonform

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/format/expression"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Places has, for each list of a written problem, where each item stood in the file that it was read from.
type Places map[string][]fault.Place

// Write is a problem as JSON, with one item on each line. Stated is the draft of its schedule, if that was made from one.
// A repair waits for it, and reflection is slow on WebAssembly, so it appends the text directly.
func Write(p *model.Problem, stated *draft.Schedule) ([]byte, Places) {
	if stated == nil && p.Schedule != nil {
		stated = draft.Of(p.Schedule)
	}
	w := &writer{problem: p, places: Places{}, bytes: fmt.Appendf(nil, "{\n  \"leeway\": %d", max(p.Version, 1))}
	inSchedule, constraints := make([]bool, len(p.Variables)), p.Constraints
	if s := p.Schedule; s != nil {
		w.schedule(stated, min(s.Scale, model.MaxScale))
		constraints = constraints[s.Constraints:]
		for i := range s.Tasks {
			for _, x := range s.Tasks[i].Unknowns() {
				inSchedule[x] = true
			}
		}
	}
	for x := range p.Variables {
		if v := &p.Variables[x]; !v.Hidden && !inSchedule[x] {
			w.item("variables", v.Place, v.Name)
			w.variable(v)
		}
	}
	for _, c := range constraints {
		if !c.Intrinsic {
			w.item("constraints", c.Place, c.Name)
			if c.Visit(w); c.SymmetryBreaking {
				w.field("symmetryBreaking", "true")
			}
		}
	}
	w.endList()
	if o := p.Objective; o != nil && (p.Schedule == nil || *o != model.Objective{Variable: p.Schedule.Makespan}) {
		w.add(",\n  \"objective\": {", map[bool]string{true: `"maximize": `, false: `"minimize": `}[o.Maximize], w.expression(model.Ref(o.Variable)), "}")
	}
	return append(w.bytes, "\n}\n"...), w.places
}

// WriteSchedule writes a draft alone.
func WriteSchedule(s *draft.Schedule) []byte {
	w := &writer{places: Places{}, bytes: fmt.Appendf(nil, `{"leeway": %d`, Version)}
	w.schedule(s, s.Scale)
	w.endList()
	return append(w.bytes, '}')
}

type writer struct {
	problem *model.Problem
	bytes   []byte
	places  Places
	// list is the one that is open.
	list string
}

func (w *writer) add(texts ...string) {
	for _, text := range texts {
		w.bytes = append(w.bytes, text...)
	}
}

// item ends the item before, and begins one with a name.
func (w *writer) item(list string, place fault.Place, name string) {
	if list == w.list {
		w.add("},")
	} else {
		w.endList()
		w.add(",\n  ", quoted(list), ": [")
	}
	w.add("\n    {\"name\": ", quoted(name))
	w.list, w.places[list] = list, append(w.places[list], place)
}

func (w *writer) endList() {
	if w.list != "" {
		w.add("}\n  ]")
	}
}

// field writes nothing if the value is empty.
func (w *writer) field(key, value string) {
	if value != "" {
		w.add(`, "`, key, `": `, value)
	}
}

func quoted(text string) string {
	written, _ := jsontext.AppendQuote(nil, text) // names are valid UTF-8
	return string(written)
}

// joined is the items between two brackets, or nothing if there are none.
func joined[T any](brackets string, items []T, write func(T) string) string {
	if len(items) == 0 {
		return ""
	}
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = write(item)
	}
	return brackets[:1] + strings.Join(texts, ", ") + brackets[1:]
}

func (w *writer) expression(e *model.Expr) string { return quoted(expression.Write(w.problem, e)) }

func (w *writer) variable(v *model.Variable) {
	switch {
	case v.Definition != nil && v.Inferred == nil:
	case v.Symbols != nil:
		w.field("values", joined("[]", v.Symbols, quoted))
	case v.Domain.Dense():
		w.field("min", strconv.Itoa(v.Domain.Min))
		w.field("max", strconv.Itoa(v.Domain.Max))
	default:
		w.field("values", joined("[]", v.Domain.Values(), strconv.Itoa))
	}
	if v.Definition != nil {
		w.field("definedAs", w.expression(v.Definition))
	}
	if v.Inferred != nil {
		w.field("inferred", "true")
	}
	if v.Helper {
		w.field("helper", "true")
	}
}
