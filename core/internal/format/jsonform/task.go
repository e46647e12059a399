package jsonform

import (
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// taskField is a key of a task, with the place of its value in the draft. Reading and writing both go by it.
type taskField struct {
	key   string
	value func(t *draft.Task) any
}

// taskFields lists them in the order in which they are written, without the name.
func taskFields() []taskField {
	return []taskField{
		{"id", func(t *draft.Task) any { return &t.ID }},
		{"job", func(t *draft.Task) any { return &t.Job }},
		{"parent", func(t *draft.Task) any { return &t.Parent }},
		{"duration", func(t *draft.Task) any { return &t.Duration }},
		{"optimistic", func(t *draft.Task) any { return &t.Optimistic }},
		{"pessimistic", func(t *draft.Task) any { return &t.Pessimistic }},
		{"machines", func(t *draft.Task) any { return &t.Machines }},
		{"modes", func(t *draft.Task) any { return &t.Modes }},
		{"uses", func(t *draft.Task) any { return &t.Uses }},
		{"family", func(t *draft.Task) any { return &t.Family }},
		{"after", func(t *draft.Task) any { return &t.After }},
		{"calendar", func(t *draft.Task) any { return &t.Calendar }},
		{"pauses", func(t *draft.Task) any { return &t.Pauses }},
		{"breaks", func(t *draft.Task) any { return &t.Breaks }},
		{"release", func(t *draft.Task) any { return &t.Release }},
		{"deadline", func(t *draft.Task) any { return &t.Deadline }},
		{"due", func(t *draft.Task) any { return &t.Due }},
		{"weight", func(t *draft.Task) any { return &t.Weight }},
		{"plannedStart", func(t *draft.Task) any { return &t.PlannedStart }},
		{"actualStart", func(t *draft.Task) any { return &t.ActualStart }},
		{"actualEnd", func(t *draft.Task) any { return &t.ActualEnd }},
		{"remaining", func(t *draft.Task) any { return &t.Remaining }},
		{"remainingFrom", func(t *draft.Task) any { return &t.RemainingFrom }},
	}
}

func readTask(item jsondoc.Node, fields []taskField) draft.Task {
	t := draft.Task{Ref: draft.Ref{Place: item.Place(), Name: item.Need("name").Text()}}
	for key, node := range item.Fields() {
		name := key.Text()
		if at := slices.IndexFunc(fields, func(f taskField) bool { return f.key == name }); at >= 0 {
			readField(node, fields[at].value(&t))
		} else if name != "name" {
			keys := []string{"name"}
			for _, f := range fields {
				keys = append(keys, f.key)
			}
			key.Failf("%s", fault.Unknown("key", name, keys))
		}
	}
	if slices.ContainsFunc(t.Breaks, func(b draft.Break) bool { return b.By > 0 }) {
		item.Get("breaks").Failf(`a task's own break has no "by"`)
	}
	return t
}

func readField(node jsondoc.Node, target any) {
	switch value := target.(type) {
	case *string:
		*value = node.Label()
	case *draft.Ref:
		*value = ref(node)
	case **float64:
		*value = new(quantity(node))
	case **bool:
		*value = new(node.Bool())
	case **draft.Moment:
		*value = Moment(node)
	case *[]draft.Amount:
		*value = readAmounts(node)
	case *[]draft.Break:
		*value = readBreaks(node)
	case *[]draft.Mode:
		for mode := range node.Items() {
			*value = append(*value, readMode(mode))
		}
	case *[]draft.Link:
		for link := range node.Items() {
			*value = append(*value, ReadLink(link))
		}
	}
}

func readMode(node jsondoc.Node) draft.Mode {
	node.Allow("duration", "uses", "optimistic", "pessimistic")
	optional := func(key string) *float64 {
		if !node.Get(key).Present() {
			return nil
		}
		return new(quantity(node.Get(key)))
	}
	return draft.Mode{Duration: quantity(node.Need("duration")), Uses: readAmounts(node.Get("uses")), Optimistic: optional("optimistic"), Pessimistic: optional("pessimistic")}
}

func readAmounts(node jsondoc.Node) (amounts []draft.Amount) {
	for key, value := range node.Fields() {
		amounts = append(amounts, draft.Amount{Ref: ref(key), Value: quantity(value)})
	}
	return amounts
}

// ReadLink reads an entry of "after".
func ReadLink(node jsondoc.Node) draft.Link {
	if !node.IsObject() {
		return draft.Link{Task: ref(node)}
	}
	node.Allow("task", "type", "lag", "maxLag", "elapsed", "calendar")
	kind := node.Get("type")
	link := draft.Link{Task: ref(node.Need("task")), Type: strings.ToUpper(kind.Text()), Lag: node.Get("lag").NumberFrom(model.MinValue), Elapsed: node.Get("elapsed").Bool()}
	link.Calendar = ref(node.Get("calendar"))
	if types := []string{"FS", "SS", "FF", "SF"}; !slices.Contains(types, link.Type) {
		kind.Failf("%s", fault.Unknown("type of link", kind.Text(), types))
	}
	if most := node.Get("maxLag"); most.Present() {
		link.MaxLag = new(most.NumberFrom(model.MinValue))
	}
	return link
}
