package run

import (
	"cmp"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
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
	if err = cmp.Or(err, checkScale(p, o)); err != nil || p.Schedule == nil {
		return problem, err
	}
	situation := &change.Situation{Now: now, Starts: wholeSteps(p, o, solution), Old: func(p *model.Problem) ([]int, []bool) { return assignment.Lenient(p, nil) }}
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

// wholeSteps lists the moments that must be steps: the starts of a solution, and the first step under the option scale.
func wholeSteps(p *model.Problem, o *api.Options, solution api.Solution) []*draft.Moment {
	if o.Scale > 1 {
		return append(assignment.StartsIn(p, solution), &draft.Moment{Time: 1 / float64(o.Scale)})
	}
	return assignment.StartsIn(p, solution)
}

func checkScale(p *model.Problem, o *api.Options) error {
	if o.Scale > 1 && (p.Schedule == nil || p.Schedule.Inferred) {
		return fault.Errorf("option scale is for plans of tasks, and this problem has variables, whose values are whole")
	}
	return nil
}

// firm is the problem with its due dates as deadlines, if it is such a sheet, and otherwise the problem itself.
func firm(problem *format.File) (*format.File, error) {
	if problem.Firm == nil {
		return problem, nil
	}
	return problem.Firm()
}
