package run

import (
	"cmp"
	"context"
	"fmt"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/random"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/repair"
	"github.com/leeway-solver/leeway/core/internal/method/epdb"
	"github.com/leeway-solver/leeway/core/internal/method/rightshift"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/portfolio"
)

// This file weighs a repair's disturbance against its finish.

func checkBalanced(p *model.Problem, o *api.Options) error {
	switch {
	case o.Distance != "balanced":
	case p.Schedule == nil:
		return fault.Errorf("distance balanced is for schedules, and this problem has no tasks; use hamming or manhattan")
	case o.Method == epdb.Name:
		return fault.Errorf("method epdb counts variables, and has no distance balanced; change one")
	default:
		return checkOneLimit(o)
	}
	return nil
}

// settleFinish limits a balanced repair to the least lateness, and to a finish near the best. It reports false if that is all there is to do.
func (m *repairJob) settleFinish() bool {
	shifted := repair.New(m.effort, portfolio.Reformulate(m.problem), m.old, repair.Hamming)
	shifted.Offer(rightshift.Shift(shifted, m.pinned), rightshift.Name)
	m.first = shifted.Run
	if !m.settleLateness(objectiveShare) {
		return m.leavesHorizonToExplain()
	} else if m.limit != nil {
		return true
	}
	m.options.Allowance = cmp.Or(m.options.Allowance, new(m.allowance()))
	s, start := m.settleLimit()
	if s == nil {
		return m.leavesHorizonToExplain()
	}
	m.setting, m.first, m.finishing = s, start, start
	return true
}

// leavesHorizonToExplain reports whether a search that has found nothing should go on to the least horizon.
func (m *repairJob) leavesHorizonToExplain() bool { return m.horizon != nil && !m.helps() }

// warnOfDelay looks briefly for a plan that ends far sooner than a repair, if that ends far later than the old plan.
func (m *repairJob) warnOfDelay(result *api.Result) []string {
	const farLater, ticks = 1.1, 40 * search.TurnTicks
	s, oldFinish := m.problem.Schedule, 0
	if s == nil || !m.minimisesMakespan() {
		return nil
	}
	for i := range s.Tasks {
		oldFinish = max(oldFinish, m.old.Values[s.Tasks[i].Start]+s.Tasks[i].Duration)
	}
	finish := *result.Objective
	if float64(finish) <= farLater*float64(oldFinish) {
		return nil
	}
	run := search.ObjectiveRun(&search.Effort{Budget: budget.New(context.WithoutCancel(m.ctx), 0, ticks), Random: random.New(m.options.Seed)}, portfolio.Reformulate(m.problem))
	if portfolio.Optimal(run); run.Incumbent == nil || float64(finish) <= farLater*float64(-run.Merit.Value) {
		return nil
	}
	return []string{fmt.Sprintf("To change little, this repair ends at %s, though it could end at %s. The distance balanced keeps the end near the best.",
		s.Moment(finish, true), s.Moment(-run.Merit.Value, true))}
}
