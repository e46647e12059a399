package propagator

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// This file has the propagators for the modes and the members that tasks choose.

// staffing fills as many seats as the modes that are left take, in the order of the group.
type staffing struct{ *model.Staffing }

// Staffing posts a task's need for members.
func (p *Poster) Staffing(r *model.Staffing) bool {
	p.Engine.Post(staffing{r}, 30+20*len(r.Seats)).Wake(engine.OnAny, r.Scope()...)
	return true
}

func (c staffing) Propagate(e *engine.Engine) bool {
	counts := interval.None()
	for rank := range ranks(e, c.Task) {
		count := c.Count(rank)
		if count <= len(c.Seats) && (count == 0 || e.Max(c.Seats[count-1]) > 0) && (count == len(c.Seats) || e.Min(c.Seats[count]) == 0) {
			counts = counts.Join(interval.Point(count))
		} else if !dropMode(e, c.Task, rank) {
			return false
		}
	}
	for seat, x := range c.Seats {
		if seat >= counts.Max && !e.Fix(x, 0) || seat < counts.Min && !e.SetMin(x, 1) {
			return false
		}
		if seat > 0 && seat < counts.Min && (!e.SetMin(x, e.Min(c.Seats[seat-1])+1) || !e.SetMax(c.Seats[seat-1], e.Max(x)-1)) {
			return false
		}
	}
	return true
}

// sureDemand is the least that a task takes of a resource in one mode. For a group, that includes what it takes of the members.
func sureDemand(e *engine.Engine, s *model.Schedule, t *model.Task, rank, resource int) (amount int) {
	mode, members := t.Mode(rank), s.Resources[resource].Members
	counts := func(r int) bool { return r == resource || slices.Contains(members, r) }
	for _, need := range mode.Needs {
		if s.Resources[need.Resource].Members == nil && counts(need.Resource) {
			amount += need.Amount
		}
	}
	for _, crew := range t.Crews {
		count, each := s.SeatsIn(mode, crew.Group)
		for _, x := range crew.Seats[:min(count, len(crew.Seats))] {
			if crew.Group == resource || e.Fixed(x) && e.Min(x) > 0 && counts(s.Resources[crew.Group].Members[e.Min(x)-1]) {
				amount += each
			}
		}
	}
	return amount
}

// stock drops the modes that take more than the others leave.
type stock struct {
	*model.Stock
	schedule *model.Schedule
	least    []int
}

// Stock posts a resource that is used up.
func (p *Poster) Stock(r *model.Stock) bool {
	p.Engine.Post(&stock{r, p.Problem.Schedule, make([]int, len(r.Tasks))}, 50+60*len(r.Tasks)).Wake(engine.OnAny, r.Scope()...)
	return true
}

func (c *stock) Propagate(e *engine.Engine) bool {
	spare := c.Most
	for i, t := range c.Tasks {
		c.least[i] = interval.Huge
		for rank := range ranks(e, t) {
			c.least[i] = min(c.least[i], sureDemand(e, c.schedule, t, rank, c.Resource))
		}
		spare -= c.least[i]
	}
	for i, t := range c.Tasks {
		for rank := range ranks(e, t) {
			if sureDemand(e, c.schedule, t, rank, c.Resource)-c.least[i] > spare && !dropMode(e, t, rank) {
				return false
			}
		}
	}
	return true
}
