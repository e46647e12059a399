package jsonform

import (
	"strconv"

	"github.com/leeway-solver/leeway/core/internal/format/draft"
)

func (w *writer) schedule(s *draft.Schedule, scale int) {
	top := func(key, value string, present bool) {
		if present {
			w.add(",\n  \"", key, "\": ", value)
		}
	}
	if s.Start != nil {
		top("start", quoted(s.Start.String()), true)
	}
	top("unit", quoted(s.Unit), s.Unit != "")
	top("hoursPerDay", draft.Number(s.HoursPerDay), s.HoursPerDay > 0)
	top("daysPerWeek", draft.Number(s.DaysPerWeek), s.DaysPerWeek > 0)
	top("calendar", quoted(s.Calendar.Name), s.Calendar.Name != "")
	top("scale", strconv.Itoa(scale), scale > 1)
	top("horizon", WriteMoment(s.Horizon), s.Horizon != nil)
	for i := range s.Calendars {
		w.calendar(&s.Calendars[i])
	}
	for i := range s.Resources {
		w.resource(&s.Resources[i])
	}
	fields := taskFields()
	for i := range s.Tasks {
		w.item("tasks", s.Tasks[i].Place, s.Tasks[i].Name)
		for _, f := range fields {
			w.field(f.key, writeField(f.value(&s.Tasks[i])))
		}
	}
	for i := range s.Risks {
		w.risk(&s.Risks[i])
	}
}

func (w *writer) resource(r *draft.Resource) {
	if w.item("resources", r.Place, r.Name); r.Members == nil {
		w.field("capacity", draft.Number(r.Capacity))
	}
	if r.Stock {
		w.field("renewable", "false")
	}
	w.field("members", writeRefs(r.Members))
	w.field("failures", writeFailures(r.Failures))
	w.field("calendar", writeField(&r.Calendar))
	if w.field("breaks", writeField(&r.Breaks)); r.AnyChangeover > 0 {
		w.field("changeovers", draft.Number(r.AnyChangeover))
	}
	var families []string
	rows := map[string][]draft.Amount{}
	for _, c := range r.Changeovers {
		if rows[c.From] == nil {
			families = append(families, c.From)
		}
		rows[c.From] = append(rows[c.From], draft.Amount{Ref: draft.Ref{Name: c.To}, Value: c.Time})
	}
	w.field("changeovers", joined("{}", families, func(from string) string { return quoted(from) + ": " + writeAmounts(rows[from]) }))
}

// writeField is empty for a value that is absent.
func writeField(source any) string {
	switch value := source.(type) {
	case *string:
		if *value != "" {
			return quoted(*value)
		}
	case *draft.Ref:
		return writeField(&value.Name)
	case **float64:
		if *value != nil {
			return draft.Number(**value)
		}
	case **bool:
		if *value != nil {
			return strconv.FormatBool(**value)
		}
	case **draft.Moment:
		return WriteMoment(*value)
	case *[]draft.Amount:
		return writeAmounts(*value)
	case *[]draft.Break:
		return joined("[]", *value, WriteBreak)
	case *[]draft.Mode:
		return joined("[]", *value, func(m draft.Mode) string {
			return object("duration", draft.Number(m.Duration), "optimistic", writeField(&m.Optimistic), "pessimistic", writeField(&m.Pessimistic), "uses", writeAmounts(m.Uses))
		})
	case *[]draft.Link:
		return joined("[]", *value, WriteLink)
	}
	return ""
}

// object takes keys and values in turn, and leaves out the values that are empty.
func object(pairs ...string) string {
	var fields []string
	for ; len(pairs) > 0; pairs = pairs[2:] {
		if pairs[1] != "" {
			fields = append(fields, quoted(pairs[0])+": "+pairs[1])
		}
	}
	return joined("{}", fields, func(field string) string { return field })
}

func unlessZero(v float64) string {
	if v == 0 {
		return ""
	}
	return draft.Number(v)
}

func writeRefs(refs []draft.Ref) string {
	return joined("[]", refs, func(r draft.Ref) string { return quoted(r.Name) })
}

func writeAmounts(amounts []draft.Amount) string {
	return joined("{}", amounts, func(a draft.Amount) string { return quoted(a.Name) + ": " + draft.Number(a.Value) })
}

// WriteMoment is a moment as JSON, or nothing for nil.
func WriteMoment(m *draft.Moment) string {
	switch {
	case m == nil:
		return ""
	case m.Date != nil:
		return quoted(m.String())
	}
	return m.String()
}

// WriteBreak is a break as JSON.
func WriteBreak(b draft.Break) string {
	if b.To != nil && b.By == 0 {
		return "[" + WriteMoment(&b.From) + ", " + WriteMoment(b.To) + "]"
	}
	return object("from", WriteMoment(&b.From), "to", WriteMoment(b.To), "by", unlessZero(b.By))
}

// WriteLink is an entry of "after".
func WriteLink(l draft.Link) string {
	if l.Plain() {
		return quoted(l.Task.Name)
	}
	return object("task", quoted(l.Task.Name), "type", writeField(&l.Type), "lag", unlessZero(l.Lag), "maxLag", writeField(&l.MaxLag),
		"elapsed", map[bool]string{true: "true"}[l.Elapsed], "calendar", writeField(&l.Calendar))
}
