package measure

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// Floats is the backward pass of the critical-path method, over a solution.
type Floats struct {
	*layout
	// latest has the last start and the last end of each task that keep the end of the plan.
	latest [][2]int
	// linksFrom and handovers have what follows each task, and lastEnds what else bounds its end.
	linksFrom [][]*model.Link
	handovers [][]handover
	lastEnds  []int
	// needed remembers where the later point of a link lies, until something moves.
	needed map[*model.Link]int
}

// handover passes some of a resource on to a task.
type handover struct{ resource, to int }

// NewFloats finds how far each task can slip. If inOrder is set, every resource keeps the planned order of its tasks.
func NewFloats(s *model.Schedule, values []int, inOrder bool) *Floats {
	n := len(s.Tasks)
	f := &Floats{layout: newLayout(s, values), linksFrom: make([][]*model.Link, n), handovers: make([][]handover, n), needed: map[*model.Link]int{}}
	finish := slices.Max(f.ends)
	f.latest, f.lastEnds = slices.Repeat([][2]int{{finish, finish}}, n), slices.Repeat([]int{finish}, n)
	for _, link := range s.Links {
		for _, t := range link.Earlier.Tasks {
			f.linksFrom[t] = append(f.linksFrom[t], link)
		}
	}
	if inOrder {
		f.findHandovers()
	}
	// A greatest or a negative lag points back in time, so one pass may not do.
	for changed := true; changed; {
		changed = false
		for _, t := range slices.Backward(f.order) {
			changed = f.settle(t) || changed
		}
	}
	return f
}

func (f *Floats) findHandovers() {
	uses := make([][]model.Use, len(f.Resources))
	for t, loads := range f.loads {
		for _, load := range loads {
			uses[load.Resource] = append(uses[load.Resource], model.Use{Start: t, Duration: f.ends[t] - f.starts[t], Demand: min(load.Amount, f.Resources[load.Resource].Capacity)})
		}
	}
	starts := slices.Clone(f.starts)
	for r := range f.Resources {
		// A shortage counts as a task that cannot move.
		for _, away := range f.Resources[r].Away() {
			uses[r], starts = append(uses[r], model.Use{Start: len(starts), Duration: away.To - away.From, Demand: away.Amount}), append(starts, away.From)
		}
		for first, second := range (&model.Sharing{Uses: uses[r], Capacity: f.Resources[r].Capacity}).Handovers(uses[r], starts) {
			switch t := first.Start; {
			case t >= len(f.Tasks) || f.ends[t] > starts[second.Start]:
			case second.Start >= len(f.Tasks) || f.Tasks[second.Start].Progress != nil:
				f.lastEnds[t] = min(f.lastEnds[t], starts[second.Start])
			default:
				f.handovers[t] = append(f.handovers[t], handover{r, second.Start})
			}
		}
	}
}

// settle moves a task back to where all that follows it allows, and reports whether that is a change.
func (f *Floats) settle(t int) bool {
	task, bound := &f.Tasks[t], [2]int{calendar.Forever, f.lastEnds[t]}
	for _, h := range f.handovers[t] {
		r := &f.Resources[h.resource]
		bound[1] = min(bound[1], r.Calendar.Start(f.latest[h.to][0], r.Changeovers.Between(task, &f.Tasks[h.to])))
	}
	for _, link := range f.linksFrom[t] {
		side := sideOf(link.Earlier.IsEnd)
		bound[side] = min(bound[side], f.lastAllowed(link, t))
	}
	latest := [2]int{f.starts[t], max(bound[1], f.ends[t])}
	if task.Progress == nil {
		latest[0] = max(f.lastStart(t, min(bound[0], f.working[t].Start(bound[1], f.durations[t]))), f.starts[t])
		latest[1] = f.working[t].End(latest[0], f.durations[t])
	}
	if latest == f.latest[t] {
		return false
	}
	f.latest[t] = latest
	for _, earlier := range task.After {
		f.lastEnds[earlier] = min(f.lastEnds[earlier], latest[0])
	}
	clear(f.needed)
	return true
}

func sideOf(isEnd bool) int {
	if isEnd {
		return 1
	}
	return 0
}

// lastAllowed is the last step that a link leaves to one of the tasks of its earlier point.
func (f *Floats) lastAllowed(link *model.Link, t int) int {
	position, known := f.needed[link]
	if !known {
		position = link.Locate(&link.Later, func(task int, isEnd bool) int { return f.latest[task][sideOf(isEnd)] }) - link.Lag
		f.needed[link] = position
	}
	// Of a summary's start, only the task that is first need keep the link.
	if point := &link.Earlier; !point.Last && t != slices.MinFunc(point.Tasks, func(a, b int) int { return f.starts[a] - f.starts[b] }) {
		return calendar.Forever
	}
	return link.Last(t, link.Earlier.IsEnd, position)
}

// lastStart is the last moment, up to this one, at which a task can start if it is alone.
func (f *Floats) lastStart(t, start int) int {
	task, working, duration := &f.Tasks[t], f.working[t], f.durations[t]
	for duration > 0 && start > f.starts[t] {
		start = working.Opening(working.Worked(start+1) - 1)
		end := working.End(start, duration)
		limit := end
		if task.Pausing == model.NeverPauses {
			limit = min(limit, f.StretchEnd(working, start))
		}
		for _, load := range f.loads[t] {
			if !task.PausesForBreaks() {
				limit = min(limit, f.Resources[load.Resource].BreakAfter(start).From)
			}
		}
		if limit == end {
			break
		}
		start = working.Start(limit, duration)
	}
	return start
}

// Float is how far a task can slip before the end of the plan does, in its own working time.
func (f *Floats) Float(t int) int {
	steps := f.working[t]
	if f.durations[t] == 0 && !f.Tasks[t].HasCalendar {
		steps = f.Calendar
	}
	return steps.Worked(f.latest[t][0]) - steps.Worked(f.starts[t])
}

// Critical lists the tasks of which any delay puts off the end, in the planned order.
func (f *Floats) Critical() []int {
	return slices.DeleteFunc(slices.Clone(f.order), func(t int) bool {
		if p := f.Tasks[t].Progress; p != nil {
			return p.End != nil || f.working[t].End(f.ends[t], 1) <= f.latest[t][1]
		}
		return f.Float(t) > 0
	})
}
