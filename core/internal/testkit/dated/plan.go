// Package dated draws small dated plans, and solves them by brute force, hour by hour on the wall clock.
// It shares no code with the model, so that it can judge the plain checker too.
package dated

import (
	"fmt"
	"slices"
	"time"

	"github.com/leeway-solver/leeway/core/internal/testkit"
)

// A plan starts at midnight before a Monday, and must end within so many days. Times are hours from its start.
const days = 3

// Calendar has the hours of the day that are worked, for each of the plan's days. The other days of the week are off.
type Calendar struct {
	Name string
	Days [days][]int
	// Exception has the second day stated as one.
	Exception bool
}

func (c *Calendar) open(hour int) bool {
	return hour/24 < days && slices.Contains(c.Days[hour/24], hour%24)
}

// Break takes By of a resource away, or all of it if that is 0.
type Break struct {
	From, To int
	By       float64
}

// Resource is a machine, a pool, a person, a group or a stock. Without a Calendar it has the problem's.
type Resource struct {
	Name        string
	Capacity    float64
	Calendar    *Calendar
	Breaks      []Break
	Members     []*Resource
	Stock       bool
	Changeovers map[string]map[string]int
}

// Mode is one way to do a task.
type Mode struct {
	Duration int
	Uses     map[*Resource]float64
}

// Task is a summary if it has Children.
type Task struct {
	Name     string
	Modes    []Mode
	Children []*Task
	Links    []Link
	Calendar *Calendar
	Pauses   *bool
	Family   string
	Weight   int

	Release, Deadline, Due, ActualStart, ActualEnd *int
}

// Link binds a task to an earlier one.
type Link struct {
	From    *Task
	Type    string
	Lag     int
	MaxLag  *int
	Elapsed bool
	// Calendar is that of the lags, or nil for the problem's.
	Calendar *Calendar
}

// Plan is a problem. The first of its Calendars is its own.
type Plan struct {
	Calendars []*Calendar
	Resources []*Resource
	// Tasks has those that are no summaries.
	Tasks     []*Task
	Summaries []*Task
}

// Date writes an hour of a plan.
func Date(hour int) string {
	return time.Date(2027, time.March, 1, hour, 0, 0, 0, time.UTC).Format("2006-01-02T15:04")
}

// Source is the plan as JSON has it.
func (p *Plan) Source() testkit.Object {
	var calendars, resources, tasks []testkit.Object
	for _, c := range p.Calendars {
		calendars = append(calendars, c.source())
	}
	for _, r := range p.Resources {
		resources = append(resources, r.source())
	}
	for _, t := range slices.Concat(p.Summaries, p.Tasks) {
		task := t.source()
		for _, summary := range p.Summaries {
			if slices.Contains(summary.Children, t) {
				task["parent"] = summary.Name
			}
		}
		tasks = append(tasks, task)
	}
	return testkit.Object{
		"leeway": 2, "start": Date(0), "unit": "hour", "horizon": Date(24 * days),
		"calendar": p.Calendars[0].Name, "calendars": calendars, "resources": resources, "tasks": tasks,
	}
}

func (c *Calendar) source() testkit.Object {
	week := testkit.Object{}
	for day, name := range []string{"mon", "tue", "wed"} {
		hours := []string{}
		for _, hour := range c.Days[day] {
			hours = append(hours, fmt.Sprintf("%02d:00-%02d:00", hour, hour+1))
		}
		week[name] = hours
	}
	source := testkit.Object{"name": c.Name, "week": week}
	if c.Exception {
		source["exceptions"], week["tue"] = []testkit.Object{{"from": Date(24)[:10], "hours": week["tue"]}}, week["mon"]
	}
	return source
}

func (r *Resource) source() testkit.Object {
	source := testkit.Object{"name": r.Name}
	var members []string
	for _, member := range r.Members {
		members = append(members, member.Name)
	}
	var breaks []testkit.Object
	for _, b := range r.Breaks {
		breaks = append(breaks, b.Source())
	}
	set(source, "members", members, members != nil)
	set(source, "capacity", r.Capacity, members == nil)
	set(source, "breaks", breaks, breaks != nil)
	set(source, "renewable", false, r.Stock)
	set(source, "changeovers", r.Changeovers, r.Changeovers != nil)
	if r.Calendar != nil {
		source["calendar"] = r.Calendar.Name
	}
	return source
}

// Source has the keys that a break shares with a breakdown.
func (b Break) Source() testkit.Object {
	source := testkit.Object{"from": Date(b.From), "to": Date(b.To)}
	set(source, "by", b.By, b.By > 0)
	return source
}

func (t *Task) source() testkit.Object {
	var modes, links []testkit.Object
	for _, mode := range t.Modes {
		uses := map[string]float64{}
		for r, amount := range mode.Uses {
			uses[r.Name] = amount
		}
		modes = append(modes, testkit.Object{"duration": mode.Duration, "uses": uses})
	}
	source := testkit.Object{}
	if len(modes) == 1 {
		source = modes[0]
	}
	for _, l := range t.Links {
		link := testkit.Object{"task": l.From.Name, "type": l.Type, "lag": l.Lag, "elapsed": l.Elapsed}
		set(link, "maxLag", l.MaxLag, l.MaxLag != nil)
		if l.Calendar != nil {
			link["calendar"] = l.Calendar.Name
		}
		links = append(links, link)
	}
	source["name"] = t.Name
	set(source, "modes", modes, len(modes) > 1)
	set(source, "after", links, links != nil)
	set(source, "pauses", t.Pauses, t.Pauses != nil)
	set(source, "family", t.Family, t.Family != "")
	set(source, "weight", t.Weight, t.Due != nil)
	for key, hour := range map[string]*int{"release": t.Release, "deadline": t.Deadline, "due": t.Due, "actualStart": t.ActualStart, "actualEnd": t.ActualEnd} {
		if hour != nil {
			source[key] = Date(*hour)
		}
	}
	if t.Calendar != nil {
		source["calendar"] = t.Calendar.Name
	}
	return source
}

func set(object testkit.Object, key string, value any, present bool) {
	if present {
		object[key] = value
	}
}
