package run

import (
	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/method/levelling"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/portfolio"
	"github.com/leeway-solver/leeway/core/internal/run/report"
)

const earliestName = "critical path"

// earliest is the critical-path method. If its plan breaks some other constraint, search finds the shortest that does not.
func (j *job) earliest() error {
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
		result.Warnings = append(result.Warnings, warnings...)
		return result
	})
	run.Solve(search.NewGeneral(run, search.ObjectiveSpace))
	return nil
}
