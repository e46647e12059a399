package run

import (
	"context"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/goal/repair"
	"github.com/leeway-solver/leeway/core/internal/method/rightshift"
	"github.com/leeway-solver/leeway/core/internal/run/assignment"
	"github.com/leeway-solver/leeway/core/internal/run/report"
)

// Disturb applies changes to a schedule, as Repair does, and reports their knock-on.
func Disturb(ctx context.Context, problem *format.File, planned api.Solution, changes []byte, options api.Options) (*api.KnockOn, error) {
	m, s, err := newRepairJob(ctx, problem, planned, changes, &options)
	if err != nil {
		return nil, err
	}
	p := m.changed.Problem
	if p.Schedule == nil {
		return nil, fault.Errorf("only a schedule has a knock-on, and this problem has no tasks")
	}
	values := rightshift.Shift(repair.New(newJob(ctx, s, &options).effort, p, m.old, repair.Hamming), nil)
	p.Derive(values)
	k := &api.KnockOn{Starts: assignment.Named(p, values), Moved: []string{}, Late: []string{}, Outline: report.OutlineOf(&format.File{Problem: p})}
	k.Problem, _ = m.changed.AsJSON()
	k.Tasks, k.FinishesAt = report.Rows(p.Schedule, values, nil, report.NoSlack)
	for i, row := range k.Tasks {
		task := &p.Schedule.Tasks[i]
		if k.Finish = max(k.Finish, p.Schedule.InUnits(row.End)); row.Start != m.old.Values[task.Start] {
			k.Moved = append(k.Moved, task.Name)
		}
		for _, limit := range []*int{task.Deadline, s.horizon, k.Outline.Tasks[i].Due} {
			if limit != nil && row.End > *limit {
				k.Late = append(k.Late, task.Name)
				break
			}
		}
	}
	return k, nil
}

// Slice cuts through the space of solutions, along two variables, at one solution.
func Slice(ctx context.Context, problem *format.File, solution api.Solution, across, down string, options api.Options) (*api.Plane, error) {
	const mostShown = 41
	options.Brittle = []string{across, down}
	s, err := settingOf(problem, &options)
	if err != nil {
		return nil, err
	}
	p := s.problem
	if solution, _, err = withHelpers(ctx, p, solution, &options); err != nil {
		return nil, err
	}
	values, err := assignment.Completed(p, solution)
	if err != nil {
		return nil, err
	} else if across == down {
		return nil, fault.Errorf("a plane needs two different variables")
	}
	axis := func(x int) (steps []int, shown []any) {
		v := &p.Variables[x]
		rank, _ := v.Domain.Rank(values[x])
		for at := max(min(rank-mostShown/2, v.Domain.Size()-mostShown), 0); at < v.Domain.Size() && len(steps) < mostShown; at++ {
			steps, shown = append(steps, v.Domain.At(at)), append(shown, v.Shown(v.Domain.At(at)))
		}
		return steps, shown
	}
	index := p.IndexByName()
	x, y, plane := index[across], index[down], &api.Plane{}
	var columns, rows []int
	columns, plane.Across = axis(x)
	rows, plane.Down = axis(y)
	loose := p.Loosened()
	for _, values[y] = range rows {
		yield(ctx)
		row := slices.Repeat([]int{-1}, len(columns))
		for i, v := range columns {
			if values[x] = v; loose.Complete(values) {
				row[i] = s.measure(values, nil).Score
			}
		}
		plane.Room = append(plane.Room, row)
	}
	return plane, nil
}
