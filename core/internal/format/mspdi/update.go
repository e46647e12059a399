package mspdi

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/leeway-solver/leeway/core/internal/format/toolplan"
	"github.com/leeway-solver/leeway/core/internal/format/xmltree"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// updater puts a solved plan into the file that it was read from, and leaves all else as it is.
type updater struct {
	*writer
	*toolplan.Edits
	elements    map[string]*xmltree.Element
	assignments map[string][]*xmltree.Element
}

// Update is Write for a plan that was read from a text.
func Update(text []byte, p *toolplan.Plan, edits *toolplan.Edits) []byte {
	u := &updater{newWriter(p, xmltree.Parse(text)), edits, map[string]*xmltree.Element{}, map[string][]*xmltree.Element{}}
	u.index()
	u.remove()
	for _, t := range p.Tasks {
		if !edits.Added[t.Name] {
			u.update(u.elements[t.ID], t)
		}
	}
	u.add()
	if own := u.elements["0"]; own != nil && own.Text("OutlineLevel") == "0" {
		set(own, "Finish", writeMoment(p.Finish()), "Duration", writeMinutes(p.Calendar.Between(cmp.Or(moment(own, "Start"), p.Start), p.Finish())))
	}
	u.root.Ensure("ScheduleFromStart", projectOrder).SetText("1")
	u.root.Ensure("FinishDate", projectOrder).SetText(writeMoment(p.Finish()))
	return u.root.Document()
}

// index finds the resources by reading the file again, as only that tells which name each has got.
func (u *updater) index() {
	for kind, numbers := range map[string]*toolplan.Numbering{"Task": &u.taskNumbers, "Resource": &u.resourceNumbers, "Calendar": &u.calendarNumbers, "Assignment": &u.assignmentNumbers} {
		for _, e := range u.root.All(kind+"s", kind) {
			numbers.Reserve(e.Text("UID"), 0)
		}
	}
	for _, e := range u.root.All("Tasks", "Task") {
		u.elements[e.Text("UID")] = e
	}
	for _, e := range u.root.All("Assignments", "Assignment") {
		u.assignments[e.Text("TaskUID")] = append(u.assignments[e.Text("TaskUID")], e)
	}
	original, elements := read(u.root).Plan, u.root.All("Resources", "Resource")
	original.Draft(model.NewBuilder())
	for _, r := range u.Resources {
		if at := slices.IndexFunc(original.Resources, func(other *toolplan.Resource) bool { return other.Name == r.Name }); at >= 0 {
			if u.resources[r] = original.Resources[at].ID; u.Absences[r.Name] {
				setAvailability(elements[slices.IndexFunc(elements, func(e *xmltree.Element) bool { return e.Text("UID") == u.resources[r] })], r)
			}
		}
	}
	for _, t := range u.Tasks {
		if u.taskUIDs[t] = t.ID; u.Added[t.Name] {
			u.taskUIDs[t] = u.taskNumbers.Next()
		}
	}
}

func (u *updater) remove() {
	count := len(u.root.All("Tasks", "Task"))
	u.root.Child("Tasks").Remove(func(e *xmltree.Element) bool { return u.Removed[e.Text("UID")] })
	u.root.Child("Assignments").Remove(func(e *xmltree.Element) bool { return u.Removed[e.Text("TaskUID")] })
	if len(u.root.All("Tasks", "Task")) < count {
		u.renumber()
	}
}

// add puts each new task after the one before it in the outline, which is what gives it its summary.
func (u *updater) add() {
	list, previous := u.list("Tasks"), u.elements["0"]
	for _, t := range u.Tasks {
		e := u.elements[u.taskUIDs[t]]
		if u.Added[t.Name] {
			e = u.newTask(t)
			u.elements[u.taskUIDs[t]], list.Children = e, slices.Insert(list.Children, slices.Index(list.Children, previous)+1, e)
			if t.Parent != nil {
				set(e, "OutlineLevel", strconv.Itoa(integer(u.elements[u.taskUIDs[t.Parent]], "OutlineLevel")+1))
			}
			u.renumber()
		}
		previous = e
	}
}

func (u *updater) update(e *xmltree.Element, t *toolplan.Task) {
	moved := u.Hours(t).Between(moment(e, "Start"), t.Start) != 0 || u.Hours(t).Between(moment(e, "Finish"), t.Finish) != 0
	if u.Links[t.Name] {
		u.setLinks(e, t, cmp.Or(t.Calendar, u.Calendar))
	}
	u.restate(e, t)
	// The tool works these out again.
	e.RemoveAll("EarlyStart", "EarlyFinish", "LateStart", "LateFinish", "FreeSlack", "TotalSlack", "StartSlack", "FinishSlack")
	if t.ActualStart == 0 && !t.IsSummary {
		u.keepStart(e, t, moved)
	}
	if setDates(e, t); !moved && !u.Work[t.Name] {
		return
	}
	before := minutes(e, "Duration")
	if u.Work[t.Name] || t.IsSummary {
		setWork(e, t)
		u.setProgress(e, t)
	} else if t.ActualStart == 0 {
		e.RemoveAll("Stop", "Resume")
	}
	for manual, field := range map[string]string{"ManualStart": "Start", "ManualFinish": "Finish", "ManualDuration": "Duration"} {
		if e.Child(manual) != nil {
			set(e, manual, e.Text(field))
		}
	}
	for _, assignment := range u.assignments[t.ID] {
		move(assignment, t, float64(max(minutes(e, "Duration"), 1))/float64(max(before, 1)))
	}
	if u.Work[t.Name] {
		e.RemoveAll("Work", "RegularWork", "RemainingWork")
	}
	e.Remove(isPlannedWork)
}

// restate writes the name, the dates that bind a task and its people, where those have been edited.
func (u *updater) restate(e *xmltree.Element, t *toolplan.Task) {
	if u.Renamed[t.Name] {
		set(e, "Name", t.Name)
	}
	if u.Dates[t.Name] {
		e.RemoveAll("Deadline", "ConstraintDate")
		if set(e, "ConstraintType", "0", "Deadline", writeMoment(t.LatestFinish)); t.EarliestStart > u.Start {
			constrain(e, t.EarliestStart)
		}
	}
	if u.Uses[t.Name] {
		u.root.Child("Assignments").Remove(func(assignment *xmltree.Element) bool { return slices.Contains(u.assignments[t.ID], assignment) })
		delete(u.assignments, t.ID)
		e.RemoveAll("Work", "RegularWork", "RemainingWork")
		for _, a := range t.Assignments {
			u.addAssignment(t, a)
		}
	}
}

// keepStart takes away whatever would make the tool move a task, and holds it if need be. A latest date lives on as its deadline.
func (u *updater) keepStart(e *xmltree.Element, t *toolplan.Task, moved bool) {
	for _, delayed := range append([]*xmltree.Element{e}, u.assignments[t.ID]...) {
		if delay := delayed.Child("LevelingDelay"); delay != nil {
			delay.SetText("0")
		}
	}
	switch kind := integer(e, "ConstraintType"); {
	case flag(e, "Manual"):
		return
	case kind == asLateAsPossible:
		set(e, "ConstraintType", "0")
	case kind == asSoonAsPossible || kind == startNoEarlierThan || kind == finishNoEarlierThan:
	case !u.isDriven(t) || moved && u.Hours(t).Between(t.LatestFinish, t.Finish) > 0:
		set(e, "Deadline", writeMoment(t.LatestFinish))
		constrain(e, t.Start)
	}
	u.hold(e, t)
}

// isPlannedWork is true for remaining work by the day, which would keep a task on its old days. Actual work and baselines stay.
func isPlannedWork(e *xmltree.Element) bool {
	return e.Name == "TimephasedData" && e.Text("Type") == "1"
}

// move gives an assignment the dates of its task, and so many times its work.
func move(e *xmltree.Element, t *toolplan.Task, times float64) {
	more := int(math.Round((times - 1) * float64(minutes(e, "Work"))))
	texts := map[string]string{"Start": writeMoment(t.Start), "Finish": writeMoment(t.Finish), "Delay": "0"}
	for _, name := range []string{"Work", "RegularWork", "RemainingWork"} {
		if more != 0 {
			texts[name] = writeMinutes(max(minutes(e, name)+more, 0))
		}
	}
	for name, text := range texts {
		if child := e.Child(name); child != nil {
			child.SetText(text)
		}
	}
	if e.Remove(isPlannedWork); t.ActualStart == 0 {
		e.RemoveAll("Stop", "Resume")
	}
}
