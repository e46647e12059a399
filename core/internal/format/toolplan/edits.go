package toolplan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/format/draft"
)

// This file serves the writers that put a solution into the file that its plan came from.

// Edits is what has changed since a plan was read, by the names of its tasks and resources.
type Edits struct {
	// Added has the tasks that are new, and Removed the ids of those that are gone.
	Added, Removed map[string]bool
	// Work is for durations and progress.
	Work, Links, Absences map[string]bool
}

// EditsBetween compares two drafts of one plan.
func EditsBetween(before, after *draft.Schedule) *Edits {
	e := &Edits{map[string]bool{}, map[string]bool{}, map[string]bool{}, map[string]bool{}, map[string]bool{}}
	old, breaks := map[string]*draft.Task{}, map[string]int{}
	for i := range before.Tasks {
		old[before.Tasks[i].Name], e.Removed[before.Tasks[i].ID] = &before.Tasks[i], true
	}
	work := func(t *draft.Task) string {
		return fmt.Sprint(*cmp.Or(t.Duration, new(0.0)), *cmp.Or(t.Remaining, new(0.0)), t.ActualStart, t.ActualEnd, t.RemainingFrom)
	}
	sameLink := func(a, b draft.Link) bool {
		return a.Task.Name == b.Task.Name && cmp.Or(a.Type, "FS") == cmp.Or(b.Type, "FS") && a.Lag == b.Lag
	}
	for i := range after.Tasks {
		t, was := &after.Tasks[i], old[after.Tasks[i].Name]
		if e.Added[t.Name] = was == nil || was.ID != t.ID; !e.Added[t.Name] {
			e.Removed[t.ID], e.Work[t.Name], e.Links[t.Name] = false, work(was) != work(t), !slices.EqualFunc(was.After, t.After, sameLink)
		}
	}
	for _, r := range before.Resources {
		breaks[r.Name] = len(r.Breaks)
	}
	for _, r := range after.Resources {
		e.Absences[r.Name] = len(r.Breaks) != breaks[r.Name]
	}
	return e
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
