package model

import (
	"fmt"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
)

// SameOrder is the rule that no job overtakes another: it makes a flow shop a permutation flow shop.
type SameOrder struct {
	// Jobs has the starts of each job's tasks, stage by stage.
	Jobs [][]int
}

// Scope implements Rule.
func (r *SameOrder) Scope() []int { return slices.Concat(r.Jobs...) }

// Holds implements Rule.
func (r *SameOrder) Holds(values []int) bool { return r.Culprits(values) == nil }

// Culprits implements Blaming: the tasks of two jobs that change places.
func (r *SameOrder) Culprits(values []int) []int {
	jobs := r.sorted(values)
	for i := 1; i < len(jobs); i++ {
		for stage, x := range jobs[i] {
			if values[jobs[i-1][stage]] > values[x] {
				return []int{jobs[i-1][0], jobs[i][0], jobs[i-1][stage], x}
			}
		}
	}
	return nil
}

func (r *SameOrder) sorted(values []int) [][]int {
	return slices.SortedFunc(slices.Values(r.Jobs), func(a, b []int) int {
		return slices.CompareFunc(a, b, func(x, y int) int { return values[x] - values[y] })
	})
}

// Survey implements Surveying. A task can go as far as the start of the next job that differs at another stage.
func (r *SameOrder) Survey(values []int) func(position, sign, limit int) int {
	jobs, stages, rank := r.sorted(values), len(r.Jobs[0]), map[int]int{}
	for i, job := range jobs {
		rank[job[0]] = i
	}
	return func(position, sign, limit int) int {
		own, stage := r.Jobs[position/stages], position%stages
		for i := rank[own[0]] + sign; i >= 0 && i < len(jobs); i += sign {
			for other, x := range jobs[i] {
				if other != stage && values[x] != values[own[other]] {
					return min(limit, sign*(values[jobs[i][stage]]-values[own[stage]]))
				}
			}
		}
		return limit
	}
}

// WithSameOrder returns a copy of a flow shop in which every machine takes the jobs in the same order.
func (p *Problem) WithSameOrder() (*Problem, error) {
	if p.Schedule == nil {
		return nil, fault.Errorf("option permutation is for flow shops, and this problem has no tasks")
	}
	rule, routes, rowOf := &SameOrder{}, []string{}, map[string]int{}
	var names []string
	for _, task := range p.Schedule.Tasks {
		if task.Job == "" {
			return nil, fault.Errorf("option permutation is for flow shops, and the task %q belongs to no job", task.Name)
		}
		row, known := rowOf[task.Job]
		if !known {
			row, rowOf[task.Job] = len(names), len(names)
			rule.Jobs, routes, names = append(rule.Jobs, nil), append(routes, ""), append(names, task.Job)
		}
		rule.Jobs[row], routes[row] = append(rule.Jobs[row], task.Start), routes[row]+fmt.Sprint(task.Needs, len(task.Machines))
	}
	if other := slices.IndexFunc(routes, func(route string) bool { return route != routes[0] }); other >= 0 {
		return nil, fault.Errorf("option permutation is for flow shops, and the jobs %q and %q visit the machines in different orders", names[0], names[other])
	}
	return p.With(Constraint{Rule: rule, Name: "the same order of jobs on every machine"}), nil
}

// Accept implements Kind.
func (r *SameOrder) Accept(visitor any) bool {
	v, ok := visitor.(interface{ SameOrder(*SameOrder) bool })
	return ok && v.SameOrder(r)
}
