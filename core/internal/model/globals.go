package model

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
)

// The methods of this file add constraints over lists of expressions. They throw when a limit is passed.

// Spend counts terms that are about to be made against the limit.
func (b *Builder) Spend(terms int, place fault.Place) {
	if b.terms += terms; b.terms > MaxTerms {
		place.Failf("spelt out, the constraints exceed the limit of 10,000,000 terms")
	}
}

// Admit counts an expression against the limits. Until then it may repeat its parts too often to be walked.
func (b *Builder) Admit(e *Expr, place fault.Place) *Expr {
	b.admit(e, 0, place)
	return e
}

func (b *Builder) admit(e *Expr, depth int, place fault.Place) {
	if b.Spend(1+len(e.Table)/8, place); depth > MaxNesting {
		place.Failf("the expression exceeds the limit of 500 levels of nesting")
	}
	for _, arg := range e.Args {
		b.admit(arg, depth+1, place)
	}
}

// CellsLeft is how many more table cells the limit allows.
func (b *Builder) CellsLeft() int { return MaxTableCells - b.tableCells }

// SpendCells counts the cells of a table against the limit.
func (b *Builder) SpendCells(cells int, place fault.Place) {
	if b.tableCells += cells; b.tableCells > MaxTableCells {
		place.Failf("the tables exceed the limit of 20,000,000 cells")
	}
}

// Scope gives a different variable for each expression: its own, if it is one, and otherwise a hidden one.
func (b *Builder) Scope(c Constraint, list ...*Expr) []int {
	scope, taken := make([]int, len(list)), make(map[int]bool, len(list))
	for i, e := range list {
		if b.Admit(e, c.Place); e.Op == Var && !taken[e.Value] {
			scope[i], taken[e.Value] = e.Value, true
			continue
		}
		if len(b.problem.Variables) >= MaxVariables {
			c.Place.Failf("the problem exceeds the limit of 1,000,000 variables")
		}
		scope[i] = b.AddHidden("a term of "+c.Name, e, c.Place)
	}
	return scope
}

// AddRule adds a constraint with this rule.
func (b *Builder) AddRule(c Constraint, rule Rule) {
	c.Rule = rule
	b.AddConstraint(c)
}

// AddAllDifferent says that no two expressions are equal, unless to one of the exceptions.
func (b *Builder) AddAllDifferent(c Constraint, list []*Expr, except []int) {
	if len(except) > 0 {
		b.AddRule(c, &AllDifferentExcept{b.Scope(c, list...), Among(except)})
	} else if len(list) > 0 {
		b.AddRule(c, &AllDifferent{b.Scope(c, list...)})
	}
}

// AddTable adds a table. If it is starred, a cell that is AnyValue matches whatever its column has.
func (b *Builder) AddTable(c Constraint, list []*Expr, cells []int32, allowed, starred bool) {
	b.SpendCells(len(cells), c.Place)
	switch scope := b.Scope(c, list...); {
	case !starred:
		b.AddRule(c, NewTable(scope, cells, allowed))
	case allowed:
		b.AddRule(c, &ShortTable{scope, cells})
	default:
		for row := range slices.Chunk(cells, len(scope)) {
			var differences []*Expr
			for i, cell := range row {
				if cell != AnyValue {
					differences = append(differences, Apply(Ne, Ref(scope[i]), Number(int(cell))))
				}
			}
			b.AddCondition(c, b.Admit(Any(differences...), c.Place))
		}
	}
}

// AddCumulative says that tasks never demand more than the capacity. Where only the starts can vary, that is a Sharing.
func (b *Builder) AddCumulative(c Constraint, starts, durations, demands []*Expr, capacity *Expr) {
	if len(starts) == 0 {
		return
	}
	lengths, fixedLengths := Constants(durations)
	heights, fixedHeights := Constants(demands)
	small := func(values []int) bool { return !slices.ContainsFunc(values, func(v int) bool { return v > MaxValue }) }
	if !fixedLengths || !fixedHeights || capacity.Op != Const || capacity.Value <= 0 || !small(slices.Concat(lengths, heights, []int{capacity.Value})) {
		n, scope := len(starts), b.Scope(c, slices.Concat(starts, durations, demands, []*Expr{capacity})...)
		b.AddRule(c, &Cumulative{Starts: scope[:n], Durations: scope[n : 2*n], Demands: scope[2*n : 3*n], Capacity: scope[3*n]})
		return
	}
	rule := &Sharing{Capacity: capacity.Value}
	for i, start := range b.Scope(c, starts...) {
		if lengths[i] > 0 && heights[i] > 0 {
			rule.Uses = append(rule.Uses, Use{start, lengths[i], heights[i]})
		}
	}
	if len(rule.Uses) > 0 {
		b.AddRule(c, rule)
	}
}

// Optimise sets the objective to an expression.
func (b *Builder) Optimise(e *Expr, maximize bool, place fault.Place) {
	x := e.Value
	if b.Admit(e, place); e.Op != Var {
		x = b.AddHidden("the objective", e, place)
	}
	b.SetObjective(Objective{Variable: x, Maximize: maximize})
}

// AddLex says that the first list comes before the second, which is as long, in dictionary order.
func (b *Builder) AddLex(c Constraint, first, second []*Expr, strict bool) {
	scope := b.Scope(c, slices.Concat(first, second)...)
	b.AddRule(c, &Lex{First: scope[:len(first)], Second: scope[len(first):], Strict: strict})
}
