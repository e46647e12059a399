package run

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/method/levelling"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/portfolio"
	"github.com/leeway-solver/leeway/core/internal/run/report"
)

const earliestName = "critical path"

// earliest is the critical-path method. If its plan breaks some other constraint, search finds the shortest that does not.
func (j *job) earliest(stated *draft.Schedule) error {
	s := j.problem.Schedule
	if s == nil {
		return fault.Errorf("goal earliest is for schedules, and this problem has no tasks")
	}
	unlimited := *j.setting
	unlimited.stated, unlimited.unlimitedResources = portfolio.Reformulate(j.stated).WithoutCapacities(), true
	j.setting = unlimited.limitedTo(j.limit)
	run := search.PlainRun(j.effort, j.problem)
	if run.Offer(levelling.Earliest(j.problem, j.effort.Budget), earliestName); run.Incumbent == nil {
		shortest := *j.problem
		shortest.Objective = &model.Objective{Variable: s.Makespan}
		run = search.ObjectiveRun(j.effort, &shortest)
	}
	j.follow(run, func() *api.Result {
		result := j.describe(run, j.setting)
		if result.Solution == nil {
			return result
		}
		var warnings []string
		if result.Overloads, warnings = report.Overloads(s, run.Incumbent); run.Method != earliestName {
			warnings = append(warnings, "With each task at its earliest, a constraint would be broken. This is a shortest plan that keeps them all.")
		}
		result.FinishesAt, result.Differences = report.CompareWithSaved(stated, s, result.Tasks)
		differing, agreeing := report.RemarksOn(stated, result.Differences)
		result.Warnings, result.Notes = slices.Concat(result.Warnings, differing, warnings), append(result.Notes, agreeing...)
		return result
	})
	run.Solve(search.NewGeneral(run, search.ObjectiveSpace))
	return nil
}

// withBreaksAsLoads is for the file of a project tool. Before levelling, a tool books people on their days off, and shows an overload.
func withBreaksAsLoads(problem *format.File) (*format.File, error) {
	if !slices.ContainsFunc(problem.Stated.Resources, func(r draft.Resource) bool { return r.Breaks != nil }) {
		return problem, nil
	}
	stated := *problem.Stated
	stated.BreaksAreLoads = true
	p, err := stated.Build(model.NewBuilder())
	if err == nil {
		p.Warnings, p.Notes = problem.Warnings, problem.Notes
	}
	return &format.File{Problem: p, Stated: &stated}, err
}
