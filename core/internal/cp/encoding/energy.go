package encoding

import (
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/learning"
)

// resourceUse is the tasks of a resource, as the solver knows them.
type resourceUse struct {
	tasks    []learning.Task
	capacity learning.Var
}

// hasSmallEnergy reports whether sums of demand times time cannot overflow.
func (e *Encoding) hasSmallEnergy(tasks []task, capacity View) bool {
	time, demand := 0, e.Span(capacity).Magnitude()
	for _, t := range tasks {
		time, demand = max(time, e.Span(t.start).Magnitude()+e.Span(t.duration).Magnitude()), max(demand, e.Span(t.demand).Magnitude())
	}
	return time <= learning.MostMagnitude && interval.Times(interval.Times(time, demand), 8*len(tasks)) < interval.Huge
}

// postEnergy first finds the least work of each task that can trade duration for demand, as a box that may be turned does.
func (e *Encoding) postEnergy(r resourceUse) {
	for i := range r.tasks {
		t := &r.tasks[i]
		if work := e.leastWork(t); work > max(e.Min(t.Duration), 0)*max(e.Min(t.Demand), 0) {
			t.Work, t.End = work, learning.Shifted(e.View(sumOf(View{t.Start, t.Offset}).Plus(1, View{Var: t.Duration})))
		}
	}
	e.AddEnergy(r.tasks, r.capacity)
}

// leastWork tries each of a few durations, and sees what demand follows.
func (e *Encoding) leastWork(t *learning.Task) int {
	const mostDurations = 8
	duration := View{Var: t.Duration}
	if e.Fixed(t.Duration) || e.Fixed(t.Demand) || e.size(duration) > mostDurations || !e.Settle() {
		return 0
	}
	least := interval.Huge
	for _, value := range e.values(duration) {
		demand := e.Min(t.Demand)
		for _, l := range []lit{duration.AtLeast(value), duration.AtMost(value)} {
			if !e.Holds(l) && !e.Fails(l) {
				e.Decide(l)
				e.Settle()
			}
		}
		if e.Depth() > 0 && e.Span(duration) == interval.Point(value) {
			demand = e.Min(t.Demand)
		}
		e.Backtrack(0)
		least = min(least, max(value, 0)*max(demand, 0))
	}
	return least
}
