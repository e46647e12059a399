// Package genetic is the fast path for tasks that share resources of any capacity.
//
// All of it rests on serial schedule generation (Kolisch 1996): take the tasks in some order, and start each as early as it fits.
package genetic

import (
	"math/bits"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// The two directions of time.
const forward, backward = 0, 1

const (
	none  = -1
	never = -interval.Huge / 4
)

// Project is the part of a problem that is bounds, precedences and resources. Every unknown is the start of a task.
type Project struct {
	problem *model.Problem
	// Exact says that this is the whole problem.
	Exact bool
	// Shared says that some resource takes several tasks at once.
	Shared bool
	tasks  []task
	// sorted lists the tasks so that every precedence points forward, and taskOf finds one by its variable.
	sorted, taskOf []int
	// full has every resource's capacity, packed into words.
	full   []word
	breaks []pause
	// nextBit is where the next resource goes in the last word.
	nextBit int
}

type task struct {
	variable, duration int
	// release and due bound its start and its end.
	release, due int
	needs        []need
	// waits has the precedences that it waits for, in each direction.
	waits [2][]wait
}

// wait is a precedence. Gap is the least time from the end of the earlier task to the start of the later, and may be negative.
type wait struct{ task, gap int }

// word holds amounts of several resources, each under a guard bit. One subtraction takes from them all,
// and a guard bit that is borrowed shows an overload.
type word = uint64

// need is the amounts of the resources of one word, with their guard bits.
type need struct {
	at             int
	amounts, guard word
}

type pause struct {
	model.Period
	need
}

type precedence struct{ from, lag, to int }

type detector struct {
	*Project
	precedences []precedence
}

// Detect finds the project in a problem, or returns nil if it has no resource, or variables that are more than starts.
func Detect(p *model.Problem) *Project {
	d := &detector{Project: &Project{problem: p, Exact: true, taskOf: make([]int, len(p.Variables))}}
	for _, x := range p.Unknowns() {
		v := &p.Variables[x]
		if v.Unscored || !v.Domain.Dense() {
			return nil
		}
		d.taskOf[x], d.tasks = len(d.tasks), append(d.tasks, task{variable: x, release: v.Domain.Min, due: v.Domain.Max})
	}
	for _, c := range p.Constraints {
		d.Exact = c.Visit(d) && !c.SymmetryBreaking && d.Exact
	}
	for _, a := range d.precedences {
		from, to, gap := &d.tasks[a.from], &d.tasks[a.to], a.lag-d.tasks[a.from].duration
		to.waits[forward], from.waits[backward] = append(to.waits[forward], wait{a.from, gap}), append(from.waits[backward], wait{a.to, gap})
	}
	for i := range d.tasks {
		d.tasks[i].due += d.tasks[i].duration
	}
	var cycle []int
	d.sorted, cycle = model.TopologicalOrder(len(d.tasks), func(t int) (earlier []int) {
		for _, w := range d.tasks[t].waits[forward] {
			earlier = append(earlier, w.task)
		}
		return earlier
	})
	if cycle != nil || d.full == nil {
		return nil
	}
	return d.Project
}

// Linear takes bounds and precedences. Until Detect ends, a task's due is its latest start.
func (d *detector) Linear(r *model.Linear) bool {
	rules, whole := d.problem.Expand(r)
	if r.Relation != model.AtMost {
		return false
	}
	for _, rule := range rules {
		if x, lag, y, ok := rule.AsPrecedence(); ok && lag >= 0 && lag <= model.MaxValue {
			d.precedences = append(d.precedences, precedence{d.taskOf[x], lag, d.taskOf[y]})
		} else if len(rule.Terms) != 1 {
			whole = false
		} else if t, a := &d.tasks[d.taskOf[rule.Terms[0].Variable]], rule.Terms[0].Coefficient; a > 0 {
			t.due = min(t.due, max(interval.FloorDiv(rule.Constant, a), t.release-1))
		} else {
			t.release = max(t.release, min(interval.CeilDiv(rule.Constant, a), t.due+1))
		}
	}
	return whole
}

// Sharing takes a resource, unless some task has another duration elsewhere or can never fit.
func (d *detector) Sharing(r *model.Sharing) bool {
	if d.problem.AnyDerived(r.Scope()) || slices.ContainsFunc(r.Uses, func(use model.Use) bool {
		duration := d.tasks[d.taskOf[use.Start]].duration
		return duration != 0 && duration != use.Duration || use.Demand > r.Capacity
	}) {
		return false
	}
	d.Shared = d.Shared || !r.Unary()
	width := bits.Len(uint(r.Capacity))
	if d.full == nil || d.nextBit+width >= 64 {
		d.full, d.nextBit = append(d.full, 0), 0
	}
	at, shift, guard := len(d.full)-1, d.nextBit, word(1)<<(d.nextBit+width)
	d.full[at], d.nextBit = d.full[at]|guard|word(r.Capacity)<<shift, shift+width+1
	for _, use := range r.Uses {
		t := &d.tasks[d.taskOf[use.Start]]
		if t.duration = use.Duration; len(t.needs) == 0 || t.needs[len(t.needs)-1].at != at {
			t.needs = append(t.needs, need{at: at})
		}
		last := &t.needs[len(t.needs)-1]
		last.amounts, last.guard = last.amounts|word(use.Demand)<<shift, last.guard|guard
	}
	for _, period := range r.Breaks {
		d.breaks = append(d.breaks, pause{period, need{at, word(r.Capacity) << shift, guard}})
	}
	return true
}

// values is the assignment in which the tasks have these starts.
func (p *Project) values(starts []int) []int {
	values := make([]int, len(p.problem.Variables))
	for i := range p.tasks {
		values[p.tasks[i].variable] = starts[i]
	}
	return values
}
