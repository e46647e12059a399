package core

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/analysis/conflict"
	"github.com/leeway-solver/leeway/core/internal/format/change"
	"github.com/leeway-solver/leeway/core/internal/goal/repair"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// newRepairJob makes the changes, and gives the setting of the changed problem.
func newRepairJob(ctx context.Context, problem *Problem, old Solution, changes []byte, options *Options) (*repairJob, *setting, error) {
	m := &repairJob{ctx: ctx, original: problem, solution: problem.orSavedPlan(old), options: options, asGiven: *options}
	now, err := options.now(problem.model)
	if err := cmp.Or(err, m.readChanges(changes)); err != nil {
		return nil, nil, err
	}
	m.now, m.saved = now, old == nil && m.solution != nil
	m.solution = spelledOut(ctx, problem.model, m.solution, m.saved)
	s, err := m.settingWithout(nil)
	return m, s, err
}

// settingWithout makes the changes but those listed, and adds what holds variables in place.
func (m *repairJob) settingWithout(skipped []int) (*setting, error) {
	original, solution := m.original.model, m.solution
	changed, err := change.Apply(m.original.file, m.changes, &change.Situation{
		Old: func(p *model.Problem) ([]int, []bool) { return lenient(p, solution) }, Now: m.now, Starts: startsIn(original, solution), Skipped: skipped,
	})
	if err != nil {
		return nil, cmp.Or(checkValues(original, solution), err)
	} else if changed.Problem, err = m.options.shape(changed.Problem); err != nil {
		return nil, err
	}
	p, known := changed.Problem, original.IndexByName()
	remaining, stillThere := carriedOver(original, p, solution), p.IndexByName()
	maps.DeleteFunc(remaining, func(name string, _ any) bool {
		_, found := stillThere[name]
		_, was := known[name]
		return was && !found
	})
	values, given, err := numbered(p, remaining)
	if err != nil {
		return nil, err
	}
	// A skipped change may leave the steps longer, so each setting turns the options into steps for itself.
	options := m.asGiven
	if err := options.prepare(p); err != nil {
		return nil, err
	}
	old := &repair.Old{Values: values, Counted: slices.DeleteFunc(p.Unknowns(), func(x int) bool { return !given[x] }), Displaced: displaced(p, remaining)}
	if options.Distance == "balanced" {
		old.Tasks = tasksOf(p)
	}
	h := &holding{repairJob: m, changed: changed, old: old, given: given, now: options.Now}
	if err := h.hold(); err != nil {
		return nil, err
	}
	if m.changed == nil {
		m.changed, m.old, m.pinned, *m.options = changed, old, h.pinned, options
	}
	return newSetting(p.With(h.constraints...), &options)
}

// checkValues is for naming a bad value as such, and not by what a change makes of it.
func checkValues(p *model.Problem, solution Solution) error {
	known, index := maps.Clone(solution), p.IndexByName()
	maps.DeleteFunc(known, func(name string, value any) bool {
		_, fractional := value.(float64)
		_, found := index[name]
		return !found || fractional
	})
	_, _, err := numbered(p, known)
	return err
}

// carriedOver is a copy of a solution. Its starts become dates if the changes have altered which hours the steps count.
func carriedOver(original, changed *model.Problem, solution Solution) Solution {
	carried, s := maps.Clone(solution), original.Schedule
	if s == nil || s.Clock == nil || s.Clock.CountsLike(changed.Schedule.Clock) {
		return carried
	}
	for i := range s.Tasks {
		if start, err := numberOf(&original.Variables[i], solution[s.Tasks[i].Name]); err == nil {
			carried[s.Tasks[i].Name], _ = s.Tasks[i].Dates(start, start)
		}
	}
	return carried
}

// shrinkEdits undoes the overruns and breakdowns without which there is still no solution.
func (m *repairJob) shrinkEdits(explainer *conflict.Explainer) (*model.Problem, []Cause) {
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
