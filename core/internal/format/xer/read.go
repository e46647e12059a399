package xer

import (
	"cmp"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/toolplan"
)

type reader struct {
	*toolplan.Plan
	tables    map[string][]record
	calendars map[string]*toolplan.Calendar
	vacations map[string][]toolplan.Absence
	projects  map[string]*project
	// tasks has the activities by their keys, with nil for those that are left out.
	tasks map[string]*toolplan.Task
}

type project struct {
	record
	// lagCalendar says whose calendar a lag counts.
	lagCalendar string
}

// Read reads a plan, and throws a fault if it cannot. Several projects become one plan.
func Read(text []byte) *toolplan.Plan {
	r := &reader{
		Plan:      &toolplan.Plan{Tool: "Primavera"},
		tables:    readTables(text, "PROJECT", "SCHEDOPTIONS", "CALENDAR", "PROJWBS", "TASK", "TASKPRED", "RSRC", "RSRCRATE", "TASKRSRC"),
		calendars: map[string]*toolplan.Calendar{}, vacations: map[string][]toolplan.Absence{}, projects: map[string]*project{}, tasks: map[string]*toolplan.Task{},
	}
	if r.tables["TASK"] == nil {
		fault.Place{Line: 1}.Failf("this export has no activities; in Primavera, export the project")
	}
	r.readCalendars()
	r.readProjects()
	r.readHierarchy()
	r.readLinks()
	r.readAssignments()
	return r.Plan
}

// readProjects takes the calendar that most activities follow for the plan's.
func (r *reader) readProjects() {
	for _, row := range r.tables["PROJECT"] {
		if row.text("export_flag") == "N" || row.text("orig_proj_id") != "" && len(r.projects) > 0 {
			r.Note("Baselines, and projects that are only referred to, were left out", row.text("proj_short_name"))
			continue
		}
		r.projects[row.text("proj_id")] = &project{row, "rcal_Predecessor"}
		r.Start = toolplan.Earlier(r.Start, row.moment("plan_start_date", "last_recalc_date"))
	}
	for _, row := range r.tables["SCHEDOPTIONS"] {
		if p := r.projects[row.text("proj_id")]; p != nil {
			p.lagCalendar = cmp.Or(row.text("sched_calendar_on_relationship_lag"), p.lagCalendar)
		}
	}
	followers, most := map[string]int{}, ""
	for _, row := range r.tables["TASK"] {
		id := row.text("clndr_id")
		if followers[id]++; followers[id] > followers[most] {
			most = id
		}
		if r.tables["PROJECT"] == nil {
			r.projects[row.text("proj_id")] = &project{}
		}
	}
	r.Calendar = r.calendars[most]
	for _, row := range r.tables["CALENDAR"] {
		if row.text("clndr_id") == most {
			r.DayMinutes, r.WeekMinutes = row.minutes("day_hr_cnt"), row.minutes("week_hr_cnt")
		}
	}
}

// readHierarchy lists each part of the work breakdown, then its activities, and then its own parts.
func (r *reader) readHierarchy() {
	parts, activities, known := map[string][]record{}, map[string][]record{}, map[string]bool{}
	for _, row := range r.tables["PROJWBS"] {
		known[row.text("wbs_id")] = r.projects[row.text("proj_id")] != nil
	}
	within := func(row *record, column string) string {
		return map[bool]string{true: row.text(column)}[known[row.text(column)]]
	}
	for _, row := range r.tables["PROJWBS"] {
		if known[row.text("wbs_id")] {
			parts[within(&row, "parent_wbs_id")] = append(parts[within(&row, "parent_wbs_id")], row)
		}
	}
	for _, row := range r.tables["TASK"] {
		if r.projects[row.text("proj_id")] != nil {
			activities[within(&row, "wbs_id")] = append(activities[within(&row, "wbs_id")], row)
		}
	}
	var list func(id string, summary *toolplan.Task, code string)
	list = func(id string, summary *toolplan.Task, code string) {
		own, inner := activities[id], parts[id]
		delete(activities, id)
		delete(parts, id)
		for _, row := range own {
			r.readActivity(&row, summary)
		}
		slices.SortStableFunc(inner, func(a, b record) int { return cmp.Compare(a.number("seq_num"), b.number("seq_num")) })
		for _, row := range inner {
			part := &toolplan.Task{Place: row.Place, ID: fault.Shorten(code + row.text("wbs_short_name")), Name: row.text("wbs_name"), Parent: summary, IsSummary: true}
			if summary == nil {
				part.LatestFinish = r.projects[row.text("proj_id")].moment("plan_end_date")
			}
			r.Tasks = append(r.Tasks, part)
			list(row.text("wbs_id"), part, part.ID+".")
		}
	}
	list("", nil, "")
	for _, row := range r.tables["TASK"] {
		if activities[row.text("wbs_id")] != nil {
			row.Failf("the work breakdown above this activity forms a cycle")
		}
	}
}

func (r *reader) readActivity(row *record, summary *toolplan.Task) {
	kind, p := row.text("task_type"), r.projects[row.text("proj_id")]
	t := &toolplan.Task{
		Place: row.Place, ID: row.text("task_code"), Name: row.text("task_name"), Parent: summary, Duration: row.minutes("remain_drtn_hr_cnt"),
		Calendar: r.calendars[row.text("clndr_id")], IgnoresResourceHours: kind != "TT_Rsrc", ActualStart: row.moment("act_start_date"), ActualEnd: row.moment("act_end_date"),
		Start: row.moment("act_start_date", "early_start_date", "restart_date", "target_start_date"), Finish: row.moment("act_end_date", "early_end_date", "reend_date", "target_end_date"),
	}
	if r.tasks[row.text("task_id")] = nil; kind == "TT_LOE" || kind == "TT_WBS" {
		r.Warn("Level-of-effort and WBS activities only span others, and were left out with their resources", t.Name)
		return
	}
	if t.ActualStart != 0 || t.ActualEnd != 0 || row.text("remain_drtn_hr_cnt") == "" {
		t.Remaining, t.Duration = new(t.Duration), max(row.minutes("target_drtn_hr_cnt"), t.Duration)
	}
	if t.ActualStart == 0 && t.ActualEnd == 0 {
		t.Remaining, t.EarliestStart = nil, max(p.moment("last_recalc_date"), p.moment("plan_start_date"), row.moment("external_early_start_date"))
	}
	if kind == "TT_Mile" || kind == "TT_FinMile" {
		t.Duration, t.WaitsForOpening = 0, kind == "TT_Mile"
	}
	r.Start = cmp.Or(r.Start, t.Start)
	readConstraint(t, row.text("cstr_type"), row.moment("cstr_date"))
	readConstraint(t, row.text("cstr_type2"), row.moment("cstr_date2"))
	r.Tasks, r.tasks[row.text("task_id")] = append(r.Tasks, t), t
}

func readConstraint(t *toolplan.Task, kind string, date toolplan.Moment) {
	among := func(kinds string) bool {
		return slices.Contains(strings.Fields(kinds), strings.TrimPrefix(kind, "CS_"))
	}
	if among("ALAP") {
		t.StartCause = toolplan.AsLateAsPossible
	}
	if among("MSO MSOA MANDSTART") {
		t.EarliestStart = max(t.EarliestStart, date)
	}
	if among("MSO MSOB MANDSTART") {
		t.LatestStart = toolplan.Earlier(t.LatestStart, date)
	}
	if among("MEO MEOA MANDFIN") {
		t.EarliestFinish = max(t.EarliestFinish, date)
	}
	if among("MEO MEOB MANDFIN") {
		t.LatestFinish = toolplan.Earlier(t.LatestFinish, date)
	}
}

func (r *reader) readLinks() {
	for _, row := range r.tables["TASKPRED"] {
		later := r.tasks[row.text("task_id")]
		earlier, known := r.tasks[row.text("pred_task_id")]
		if later != nil && !known {
			r.Warn("A link from an activity that is not in this file was left out, and the later one starts no sooner than it is saved to", later.Name)
			later.EarliestStart = max(later.EarliestStart, later.Start)
		}
		if later == nil || earlier == nil {
			continue
		}
		link := toolplan.Link{From: earlier, Type: strings.TrimRight(strings.TrimPrefix(row.text("pred_type"), "PR_"), "1"), Lag: row.minutes("lag_hr_cnt"), Calendar: earlier.Calendar}
		if !slices.Contains([]string{"FS", "SS", "FF", "SF"}, link.Type) {
			row.Failf("expected PR_FS, PR_SS, PR_FF or PR_SF as the pred_type, found %q", fault.Shorten(row.text("pred_type")))
		}
		switch p := cmp.Or(r.projects[row.text("proj_id")], &project{}); p.lagCalendar {
		case "rcal_Successor":
			link.Calendar = later.Calendar
		case "rcal_ProjDefault":
			link.Calendar = r.calendars[p.text("clndr_id")]
		case "rcal_24Hour":
			link.Elapsed = true
		}
		later.Links = append(later.Links, link)
	}
}

// readAssignments leaves out the resources that have none, as an export may hold those of a whole company.
func (r *reader) readAssignments() {
	rows, rates, resources := map[string]record{}, map[string][]toolplan.Absence{}, map[string]*toolplan.Resource{}
	for _, row := range r.tables["RSRC"] {
		rows[row.text("rsrc_id")] = row
	}
	for _, row := range r.tables["RSRCRATE"] {
		rates[row.text("rsrc_id")] = append(rates[row.text("rsrc_id")], toolplan.Absence{From: row.moment("start_date"), Left: row.number("max_qty_per_hr")})
	}
	for _, row := range r.tables["TASKRSRC"] {
		t, id := r.tasks[row.text("task_id")], row.text("rsrc_id")
		switch stated, known := rows[id]; {
		case t == nil:
		case !known:
			r.Warn("Work that is assigned to a role, and to no resource, limits nothing", t.Name)
		case stated.text("rsrc_type") == "RT_Mat":
			r.Warn(toolplan.Materials, stated.text("rsrc_name"))
		default:
			if resources[id] == nil {
				resources[id] = r.readResource(&stated, rates[id])
				r.Resources = append(r.Resources, resources[id])
			}
			units := cmp.Or(row.number("remain_qty_per_hr"), row.number("target_qty_per_hr"))
			t.Assignments = append(t.Assignments, toolplan.Assignment{Resource: resources[id], Units: units, Work: row.minutes("remain_qty")})
			t.Pauses = t.Pauses || r.vacations[stated.text("clndr_id")] != nil
		}
	}
}

// readResource has each rate last until the next, and the first from the beginning.
func (r *reader) readResource(row *record, rates []toolplan.Absence) *toolplan.Resource {
	resource := &toolplan.Resource{Place: row.Place, ID: row.text("rsrc_short_name"), Name: row.text("rsrc_name"), Calendar: r.calendars[row.text("clndr_id")]}
	slices.SortStableFunc(rates, func(a, b toolplan.Absence) int { return cmp.Compare(a.From, b.From) })
	for at := 1; at < len(rates); at++ {
		rates[at-1].To = rates[at].From
	}
	if rates != nil {
		rates[0].From = 0
	}
	resource.SetAvailability(rates)
	resource.Absences = slices.Concat(r.vacations[row.text("clndr_id")], resource.Absences)
	return resource
}
