package change

import (
	"fmt"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/format/jsonform"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// This file says what becomes of the tasks that are under way when a resource fails.

// underWay is the changed schedule as the old solution has it.
type underWay struct {
	*model.Schedule
	values []int
	given  []bool
	now    int
}

// started reports whether a task is under way or done, and all its values are known.
func (u *underWay) started(t *model.Task, by int) bool {
	known := !slices.ContainsFunc(t.Unknowns()[1:], func(x int) bool { return !u.given[x] })
	return known && (t.Progress != nil || u.given[t.Start] && u.values[t.Start] < by)
}

// interrupt pauses or stops the tasks that a break meets once they have started. It reports whether it has changed the document.
func (e *editor) interrupt() (changed bool) {
	if e.Schedule == nil || e.Now == nil && !slices.ContainsFunc(e.failures, func(f failure) bool { return f.restart }) {
		return false
	}
	u := &underWay{Schedule: e.Schedule}
	u.values, u.given = e.Old(e.Problem)
	for x, v := range u.values {
		if variable := &e.Variables[x]; variable.Task != nil && variable.Task.Progress != nil {
			u.values[x] = variable.Task.Progress.Start
		} else if variable.Definition == nil && !variable.Domain.Has(v) {
			u.values[x], u.given[x] = variable.Domain.Min, false
		}
	}
	if e.Now != nil {
		u.now, _ = e.Now.In(u.Schedule, false)
	}
	for _, f := range e.failures {
		for _, t := range u.struckBy(f, e.Now == nil) {
			changed = e.strike(u, t, f) || changed
		}
	}
	for i := range u.Tasks {
		if t := &u.Tasks[i]; t.Progress == nil && u.started(t, u.now) && e.Restarted[t.Name] == nil && u.meetsBreak(t) {
			e.recordStart(u, t)
			e.Remarks, changed = append(e.Remarks, fmt.Sprintf("%s had started, so it pauses for the break and then goes on.", t.Name)), true
		}
	}
	return changed
}

// meetsBreak reports whether a task runs into a break that begins after its start.
func (u *underWay) meetsBreak(t *model.Task) bool {
	start := u.values[t.Start]
	return !t.PausesForBreaks() && slices.ContainsFunc(t.Loads(nil, u.values), func(load model.Need) bool {
		pause := u.Resources[load.Resource].BreakAfter(start)
		return pause.From > start && pause.From < t.EndIn(u.values) && pause.To < calendar.Forever
	})
}

// struckBy lists the tasks that a failure stops. Where it takes a part of a resource, those are the ones that started last.
func (u *underWay) struckBy(f failure, withoutNow bool) (struck []*model.Task) {
	number := slices.IndexFunc(u.Resources, func(r model.Resource) bool { return r.Name == f.resource })
	r := &u.Resources[number]
	from, _ := f.From.In(u.Schedule, false)
	by, left := min(u.now, from), 0
	if withoutNow && f.restart {
		by = from
	}
	if f.By > 0 {
		left = r.Capacity - int(f.By*float64(u.Whole())+0.5)
	}
	var running []*model.Task
	for i := range u.Tasks {
		t := &u.Tasks[i]
		if u.started(t, by) && u.values[t.Start] < from && from < t.EndIn(u.values) && (t.Progress == nil || t.Progress.End == nil) {
			running = append(running, t)
		}
	}
	slices.SortStableFunc(running, func(a, b *model.Task) int { return u.values[a.Start] - u.values[b.Start] })
	for _, t := range running {
		amount := 0
		for _, use := range t.AppendUses(nil, u.values) {
			if use.Resource == number || slices.Contains(r.Members, use.Resource) {
				amount += use.Amount
			}
		}
		if amount > max(left, 0) {
			struck = append(struck, t)
		} else {
			left -= amount
		}
	}
	return struck
}

// strike has a task begin again or, for a failure of a part, pause. For a failure of the whole, any task that has started pauses.
func (e *editor) strike(u *underWay, t *model.Task, f failure) (changed bool) {
	switch task := e.find(tasks, t.Name); {
	case f.restart || f.To == nil:
		task.unset("actualStart", "remaining", "remainingFrom")
		e.Restarted[t.Name], e.Remarks = &f.From, append(e.Remarks, fmt.Sprintf("%s was under way when %s failed, and begins again.", t.Name, f.resource))
		return t.Progress != nil
	case f.By > 0 && !slices.ContainsFunc(t.Loads(nil, u.values), func(load model.Need) bool { return u.closes(load.Resource, f) }):
		e.recordStart(u, t)
		task.extend("breaks", jsonform.WriteBreak(draft.Break{From: f.From, To: f.To}))
		e.Remarks = append(e.Remarks, fmt.Sprintf("%s had started, so it pauses while %s is short, and then goes on.", t.Name, f.resource))
		return true
	}
	return false
}

// closes reports whether a failure takes all of a resource.
func (u *underWay) closes(resource int, f failure) bool {
	return u.Resources[resource].Name == f.resource && int(f.By*float64(u.Whole())+0.5) >= u.Resources[resource].Capacity
}

func (e *editor) recordStart(u *underWay, t *model.Task) {
	if t.Progress == nil {
		e.find(tasks, t.Name).setRaw("actualStart", []byte(jsonform.WriteMoment(draft.At(u.Schedule, u.values[t.Start], false))))
	}
}

// nameDependants adds, to the description of each failure that never ends, the tasks that have no other choice.
func (e *editor) nameDependants() {
	const mostNamed = 3
	for _, f := range e.failures {
		if f.To != nil || f.By > 0 || e.Schedule == nil {
			continue
		}
		s, names := e.Schedule, []string(nil)
		gone := slices.IndexFunc(s.Resources, func(r model.Resource) bool { return r.Name == f.resource })
		from, _ := f.From.In(s, false)
		values, given := e.Old(e.Problem)
		for i := range s.Tasks {
			t := &s.Tasks[i]
			done := t.Progress != nil && t.Progress.End != nil || given[t.Start] && values[t.Start]+t.Duration <= from
			if !done && !t.FirstFit(values, func(r, _ int) bool { return r != gone }) {
				names = append(names, t.Name)
			}
		}
		if len(names) > mostNamed {
			names = append(names[:mostNamed], fmt.Sprint(len(names)-mostNamed, " more"))
		}
		if names != nil {
			e.Edits[f.change] += ", and " + strings.Join(names, ", ") + " cannot do without it"
		}
	}
}
