package jsonform

import (
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
)

func readRisk(item jsondoc.Node) draft.Risk {
	item.Allow("name", "chance", "tasks", "adds", "factor")
	chance := item.Need("chance")
	r := draft.Risk{Ref: draft.Ref{Place: item.Place(), Name: item.Need("name").Text()}, Chance: chance.NumberFrom(model.MinValue)}
	if r.Chance < 0 || r.Chance > 1 {
		chance.Failf("a chance is from 0 to 1, such as 0.2 for one in five, and not %s", chance.Raw())
	}
	for task := range item.Need("tasks").Items() {
		r.Tasks = append(r.Tasks, ref(task))
	}
	if r.Tasks == nil {
		item.Get("tasks").Failf("a risk needs tasks to hit")
	}
	if effect, isFactor := oneOf(item, "adds", "factor"); isFactor {
		r.Factor = new(positive(effect, draft.MostFactor))
	} else {
		r.Adds = new(quantity(effect))
	}
	return r
}

func (w *writer) risk(r *draft.Risk) {
	w.item("risks", r.Place, r.Name)
	w.field("chance", draft.Number(r.Chance))
	w.field("tasks", writeRefs(r.Tasks))
	w.field("adds", writeField(&r.Adds))
	w.field("factor", writeField(&r.Factor))
}

func readFailures(node jsondoc.Node) *draft.Failures {
	if !node.Present() {
		return nil
	}
	node.Allow("every", "lasts")
	return &draft.Failures{Every: positive(node.Need("every"), model.MaxValue), Lasts: quantity(node.Need("lasts"))}
}

func writeFailures(f *draft.Failures) string {
	if f == nil {
		return ""
	}
	return object("every", draft.Number(f.Every), "lasts", draft.Number(f.Lasts))
}
