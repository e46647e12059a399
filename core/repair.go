package core

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/change"
	"github.com/leeway-solver/leeway/core/internal/conflict"
	"github.com/leeway-solver/leeway/core/internal/fault"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/format/source"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/portfolio"
	"github.com/leeway-solver/leeway/core/internal/repair"
	"github.com/leeway-solver/leeway/core/internal/search"
)

// Repair applies the changes, a JSON list, to the problem, and finds the solution of the changed
// problem that is nearest to an old assignment, which may be partial or invalid.
// The result holds the changed problem, for Read. None of the arguments is altered.
func Repair(ctx context.Context, problem *Problem, old Solution, changes []byte, options Options) (*Result, error) {
	if options.Goal != "" && options.Goal != "robust" {
		return nil, fault.Errorf("repair seeks the least distance, and has no goal %s; leave the option out", options.Goal)
	}
	m := &mending{original: problem, solution: old, options: &options}
	if err := cmp.Or(options.check(), options.checkFit("repair"), m.readChanges(changes)); err != nil {
		return nil, err
	}
	s, err := m.settingWithout(nil)
	if err != nil {
		return nil, err
	}
	m.job = newJob(ctx, s, &options)
	m.job.shrinkEdits = m.shrinkEdits
	m.pursue()
	return m.finish()
}

// mending is one call of Repair.
type mending struct {
	*job
	original *Problem
	solution Solution
	options  *Options
	changes  []byte

	changed *change.Outcome
	old     *repair.Old
	pinned  []int
	// shortest is the search for the least horizon, if there was one.
	shortest *search.Run
}

func (m *mending) readChanges(data []byte) (err error) {
	if m.changes, err = source.Decode(data); len(m.changes) == 0 {
		m.changes = []byte("[]")
	}
	return err
}

// settingWithout makes the changes but those listed, and adds what holds variables in place.
func (m *mending) settingWithout(skipped []int) (*setting, error) {
	original := m.original.model
	index := original.IndexByName()
	oldStart := func(task string) (int, bool) {
		start, err := numberOf(&model.Variable{}, m.solution[task])
		return start, err == nil
	}
	// What the solution says of the original is checked first, so that a bad value is named as such.
	known := maps.Clone(m.solution)
	maps.DeleteFunc(known, func(name string, _ any) bool { _, found := index[name]; return !found })
	if _, _, err := numbered(original, known); err != nil {
		return nil, err
	}
	changed, err := change.Apply(original, format.AsJSON(original, m.original.data), m.changes, oldStart, skipped)
	if err != nil {
		return nil, err
	}
	remaining, stillThere := maps.Clone(m.solution), changed.Problem.IndexByName()
	maps.DeleteFunc(remaining, func(name string, _ any) bool { _, found := stillThere[name]; return !found && known[name] != nil })
	values, given, err := numbered(changed.Problem, remaining)
	if err != nil {
		return nil, err
	}
	if m.changed == nil {
		m.changed, m.old = changed, &repair.Old{Values: values}
		m.old.Counted = slices.DeleteFunc(changed.Problem.Unknowns(), func(x int) bool { return !given[x] })
	}
	holds, err := m.holds(changed.Problem, given)
	if err != nil {
		return nil, err
	}
	return newSetting(changed.Problem.With(holds...), m.options)
}

// holds makes the constraints for the options pinned and now.
func (m *mending) holds(p *model.Problem, given []bool) (constraints []model.Constraint, err error) {
	pin := func(x int, why string) {
		stays := &model.Linear{Terms: []model.Term{{Coefficient: 1, Variable: x}}, Constant: m.old.Values[x]}
		for _, rule := range []*model.Linear{stays, stays.AtLeast()} {
			constraints = append(constraints, model.Constraint{Rule: rule, Name: p.Variables[x].Name + why})
		}
		m.pinned = append(m.pinned, x)
	}
	m.pinned = nil
	pinned, err := unknownsNamed(p, "pinned", append([]string{}, m.options.Pinned...))
	if err != nil {
		return nil, err
	}
	for _, x := range pinned {
		if !given[x] {
			return nil, fault.Errorf("option pinned has %q, and the solution gives it no value", p.Variables[x].Name)
		}
		pin(x, " is pinned")
	}
	if m.options.Now == nil {
		return constraints, nil
	} else if p.Schedule == nil {
		return nil, fault.Errorf("option now is for schedules, and this problem has no tasks; use pinned")
	}
	for _, task := range p.Schedule.Tasks {
		if x, now := task.Start, *m.options.Now; given[x] && m.old.Values[x] < now {
			pin(x, " has already started")
		} else {
			rule := &model.Linear{Terms: []model.Term{{Coefficient: -1, Variable: x}}, Constant: -now}
			constraints = append(constraints, model.Constraint{Rule: rule, Name: task.Name + " cannot start in the past"})
		}
	}
	return constraints, nil
}

func (m *mending) pursue() {
	metric := repair.Hamming
	if m.options.Distance == "manhattan" {
		metric = repair.Manhattan
	}
	goal := repair.New(m.effort, portfolio.Recast(m.problem), m.old, metric)
	m.follow(goal.Run, func() *Result { return m.describeRepair(goal) })
	if m.horizon != nil {
		goal.GiveUp = m.effort.Budget.Milestone(0.7)
	}
	if m.options.Method == repair.EPDBName {
		goal.Pursue(goal.EPDB(m.options.Heuristic))
	} else {
		goal.Hurry = m.effort.Budget.Milestone(0.9)
		portfolio.Repair(goal, m.pinned)
	}
	if goal.Best == nil && m.horizon != nil {
		m.findLeastHorizon(goal)
	}
	if goal.Best != nil && m.options.Method != repair.EPDBName {
		goal.Best = portfolio.SettleTies(goal, m.scoring)
		goal.Merit.Value = -m.old.Distances(goal.Best)[metric]
	}
}

// findLeastHorizon may also settle the repair, by a schedule that is on time or by a bound that is not.
func (m *mending) findLeastHorizon(goal *repair.Goal) {
	free := *m.stated
	if !m.minimisesMakespan() && m.limit != nil {
		free = *free.WithLimit(*m.limit)
	}
	free.Objective = &model.Objective{Variable: free.Schedule.Makespan}
	run := search.ObjectiveRun(m.effort, portfolio.Recast(&free))
	late := m.effort.Budget.Milestone(0.6)
	run.Hurry, run.GiveUp, m.shortest = late, late, run
	if goal.Hint != nil {
		run.Offer(goal.Hint, repair.ShiftName)
	}
	if portfolio.Optimal(run); -run.Bound > *m.horizon {
		goal.Prove(search.Worthless)
	} else if run.Best != nil && m.options.Method != repair.EPDBName {
		goal.Offer(run.Best, run.Method)
	}
}

func (m *mending) describeRepair(goal *repair.Goal) *Result {
	// Neighbours are those of the changed problem, where nothing is pinned.
	scored := &setting{stated: m.changed.Problem, horizon: m.horizon, scoring: m.scoring}
	result := m.describe(goal.Run, scored.limitedTo(m.limit))
	result.Problem, result.Notes = m.changed.JSON, append(result.Notes, m.changed.Notes...)
	if m.options.Method == repair.EPDBName {
		result.Method = repair.EPDBName
	}
	if result.Status != Infeasible {
		result.Bound = new(-goal.Bound)
	}
	if goal.Best != nil {
		if !m.problem.Check(goal.Best).Valid() {
			m.defect = errors.New("a defect in Leeway: a repair moved what must stay")
		}
		result.Distance, result.Changed = new(m.old.Distances(goal.Best)[goal.Metric]), []string{}
		for _, x := range m.old.Changed(goal.Best) {
			result.Changed = append(result.Changed, m.problem.Variables[x].Name)
		}
	} else if m.shortest != nil && m.shortest.Best != nil && -m.shortest.Merit.Value > *m.horizon {
		result.LeastHorizon = new(-m.shortest.Merit.Value)
		verdict := map[bool]string{true: "cannot be met any more", false: "was not met in this time"}[result.Status == Infeasible]
		proof := map[bool]string{true: "can be met", false: "was found"}[m.shortest.Settled()]
		result.Notes = append(result.Notes, fmt.Sprintf("The horizon %d %s. The least that %s is %d.", *m.horizon, verdict, proof, *result.LeastHorizon))
	}
	return result
}

// shrinkEdits undoes the overruns and breakdowns without which there is still no solution.
func (m *mending) shrinkEdits(explainer *conflict.Explainer) (*model.Problem, []Cause) {
	edits := slices.Sorted(maps.Keys(m.changed.Edits))
	with := func(kept []int) *model.Problem {
		s, err := m.settingWithout(slices.DeleteFunc(slices.Clone(edits), func(edit int) bool { return slices.Contains(kept, edit) }))
		if err != nil {
			panic(err) // no other change depends on an edit
		}
		return s.problem
	}
	needed := conflict.Shrink(explainer, edits, with)
	var causes []Cause
	for _, edit := range needed {
		causes = append(causes, Cause{Name: m.changed.Edits[edit], Change: edit})
	}
	return with(needed), causes
}
