package simulation

import (
	"cmp"
	"slices"
)

// To play every trial again for every task would take the square of the plan's size. So the floats of a trial
// tell how its finish would change if one task took just its duration, and only the tasks that matter most are played again.

// soonerShare is the quantile of the finish by which tasks and hazards are weighed.
const soonerShare = 0.8

// mostDraws bounds the time and the memory, once there have been enough trials. Later ones are left out.
const mostDraws, enoughTrials = 600_000, 100

type sensitivity struct {
	// changes has, for each task, the trials whose finish would change, of the first so many.
	changes [][]change
	trials  int
	// overran lists the critical tasks that have overrun, and gains what each could save.
	// Before has, for each position in the order, how many of them come before it.
	overran, gains, before []int
}

type change struct{ trial, by int }

func newSensitivity(tasks int) *sensitivity {
	return &sensitivity{changes: make([][]change, tasks), before: make([]int, tasks+1)}
}

func (c *sensitivity) add(task, trial, by int) {
	if by != 0 {
		c.changes[task] = append(c.changes[task], change{trial, by})
	}
}

func (c *sensitivity) noteChanges(s *Simulator, trial int, work []int, floats Floats) {
	if trial >= enoughTrials && trial*len(work) >= mostDraws {
		return
	}
	c.trials, c.overran, c.gains = trial+1, c.overran[:0], c.gains[:0]
	for position, i := range s.Order {
		s.position[i], c.before[position] = position, len(c.overran)
		if float := floats[endOf(i)]; work[i] > s.Durations[i] && float <= 0 {
			c.overran, c.gains = append(c.overran, i), append(c.gains, s.End(i)-s.EndFrom(i, s.Start(i)))
		} else if s.Durations[i]-work[i] > float {
			c.add(i, trial, max(s.EndFrom(i, s.Start(i))-s.End(i)-float, 0))
		}
	}
	if c.before[len(s.Order)] = len(c.overran); len(c.overran) > 0 {
		c.limitGains(s, floats)
	}
	for k, i := range c.overran {
		c.add(i, trial, -c.gains[k])
	}
}

// limitGains lets no task save more than the float of the longest chain that goes round it.
// Such a chain ends before the task, begins after it, or has a wait that leaps over it in the order.
func (c *sensitivity) limitGains(s *Simulator, floats Floats) {
	most, finish := slices.Max(c.gains), s.End(s.LastOf(s.Order))
	limit := func(from, to, float int) {
		for k := from; k < to; k++ {
			c.gains[k] = min(c.gains[k], max(float, 0))
		}
	}
	ending, beginning := most, most
	for position, i := range s.Order {
		limit(c.before[position], c.before[position+1], ending)
		ending = min(ending, finish-s.End(i))
	}
	for position, i := range slices.Backward(s.Order) {
		limit(c.before[position], c.before[position+1], beginning)
		if floats.Of(i) >= most {
			continue
		}
		latest := s.ready[i] + floats.Of(i)
		beginning = min(beginning, latest-s.Planned[i])
		for _, w := range s.waits[s.firstWait[position]:s.firstWait[position+1]] {
			if latest-w.until < most {
				// A wait for a task's start goes round its work too.
				limit(c.before[s.position[taskOf(w.event)]+w.event&1], c.before[position], latest-w.until)
			}
		}
	}
}

func (f *forecaster) weighTasks(replays int) {
	finishes := slices.Clone(f.finishes[:f.trials])
	usual := Quantile(finishes, soonerShare)
	var varying []int
	for i, changes := range f.changes {
		if m := f.MomentsOf(i); m.Deviation > 0 || m.Mean != float64(f.Durations[i]) {
			varying = append(varying, i)
		}
		if changes == nil {
			continue
		}
		copy(finishes, f.finishes)
		for _, c := range changes {
			finishes[c.trial] += c.by
		}
		f.Tasks[i].Sooner = usual - Quantile(finishes, soonerShare)
	}
	if f.pools != nil || slices.ContainsFunc(f.tasks, func(t task) bool { return !t.simple }) {
		slices.SortStableFunc(varying, func(i, j int) int { return cmp.Compare(f.Tasks[j].Sooner, f.Tasks[i].Sooner) })
		f.replay(varying[:min(len(varying), replays/(f.Cost()*f.trials))], usual)
	}
}

// replay makes the Sooner of some tasks exact, unless time runs out.
func (f *forecaster) replay(tasks []int, usual int) {
	finishes := make([][]int, len(tasks))
	for trial := 0; trial < f.trials && len(tasks) > 0; trial++ {
		if !f.goesOn(trial) {
			return
		}
		f.Draw(f.stream, trial, f.work)
		for k, i := range tasks {
			drawn := f.work[i]
			f.work[i] = f.Durations[i]
			finishes[k], f.work[i] = append(finishes[k], f.End(f.Play(f.work))), drawn
		}
	}
	for k, i := range tasks {
		f.Tasks[i].Sooner = usual - Quantile(finishes[k], soonerShare)
	}
}
