package change

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/format/jsonform"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// This file has the changes that only a schedule can have.

// oldStart is where the old solution has a task, or the first task of a summary.
func (e *editor) oldStart(name string) (start int, known bool) {
	values, given := e.Old(e.original)
	for _, t := range e.tasksOf(name) {
		if given[t.Start] && (!known || values[t.Start] < start) {
			start, known = values[t.Start], true
		}
	}
	return start, known
}

// tasksOf lists the tasks of the original that a name stands for.
func (e *editor) tasksOf(name string) []*model.Task {
	if e.schedule == nil {
		return nil
	} else if at := slices.IndexFunc(e.schedule.Summaries, func(s model.Summary) bool { return s.Name == name }); at >= 0 {
		return e.schedule.Pick(e.schedule.Summaries[at].Tasks)
	} else if at := slices.IndexFunc(e.schedule.Tasks, func(t model.Task) bool { return t.Name == name }); at >= 0 {
		return e.schedule.Pick([]int{at})
	}
	return nil
}

func (e *editor) isSummary(name string) bool {
	return slices.ContainsFunc(e.lists[tasks], func(it *item) bool { return it.has("parent") && get[string](it, "parent") == name })
}

// task is named for a task that is no summary.
func (e *editor) task(change jsondoc.Node) (*item, string) {
	task, name := e.named(change, "task", tasks)
	if e.isSummary(name) {
		change.Failf("%q is a summary, which only spans its tasks; name one of those", name)
	}
	return task, name
}

// length reads an amount of working time, in steps.
func (e *editor) length(node jsondoc.Node, least float64) int {
	if node.IsText() {
		node.Number()
	}
	return e.steps(node, least)
}

func (e *editor) delay(change jsondoc.Node) {
	_, name := e.named(change, "task", tasks)
	by := e.length(change.Need("by"), 0)
	start, known := e.oldStart(name)
	if !known {
		change.Failf("a delay counts from the old start of %q, and the solution gives none", name)
		return
	}
	for _, t := range e.tasksOf(name) {
		working := t.Mode(0).Working
		e.bound(change, t.Name, ">=", working.Opening(working.Worked(start)+by), " is delayed to ")
	}
}

func (e *editor) overrun(change jsondoc.Node) {
	task, name := e.task(change)
	by := e.length(change.Need("by"), model.MinValue)
	longer := func(time float64) json.Number {
		steps, whole := model.InSteps(time, e.schedule.Steps())
		if time += e.schedule.InUnits(by); time < 0 && e.finer.Parts() == 1 {
			change.Failf("%s cannot be shorter by %s, which is more than its duration", name, e.schedule.Time(-by))
		} else if whole {
			return e.time(steps + by)
		}
		return json.Number(draft.Number(time))
	}
	if task.has("actualEnd") {
		change.Failf(`%s has ended; to say that it ended at another time, use a change of the type "progress"`, name)
	}
	lengthen := func(it *item) *item {
		for _, key := range []string{"duration", "remaining", "optimistic", "pessimistic"} {
			// The estimates move with the duration, but not below 0.
			if time := get[float64](it, key); it.has(key) && key == "optimistic" && time+e.schedule.InUnits(by) < 0 {
				it.set(key, 0)
			} else if it.has(key) {
				it.set(key, longer(time))
			}
		}
		return it
	}
	lengthen(task)
	if node, err := jsondoc.Parse(get[json.RawMessage](task, "machines")); err == nil {
		machines := &item{}
		for machine, duration := range node.Fields() {
			machines.set(machine.Text(), longer(duration.Number()))
		}
		task.setRaw("machines", machines.appendTo(nil))
	}
	if node, err := jsondoc.Parse(get[json.RawMessage](task, "modes")); err == nil {
		task.unset("modes")
		for mode := range node.Items() {
			task.extend("modes", string(lengthen(itemOf(mode, 0)).appendTo(nil)))
		}
	}
	e.Edits[e.number] = name + " overruns by " + e.schedule.Time(by)
}

// failure is a breakdown, as far as tasks that are under way need to know.
type failure struct {
	draft.Break
	resource string
	restart  bool
	// change is the number of the one that it comes from.
	change int
}

func (e *editor) breakdown(change jsondoc.Node) {
	resource, name := e.named(change, "resource", resources)
	f := failure{resource: name, restart: change.Get("restart").Bool()}
	from, start := e.moment(change.Need("from"), 0, false)
	f.From, e.Edits[e.number] = *start, fmt.Sprintf("%s breaks down from %s on", name, start)
	if node := change.Get("to"); node.Present() {
		var to int
		if to, f.To = e.moment(node, model.MinValue, true); from >= to && (start.Date == nil || f.To.Date == nil) && e.finer.Parts() == 1 {
			change.Failf("a breakdown must end after it starts, but this one runs from %s to %s", start, f.To)
		}
		e.Edits[e.number] = fmt.Sprintf("%s breaks down from %s to %s", name, start, f.To)
	}
	if by := change.Get("by"); by.Present() {
		if f.By = by.NumberFrom(0); f.By == 0 {
			by.Failf("expected more than 0, found 0")
		}
		e.Edits[e.number] += ", by " + draft.Number(f.By)
	}
	e.fail(resource, f)
}

func (e *editor) fail(resource *item, f failure) {
	resource.extend("breaks", jsonform.WriteBreak(f.Break))
	f.change = e.number
	e.failures = append(e.failures, f)
}

// removeResource leaves it in the problem, with a break that never ends, as what it has done stays done.
func (e *editor) removeResource(change jsondoc.Node) {
	resource, name := e.named(change, "resource", resources)
	f := failure{resource: name}
	if e.Now != nil {
		f.From = *e.Now
	}
	e.fail(resource, f)
	e.Edits[e.number] = name + " is removed"
}

func (e *editor) progress(change jsondoc.Node) {
	task, name := e.task(change)
	start, end, remaining := change.Get("actualStart"), change.Get("actualEnd"), change.Get("remaining")
	if !start.Present() && !end.Present() && !remaining.Present() {
		change.Failf(`expected "actualStart", "actualEnd" or "remaining"`)
	}
	if start.Present() {
		_, m := e.moment(start, 0, false)
		task.setRaw("actualStart", []byte(jsonform.WriteMoment(m)))
	}
	ended, m := model.MaxTime, (*draft.Moment)(nil)
	if end.Present() {
		ended, m = e.moment(end, 0, true)
		task.setRaw("actualEnd", []byte(jsonform.WriteMoment(m)))
		task.unset("remaining", "remainingFrom")
	} else if remaining.Present() {
		task.set("remaining", e.time(e.length(remaining, 0))).unset("remainingFrom", "actualEnd")
		if e.Now == nil {
			remaining.Failf("what remains counts from the option now, which is not given")
		} else {
			ended, _ = e.Now.In(e.schedule, false)
		}
	}
	// A task is taken to have started as planned, unless that lies ahead.
	if planned, known := e.oldStart(name); !task.has("actualStart") && known && planned < ended {
		task.setRaw("actualStart", []byte(jsonform.WriteMoment(draft.At(e.schedule, planned, false))))
	}
	task.change, e.Edits[e.number] = e.number, "the progress of "+name
}

// dateRemainders has what remains of a task count from now, unless it counts from some moment already.
func (e *editor) dateRemainders() {
	for _, task := range e.lists[tasks] {
		if e.Now != nil && task.has("remaining") && task.has("actualStart") && !task.has("remainingFrom") {
			task.setRaw("remainingFrom", []byte(jsonform.WriteMoment(e.Now)))
		}
	}
}
