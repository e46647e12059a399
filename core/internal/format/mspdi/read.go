package mspdi

import (
	"cmp"
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/format/toolplan"
	"github.com/leeway-solver/leeway/core/internal/format/xmltree"
)

// Recognises reports whether the text is such XML.
func Recognises(text []byte) bool { return xmltree.RootName(text) == "Project" }

type reader struct {
	*toolplan.Plan
	root             *xmltree.Element
	calendarElements map[string]*xmltree.Element
	calendars        map[string]*toolplan.Calendar
	// elements has that of each task. PassedOver has the ids of those that are not in the plan.
	elements   map[*toolplan.Task]*xmltree.Element
	passedOver map[string]bool
	tasks      map[string]*toolplan.Task
	always     *toolplan.Calendar
}

// Read reads a plan, and throws a fault if it cannot.
func Read(text []byte) *toolplan.Plan { return read(xmltree.Parse(text)).Plan }

func read(root *xmltree.Element) *reader {
	r := &reader{
		Plan: &toolplan.Plan{Tool: "Microsoft Project", Start: moment(root, "StartDate"), DayMinutes: integer(root, "MinutesPerDay"), WeekMinutes: integer(root, "MinutesPerWeek")},
		root: root, calendarElements: map[string]*xmltree.Element{}, calendars: map[string]*toolplan.Calendar{},
		elements: map[*toolplan.Task]*xmltree.Element{}, passedOver: map[string]bool{}, always: toolplan.RoundTheClock(),
	}
	for _, e := range slices.Backward(root.All("Calendars", "Calendar")) {
		if r.calendarElements[e.Text("UID")] = e; flag(e, "IsBaseCalendar") {
			r.calendarElements[""] = e
		}
	}
	r.Calendar = cmp.Or(r.calendarWithUID(root.Text("CalendarUID")), r.calendarWithUID(""))
	delete(r.calendarElements, "")
	delete(r.calendars, "")
	r.readTasks()
	r.tasks = toolplan.Index(r.Tasks)
	for _, t := range r.Tasks {
		r.readLinks(t)
	}
	r.readAssignments()
	return r
}

func (r *reader) readTasks() {
	type level struct {
		*toolplan.Task
		number int
	}
	var above []level
	inHoursOrLess, first := 0, toolplan.Moment(0)
	for _, e := range r.root.All("Tasks", "Task") {
		number := int(number(e, "OutlineLevel", 1))
		if uid := e.Text("UID"); r.passesOver(e, number) {
			r.passedOver[uid] = true
			continue
		}
		above = slices.DeleteFunc(above, func(l level) bool { return l.number >= number })
		t := r.readTask(e)
		if len(above) > 0 {
			t.Parent = above[len(above)-1].Task
		}
		if format := integer(e, "DurationFormat") % estimated; format >= inMinutes && format < inDays {
			inHoursOrLess++
		}
		r.Tasks, r.elements[t], above, first = append(r.Tasks, t), e, append(above, level{t, number}), toolplan.Earlier(first, t.Start)
	}
	if 2*inHoursOrLess > len(r.Tasks) {
		r.Unit = "hour"
	}
	if r.Start = cmp.Or(r.Start, first); r.Start == 0 && r.Tasks != nil {
		r.root.Failf("the project has no <StartDate>, and none of its tasks has a <Start>")
	}
}

// passesOver is true for blank rows, for inactive tasks, and for the project's own summary.
func (r *reader) passesOver(e *xmltree.Element, level int) bool {
	isBlank := flag(e, "IsNull") || e.Text("Name")+e.Text("Duration")+e.Text("Start") == ""
	if isOff(e, "Active") && !isBlank {
		r.Note("Inactive tasks were left out", e.Text("Name"))
	}
	return isBlank || isOff(e, "Active") || e.Text("UID") == "0" && (level == 0 || flag(e, "Summary"))
}

func (r *reader) readTask(e *xmltree.Element) *toolplan.Task {
	t := &toolplan.Task{
		Place: e.Place(), ID: e.Text("UID"), Name: e.Text("Name"), Duration: minutes(e, "Duration"),
		Start: cmp.Or(moment(e, "Start"), moment(e, "ManualStart")), Finish: cmp.Or(moment(e, "Finish"), moment(e, "ManualFinish")), LatestFinish: moment(e, "Deadline"),
		Calendar: r.calendarWithUID(e.Text("CalendarUID")), ActualStart: moment(e, "ActualStart"), ActualEnd: moment(e, "ActualFinish"),
	}
	if t.ID == "" {
		e.Failf("this <Task> has no <UID>")
	} else if e.Text("Duration") == "" {
		t.Duration = minutes(e, "ManualDuration")
		t.TakesSavedLength = t.Duration == 0 && !flag(e, "Milestone")
	}
	if t.IgnoresResourceHours = t.Calendar != nil && flag(e, "IgnoreResourceCalendar"); isElapsed(integer(e, "DurationFormat")) {
		t.Calendar, t.IgnoresResourceHours = r.always, true
	}
	readProgress(e, t)
	if readConstraint(e, t); number(e, "LevelingDelay", 0) > 0 {
		t.StartCause = toolplan.Levelled
	}
	if flag(e, "Manual") || flag(e, "ExternalTask") {
		t.EarliestStart, t.EarliestFinish, t.StartCause = t.Start, 0, toolplan.Manual
	}
	if flag(e, "IsSubproject") && !flag(e, "Summary") {
		r.Warn("An inserted project is in another file, so it counts as one task", t.Name)
	}
	return t
}

func readProgress(e *xmltree.Element, t *toolplan.Task) {
	done := number(e, "PercentComplete", 0)
	if done > 0 {
		t.ActualStart = cmp.Or(t.ActualStart, t.Start)
	}
	switch {
	case done >= 100:
		t.ActualEnd = cmp.Or(t.ActualEnd, t.Finish)
	case t.ActualStart != 0 && minutes(e, "RemainingDuration") > 0:
		t.Remaining = new(minutes(e, "RemainingDuration"))
	case t.ActualStart != 0:
		t.Remaining = new(int(math.Round(float64(t.Duration) * (1 - max(done, 0)/100))))
	}
}

func readConstraint(e *xmltree.Element, t *toolplan.Task) {
	kind, date := integer(e, "ConstraintType"), moment(e, "ConstraintDate")
	if kind == asLateAsPossible {
		t.StartCause = toolplan.AsLateAsPossible
	}
	if kind == mustStartOn || kind == startNoEarlierThan {
		t.EarliestStart = date
	}
	if kind == mustStartOn || kind == startNoLaterThan {
		t.LatestStart = date
	}
	if kind == mustFinishOn || kind == finishNoEarlierThan {
		t.EarliestFinish = date
	}
	if kind == mustFinishOn || kind == finishNoLaterThan {
		t.LatestFinish = toolplan.Earlier(t.LatestFinish, date)
	}
}

// readLinks has each lag count the calendar of its later task.
func (r *reader) readLinks(t *toolplan.Task) {
	for _, e := range r.elements[t].All("PredecessorLink") {
		uid, kind, format := e.Text("PredecessorUID"), int(number(e, "Type", 1)), integer(e, "LagFormat")
		if kind < 0 || kind >= len(linkTypes()) {
			refuse(e, "Type", "a number from 0 to 3")
		}
		link := toolplan.Link{From: r.tasks[uid], Type: linkTypes()[kind], Lag: int(math.Round(number(e, "LinkLag", 0) / 10)), Elapsed: isElapsed(format)}
		if link.From == nil {
			if !r.passedOver[uid] {
				r.Warn("A link from a task that is not in this file was left out, and the later task starts no sooner than it is saved to", t.Name)
				t.EarliestStart = max(t.EarliestStart, t.Start)
			}
			continue
		}
		if format %= estimated; format == inPercent || format == inPercent+1 {
			link.Lag = int(math.Round(number(e, "LinkLag", 0) * float64(link.From.Duration) / 100))
		}
		link.Calendar = r.calendarWithUID(r.elements[t].Text("CalendarUID"))
		t.Links = append(t.Links, link)
	}
}

func (r *reader) readAssignments() {
	const material, cost = "0", "2"
	resources, notWork := map[string]*toolplan.Resource{}, map[string]string{}
	for _, e := range r.root.All("Resources", "Resource") {
		switch uid, kind := e.Text("UID"), e.Text("Type"); {
		case flag(e, "IsNull") || uid == "0" && e.Text("Name") == "":
		case kind == material || kind == cost || flag(e, "IsCostResource") || flag(e, "IsBudget"):
			notWork[uid] = e.Text("Name")
		default:
			resources[uid] = &toolplan.Resource{Place: e.Place(), ID: uid, Name: e.Text("Name"), Units: number(e, "MaxUnits", 1), Calendar: r.calendarWithUID(e.Text("CalendarUID"))}
			readAvailability(e, resources[uid])
			r.Resources = append(r.Resources, resources[uid])
		}
	}
	for _, e := range r.root.All("Assignments", "Assignment") {
		t, uid := r.tasks[e.Text("TaskUID")], e.Text("ResourceUID")
		if name, found := notWork[uid]; found {
			r.Warn(toolplan.Materials, name)
		}
		if t == nil || resources[uid] == nil {
			continue
		}
		t.Assignments = append(t.Assignments, toolplan.Assignment{Resource: resources[uid], Units: number(e, "Units", 1), Work: minutes(e, "Work")})
		if number(e, "LevelingDelay", 0) > 0 {
			t.StartCause, t.LengthCause = cmp.Or(t.StartCause, toolplan.Levelled), toolplan.Levelled
		} else if number(e, "Delay", 0) > 0 {
			t.StartCause = cmp.Or(t.StartCause, "the work of a resource on it is delayed")
		}
	}
}

// readAvailability has the resource away outside its periods.
func readAvailability(e *xmltree.Element, resource *toolplan.Resource) {
	var periods []toolplan.Absence
	for _, period := range e.All("AvailabilityPeriods", "AvailabilityPeriod") {
		available := toolplan.Absence{From: moment(period, "AvailableFrom"), To: moment(period, "AvailableTo"), Left: number(period, "AvailableUnits", 1)}
		if available.To != 0 && available.To+1 == toolplan.Midnight(available.To.Day()+1) {
			available.To++ // a period that includes a day ends at 23:59
		}
		periods = append(periods, available)
	}
	resource.SetAvailability(periods)
}
