package projects

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/format/grid"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// RecognisesPSPLIB looks for the heading of its precedences.
func RecognisesPSPLIB(text []byte) bool {
	const longestPreamble = 1 << 16
	return bytes.Contains(bytes.ToUpper(text[:min(len(text), longestPreamble)]), []byte("PRECEDENCE RELATIONS"))
}

// ReadPSPLIB reads a project with one mode for each task or several. The file's horizon, due date and tardiness cost bind nothing, and are not read.
func ReadPSPLIB(text []byte) (*draft.Schedule, error) {
	lines := grid.Lines(text)
	precedences, first := section(lines, "PRECEDENCE RELATIONS")
	requests, second := section(lines, "REQUESTS/DURATIONS")
	capacities, third := section(lines, "AVAILABILITIES")
	stocks, fourth := countStocks(lines)
	if err := cmp.Or(fourth, first, second, third); err != nil {
		return nil, err
	}
	p, numbers := &project{}, &grid.Stream{Rows: capacities}
	p.readCapacities(numbers, len(capacities[0].Cells))
	counts, err := p.readPrecedences(precedences)
	if err := cmp.Or(numbers.End("the capacities"), err); err != nil {
		return nil, err
	} else if stocks > len(p.Resources) {
		return nil, capacities[0].Errorf("%d resources are not renewable, but there are only %d capacities", stocks, len(p.Resources))
	}
	for i := range stocks {
		p.Resources[len(p.Resources)-stocks+i].Name, p.Resources[len(p.Resources)-stocks+i].Stock = fmt.Sprint("N", i+1), true
	}
	if err := p.readRequests(requests, counts); err != nil {
		return nil, err
	} else if err := cmp.Or(p.readRelease(lines), p.link()); err != nil {
		return nil, err
	}
	return draft.Of(&p.Schedule), nil
}

// countStocks gives the number of resources that are not renewable, which come last.
func countStocks(lines []grid.Row) (stocks int, err error) {
	for _, line := range lines {
		label, count, _ := strings.Cut(strings.ToLower(strings.Trim(line.Text, " \t-")), ":")
		number, _ := strconv.Atoi(strings.TrimSpace(strings.TrimRight(count, "nd \t")))
		if kind := strings.TrimSpace(label); kind == "nonrenewable" {
			stocks = max(number, 0)
		} else if kind == "doubly constrained" && number != 0 {
			return 0, line.Errorf("this project has doubly constrained resources; state each as one that is renewable and one that is not")
		}
	}
	return stocks, nil
}

// section is the rows of numbers under a heading and its line of column titles.
func section(lines []grid.Row, heading string) ([]grid.Row, error) {
	at := slices.IndexFunc(lines, func(line grid.Row) bool { return strings.Contains(strings.ToUpper(line.Text), heading) })
	if at < 0 {
		return nil, fault.Errorf("the section %s is missing", heading)
	}
	rows := lines[min(at+2, len(lines)):]
	// MMLIB's headings have no colon.
	isHeading := func(line grid.Row) bool { return strings.Contains(line.Text, ":") || strings.Contains(line.Text, "RE") }
	if end := slices.IndexFunc(rows, isHeading); end >= 0 {
		rows = rows[:end]
	}
	if len(rows) == 0 {
		return nil, lines[at].Errorf("the section %s is empty", heading)
	}
	return rows, nil
}

func expectNumber(numbers *grid.Stream, row grid.Row, what string, wanted int) error {
	if number := numbers.Next("number of the "+what, 1); numbers.Err == nil && number != wanted {
		return row.Errorf("expected %s %d, found %d", what, wanted, number)
	}
	return nil
}

// readPrecedences reads a row for each task, and gives their numbers of modes.
func (p *project) readPrecedences(rows []grid.Row) (counts []int, err error) {
	for t, row := range rows {
		numbers := &grid.Stream{Rows: rows[t : t+1]}
		err = expectNumber(numbers, row, "task", t+1)
		counts = append(counts, numbers.Next("number of modes", 1))
		if p.readSuccessors(numbers, t); cmp.Or(err, numbers.End("the successors")) != nil {
			return nil, cmp.Or(err, numbers.End("the successors"))
		}
	}
	return counts, nil
}

// readRequests reads a row for each mode. Only the first of a task starts with the task's number.
func (p *project) readRequests(rows []grid.Row, counts []int) error {
	last := rows[len(rows)-1]
	for t, count := range counts {
		var modes []model.Mode
		for rank := range count {
			if len(rows) == 0 {
				return last.Errorf("%d tasks have durations, but %d have precedences", t, len(counts))
			}
			var err error
			numbers := &grid.Stream{Rows: rows[:1]}
			if rank == 0 {
				err = expectNumber(numbers, rows[0], "task", t+1)
			}
			err = cmp.Or(err, expectNumber(numbers, rows[0], "mode", rank+1))
			if p.readTask(numbers); cmp.Or(err, numbers.End("the demands")) != nil {
				return cmp.Or(err, numbers.End("the demands"))
			}
			read := p.Tasks[len(p.Tasks)-1]
			modes, p.Tasks, rows = append(modes, model.Mode{Duration: read.Duration, Needs: read.Needs}), p.Tasks[:t+1], rows[1:]
		}
		if count > 1 {
			p.Tasks[t].Modes, p.Tasks[t].Needs = modes, nil
		}
	}
	if len(rows) > 0 {
		return rows[0].Errorf("more tasks have durations than the %d that have precedences", len(counts))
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
