package run

import (
	"bytes"
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/analysis/conflict"
	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/format/change"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/format/source"
	"github.com/leeway-solver/leeway/core/internal/goal/repair"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/run/assignment"
)

// repairJob is one call of Repair.
type repairJob struct {
	*job
	ctx      context.Context
	original *format.File
	solution api.Solution
	// saved says that the solution is the plan that the file has saved.
	saved   bool
	options *api.Options
	// asGiven has the options before their times became steps.
	asGiven api.Options
	now     *draft.Moment
	changes []byte

	changed *change.Outcome
	old     *repair.Old
	pinned  []int
	// scored is the setting in which neighbours are counted: the changed problem, where nothing is pinned.
	scored *setting
	// promise is nil unless the repair is to keep the plan reliable.
	promise *reliableJob
	// shortest is the search for the least horizon, if there was one, and finishing the one that chose the limit.
	shortest, finishing *search.Run
}

func (m *repairJob) readChanges(data []byte) (err error) {
	if data == nil {
		data = []byte("[]")
	}
	if m.changes, err = source.Decode(data); err == nil && len(bytes.TrimSpace(m.changes)) == 0 {
		return fault.Errorf("the changes are empty; write [] for none")
	}
	return err
}

func (m *repairJob) metric() repair.Metric {
	if m.options.Distance == "manhattan" {
		return repair.Manhattan
	}
	return repair.Hamming
}

// newRepairJob makes the changes, and gives the setting of the changed problem.
func newRepairJob(ctx context.Context, problem *format.File, old api.Solution, changes []byte, options *api.Options) (*repairJob, *setting, error) {
	m := &repairJob{ctx: ctx, original: problem, solution: assignment.OrSaved(problem, old), options: options, asGiven: *options}
	now, err := api.Now(options, problem.Problem)
	if err := cmp.Or(err, checkScale(problem.Problem, options), m.readChanges(changes)); err != nil {
		return nil, nil, err
	}
	m.now, m.saved = now, old == nil && m.solution != nil
	m.solution = assignment.SpelledOut(ctx, problem.Problem, m.solution, m.saved)
	s, err := m.settingWithout(nil)
	return m, s, err
}

// settingWithout makes the changes but those listed, and adds what holds variables in place.
func (m *repairJob) settingWithout(skipped []int) (*setting, error) {
	original, solution := m.original.Problem, m.solution
	changed, err := change.Apply(m.original, m.changes, &change.Situation{
		Old: func(p *model.Problem) ([]int, []bool) { return assignment.Lenient(p, solution) }, Now: m.now, Starts: wholeSteps(original, &m.asGiven, solution), Skipped: skipped,
	})
	if err != nil {
		return nil, cmp.Or(assignment.CheckValues(original, solution), err)
	} else if changed.Problem, err = shape(m.options, changed.Problem); err != nil {
		return nil, err
	}
	p, known := changed.Problem, original.IndexByName()
	remaining, stillThere := assignment.CarriedOver(original, p, solution), p.IndexByName()
	maps.DeleteFunc(remaining, func(name string, _ any) bool {
		_, found := stillThere[name]
		_, was := known[name]
		return was && !found
	})
	values, given, err := assignment.Numbered(p, remaining)
	if err != nil {
		return nil, err
	}
	// A skipped change may leave the steps longer, so each setting turns the options into steps for itself.
	options := m.asGiven
	if err := api.Prepare(&options, p); err != nil {
		return nil, err
	}
	old := &repair.Old{Values: values, Counted: slices.DeleteFunc(p.Unknowns(), func(x int) bool { return !given[x] }), Displaced: assignment.Displaced(p, remaining)}
	if options.Distance == "balanced" {
		old.Tasks = tasksOf(p)
	}
	onlyFacts := m.saved && original.Features()&model.WithProgress != 0
	h := &holding{ctx: m.ctx, pins: options.Pinned, onlyFacts: onlyFacts, changed: changed, old: old, given: given, now: options.Now}
	if err := h.hold(); err != nil {
		return nil, err
	}
	if m.changed == nil {
		m.changed, m.old, m.pinned, *m.options = changed, old, h.pinned, options
	}
	return newSetting(p.With(h.constraints...), &options)
}

// shrinkEdits undoes the overruns and breakdowns without which there is still no solution.
func (m *repairJob) shrinkEdits(explainer *conflict.Explainer) (*model.Problem, []api.Cause) {
	edits := slices.Sorted(maps.Keys(m.changed.Edits))
	with := func(kept []int) *model.Problem {
		s, err := m.settingWithout(slices.DeleteFunc(slices.Clone(edits), func(edit int) bool { return slices.Contains(kept, edit) }))
		if err != nil {
			panic(err) // no other change depends on an edit
		}
		return s.problem
	}
	needed := conflict.Shrink(explainer, edits, with)
	var causes []api.Cause
	for _, edit := range needed {
		causes = append(causes, api.Cause{Name: m.changed.Edits[edit], Change: edit})
	}
	return with(needed), causes
}

// Changed gives the problem that a repair searches, with only those of its edits that are kept. With it, a test can check a conflict.
func Changed(ctx context.Context, problem *format.File, old api.Solution, changes []byte, options api.Options, kept func(api.Cause) bool) (*model.Problem, error) {
	m, _, err := newRepairJob(ctx, problem, old, changes, &options)
	if err != nil {
		return nil, err
	}
	s, err := m.settingWithout(slices.DeleteFunc(slices.Collect(maps.Keys(m.changed.Edits)), func(edit int) bool {
		return kept(api.Cause{Name: m.changed.Edits[edit], Change: edit})
	}))
	if err != nil {
		return nil, err
	}
	return s.problem, nil
}

// tasksOf has for each variable the start of its task, or itself if it has none.
func tasksOf(p *model.Problem) []int {
	starts := make([]int, len(p.Variables))
	for x := range starts {
		starts[x] = x
	}
	for i := range p.Schedule.Tasks {
		for _, x := range p.Schedule.Tasks[i].Unknowns() {
			starts[x] = p.Schedule.Tasks[i].Start
		}
	}
	return starts
}
