package scheduling

import (
	"cmp"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// mostTasks keeps the tables with an entry for every two tasks small.
const mostTasks = 3000

// job is a task on one machine, which should end by its due date.
type job struct {
	name                   string
	release, duration, due int
}

// plainShop throws unless the problem is tasks that each need at most one machine, and nothing else.
func (d *Solver) plainShop() *model.Schedule {
	p, s := d.Problem, d.Problem.Schedule
	switch {
	case s == nil:
		fault.Throw(fault.Errorf("this algorithm is for schedules, and this problem has no tasks"))
	case s.Inferred:
		fault.Throw(fault.Errorf("this algorithm needs the tasks stated as such: in a sheet, a shop's layout or JSON"))
	case s.Extended():
		fault.Throw(fault.Errorf("this algorithm knows only tasks, machines, releases and deadlines, and this plan has more, such as lags, calendars or groups"))
	case len(s.Tasks) > mostTasks:
		fault.Throw(fault.Errorf("this algorithm takes at most %d tasks, not %d", mostTasks, len(s.Tasks)))
	}
	if others := p.Constraints[s.Constraints:]; len(others) > 0 && (d.Horizon == nil || len(others) > len(s.Tasks)) {
		others[0].Place.Failf("this algorithm knows only tasks and machines, and not the constraint %q", others[0].Name)
	}
	for _, r := range s.Resources {
		if r.Capacity > 1 || s.Whole() > 1 || len(r.Breaks) > 0 {
			r.Place.Failf("this algorithm is for machines that take one task at a time and have no breaks, and %q is not one", r.Name)
		}
	}
	for _, t := range s.Tasks {
		if t.Machines != nil || len(t.Needs) > 1 {
			t.Place.Failf("this algorithm is for tasks that each need one given machine, and %q is not one", t.Name)
		}
	}
	return s
}

// machineOf is the machine that a task occupies, or none.
func machineOf(t *model.Task) int {
	if len(t.Needs) == 0 || t.Needs[0].Amount == 0 || t.Duration == 0 {
		return none
	}
	return t.Needs[0].Resource
}

// oneMachine reads the tasks as jobs on one machine. A deadline, or else the horizon, is the due date.
func (d *Solver) oneMachine() (jobs []job) {
	s := d.plainShop()
	for _, t := range s.Tasks {
		due := cmp.Or(t.Deadline, d.Horizon)
		switch first := &s.Tasks[0]; {
		case t.Duration == 0:
			t.Place.Failf("this algorithm is for tasks that take time, and %q takes none", t.Name)
		case machineOf(&t) != machineOf(first):
			t.Place.Failf("this algorithm is for one machine, and %q is not on that of %q", t.Name, first.Name)
		case len(t.After) > 0:
			t.Place.Failf("this algorithm is for independent tasks, and %q comes after %q; in a sheet, give each row a job of its own", t.Name, s.Tasks[t.After[0]].Name)
		case due == nil:
			t.Place.Failf("this algorithm needs a deadline for every task, or a horizon, and %q has none", t.Name)
		}
		jobs = append(jobs, job{t.Name, t.Release, t.Duration, min(*due, *cmp.Or(d.Horizon, due))})
	}
	return jobs
}

func upTo(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

func without(items []int, item int) []int {
	return slices.DeleteFunc(slices.Clone(items), func(other int) bool { return other == item })
}
