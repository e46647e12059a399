package draft

import (
	"cmp"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Risk is an event that adds to the durations of some tasks, or multiplies them. A summary or a resource stands for its tasks.
type Risk struct {
	Ref
	Chance       float64
	Tasks        []Ref
	Adds, Factor *float64
}

// MostFactor is the greatest factor of a risk.
const MostFactor = 1000

// Failures is the mean working time between those of a resource, and their mean length.
type Failures struct{ Every, Lasts float64 }

// estimates has those of each mode, or is nil if the task has none. The task's own are those of its first mode, and hold
// for the others in proportion. So they do for a task of which only a part remains.
func (d *declaration) estimates(t *Task, task *model.Task) (all []model.Estimates) {
	modes, planned := t.Modes, []int(nil)
	for i, machine := range t.Machines {
		modes, planned = append(modes, Mode{Duration: machine.Value}), append(planned, task.Machines[i].Duration)
	}
	for _, mode := range task.Modes {
		planned = append(planned, mode.Duration)
	}
	if t.Duration != nil {
		modes, planned = []Mode{{Duration: *t.Duration}}, []int{task.Duration}
	}
	own := Mode{Duration: modes[0].Duration, Optimistic: t.Optimistic, Pessimistic: t.Pessimistic}
	if !own.hasEstimates() && !slices.ContainsFunc(modes, Mode.hasEstimates) {
		return nil
	}
	for rank, mode := range modes {
		if !mode.hasEstimates() {
			mode = own
		}
		low, high := mode.estimates(t)
		steps := float64(d.model.Scale)
		if mode.Duration > 0 {
			steps = float64(planned[rank]) / mode.Duration
		}
		rest := float64(planned[rank]) - mode.Duration*steps
		all = append(all, model.Estimates{Optimistic: rest + low*steps, Pessimistic: rest + high*steps})
	}
	return all
}

func (m Mode) hasEstimates() bool { return m.Optimistic != nil || m.Pessimistic != nil }

// estimates takes the duration for one that is missing. That of a task which has started may have outgrown them.
func (m Mode) estimates(t *Task) (low, high float64) {
	low, high = *cmp.Or(m.Optimistic, &m.Duration), *cmp.Or(m.Pessimistic, &m.Duration)
	switch started := t.ActualStart != nil || t.ActualEnd != nil; {
	case m.Optimistic != nil && m.Pessimistic != nil && low > high:
		t.Place.Failf("the optimistic estimate of %q, %s, is more than the pessimistic one, %s", t.Name, Number(low), Number(high))
	case low > m.Duration && !started:
		t.Place.Failf("the optimistic estimate of %q, %s, is more than its duration, %s", t.Name, Number(low), Number(m.Duration))
	case high < m.Duration && !started:
		t.Place.Failf("the pessimistic estimate of %q, %s, is less than its duration, %s", t.Name, Number(high), Number(m.Duration))
	}
	return min(low, m.Duration), max(high, m.Duration)
}

// addFailures gives those of a group to the members that have none of their own.
func (d *declaration) addFailures() {
	for i := range d.Resources {
		r := &d.Resources[i]
		if r.Failures == nil {
			continue
		} else if r.Stock {
			r.Place.Failf("%q is not renewable, so it has no failures", r.Name)
		}
		scale := float64(d.model.Scale)
		for _, m := range d.singleResources(i) {
			if m == i || d.Resources[m].Failures == nil {
				d.model.Resources[m].Failures = &model.Failures{Every: r.Failures.Every * scale, Lasts: r.Failures.Lasts * scale}
			}
		}
	}
}

// singleResources is the members of a group, or else the resource itself.
func (d *declaration) singleResources(r int) []int {
	if members := d.model.Resources[r].Members; members != nil {
		return members
	}
	return []int{r}
}

func (d *declaration) addRisks() {
	names := newIndex("risk")
	for _, r := range d.Risks {
		names.add(r.Ref)
		risk := model.Risk{Name: r.Name, Chance: r.Chance, Factor: *cmp.Or(r.Factor, new(1.0)), Adds: *cmp.Or(r.Adds, new(0.0)) * float64(d.model.Scale)}
		for _, ref := range r.Tasks {
			d.addVictim(&risk, ref)
		}
		risk.Tasks, risk.Resources = slices.Compact(slices.Sorted(slices.Values(risk.Tasks))), slices.Compact(slices.Sorted(slices.Values(risk.Resources)))
		d.model.Risks = append(d.model.Risks, risk)
	}
}

// addVictim lets a risk hit what a name stands for. The milestones of a summary are no work, and are spared.
func (d *declaration) addVictim(risk *model.Risk, ref Ref) {
	if i, isTask := d.tasks.numbers[ref.Name]; isTask {
		for _, t := range d.leaves[i] {
			if task := &d.model.Tasks[t]; !d.isSummary[i] || task.Longest() > 0 || task.Machines != nil {
				risk.Tasks = append(risk.Tasks, t)
			}
		}
	} else if r, isResource := d.resources.numbers[ref.Name]; isResource {
		risk.Resources = append(risk.Resources, d.singleResources(r)...)
	} else {
		ref.Place.Failf("the risk %q names the unknown task or resource %q%s", risk.Name, fault.Shorten(ref.Name),
			fault.Suggest(ref.Name, append(d.tasks.names(), d.resources.names()...)))
	}
}
