package simulation

import (
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
)

// Target is a deadline or a due date.
type Target struct {
	model.Due
	IsDeadline bool
}

// Targets lists them, in ticks. An inferred schedule has a deadline for the end of every domain, and so none to speak of.
func (s *Simulator) Targets() (targets []Target) {
	for i := range s.Tasks {
		if t := &s.Tasks[i]; t.Deadline != nil && !s.Inferred {
			targets = append(targets, Target{model.Due{Name: t.Name, Tasks: []int{i}, At: *t.Deadline}, true})
		}
	}
	for _, due := range s.Dues {
		targets = append(targets, Target{Due: due})
	}
	return targets
}

// LastOf is the one of some tasks that ended last in the last trial.
func (s *Simulator) LastOf(tasks []int) int {
	last := tasks[0]
	for _, i := range tasks[1:] {
		if s.End(i) > s.End(last) {
			last = i
		}
	}
	return last
}

// Forecast sums up trials of one plan. Its times are ticks.
type Forecast struct {
	// Finishes has that of each trial, in order of time. Stranded counts those that have none, as some task has lost a resource for good.
	Finishes []int
	Stranded int
	// Drift is the mean delay of a start, and DriftError its standard error.
	Drift, DriftError float64
	Tasks             []Influence
	Hazards           []Hazard
	Targets           []Target
	// Met has the number of trials that meet each target.
	Met []int
}

// Influence is what a task or a hazard has to do with the delays.
type Influence struct {
	// Drift is a task's own, or the part of the plan's that a hazard causes.
	Drift float64
	// Critical is the share of the trials in which the task, or one that the hazard has hit, is on a chain of waits that leads to the finish.
	Critical float64
	// Sooner is how much sooner four trials in five would be over if the task took just its duration, or without the hazard.
	Sooner int
}

// forecaster is the state of the trials.
type forecaster struct {
	*Sampler
	Forecast
	stream Stream
	more   func() bool

	work, lastEnds []int
	floats         Floats
	// finishes and drifts have those of each trial.
	finishes []int
	drifts   []float64
	// struck has, for each hazard, the trials in which it has changed some work.
	struck [][]int
	*sensitivity
}

// Forecast plays so many trials of the plan that is loaded. It asks more now and then, and ends early once that says no.
// Replays is the ticks that may go into making the Sooner of the tasks exact.
func (p *Sampler) Forecast(stream Stream, trials, replays int, more func() bool) *Forecast {
	const fewestTrials = 30
	n := len(p.Tasks)
	f := &forecaster{Sampler: p, stream: stream, more: more, work: make([]int, n), lastEnds: make([]int, n), floats: p.NewFloats(), sensitivity: newSensitivity(n)}
	f.Forecast = Forecast{Tasks: make([]Influence, n), Targets: p.Targets()}
	f.Met = make([]int, len(f.Targets))
	f.listHazards()
	for trial := 0; trial < trials && (f.goesOn(trial) || trial < fewestTrials); trial++ {
		f.playTrial(trial)
	}
	f.average()
	f.weighHazards()
	f.weighTasks(replays)
	f.Finishes = slices.Sorted(slices.Values(f.finishes))
	return &f.Forecast
}

// goesOn asks about once a millisecond.
func (f *forecaster) goesOn(trial int) bool { return trial%(1+20_000/len(f.work)) != 0 || f.more() }

// driftOf is the mean delay of a start in the last trial. A task that never starts has none.
func (f *forecaster) driftOf(each []Influence) float64 {
	total, latest := 0, f.Latest()
	for i, planned := range f.Planned {
		if start := f.Start(i); start > planned && start < latest {
			if total += start - planned; each != nil {
				each[i].Drift += float64(start - planned)
			}
		}
	}
	return float64(total) / float64(len(f.Planned))
}

func (f *forecaster) playTrial(trial int) {
	f.Draw(f.stream, trial, f.work)
	finish := f.End(f.Play(f.work))
	if f.finishes, f.drifts = append(f.finishes, finish), append(f.drifts, f.driftOf(f.Tasks)); finish >= f.Latest() {
		f.Stranded++
	}
	for k := range f.Met {
		if target := &f.Targets[k]; f.End(f.LastOf(target.Tasks)) <= target.At {
			f.Met[k]++
		}
	}
	for i := range f.lastEnds {
		f.lastEnds[i] = finish
	}
	f.FindFloats(f.floats, f.lastEnds)
	for i := range f.work {
		if f.isCritical(i) {
			f.Tasks[i].Critical++
		}
	}
	f.noteHazards(trial)
	f.noteChanges(f.Simulator, trial, f.work, f.floats)
}

// isCritical is false for a task that is done.
func (f *forecaster) isCritical(i int) bool {
	return f.floats.Of(i) <= 0 && (!f.tasks[i].started || f.Durations[i] > 0)
}

func (f *forecaster) average() {
	count, squares := float64(len(f.drifts)), 0.0
	for _, drift := range f.drifts {
		f.Drift += drift / count
	}
	for _, drift := range f.drifts {
		squares += (drift - f.Drift) * (drift - f.Drift)
	}
	f.DriftError = math.Sqrt(squares / max(count-1, 1) / count)
	for i := range f.Tasks {
		f.Tasks[i].Drift /= count
		f.Tasks[i].Critical /= count
	}
}
