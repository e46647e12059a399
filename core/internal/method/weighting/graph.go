package weighting

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
)

// kind says how a node gets its value. The first ones get it from a sum, which is kept up to date term by term.
type kind uint8

const (
	identity kind = iota
	isNotPositive
	isZero
	excess
	magnitude
	// clashes counts the inputs that repeat the value of another.
	clashes
	// computed is by an expression, and checked is 1 while a rule fails.
	computed
	checked
)

// node is a variable of the problem, a part of an expression, or by how much a constraint is broken.
type node struct {
	kind  kind
	isDue bool
	// depth is greater than that of every input.
	depth int32
	sum   int
	// weight is what a unit of violation costs, and is 0 unless the node is a constraint's. Step is how much it grows at a time.
	weight, step float64
	// place is that among the broken constraints.
	place   int32
	outputs []link
	inputs  []int32
	*details
}

type details struct {
	expression *model.Expr
	rule       model.Rule
	counts     map[int]int
	cost       int
}

type link struct {
	to     int32
	factor int
}

// graph has the nodes, of which the first are the problem's variables.
type graph struct {
	nodes  []node
	values []int
	// broken lists the constraints that are violated, and cost is their weighted sum.
	broken []int32
	cost   float64
	// due has the nodes of each depth whose inputs have changed, and waiting counts them.
	due     [][]int32
	waiting int
	// work counts the ticks that are not yet reported.
	work int
}

type term struct{ node, factor int }

// sum is a linear expression over nodes.
type sum struct {
	terms    []term
	constant int
}

func newGraph(p *model.Problem, values []int) *graph {
	g := &graph{nodes: make([]node, len(values)), values: values}
	for _, x := range p.Derived {
		if definition := p.Variables[x].Definition; mayBeUndefined(definition) {
			g.define(x, g.opaque(definition))
		} else {
			g.define(x, g.sumOf(1, definition, sum{}))
		}
	}
	return g
}

func (g *graph) define(x int, s sum) {
	n := &g.nodes[x]
	n.sum = s.constant
	for _, t := range s.terms {
		n.sum, n.inputs = n.sum+t.factor*g.values[t.node], append(n.inputs, int32(t.node))
		g.nodes[t.node].outputs = append(g.nodes[t.node].outputs, link{int32(x), t.factor})
		n.depth = max(n.depth, g.nodes[t.node].depth+1)
	}
	if int(n.depth) >= len(g.due) {
		g.due = append(g.due, make([][]int32, int(n.depth)+1-len(g.due))...)
	}
	g.work += 200 + 60*len(s.terms)
	g.values[x] = g.evaluate(n)
}

func (g *graph) add(n node, s sum) int {
	g.nodes, g.values = append(g.nodes, n), append(g.values, 0)
	g.define(len(g.nodes)-1, s)
	return len(g.nodes) - 1
}

func over(variables []int) (s sum) {
	for _, x := range variables {
		s.terms = append(s.terms, term{x, 0})
	}
	return s
}

// opaque is an expression that is computed afresh, as a whole.
func (g *graph) opaque(e *model.Expr) sum {
	return sum{terms: []term{{g.add(node{kind: computed, details: &details{expression: e, cost: 8 * e.Size()}}, over(e.Variables())), 1}}}
}

func mayBeUndefined(e *model.Expr) bool {
	return !e.Op.Logical() && (slices.Contains([]model.Op{model.Div, model.Mod, model.Pow, model.Lookup, model.Element}, e.Op) || slices.ContainsFunc(e.Args, mayBeUndefined))
}

func isComparison(e *model.Expr) bool {
	return e.Op >= model.Eq && e.Op <= model.Lt && !slices.ContainsFunc(e.Args, mayBeUndefined)
}

// difference is 0 or less if an inequality holds, and 0 if an equation does.
func (g *graph) difference(e *model.Expr) sum {
	s := g.sumOf(-1, e.Args[1], g.sumOf(1, e.Args[0], sum{}))
	if e.Op == model.Lt {
		s.constant++
	}
	return s
}

// sumOf adds a multiple of an expression that is always defined.
func (g *graph) sumOf(factor int, e *model.Expr, s sum) sum {
	plus := func(factor, node int) sum { return sum{append(s.terms, term{node, factor}), s.constant} }
	switch {
	case e.Op == model.Const:
		s.constant += factor * e.Value
	case e.Op == model.Var:
		return plus(factor, e.Value)
	case e.Op == model.Neg:
		return g.sumOf(-factor, e.Args[0], s)
	case e.Op == model.Add:
		for _, arg := range e.Args {
			s = g.sumOf(factor, arg, s)
		}
	case e.Op == model.Mul && e.Args[0].Op == model.Const:
		return g.sumOf(factor*e.Args[0].Value, e.Args[1], s)
	case e.Op == model.Mul && e.Args[1].Op == model.Const:
		return g.sumOf(factor*e.Args[1].Value, e.Args[0], s)
	case isComparison(e) && e.Op >= model.Le:
		return plus(factor, g.add(node{kind: isNotPositive}, g.difference(e)))
	case isComparison(e) && e.Op == model.Eq:
		return plus(factor, g.add(node{kind: isZero}, g.difference(e)))
	case isComparison(e):
		s.constant += factor
		return plus(-factor, g.add(node{kind: isZero}, g.difference(e)))
	default:
		return plus(factor, g.opaque(e).terms[0].node)
	}
	return s
}

// require adds the nodes for a constraint.
func (g *graph) require(rule model.Rule) {
	switch r := rule.(type) {
	case *model.Expression:
		g.requireCondition(r.Condition)
	case *model.Linear:
		s := sum{constant: -r.Constant}
		for _, t := range r.Terms {
			s.terms = append(s.terms, term{t.Variable, t.Coefficient})
		}
		g.constrain(node{kind: map[model.Relation]kind{model.AtMost: excess, model.Equal: magnitude, model.NotEqual: isZero}[r.Relation]}, s)
	case *model.AllDifferent:
		counts := map[int]int{}
		for _, x := range r.Variables {
			counts[g.values[x]]++
		}
		s := over(r.Variables)
		s.constant = len(r.Variables) - len(counts)
		g.constrain(node{kind: clashes, details: &details{counts: counts}}, s)
	default:
		g.constrain(node{kind: checked, details: &details{rule: rule, cost: model.CostOf(rule)}}, over(rule.Scope()))
	}
}

func (g *graph) requireCondition(e *model.Expr) {
	switch {
	case e.Op == model.And:
		for _, part := range e.Args {
			g.requireCondition(part)
		}
	case isComparison(e):
		g.constrain(node{kind: map[model.Op]kind{model.Eq: magnitude, model.Ne: isZero, model.Le: excess, model.Lt: excess}[e.Op]}, g.difference(e))
	default:
		g.constrain(node{kind: isZero}, g.opaque(e))
	}
}

// constrain weighs a violation by the typical factor, so that no constraint counts for more by its units.
func (g *graph) constrain(n node, s sum) {
	total := 0.0
	for _, t := range s.terms {
		total += float64(max(t.factor, -t.factor, 1))
	}
	if n.step = 1; total > 0 && n.kind != isZero {
		n.step = float64(len(s.terms)) / total
	}
	n.weight = n.step
	x := g.add(n, s)
	g.account(int32(x), 0, g.values[x])
}
