package toolplan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/format/draft"
)

// This file serves the writers that put a solution into the file that its plan came from.

// Edits is what has changed since a plan was read, by the names that its tasks and resources have now.
type Edits struct {
	// Added has the tasks that are new, and Removed the ids of those that are gone.
	Added, Removed map[string]bool
	// Work is for durations and progress, Uses for who does a task, and Dates for its release, due date and deadline.
	Renamed, Work, Links, Uses, Dates, Absences map[string]bool
	// Rebuilt says that the outline, the calendars or the resources themselves have changed, so the file must be written afresh.
	Rebuilt bool
}

// EditsBetween compares two drafts of one plan. Their tasks are matched by id, or else by name.
func EditsBetween(before, after *draft.Schedule) *Edits {
	e := &Edits{Rebuilt: frameOf(before) != frameOf(after)}
	for _, names := range []*map[string]bool{&e.Added, &e.Removed, &e.Renamed, &e.Work, &e.Links, &e.Uses, &e.Dates, &e.Absences} {
		*names = map[string]bool{}
	}
	oldKeys, newKeys, old := keysOf(before), keysOf(after), map[string]*draft.Task{}
	for i := range before.Tasks {
		t := &before.Tasks[i]
		old[oldKeys[t.Name]], e.Removed[t.ID] = t, true
	}
	sameLink := func(a, b draft.Link) bool {
		return oldKeys[a.Task.Name] == newKeys[b.Task.Name] && cmp.Or(a.Type, "FS") == cmp.Or(b.Type, "FS") && a.Lag == b.Lag && a.Elapsed == b.Elapsed
	}
	for i := range after.Tasks {
		t := &after.Tasks[i]
		was := old[newKeys[t.Name]]
		if e.Added[t.Name] = was == nil; was == nil {
			continue
		}
		e.Removed[t.ID], e.Renamed[t.Name], e.Work[t.Name] = false, was.Name != t.Name, workOf(was) != workOf(t)
		e.Links[t.Name], e.Uses[t.Name] = !slices.EqualFunc(was.After, t.After, sameLink), usesOf(was) != usesOf(t)
		e.Dates[t.Name] = fmt.Sprint(was.Release, was.Due, was.Deadline) != fmt.Sprint(t.Release, t.Due, t.Deadline)
		e.Rebuilt = e.Rebuilt || oldKeys[was.Parent.Name] != newKeys[t.Parent.Name] || was.Calendar.Name != t.Calendar.Name || (was.Duration == nil) != (t.Duration == nil)
	}
	for _, was := range before.Resources {
		at := slices.IndexFunc(after.Resources, func(r draft.Resource) bool { return r.Name == was.Name })
		if at < 0 {
			e.Rebuilt = true
			continue
		}
		r := after.Resources[at]
		e.Absences[r.Name] = !slices.EqualFunc(was.Breaks, r.Breaks, func(a, b draft.Break) bool { return fmt.Sprint(&a.From, a.To, a.By) == fmt.Sprint(&b.From, b.To, b.By) })
		e.Rebuilt = e.Rebuilt || cmp.Or(was.Capacity, 1) != cmp.Or(r.Capacity, 1) || was.Calendar.Name != r.Calendar.Name
	}
	return e
}

func keysOf(s *draft.Schedule) map[string]string {
	keys := map[string]string{}
	for i := range s.Tasks {
		t := &s.Tasks[i]
		if keys[t.Name] = "id " + t.ID; t.ID == "" {
			keys[t.Name] = "name " + t.Name
		}
	}
	return keys
}

// frameOf has the start, the unit and the calendars, as text that can be compared.
func frameOf(s *draft.Schedule) string {
	text := fmt.Sprint(s.Start, s.Unit, s.Calendar.Name)
	for _, c := range s.Calendars {
		text += fmt.Sprint(c.Name, c.Weekly)
	}
	return text
}

func workOf(t *draft.Task) string {
	return fmt.Sprint(*cmp.Or(t.Duration, new(0.0)), *cmp.Or(t.Remaining, new(0.0)), t.ActualStart, t.ActualEnd, t.RemainingFrom)
}

func usesOf(t *draft.Task) string {
	amounts := map[string]float64{}
	for _, use := range t.Uses {
		amounts[use.Name] = use.Value
	}
	return fmt.Sprint(amounts, len(t.Modes), len(t.Machines))
}

// Numbering gives out the whole numbers that are ids in a tool's file.
type Numbering struct {
	taken map[string]bool
	next  int
}

// Reserve marks an id as taken, and reports whether it was free and is a number from the least on.
func (n *Numbering) Reserve(id string, least int) bool {
	var number int
	if _, err := fmt.Sscanf(id, "%9d", &number); err != nil || fmt.Sprint(number) != id || number < least || n.taken[id] {
		return false
	} else if n.taken == nil {
		n.taken = map[string]bool{}
	}
	n.taken[id], n.next = true, max(n.next, number)
	return true
}

// Next is one that is higher than all so far.
func (n *Numbering) Next() string {
	n.next++
	return fmt.Sprint(n.next)
}

// Assign lets each of some tasks keep its id if that is a free number, and gives the others the next.
func (n *Numbering) Assign(tasks []*Task, least int, ids map[*Task]string) {
	for _, t := range tasks {
		if n.Reserve(t.ID, least) {
			ids[t] = t.ID
		}
	}
	for _, t := range tasks {
		if ids[t] == "" {
			ids[t] = n.Next()
		}
	}
}
