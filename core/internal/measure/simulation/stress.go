package simulation

import (
	"github.com/leeway-solver/leeway/core/internal/base/random"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Outcome is what became of a schedule in one trial of a stress test.
// Missed counts deadlines, dues that end later than planned, and links that waiting cannot keep.
type Outcome struct{ Moved, Missed, Finish int }

// Overruns says how tasks overrun: each with this chance, by 1 to Most whole steps.
type Overruns struct {
	Chance float64
	Most   int
}

// Stress is the test in which every task is as likely to overrun, whatever its estimates.
type Stress struct {
	*Simulator
	work []int
}

// NewStress prepares to play out a solution.
func NewStress(s *model.Schedule, values []int) *Stress {
	t := &Stress{New(s, 1, Present{}), make([]int, len(s.Tasks))}
	t.Load(values)
	return t
}

// Trial runs one.
func (t *Stress) Trial(overruns Overruns, r *random.Source) (outcome Outcome) {
	for _, i := range t.Order {
		if t.work[i] = t.Durations[i]; t.work[i] > 0 && r.Fraction() < overruns.Chance {
			t.work[i] += r.Between(1, overruns.Most)
		}
	}
	outcome.Finish = t.End(t.Play(t.work))
	for i := range t.Tasks {
		if t.Start(i) > t.Planned[i] {
			outcome.Moved++
		}
		if deadline := t.Tasks[i].Deadline; deadline != nil && t.End(i) > *deadline {
			outcome.Missed++
		}
	}
	for _, link := range t.Links {
		if !link.HoldsAt(t.Time) {
			outcome.Missed++
		}
	}
	for _, due := range t.Dues {
		promised, end := due.At, 0
		for _, i := range due.Tasks {
			promised, end = max(promised, t.EndFrom(i, t.Planned[i])), max(end, t.End(i))
		}
		if end > promised {
			outcome.Missed++
		}
	}
	return outcome
}
