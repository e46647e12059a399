// Package projects reads projects, in the layouts of PSPLIB and of Patterson.
// Tasks are named T1, T2, … and resources R1, R2, …, as the file numbers them.
package projects

import (
	"fmt"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/grid"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// project is a schedule whose tasks are being read. Both layouts list successors, not predecessors.
type project struct {
	model.Schedule
	successions []succession
}

type succession struct {
	from, to int
	place    fault.Place
}

func (p *project) readCapacities(numbers *grid.Stream, count int) {
	for r := 0; r < count && numbers.Err == nil; r++ {
		capacity := numbers.Next("capacity of a resource", 0)
		p.Resources = append(p.Resources, model.Resource{Name: fmt.Sprint("R", r+1), Capacity: capacity, Place: numbers.Place()})
	}
}

// readTask reads a duration, and a demand for each resource.
func (p *project) readTask(numbers *grid.Stream) {
	task := model.Task{Name: fmt.Sprint("T", len(p.Tasks)+1), Duration: numbers.Next("duration of a task", 0)}
	task.Place = numbers.Place()
	for r := range p.Resources {
		if amount := numbers.Next("demand for a resource", 0); amount > 0 {
			task.Needs = append(task.Needs, model.Need{Resource: r, Amount: amount})
		}
	}
	p.Tasks = append(p.Tasks, task)
}

// readSuccessors reads their number, and then each of them.
func (p *project) readSuccessors(numbers *grid.Stream, task int) {
	for count := numbers.Next("number of successors", 0); count > 0 && numbers.Err == nil; count-- {
		successor := numbers.Next("successor", 1)
		p.successions = append(p.successions, succession{task, successor - 1, numbers.Place()})
	}
}

func (p *project) build() (*model.Problem, error) {
	if err := p.link(); err != nil {
		return nil, err
	}
	return model.NewBuilder().BuildSchedule(&p.Schedule)
}

func (p *project) link() error {
	for _, s := range p.successions {
		if s.to >= len(p.Tasks) {
			return s.place.Errorf("task %d has the successor %d, but there are only %d tasks", s.from+1, s.to+1, len(p.Tasks))
		}
		p.Tasks[s.to].After = append(p.Tasks[s.to].After, s.from)
	}
	return nil
}
