package run

import (
	"cmp"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/portfolio"
)

// With due dates, the objective is the least lateness and then the least makespan. So a search first settles
// the lateness, and goes on with that as a limit.

// latenessShare is the part of the time in which a search for room looks for the least lateness.
const latenessShare = 0.5

// settleLateness looks for the least, for at most a share of the time, and makes that the job's limit.
// It reports false if there is no plan to go on from.
func (j *job) settleLateness(share float64) bool {
	if !j.putsLatenessFirst() {
		return true
	}
	p := *j.problem
	p.Objective = &model.Objective{Variable: p.Schedule.Lateness}
	run := search.NewRun(j.effort, portfolio.Reformulate(&p), 0, func(values []int) search.Merit {
		return search.Merit{Value: -values[p.Schedule.Lateness], TieBreak: -float64(values[p.Schedule.Makespan])}
	})
	j.follow(run, func() *api.Result { return unproved(j.describe(run, j.setting)) })
	if j.helps() {
		if !j.assist(run, func() bool { return j.member.lateness != nil }) {
			return false
		}
	} else {
		run.StopIfSolved = j.effort.Budget.Milestone(share)
		if portfolio.Optimal(run); run.Incumbent == nil || j.effort.Budget.Late() {
			return false
		}
	}
	least := -run.Merit.Value
	if j.member != nil {
		j.member.lateness, j.member.pastLateness = cmp.Or(j.member.lateness, &least), true
		least = *j.member.lateness
	}
	j.setting, j.first, j.latenessOpen = j.lateBy(least), run, !run.Proved()
	return true
}
