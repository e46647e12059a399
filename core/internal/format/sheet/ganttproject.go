package sheet

import (
	"slices"
	"strings"
)

// This file reads what GanttProject's CSV has beyond a plain sheet.

func (t *table) column(simpleHeadings string) int {
	return slices.IndexFunc(t.header.cells, func(cell string) bool { return among(readHeading(cell).simple, simpleHeadings) })
}

// takeGanttProjectsResources cuts off the table of resources that follows the tasks, and restates links and loads as other sheets have them.
func (r *reader) takeGanttProjectsResources() {
	id, name := r.header.at(r.column("id")), r.header.at(r.column("name nom nombre nome"))
	under := func(line row, heading string) int {
		return slices.IndexFunc(line.cells, func(cell string) bool { return heading != "" && strings.EqualFold(cell, heading) })
	}
	end := slices.IndexFunc(r.rows, func(line row) bool {
		return under(line, id) >= 0 && under(line, name) >= 0 && len(filledCells(line)) < len(filledCells(r.header))
	})
	if end < 0 && (r.column("begindate") < 0 || r.column("enddate") < 0 || r.column("outlinenumber coordinator") < 0) {
		return
	} else if end < 0 {
		end = len(r.rows)
	}
	names := map[string]string{}
	for _, line := range r.rows[end:] {
		names[line.at(under(r.rows[end], id))] = line.at(under(r.rows[end], name))
	}
	r.plan.Tool, r.rows = "GanttProject", r.rows[:end]
	people, loads := r.column("resources"), r.column("assignments")
	for _, line := range r.rows {
		for at, cell := range line.cells {
			if links, restated := ganttProjectsLinks(cell); restated {
				line.cells[at] = links
			}
		}
		if assigned, known := assignments(line.at(loads), names); known && line.at(people) != "" {
			line.cells[people], line.cells[loads] = assigned, ""
		}
		// The coordinator is one of the resources.
		if at := r.column("coordinator"); line.at(at) != "" && people >= 0 {
			line.cells[at] = ""
		}
	}
}

// ganttProjectsLinks restates a list such as 0-FS=P-1D;2-SS>P3D, where > marks a rubber link.
func ganttProjectsLinks(cell string) (links string, restated bool) {
	parts := strings.Split(cell, ";")
	for at, part := range parts {
		id, rest, typed := strings.Cut(strings.TrimSpace(part), "-")
		if !isDigits(id) || typed && (len(rest) < 2 || linkType(rest[:2]) == "") {
			return "", false
		} else if !typed {
			continue
		}
		if parts[at], restated = id+rest[:2], true; len(rest) > 2 {
			parts[at] += strings.Replace("+"+strings.Trim(rest[2:], "=>PD"), "+-", "-", 1)
		}
	}
	return strings.Join(parts, ";"), restated
}

// assignments restates ids with loads, such as 1:50.00;2:100.00.
func assignments(cell string, names map[string]string) (text string, known bool) {
	parts := strings.Split(cell, ";")
	for at, part := range parts {
		id, load, found := strings.Cut(part, ":")
		if !found || names[id] == "" {
			return "", false
		}
		parts[at] = names[id] + "[" + strings.TrimSuffix(load, ".00") + "%]"
	}
	return strings.Join(parts, ";"), true
}

// keepGanttProjectsStarts lets a task without a link start no sooner than it is saved to, as that tool has no start of the project.
func (r *reader) keepGanttProjectsStarts() {
	for i := range r.plan.Tasks {
		if t := &r.plan.Tasks[i]; r.plan.Tool != "" && r.plan.Start != nil && t.After == nil && t.Release == nil {
			t.Release = t.PlannedStart
		}
	}
}
