package jsonform

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// constraintType is one value of "type": the keys that go with it, and how to read them.
type constraintType struct {
	name string
	keys []string
	read func(r *reader, item jsondoc.Node, c model.Constraint)
}

// constraintTypes lists them all. Each has a file, which reads it, and writes it as a visitor of its rules.
func constraintTypes() []constraintType {
	return []constraintType{expressionType(), tableType(), allDifferentType(), linearType(), cumulativeType(), lexType(), inverseType(), circuitType(), regularType()}
}

func (r *reader) constraint(item jsondoc.Node) {
	c := model.Constraint{Place: item.Place()}
	if item.IsText() {
		r.condition(item, c)
		return
	}
	kind := item.Need("type")
	var names []string
	for _, t := range constraintTypes() {
		if t.name == kind.Text() {
			item.Allow(append(t.keys, "type", "name", "symmetryBreaking")...)
			c.Name, c.SymmetryBreaking = item.Get("name").Text(), item.Get("symmetryBreaking").Bool()
			if r.scale > 1 && !slices.Contains([]string{"expression", "table", "linear"}, t.name) {
				kind.Failf(`a problem with a "scale" cannot have the type %s`, t.name)
			}
			t.read(r, item, c)
			return
		}
		names = append(names, t.name)
	}
	kind.Failf("%s", fault.Unknown("constraint type", kind.Text(), names))
}

func (w *writer) kind(name string) { w.field("type", quoted(name)) }
