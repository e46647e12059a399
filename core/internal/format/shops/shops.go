// Package shops reads the classic layouts of job shops, flow shops, open shops and flexible job shops.
// Each starts with a line that gives the numbers of jobs and machines.
package shops

import (
	"fmt"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/grid"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// shop is a file's first line, the rows below it, and the operations read from those.
type shop struct {
	head           grid.Row
	rows           []grid.Row
	jobs, machines int
	// operations are in order, job by job.
	operations []operation
}

type operation struct {
	machine, duration int
	// line gives its machine.
	line int
}

// open reads the first line. Taillard's has seeds and bounds after the two numbers, and labels between the rows.
func open(text []byte) (*shop, error) {
	rows := slices.DeleteFunc(grid.Rows(text), isLabel)
	if len(rows) == 0 {
		return nil, fault.Place{Line: 1}.Errorf("no line gives the numbers of jobs and machines")
	}
	s := &shop{head: rows[0], rows: rows[1:]}
	var err error
	if s.jobs, err = s.head.Number(0, "number of jobs", 1); err != nil {
		return nil, err
	}
	if s.machines, err = s.head.Number(1, "number of machines", 1); err != nil {
		return nil, err
	}
	if s.jobs*s.machines > model.MaxVariables {
		return nil, s.head.Place(0).Errorf("%d jobs on %d machines exceed the limit of 1,000,000 variables", s.jobs, s.machines)
	}
	return s, nil
}

// expectRows checks that there are so many rows, each with so many numbers.
func (s *shop) expectRows(count, width int, what, content string) error {
	last := s.head
	for i, row := range s.rows {
		if last = row; i == count {
			return row.Errorf("this is one row more than the %d %s of line %d", count, what, s.head.Line)
		} else if len(row.Cells) != width {
			return row.Errorf("row %d has %d numbers, but needs %d: %s", i+1, len(row.Cells), width, content)
		}
	}
	if len(s.rows) < count {
		return last.Errorf("the file ends after %d of the %d %s of line %d", len(s.rows), count, what, s.head.Line)
	}
	return nil
}

// cell is one number of the file.
type cell struct {
	grid.Row
	at int
}

// read takes the duration and the machine of each operation from the cells that locate gives.
// Without a cell for the machine, the i-th operation is on machine i, from 1.
func (s *shop) read(locate func(job, i int) (duration cell, machine *cell)) error {
	for job := range s.jobs {
		for i := range s.machines {
			duration, machine := locate(job, i)
			o := operation{machine: i + 1, line: duration.Line}
			var err error
			if machine != nil {
				o.line = machine.Line
				if o.machine, err = machine.Number(machine.at, "machine", 0); err != nil {
					return err
				}
			}
			if o.duration, err = duration.Number(duration.at, "duration", 0); err != nil {
				return err
			}
			s.operations = append(s.operations, o)
		}
	}
	return nil
}

// build makes the problem. Machines count from 0 or from 1. If a job's operations are not ordered,
// the job is one more resource, as it can be in only one place at a time.
func (s *shop) build(ordered bool) (*model.Problem, error) {
	schedule, builder := &model.Schedule{}, model.NewBuilder()
	first := min(slices.MinFunc(s.operations, func(a, b operation) int { return a.machine - b.machine }).machine, 1)
	schedule.Resources = s.resources(first)
	for t, o := range s.operations {
		job, i := fmt.Sprint("J", t/s.machines+1), t%s.machines
		task := model.Task{
			Name: fmt.Sprint(job, "_", i+1), Job: job, Place: fault.Place{Line: o.line}, Duration: o.duration,
			Needs: []model.Need{{Resource: o.machine - first, Amount: 1}},
		}
		if o.machine >= first+s.machines {
			return nil, s.noSuchMachine(&task, o.machine, first)
		}
		if !ordered && i == 0 {
			schedule.Resources = append(schedule.Resources, model.Resource{Name: job, Place: task.Place, Capacity: 1})
		}
		if !ordered {
			task.Needs = append(task.Needs, model.Need{Resource: len(schedule.Resources) - 1, Amount: 1})
		} else if i > 0 {
			task.After = []int{t - 1}
		}
		schedule.Tasks = append(schedule.Tasks, task)
	}
	return builder.BuildSchedule(schedule)
}

func (s *shop) resources(first int) []model.Resource {
	resources := make([]model.Resource, s.machines)
	for m := range resources {
		resources[m] = model.Resource{Name: fmt.Sprint("M", first+m), Capacity: 1}
	}
	return resources
}

func (s *shop) noSuchMachine(task *model.Task, machine, first int) error {
	return task.Place.Errorf("%s is on machine %d, but the machines are %d to %d", task.Name, machine, first, first+s.machines-1)
}
