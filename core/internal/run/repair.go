package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/goal/repair"
	"github.com/leeway-solver/leeway/core/internal/method/epdb"
	"github.com/leeway-solver/leeway/core/internal/method/rightshift"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/portfolio"
)

// Repair finds the solution of the changed problem that is nearest to an old assignment.
func Repair(ctx context.Context, problem *format.File, old api.Solution, changes []byte, options api.Options) (*api.Result, error) {
	attempt := func(ctx context.Context, problem *format.File, options api.Options) (*api.Result, error) {
		return runRepair(ctx, problem, old, changes, options)
	}
	if options.Distance != "balanced" {
		return firmly(ctx, problem, options, attempt)
	}
	return inTeam(ctx, options, func(ctx context.Context, options api.Options) (*api.Result, error) {
		return attempt(ctx, problem, options)
	})
}

func runRepair(ctx context.Context, problem *format.File, old api.Solution, changes []byte, options api.Options) (*api.Result, error) {
	if options.Goal != "" && options.Goal != "robust" && options.Goal != "reliable" {
		return nil, fault.Errorf("repair seeks the least distance, and has no goal %s; leave the option out, or make it reliable", options.Goal)
	} else if err := cmp.Or(api.Check(&options), api.CheckFit(&options, "repair"), checkBalanced(problem.Problem, &options), checkPromise(problem, &options)); err != nil {
		return nil, err
	}
	began := time.Now()
	m, s, err := newRepairJob(ctx, problem, old, changes, &options)
	if err != nil {
		return nil, err
	}
	m.job = newJob(ctx, s, &options)
	m.effort.Budget.Backdate(began)
	m.job.shrinkEdits, m.amend = m.shrinkEdits, m.addChanges
	if options.Goal == "reliable" {
		m.promise = newReliableRepair(m.job)
	}
	if options.Distance != "balanced" || m.settleFinish() {
		m.search()
	}
	if m.promise != nil {
		m.promise.over = true
	}
	result, err := m.finish()
	if result != nil && result.Solution != nil && options.Distance != "balanced" {
		result.Warnings = append(result.Warnings, m.warnOfDelay(result)...)
	}
	return result, err
}

func (m *repairJob) search() {
	metric := m.metric()
	m.scored = (&setting{stated: m.changed.Problem, horizon: m.horizon, scoring: m.scoring, lateness: m.lateness}).limitedTo(m.limit)
	goal := repair.New(m.effort, portfolio.Reformulate(m.problem), m.old, metric)
	m.follow(goal.Run, func() *api.Result { return m.describeRepair(goal) })
	if m.horizon != nil {
		goal.StopIfUnsolved = m.effort.Budget.Milestone(0.7)
	}
	if m.options.Method == epdb.Name {
		goal.Solve(epdb.New(goal, m.options.Heuristic))
	} else {
		goal.StopIfSolved = m.effort.Budget.Milestone(map[bool]float64{true: 0.9, false: 0.6}[m.promise == nil])
		portfolio.Repair(goal, m.pinned)
	}
	if m.helps() {
		return
	} else if goal.Incumbent == nil && m.horizon != nil {
		m.findLeastHorizon(goal)
	}
	if goal.Incumbent != nil && m.options.Method != epdb.Name {
		goal.Incumbent = portfolio.SettleTies(goal, portfolio.Reformulate(m.heldAndScored()), m.scoring)
		goal.Merit.Value = -m.old.Distances(goal.Incumbent)[metric]
	}
	if goal.Incumbent != nil && m.promise != nil && !m.effort.Budget.Over() && !m.effort.Budget.Late() {
		goal.Incumbent = m.promise.leastDrift(goal)
	}
}

// findLeastHorizon may also settle the repair, by a schedule that is on time or by a bound that is not.
func (m *repairJob) findLeastHorizon(goal *repair.Goal) {
	free := *m.stated
	if m.lateness != nil {
		free = *free.WithLateness(*m.lateness)
	}
	if !m.minimisesMakespan() && m.limit != nil {
		free = *free.WithLimit(*m.limit)
	}
	free.Objective = &model.Objective{Variable: free.Schedule.Makespan}
	run := search.ObjectiveRun(m.effort, portfolio.Reformulate(&free))
	late := m.effort.Budget.Milestone(0.6)
	run.StopIfSolved, run.StopIfUnsolved, m.shortest = late, late, run
	if goal.Hint != nil {
		run.Offer(goal.Hint, rightshift.Name)
	}
	if portfolio.Optimal(run); -run.Bound > *m.horizon {
		goal.Prove(search.NoSolution)
	} else if run.Incumbent != nil && m.options.Method != epdb.Name {
		goal.Offer(run.Incumbent, run.Method)
	}
}

// heldAndScored is the scored problem, in which pinned and now bind a solution and not its neighbours.
func (m *repairJob) heldAndScored() *model.Problem {
	holds := slices.Clone(m.stated.Constraints[len(m.changed.Constraints):])
	for i := range holds {
		holds[i].SymmetryBreaking = true
	}
	return m.scored.problem.With(holds...)
}

// addChanges adds the changed problem, and how far a solution is from the old one.
func (m *repairJob) addChanges(result *api.Result, values []int) {
	result.Problem, _ = m.changed.AsJSON()
	if result.Notes = append(result.Notes, m.changed.Remarks...); m.metric() == repair.Hamming {
		api.MarkCounts(result, "distance", "bound")
	}
	if m.promise != nil {
		m.promise.addRepairForecast(result, values)
	}
	if values == nil {
		return
	}
	result.Distance, result.Changed = new(m.old.Distances(values)[m.metric()]), []string{}
	changed := map[int]bool{}
	for _, x := range m.old.Changed(values) {
		result.Changed, changed[x] = append(result.Changed, m.problem.Variables[x].Name), true
	}
	for i := range result.Tasks {
		t := &m.problem.Schedule.Tasks[i]
		if slices.ContainsFunc(t.Unknowns(), func(x int) bool { return changed[x] }) {
			result.Tasks[i].Moved = new(values[t.Start] - m.old.Values[t.Start])
		}
	}
}

func (m *repairJob) describeRepair(goal *repair.Goal) *api.Result {
	result := m.describe(goal.Run, m.scored)
	if m.explainLimit(result, m.finishing); m.latenessOpen || m.finishing != nil && !m.finishing.Proved() {
		unproved(result)
	}
	if m.options.Method == epdb.Name {
		result.Method = epdb.Name
	}
	if result.Status != api.Infeasible {
		result.Bound = new(-goal.Bound)
	}
	if goal.Incumbent != nil {
		if !m.problem.Check(goal.Incumbent).Valid() {
			m.defect = errors.New("a defect in Leeway: a repair moved what must stay")
		}
	} else if m.shortest != nil && m.shortest.Incumbent != nil && -m.shortest.Merit.Value > *m.horizon {
		result.LeastHorizon = new(-m.shortest.Merit.Value)
		verdict := map[bool]string{true: "cannot be met any more", false: "was not met in this time"}[result.Status == api.Infeasible]
		proof := map[bool]string{true: "can be met", false: "was found"}[m.shortest.Proved()]
		result.Notes = append(result.Notes, fmt.Sprintf("The horizon %s %s. The least that %s is %s.",
			m.problem.Schedule.Moment(*m.horizon, true), verdict, proof, m.problem.Schedule.Moment(*result.LeastHorizon, true)))
	}
	return result
}
