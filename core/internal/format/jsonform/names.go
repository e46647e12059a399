package jsonform

import (
	"fmt"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// scheduleNames gives expressions the words of a schedule, and remembers whether any was used.
type scheduleNames struct {
	*model.Schedule
	builder *model.Builder
	// spans has the tasks that each task or summary stands for.
	spans map[string][]int
	used  bool
}

func (n *scheduleNames) tasksOf(name string) []*model.Task {
	if n.spans == nil {
		n.spans = map[string][]int{}
		for i := range n.Tasks {
			n.spans[n.Tasks[i].Name] = []int{i}
		}
		for _, summary := range n.Summaries {
			n.spans[summary.Name] = summary.Tasks
		}
	}
	return n.Pick(n.spans[name])
}

func extreme(op model.Op, tasks []*model.Task, point func(*model.Task) *model.Expr) *model.Expr {
	points := make([]*model.Expr, len(tasks))
	for i, t := range tasks {
		points[i] = point(t)
	}
	if len(points) == 1 {
		return points[0]
	}
	return model.Apply(op, points...)
}

// Named implements expression.Names. A summary stands for its start.
func (n *scheduleNames) Named(name string) (e *model.Expr, complaint string) {
	switch tasks := n.tasksOf(name); {
	case len(tasks) > 0:
		e = extreme(model.Min, tasks, func(t *model.Task) *model.Expr { return model.Ref(t.Start) })
	case name == "makespan":
		e = model.Ref(n.Makespan)
	case name == "lateness" && n.Dues == nil:
		e = model.Number(0)
	case name == "lateness" && n.WeightParts > 1:
		return nil, "an expression can use the lateness only if all weights are whole; multiply them"
	case name == "lateness":
		e = model.Ref(n.Lateness)
	}
	n.used = n.used || e != nil
	return e, ""
}

// Measure implements expression.Names.
func (n *scheduleNames) Measure(function, name string) (*model.Expr, string) {
	tasks := n.tasksOf(name)
	if n.used = true; len(tasks) == 0 {
		return nil, fmt.Sprintf("unknown task %q%s", fault.Shorten(name), fault.Suggest(name, n.builder.Names()))
	}
	e := extreme(model.Max, tasks, (*model.Task).End)
	switch t := tasks[0]; {
	case function == "end":
	case t.Name != name:
		start, _ := n.Named(name)
		e = model.Minus(e, start)
	case t.Modes != nil:
		e = model.Ref(t.Length)
	default:
		e = model.Number(t.Duration)
	}
	// As a variable, it is known to count steps already.
	return model.Ref(n.builder.AddHidden(function+"("+name+")", e, fault.Place{})), ""
}
