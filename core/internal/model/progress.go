package model

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// Progress is what has happened to a task that has started. It is a fact, and no rule can undo it.
type Progress struct {
	Start int
	// End is set once it has ended.
	End *int
	// Remaining, if set, is the work that was left at the moment From.
	Remaining *int
	From      int
	// Ticks has its start and its end on the wall clock, where dates give them, as they may lie outside working hours.
	Ticks [2]*int
}

// EndWith is when the task ends, with this calendar and this duration.
func (p *Progress) EndWith(working *calendar.Calendar, duration int) int {
	switch {
	case p.End != nil:
		return *p.End
	case p.Remaining != nil:
		return working.End(max(p.From, p.Start), *p.Remaining)
	}
	return working.End(p.Start, duration)
}

// setAsideWhatHasHappened drops the rules that could only bind the past, and warns of those that it has broken.
func (b *Builder) setAsideWhatHasHappened(s *Schedule) {
	if !slices.ContainsFunc(s.Tasks, func(t Task) bool { return t.Progress != nil }) {
		return
	}
	b.warnOfBrokenRules(s)
	started := func(t int) bool { return s.Tasks[t].Progress != nil }
	for i := range s.Tasks {
		if task := &s.Tasks[i]; started(i) {
			if task.After, task.Release = nil, 0; task.Progress.End != nil {
				task.Deadline = nil
			}
		}
	}
	s.Links = slices.DeleteFunc(s.Links, func(l *Link) bool {
		if !l.Backward {
			l.Later.Tasks = slices.DeleteFunc(slices.Clone(l.Later.Tasks), started)
			return len(l.Later.Tasks) == 0
		}
		// The successor of a greatest lag is its Earlier point, which is settled by its first start or its last end.
		return !l.Earlier.Last && slices.ContainsFunc(l.Earlier.Tasks, started) ||
			!slices.ContainsFunc(l.Earlier.Tasks, func(t int) bool { return !started(t) })
	})
}

// firstChoices is an assignment in which tasks have their first modes, and no members. Those that have not started come last.
func (b *Builder) firstChoices(s *Schedule) []int {
	values := make([]int, len(b.problem.Variables))
	for i := range s.Tasks {
		task := &s.Tasks[i]
		if values[task.Start] = s.Latest(); task.Progress != nil {
			values[task.Start] = task.Progress.Start
		}
		if task.Modes != nil {
			values[task.Choice] = task.ChoiceFor(0)
		}
	}
	return values
}

func (b *Builder) warnOfBrokenRules(s *Schedule) {
	values := b.firstChoices(s)
	for _, l := range s.AllLinks() {
		successor, name := l.Later, l.Name
		if l.Backward {
			successor = l.Earlier
		} else if name == "" {
			name = s.Tasks[l.Later.Tasks[0]].Name + " after " + s.Tasks[l.Earlier.Tasks[0]].Name
		}
		if slices.ContainsFunc(successor.Tasks, func(t int) bool { return s.Tasks[t].Progress != nil }) && !l.Holds(values) {
			b.Warn("What has happened breaks the link %q, which is set aside.", name)
		}
	}
	for i := range s.Tasks {
		if t := &s.Tasks[i]; t.Progress != nil && t.Progress.End != nil && t.Deadline != nil && *t.Progress.End > *t.Deadline {
			b.Warn("%s has ended after its deadline.", t.Name)
		}
	}
	for r, tasks := range s.Users() {
		settled := slices.DeleteFunc(tasks, func(t *Task) bool { return t.Progress == nil || t.Modes != nil })
		if resource := &s.Resources[r]; !resource.Stock {
			for _, overload := range resource.Overloads(s.NewBooking(r, settled).Spans(values)) {
				// A task that pauses for a shortage is still counted.
				if !slices.ContainsFunc(overload.Tasks, func(t *Task) bool { return t.Breaks != nil }) {
					b.Warn("Tasks that have started overload %s from %s on.", resource.Name, s.Moment(overload.From, false))
					break
				}
			}
		}
	}
}

// separateRunningTasks keeps tasks that are under way at once from choosing the same person or machine, which a Booking
// would take for a fact. It leaves out those for which a first fit finds none free.
func (b *Builder) separateRunningTasks(s *Schedule) {
	values, latest := b.firstChoices(s), -calendar.Forever
	var running []*Task
	for i := range s.Tasks {
		if t := &s.Tasks[i]; t.Progress != nil && t.Progress.End == nil {
			running, latest = append(running, t), max(latest, t.Progress.Start)
		}
	}
	running = slices.DeleteFunc(running, func(t *Task) bool { return t.Progress.EndWith(nil, t.Duration) <= latest })
	slices.SortStableFunc(running, func(a, b *Task) int { return min(len(a.Unknowns()), 2) - min(len(b.Unknowns()), 2) })
	taken, users, hasChoice := make([]int, len(s.Resources)), make([][]*Task, len(s.Resources)), make([]bool, len(s.Resources))
	for _, t := range running {
		chooses := len(t.Unknowns()) > 1
		if !t.FirstFit(values, func(r, amount int) bool { return taken[r]+amount <= s.Resources[r].Capacity }) && chooses {
			continue
		}
		for _, load := range t.Loads(nil, values) {
			taken[load.Resource] += load.Amount
		}
		for _, r := range t.Candidates() {
			users[r], hasChoice[r] = append(users[r], t), hasChoice[r] || chooses
		}
	}
	for r, tasks := range users {
		if resource := &s.Resources[r]; hasChoice[r] && len(tasks) > 1 && !resource.Stock {
			rule := &Stock{Resource: r, Tasks: tasks, Most: max(resource.Capacity, taken[r])}
			b.AddConstraint(Constraint{Rule: rule, Name: "resource " + resource.Name, Place: resource.Place})
		}
	}
}

// FirstFit gives the task the first mode and the first members that are free, and reports whether there are such.
// If not, it still leaves a choice of the right form in the values.
func (t *Task) FirstFit(values []int, free func(resource, amount int) bool) bool {
	for rank := range t.ModeCount() {
		if t.fitMode(values, rank, free) {
			return true
		}
	}
	for rank := range t.ModeCount() {
		if t.fitMode(values, rank, func(int, int) bool { return true }) {
			break
		}
	}
	return false
}

func (t *Task) fitMode(values []int, rank int, free func(resource, amount int) bool) bool {
	if t.Modes != nil {
		values[t.Choice] = t.ChoiceFor(rank)
	}
	for _, crew := range t.Crews {
		count, each := t.schedule.SeatsIn(t.Mode(rank), crew.Group)
		seated := 0
		for position, member := range t.schedule.Resources[crew.Group].Members {
			if seated < min(count, len(crew.Seats)) && free(member, each) {
				values[crew.Seats[seated]], seated = position+1, seated+1
			}
		}
		if seated < count {
			return false
		}
		for _, x := range crew.Seats[count:] {
			values[x] = 0
		}
	}
	return !slices.ContainsFunc(t.Loads(nil, values), func(load Need) bool { return !free(load.Resource, load.Amount) })
}
