package structure

import (
	"fmt"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
)

// WithTasks gives a schedule to a problem whose unknowns are all the starts of tasks, so that it is
// scored, drawn and repaired as one. Its constraints stay as they are. Any other problem is returned as it is.
func WithTasks(p *model.Problem) *model.Problem {
	r := &reading{problem: p, taskOf: make([]int, len(p.Variables))}
	for _, x := range p.Unknowns() {
		v := &p.Variables[x]
		if !v.Domain.Dense() || v.Domain.Min < 0 || v.Symbols != nil || v.Helper {
			return p
		}
		r.taskOf[x] = len(r.Tasks)
		r.Tasks = append(r.Tasks, model.Task{Name: v.Name, Place: v.Place, Start: x, Duration: unknown, Release: v.Domain.Min})
	}
	if !r.readResources() || !r.readDurations() {
		return p
	}
	var stated, beside []model.Constraint
	for _, c := range p.Constraints {
		if _, _, clash := asClash(p, c); clash || r.sharing(c) != nil || r.readTiming(c) {
			stated = append(stated, c)
		} else {
			beside = append(beside, c)
		}
	}
	if _, cycle := model.TopologicalOrder(len(r.Tasks), func(t int) []int { return r.Tasks[t].After }); cycle != nil {
		return p
	}
	r.Inferred, r.Constraints = true, len(stated)
	r.Adopt()
	r.nameJobs()
	scheduled := *p
	scheduled.Constraints, scheduled.Schedule = slices.Concat(stated, beside), &r.Schedule
	r.addMakespan(&scheduled)
	return &scheduled
}

const unknown = -1

// reading is a schedule that is being read from a problem.
type reading struct {
	model.Schedule
	problem *model.Problem
	taskOf  []int
}

func (r *reading) task(x int) *model.Task { return &r.Tasks[r.taskOf[x]] }

func (r *reading) sharing(c model.Constraint) *model.Sharing {
	if rule, ok := c.Rule.(*model.Sharing); ok && !c.SymmetryBreaking && !r.problem.AnyDerived(rule.Scope()) {
		return rule
	}
	return nil
}

// readResources reports whether there are some, and they agree on the durations.
func (r *reading) readResources() bool {
	for _, c := range WithMachines(r.problem).Constraints {
		rule := r.sharing(c)
		if rule == nil {
			continue
		}
		for _, use := range rule.Uses {
			task := r.task(use.Start)
			if task.Duration != unknown && task.Duration != use.Duration || use.Demand > rule.Capacity {
				return false
			}
			task.Duration, task.Needs = use.Duration, append(task.Needs, model.Need{Resource: len(r.Resources), Amount: use.Demand})
		}
		name := fmt.Sprint(map[bool]string{true: "M", false: "R"}[rule.Capacity == 1], len(r.Resources)+1)
		r.Resources = append(r.Resources, model.Resource{Name: name, Place: c.Place, Capacity: rule.Capacity})
	}
	return len(r.Resources) > 0
}

// timing is the constraint as inequalities over unknowns, or nil.
func (r *reading) timing(c model.Constraint) []*model.Linear {
	if rule, ok := c.Rule.(*model.Linear); ok && rule.Relation == model.AtMost && !c.SymmetryBreaking && !c.Intrinsic {
		rules, _ := r.problem.Expand(rule)
		return rules
	}
	return nil
}

// readDurations has a task without a resource last until its first successor may start.
// It reports whether every such task is in some precedence, and all can end within the limit on values.
func (r *reading) readDurations() bool {
	linked := make([]bool, len(r.taskOf))
	for _, c := range r.problem.Constraints {
		for _, rule := range r.timing(c) {
			if x, lag, y, ok := rule.AsPrecedence(); ok && lag >= 0 {
				linked[x], linked[y] = true, true
				if task := r.task(x); task.Needs == nil && (task.Duration == unknown || lag < task.Duration) {
					task.Duration = lag
				}
			}
		}
	}
	for t := range r.Tasks {
		task := &r.Tasks[t]
		task.Duration = max(task.Duration, 0)
		if task.Deadline = new(r.problem.Range(task.Start).Max + task.Duration); task.Needs == nil && !linked[task.Start] || *task.Deadline > model.MaxValue {
			return false
		}
	}
	return true
}

// readTiming takes a constraint if it is no more than releases, deadlines and tasks that follow others.
func (r *reading) readTiming(c model.Constraint) bool {
	rules := r.timing(c)
	if rules == nil || slices.ContainsFunc(rules, func(rule *model.Linear) bool {
		x, lag, _, precedes := rule.AsPrecedence()
		bounds := len(rule.Terms) == 1 && max(rule.Constant, -rule.Constant) <= model.MaxValue &&
			(rule.Terms[0].Coefficient == -1 || rule.Terms[0].Coefficient == 1 && rule.Constant >= 0)
		return !bounds && (!precedes || lag != r.task(x).Duration)
	}) {
		return false
	}
	for _, rule := range rules {
		task := r.task(rule.Terms[0].Variable)
		switch x, _, y, precedes := rule.AsPrecedence(); {
		case precedes:
			r.task(y).After = append(r.task(y).After, r.taskOf[x])
		case rule.Terms[0].Coefficient > 0:
			*task.Deadline = min(*task.Deadline, rule.Constant+task.Duration)
		default:
			task.Release = max(task.Release, -rule.Constant)
		}
	}
	return true
}

// nameJobs finds chains of tasks on machines, if the precedences form nothing else.
func (r *reading) nameJobs() {
	order, _ := model.TopologicalOrder(len(r.Tasks), func(t int) []int { return r.Tasks[t].After })
	jobs, names, followed := 0, make([]string, len(r.Tasks)), make([]bool, len(r.Tasks))
	for _, t := range order {
		switch after := r.Tasks[t].After; {
		case r.Tasks[t].Duration == 0 && len(after) != 1:
		case len(after) == 0:
			jobs++
			names[t] = fmt.Sprint("J", jobs)
		case len(after) > 1 || followed[after[0]]:
			return
		default:
			names[t], followed[after[0]] = names[after[0]], true
		}
	}
	for t := range r.Tasks {
		r.Tasks[t].Job = names[t]
	}
}

// addMakespan takes the objective for the makespan, if it is that. A problem without one gets its deadlines as its horizon.
func (r *reading) addMakespan(p *model.Problem) {
	if p.Objective != nil && !p.Objective.Maximize && r.isMakespan(p.Objective.Variable) {
		r.Makespan = p.Objective.Variable
		return
	}
	ends, last := make([]*model.Expr, len(r.Tasks)), 0
	for t, task := range r.Tasks {
		ends[t], last = task.End(), max(last, *task.Deadline)
	}
	r.Makespan = len(p.Variables)
	makespan := model.Variable{Name: "makespan", Hidden: true, Definition: model.Apply(model.Max, ends...)}
	makespan.Domain.Range = makespan.Definition.Estimate(p).Range
	p.Variables, p.Derived = append(slices.Clip(p.Variables), makespan), append(slices.Clip(p.Derived), r.Makespan)
	if p.Objective == nil {
		p.Objective, r.Horizon = &model.Objective{Variable: r.Makespan}, &last
	}
}

// isMakespan reports whether x is the greatest end of some tasks, which all the others come before.
func (r *reading) isMakespan(x int) bool {
	rules, linear := r.problem.Expand(&model.Linear{Terms: []model.Term{{Coefficient: 1, Variable: x}}})
	covered := make([]bool, len(r.Tasks))
	for _, rule := range rules {
		if len(rule.Terms) != 1 || rule.Terms[0].Coefficient != 1 || -rule.Constant != r.task(rule.Terms[0].Variable).Duration {
			return false
		}
		covered[r.taskOf[rule.Terms[0].Variable]] = true
	}
	for _, task := range r.Tasks {
		for _, earlier := range task.After {
			covered[earlier] = true
		}
	}
	return linear && !slices.Contains(covered, false)
}
