package run

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/format/change"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/run/assignment"
)

// situated is the problem as it stands at the option now, with steps that are fine enough for that and for the starts of a solution.
func situated(problem *format.File, o *api.Options, solution api.Solution) (*format.File, error) {
	p := problem.Problem
	now, err := api.Now(o, p)
	if err != nil || p.Schedule == nil {
		return problem, err
	}
	situation := &change.Situation{Now: now, Starts: assignment.StartsIn(p, solution), Old: func(p *model.Problem) ([]int, []bool) { return assignment.Lenient(p, nil) }}
	whole := !slices.ContainsFunc(situation.Starts, func(m *draft.Moment) bool { _, finer := m.In(p.Schedule, false); return finer > 1 })
	if now == nil && whole {
		return problem, nil
	}
	changed, err := change.Apply(problem, []byte("[]"), situation)
	if err != nil {
		return nil, err
	}
	return changed.File, nil
}

// firm is the problem with its due dates as deadlines, if it is such a sheet, and otherwise the problem itself.
func firm(problem *format.File) (*format.File, error) {
	if problem.Firm == nil {
		return problem, nil
	}
	return problem.Firm()
}
