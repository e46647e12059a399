package jsonform

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/fault"
	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// schedule reads the tasks, if any. They are declared first, so a task's number is its variable's.
func (r *reader) schedule(root jsondoc.Node) {
	items := slices.Collect(root.Get("tasks").Items())
	if len(items) == 0 {
		root.Get("resources").Failf(`there are resources but no "tasks"`)
		root.Get("horizon").Failf(`there is a horizon but no "tasks"`)
		return
	}
	s := &model.Schedule{Horizon: optionalMoment(root.Get("horizon"))}
	resources := map[string]int{}
	for item := range root.Get("resources").Items() {
		resource := readResource(item)
		if _, taken := resources[resource.Name]; taken {
			item.Failf("the resource %q is declared twice", resource.Name)
		}
		resources[resource.Name] = len(s.Resources)
		s.Resources = append(s.Resources, resource)
	}
	for _, item := range items {
		task := readTask(item, s, resources)
		item.Report(r.builder.AddTask(&task))
		if item.Err() != nil {
			return
		}
		s.Tasks = append(s.Tasks, task)
	}
	for i, item := range items {
		for earlier := range item.Get("after").Items() {
			s.Tasks[i].After = append(s.Tasks[i].After, r.find("task", earlier))
		}
	}
	if root.Err() == nil {
		root.Report(r.builder.SetSchedule(s))
	}
}

func readResource(item jsondoc.Node) model.Resource {
	item.Allow("name", "capacity", "breaks")
	resource := model.Resource{Name: item.Need("name").Text(), Place: item.Place(), Capacity: 1}
	if capacity := item.Get("capacity"); capacity.Present() {
		resource.Capacity = capacity.IntFrom(1)
	}
	for pause := range item.Get("breaks").Items() {
		ends := slices.Collect(pause.Items())
		if len(ends) != 2 {
			pause.Failf("a break is a pair [from, to]")
			break
		}
		period := model.Period{From: ends[0].IntFrom(0), To: ends[1].Int()}
		if period.From >= period.To {
			pause.Failf("a break must end after it starts, but this one runs from %d to %d", period.From, period.To)
		}
		resource.Breaks = append(resource.Breaks, period)
	}
	return resource
}

func readTask(item jsondoc.Node, s *model.Schedule, resources map[string]int) model.Task {
	item.Allow("name", "job", "duration", "uses", "after", "release", "deadline")
	task := model.Task{
		Name:     item.Need("name").Text(),
		Place:    item.Place(),
		Job:      item.Get("job").Label(),
		Duration: item.Need("duration").IntFrom(0),
		Release:  item.Get("release").IntFrom(0),
		Deadline: optionalMoment(item.Get("deadline")),
	}
	for key, amount := range item.Get("uses").Fields() {
		resource, declared := resources[key.Text()]
		if !declared {
			var names []string
			for _, known := range s.Resources {
				names = append(names, known.Name)
			}
			key.Failf("unknown resource %q%s", fault.Shorten(key.Text()), fault.Suggest(key.Text(), names))
		}
		task.Needs = append(task.Needs, model.Need{Resource: resource, Amount: amount.IntFrom(0)})
	}
	return task
}

func optionalMoment(node jsondoc.Node) *int {
	if !node.Present() {
		return nil
	}
	return new(node.IntFrom(0))
}
