package measure

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/random"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// Outcome is what became of a schedule in one trial of a stress test.
// Missed counts deadlines, dues that end later than planned, and links that waiting cannot keep.
type Outcome struct{ Moved, Missed, Finish int }

// Overruns says how tasks overrun: each with this chance, by 1 to Most.
type Overruns struct {
	Chance float64
	Most   int
}

// Stress plays a schedule out once. No task starts early, and each resource takes its tasks in the
// planned order. A task waits for a break if its planned duration would reach it, and pauses for one
// that only its overrun reaches.
type Stress struct {
	*layout
	// unbroken is when each task can work off an overrun.
	unbroken []*calendar.Calendar
	linksTo  [][]*model.Link

	overruns []int
	// played has the start and the end of each task in this trial.
	played [][2]int
	// For each resource, the task that started last, or -1, and those that hold it.
	last    []int
	holders [][]holder
	// located has where the summaries stand that links come from, as far as this pass has asked.
	located map[*model.Link]int
}

type holder struct{ until, amount int }

// NewStress prepares to play out a solution.
func NewStress(s *model.Schedule, values []int) *Stress {
	n := len(s.Tasks)
	t := &Stress{
		layout: newLayout(s, values), linksTo: make([][]*model.Link, n), overruns: make([]int, n), played: make([][2]int, n),
		last: make([]int, len(s.Resources)), holders: make([][]holder, len(s.Resources)), located: map[*model.Link]int{},
	}
	for i := range s.Tasks {
		t.unbroken = append(t.unbroken, s.Tasks[i].UnbrokenIn(values))
	}
	for _, link := range s.Links {
		for _, i := range link.Later.Tasks {
			if !link.Backward {
				t.linksTo[i] = append(t.linksTo[i], link)
			}
		}
	}
	return t
}

// Play runs one trial.
func (t *Stress) Play(overruns Overruns, r *random.Source) Outcome {
	for _, i := range t.order {
		t.overruns[i], t.played[i] = 0, [2]int{t.starts[i], t.ends[i]}
		if p := t.Tasks[i].Progress; t.durations[i] > 0 && (p == nil || p.End == nil) && r.Fraction() < overruns.Chance {
			t.overruns[i] = r.Between(1, overruns.Most)
		}
	}
	// A link can tie a task to one that starts later, and then takes another pass.
	const mostPasses = 10
	for range mostPasses {
		if t.pass(); !slices.ContainsFunc(t.Links, func(l *model.Link) bool { return !l.Backward && !l.HoldsAt(t.step) }) {
			break
		}
	}
	return t.outcome()
}

func (t *Stress) step(task int, isEnd bool) int { return t.played[task][sideOf(isEnd)] }

func (t *Stress) pass() {
	clear(t.located)
	for resource := range t.holders {
		t.last[resource], t.holders[resource] = -1, t.holders[resource][:0]
	}
	for _, i := range t.order {
		start, end := t.starts[i], t.ends[i]
		if t.Tasks[i].Progress == nil {
			start = t.start(i)
			end = t.working[i].End(start, t.durations[i])
		}
		t.played[i] = [2]int{start, min(t.unbroken[i].End(end, t.overruns[i]), t.Latest())}
		for _, load := range t.loads[i] {
			t.last[load.Resource] = i
			t.holders[load.Resource] = append(t.holders[load.Resource], holder{t.played[i][1], load.Amount})
		}
	}
}

func (t *Stress) outcome() (outcome Outcome) {
	for i, played := range t.played {
		if played[0] > t.starts[i] {
			outcome.Moved++
		}
		if deadline := t.Tasks[i].Deadline; deadline != nil && played[1] > *deadline {
			outcome.Missed++
		}
		outcome.Finish = max(outcome.Finish, played[1])
	}
	for _, link := range t.Links {
		if !link.HoldsAt(t.step) {
			outcome.Missed++
		}
	}
	for _, due := range t.Dues {
		promised, end := due.At, 0
		for _, i := range due.Tasks {
			promised, end = max(promised, t.ends[i]), max(end, t.played[i][1])
		}
		if end > promised {
			outcome.Missed++
		}
	}
	return outcome
}

func (t *Stress) locate(link *model.Link) int {
	position, known := t.located[link]
	if !known {
		if position = link.Locate(&link.Earlier, t.step); len(link.Earlier.Tasks) > 1 {
			t.located[link] = position
		}
	}
	return position
}

func (t *Stress) start(i int) int {
	task, start, working, duration := &t.Tasks[i], t.starts[i], t.working[i], t.durations[i]
	for _, earlier := range task.After {
		start = max(start, t.played[earlier][1])
	}
	for _, link := range t.linksTo[i] {
		first := link.First(i, link.Later.IsEnd, t.locate(link)+link.Lag)
		if link.Later.IsEnd {
			first = working.Start(first-1, duration) + 1
		}
		start = max(start, first)
	}
	for before := -1; before != start && duration > 0 && start < t.Latest(); {
		if before, start = start, working.Next(start); task.Pausing == model.NeverPauses {
			start = t.FirstStretch(working, start, duration)
		}
		for _, load := range t.loads[i] {
			start = t.whenFree(i, load, start)
		}
	}
	return min(start, t.Latest())
}

// whenFree is this moment, if a resource can take the task then, and otherwise a later one to try.
func (t *Stress) whenFree(i int, need model.Need, moment int) int {
	r, task := &t.Resources[need.Resource], &t.Tasks[i]
	if last := t.last[need.Resource]; last >= 0 && r.Changeovers != nil {
		moment = max(moment, r.ReadyAfter(&t.Tasks[last], t.played[last][1], task))
	} else if last >= 0 {
		moment = max(moment, t.played[last][0])
	}
	end := t.working[i].End(moment, t.durations[i])
	if pause := r.BreakAfter(moment); pause.From < end && !task.PausesForBreaks() {
		return pause.To
	}
	holders := slices.DeleteFunc(t.holders[need.Resource], func(h holder) bool { return h.until <= moment })
	t.holders[need.Resource] = holders
	next := waitAt(holders, moment, calendar.Forever, r.Capacity-need.Amount)
	for _, away := range r.Away() {
		if away.From < end && moment < away.To {
			next = max(next, waitAt(holders, max(moment, away.From), away.To, r.Capacity-need.Amount-away.Amount))
		}
	}
	return max(moment, next)
}

// waitAt is 0 if the holders take no more than is free at a moment. Otherwise it is when the first of them, or the wait, ends.
func waitAt(holders []holder, moment, until, free int) int {
	for _, h := range holders {
		if h.until > moment {
			free, until = free-h.amount, min(until, h.until)
		}
	}
	if free >= 0 {
		return 0
	}
	return until
}
