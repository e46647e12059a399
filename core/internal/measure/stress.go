package measure

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/random"
)

// Trials is the number of trials of a sample or a stress test.
const Trials = 500

// Sample counts the trials, each of which moves so many brittle variables by k steps up or down,
// that give a solution (Climent et al. 2014, table 1).
func Sample(p *model.Problem, scoring *Scoring, values []int, moves int, r *random.Source) (solutions int) {
	trial, brittle := model.NewTrial(p, values), slices.Clone(scoring.Brittle)
	for range Trials {
		for i := range min(moves, len(brittle)) {
			j := r.Between(i, len(brittle)-1)
			brittle[i], brittle[j] = brittle[j], brittle[i]
			x, steps := brittle[i], scoring.K*(2*r.Below(2)-1)
			domain, v := &p.Variables[x].Domain, values[x]+steps
			if rank, _ := domain.Rank(values[x]); scoring.ByRank && rank+steps >= 0 && rank+steps < domain.Size() {
				v = domain.At(rank + steps)
			} else if scoring.ByRank {
				v = domain.Max + 1
			}
			trial.Move(x, v)
		}
		if trial.Holds() {
			solutions++
		}
	}
	return solutions
}

// Outcome is what became of a schedule in one trial of a stress test.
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
	*model.Schedule
	planned, order, ends []int
	// For each resource, when its last task started, and the tasks that hold it.
	lastStart []int
	holders   [][]holder
}

type holder struct{ until, amount int }

// NewStress prepares to play out a solution.
func NewStress(s *model.Schedule, values []int) *Stress {
	t := &Stress{Schedule: s, ends: make([]int, len(s.Tasks)), lastStart: make([]int, len(s.Resources)), holders: make([][]holder, len(s.Resources))}
	for _, task := range s.Tasks {
		t.planned = append(t.planned, values[task.Start])
	}
	t.order, _ = model.TopologicalOrder(len(s.Tasks), func(i int) []int { return s.Tasks[i].After })
	slices.SortStableFunc(t.order, func(i, j int) int { return t.planned[i] - t.planned[j] })
	return t
}

// Play runs one trial.
func (t *Stress) Play(overruns Overruns, r *random.Source) (outcome Outcome) {
	for resource := range t.holders {
		t.lastStart[resource], t.holders[resource] = 0, t.holders[resource][:0]
	}
	for _, i := range t.order {
		task, overrun := &t.Tasks[i], 0
		if task.Duration > 0 && r.Fraction() < overruns.Chance {
			overrun = r.Between(1, overruns.Most)
		}
		start := t.start(i)
		t.ends[i] = t.end(task, start, overrun)
		t.eachNeed(task, func(need model.Need) {
			t.lastStart[need.Resource] = start
			t.holders[need.Resource] = append(t.holders[need.Resource], holder{t.ends[i], need.Amount})
		})
		if start > t.planned[i] {
			outcome.Moved++
		}
		if task.Deadline != nil && t.ends[i] > *task.Deadline {
			outcome.Missed++
		}
		outcome.Finish = max(outcome.Finish, t.ends[i])
	}
	return outcome
}

func (t *Stress) eachNeed(task *model.Task, visit func(model.Need)) {
	for _, need := range task.Needs {
		if need.Amount > 0 && task.Duration > 0 {
			visit(need)
		}
	}
}

func (t *Stress) start(i int) int {
	task, start := &t.Tasks[i], t.planned[i]
	for _, earlier := range task.After {
		start = max(start, t.ends[earlier])
	}
	for before := -1; before != start; {
		before = start
		t.eachNeed(task, func(need model.Need) {
			start = t.whenFree(need, max(start, t.lastStart[need.Resource]))
			for _, pause := range t.Resources[need.Resource].Breaks {
				if pause.From < start+task.Duration && start < pause.To {
					start = pause.To
				}
			}
		})
	}
	return start
}

func (t *Stress) whenFree(need model.Need, moment int) int {
	for {
		holders := slices.DeleteFunc(t.holders[need.Resource], func(h holder) bool { return h.until <= moment })
		t.holders[need.Resource] = holders
		load := need.Amount
		for _, h := range holders {
			load += h.amount
		}
		if load <= t.Resources[need.Resource].Capacity {
			return moment
		}
		moment = slices.MinFunc(holders, func(a, b holder) int { return a.until - b.until }).until
	}
}

// end works through the overrun one unbroken stretch at a time.
func (t *Stress) end(task *model.Task, start, overrun int) int {
	now := start + task.Duration
	for overrun > 0 {
		next := model.Period{From: now + overrun, To: now + overrun}
		t.eachNeed(task, func(need model.Need) {
			for _, pause := range t.Resources[need.Resource].Breaks {
				if pause.To > now && pause.From < next.From {
					next = pause
				}
			}
		})
		if overrun -= max(next.From-now, 0); overrun > 0 {
			now = next.To
		} else {
			now = next.From
		}
	}
	return now
}
