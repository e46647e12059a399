// Package ganttproject reads and writes GanttProject's .gan files. That tool counts whole working days, and has one calendar.
package ganttproject

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/toolplan"
	"github.com/leeway-solver/leeway/core/internal/format/xmltree"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

const (
	dayMinutes = 8 * 60
	dayLayout  = "2006-01-02"
)

// linkTypes is in the order of their numbers, which start at 1.
func linkTypes() []string { return []string{"SS", "FS", "FF", "SF"} }

func weekdays() []string { return []string{"mon", "tue", "wed", "thu", "fri", "sat", "sun"} }

// Recognises reports whether the text is such a file.
func Recognises(text []byte) bool { return xmltree.RootName(text) == "project" }

type reader struct {
	*toolplan.Plan
	root     *xmltree.Element
	elements map[*toolplan.Task]*xmltree.Element
	tasks    map[string]*toolplan.Task
}

// Read reads a plan, and throws a fault if it cannot.
func Read(text []byte) *toolplan.Plan { return read(xmltree.Parse(text)).Plan }

func read(root *xmltree.Element) *reader {
	if root.Child("tasks") == nil || root.Attr("mrproject-version") != "" {
		root.Failf("this <project> is not one of GanttProject; save the plan as Microsoft Project XML")
	}
	r := &reader{root: root, Plan: &toolplan.Plan{Tool: "GanttProject", Calendar: readCalendar(root.Child("calendars"))}, elements: map[*toolplan.Task]*xmltree.Element{}}
	r.readTasks(root.Child("tasks"), nil)
	r.tasks = toolplan.Index(r.Tasks)
	r.readLinks()
	r.readResources(root)
	return r
}

func number(e *xmltree.Element, name string) float64 {
	v, err := strconv.ParseFloat(cmp.Or(e.Attr(name), "0"), 64)
	if err != nil || !(math.Abs(v) < 1e7) {
		e.Failf("expected a number as the %s of <%s>, found %q", name, e.Name, fault.Shorten(e.Attr(name)))
	}
	return v
}

func midnight(e *xmltree.Element, name string) toolplan.Moment {
	date, valid := calendar.ParseDate(e.Attr(name))
	if !valid {
		e.Failf("expected a date such as 2027-03-01 as the %s of <%s>, found %q", name, e.Name, fault.Shorten(e.Attr(name)))
	}
	return toolplan.Midnight(date.Day())
}

func workday() toolplan.Hours { return toolplan.Office().Week[0] }

func morning(e *xmltree.Element, name string) toolplan.Moment {
	return midnight(e, name) + toolplan.Moment(workday()[0].From)
}

func readCalendar(e *xmltree.Element) *toolplan.Calendar {
	c, types := toolplan.Office(), e.Child("day-types")
	c.Name, c.Place = "working days", e.Place()
	for weekday, name := range weekdays() {
		if off := types.Child("default-week").Attr(name); off == "0" || types.Child("only-show-weekends").Attr("value") == "true" {
			c.Week[weekday] = workday()
		} else if off == "1" {
			c.Week[weekday] = nil
		}
	}
	var single []toolplan.Rule
	for _, event := range e.All("date") {
		month, day, kind := int(number(event, "month")), int(number(event, "date")), cmp.Or(event.Attr("type"), "HOLIDAY")
		date, exists := calendar.DateOf(int(number(event, "year")), month, day)
		switch {
		case event.Attr("year") == "" && kind == "HOLIDAY":
			c.Rules = append(c.Rules, toolplan.Rule{First: toolplan.Always, Last: -toolplan.Always, On: func(other int) (toolplan.Hours, bool) {
				_, m, d := toolplan.Midnight(other).Date().Time().Date()
				return nil, int(m) == month && d == day
			}})
		case exists && kind == "HOLIDAY":
			single = append(single, toolplan.EveryDay(date.Day(), date.Day(), nil))
		case exists && kind == "WORKING_DAY":
			single = append(single, toolplan.EveryDay(date.Day(), date.Day(), workday()))
		}
	}
	c.Rules = append(c.Rules, single...)
	return c
}

func (r *reader) readTasks(within *xmltree.Element, parent *toolplan.Task) {
	for _, e := range within.All("task") {
		t := &toolplan.Task{
			Place: e.Place(), ID: e.Attr("id"), Name: e.Attr("name"), Parent: parent,
			Start: morning(e, "start"), Duration: int(number(e, "duration")) * dayMinutes, EndsAfterDuration: true,
		}
		if e.Attr("thirdDate-constraint") == "1" && e.Attr("thirdDate") != "" {
			t.EarliestStart = morning(e, "thirdDate")
		}
		if done := number(e, "complete"); done > 0 {
			t.ActualStart, t.Remaining = t.Start, new(int(math.Round(float64(t.Duration)*(1-min(done, 100)/100))))
		}
		r.Tasks, r.elements[t], r.Start = append(r.Tasks, t), e, toolplan.Earlier(r.Start, t.Start)
		r.readTasks(e, t)
	}
}

// readLinks keeps each task where it is saved, unless a strong link of its own pulls it to the earliest date.
func (r *reader) readLinks() {
	pulled := map[*toolplan.Task]bool{}
	for _, t := range r.Tasks {
		for _, e := range r.elements[t].All("depend") {
			later, kind := r.tasks[e.Attr("id")], cmp.Or(int(number(e, "type")), 2)
			if kind < 1 || kind > len(linkTypes()) {
				e.Failf("the type of a <depend> is from 1 to 4, not %d", kind)
			} else if later == nil {
				r.Warn("A link to a task that is not in this file was left out", t.Name)
				continue
			}
			later.Links = append(later.Links, toolplan.Link{From: t, Type: linkTypes()[kind-1], Lag: int(number(e, "difference")) * dayMinutes})
			pulled[later] = pulled[later] || e.Attr("hardness") != "Rubber"
		}
	}
	for _, t := range r.Tasks {
		if !pulled[t] && r.elements[t].Child("task") == nil {
			t.EarliestStart = max(t.EarliestStart, t.Start)
		}
	}
}

func (r *reader) readResources(root *xmltree.Element) {
	resources, vacations := map[string]*toolplan.Resource{}, map[*toolplan.Resource][]calendar.Period{}
	for _, e := range root.All("resources", "resource") {
		resources[e.Attr("id")] = &toolplan.Resource{Place: e.Place(), ID: e.Attr("id"), Name: e.Attr("name"), Units: 1}
		r.Resources = append(r.Resources, resources[e.Attr("id")])
	}
	for _, e := range root.All("allocations", "allocation") {
		if t, resource := r.tasks[e.Attr("task-id")], resources[e.Attr("resource-id")]; t != nil && resource != nil {
			load := map[bool]float64{true: 100, false: number(e, "load")}[e.Attr("load") == ""]
			t.Assignments = append(t.Assignments, toolplan.Assignment{Resource: resource, Units: load / 100})
		}
	}
	// A vacation's end is the first day after it.
	for _, e := range root.All("vacations", "vacation") {
		from, resource := int(midnight(e, "start")), resources[e.Attr("resourceid")]
		vacations[resource] = append(vacations[resource], calendar.Period{From: from, To: max(int(midnight(e, "end")), from+calendar.Day)})
	}
	for _, resource := range r.Resources {
		for _, period := range calendar.Merged(slices.Clone(vacations[resource])) {
			resource.Absences = append(resource.Absences, toolplan.Absence{From: toolplan.Moment(period.From), To: toolplan.Moment(period.To)})
		}
	}
}
