// Package jira reads the issues that Jira exports as CSV. Each is a task of its assignee, and what blocks it comes first.
package jira

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/sheet"
	"github.com/leeway-solver/leeway/core/internal/format/toolplan"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

const dayMinutes = 8 * 60

// The headings of some fields, in lower case and between bars.
const (
	key      = "issue key|work item key"
	parent   = "parent|parent id|parent key|custom field (epic link)|epic link|custom field (parent link)"
	points   = "custom field (story point estimate)|custom field (story points)|story points|story point estimate"
	start    = "custom field (start date)|start date|custom field (target start)"
	due      = "due date|custom field (target end)"
	activity = "created|updated|resolved"
)

// columns lists those that have any of the headings. A field with several values has a column for each.
func columns(header []string, headings string) (found []int) {
	for heading := range strings.SplitSeq(headings, "|") {
		for at, cell := range header {
			if strings.EqualFold(cell, heading) {
				found = append(found, at)
			}
		}
	}
	return found
}

func isHeader(cells []string) bool {
	return columns(cells, key) != nil && columns(cells, "summary") != nil
}

// Recognises reports whether the text is such an export. One to which a column of durations was added is a plain sheet.
func Recognises(text []byte) bool {
	export := sheet.FindExport(text, isHeader)
	return export != nil && !slices.ContainsFunc(export.Header, func(cell string) bool { return strings.HasPrefix(strings.ToLower(cell), "duration") })
}

type reader struct {
	*toolplan.Plan
	*sheet.Export
	// issues has them by key and by id.
	issues  map[string]*toolplan.Task
	people  map[string]*toolplan.Resource
	columns map[string][]int
}

// Read reads a plan, and throws a fault if it cannot. The order of day and month, and the start, may be left empty.
func Read(text []byte, order string, begin *calendar.Date) *toolplan.Plan {
	r := &reader{
		Plan: &toolplan.Plan{Tool: "Jira", Unit: "hour"}, Export: sheet.FindExport(text, isHeader),
		issues: map[string]*toolplan.Task{}, people: map[string]*toolplan.Resource{}, columns: map[string][]int{},
	}
	if r.Export == nil {
		fault.Place{Line: 1}.Failf(`no line is a header with the columns "Summary" and "Issue key"`)
	}
	for at, heading := range r.Header {
		r.Header[at] = strings.Join(strings.Fields(strings.NewReplacer("（", " (", "）", ")").Replace(heading)), " ")
	}
	r.ReadRows(columns(r.Header, start+"|"+due+"|"+activity), order)
	r.Rows = slices.DeleteFunc(r.Rows, func(row sheet.Row) bool {
		if r.cell(row, key) == "" {
			r.Warn("A row without a key is no issue, and was passed over", "line "+strconv.Itoa(row.Line))
		}
		return r.cell(row, key) == ""
	})
	r.findStart(begin)
	for _, row := range r.Rows {
		t := &toolplan.Task{Place: fault.Place{Line: row.Line}, ID: r.cell(row, key), Name: r.cell(row, "summary")}
		r.Tasks, r.issues[r.cell(row, "issue id|work item id")], r.issues[t.ID] = append(r.Tasks, t), t, t
	}
	toolplan.Index(r.Tasks)
	delete(r.issues, "")
	for i, row := range r.Rows {
		r.readLinks(row, r.Tasks[i])
	}
	for i, row := range r.Rows {
		r.readWork(row, r.Tasks[i])
	}
	r.PutInOutlineOrder()
	return r.Plan
}

func (r *reader) columnsOf(headings string) []int {
	if _, known := r.columns[headings]; !known {
		r.columns[headings] = columns(r.Header, headings)
	}
	return r.columns[headings]
}

// cell is the first of a field that is filled.
func (r *reader) cell(row sheet.Row, headings string) (text string) {
	for _, at := range r.columnsOf(headings) {
		text = cmp.Or(text, row.Cells[at])
	}
	return text
}

// day is the midnight of a field's latest date, or none.
func (r *reader) day(row sheet.Row, headings string) (latest toolplan.Moment) {
	for _, at := range r.columnsOf(headings) {
		if date := r.Date(row, at); date != nil {
			latest = max(latest, toolplan.Midnight(date.Day()))
		}
	}
	return latest
}

// findStart takes the last day on which anything happened for today, as an export does not say when it was made.
func (r *reader) findStart(given *calendar.Date) {
	var today, first toolplan.Moment
	for _, row := range r.Rows {
		today, first = max(today, r.day(row, activity)), toolplan.Earlier(first, r.day(row, start))
	}
	if given != nil {
		r.Start = toolplan.Moment(given.Minute)
	} else if r.Start = cmp.Or(today, first); r.Start != 0 {
		r.Note("The plan starts on " + r.Start.Format("2006-01-02") + ", by the dates in the export, and works office hours. The option start changes that date")
	}
}

func (r *reader) readLinks(row sheet.Row, t *toolplan.Task) {
	for _, at := range r.columnsOf(parent) {
		if t.Parent = cmp.Or(t.Parent, r.issues[row.Cells[at]]); t.Parent != nil {
			t.Parent.IsSummary = true
		}
	}
	for at, heading := range r.Header {
		direction, kind, isLink := strings.Cut(strings.ToLower(heading), " issue link (")
		if !isLink || row.Cells[at] == "" {
			continue
		}
		linkType := linkTypeOf(strings.TrimSuffix(kind, ")"))
		if linkType == "" {
			map[bool]func(string, ...string){false: r.Note, true: r.Warn}[strings.Contains(kind, "depend")]("Only links that say which issue comes first were read, and not these", heading)
			continue
		}
		for name := range strings.FieldsFuncSeq(row.Cells[at], func(r rune) bool { return r == ',' || r == ';' || r == ' ' }) {
			r.link(t, name, linkType, direction == "outward")
		}
	}
}

// linkTypeOf knows Jira's own kind, and those that Gantt plug-ins add.
func linkTypeOf(kind string) string {
	words := strings.FieldsFunc(strings.NewReplacer("gantt", "", " to ", " ", "end", "finish").Replace(kind), func(r rune) bool { return r < 'a' || r > 'z' })
	return map[string]string{"blocks": "FS", "blocker": "FS", "finish start": "FS", "start start": "SS", "finish finish": "FF", "start finish": "SF"}[strings.Join(words, " ")]
}

func (r *reader) link(t *toolplan.Task, other, kind string, comesFirst bool) {
	later, earlier := t, r.issues[other]
	if earlier == nil {
		if !comesFirst {
			r.Warn("An issue is blocked by one that is not in the export, and does not wait for it", t.ID+" by "+other)
		}
		return
	} else if comesFirst {
		later, earlier = earlier, later
	}
	if link := (toolplan.Link{From: earlier, Type: kind}); !slices.Contains(later.Links, link) {
		later.Links = append(later.Links, link)
	}
}

// minutes reads seconds, or a length such as 1d 4h.
func (r *reader) minutes(row sheet.Row, headings string) *int {
	text, total := r.cell(row, headings), 0.0
	// Seconds are whole, so a mark before three digits is one that a spreadsheet has put between thousands.
	if groups := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(",.' \u00a0\u202f", r) }); len(groups) > 1 &&
		!slices.ContainsFunc(groups[1:], func(group string) bool { return len(group) != 3 || strings.Trim(group, "0123456789") != "" }) {
		text = strings.Join(groups, "")
	}
	for part := range strings.FieldsSeq(text) {
		size, hasUnit := map[byte]float64{'w': 5 * dayMinutes, 'd': dayMinutes, 'h': 60, 'm': 1}[part[len(part)-1]]
		if hasUnit {
			part = part[:len(part)-1]
		}
		amount, err := strconv.ParseFloat(strings.Replace(part, ",", ".", 1), 64)
		if total += amount * cmp.Or(size, 1.0/60); err != nil || !(amount >= 0 && amount < 1e10) {
			fault.Place{Line: row.Line}.Failf("the %s must be a number of seconds, or such as 1d 4h, not %q", headings, fault.Shorten(text))
		}
	}
	if text == "" {
		return nil
	}
	return new(int(math.Round(total)))
}

func (r *reader) isDone(row sheet.Row) bool {
	if category := r.cell(row, "status category"); category != "" {
		return strings.EqualFold(category, "done")
	}
	return r.cell(row, "resolved") != "" || slices.Contains([]string{"done", "closed", "resolved", "cancelled", "canceled"}, strings.ToLower(r.cell(row, "status")))
}

func (r *reader) readWork(row sheet.Row, t *toolplan.Task) {
	original, remaining, done := r.minutes(row, "original estimate"), r.minutes(row, "remaining estimate"), r.isDone(row)
	if last := r.day(row, due); last != 0 && r.Start == 0 {
		r.Warn("The due dates were not read, as nothing shows when work starts. The option start says that")
	} else if last != 0 && !done {
		t.LatestFinish = last + calendar.Day
	}
	if t.EarliestStart = r.day(row, start); t.IsSummary && *cmp.Or(original, remaining, new(0)) == 0 {
		return
	} else if t.IsSummary {
		r.Note("An issue that has an estimate and also sub-tasks got a task for its own work")
		t = &toolplan.Task{Place: t.Place, ID: t.ID, Name: t.Name + " (own work)", Parent: t}
		r.Tasks = append(r.Tasks, t)
	}
	if t.Duration, t.Remaining = *cmp.Or(original, remaining, new(0)), remaining; done {
		t.Remaining, t.EarliestStart, t.Links = new(0), 0, nil
		return
	} else if original == nil && remaining == nil {
		t.Duration = r.guessDuration(row, t)
	} else if spent := r.minutes(row, "time spent"); remaining == nil && spent != nil {
		t.Remaining = new(max(t.Duration-*spent, 0))
	}
	if t.Remaining != nil && *t.Remaining == 0 {
		r.Warn("An issue that is open and has no time remaining takes none", t.ID)
	}
	r.assign(row, t)
}

func (r *reader) guessDuration(row sheet.Row, t *toolplan.Task) int {
	if size, err := strconv.ParseFloat(strings.Replace(r.cell(row, points), ",", ".", 1), 64); err == nil && size >= 0 && size < 1e4 {
		r.Warn("An issue without a time estimate takes a day for each story point", t.ID)
		return int(math.Round(size * dayMinutes))
	}
	r.Warn("An issue without any estimate takes one day", t.ID)
	return dayMinutes
}

func (r *reader) assign(row sheet.Row, t *toolplan.Task) {
	name := r.cell(row, "assignee")
	if name == "" || strings.EqualFold(name, "unassigned") {
		r.Warn("An issue without an assignee waits for nobody", t.ID)
		return
	}
	person := cmp.Or(r.cell(row, "assignee id"), name)
	if r.people[person] == nil {
		r.people[person] = &toolplan.Resource{Place: t.Place, Name: name, Units: 1}
		r.Resources = append(r.Resources, r.people[person])
	}
	t.Assignments = []toolplan.Assignment{{Resource: r.people[person], Units: 1}}
}
