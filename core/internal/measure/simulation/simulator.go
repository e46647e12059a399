// Package simulation carries a plan out under other durations than the planned ones.
//
// Tasks are taken in the order of their planned starts. Each starts once its planned start has come, its links allow it,
// every task before it on its resources has started, and there is room. One Simulator serves the stress test, the forecast
// and the search for reliable plans. Trials are their inner loop, so a trial works on flat slices and allocates nothing.
package simulation

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// Present says how far a plan has come.
type Present struct {
	// Now is nil unless it is known. A task that is planned before it has started as planned, unless OnlyFacts is set.
	Now       *int
	OnlyFacts bool
}

// Simulator holds one plan, and what became of it in the last trial.
type Simulator struct {
	// Schedule counts ticks, of which each of the plan's steps has Parts. So do all times here.
	// Invalid says that the plan may break rules.
	Invalid bool
	*model.Schedule
	Parts int
	// Order lists the tasks as they are taken, and Planned has their planned starts. A search may change both,
	// if it lets no link point backward that did not.
	Order, Planned []int
	// Durations has the planned work of each task, as far as that still lies ahead.
	Durations []int
	// Roots has, for each task, the one from whose planned start its actual start follows.
	Roots []int

	present   Present
	tasks     []task
	resources []resource
	// pools numbers the resources that are no machines.
	pools []int
	// last has, for each resource, the end of the task that took it last.
	last []event
	// times has the time of each event, and ready when each task had nothing more to wait for but its hours.
	times, ready []int
	// waits has all that the tasks have waited for, and firstWait where those of each position in the order begin.
	waits     []wait
	firstWait []int
	links     []link
	// looksAhead says that some link points backward in the order.
	looksAhead bool
	inOrder    []int
	position   []int
}

// event numbers the start and the end of each task. One more stands for the end of no task.
type event = int

func startOf(task int) event { return 2 * task }
func endOf(task int) event   { return 2*task + 1 }
func taskOf(e event) int     { return e >> 1 }

// wait says that, because of an event, a task could not start until some moment.
type wait struct {
	event event
	until int
}

// task is one in the mode and with the members that the plan gives it.
type task struct {
	// after has the ends that it waits for, and machines the resources that it takes whole.
	after    []event
	machines []int
	shares   []model.Need
	// simple says that nothing but the above can hold it up.
	simple bool
	links  []int
	// loads leaves out stocks, and uses also has those of a task that takes no time.
	loads, uses []model.Need
	// working is when it can work, and unbroken the same without the breaks of its resources.
	working, unbroken *calendar.Calendar
	rank              int
	// A task that has started goes on at resumes.
	started bool
	resumes int
	// choices has the values of its mode and members, and revision counts their changes.
	choices  []int
	unknowns []int
	revision int
}

// PartsFor is a number of ticks to a step under which the rounding of durations does not matter.
func PartsFor(s *model.Schedule) int {
	const fineEnough, mostPerMinute = 4096, 1 << 22
	work, parts := 0, 1
	for i := range s.Tasks {
		work += s.Tasks[i].Duration
	}
	for parts < fineEnough && parts*work < fineEnough*len(s.Tasks) && 2*parts*s.Latest() <= model.MaxTime && (s.Clock == nil || parts*s.Clock.Minute < mostPerMinute) {
		parts *= 2
	}
	return parts
}

// New makes a simulator that has no plan yet.
func New(schedule *model.Schedule, parts int, present Present) *Simulator {
	n := len(schedule.Tasks)
	s := &Simulator{
		Schedule: schedule, Parts: parts, Planned: make([]int, n), Durations: make([]int, n), Roots: make([]int, n+1), present: present,
		tasks: make([]task, n), last: make([]event, len(schedule.Resources)), times: make([]int, 2*n+2), ready: make([]int, n),
		firstWait: make([]int, n+1), inOrder: schedule.InLinkOrder(), position: make([]int, n),
	}
	if parts > 1 {
		s.Schedule = schedule.Finer(parts)
	}
	if present.Now != nil {
		s.present.Now = new(*present.Now * parts)
	}
	s.Order, s.times[startOf(n)], s.times[endOf(n)] = slices.Clone(s.inOrder), -calendar.Forever, -calendar.Forever
	waits := s.addResources() + s.addLinks()
	for i := range s.Tasks {
		t := &s.tasks[i]
		for _, earlier := range s.Tasks[i].After {
			t.after = append(t.after, endOf(earlier))
		}
		t.unknowns, waits = s.Tasks[i].Unknowns()[1:], waits+len(t.after)
	}
	s.waits = make([]wait, waits)
	return s
}

// Load takes a plan: its starts, its modes and its members.
func (s *Simulator) Load(values []int) {
	for i := range s.Tasks {
		s.Planned[i] = values[s.Tasks[i].Start] * s.Parts
		s.Choose(i, values)
	}
	s.Sort()
}

// Choose gives a task the mode and the members that it has in the values.
func (s *Simulator) Choose(i int, values []int) {
	t, stated, now := &s.tasks[i], &s.Tasks[i], s.present.Now
	start := values[stated.Start] * s.Parts
	started := stated.Progress != nil || now != nil && start < *now && !s.present.OnlyFacts
	if t.revision > 0 && started == t.started && slices.EqualFunc(t.choices, t.unknowns, func(v, x int) bool { return v == values[x] }) {
		return
	}
	t.revision, t.started, t.rank, t.choices = t.revision+1, started, stated.RankIn(values), t.choices[:0]
	for _, x := range t.unknowns {
		t.choices = append(t.choices, values[x])
	}
	t.working, t.unbroken, t.uses = stated.WorkingIn(values), stated.UnbrokenIn(values), stated.AppendUses(t.uses[:0], values)
	s.Durations[i], t.loads = stated.DurationIn(values), stated.Loads(t.loads, values)
	takesTime := s.Durations[i] > 0
	if started {
		takesTime = s.resume(i, start) > start
	}
	t.simple = !started && t.links == nil && t.unbroken == nil && stated.Pausing != model.NeverPauses && (now == nil || !s.present.OnlyFacts)
	s.assignLoads(t, takesTime)
}

// resume works out what is left of a task that has started, and returns its planned end.
func (s *Simulator) resume(i, start int) int {
	t, left := &s.tasks[i], s.Durations[i]
	switch p := s.Tasks[i].Progress; {
	case p != nil && p.End != nil:
		t.resumes, left = *p.End, 0
	case p != nil && p.Remaining != nil:
		t.resumes, left = max(p.From, start), *p.Remaining
	default:
		t.resumes = start
	}
	end := t.unbroken.End(t.resumes, left)
	if now := s.present.Now; now != nil && *now > t.resumes {
		left, t.resumes = max(left-(t.unbroken.Worked(*now)-t.unbroken.Worked(t.resumes)), 0), min(*now, end)
	}
	s.Durations[i] = left
	return end
}

// Start is when a task started in the last trial.
func (s *Simulator) Start(task int) int { return s.times[startOf(task)] }

// End is when it ended.
func (s *Simulator) End(task int) int { return s.times[endOf(task)] }

// Ready is when it had nothing more to wait for, but for its hours and the breaks of its resources.
func (s *Simulator) Ready(task int) int { return s.ready[task] }

// Started reports whether a task is under way or done, so that its start is a fact.
func (s *Simulator) Started(task int) bool { return s.tasks[task].started }

// Loads lists what a task takes of the resources.
func (s *Simulator) Loads(task int) []model.Need { return s.tasks[task].loads }

// Machines lists those of them that take one task at a time.
func (s *Simulator) Machines(task int) []int { return s.tasks[task].machines }

// Rank is that of a task's mode.
func (s *Simulator) Rank(task int) int { return s.tasks[task].rank }

// EndFrom is when a task would end if it started at a moment, and took as long as planned.
func (s *Simulator) EndFrom(task, start int) int {
	if t := &s.tasks[task]; t.started {
		start = t.resumes
	}
	return s.tasks[task].working.End(start, s.Durations[task])
}
