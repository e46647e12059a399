package reliable

import (
	"slices"
	"time"

	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/measure/simulation"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// Workspace is the simulator that the methods share, with what a valid plan must keep. Its times are the simulator's ticks.
type Workspace struct {
	*simulation.Sampler
	// Problem has the constraints that the methods heed.
	Problem *model.Problem
	// Values has the modes and the members of the plan that is loaded.
	Values  []int
	Windows []model.Window
	Targets []simulation.Target
	// Fitting and Judging are the trials to fit buffers to, and those to choose between plans by.
	Fitting, Judging *simulation.Sample
	// Constrained says that an order and its choices may not give a valid plan.
	Constrained bool

	budget *budget.Budget
	// side has the rules that neither a trial nor a window keeps, and greatestLags those links.
	side         []model.Rule
	derives      bool
	greatestLags []*model.Link
	trialCost    int
	floats       simulation.Floats
	lastEnds     []int
}

// NewWorkspace makes one for a schedule's problem. The seed is that of the trials.
func NewWorkspace(p *model.Problem, assumed simulation.Assumptions, present simulation.Present, seed int, b *budget.Budget) *Workspace {
	const fewestJudged, mostJudged, fewestFitted = 128, 20_000, 4000
	n, s := len(p.Schedule.Tasks), simulation.New(p.Schedule, simulation.PartsFor(p.Schedule), present)
	w := &Workspace{
		Sampler: simulation.NewSampler(s, assumed), Values: make([]int, len(p.Variables)), Targets: s.Targets(), budget: b, floats: s.NewFloats(), lastEnds: make([]int, n),
		greatestLags: slices.DeleteFunc(slices.Clone(s.Links), func(l *model.Link) bool { return !l.Backward }),
	}
	trials := min(max(judgedDraws(b.Duration())/n, fewestJudged), mostJudged)
	w.Judging = simulation.NewSample(w.Sampler, simulation.NewStream(seed, simulation.Judging), trials)
	w.Fitting = simulation.NewSample(w.Sampler, simulation.NewStream(seed, simulation.Fitting), max(trials, fewestFitted))
	w.Restrict(p)
	return w
}

// judgedDraws is how many durations are drawn to judge one plan. In a short time, more plans are worth more than a finer judgement.
func judgedDraws(limit time.Duration) int {
	const fewest, most, ample = 100_000, 700_000, 3 * time.Second
	if limit == 0 || limit >= ample {
		return most
	}
	share := float64(limit) / float64(ample)
	return fewest + int((most-fewest)*share*share)
}

// Restrict takes the constraints of a problem that has the workspace's schedule.
func (w *Workspace) Restrict(p *model.Problem) {
	s, taskOf := p.Schedule, make(map[int]int, len(w.Tasks))
	w.Problem, w.Windows, w.side, w.derives = p, make([]model.Window, len(s.Tasks)), nil, false
	for i := range s.Tasks {
		taskOf[s.Tasks[i].Start], w.Windows[i] = i, p.WindowOf(&s.Tasks[i])
	}
	for at, c := range p.Constraints {
		_, isStock := c.Rule.(*model.Stock)
		if i, bounds := taskOf[model.Bounded(c.Rule)]; (!bounds || !w.Windows[i].Narrow(&s.Tasks[i], c.Rule)) && (isStock || at >= s.Constraints) {
			w.side, w.derives = append(w.side, c.Rule), w.derives || p.AnyDerived(c.Scope())
		}
	}
	w.Constrained = len(w.side)+len(w.greatestLags) > 0
	for i, window := range w.Windows {
		w.Constrained = w.Constrained || s.Tasks[i].Progress == nil && min(window.LastStart, window.Deadline) < s.Latest()/2
		w.Windows[i] = model.Window{Release: w.Ticks(window.Release), LastStart: w.Ticks(window.LastStart), Deadline: w.Ticks(window.Deadline)}
	}
	w.budget.Spend(1000 * len(s.Tasks))
}

// Ticks is a number of steps in ticks.
func (w *Workspace) Ticks(steps int) int { return calendar.Times(steps, w.Parts) }

// Take loads a plan, in the order of its starts or, if that is not nil, in this one.
func (w *Workspace) Take(values, order []int) {
	if copy(w.Values, values); order == nil {
		w.Load(values)
	} else {
		for i := range w.Tasks {
			w.Planned[i] = w.Ticks(values[w.Tasks[i].Start])
			w.Choose(i, values)
		}
		w.Reorder(order)
	}
	w.trialCost = w.Cost()
	w.budget.Spend(60 * len(w.Tasks))
}

// Trial plays one, and charges it to the budget. It returns the task that ends last.
func (w *Workspace) Trial(work []int) (last int) {
	w.budget.Spend(w.trialCost)
	return w.Play(work)
}

// Refresh readies a sample for the choices of the plan that is loaded.
func (w *Workspace) Refresh(sample *simulation.Sample) { w.budget.Spend(sample.Refresh()) }

// TrialOf plays one of a sample, which has been refreshed.
func (w *Workspace) TrialOf(sample *simulation.Sample, trial int) (last int) {
	work, ticks := sample.Work(trial)
	w.budget.Spend(w.trialCost + ticks)
	return w.Play(work)
}

// Release plans every task at its release, so that a trial starts it as early as the order allows.
func (w *Workspace) Release() {
	for i := range w.Tasks {
		if !w.Started(i) {
			w.Planned[i] = w.Windows[i].Release
		}
	}
}

// PushRight puts tasks off until the planned starts are whole steps that keep the order, the hours and all links.
// It reports whether they then keep their windows and the other constraints too. Values has the plan.
func (w *Workspace) PushRight() bool {
	for range 4 + 2*min(len(w.greatestLags), 100) {
		w.Trial(w.Durations)
		settled := true
		for i := range w.Tasks {
			w.Planned[i] = interval.CeilDiv(w.Start(i), w.Parts) * w.Parts
			if settled = settled && w.Planned[i] == w.Start(i); w.Start(i) > w.Windows[i].LastStart || w.End(i) > w.Windows[i].Deadline || w.End(i) >= w.Latest() {
				return false
			}
		}
		if w.raiseForGreatestLags() && settled {
			return w.keepsSideRules()
		}
	}
	return false
}

// raiseForGreatestLags puts off the tasks that come too early for one, and reports whether there are none.
func (w *Workspace) raiseForGreatestLags() (kept bool) {
	kept = true
	for _, l := range w.greatestLags {
		if wanted := l.Locate(&l.Earlier, w.Time) + l.Lag; l.Locate(&l.Later, w.Time) < wanted {
			tasks := l.Later.Tasks
			if kept = false; l.Later.Last {
				tasks = []int{w.LastOf(tasks)}
			}
			for _, i := range tasks {
				if short := min(l.First(i, l.Later.IsEnd, wanted), w.Latest()) - w.Time(i, l.Later.IsEnd); short > 0 && !w.Started(i) {
					w.Planned[i] = max(w.Planned[i], w.Start(i)+interval.CeilDiv(short, w.Parts)*w.Parts)
				}
			}
		}
	}
	w.budget.Spend(100 * len(w.greatestLags))
	return kept
}

func (w *Workspace) keepsSideRules() bool {
	for i := range w.Tasks {
		w.Values[w.Tasks[i].Start] = w.Planned[i] / w.Parts
	}
	if w.derives {
		w.Problem.Derive(w.Values)
		w.budget.Spend(60 * len(w.Values))
	}
	w.budget.Spend(100 * len(w.side))
	return !slices.ContainsFunc(w.side, func(rule model.Rule) bool { return !rule.Holds(w.Values) })
}

// LastEnds has the latest end of each task under which the plan that was played last stays valid, and ends by a moment.
// Under a limit on lateness, or if that is asked for, a task that is due may end as late as it does now, but no later.
func (w *Workspace) LastEnds(finish int, keepLateness bool) []int {
	ends := make([]int, len(w.Tasks))
	for i, window := range w.Windows {
		ends[i] = max(min(finish, window.Deadline, w.EndFrom(i, window.LastStart)), w.End(i))
	}
	if !keepLateness && !slices.ContainsFunc(w.side, func(rule model.Rule) bool { _, ok := rule.(*model.Tardiness); return ok }) {
		return ends
	}
	for _, due := range w.Dues {
		at := max(due.At, w.End(w.LastOf(due.Tasks)))
		for _, i := range due.Tasks {
			ends[i] = min(ends[i], at)
		}
	}
	return ends
}

// Overruns plays the planned durations. It has, for each task, by how much it starts too late for the last ends and the greatest lags,
// as a negative float. It is nil if none does.
func (w *Workspace) Overruns(lastEnds []int) simulation.Floats {
	w.Trial(w.Durations)
	copy(w.lastEnds, lastEnds)
	for _, l := range w.greatestLags {
		if allowed := l.Locate(&l.Later, w.Time) - l.Lag; l.Locate(&l.Earlier, w.Time) > allowed {
			for _, i := range l.Earlier.Tasks {
				w.lastEnds[i] = min(w.lastEnds[i], w.End(i)+max(l.Last(i, l.Earlier.IsEnd, allowed), 0)-w.Time(i, l.Earlier.IsEnd))
			}
		}
	}
	for i, last := range w.lastEnds {
		if w.End(i) > last {
			w.FindFloats(w.floats, w.lastEnds)
			w.budget.Spend(w.trialCost)
			return w.floats
		}
	}
	return nil
}

// GreatestLags lists them.
func (w *Workspace) GreatestLags() []*model.Link { return w.greatestLags }
