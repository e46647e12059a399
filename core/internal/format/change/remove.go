package change

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/format/expression"
	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/format/jsonform"
)

func (e *editor) remove(change jsondoc.Node) {
	// Only the model knows the default name of a constraint, and the variables in an expression.
	if slices.ContainsFunc(e.lists[constraints], func(it *item) bool { return it.names == nil }) && !e.calledOutright(change.Get("name").Text()) {
		_, err := e.read()
		change.Report(err)
	}
	switch {
	case change.Get("resource").Present():
		e.removeResource(change)
	case change.Get("risk").Present():
		risk, _ := e.named(change, "risk", risks)
		e.drop(risks, func(it *item) bool { return it == risk })
	case change.Get("task").Present():
		e.removeVariable(e.named(change, "task", tasks))
	case change.Get("variable").Present():
		e.removeVariable(e.named(change, "variable", variables, tasks))
	default:
		e.removeConstraint(change)
	}
}

func (e *editor) calledOutright(name string) bool {
	return name != "" && e.find(constraints, name) != nil
}

func (e *editor) removeConstraint(change jsondoc.Node) {
	name, before := change.Need("name").Text(), len(e.lists[constraints])
	squeezed := func(text string) string { return strings.Join(strings.Fields(text), "") }
	known := e.names(variables, tasks)
	e.drop(constraints, func(it *item) bool {
		var text string
		_ = json.Unmarshal(it.text, &text) // nothing, unless the constraint is only text
		known = append(known, it.names...)
		return name != "" && (it.name() == name || slices.Contains(it.names, name) || squeezed(text) == squeezed(name))
	})
	switch {
	case len(e.lists[constraints]) < before:
	case e.find(variables, name) != nil || e.find(tasks, name) != nil:
		e.removeVariable(e.named(change, "name", variables, tasks))
	default:
		change.Failf("no constraint, variable or task is named %q%s", fault.Shorten(name), fault.Suggest(name, known))
	}
}

// removeVariable takes the constraints on it along, but for an allDifferent, which only shrinks. A summary takes its tasks along.
func (e *editor) removeVariable(variable *item, name string) {
	for _, list := range []string{variables, tasks} {
		e.drop(list, func(it *item) bool { return it == variable })
	}
	earlier := linksOf(variable)
	for _, child := range slices.Clone(e.lists[tasks]) {
		if child.has("parent") && get[string](child, "parent") == name {
			e.removeVariable(child, child.name())
		}
	}
	gone := []string{name}
	for _, t := range e.tasksOf(name) {
		for _, x := range t.Unknowns() {
			gone = append(gone, e.original.Variables[x].Name)
		}
	}
	e.bridge(name, earlier)
	e.spare(name)
	e.drop(constraints, func(it *item) bool { return !e.survives(it, gone) })
	// A summary without tasks would be one itself.
	if parent := get[string](variable, "parent"); e.find(tasks, parent) != nil && !e.isSummary(parent) {
		e.removeVariable(e.find(tasks, parent), parent)
	}
}

// spare takes a task out of the risks, and drops those that hit nothing else.
func (e *editor) spare(name string) {
	e.drop(risks, func(risk *item) bool {
		others := slices.DeleteFunc(get[[]string](risk, "tasks"), func(task string) bool { return task == name })
		risk.set("tasks", others)
		return len(others) == 0
	})
}

func linksOf(task *item) (links []draft.Link) {
	if list, err := jsondoc.Parse(get[json.RawMessage](task, "after")); err == nil {
		for node := range list.Items() {
			links = append(links, jsonform.ReadLink(node))
		}
	}
	return links
}

// bridge has the tasks after a removed one come after those that it came after, as if it took no time. Greatest lags go with it.
func (e *editor) bridge(name string, earlier []draft.Link) {
	for _, task := range e.lists[tasks] {
		links := linksOf(task)
		if !slices.ContainsFunc(links, func(l draft.Link) bool { return l.Task.Name == name }) {
			continue
		}
		var kept, bridged []json.RawMessage
		for _, link := range links {
			if link.Task.Name != name {
				kept = append(kept, json.RawMessage(jsonform.WriteLink(link)))
				continue
			}
			for _, first := range earlier {
				first.Type, first.MaxLag = cmp.Or(first.Type, "FS")[:1]+cmp.Or(link.Type, "FS")[1:], nil
				bridged = append(bridged, json.RawMessage(jsonform.WriteLink(first)))
			}
		}
		task.set("after", append(append([]json.RawMessage{}, kept...), bridged...))
	}
}

// survives reports whether a constraint stays when these variables go. An allDifferent loses the entries that name them.
func (e *editor) survives(constraint *item, gone []string) bool {
	names := func(scope []string) bool {
		return slices.ContainsFunc(scope, func(name string) bool { return slices.Contains(gone, name) })
	}
	if !names(constraint.scope) {
		return true
	}
	if get[string](constraint, "type") == "allDifferent" {
		scope := slices.DeleteFunc(get[[]any](constraint, "scope"), func(entry any) bool {
			text, _ := entry.(string)
			return names(append(expression.Words(text), text))
		})
		if len(scope) > 0 && len(scope) < len(get[[]any](constraint, "scope")) {
			constraint.set("scope", scope)
			constraint.scope = slices.DeleteFunc(constraint.scope, func(name string) bool { return slices.Contains(gone, name) })
			return true
		}
	}
	e.Remarks = append(e.Remarks, fmt.Sprintf("The constraint %q went with %s.", constraint.names[0], gone[0]))
	return false
}
