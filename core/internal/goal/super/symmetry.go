package super

import (
	"fmt"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
)

// IdenticalJobs lists the classes of identical jobs of a schedule, each job as the starts of its tasks.
// Swapping two such jobs maps super solutions onto super solutions (theorem 5 of the paper).
type IdenticalJobs [][][]int

// FindIdenticalJobs looks at a problem as it was read. A job here is a group of tasks that precedences connect.
func FindIdenticalJobs(p *model.Problem, rules *Rules) IdenticalJobs {
	if p.Schedule == nil || p.Schedule.Inferred || p.Schedule.Flexible() || p.Schedule.Extended() || rules.Position != nil {
		return nil
	}
	tasks, special := p.Schedule.Tasks, singledOut(p)
	var identical IdenticalJobs
	classOf := map[string]int{}
	for _, job := range jobs(tasks) {
		starts := make([]int, len(job))
		for i, t := range job {
			starts[i] = tasks[t].Start
		}
		if slices.ContainsFunc(starts, func(x int) bool { return special[x] }) {
			continue
		}
		form := describe(job, tasks, rules)
		if _, known := classOf[form]; !known {
			classOf[form], identical = len(identical), append(identical, nil)
		}
		identical[classOf[form]] = append(identical[classOf[form]], starts)
	}
	return slices.DeleteFunc(identical, func(class [][]int) bool { return len(class) < 2 })
}

// constraints has the jobs of each class start in order. They break symmetry, and so spare repairs.
func (identical IdenticalJobs) constraints() (constraints []model.Constraint) {
	for _, class := range identical {
		for i := 1; i < len(class); i++ {
			constraints = append(constraints, model.Constraint{Rule: model.Precedes(class[i-1][0], 0, class[i][0]), SymmetryBreaking: true})
		}
	}
	return constraints
}

// Sorted is a solution with its identical jobs swapped into order.
func (identical IdenticalJobs) Sorted(values []int) []int {
	sorted := slices.Clone(values)
	for _, class := range identical {
		byStart := slices.SortedStableFunc(slices.Values(class), func(a, b []int) int { return values[a[0]] - values[b[0]] })
		for i, job := range class {
			for t, x := range job {
				sorted[x] = values[byStart[i][t]]
			}
		}
	}
	return sorted
}

// singledOut marks the variables that the user's own constraints or objective mention.
func singledOut(p *model.Problem) []bool {
	var scope []int
	for _, c := range p.Constraints[p.Schedule.Constraints:] {
		scope = append(scope, c.Scope()...)
	}
	if p.Objective.Variable != p.Schedule.Makespan {
		scope = append(scope, p.Objective.Variable)
	}
	special := make([]bool, len(p.Variables))
	for _, x := range model.NewTracer(p).Trace(scope).Unknowns {
		special[x] = true
	}
	return special
}

// jobs groups the tasks, each group in order, by union and find.
func jobs(tasks []model.Task) [][]int {
	leader := make([]int, len(tasks))
	for t := range leader {
		leader[t] = t
	}
	find := func(t int) int {
		for leader[t] != t {
			t, leader[t] = leader[t], leader[leader[t]]
		}
		return t
	}
	for t := range tasks {
		for _, earlier := range tasks[t].After {
			leader[find(t)] = find(earlier)
		}
	}
	groups := make([][]int, len(tasks))
	for t := range tasks {
		groups[find(t)] = append(groups[find(t)], t)
	}
	return slices.DeleteFunc(groups, func(group []int) bool { return group == nil })
}

// describe gives the same text for two jobs only if neither the schedule nor the rules tell them apart.
func describe(job []int, tasks []model.Task, rules *Rules) string {
	var form []byte
	for _, t := range job {
		task := &tasks[t]
		_, brittle := slices.BinarySearch(rules.Brittle, task.Start)
		form = fmt.Append(form, ";", task.Duration, task.Release, task.Needs, brittle, rules.Movable == nil || rules.Movable[task.Start], rules.Robust[task.Start])
		if task.Deadline != nil {
			form = fmt.Append(form, "by", *task.Deadline)
		}
		for _, earlier := range task.After {
			place, _ := slices.BinarySearch(job, earlier)
			form = fmt.Append(form, "after", place)
		}
	}
	return string(form)
}
