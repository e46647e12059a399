package encoding

import (
	"github.com/leeway-solver/leeway/core/internal/cp/learning"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// mostPairedTasks is how many tasks of a resource may get a Boolean for the order of each two.
const mostPairedTasks = 130

// task is a claim on a resource that counts if it is present. Its number is that of its start in the problem.
type task struct {
	number                  int
	start, duration, demand View
	end                     Sum
	// least is the least that it demands if it is present.
	least   int
	present lit
}

func (e *Encoding) newTask(number int, duration, demand View, present lit) task {
	start := e.Views[number]
	return task{number, start, duration, demand, sumOf(start).Plus(1, duration), max(e.Span(demand).Min, 1), present}
}

// orders has, by the numbers of two tasks, the literal that both are present and the first ends before the second starts.
type orders map[[2]int]lit

// Sharing encodes a resource.
func (e *Encoding) Sharing(r *model.Sharing) bool {
	return e.Optional(&model.Optional{Resource: *r})
}

// Optional encodes one whose tasks may be elsewhere.
func (e *Encoding) Optional(r *model.Optional) bool {
	tasks, load := make([]task, len(r.Resource.Uses)), Sum{}
	for i, use := range r.Resource.Uses {
		t := e.newTask(use.Start, constant(use.Duration), constant(use.Demand), learning.True)
		if i < len(r.When) && r.When[i].Variable >= 0 {
			t.present = e.Equals(e.Views[r.When[i].Variable], r.When[i].Value)
		}
		for _, pause := range r.Resource.Breaks {
			e.clause(t.present.Not(), t.start.AtMost(pause.From-use.Duration), t.start.AtLeast(pause.To))
		}
		tasks[i], load = t, load.add(use.Duration, Sum{}.add(use.Demand, sumOf(e.Truth(t.present))))
	}
	e.resource(tasks, constant(r.Resource.Capacity))
	// The work on a resource must fit between the earliest start and the makespan, which no pair of tasks can tell.
	if s := e.Problem.Schedule; s != nil && len(tasks) > 0 && e.endsByMakespan(&r.Resource) {
		first := e.Span(tasks[0].start).Min
		for _, t := range tasks {
			first = min(first, e.Span(t.start).Min)
		}
		if makespan := e.Views[s.Makespan]; first <= e.Span(makespan).Min {
			e.notPositive(learning.True, load.add(-r.Resource.Capacity, sumOf(makespan.plus(-first))))
		}
	}
	return true
}

// endsByMakespan reports whether the uses are those of the schedule's own tasks, and no longer than these.
func (e *Encoding) endsByMakespan(r *model.Sharing) bool {
	s := e.Problem.Schedule
	for _, use := range r.Uses {
		if s.Inferred || use.Start >= len(s.Tasks) || s.Tasks[use.Start].Start != use.Start || use.Duration > s.Tasks[use.Start].Longest() {
			return false
		}
	}
	return !s.Extended()
}

// Cumulative encodes a resource whose durations, demands and capacity may vary.
func (e *Encoding) Cumulative(r *model.Cumulative) bool {
	tasks := make([]task, len(r.Starts))
	for i, x := range r.Starts {
		duration, demand := e.Views[r.Durations[i]], e.Views[r.Demands[i]]
		tasks[i] = e.newTask(x, duration, demand, e.all([]lit{duration.AtLeast(1), demand.AtLeast(1)}))
	}
	e.clause(e.Views[r.Capacity].AtLeast(0))
	e.resource(tasks, e.Views[r.Capacity])
	return true
}

// resource orders each two tasks that cannot overlap, and has a timetable unless that is all of them.
func (e *Encoding) resource(tasks []task, capacity View) {
	e.profile(tasks, capacity, e.pairAll(tasks, capacity, nil))
}

// pairAll reports whether no two tasks can overlap. It notes the orders, if given a place for them.
func (e *Encoding) pairAll(tasks []task, capacity View, noted orders) (isMachine bool) {
	isMachine = len(tasks) <= mostPairedTasks
	for i := range tasks {
		e.precedes(tasks[i].present, tasks[i].demand, capacity)
		for j := 0; j < i && len(tasks) <= mostPairedTasks; j++ {
			isMachine = e.pair(&tasks[i], &tasks[j], capacity, noted) && isMachine
		}
	}
	return isMachine
}

// profile adds the propagators that look at all tasks together.
func (e *Encoding) profile(tasks []task, capacity View, isMachine bool) {
	var profiled []learning.Task
	useEnergy := len(tasks) > 2 && len(tasks) <= mostPairedTasks && e.hasSmallEnergy(tasks, capacity)
	for _, t := range tasks {
		if e.isPaired[t.start.Var] = true; isMachine && !useEnergy {
			continue
		} else if span := e.Span(t.demand); span.Single() && e.Span(t.duration).Single() {
			t.demand = e.View(Sum{}.add(max(span.Min, 0), sumOf(e.Truth(t.present))))
		}
		e.isProfiled[t.start.Var] = e.isProfiled[t.start.Var] || !isMachine
		profiled = append(profiled, learning.Task{Start: t.start.Var, Offset: t.start.Offset, Duration: e.variable(t.duration), Demand: e.variable(t.demand)})
	}
	if e.spend(8 * len(profiled)); !isMachine {
		e.AddTimetable(profiled, e.variable(capacity))
		e.Shared = append(e.Shared, profiled)
	}
	if useEnergy {
		e.resources = append(e.resources, resourceUse{profiled, e.variable(capacity)})
	}
}

// pair orders two tasks if they cannot overlap, and reports whether that is so.
func (e *Encoding) pair(a, b *task, capacity View, noted orders) bool {
	if a.least+b.least <= e.Span(capacity).Max {
		return false
	}
	forth, back := e.merged(Sum{}.add(1, a.end).Plus(-1, b.start)), e.merged(Sum{}.add(1, b.end).Plus(-1, a.start))
	if e.spanOf(forth).Max <= 0 || e.spanOf(back).Max <= 0 || e.Fails(a.present) || e.Fails(b.present) {
		return true
	} else if a.number == b.number && a.present != learning.True && e.Problem.Schedule != nil && !e.Problem.Schedule.Inferred {
		return true // two ways to do one task
	}
	var first, second lit
	isOld := false
	if e.Holds(a.present) && e.Holds(b.present) {
		key := forth.key(model.AtMost) + back.key(model.AtMost)
		if first, isOld = e.ordered[key]; !isOld {
			first = e.boolean()
			e.ordered[key], e.ordered[back.key(model.AtMost)+forth.key(model.AtMost)] = first, first.Not()
		}
		second = first.Not()
	} else {
		first, second = e.boolean(), e.boolean()
		e.clause(a.present.Not(), b.present.Not(), first, second)
		for _, l := range []lit{first, second} {
			e.clause(l.Not(), a.present)
			e.clause(l.Not(), b.present)
		}
		e.clause(first.Not(), second.Not())
	}
	if noted != nil {
		noted[[2]int{a.number, b.number}], noted[[2]int{b.number, a.number}] = first, second
	}
	if !isOld {
		e.notPositive(first, forth)
		e.notPositive(second, back)
		e.Orders = append(e.Orders, Order{a.number, b.number, first}, Order{b.number, a.number, second})
	}
	return true
}

// SettledByOrders lists the starts that are only on machines, so that the orders there all but give their values.
func (e *Encoding) SettledByOrders() (starts []learning.Var) {
	for _, v := range e.Views {
		if e.isPaired[v.Var] && !e.isProfiled[v.Var] {
			starts = append(starts, v.Var)
		}
	}
	return starts
}

// IsStart reports whether a view is the start of a task on some resource.
func (e *Encoding) IsStart(v View) bool { return e.isPaired[v.Var] }

// IsProfiled reports whether it is on one that is more than a machine.
func (e *Encoding) IsProfiled(v View) bool { return e.isProfiled[v.Var] }
