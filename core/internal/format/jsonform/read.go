// Package jsonform reads Leeway's own JSON: variables and constraints, a schedule, or both.
package jsonform

import (
	"bytes"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/format/expression"
	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Version is the newest value of the "leeway" key. What uses nothing of it is written as version 1.
const Version = 2

// Recognises reports whether the text looks like JSON.
func Recognises(text []byte) bool {
	text = bytes.TrimSpace(text)
	return bytes.HasPrefix(text, []byte("{")) || bytes.HasPrefix(text, []byte("["))
}

type reader struct {
	builder *model.Builder
	parser  *expression.Parser
	// scale is the number of steps in the unit of time.
	scale int
}

// Content is what a text holds.
type Content struct {
	*model.Problem
	// Stated is the draft of its schedule, if it has one.
	Stated *draft.Schedule
}

// Read reads a problem.
func Read(text []byte) (*model.Problem, error) {
	content, err := ReadContent(text)
	return content.Problem, err
}

// ReadContent reads a problem, and keeps how it was stated.
func ReadContent(text []byte) (content Content, err error) {
	defer fault.Catch(&err)
	root, err := jsondoc.Parse(text, "allowed", "forbidden")
	if err != nil {
		return content, err
	}
	checkVersion(root.Get("leeway"))
	if root = Unwrap(root); root.Get("stats").IsObject() {
		root.Failf("this is a result, and not a problem")
	}
	checkVersion(root.Get("leeway"))
	root.Allow(append(scheduleKeys(), "leeway", "name", "description", "variables", "constraints", "objective", "tasks", "scale")...)
	root.Get("name").Text()
	root.Get("description").Text()

	r, names := &reader{builder: model.NewBuilder(), scale: 1}, &scheduleNames{}
	r.parser, content.Stated = expression.NewParser(r.builder), readSchedule(root)
	if fault.Throw(root.Err()); content.Stated != nil {
		names = r.declare(content.Stated, root)
	}
	r.variables(root.Get("variables"))
	if r.builder.Empty() {
		root.Failf(`the problem has no "variables" and no "tasks"`)
	}
	for item := range root.Get("constraints").Items() {
		r.constraint(item)
	}
	r.objective(root.Get("objective"))
	if fault.Throw(root.Err()); names.used || r.parser.Fractions != nil {
		r.builder.SetVersion(Version)
	}
	content.Problem, err = r.builder.Build()
	return content, err
}

// declare adds the tasks, and lets expressions speak of them.
func (r *reader) declare(stated *draft.Schedule, root jsondoc.Node) *scheduleNames {
	s, err := stated.Declare(r.builder)
	fault.Throw(err)
	if r.scale = s.Steps(); r.scale > 1 {
		root.Get("variables").Failf(`these times need steps of %s, and a problem with a "scale" has only tasks, and no "variables"; use a smaller unit`, s.Time(1))
	}
	for i := range s.Tasks {
		if task := &s.Tasks[i]; task.Machines != nil {
			r.parser.Learn(r.builder.Variable(task.Choice).Symbols)
		}
	}
	names := &scheduleNames{Schedule: s, builder: r.builder}
	r.parser.Names, r.parser.Scale = names, r.scale
	return names
}

// Unwrap takes the changed problem out of the result of a repair, and leaves any other document as it is.
func Unwrap(root jsondoc.Node) jsondoc.Node {
	if inner := root.Get("problem"); inner.IsObject() && root.Get("stats").IsObject() {
		return inner
	}
	return root
}

// checkVersion lets the key be left out, which will always mean version 1.
func checkVersion(version jsondoc.Node) {
	if v := version.Int(); v < 1 || v > Version {
		version.Failf("this is version %d of the format, and this Leeway reads versions 1 to %d", v, Version)
	}
}

func (r *reader) objective(node jsondoc.Node) {
	node.Allow("minimize", "maximize")
	goal, maximize := oneOf(node, "minimize", "maximize")
	if e := r.expression(goal, r.parser.Integer); goal.Present() && node.Err() == nil {
		r.builder.Optimise(r.asTime(e), maximize, goal.Place())
	}
}

// oneOf is the value of whichever key is there, and whether that is the second.
func oneOf(node jsondoc.Node, first, second string) (jsondoc.Node, bool) {
	a, b := node.Get(first), node.Get(second)
	if a.Present() == b.Present() {
		node.Failf("expected either %q or %q", first, second)
	}
	if b.Present() {
		return b, true
	}
	return a, false
}

func (r *reader) expression(node jsondoc.Node, parse func(string) (*model.Expr, *expression.Error)) *model.Expr {
	e, failure := parse(node.Text())
	if failure != nil {
		node.FailInText(failure.Offset, failure.Message)
		return model.Number(0)
	} else if r.scale > 1 {
		return r.inSteps(e, node)
	}
	return e
}

// find looks up the variable, or task, that the node names.
func (r *reader) find(kind string, node jsondoc.Node) int {
	name := node.Text()
	x, found := r.builder.Find(name)
	if !found {
		node.Failf("unknown %s %q%s", kind, fault.Shorten(name), fault.Suggest(name, r.builder.Names()))
	}
	return x
}
