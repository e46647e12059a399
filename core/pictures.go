package core

import (
	"context"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/goal/repair"
	"github.com/leeway-solver/leeway/core/internal/method/rightshift"
)

// This file has what a page needs in order to show a solution under strain.

// KnockOn is what changes do to a schedule that nobody repairs: each task starts as planned, or else as soon after as it can.
type KnockOn struct {
	// Starts may be no solution, as they can miss deadlines.
	Starts Solution `json:"starts"`
	// Moved lists the tasks that start late, and Late those that end after their deadlines, their due dates or the horizon.
	Moved []string `json:"moved"`
	Late  []string `json:"late"`
	// Finish is when the last task ends, in the user's unit.
	Finish float64 `json:"finish"`
	// Tasks and FinishesAt are as in a Result, without slack and float. The Outline has their Scale.
	Tasks      []Row  `json:"tasks"`
	FinishesAt string `json:"finishesAt,omitzero"`
	// Outline is that of the changed problem.
	Outline Outline `json:"outline"`
}

// Disturb applies changes to a schedule, as Repair does, and reports their knock-on.
func Disturb(ctx context.Context, problem *Problem, planned Solution, changes []byte, options Options) (*KnockOn, error) {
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
	k := &KnockOn{Starts: named(p, values), Moved: []string{}, Late: []string{}, Outline: (&Problem{model: p}).Outline()}
	k.Tasks, k.FinishesAt = rowsOf(p.Schedule, values, nil, noSlack)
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

// MarshalJSON writes times in the user's unit.
func (k KnockOn) MarshalJSON() ([]byte, error) {
	type plain KnockOn
	return inUnits(plain(k), k.Outline.Scale, strings.Fields(rowTimes))
}

// Plane is the solutions that differ from one in two variables alone.
type Plane struct {
	// Across and Down are the values of the two that are shown: all, or those around the solution's.
	Across []any `json:"across"`
	Down   []any `json:"down"`
	// Room has, for each row and column, the neighbours of the two variables there, or -1 if that is no solution.
	Room [][]int `json:"room"`
}

// Slice cuts through the space of solutions, along two variables, at one solution.
func Slice(ctx context.Context, problem *Problem, solution Solution, across, down string, options Options) (*Plane, error) {
	const mostShown = 41
	options.Brittle = []string{across, down}
	s, err := settingOf(problem, &options)
	if err != nil {
		return nil, err
	}
	p := s.problem
	values, err := completed(p, solution)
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
	x, y, plane := p.IndexByName()[across], p.IndexByName()[down], &Plane{}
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

// Text is a file as the text that Read takes it for: for a workbook, its sheet of tasks as CSV.
// Guessed says that it was not Unicode, and was read as Windows-1252.
func Text(data []byte) (text string, guessed bool, err error) {
	decoded, guessed, err := format.Text(data)
	return string(decoded), guessed, err
}
