// Package model says what a problem is, and what counts as its solution.
//
// Check is the ground truth: plain code, written straight from the definitions, that shares nothing
// with the propagators. Variables are numbered from 0, and an assignment is a slice of their values.
package model

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
)

// Limits on a problem.
const (
	MaxVariables  = 1_000_000
	MaxTableCells = 20_000_000
	MaxNesting    = 500
	MaxScale      = 1_000_000
	// MaxTerms bounds the nodes of all expressions, once loops and global constraints are spelt out.
	MaxTerms = 10_000_000
	MinValue = -1 << 31
	MaxValue = 1<<31 - 1
	// MaxTime bounds the steps of a schedule.
	MaxTime = 1 << 46
	// MaxDerived keeps computed values exact in JavaScript.
	MaxDerived = 1<<53 - 1
)

// Problem is a set of variables and constraints. It is not changed once built.
type Problem struct {
	Variables   []Variable
	Constraints []Constraint
	// Derived lists the variables that have a definition, each after those that it reads.
	Derived   []int
	Objective *Objective
	Schedule  *Schedule
	// Notes tell the user what the reader has assumed or passed over.
	Notes []string
	// Warnings tell what may make the answer wrong for the user's purpose.
	Warnings []string
	// Columns has the key that each column of a sheet was taken for, by its heading.
	Columns map[string]string
	// Version is that of the oldest JSON that can state the problem. Zero stands for 1.
	Version int
	// Strategy is the search that the model suggests. Print, if set, writes a solution as the model asks.
	Strategy []Phase
	Print    func(values []int) (string, error)
}

// Variable is an unknown, or a value derived from unknowns.
type Variable struct {
	Name  string
	Place fault.Place
	// Domain of a derived variable holds whatever its definition can give, unless the variable is Inferred.
	Domain Domain
	// Symbols names the values 0, 1, … of a symbolic variable.
	Symbols    []string
	Definition *Expr
	// Hidden marks a derived variable that the user did not ask for.
	Hidden bool
	// Inferred is the equality of a file that was taken for the definition, or nil. Such a variable keeps
	// its declared domain, and intrinsic constraints fail where the definition would leave it.
	Inferred *Constraint
	// Unscored marks an unknown that is not brittle by default, such as the choice of a machine.
	Unscored bool
	// Helper marks a variable that a compiler has added. It has a name, but is neither shown nor scored.
	Helper bool
	// Scale is the schedule's, for a start.
	Scale int
	// Task is set for the start of a task that Stretches. Its neighbours are counted in its own working time.
	Task *Task
}

// Constraint is a rule, with what the user knows it by.
type Constraint struct {
	Rule
	Name  string
	Place fault.Place
	// SymmetryBreaking constraints bind a solution, but not its neighbours.
	SymmetryBreaking bool
	// Intrinsic marks the rule that a definition has a value within its domain, which cannot be given up.
	Intrinsic bool
	// Change is the number, from 1, of the change that added the constraint, or 0.
	Change int
}

// Rule is the meaning of a constraint. These two methods are all that a new kind needs in order to
// work under every goal; the optional interfaces below make it faster or its messages sharper.
type Rule interface {
	Scope() []int
	Holds(values []int) bool
}

// Kind is a rule that can show its type to a visitor, so that no package keeps a list of all kinds.
type Kind interface {
	// Accept calls the visitor's method for this kind, if it has one, and returns its answer.
	Accept(visitor any) bool
}

// KnowsRoom is a rule that can tell how far a variable may move without trying each value.
type KnowsRoom interface {
	// Room counts the unit steps, up to limit, that x can take in the direction of sign while the
	// rule, which holds now, keeps holding. It reports false if it cannot tell.
	Room(values []int, x, sign, limit int) (int, bool)
}

// Surveying is a wide rule that can tell the room of all its variables for little more than the cost of one.
type Surveying interface {
	// Survey returns Room for these values, by the position of a variable in the scope.
	Survey(values []int) func(position, sign, limit int) int
}

// Skipping is a rule that can tell how far a variable must rise before the rule can hold.
type Skipping interface {
	// Skip is a value above that of x, below which the rule goes on failing while all others stay. It may be interval.Huge.
	Skip(values []int, x int) int
}

// Blaming is a rule over many variables that can name the few that break it.
type Blaming interface {
	Culprits(values []int) []int
}

// Objective is a variable to minimise or maximise.
type Objective struct {
	Variable int
	Maximize bool
}

// Sign is 1 if more is better, and -1 if less is.
func (o *Objective) Sign() int {
	if o.Maximize {
		return 1
	}
	return -1
}

// Visit shows the constraint's rule to a visitor, and reports whether the visitor dealt with it.
func (c *Constraint) Visit(visitor any) bool {
	kind, ok := c.Rule.(Kind)
	return ok && kind.Accept(visitor)
}

// With returns a copy of the problem that has more constraints.
func (p *Problem) With(more ...Constraint) *Problem {
	extended := *p
	extended.Constraints = slices.Concat(p.Constraints, more)
	return &extended
}

// WithLimit returns a copy of the problem whose objective may be no worse than the limit.
func (p *Problem) WithLimit(limit int) *Problem {
	sign := -p.Objective.Sign()
	rule := &Linear{Terms: []Term{{sign, p.Objective.Variable}}, Relation: AtMost, Constant: sign * limit}
	return p.With(Constraint{Rule: rule, Name: "the limit on the objective"})
}

// Unknowns lists the variables that are not derived.
func (p *Problem) Unknowns() []int {
	unknowns := make([]int, 0, len(p.Variables)-len(p.Derived))
	for x := range p.Variables {
		if p.Variables[x].Definition == nil {
			unknowns = append(unknowns, x)
		}
	}
	return unknowns
}

// Scored lists the variables that are brittle by default.
func (p *Problem) Scored() []int {
	return slices.DeleteFunc(p.Unknowns(), func(x int) bool { return p.Variables[x].Unscored || p.Variables[x].Helper })
}

// Helpers lists those that are unknowns.
func (p *Problem) Helpers() (helpers []int) {
	for x := range p.Variables {
		if v := &p.Variables[x]; v.Helper && v.Definition == nil {
			helpers = append(helpers, x)
		}
	}
	return helpers
}

// IsOwn reports whether the user has declared the variable.
func (v *Variable) IsOwn() bool { return !v.Hidden && !v.Helper }

// AnyDerived reports whether any of the variables has a definition.
func (p *Problem) AnyDerived(variables []int) bool {
	return slices.ContainsFunc(variables, func(x int) bool { return p.Variables[x].Definition != nil })
}

// IndexByName finds each variable that the user can name.
func (p *Problem) IndexByName() map[string]int {
	index := make(map[string]int, len(p.Variables))
	for x := range p.Variables {
		if !p.Variables[x].Hidden {
			index[p.Variables[x].Name] = x
		}
	}
	return index
}

// Names lists the names of the variables that the user can name.
func (p *Problem) Names() []string {
	var names []string
	for x := range p.Variables {
		if p.Variables[x].IsOwn() {
			names = append(names, p.Variables[x].Name)
		}
	}
	return names
}

// distinct sorts the variables and drops repeats.
func distinct(variables []int) []int {
	slices.Sort(variables)
	return slices.Compact(variables)
}

// Loosened returns a copy of the problem without its symmetry-breaking constraints.
func (p *Problem) Loosened() *Problem {
	loose := p.With()
	loose.Constraints = slices.DeleteFunc(loose.Constraints, func(c Constraint) bool { return c.SymmetryBreaking })
	return loose
}

// Shown is what the user knows a value of the variable as: a name, an int, or a time with a fraction.
func (v *Variable) Shown(value int) any {
	if value >= 0 && value < len(v.Symbols) {
		return v.Symbols[value]
	} else if scale := max(v.Scale, 1); value%scale != 0 {
		return float64(value) / float64(scale)
	}
	return value / max(v.Scale, 1)
}
