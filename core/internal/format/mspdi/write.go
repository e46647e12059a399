package mspdi

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/format/toolplan"
	"github.com/leeway-solver/leeway/core/internal/format/xmltree"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// The schema fixes the order of an element's children. These have the ones that are written, and others that mark their places.
const (
	projectOrder = "SaveVersion BuildNumber UID Name GUID Title Subject Category Company Manager Author CreationDate Revision LastSaved ScheduleFromStart StartDate FinishDate " +
		"CalendarUID AdminProject OutlineCodes WBSMasks ExtendedAttributes Calendars Tasks Resources Assignments"
	taskOrder = "UID GUID ID Name Active Manual Type IsNull CreateDate Contact WBS WBSLevel OutlineNumber OutlineLevel Priority Start Finish Duration ManualStart ManualFinish " +
		"ManualDuration DurationFormat FreeformDurationFormat Work Stop Resume ResumeValid EffortDriven Recurring OverAllocated Estimated Milestone Summary Critical ExternalTask " +
		"EarlyStart EarlyFinish FixedCostAccrual PercentComplete PercentWorkComplete Cost OvertimeCost OvertimeWork ActualStart ActualFinish ActualDuration ActualCost " +
		"ActualOvertimeCost ActualWork ActualOvertimeWork RegularWork RemainingDuration RemainingCost RemainingWork RemainingOvertimeCost RemainingOvertimeWork ACWP CV " +
		"ConstraintType CalendarUID ConstraintDate Deadline LevelAssignments LevelingCanSplit LevelingDelay LevelingDelayFormat IgnoreResourceCalendar Notes HideBar Rollup " +
		"BCWS BCWP PhysicalPercentComplete EarnedValueMethod PredecessorLink"
	resourceOrder = "UID GUID ID Name Type IsNull Initials MaxUnits CanLevel AccrueAt Work CostPerUse ACWP CalendarUID Notes BCWS BCWP IsGeneric IsInactive IsEnterprise " +
		"BookingType CreationDate ExtendedAttribute Baseline OutlineCode IsCostResource AssnOwner AssnOwnerGuid IsBudget AvailabilityPeriods"
)

// writer puts a plan into a document, which may hold some of it already.
type writer struct {
	*toolplan.Plan
	root      *xmltree.Element
	taskUIDs  map[*toolplan.Task]string
	resources map[*toolplan.Resource]string
	calendars map[*toolplan.Calendar]string
	// The UIDs of each kind that the document has.
	taskNumbers, resourceNumbers, calendarNumbers, assignmentNumbers toolplan.Numbering
}

func newWriter(p *toolplan.Plan, root *xmltree.Element) *writer {
	return &writer{Plan: p, root: root, taskUIDs: map[*toolplan.Task]string{}, resources: map[*toolplan.Resource]string{}, calendars: map[*toolplan.Calendar]string{}}
}

// Write writes a solved plan. A task that starts later than its links demand may start no earlier than that.
func Write(p *toolplan.Plan) []byte {
	day := slices.MaxFunc(p.Calendar.Week[:], func(a, b toolplan.Hours) int { return len(a) - len(b) })
	w := newWriter(p, xmltree.New("Project", "xmlns", "http://schemas.microsoft.com/project").With(
		"SaveVersion", "14", "ScheduleFromStart", "1", "StartDate", writeMoment(p.Start), "FinishDate", writeMoment(p.Finish()), "CalendarUID", "1",
		"DefaultStartTime", writeClock(day[0].From), "DefaultFinishTime", writeClock(day[len(day)-1].To),
		"MinutesPerDay", strconv.Itoa(p.DayMinutes), "MinutesPerWeek", strconv.Itoa(p.WeekMinutes), "DaysPerMonth", "20", "NewTasksAreManual", "0",
	))
	w.calendarUID(p.Calendar)
	for _, r := range p.Resources {
		w.resourceUID(r)
	}
	w.taskNumbers.Assign(p.Tasks, 1, w.taskUIDs)
	for _, t := range p.Tasks {
		w.list("Tasks").Add(w.newTask(t))
	}
	w.renumber()
	return w.root.Document()
}

func (w *writer) list(name string) *xmltree.Element { return w.root.Ensure(name, projectOrder) }

// renumber has the IDs, which are the numbers of the rows, follow each other.
func (w *writer) renumber() {
	row := 0
	for _, e := range w.root.All("Tasks", "Task") {
		if e.Text("ID") != "0" {
			row++
			set(e, "ID", strconv.Itoa(row))
		}
	}
}

// set gives children of a task their texts, as names and texts in turn.
func set(task *xmltree.Element, pairs ...string) {
	for ; len(pairs) > 0; pairs = pairs[2:] {
		if pairs[1] == "" {
			task.RemoveAll(pairs[0])
		} else {
			task.Ensure(pairs[0], taskOrder).SetText(pairs[1])
		}
	}
}

func writeClock(minute int) string { return fmt.Sprintf("%02d:%02d:00", minute/60%24, minute%60) }

func addHours(e *xmltree.Element, hours toolplan.Hours) {
	if e.With("DayWorking", writeFlag(len(hours) > 0)); len(hours) > 0 {
		times := e.Add(xmltree.New("WorkingTimes"))
		for _, period := range hours {
			times.Add(xmltree.New("WorkingTime").With("FromTime", writeClock(period.From), "ToTime", writeClock(period.To)))
		}
	}
}

// calendarUID adds a base calendar if it is new.
func (w *writer) calendarUID(c *toolplan.Calendar) string {
	if w.calendars[c] != "" {
		return w.calendars[c]
	}
	w.calendars[c] = w.calendarNumbers.Next()
	name := c.Name
	if slices.ContainsFunc(w.list("Calendars").Children, func(e *xmltree.Element) bool { return e.Text("Name") == name }) {
		name += " " + w.calendars[c]
	}
	e := w.list("Calendars").Add(xmltree.New("Calendar").With("UID", w.calendars[c], "Name", name, "IsBaseCalendar", "1", "BaseCalendarUID", "-1"))
	week := e.Add(xmltree.New("WeekDays"))
	for kind := 1; kind <= 7; kind++ {
		addHours(week.Add(xmltree.New("WeekDay").With("DayType", strconv.Itoa(kind))), c.Week[(kind+5)%7])
	}
	for _, run := range c.Runs() {
		exception := e.Ensure("Exceptions", "WeekDays Exceptions").Add(xmltree.New("Exception").With("EnteredByOccurrences", "0"))
		exception.Add(xmltree.New("TimePeriod").With("FromDate", writeMoment(toolplan.Midnight(run.First)), "ToDate", writeMoment(toolplan.Midnight(run.Last)+calendar.Day-1)))
		addHours(exception.With("Occurrences", strconv.Itoa(run.Last-run.First+1), "Type", "1"), run.Hours)
	}
	return w.calendars[c]
}

// resourceUID adds a resource if it is new, with a calendar of its own, as Microsoft Project wants.
func (w *writer) resourceUID(r *toolplan.Resource) string {
	if w.resources[r] == "" {
		base := w.calendarUID(r.Calendar)
		own := w.calendarNumbers.Next()
		w.resources[r] = w.resourceNumbers.Next()
		w.list("Calendars").Add(xmltree.New("Calendar").With("UID", own, "Name", r.Name, "IsBaseCalendar", "0", "BaseCalendarUID", base))
		row := strconv.Itoa(len(w.list("Resources").Children) + 1)
		setAvailability(w.list("Resources").Add(xmltree.New("Resource").With(
			"UID", w.resources[r], "ID", row, "Name", r.Name, "Type", "1", "IsNull", "0", "MaxUnits", draft.Number(r.Units), "CalendarUID", own)), r)
	}
	return w.resources[r]
}

func setAvailability(e *xmltree.Element, r *toolplan.Resource) {
	if e.RemoveAll("AvailabilityPeriods"); r.Absences == nil {
		return
	}
	periods, from := e.Insert(xmltree.New("AvailabilityPeriods"), resourceOrder), firstDate
	until := func(to string, units float64) {
		if from < to {
			periods.Add(xmltree.New("AvailabilityPeriod").With("AvailableFrom", from, "AvailableTo", to, "AvailableUnits", draft.Number(units)))
			from = to
		}
	}
	for _, a := range r.Absences {
		until(writeMoment(a.From), r.Units)
		until(cmp.Or(writeMoment(a.To), lastDate), a.Left)
	}
	until(lastDate, r.Units)
}

func (w *writer) lengthFormat(elapsed bool) string {
	format := map[string]int{"minute": inMinutes, "hour": inHours, "day": inDays, "week": inWeeks}[w.Unit]
	if elapsed {
		format++
	}
	return strconv.Itoa(format)
}

// newTask gives a task a calendar of its own unless it and its resources follow the project's, as each resource would otherwise work by itself.
func (w *writer) newTask(t *toolplan.Task) *xmltree.Element {
	const fixedDuration = "1"
	e := xmltree.New("Task").With("UID", w.taskUIDs[t], "ID", "1", "Name", t.Name, "Active", "1", "Manual", "0", "Type", fixedDuration, "IsNull", "0", "OutlineLevel", strconv.Itoa(t.Depth()+1))
	set(e, "DurationFormat", w.lengthFormat(false), "EffortDriven", "0", "Milestone", writeFlag(t.Start == t.Finish && !t.IsSummary), "Summary", writeFlag(t.IsSummary),
		"ConstraintType", "0", "CalendarUID", "-1", "Deadline", writeMoment(t.LatestFinish))
	lagCalendar := w.Calendar
	if hours := w.Hours(t); hours != w.Calendar || slices.ContainsFunc(t.Assignments, func(a toolplan.Assignment) bool { return a.Resource.Calendar != hours }) {
		lagCalendar = hours
		set(e, "CalendarUID", w.calendarUID(hours), "IgnoreResourceCalendar", writeFlag(t.Assignments != nil))
	}
	if t.EarliestStart > w.Start {
		constrain(e, t.EarliestStart)
	}
	if w.taskUIDs[t] != t.ID && t.ID != "" {
		set(e, "WBS", t.ID)
	}
	setDates(e, t)
	setWork(e, t)
	w.setLinks(e, t, lagCalendar)
	w.setProgress(e, t)
	w.hold(e, t)
	for _, a := range t.Assignments {
		w.addAssignment(t, a)
	}
	return e
}

func setDates(e *xmltree.Element, t *toolplan.Task) {
	set(e, "Start", writeMoment(t.Start), "Finish", writeMoment(t.Finish))
}

func setWork(e *xmltree.Element, t *toolplan.Task) {
	set(e, "Duration", writeMinutes(t.Duration), "RemainingDuration", writeMinutes(remaining(t)))
}

func remaining(t *toolplan.Task) int {
	if t.ActualEnd != 0 {
		return 0
	}
	return *cmp.Or(t.Remaining, &t.Duration)
}

func (w *writer) setProgress(e *xmltree.Element, t *toolplan.Task) {
	if t.ActualStart == 0 {
		return
	}
	stop, resume := t.Finish, t.Finish
	if t.ActualEnd == 0 {
		stop, resume = max(w.Hours(t).Closing(t.Finish, -remaining(t)), t.Start), w.Hours(t).Opening(t.Finish, -remaining(t))
	}
	set(e, "Stop", writeMoment(stop), "Resume", writeMoment(resume), "PercentComplete", strconv.Itoa(t.PercentDone()),
		"ActualStart", writeMoment(t.ActualStart), "ActualFinish", writeMoment(t.ActualEnd), "ActualDuration", writeMinutes(t.Duration-remaining(t)))
}

// setLinks keeps one link between two tasks, as Microsoft Project takes no more: one that drives the task, if any does.
func (w *writer) setLinks(e *xmltree.Element, t *toolplan.Task, lagCalendar *toolplan.Calendar) {
	var kept []toolplan.Link
	for _, stated := range t.Links {
		l := stated.In(lagCalendar, t)
		if at := slices.IndexFunc(kept, func(other toolplan.Link) bool { return other.From == l.From }); at < 0 {
			kept = append(kept, l)
		} else if w.Drives(&l, t) {
			kept[at] = l
		}
	}
	e.RemoveAll("PredecessorLink")
	for _, l := range kept {
		e.Insert(xmltree.New("PredecessorLink").With("PredecessorUID", w.taskUIDs[l.From], "Type", strconv.Itoa(slices.Index(linkTypes(), l.Type)),
			"CrossProject", "0", "LinkLag", strconv.Itoa(10*l.Lag), "LagFormat", w.lengthFormat(l.Elapsed)), taskOrder)
	}
	t.Links = kept
}

func constrain(e *xmltree.Element, earliest toolplan.Moment) {
	set(e, "ConstraintType", strconv.Itoa(startNoEarlierThan), "ConstraintDate", writeMoment(earliest))
}

// isDriven reports whether the tool will put a task where it is without being told.
func (w *writer) isDriven(t *toolplan.Task) bool {
	for above := t; above != nil; above = above.Parent {
		if w.Hours(t).Between(max(above.EarliestStart, w.Start), t.Start) <= 0 || slices.ContainsFunc(above.Links, func(l toolplan.Link) bool { return w.Drives(&l, t) }) {
			return true
		}
	}
	return false
}

func (w *writer) hold(e *xmltree.Element, t *toolplan.Task) {
	if !t.IsSummary && t.ActualStart == 0 && !w.isDriven(t) {
		constrain(e, t.Start)
	}
}

func (w *writer) addAssignment(t *toolplan.Task, a toolplan.Assignment) {
	work := func(minutes int) string { return writeMinutes(int(math.Round(a.Units * float64(minutes)))) }
	resource := w.resourceUID(a.Resource)
	w.list("Assignments").Add(xmltree.New("Assignment").With(
		"UID", w.assignmentNumbers.Next(), "TaskUID", w.taskUIDs[t], "ResourceUID", resource, "PercentWorkComplete", strconv.Itoa(t.PercentDone()),
		"ActualFinish", writeMoment(t.ActualEnd), "ActualStart", writeMoment(t.ActualStart), "ActualWork", work(t.Duration-remaining(t)), "Finish", writeMoment(t.Finish),
		"RemainingWork", work(remaining(t)), "Start", writeMoment(t.Start), "Units", draft.Number(a.Units), "Work", work(t.Duration)))
}
