package ganttproject

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/format/toolplan"
	"github.com/leeway-solver/leeway/core/internal/format/xmltree"
	"github.com/leeway-solver/leeway/core/internal/model"
)

const (
	projectOrder = "description view calendars tasks resources allocations vacations previous roles"
	taskOrder    = "notes depend"
)

// writer puts a plan into a document, which may hold some of it already. Each task gets the days that it touches.
type writer struct {
	*toolplan.Plan
	*toolplan.Edits
	root *xmltree.Element
	// working has the days that count, in order.
	working                      []int
	ids                          map[*toolplan.Task]string
	elements                     map[string]*xmltree.Element
	resources                    map[string]string
	taskNumbers, resourceNumbers toolplan.Numbering
}

func newWriter(p *toolplan.Plan, root *xmltree.Element, edits *toolplan.Edits, hours *toolplan.Calendar) *writer {
	const spareDays = 400 // for a milestone at the very end
	w := &writer{Plan: p, Edits: edits, root: root, ids: map[*toolplan.Task]string{}, elements: map[string]*xmltree.Element{}, resources: map[string]string{}}
	for day, last := p.Start.Day(), p.Finish().Day()+spareDays; day <= last; day++ {
		if len(hours.On(day)) > 0 || day == last {
			w.working = append(w.working, day)
		}
	}
	return w
}

// Write writes a solved plan. A day is a working day if any task may work on it.
func Write(p *toolplan.Plan) []byte {
	hours, edits := p.Anyone(), &toolplan.Edits{Added: map[string]bool{}}
	w := newWriter(p, xmltree.New("project", "name", "", "company", "", "webLink", "", "view-date", p.Start.Format(dayLayout), "view-index", "0", "version", "3.0", "locale", "en"), edits, hours)
	for name := range strings.FieldsSeq(projectOrder) {
		w.list(name)
	}
	w.list("view").SetAttrs("zooming-state", "default:3", "id", "gantt-chart")
	w.list("roles").SetAttrs("roleset-name", "Default")
	calendars := w.list("calendars")
	types := calendars.Add(xmltree.New("day-types"))
	week := xmltree.New("default-week", "id", "1", "name", "default")
	types.Children = []*xmltree.Element{xmltree.New("day-type", "id", "0"), xmltree.New("day-type", "id", "1"), week, xmltree.New("only-show-weekends", "value", "false")}
	for weekday, name := range weekdays() {
		week.SetAttrs(name, map[bool]string{false: "0", true: "1"}[hours.Week[weekday] == nil])
	}
	for _, run := range hours.Runs() {
		for day := run.First; day <= run.Last; day++ {
			date := toolplan.Midnight(day)
			calendars.Add(xmltree.New("date", "year", date.Format("2006"), "month", date.Format("1"), "date", date.Format("2"), "type", map[bool]string{true: "HOLIDAY", false: "WORKING_DAY"}[run.Hours == nil]))
		}
	}
	w.list("tasks").SetAttrs("empty-milestones", "true").Add(xmltree.New("taskproperties"))
	for _, t := range p.Tasks {
		edits.Added[t.Name] = true
	}
	w.taskNumbers.Assign(p.Tasks, 0, w.ids)
	return w.write()
}

// Update is Write for a plan that was read from a text. It leaves all else as it is.
func Update(text []byte, p *toolplan.Plan, edits *toolplan.Edits) []byte {
	original := read(xmltree.Parse(text))
	w := newWriter(p, original.root, edits, p.Calendar)
	for t, e := range original.elements {
		w.taskNumbers.Reserve(t.ID, 0)
		w.elements[t.ID] = e
		e.Remove(func(child *xmltree.Element) bool {
			return (child.Name == "task" || child.Name == "depend") && edits.Removed[child.Attr("id")]
		})
	}
	w.list("tasks").Remove(func(e *xmltree.Element) bool { return e.Name == "task" && edits.Removed[e.Attr("id")] })
	w.list("allocations").Remove(func(e *xmltree.Element) bool { return edits.Removed[e.Attr("task-id")] })
	original.Draft(model.NewBuilder())
	for _, r := range original.Resources {
		w.resourceNumbers.Reserve(r.ID, 0)
		w.resources[r.Name] = r.ID
	}
	for _, t := range p.Tasks {
		if w.ids[t] = t.ID; edits.Added[t.Name] {
			w.ids[t] = w.taskNumbers.Next()
		}
	}
	return w.write()
}

func (w *writer) list(name string) *xmltree.Element { return w.root.Ensure(name, projectOrder) }

func (w *writer) write() []byte {
	for _, r := range w.Resources {
		w.writeResource(r)
	}
	for _, t := range w.Tasks {
		if w.Added[t.Name] {
			w.addTask(t)
		}
		w.restate(t)
		first, end := w.span(t)
		e := w.elements[w.ids[t]].SetAttrs("start", toolplan.Midnight(w.working[first]).Format(dayLayout), "duration", strconv.Itoa(end-first))
		if !t.IsSummary && (w.Added[t.Name] || w.Work[t.Name]) {
			e.SetAttrs("meeting", strconv.FormatBool(first == end), "complete", strconv.Itoa(t.PercentDone()))
		}
	}
	for _, t := range w.Tasks {
		w.writeLinks(t)
	}
	return w.root.Document()
}

func (w *writer) addTask(t *toolplan.Task) {
	within := w.list("tasks")
	if t.Parent != nil {
		within = w.elements[w.ids[t.Parent]]
	}
	e := within.Add(xmltree.New("task", "id", w.ids[t], "name", t.Name, "meeting", "false", "start", "", "duration", "", "complete", "0", "expand", "true"))
	w.elements[w.ids[t]] = e
}

// restate writes the name, the release and the people of a task, if those are new.
func (w *writer) restate(t *toolplan.Task) {
	e := w.elements[w.ids[t]]
	if w.Renamed[t.Name] {
		e.SetAttrs("name", t.Name)
	}
	if (w.Added[t.Name] || w.Dates[t.Name]) && t.EarliestStart > w.Start {
		holdFrom(e, toolplan.Midnight(w.working[w.position(t.EarliestStart, t)]))
	} else if w.Dates[t.Name] && e.Attr("thirdDate") != "" {
		e.SetAttrs("thirdDate-constraint", "0")
	}
	if !w.Added[t.Name] && !w.Uses[t.Name] {
		return
	} else if w.Uses[t.Name] {
		w.list("allocations").Remove(func(allocation *xmltree.Element) bool { return allocation.Attr("task-id") == w.ids[t] })
	}
	for _, a := range t.Assignments {
		w.list("allocations").Add(xmltree.New("allocation", "task-id", w.ids[t], "resource-id", w.resources[a.Resource.Name], "function", "Default:0", "responsible", "false",
			"load", draft.Number(math.Round(1e4*a.Units/a.Resource.Units)/100)))
	}
}

func holdFrom(e *xmltree.Element, day toolplan.Moment) {
	e.SetAttrs("thirdDate", day.Format(dayLayout), "thirdDate-constraint", "1")
}

// writeResource makes a vacation of the whole days of each absence.
func (w *writer) writeResource(r *toolplan.Resource) {
	id, isKnown := w.resources[r.Name]
	if !isKnown {
		id = w.resourceNumbers.Next()
		w.resources[r.Name] = id
		w.list("resources").Add(xmltree.New("resource", "id", id, "name", r.Name, "function", "Default:0", "contacts", "", "phone", ""))
	} else if !w.Absences[r.Name] {
		return
	}
	w.list("vacations").Remove(func(e *xmltree.Element) bool { return e.Attr("resourceid") == id && midnight(e, "end") > w.Start })
	for _, a := range r.Absences {
		first, end := a.From.Day(), cmp.Or(a.To, w.Finish()).Day()+1
		if r.Calendar.Between(toolplan.Midnight(first), a.From) > 0 {
			first++
		}
		if r.Calendar.Between(a.To, toolplan.Midnight(end)) > 0 && a.To != 0 {
			end--
		}
		if a.Left == 0 && first < end {
			w.list("vacations").Add(xmltree.New("vacation", "start", toolplan.Midnight(first).Format(dayLayout), "end", toolplan.Midnight(end).Format(dayLayout), "resourceid", id))
		}
	}
}

// position counts the working days before the one on which a task would go on from a moment.
func (w *writer) position(m toolplan.Moment, t *toolplan.Task) int {
	at, _ := slices.BinarySearch(w.working, w.Hours(t).Opening(m, 0).Day())
	return min(at, len(w.working)-1)
}

// span has the positions of a task's first day, and of the one after its last.
func (w *writer) span(t *toolplan.Task) (first, end int) {
	if t.IsSummary {
		first = len(w.working) - 1
		for _, inner := range w.Tasks[slices.Index(w.Tasks, t)+1:] {
			if !inner.LiesIn(t) {
				break
			} else if !inner.IsSummary {
				from, to := w.span(inner)
				first, end = min(first, from), max(end, to)
			}
		}
		return first, end
	} else if first = w.position(t.Start, t); t.Start == t.Finish {
		return first, first
	}
	end, _ = slices.BinarySearch(w.working, (t.Finish-1).Day()+1)
	return first, max(end, first+1)
}

// writeLinks shortens a lag that whole days leave no room for, and holds a task that no link puts where it is.
func (w *writer) writeLinks(t *toolplan.Task) {
	var sides [2][2]int
	sides[1][0], sides[1][1] = w.span(t)
	if w.Links[t.Name] {
		for _, e := range w.elements {
			e.Remove(func(link *xmltree.Element) bool { return link.Name == "depend" && link.Attr("id") == w.ids[t] })
		}
	}
	pulled, driven := false, false
	for _, l := range t.Links {
		sides[0][0], sides[0][1] = w.span(l.From)
		gap := sides[1][map[byte]int{'F': 1}[l.Type[1]]] - sides[0][map[byte]int{'F': 1}[l.Type[0]]]
		from := w.elements[w.ids[l.From]]
		at := slices.IndexFunc(from.Children, func(e *xmltree.Element) bool { return e.Name == "depend" && e.Attr("id") == w.ids[t] })
		var e *xmltree.Element
		switch {
		case at >= 0 && (w.Added[t.Name] || w.Links[t.Name]):
			continue // the tool takes one link between two tasks
		case at >= 0:
			e = from.Children[at]
		default:
			lag := l.Lag / map[bool]int{false: w.DayMinutes, true: 24 * 60}[l.Elapsed]
			e = from.Insert(xmltree.New("depend", "id", w.ids[t], "type", strconv.Itoa(slices.Index(linkTypes(), l.Type)+1), "difference", strconv.Itoa(lag), "hardness", "Strong"), taskOrder)
		}
		if int(number(e, "difference")) > gap {
			e.SetAttrs("difference", strconv.Itoa(gap))
		}
		pulled, driven = pulled || e.Attr("hardness") != "Rubber", driven || int(number(e, "difference")) == gap
	}
	if e := w.elements[w.ids[t]]; pulled && !driven && !t.IsSummary {
		holdFrom(e, midnight(e, "start"))
	}
}
