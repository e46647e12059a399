// Package serial gives a schedule its first solution, by serial schedule generation (Kolisch 1996).
package serial

import (
	"slices"
	"sort"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Name is the name of the method.
const Name = "serial"

// Begin offers a run its first schedule, with so much slack after every task or, until one is on time, with less.
// It knows only the tasks and resources, so other constraints may make it no more than a hint.
func Begin(run *search.Run, slack int) {
	if run.Problem.Schedule == nil {
		return
	}
	for ; !run.Budget.Over(); slack /= 4 {
		if run.Offer(generate(run, slack), Name).Value > search.NoSolution || slack == 0 {
			return
		}
	}
}

func generate(run *search.Run, slack int) []int {
	p := run.Problem
	tasks, values := p.Schedule.Tasks, make([]int, len(p.Variables))
	for x := range values {
		values[x] = p.Range(x).Min
	}
	profiles := make([]profile, len(p.Schedule.Resources))
	for r, resource := range p.Schedule.Resources {
		profiles[r] = profile{{-interval.Huge, resource.Capacity}, {interval.Huge, 0}}
		for _, pause := range resource.Breaks {
			profiles[r].take(pause.From, pause.To, resource.Capacity)
		}
	}
	ends := make([]int, len(tasks))
	for _, t := range byUrgency(tasks) {
		task, ready := tasks[t], tasks[t].Release
		for _, earlier := range task.After {
			ready = max(ready, ends[earlier])
		}
		// Of its machines, it takes the one on which it ends first.
		for rank := range tasks[t].Machines {
			end := func(on model.Task) int { return earliest(profiles, &on, ready, slack) + on.Duration }
			if rank == 0 || end(tasks[t].On(rank)) < end(task) {
				task, values[task.Choice] = tasks[t].On(rank), rank
			}
		}
		start := earliest(profiles, &task, ready, slack)
		values[task.Start], ends[t] = start, start+task.Duration+slack
		for _, need := range needs(&task) {
			profiles[need.Resource].take(start, ends[t], need.Amount)
			if !run.Budget.Spend(200 + len(profiles[need.Resource])) {
				return values
			}
		}
	}
	return values
}

func needs(task *model.Task) []model.Need {
	return slices.DeleteFunc(slices.Clone(task.Needs), func(need model.Need) bool { return need.Amount == 0 || task.Duration == 0 })
}

// earliest is the first moment, from start on, at which a task and its slack fit on all its resources.
func earliest(profiles []profile, task *model.Task, start, slack int) int {
	for before, wanted := -1, needs(task); before != start; {
		before = start
		for _, need := range wanted {
			start = profiles[need.Resource].fit(start, task.Duration+slack, need.Amount)
		}
	}
	return start
}

// byUrgency orders the tasks by their latest starts, which keeps every precedence.
func byUrgency(tasks []model.Task) []int {
	order, _ := model.TopologicalOrder(len(tasks), func(t int) []int { return tasks[t].After })
	latest := slices.Repeat([]int{model.MaxTime}, len(tasks))
	for _, t := range slices.Backward(order) {
		if deadline := tasks[t].Deadline; deadline != nil {
			latest[t] = min(latest[t], *deadline)
		}
		latest[t] -= tasks[t].Duration
		for _, earlier := range tasks[t].After {
			latest[earlier] = min(latest[earlier], latest[t])
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return latest[a] - latest[b] })
	return order
}

// profile is how much of a resource is free, from each moment until the next.
type profile []struct{ from, free int }

func (p *profile) find(moment int) int {
	return sort.Search(len(*p), func(i int) bool { return (*p)[i].from > moment }) - 1
}

// fit is the first moment, from start on, at which so much is free for so long.
func (p *profile) fit(start, length, amount int) int {
	for i := p.find(start); (*p)[i].from < start+length; i++ {
		if (*p)[i].free < amount {
			start = (*p)[i+1].from
		}
	}
	return start
}

func (p *profile) take(from, to, amount int) {
	for _, moment := range [2]int{from, to} {
		if i := p.find(moment); (*p)[i].from != moment {
			*p = slices.Insert(*p, i+1, (*p)[i])
			(*p)[i+1].from = moment
		}
	}
	for i := p.find(from); (*p)[i].from < to; i++ {
		(*p)[i].free -= amount
	}
}
