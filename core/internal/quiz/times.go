package quiz

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/run"
)

// These questions are of the critical-path method, to which resources have no limits.

const unlimited = "Any number of tasks may run at once. "

// earliestPlan gives the place of the task that is asked about: one that does not start first, if there is any.
func (a *asking) earliestPlan() (s *model.Schedule, rows []api.Row, task int, posed *Posed) {
	problem := must(format.Read(a.text, a.reading))
	if s = problem.Schedule; s == nil {
		return nil, nil, 0, nil
	}
	rows = must(run.Solve(a.ctx, problem, api.Options{Goal: "earliest", Effort: effort})).Tasks
	var later []int
	for i, row := range rows {
		if len(rows) == 1 || slices.ContainsFunc(rows, func(other api.Row) bool { return other.Start < row.Start }) {
			later = append(later, i)
		}
	}
	if later == nil && rows != nil {
		later = []int{a.Number % len(rows)}
	} else if later == nil {
		return nil, nil, 0, nil
	}
	return s, rows, later[a.Number%len(later)], &Posed{Variants: len(later)}
}

func (a *asking) start() (*Posed, func(string) Verdict) {
	s, rows, task, posed := a.earliestPlan()
	if posed == nil {
		return nil, nil
	}
	row := rows[task]
	explains := fmt.Sprintf("Its release, its links and its calendar let %s start at %s, and no sooner.", row.Name, s.Moment(row.Start, false))
	own := s.Tasks[slices.IndexFunc(s.Tasks, func(t model.Task) bool { return t.Name == row.Name })]
	for _, other := range rows {
		if other.End == row.Start && slices.ContainsFunc(own.After, func(i int) bool { return s.Tasks[i].Name == other.Name }) {
			explains = fmt.Sprintf("Of the tasks that %s waits for, %s ends last, at %s.", row.Name, other.Name, s.Moment(other.End, true))
		}
	}
	if posed.Asks = unlimited + "When is the earliest start of " + row.Name + "?"; s.Clock == nil {
		return posed, amount(s, row.Start, explains)
	}
	for _, other := range rows {
		posed.Choices = append(posed.Choices, other.StartsAt, other.EndsAt)
	}
	posed.Choices = slices.Compact(slices.Sorted(slices.Values(posed.Choices)))
	return posed, exactly(row.StartsAt, explains)
}

func (a *asking) slack() (*Posed, func(string) Verdict) {
	s, rows, task, posed := a.earliestPlan()
	if posed == nil {
		return nil, nil
	}
	row, end := rows[task], slices.MaxFunc(rows, func(a, b api.Row) int { return a.End - b.End }).End
	posed.Asks = unlimited + "How much slack has " + row.Name + "? That is how far it can slip before the whole plan ends later"
	if s.Unit != "" {
		posed.Asks += ", in " + s.Unit + "s"
	}
	posed.Asks += "."
	explains := fmt.Sprintf("%s can start at %s. The plan still ends at %s if it starts up to %s later.", row.Name, s.Moment(row.Start, false), s.Moment(end, true), s.Length(row.Float))
	if row.Float == 0 {
		explains = fmt.Sprintf("%s is on a longest chain of tasks, which ends at %s.", row.Name, s.Moment(end, true))
	}
	return posed, amount(s, row.Float, explains)
}

// amount marks a number, with either decimal mark, to two places.
func amount(s *model.Schedule, steps int, explains string) func(string) Verdict {
	return func(answer string) Verdict {
		number, _, _ := strings.Cut(strings.Replace(answer, ",", ".", 1), " ")
		given, err := strconv.ParseFloat(number, 64)
		return Verdict{err == nil && math.Abs(given-s.InUnits(steps)) <= 0.005, s.Time(steps), explains}
	}
}
