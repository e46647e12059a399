package sheet

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/format/jsonform"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// This file writes a solved plan as a table that reads back as that plan, with its dates as the saved ones.
// What no column can say, such as calendars, goes beside it as settings, which are a schedule in JSON.

// WritePlan gives the rows under a header, without the columns that are empty. Floats are by name.
func WritePlan(stated *draft.Schedule, s *model.Schedule, values []int, floats map[string]float64) (table [][]any, settings string) {
	plan, ids, unit := chosenPlan(stated, s, values), idsOf(stated.Tasks), ""
	if plan.Unit != "" {
		unit = " (" + plan.Unit + "s)"
	}
	table = [][]any{{
		"ID", "Task", "Parent", "Duration" + unit, "Start", "Finish", "Float" + unit, "Predecessors", "Resources", "Optimistic" + unit, "Pessimistic" + unit,
		"Start no earlier than", "Deadline", "Due", "Weight", "Actual start", "Actual finish", "Remaining" + unit,
	}}
	for i := range plan.Tasks {
		t := &plan.Tasks[i]
		var float *float64
		if own, known := floats[t.Name]; known {
			float = &own
		}
		row := []any{
			ids[t.Name], t.Name, ids[t.Parent.Name], t.Duration, t.PlannedStart, t.Saved.End, float, linksCell(t.After, ids, plan.Unit), usesCell(t.Uses), t.Optimistic, t.Pessimistic,
			t.Release, t.Deadline, t.Due, t.Weight, t.ActualStart, t.ActualEnd, t.Remaining,
		}
		for at := range row {
			row[at] = cellOf(row[at], s, slices.Contains([]any{"Deadline", "Due", "Actual finish"}, table[0][at]))
		}
		table = append(table, row)
	}
	for at := len(table[0]) - 1; at >= 0; at-- {
		if !slices.ContainsFunc(table[1:], func(row []any) bool { return row[at] != nil }) {
			for i := range table {
				table[i] = slices.Delete(table[i], at, at+1)
			}
		}
	}
	return table, strings.ReplaceAll(string(jsonform.WriteSchedule(plan)), "\n", "")
}

// chosenPlan is the schedule with a solution's modes and members, and with its dates as the saved ones.
func chosenPlan(stated *draft.Schedule, s *model.Schedule, values []int) *draft.Schedule {
	plan, leaves := *stated, s.Tasks
	plan.Tasks = slices.Clone(stated.Tasks)
	for i := range plan.Tasks {
		t := &plan.Tasks[i]
		if len(leaves) == 0 || leaves[0].Name != t.Name {
			t.Duration = nil
			continue
		}
		own, first := &leaves[0], t.Duration
		if leaves = leaves[1:]; t.Modes != nil || t.Machines != nil {
			first, t.Duration = new(s.InUnits(own.Mode(0).Duration)), new(s.InUnits(own.DurationIn(values)))
		}
		for _, estimate := range []**float64{&t.Optimistic, &t.Pessimistic} {
			if *estimate != nil && *first > 0 {
				*estimate = new(**estimate * *t.Duration / *first)
			}
		}
		t.Modes, t.Machines, t.Uses = nil, nil, nil
		for _, use := range own.AppendUses(nil, values) {
			t.Uses = append(t.Uses, draft.Amount{Ref: draft.Ref{Name: s.Resources[use.Resource].Name}, Value: float64(use.Amount) / float64(s.Whole())})
		}
		start, end := values[own.Start], min(own.EndIn(values), s.Latest())
		if t.PlannedStart, t.Saved.End = (&draft.Moment{Time: s.InUnits(start)}), (&draft.Moment{Time: s.InUnits(end)}); s.Clock != nil {
			from, to := own.Dates(start, end)
			t.PlannedStart.Date, t.Saved.End.Date = dateOf(from), dateOf(to)
		}
	}
	return &plan
}

func dateOf(text string) *calendar.Date {
	date, _ := calendar.ParseDate(text)
	return &date
}

// idsOf gives the file's own by name, if every task has one that a list of links can hold. Otherwise it numbers the rows.
func idsOf(tasks []draft.Task) map[string]string {
	ids, taken, usable := map[string]string{}, map[string]bool{}, true
	for _, t := range tasks {
		ids[t.Name], usable, taken[t.ID] = t.ID, usable && !isNothing(t.ID) && !taken[t.ID] && len(piecesOf(t.ID)) == 1 && t.ID[0] != '#', true
	}
	for i := 0; i < len(tasks) && !usable; i++ {
		ids[tasks[i].Name] = strconv.Itoa(i + 1)
	}
	return ids
}

func cellOf(value any, s *model.Schedule, isEnd bool) any {
	switch value := value.(type) {
	case string:
		if value != "" {
			return value
		}
	case *float64:
		if value != nil {
			return *value
		}
	case *draft.Moment:
		if value != nil && value.Date != nil && value.Date.Minute%calendar.Day == 0 && isEnd {
			step, _ := value.In(s, true)
			value = draft.At(s, step, true)
		}
		if value != nil && value.Date != nil {
			return *value.Date
		} else if value != nil {
			return value.Time
		}
	}
	return nil
}

func linksCell(links []draft.Link, ids map[string]string, unit string) string {
	texts := make([]string, len(links))
	for i, l := range links {
		if texts[i] = ids[l.Task.Name]; l.Lag != 0 || cmp.Or(l.Type, "FS") != "FS" {
			texts[i] += " " + cmp.Or(l.Type, "FS")
		}
		if l.Lag != 0 {
			texts[i] += map[bool]string{false: "+", true: "-"}[l.Lag < 0] + draft.Number(math.Abs(l.Lag))
		}
		if l.Lag != 0 && l.Elapsed && unit != "" {
			texts[i] += " e" + unit + "s"
		}
	}
	return strings.Join(texts, "; ")
}

func usesCell(uses []draft.Amount) string {
	texts := make([]string, len(uses))
	for i, use := range uses {
		if texts[i] = use.Name; use.Value != 1 {
			texts[i] += "[" + draft.Number(tidy(100*use.Value)) + "%]"
		}
	}
	return strings.Join(texts, "; ")
}

// takeSettings reads them from the remarks under a table.
func (r *reader) takeSettings() {
	var text []byte
	r.rows = slices.DeleteFunc(r.rows, func(line row) bool {
		piece, found := strings.CutPrefix(line.at(0), "# settings: |")
		if found {
			text = append(text, strings.TrimSuffix(piece, "|")...)
		}
		return found
	})
	if text == nil {
		return
	}
	settings, err := jsonform.ReadSchedule(text)
	if err != nil {
		fault.Throw(fault.Errorf("the sheet 'Leeway' is damaged: %v; delete it to plan in office hours", err))
	}
	r.settings, r.settled = settings, map[string]*draft.Task{}
	if r.Start == nil {
		r.Start = settings.Start
	}
	for i := range settings.Tasks {
		r.settled[settings.Tasks[i].Name] = &settings.Tasks[i]
	}
}

// keepsUses empties a cell of resources that nobody has edited, and reports whether it has. No name can then be taken for a list.
func (r *reader) keepsUses(e *entry, t *draft.Task) bool {
	at, was := r.position(keyUses), r.settled[t.Name]
	if was == nil || e.at(at) == "" || e.at(at) != usesCell(was.Uses) {
		return false
	}
	e.cells[at] = ""
	return true
}

// applySettings gives the tasks that still have their names all that the table does not show.
func (r *reader) applySettings() {
	if r.settings == nil {
		return
	}
	p, s := &r.plan, r.settings
	p.HoursPerDay, p.DaysPerWeek, p.Calendar, p.Calendars, p.Horizon, p.Scale = s.HoursPerDay, s.DaysPerWeek, s.Calendar, s.Calendars, s.Horizon, s.Scale
	p.Resources = slices.Concat(s.Resources, slices.DeleteFunc(p.Resources, func(read draft.Resource) bool {
		return slices.ContainsFunc(s.Resources, func(known draft.Resource) bool { return known.Name == read.Name })
	}))
	names := map[string]bool{}
	for _, resource := range p.Resources {
		names[resource.Name] = true
	}
	for i := range p.Tasks {
		t, was := &p.Tasks[i], r.settled[p.Tasks[i].Name]
		if names[t.Name] = true; was == nil {
			continue
		}
		t.ID, t.Job, t.Family, t.Calendar, t.Pauses, t.Breaks, t.RemainingFrom = was.ID, was.Job, was.Family, was.Calendar, was.Pauses, was.Breaks, was.RemainingFrom
		t.After = settledLinks(t.After, was.After)
	}
	for _, risk := range s.Risks {
		if risk.Tasks = slices.DeleteFunc(risk.Tasks, func(hit draft.Ref) bool { return !names[hit.Name] }); len(risk.Tasks) > 0 {
			p.Risks = append(p.Risks, risk)
		}
	}
}

// settledLinks gives the links that nobody has edited their calendars and greatest lags again.
func settledLinks(read, settled []draft.Link) (links []draft.Link) {
	for _, link := range read {
		same := slices.DeleteFunc(slices.Clone(settled), func(l draft.Link) bool {
			return l.Task.Name != link.Task.Name || cmp.Or(l.Type, "FS") != cmp.Or(link.Type, "FS") || math.Abs(l.Lag-link.Lag) > 1e-9 || l.Lag != 0 && l.Elapsed != link.Elapsed
		})
		if len(same) == 0 {
			same = append(same, link)
		}
		links = append(links, same...)
	}
	return links
}
