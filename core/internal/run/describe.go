package run

import (
	"errors"
	"maps"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/run/assignment"
	"github.com/leeway-solver/leeway/core/internal/run/report"
)

// describe is the result of a run, with its solution checked and measured in the setting.
func (j *job) describe(run *search.Run, s *setting) *api.Result {
	if run.Incumbent != nil {
		s = s.around(run.Incumbent)
	}
	result := &api.Result{
		Leeway: report.Version(s.problem), Status: statusOf(run), Limit: s.limit, Horizon: s.horizon, Method: run.Method,
		Scale: report.Scale(s.problem), Notes: s.notes(), Warnings: s.warnings(), Columns: maps.Clone(s.stated.Columns), LatenessLimit: s.latenessLimit(),
	}
	if run.Incumbent == nil {
		result.Method = search.CompleteName
	} else {
		j.addSolution(result, run.Incumbent, s)
	}
	if j.amend != nil {
		j.amend(result, run.Incumbent)
	}
	result.Stats = j.stats()
	return result
}

func (j *job) addSolution(result *api.Result, values []int, s *setting) {
	limits, d := [3]*int{s.limit, s.horizon, s.lateness}, &j.described
	if !slices.Equal(d.values, values) || !slices.EqualFunc(d.limits[:], limits[:], func(a, b *int) bool { return a == b || a != nil && b != nil && *a == *b }) {
		*d = description{values, limits, api.Result{Method: result.Method}}
		j.measureSolution(&d.Result, values, s)
	}
	result.Solution, result.Neighbours, result.Tasks, result.Derived = maps.Clone(d.Solution), maps.Clone(d.Neighbours), slices.Clone(d.Tasks), slices.Clone(d.Derived)
	result.Objective, result.Score, result.Lateness, result.FinishesAt = report.Clone(d.Objective), report.Clone(d.Score), report.Clone(d.Lateness), d.FinishesAt
	result.Output, result.Warnings, result.Notes = d.Output, append(result.Warnings, d.Warnings...), append(result.Notes, d.Notes...)
}

// measureSolution has the plain checker pass a solution, and scores it afresh.
func (j *job) measureSolution(result *api.Result, values []int, s *setting) {
	p := s.problem
	if !p.Check(values).Valid() {
		j.defect = errors.New("a defect in Leeway: the method " + result.Method + " gave an assignment that is no solution")
		return
	}
	result.Solution, result.Objective, result.Neighbours = assignment.Named(p, values), s.objective(values), make(map[string]int, len(s.scoring.Brittle))
	result.Score = new(s.measure(values, func(x int, up, down measure.Room) {
		result.Neighbours[p.Variables[x].Name] = s.scoring.Neighbours(up.Steps, down.Steps)
	}).Score)
	if plan := p.Schedule; plan != nil {
		slack := func(name string) (int, bool) { steps, scored := result.Neighbours[name]; return steps, scored }
		result.Tasks, result.FinishesAt = report.Rows(plan, values, measure.NewFloats(plan, values, !s.unlimitedResources), slack)
		result.Lateness, result.Warnings = report.Lateness(plan, values), append(result.Warnings, report.LateWarnings(plan, values)...)
	}
	if p.Print != nil {
		var err error
		if result.Output, err = p.Print(values); err != nil {
			result.Notes = append(result.Notes, "The output item was not printed, because of "+err.Error()+".")
		}
	}
	for _, x := range slices.Sorted(slices.Values(p.Derived)) {
		if p.Variables[x].IsOwn() {
			result.Derived = append(result.Derived, p.Variables[x].Name)
		}
	}
}

func statusOf(run *search.Run) api.Status {
	switch {
	case run.Incumbent != nil && run.Proved():
		return api.Optimal
	case run.Incumbent != nil:
		return api.Feasible
	case run.Proved():
		return api.Infeasible
	}
	return api.Unknown
}

// unproved is for a result whose proof is only of a part of what was asked.
func unproved(result *api.Result) *api.Result {
	if result.Status == api.Optimal {
		result.Status = api.Feasible
	}
	return result
}

func (j *job) describeCount(run *search.Run, count int, all bool) *api.Result {
	result := j.describe(run, j.setting)
	if result.Count = new(max(count, run.Stats.Solutions)); !all && run.Incumbent != nil {
		result.Status, result.Notes = api.Feasible, append(result.Notes, "The count is not complete: there are at least this many solutions.")
	}
	return result
}

func needsObjective(what string) error {
	return fault.Errorf("%s needs an objective, and this problem has none; add one, or choose another goal", what)
}
