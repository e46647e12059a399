package draft

import (
	"cmp"
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// findHierarchy tells summaries from tasks, and numbers the tasks.
func (d *declaration) findHierarchy() {
	n := len(d.Tasks)
	d.tasks, d.parents, d.isSummary, d.leaves = newIndex("task"), slices.Repeat([]int{-1}, n), make([]bool, n), make([][]int, n)
	for i := range d.Tasks {
		d.tasks.add(d.Tasks[i].Ref)
	}
	for i := range d.Tasks {
		if parent := d.Tasks[i].Parent; parent.Name != "" {
			d.parents[i] = d.tasks.find(parent)
			d.isSummary[d.parents[i]] = true
		}
	}
	count := 0
	for i := range d.Tasks {
		depth := 0
		for above := i; above >= 0; above = d.parents[above] {
			if depth++; depth > model.MaxNesting {
				d.Tasks[i].Place.Failf("the parents of %q form a cycle, or exceed the limit of 500 levels", d.Tasks[i].Name)
			} else if !d.isSummary[i] {
				d.leaves[above] = append(d.leaves[above], count)
			}
		}
		if !d.isSummary[i] {
			count++
		}
	}
}

func (d *declaration) addTasks() {
	d.model.Tasks = make([]model.Task, 0, len(d.Tasks))
	d.builder.Expect(2*len(d.Tasks), 2*len(d.Tasks))
	for i := range d.Tasks {
		if t := &d.Tasks[i]; d.isSummary[i] {
			d.checkSummary(t)
			d.model.Summaries = append(d.model.Summaries, model.Summary{Name: t.Name, Tasks: d.leaves[i]})
			continue
		}
		task := d.task(i)
		fault.Throw(d.builder.AddTask(&task))
		d.model.Tasks = append(d.model.Tasks, task)
	}
}

func (d *declaration) checkSummary(t *Task) {
	switch {
	case t.Uses != nil || t.Machines != nil || t.Modes != nil || t.Calendar.Name != "" || t.Pauses != nil || t.Breaks != nil:
		t.Place.Failf("%q is a summary, which only spans its tasks; give resources, modes and calendars to those", t.Name)
	case t.ActualStart != nil || t.ActualEnd != nil || t.Remaining != nil:
		t.Place.Failf("%q is a summary, which only spans its tasks; give the progress to those", t.Name)
	case t.Optimistic != nil || t.Pessimistic != nil:
		d.builder.Warn("%s is a summary, so its estimates were passed over. Give them to its tasks.", t.Name)
	case t.Duration != nil:
		d.builder.Note("%s is a summary, so its duration is that of its tasks.", t.Name)
	}
}

func (d *declaration) task(i int) model.Task {
	t := &d.Tasks[i]
	task := model.Task{Name: t.Name, ID: t.ID, Place: t.Place, Job: t.Job, Parent: t.Parent.Name, Family: d.family(t.Family), Needs: d.needs(t.Uses)}
	d.setDurations(t, &task)
	if task.HasCalendar = t.Calendar.Name != ""; task.HasCalendar {
		task.Calendar = d.calendarOf(t.Calendar)
	}
	if t.Pauses != nil {
		task.Pausing = map[bool]model.Pausing{true: model.PausesForBreaks, false: model.NeverPauses}[*t.Pauses]
	}
	for at := range t.Breaks {
		task.Breaks = append(task.Breaks, d.period(&t.Breaks[at]))
	}
	for above := i; above >= 0; above = d.parents[above] {
		if release := d.Tasks[above].Release; release != nil {
			if task.Release = max(task.Release, d.step(release, false)); release.Date != nil {
				task.ReleaseTick = max(task.ReleaseTick, d.model.Clock.TickOf(*release.Date, false))
			}
		}
		if deadline := d.optionalStep(d.Tasks[above].Deadline, true); deadline != nil {
			task.Deadline = new(min(*deadline, *cmp.Or(task.Deadline, deadline)))
		}
	}
	if planned, clock := t.PlannedStart, d.model.Clock; planned != nil && planned.Date != nil && !planned.Date.Bare && clock != nil {
		task.StartsWork = clock.TickOf(*planned.Date, false) > clock.Tick(d.step(planned, false), true) && clock.TickOf(*planned.Date, false) == clock.Tick(d.step(planned, false), false)
	}
	d.setProgress(t, &task)
	task.Estimates = d.estimates(t, &task)
	return task
}

func (d *declaration) setDurations(t *Task, task *model.Task) {
	for _, machine := range t.Machines {
		task.Machines = append(task.Machines, model.Alternative{Resource: d.resources.find(machine.Ref), Duration: d.steps(machine.Value)})
	}
	for _, mode := range t.Modes {
		task.Modes = append(task.Modes, model.Mode{Duration: d.steps(mode.Duration), Needs: d.needs(mode.Uses)})
	}
	switch {
	case t.Machines != nil && t.Duration != nil:
		t.Place.Failf(`a task with "machines" has its durations there`)
	case t.Modes != nil && (t.Machines != nil || t.Duration != nil):
		t.Place.Failf(`a task with "modes" has its durations and machines there`)
	case t.Duration != nil:
		task.Duration = d.steps(*t.Duration)
	case t.Machines == nil && t.Modes == nil:
		t.Place.Failf(`the key "duration" is missing; only a task with "machines" or "modes", or a summary, has none`)
	}
}

func (d *declaration) setProgress(t *Task, task *model.Task) {
	if t.ActualStart == nil && t.ActualEnd == nil {
		if t.Remaining != nil {
			eachDuration(task, func(int) int { return d.steps(*t.Remaining) })
		}
		return
	}
	p := &model.Progress{End: d.optionalStep(t.ActualEnd, true)}
	if t.ActualStart != nil {
		p.Start = d.step(t.ActualStart, false)
	} else if p.Start = d.model.Calendar.Start(*p.End, task.Duration); p.Start < 0 {
		p.Start = min(0, *p.End)
	}
	for side, m := range [2]*Moment{t.ActualStart, t.ActualEnd} {
		if m != nil && m.Date != nil && !m.Date.Bare {
			p.Ticks[side] = new(d.model.Clock.TickOf(*m.Date, side == 1))
		}
	}
	switch {
	case p.End != nil && *p.End < p.Start:
		t.ActualEnd.Place.Failf("%q ends at %s, before it starts at %s", t.Name, t.ActualEnd, t.ActualStart)
	case p.End != nil && t.Duration != nil && *t.Duration == 0:
		p.Start = *p.End // a bare date would give a milestone a whole day
	case p.End != nil || t.Remaining == nil:
	case t.RemainingFrom != nil:
		p.Remaining, p.From = new(d.steps(*t.Remaining)), d.step(t.RemainingFrom, false)
	default:
		eachDuration(task, func(duration int) int { return max(duration, d.steps(*t.Remaining)) })
	}
	task.Progress = p
}

func eachDuration(task *model.Task, change func(int) int) {
	task.Duration = change(task.Duration)
	for i := range task.Machines {
		task.Machines[i].Duration = change(task.Machines[i].Duration)
	}
	for i := range task.Modes {
		task.Modes[i].Duration = change(task.Modes[i].Duration)
	}
}

func (d *declaration) addDues() {
	grid := NewGrid(1)
	for i := range d.Tasks {
		if t := &d.Tasks[i]; t.Weight != nil {
			grid.Admit(*t.Weight)
		}
	}
	d.model.WeightParts = grid.Parts()
	for i := range d.Tasks {
		if t := &d.Tasks[i]; t.Due != nil {
			if weight := inParts(*cmp.Or(t.Weight, new(1.0)), grid.Parts()); weight > 0 {
				d.model.Dues = append(d.model.Dues, model.Due{Name: t.Name, Tasks: d.leaves[i], At: d.step(t.Due, true), Weight: weight})
			}
		}
	}
}

func (d *declaration) addLinks() {
	for i := range d.Tasks {
		for _, link := range d.Tasks[i].After {
			from := d.tasks.find(link.Task)
			if link.Plain() && !d.isSummary[i] && !d.isSummary[from] {
				task := &d.model.Tasks[d.leaves[i][0]]
				task.After = append(task.After, d.leaves[from][0])
			} else {
				d.addLink(from, i, link)
			}
		}
	}
}

func (d *declaration) addLink(from, to int, link Link) {
	kind, later := cmp.Or(link.Type, "FS"), &d.Tasks[to]
	for _, pair := range [2][2]int{{from, to}, {to, from}} {
		for above := d.parents[pair[0]]; above >= 0; above = d.parents[above] {
			if above == pair[1] {
				link.Task.Place.Failf("the precedences form a cycle: %q is linked with %q, the summary that it lies in", d.Tasks[pair[0]].Name, d.Tasks[above].Name)
			}
		}
	}
	rule := model.Link{
		Earlier: model.Point{Tasks: d.leaves[from], IsEnd: kind[0] == 'F', Last: kind[0] == 'F'},
		Later:   model.Point{Tasks: d.leaves[to], IsEnd: kind[1] == 'F'},
		Name:    later.Name + " after " + link.Task.Name, Place: later.Place,
	}
	if rule.HasCalendar = link.Calendar.Name != ""; rule.HasCalendar {
		if rule.Calendar = d.calendarOf(link.Calendar); link.Elapsed {
			link.Calendar.Place.Failf("an elapsed lag counts the wall clock, and has no calendar")
		}
	}
	if !link.Plain() {
		rule.Name += " (" + describeLag(kind, link.Lag, link.Elapsed) + ")"
	}
	// Without a lag, the wall clock only matters to an end that waits for a start, as a close and the next opening are one step.
	d.model.Links = append(d.model.Links, d.lagged(rule, link.Lag, link.Elapsed && (link.Lag != 0 || kind == "SF")))
	if link.MaxLag == nil {
		return
	} else if *link.MaxLag < link.Lag {
		link.Task.Place.Failf("the maxLag %s is less than the lag %s", Number(*link.MaxLag), Number(link.Lag))
	}
	rule.Earlier, rule.Later, rule.Backward = rule.Later, rule.Earlier, true
	rule.Earlier.Last, rule.Name = rule.Earlier.IsEnd, later.Name+" at most "+Number(*link.MaxLag)+" after "+link.Task.Name
	d.model.Links = append(d.model.Links, d.lagged(rule, -*link.MaxLag, link.Elapsed))
}

func (d *declaration) lagged(rule model.Link, lag float64, elapsed bool) *model.Link {
	if rule.Lag, rule.Elapsed = d.steps(lag), elapsed && d.Start != nil; rule.Elapsed {
		rule.Lag = int(math.Round(lag * float64(d.Minutes(d.Unit, true)*d.model.Clock.Minute)))
	}
	return &rule
}

func describeLag(kind string, lag float64, elapsed bool) string {
	if lag > 0 {
		kind += "+"
	}
	if lag != 0 {
		kind += Number(lag)
	}
	if elapsed {
		kind += " elapsed"
	}
	return kind
}
