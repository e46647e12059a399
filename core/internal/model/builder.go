package model

import (
	"fmt"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
)

// Builder assembles a problem for a reader, and refuses what no method could trust.
type Builder struct {
	problem Problem
	byName  map[string]int
	// conditions become rules in Build, once the ranges of derived variables are known.
	conditions []condition
	inference
	terms, tableCells int
}

type condition struct {
	constraint int
	expr       *Expr
}

// NewBuilder starts an empty problem.
func NewBuilder() *Builder { return &Builder{byName: map[string]int{}} }

// Expect makes room for so many more variables and constraints, which spares copying them as the lists grow.
func (b *Builder) Expect(variables, constraints int) {
	b.problem.Variables, b.problem.Constraints = slices.Grow(b.problem.Variables, variables), slices.Grow(b.problem.Constraints, constraints)
}

// AddVariable declares a variable and returns its number. A derived one gets its definition from Define.
func (b *Builder) AddVariable(v Variable) (int, error) {
	if v.Name == "" {
		return 0, v.Place.Errorf("a name is empty")
	}
	if first, taken := b.byName[v.Name]; taken {
		return 0, v.Place.Errorf("the name %q is used twice (first on line %d)", v.Name, b.Variable(first).Place.Line)
	}
	if len(b.byName) >= MaxVariables {
		return 0, v.Place.Errorf("the problem exceeds the limit of 1,000,000 variables")
	}
	b.byName[v.Name] = len(b.problem.Variables)
	b.problem.Variables = append(b.problem.Variables, v)
	return len(b.problem.Variables) - 1, nil
}

// AddHidden declares a derived variable that is never shown or scored.
func (b *Builder) AddHidden(name string, definition *Expr, place fault.Place) int {
	b.problem.Variables = append(b.problem.Variables, Variable{Name: name, Place: place, Definition: definition, Hidden: true})
	return len(b.problem.Variables) - 1
}

// Define makes a declared variable a derived one.
func (b *Builder) Define(x int, definition *Expr) { b.Variable(x).Definition = definition }

// Variable is the variable with the given number. The pointer is good until the next one is added.
func (b *Builder) Variable(x int) *Variable { return &b.problem.Variables[x] }

// Find looks a variable up by name.
func (b *Builder) Find(name string) (int, bool) {
	x, found := b.byName[name]
	return x, found
}

// Range is the range of a variable's declared domain, or of what a hidden one's definition can give.
func (b *Builder) Range(x int) interval.Range {
	if v := b.Variable(x); v.Hidden {
		return v.Definition.Estimate(b).Range
	}
	return b.problem.Range(x)
}

// Empty reports whether no variable has been declared.
func (b *Builder) Empty() bool { return len(b.byName) == 0 }

// Names lists the names declared so far.
func (b *Builder) Names() []string { return b.problem.Names() }

// AddConstraint adds a constraint whose rule is ready.
func (b *Builder) AddConstraint(c Constraint) {
	b.problem.Constraints = append(b.problem.Constraints, c)
}

// AddCondition adds a constraint whose rule is that the expression is true.
func (b *Builder) AddCondition(c Constraint, e *Expr) {
	if e.Op == And {
		for _, part := range e.Args {
			b.AddCondition(c, part)
		}
		return
	}
	b.conditions = append(b.conditions, condition{len(b.problem.Constraints), e})
	b.AddConstraint(c)
}

// SetObjective says what to optimise.
func (b *Builder) SetObjective(o Objective) { b.problem.Objective = &o }

// SetVersion says which version of the JSON the problem needs.
func (b *Builder) SetVersion(version int) { b.problem.Version = version }

// Build finishes the problem. The builder must not be used again.
func (b *Builder) Build() (*Problem, error) {
	p := &b.problem
	if err := b.allowForConstraints(); err != nil {
		return nil, err
	}
	if err := b.settleDefinitions(); err != nil {
		return nil, err
	}
	for _, pending := range b.conditions {
		c := &p.Constraints[pending.constraint]
		if _, safe := pending.expr.safeEstimate(p); !safe {
			return nil, c.Place.Errorf("%q can overflow: a step of it may pass ±2^60; narrow the domains", c.Name)
		}
		c.Rule = p.ruleFor(pending.expr)
	}
	built := *p // a copy, so that the builder's tables can be collected
	return &built, nil
}

func (p *Problem) ruleFor(condition *Expr) Rule {
	if linear, ok := p.AsLinear(condition); ok {
		return linear
	}
	return NewExpression(condition)
}

// Note records something that the user should know of how the file was read.
func (b *Builder) Note(format string, args ...any) {
	b.problem.Notes = append(b.problem.Notes, fmt.Sprintf(format, args...))
}

// Warn records something that may make the answer wrong for the user's purpose.
func (b *Builder) Warn(format string, args ...any) {
	b.problem.Warnings = append(b.problem.Warnings, fmt.Sprintf(format, args...))
}

// settleDefinitions orders the derived variables and works out their ranges.
func (b *Builder) settleDefinitions() error {
	p := &b.problem
	order, cycle := TopologicalOrder(len(p.Variables), func(x int) []int {
		if definition := p.Variables[x].Definition; definition != nil {
			return definition.Variables()
		}
		return nil
	})
	if cycle != nil {
		names := describeCycle(cycle, " needs ", func(x int) string { return p.Variables[x].Name })
		return p.Variables[cycle[0]].Place.Errorf("the definitions form a cycle: %s", names)
	}
	p.Derived = slices.DeleteFunc(order, func(x int) bool { return p.Variables[x].Definition == nil })
	for _, x := range p.Derived {
		v := &p.Variables[x]
		estimate, safe := v.Definition.safeEstimate(p)
		if safe && v.Inferred != nil {
			b.confine(x, estimate)
			continue
		}
		if !safe || estimate.Magnitude() > MaxDerived {
			return v.Place.Errorf("%q can overflow: its value may pass ±2^53; narrow the domains", v.Name)
		}
		if !estimate.Empty() {
			v.Domain = Domain{Range: estimate.Range}
		}
		if estimate.Partial {
			b.AddCondition(Constraint{Name: v.Name + " is defined", Place: v.Place, Intrinsic: true}, Apply(Eq, v.Definition, Ref(x)))
		}
	}
	return nil
}
