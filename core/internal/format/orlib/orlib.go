// Package orlib reads a job shop in the OR-Library's layout: a line with the numbers of jobs and
// machines, then a line for each job with a machine and a duration for each of its operations.
package orlib

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/leeway-solver/leeway/core/internal/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// row is a line of numbers.
type row struct {
	line  int
	text  string
	cells []string
}

// Recognises reports whether the first line that starts with a number holds two numbers.
func Recognises(text []byte) bool {
	const longestPreamble = 1 << 16
	rows := dataRows(text[:min(len(text), longestPreamble)])
	return len(rows) > 0 && len(rows[0].cells) == 2
}

// Read reads a job shop.
func Read(text []byte) (*model.Problem, error) {
	rows := dataRows(text)
	if len(rows) == 0 {
		return nil, fault.Place{Line: 1}.Errorf("no line gives the numbers of jobs and machines")
	}
	jobs, machines, err := rows[0].size()
	if err != nil {
		return nil, err
	}
	s, builder := &model.Schedule{}, model.NewBuilder()
	for job, r := range rows[1:] {
		if job == jobs {
			return nil, r.place(0).Errorf("this is one row more than the %d jobs of line %d", jobs, rows[0].line)
		}
		if err := r.readJob(job+1, machines, s, builder); err != nil {
			return nil, err
		}
	}
	if len(rows)-1 < jobs {
		return nil, rows[len(rows)-1].place(0).Errorf("the file ends after %d of the %d jobs of line %d", len(rows)-1, jobs, rows[0].line)
	}
	if err := nameMachines(s, machines); err != nil {
		return nil, err
	}
	if err := builder.SetSchedule(s); err != nil {
		return nil, err
	}
	return builder.Build()
}

// dataRows leaves out comments, rules of + signs, and any title above the first line of numbers.
func dataRows(text []byte) []row {
	var rows []row
	for i, line := range strings.Split(string(text), "\n") {
		line, _, _ = strings.Cut(line, "#")
		cells := strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || r == ',' || r == ';' })
		isTitle := len(rows) == 0 && slices.ContainsFunc(cells, func(cell string) bool {
			_, err := strconv.ParseFloat(cell, 64)
			return err != nil
		})
		if len(cells) > 0 && !isTitle && !strings.HasPrefix(cells[0], "++") {
			rows = append(rows, row{i + 1, line, cells})
		}
	}
	return rows
}

func (r row) size() (jobs, machines int, err error) {
	if len(r.cells) != 2 {
		return 0, 0, r.place(0).Errorf("expected two numbers, of jobs and of machines, but found %d", len(r.cells))
	}
	if jobs, err = r.number(0, "number of jobs", 1); err != nil {
		return 0, 0, err
	}
	if machines, err = r.number(1, "number of machines", 1); err != nil {
		return 0, 0, err
	}
	if jobs*machines > model.MaxVariables {
		return 0, 0, r.place(0).Errorf("%d jobs on %d machines exceed the limit of 1,000,000 variables", jobs, machines)
	}
	return jobs, machines, nil
}

// readJob adds the job's tasks. Each needs, for now, the machine's number as the file gives it.
func (r row) readJob(job, machines int, s *model.Schedule, builder *model.Builder) error {
	if len(r.cells) != 2*machines {
		return fault.Place{Line: r.line}.Errorf(
			"the row of job %d has %d numbers, but needs %d: a machine and a duration for each of %d operations", job, len(r.cells), 2*machines, machines)
	}
	for operation := range machines {
		machine, err := r.number(2*operation, "machine", 0)
		if err != nil {
			return err
		}
		task := model.Task{
			Name:  fmt.Sprintf("J%d_%d", job, operation+1),
			Job:   fmt.Sprintf("J%d", job),
			Place: fault.Place{Line: r.line},
			Needs: []model.Need{{Resource: machine, Amount: 1}},
		}
		if task.Duration, err = r.number(2*operation+1, "duration", 0); err != nil {
			return err
		}
		if operation > 0 {
			task.After = []int{len(s.Tasks) - 1}
		}
		if err := builder.AddTask(&task); err != nil {
			return err
		}
		s.Tasks = append(s.Tasks, task)
	}
	return nil
}

// nameMachines declares the machines, which the file numbers from 0 or from 1.
func nameMachines(s *model.Schedule, machines int) error {
	first := 1
	for _, task := range s.Tasks {
		first = min(first, task.Needs[0].Resource)
	}
	for _, task := range s.Tasks {
		if number := task.Needs[0].Resource; number >= first+machines {
			return task.Place.Errorf("%s is on machine %d, but the machines are %d to %d", task.Name, number, first, first+machines-1)
		}
		task.Needs[0].Resource -= first
	}
	for m := range machines {
		s.Resources = append(s.Resources, model.Resource{Name: fmt.Sprintf("M%d", first+m), Capacity: 1})
	}
	return nil
}

func (r row) number(cell int, meaning string, least int) (int, error) {
	v, err := strconv.ParseInt(r.cells[cell], 10, 32)
	if err != nil || int(v) < least {
		return 0, r.place(cell).Errorf("the %s must be an integer from %d up to the limit of 2^31, not %q", meaning, least, fault.Shorten(r.cells[cell]))
	}
	return int(v), nil
}

func (r row) place(cell int) fault.Place {
	at := 0
	for _, earlier := range r.cells[:cell] {
		at += strings.Index(r.text[at:], earlier) + len(earlier)
	}
	at += strings.Index(r.text[at:], r.cells[cell])
	return fault.Place{Line: r.line, Column: len([]rune(r.text[:at])) + 1}
}
