// Package tabu is the fast path for tasks that queue for machines.
//
// A shop is a disjunctive graph: fixed arcs for precedences, and for each machine an order that
// is to be chosen. Tabu search chooses the orders. For given orders, a minimum-cost flow shares
// out the slack exactly.
package tabu

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// The two sides of a task. Heads are found from what is before it, and tails from what is after.
const before, after = 0, 1

// lanes is how many machines one task can need at once. An open shop needs two, as a job is one of them.
const lanes = 2

const (
	none  = -1
	never = -interval.Huge / 4
)

// Shop is the part of a problem that has the structure of a shop.
type Shop struct {
	problem  *model.Problem
	tasks    []task
	machines []machine
	// sorted lists the tasks so that every fixed arc points forward.
	sorted []int
	// Exact says that the shop is the whole problem. Otherwise it is a relaxation: its bounds hold,
	// but its schedules may break the constraints that it leaves out.
	Exact bool
	// mirrored says that time runs backwards, so that room before a task is slack after it.
	mirrored bool
	// partial says that variables are scored which are no tasks, so that slack bounds nothing.
	partial bool
	taskOf  []int
	// flexible lists the tasks that have options. Chooser and lengthOf find one by its choice and by its duration,
	// and view is the problem in which those durations are unknowns.
	flexible          []int
	chooser, lengthOf map[int]int
	view              *model.Problem
	// jobs has the tasks of each, stage by stage, if all machines must take them in one order.
	jobs [][]int32
}

// Plain reports whether the shop is the whole problem, and only the order on each machine is to be chosen.
func (s *Shop) Plain() bool { return s.Exact && s.flexible == nil && s.jobs == nil }

// task is a variable, a break, or the gap that a precedence demands beyond a task's end.
type task struct {
	variable     int // or none
	duration     int
	release, due int // the earliest start and the latest end
	// room is the most slack that counts toward the score.
	room    int
	machine [lanes]int
	fixed   [2][]int
	// options are those of a flexible task, and choice is the variable for them. Outside a graph it has its least duration.
	options []option
	choice  int
}

type machine struct {
	lane  int
	tasks []int
	// breaks are those of the tasks that cannot move, in order.
	breaks []int
}

type precedence struct{ from, lag, to int }

// Detect finds the shop in a problem, or returns nil if there is none to speak of.
func Detect(p *model.Problem) *Shop {
	s := &Shop{problem: p, Exact: true, tasks: make([]task, 0, len(p.Variables)), taskOf: make([]int, len(p.Variables)), chooser: map[int]int{}, lengthOf: map[int]int{}}
	scored := p.Scored()
	for _, x := range scored {
		domain := &p.Variables[x].Domain
		s.taskOf[x] = s.addTask(task{variable: x, duration: none, release: domain.Min, due: domain.Max})
		s.Exact = s.Exact && domain.Dense()
	}
	d, values := &detector{Shop: s}, make([]int, len(p.Variables))
	if !d.findOptions() || len(scored)+len(s.flexible) < len(p.Variables)-len(p.Derived) {
		return nil
	}
	for _, c := range p.Constraints {
		if c.SymmetryBreaking || (s.flexible == nil || !d.narrowsOptions(c, values)) && !c.Visit(d) {
			s.Exact = false
		}
	}
	if d.link(); s.jobs != nil && !s.isFlowShop() {
		s.jobs, s.Exact = nil, false
	}
	var cycle []int
	s.sorted, cycle = model.TopologicalOrder(len(s.tasks), func(t int) []int { return s.tasks[t].fixed[before] })
	if cycle != nil || !s.Exact && len(s.machines) == 0 {
		return nil
	}
	return s
}

func (s *Shop) addTask(t task) int {
	t.machine = [lanes]int{none, none}
	s.tasks = append(s.tasks, t)
	return len(s.tasks) - 1
}

func (s *Shop) addArc(from, to int) {
	s.tasks[from].fixed[after] = append(s.tasks[from].fixed[after], to)
	s.tasks[to].fixed[before] = append(s.tasks[to].fixed[before], from)
}

// addGap adds a task that is no variable, and has no bounds of its own.
func (s *Shop) addGap(duration int) int {
	return s.addTask(task{variable: none, duration: duration, release: never, due: -never})
}

// detector visits the constraints. Until link, the due of a variable is its latest start.
type detector struct {
	*Shop
	precedences []precedence
}

// Linear takes bounds and precedences.
func (d *detector) Linear(r *model.Linear) bool {
	rules, whole := d.expand(r)
	if r.Relation != model.AtMost {
		return false
	}
	for _, rule := range rules {
		if x, lag, y, ok := rule.AsPrecedence(); ok && lag >= 0 {
			d.precedences = append(d.precedences, precedence{d.taskOf[x], lag, d.taskOf[y]})
		} else if len(rule.Terms) != 1 {
			whole = whole && len(rule.Terms) == 0 && rule.Constant >= 0
		} else if t, a := &d.tasks[d.taskOf[rule.Terms[0].Variable]], rule.Terms[0].Coefficient; a > 0 {
			t.due = min(t.due, max(interval.FloorDiv(rule.Constant, a), t.release-1))
		} else {
			t.release = max(t.release, min(interval.CeilDiv(rule.Constant, a), t.due+1))
		}
	}
	return whole
}

// Sharing takes a machine, if all its tasks have one lane free, and no other duration elsewhere.
func (d *detector) Sharing(r *model.Sharing) bool {
	isFlexible := func(x int) bool { return d.problem.Variables[x].Unscored || d.tasks[d.taskOf[x]].options != nil }
	return r.Unary() && !d.problem.AnyDerived(r.Scope()) && !slices.ContainsFunc(r.Scope(), isFlexible) && (d.addMachine(r, 0) || d.addMachine(r, 1))
}

func (d *detector) addMachine(r *model.Sharing, lane int) bool {
	if slices.ContainsFunc(r.Uses, func(use model.Use) bool {
		t := &d.tasks[d.taskOf[use.Start]]
		return t.machine[lane] != none || t.duration != none && t.duration != use.Duration
	}) {
		return false
	}
	m := machine{lane: lane}
	for _, use := range r.Uses {
		m.tasks = append(m.tasks, d.taskOf[use.Start])
		d.tasks[d.taskOf[use.Start]].duration = use.Duration
	}
	for _, pause := range r.Breaks {
		m.breaks = append(m.breaks, d.addTask(task{variable: none, duration: pause.To - pause.From, release: pause.From, due: pause.To}))
	}
	m.tasks = append(m.tasks, m.breaks...)
	for _, t := range m.tasks {
		d.tasks[t].machine[lane] = len(d.machines)
	}
	d.machines = append(d.machines, m)
	return true
}

// link makes the precedences into arcs from ends to starts. A task without a machine lasts until
// its first successor may start.
func (d *detector) link() {
	for _, p := range d.precedences {
		if t := &d.tasks[p.from]; t.machine == [lanes]int{none, none} && (t.duration == none || p.lag < t.duration) {
			t.duration = p.lag
		}
	}
	for i := range d.tasks {
		if t := &d.tasks[i]; t.variable != none {
			t.duration = max(t.duration, 0)
			t.due += t.duration
		}
	}
	for _, p := range d.precedences {
		switch gap := p.lag - d.tasks[p.from].duration; {
		case gap < 0 || gap > model.MaxValue:
			d.Exact = false
		case gap == 0:
			d.addArc(p.from, p.to)
		default:
			between := d.addGap(gap)
			d.addArc(p.from, between)
			d.addArc(between, p.to)
		}
	}
}

// mirror turns time round.
func (s *Shop) mirror() {
	s.mirrored = true
	for i := range s.tasks {
		t := &s.tasks[i]
		t.release, t.due = -t.due, -t.release
		t.fixed[before], t.fixed[after] = t.fixed[after], t.fixed[before]
	}
	slices.Reverse(s.sorted)
	for _, m := range s.machines {
		slices.Reverse(m.breaks)
	}
	for _, job := range s.jobs {
		slices.Reverse(job)
	}
}

// values is the assignment in which the tasks have these starts.
func (s *Shop) values(starts []int) []int {
	values := make([]int, len(s.problem.Variables))
	for i := range s.tasks {
		if t := &s.tasks[i]; t.variable != none {
			values[t.variable] = s.convert(t, starts[i])
		}
	}
	for i, v := range s.flexible {
		t := &s.tasks[v]
		o := t.options[starts[len(s.tasks)+i]]
		values[t.choice], values[t.variable] = o.value, s.convert(&task{duration: o.duration}, starts[v])
	}
	return values
}

// keys puts the tasks in the order that they have in a solution.
func (s *Shop) keys(solution []int) []int {
	keys := make([]int, len(s.tasks))
	for _, v := range s.sorted {
		t := &s.tasks[v]
		if keys[v] = t.release; t.variable != none {
			keys[v] = s.convert(t, solution[t.variable])
		}
		for _, u := range t.fixed[before] {
			keys[v] = max(keys[v], keys[u])
		}
	}
	for _, v := range s.flexible {
		t := &s.tasks[v]
		keys = append(keys, max(slices.IndexFunc(t.options, func(o option) bool { return o.value == solution[t.choice] }), 0))
	}
	return keys
}

// convert turns a task's start into its variable's value, or back.
func (s *Shop) convert(t *task, start int) int {
	if s.mirrored {
		return -start - t.duration
	}
	return start
}

// reaches is, for each task, its head or tail by the fixed arcs alone. A tail is the negated latest end.
func (s *Shop) reaches(side int) []int {
	reach := make([]int, len(s.tasks))
	for i := range s.sorted {
		v := s.sorted[i]
		if side == after {
			v = s.sorted[len(s.sorted)-1-i]
		}
		reach[v] = [2]int{s.tasks[v].release, -s.tasks[v].due}[side]
		for _, u := range s.tasks[v].fixed[side] {
			reach[v] = max(reach[v], reach[u]+s.tasks[u].duration)
		}
	}
	return reach
}
