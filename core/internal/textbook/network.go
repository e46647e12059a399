// Package textbook has the classic algorithms for constraint problems, as surveyed by Barták, Salido
// and Rossi (2010). They are written to be read, and share nothing with the engine.
//
// Each file has an algorithm's pseudocode, and then the same in Go. A call of say tells a step: its
// kind, its line of the pseudocode, and a sentence.
package textbook

import (
	"fmt"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/cp/incremental"
	"github.com/leeway-solver/leeway/core/internal/model"
)

const (
	// MostValues bounds the values of all variables together, as each is listed.
	MostValues = 5_000_000
	mostPairs  = 200_000
	// mostRemembered bounds the verdicts on pairs of values that are kept, so as not to be worked out twice.
	mostRemembered = 16 << 20
)

// Network is a problem as the textbook has it: variables with listed values, and one constraint for each set of them.
// Variables are numbered from 0, and so are the values of each.
type Network struct {
	problem *model.Problem
	// Unknowns has each variable's number in the problem, and Values the values that its numbers stand for.
	Unknowns []int
	Values   [][]int

	constraints []*constraint
	// on has, for each variable, the constraints that tie it to others.
	on      [][]*constraint
	scratch []int
}

// constraint is all that the problem says about one set of variables.
type constraint struct {
	number int
	scope  []int
	parts  []part
	// verdicts has, for a constraint on two variables, 1 for each pair known to be allowed and -1 for each that is not.
	verdicts []int8
}

type part struct {
	model.Constraint
	derived []int
}

// NewNetwork lists the values of a problem, of which there may be so many in all.
func NewNetwork(p *model.Problem, mostValues int, b *budget.Budget) (*Network, error) {
	n := &Network{problem: p, Unknowns: p.Unknowns(), scratch: make([]int, len(p.Variables))}
	limits, number, left := incremental.New(p, nil, b).Limits, map[int]int{}, mostValues
	for x, unknown := range n.Unknowns {
		v := &p.Variables[unknown]
		domain := v.Domain
		if domain.Size() > mostValues { // such as the start of a task, which only the horizon bounds
			domain = domain.Within(limits[unknown])
			if limits[unknown].Empty() {
				domain = model.Between(v.Domain.Min, v.Domain.Min)
			}
		}
		if left -= domain.Size(); left < 0 {
			return nil, v.Place.Errorf("this algorithm lists every value, and with those of %q there are more than its limit of %d; "+
				"narrow the domains, or give a schedule a horizon", v.Name, mostValues)
		}
		n.Values, number[unknown] = append(n.Values, domain.Values()), x
	}
	n.gather(number)
	return n, nil
}

func (n *Network) gather(number map[int]int) {
	tracer, byScope, pairs, memory := model.NewTracer(n.problem), map[string]*constraint{}, mostPairs, mostRemembered
	n.on = make([][]*constraint, len(n.Unknowns))
	for _, whole := range n.problem.Constraints {
		for _, piece := range n.split(whole, &pairs) {
			footprint := tracer.Trace(piece.Scope())
			var scope []int
			for _, unknown := range slices.Sorted(slices.Values(footprint.Unknowns)) {
				scope = append(scope, number[unknown])
			}
			key := fmt.Sprint(scope)
			if byScope[key] == nil {
				byScope[key] = n.add(scope, &memory)
			}
			byScope[key].parts = append(byScope[key].parts, part{piece, footprint.Derived})
		}
	}
}

func (n *Network) add(scope []int, memory *int) *constraint {
	c := &constraint{number: len(n.constraints), scope: scope}
	n.constraints = append(n.constraints, c)
	for i := 0; len(scope) > 1 && i < len(scope); i++ {
		n.on[scope[i]] = append(n.on[scope[i]], c)
	}
	if len(scope) == 2 {
		if pairs := len(n.Values[scope[0]]) * len(n.Values[scope[1]]); pairs <= *memory {
			c.verdicts, *memory = make([]int8, pairs), *memory-pairs
		}
	}
	return c
}

// split states an all-different or a machine pair by pair, while the allowance of pairs lasts.
func (n *Network) split(c model.Constraint, allowance *int) (pieces []model.Constraint) {
	count := len(c.Scope())
	if count < 2 || count*count/2 > *allowance {
		return []model.Constraint{c}
	}
	for j := range count {
		for i := range j + 1 {
			piece := c
			switch rule := c.Rule.(type) {
			case *model.AllDifferent:
				if i == j {
					continue
				}
				piece.Rule = &model.AllDifferent{Variables: []int{rule.Variables[i], rule.Variables[j]}}
				if a, b := &n.problem.Variables[rule.Variables[i]], &n.problem.Variables[rule.Variables[j]]; !a.Hidden && !b.Hidden {
					piece.Name = a.Name + " ≠ " + b.Name
				}
			case *model.Sharing:
				if !rule.Unary() {
					return []model.Constraint{c}
				}
				piece.Rule = &model.Sharing{Uses: slices.Compact([]model.Use{rule.Uses[i], rule.Uses[j]}), Capacity: rule.Capacity, Breaks: rule.Breaks}
			default:
				return []model.Constraint{c}
			}
			pieces = append(pieces, piece)
		}
	}
	*allowance -= len(pieces)
	return pieces
}

// allows reports whether a constraint holds when each variable x has its value number value[x].
func (n *Network) allows(c *constraint, value []int) bool {
	if c.verdicts == nil {
		return n.brokenPart(c, value) == nil
	}
	verdict := &c.verdicts[value[c.scope[0]]*len(n.Values[c.scope[1]])+value[c.scope[1]]]
	if *verdict == 0 {
		if *verdict = 1; n.brokenPart(c, value) != nil {
			*verdict = -1
		}
	}
	return *verdict > 0
}

func (n *Network) brokenPart(c *constraint, value []int) *part {
	for _, x := range c.scope {
		n.scratch[n.Unknowns[x]] = n.Values[x][value[x]]
	}
	for i := range c.parts {
		if n.problem.DeriveOnly(c.parts[i].derived, n.scratch); !c.parts[i].Holds(n.scratch) {
			return &c.parts[i]
		}
	}
	return nil
}

// Name is that of a variable.
func (n *Network) Name(x int) string { return fault.Shorten(n.problem.Variables[n.Unknowns[x]].Name) }

// Value is what the user knows the value number a of x as.
func (n *Network) Value(x, a int) string {
	return fmt.Sprint(n.problem.Variables[n.Unknowns[x]].Shown(n.Values[x][a]))
}

// Literal is "x = a".
func (n *Network) Literal(x, a int) string {
	return n.problem.Variables[n.Unknowns[x]].Name + " = " + n.Value(x, a)
}

// Positions finds some unknowns of the problem in the network.
func (n *Network) Positions(unknowns []int) (positions []int) {
	for _, unknown := range unknowns {
		x, _ := slices.BinarySearch(n.Unknowns, unknown)
		positions = append(positions, x)
	}
	return positions
}
