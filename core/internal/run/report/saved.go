package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// This file compares the rows of a plan with the dates that its file has saved.

const follows = "it follows "

// comparison has, for each task of the schedule, its draft and how far its start and its end lie after the saved ones.
type comparison struct {
	*model.Schedule
	stated []*draft.Task
	later  [][2]int
}

// CompareWithSaved lists the rows that differ, or nil if no dates are saved. The others get the saved form of their end,
// as one moment of work is both a close and the next opening. It gives the last end too.
func CompareWithSaved(stated *draft.Schedule, s *model.Schedule, rows []api.Row) (finishesAt string, differences []api.Difference) {
	c, byName := &comparison{s, make([]*draft.Task, len(rows)), make([][2]int, len(rows))}, map[string]*draft.Task{}
	for i := 0; stated != nil && s.Clock != nil && i < len(stated.Tasks); i++ {
		if t := &stated.Tasks[i]; t.PlannedStart != nil && t.PlannedStart.Date != nil {
			byName[t.Name], differences = t, []api.Difference{}
		}
	}
	for i := range rows {
		if row := &rows[i]; byName[row.Name] != nil {
			c.stated[i] = byName[row.Name]
			c.compare(i, row)
		}
		finishesAt = max(finishesAt, rows[i].EndsAt)
	}
	var links []*model.Link
	for i, row := range rows {
		if c.later[i] == [2]int{} {
			continue
		} else if links == nil {
			links = s.AllLinks()
		}
		d := api.Difference{Name: row.Name, ID: row.ID, StartsAt: row.StartsAt, EndsAt: row.EndsAt, SavedStartsAt: c.stated[i].PlannedStart.String(), Cause: c.cause(i, links)}
		if end := c.stated[i].Saved.End; end != nil {
			d.SavedEndsAt = end.String()
		}
		differences = append(differences, d)
	}
	return finishesAt, differences
}

func (c *comparison) compare(i int, row *api.Row) {
	t, start, end := &c.Tasks[i], c.stated[i].PlannedStart, c.stated[i].Saved.End
	working := cmp.Or(t.Mode(0).Working, c.Calendar)
	if t.Mode(0).Working == nil && t.Longest() > 0 || t.HasCalendar && t.Calendar == nil {
		working = nil
	}
	after := func(saved *draft.Moment, isEnd bool, step int, shown string) int {
		if saved == nil || saved.Date.Bare && strings.HasPrefix(shown, saved.String()) {
			return 0
		}
		ticks, perStep := c.Clock.Steps(*saved.Date, isEnd && t.Longest() > 0)
		own := working.Worked(step)
		return cmp.Or(own-working.Worked(interval.FloorDiv(ticks, perStep)), own-working.Worked(interval.CeilDiv(ticks, perStep)))
	}
	if c.later[i] = [2]int{after(start, false, row.Start, row.StartsAt), after(end, true, row.End, row.EndsAt)}; c.later[i] != [2]int{} || end == nil || end.Date.Bare {
		return
	} else if t.Longest() == 0 {
		row.StartsAt, row.EndsAt = start.String(), end.String()
	} else if opening := c.Clock.Date(c.Clock.Tick(working.Next(row.End), false)); opening == *end.Date {
		row.EndsAt = end.String()
	}
}

func (c *comparison) cause(i int, links []*model.Link) string {
	saved, later := c.stated[i].Saved, c.later[i][0]
	if later == 0 {
		return cmp.Or(saved.LengthCause, saved.StartCause)
	} else if saved.StartCause != "" {
		return saved.StartCause
	}
	isLinked := false
	for _, link := range links {
		if !slices.Contains(link.Later.Tasks, i) {
			continue
		}
		for _, earlier := range link.Earlier.Tasks {
			if isLinked = true; c.later[earlier][map[bool]int{true: 1}[link.Earlier.IsEnd]]*later > 0 {
				return follows + c.Tasks[earlier].Name
			}
		}
	}
	switch {
	case later > 0 && isLinked && c.stated[i].Due != nil:
		return "its date constraint contradicts a link"
	case later > 0 && isLinked:
		return "its saved start is sooner than its links and dates allow"
	case later < 0 && saved.LengthCause == "":
		return "it is saved later than any link or date demands"
	}
	return saved.LengthCause
}

// RemarksOn has a warning for each cause of the differences, or a note that there are none.
func RemarksOn(stated *draft.Schedule, differences []api.Difference) (warnings, notes []string) {
	if differences == nil {
		return nil, nil
	}
	tool := cmp.Or(stated.Tool, "the file")
	if len(differences) == 0 {
		return nil, []string{fmt.Sprintf("Every task has the dates that %s gives it.", tool)}
	}
	var causes []string
	tasks := map[string][]string{}
	for _, d := range differences {
		cause := cmp.Or(d.Cause, "of something that Leeway does not know")
		if strings.HasPrefix(cause, follows) {
			cause = follows + "another that differs"
		}
		if tasks[cause] == nil {
			causes = append(causes, cause)
		}
		tasks[cause] = append(tasks[cause], d.Name)
	}
	for _, cause := range causes {
		warnings = append(warnings, fmt.Sprintf("A task has other dates than %s gives it, because %s: %s.", tool, cause, fault.Listed(tasks[cause])))
	}
	return warnings, nil
}
