// Package rightshift gives the first repair of a schedule: every task waits for as long as it must.
package rightshift

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/incremental"
	"github.com/leeway-solver/leeway/core/internal/goal/repair"
	"github.com/leeway-solver/leeway/core/internal/method/levelling"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Name is the name of the method.
const Name = "right shift"

// Shift takes the tasks in their old order, and starts each on its old machine, at its old time or else as soon after
// as it fits beside those before it. It ignores deadlines, so the result may be no solution.
func Shift(g *repair.Goal, pinned []int) []int {
	if s := g.Problem.Schedule; s.Extended() || !s.Inferred && hasLongQueues(s) {
		return levelling.ShiftRight(g.Problem, levelling.OldOf(g.Old), g.Budget)
	}
	p := g.Problem.WithChoices(g.Old.Values)
	p.Constraints = slices.DeleteFunc(p.Constraints, func(c model.Constraint) bool {
		linear, ok := c.Rule.(*model.Linear)
		if !ok {
			return false
		}
		rules, _ := p.Expand(linear)
		return slices.ContainsFunc(rules, func(r *model.Linear) bool {
			return len(r.Terms) == 1 && (r.Relation == model.Equal || r.Relation == model.AtMost && r.Terms[0].Coefficient > 0)
		})
	})
	checker, values := incremental.New(p, nil, g.Budget), slices.Clone(g.Old.Values)
	for _, x := range pinned {
		checker.Set(x, values[x])
	}
	for _, x := range inOldOrder(g) {
		if checker.Range(x).Single() {
			values[x] = checker.Low[x]
			continue
		}
		const mostSkips = 10_000
		checker.Rising[x] = true
		domain, v := &p.Variables[x].Domain, values[x]
		for skips := 0; skips < mostSkips && v <= domain.Max; skips++ {
			rank, _ := domain.Rank(v)
			if checker.Set(x, domain.At(rank)); checker.Fits(x) {
				break
			}
			v = checker.Culprits[slices.IndexFunc(checker.Culprits, func(c incremental.Culprit) bool { return c.X == x })].Next
		}
		checker.Rising[x], values[x] = false, checker.Low[x]
	}
	return values
}

// hasLongQueues reports whether it would take too long to check each task against all others of its resources.
// Levelling does without that, but minds only the schedule's own constraints.
func hasLongQueues(s *model.Schedule) bool {
	const mostPairs = 10_000_000
	pairs := 0
	for _, tasks := range s.Users() {
		pairs += len(tasks) * len(tasks)
	}
	return pairs > mostPairs
}

// inOldOrder lists the unknowns by their old values, but no task before one that it comes after.
func inOldOrder(g *repair.Goal) []int {
	tasks, keys := g.Problem.Schedule.Tasks, slices.Clone(g.Old.Values)
	sorted, _ := model.TopologicalOrder(len(tasks), func(t int) []int { return tasks[t].After })
	order, isTask := []int{}, make([]bool, len(keys))
	for _, t := range sorted {
		x := tasks[t].Start
		for _, earlier := range tasks[t].After {
			keys[x] = max(keys[x], keys[tasks[earlier].Start])
		}
		order, isTask[x] = append(order, x), true
	}
	slices.SortStableFunc(order, func(x, y int) int { return keys[x] - keys[y] })
	return append(order, slices.DeleteFunc(g.Problem.Unknowns(), func(x int) bool { return isTask[x] })...)
}
