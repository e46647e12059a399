package scheduling

import (
	"cmp"
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/measure/simulation"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// Buffers are placed greedily, after Van de Vonder, Demeulemeester and Herroelen (2008), and judged by Leeway's own simulator.
func buffersCode() []string {
	return []string{
		"plan every task as early as it can be",
		"carry the plan out, with durations drawn at random",
		"drift ← how late a task starts, on average",
		"repeat",
		"    try one more unit of buffer before each task",
		"    keep the one with the least drift that keeps the promise",
		"until none lowers the drift",
	}
}

// Every plan meets the same trials, of which a few are shown. It must end by the promise in this share of them.
const trials, shownTrials, confidence = 400, 3, 0.8

type buffering struct {
	*Solver
	*simulation.Sampler
	tasks []model.Task
	// order lists the tasks as they are planned. Each has a buffer before it, a start, and work in each trial.
	order, buffers, starts []int
	work                   [][]int
	promise                int
	// shown is the trial that is drawn, or none. Newest is the task that has just got more buffer.
	shown, newest int
	drift, onTime float64
}

func (d *Solver) placeBuffers() {
	b := newBuffering(d)
	t := d.Recorder
	t.Draw = b.draw
	b.judge()
	t.Say(trace.Plain, 1, "This plan has no buffers. On paper it ends at %s, and the promise is %s.", d.time(b.end()), d.time(b.promise))
	b.showTrials()
	first := b.drift
	t.Say(trace.Plain, 3, "Over %d trials, a task starts %.2f late on average, and %.0f%% of them end by %s.", trials, b.drift, 100*b.onTime, d.time(b.promise))
	for unit := max(b.promise/40, 1); b.addBuffer(unit); {
		t.Say(trace.Plain, 6, "A buffer of %s before %s helps most. The drift falls to %.2f.", d.time(b.buffers[b.newest]), b.tasks[b.newest].Name, b.drift)
	}
	b.newest = none
	t.Say(trace.Plain, 7, "No other buffer lowers the drift and still ends by %s in %.0f%% of the trials.", d.time(b.promise), 100*confidence)
	b.showTrials()
	t.Say(trace.End, 7, "The drift was %.2f and is now %.2f. The plan ends by %s in %.0f%% of the trials.", first, b.drift, d.time(b.promise), 100*b.onTime)
}

func newBuffering(d *Solver) *buffering {
	const mostBuffered, spareShare = 40, 1.3
	s, assumed := d.plainShop(), simulation.Assumptions{Spread: "medium"}
	if len(s.Tasks) > mostBuffered {
		fault.Throw(fault.Errorf("this algorithm takes at most %d tasks, not %d; the goal reliable takes any number", mostBuffered, len(s.Tasks)))
	} else if s.HasEstimates() {
		assumed.Spread = "none"
	}
	b := &buffering{Solver: d, tasks: s.Tasks, buffers: make([]int, len(s.Tasks)), starts: make([]int, len(d.Problem.Variables)), shown: none, newest: none}
	b.Sampler = simulation.NewSampler(simulation.New(s, simulation.PartsFor(s), simulation.Present{}), assumed)
	b.dispatch()
	b.promise = *cmp.Or(d.Horizon, new(int(math.Ceil(spareShare*float64(b.end())))))
	b.Load(b.starts)
	for trial := range trials {
		b.work = append(b.work, make([]int, len(s.Tasks)))
		b.Draw(simulation.NewStream(0, simulation.Fitting), trial, b.work[trial])
	}
	return b
}

// dispatch orders the tasks: of those that are ready, the one that can start first.
func (b *buffering) dispatch() {
	for left := upTo(len(b.tasks)); len(left) > 0; {
		ready := slices.DeleteFunc(slices.Clone(left), func(i int) bool {
			return slices.ContainsFunc(b.tasks[i].After, func(j int) bool { return slices.Contains(left, j) })
		})
		if len(ready) == 0 {
			b.tasks[left[0]].Place.Failf("%q waits for a cycle of tasks", b.tasks[left[0]].Name)
		}
		next := slices.MinFunc(ready, func(i, j int) int { return b.earliest(i, b.order) - b.earliest(j, b.order) })
		b.starts[b.tasks[next].Start], b.order, left = b.earliest(next, b.order), append(b.order, next), without(left, next)
	}
}

// earliest is when a task can start after some that are planned.
func (b *buffering) earliest(i int, planned []int) int {
	own := &b.tasks[i]
	start := own.Release
	for _, j := range planned {
		if other := &b.tasks[j]; slices.Contains(own.After, j) || machineOf(own) != none && machineOf(own) == machineOf(other) {
			start = max(start, b.starts[other.Start]+other.Duration)
		}
	}
	return start
}

func (b *buffering) end() (end int) {
	for _, t := range b.tasks {
		end = max(end, b.starts[t.Start]+t.Duration)
	}
	return end
}

// judge plans the tasks after their buffers, and plays all trials.
func (b *buffering) judge() {
	for at, i := range b.order {
		b.starts[b.tasks[i].Start] = b.earliest(i, b.order[:at]) + b.buffers[i]
	}
	b.Load(b.starts)
	late, kept := 0, 0
	for _, work := range b.work {
		if b.End(b.Play(work)) <= b.promise*b.Parts {
			kept++
		}
		for i := range b.tasks {
			late += b.delay(i)
		}
	}
	b.Recorder.Spend(trials * b.Cost())
	b.drift, b.onTime = b.inTime(late)/float64(trials*len(b.tasks)), float64(kept)/trials
}

func (b *buffering) delay(i int) int { return b.Start(i) - b.starts[b.tasks[i].Start]*b.Parts }

func (b *buffering) inTime(ticks int) float64 { return b.inUnits(ticks) / float64(b.Parts) }

func (b *buffering) addBuffer(unit int) bool {
	best, least := none, b.drift
	for i := range b.tasks {
		b.buffers[i] += unit
		if b.judge(); b.onTime >= confidence && b.drift < least {
			best, least = i, b.drift
		}
		b.buffers[i] -= unit
	}
	if b.newest = best; best != none {
		b.buffers[best] += unit
	}
	b.judge()
	return best != none
}

func (b *buffering) showTrials() {
	for b.shown = 0; b.shown < shownTrials; b.shown++ {
		finish, late := b.End(b.Play(b.work[b.shown])), 0
		for i := range b.tasks {
			late += min(b.delay(i), 1)
		}
		b.Recorder.Say(trace.Plain, 2, "Trial %d ends at %.1f, with %s. No task may start before its planned time, which is dashed.",
			b.shown+1, b.inTime(finish), trace.Some(late, "late start"))
	}
	b.shown = none
}

func (b *buffering) draw(step *trace.Step) {
	step.Counts = []trace.Count{{Name: "drift", Value: math.Round(100*b.drift) / 100}, {Name: "% on time", Value: math.Round(100 * b.onTime)}}
	for _, i := range b.order {
		t, start := &b.tasks[i], b.starts[b.tasks[i].Start]
		if b.buffers[i] > 0 {
			step.Bars = append(step.Bars, b.bar(t.Name, "buffer", start-b.buffers[i], start, "buffer"))
		}
		if b.shown == none {
			step.Bars = append(step.Bars, b.bar(t.Name, "", start, start+t.Duration, markIf(i == b.newest, "focus")))
			continue
		}
		step.Bars = append(step.Bars, b.bar(t.Name, "", start, start+t.Duration, "window"),
			trace.Bar{Row: t.Name, From: b.inTime(b.Start(i)), To: b.inTime(b.End(i)), Mark: markIf(b.delay(i) > 0, "alarm")})
	}
	step.Bars = append(step.Bars, b.bar("the promise", "", 0, b.promise, "window"))
}
