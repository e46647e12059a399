package projects

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/fault"
	"github.com/leeway-solver/leeway/core/internal/format/grid"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// RecognisesPSPLIB looks for the heading of its precedences.
func RecognisesPSPLIB(text []byte) bool {
	const longestPreamble = 1 << 16
	return bytes.Contains(bytes.ToUpper(text[:min(len(text), longestPreamble)]), []byte("PRECEDENCE RELATIONS"))
}

// ReadPSPLIB reads a single-mode project. The file's horizon, due date and tardiness cost bind nothing, and are not read.
func ReadPSPLIB(text []byte) (*model.Problem, error) {
	lines := grid.Lines(text)
	for _, line := range lines {
		label, _, _ := strings.Cut(strings.ToLower(strings.Trim(line.Text, " \t-")), ":")
		if kind := strings.TrimSpace(label); kind == "nonrenewable" || kind == "doubly constrained" {
			if _, count, _ := strings.Cut(line.Text, ":"); !strings.HasPrefix(strings.TrimSpace(count), "0") {
				return nil, line.Errorf("this project has %s resources, and Leeway reads only renewable ones", kind)
			}
		}
	}
	precedences, first := section(lines, "PRECEDENCE RELATIONS")
	requests, second := section(lines, "REQUESTS/DURATIONS")
	capacities, third := section(lines, "RESOURCEAVAILABILITIES")
	if err := cmp.Or(first, second, third); err != nil {
		return nil, err
	}
	p, numbers := &project{}, &grid.Stream{Rows: capacities}
	p.readCapacities(numbers, len(capacities[0].Cells))
	if err := cmp.Or(
		numbers.End("the capacities"),
		eachTask(precedences, "successors", p.readSuccessors),
		eachTask(requests, "demands", func(numbers *grid.Stream, _ int) { p.readTask(numbers) }),
	); err != nil {
		return nil, err
	}
	if len(requests) != len(precedences) {
		return nil, requests[len(requests)-1].Errorf("%d tasks have durations, but %d have precedences", len(requests), len(precedences))
	}
	if err := p.readRelease(lines); err != nil {
		return nil, err
	}
	return p.build()
}

// section is the rows of numbers under a heading and its line of column titles.
func section(lines []grid.Row, heading string) ([]grid.Row, error) {
	at := slices.IndexFunc(lines, func(line grid.Row) bool { return strings.Contains(strings.ToUpper(line.Text), heading) })
	if at < 0 {
		return nil, fault.Errorf("the section %s is missing", heading)
	}
	rows := lines[min(at+2, len(lines)):]
	if end := slices.IndexFunc(rows, func(line grid.Row) bool { return strings.Contains(line.Text, ":") }); end >= 0 {
		rows = rows[:end]
	}
	if len(rows) == 0 {
		return nil, lines[at].Errorf("the section %s is empty", heading)
	}
	return rows, nil
}

// eachTask reads rows that start with the number of a task and its one mode.
func eachTask(rows []grid.Row, content string, read func(numbers *grid.Stream, task int)) error {
	for t, row := range rows {
		numbers := &grid.Stream{Rows: rows[t : t+1]}
		if number := numbers.Next("number of the task", 1); numbers.Err == nil && number != t+1 {
			return row.Errorf("expected task %d, found %d", t+1, number)
		}
		if numbers.Next("mode", 1) > 1 {
			return row.Errorf("task %d has several modes, and Leeway reads only single-mode projects", t+1)
		}
		read(numbers, t)
		if err := numbers.End("the " + content); err != nil {
			return err
		}
	}
	return nil
}

func (p *project) readRelease(lines []grid.Row) error {
	rows, _ := section(lines, "PROJECT INFORMATION")
	if rows == nil {
		return nil
	} else if len(rows) > 1 {
		return rows[1].Errorf("this is a second project, and Leeway reads one at a time")
	}
	release, err := rows[0].Number(2, "release date", 0)
	for t := range p.Tasks {
		p.Tasks[t].Release = release
	}
	return err
}
