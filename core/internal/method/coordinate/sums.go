package coordinate

import (
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// mostTerms bounds the work of one move, which looks at every variable that shares a sum with the one that moves.
const mostTerms = 2_000_000

// system is an assignment, with what each inequality has to spare.
type system struct {
	run       *search.Run
	values    []int
	variables []variable
	sums      []sum
	// others are the constraints that are no inequalities. They are only ever tested.
	others []other
}

type variable struct {
	// number is its place in the system, and x that in the problem.
	number, x int
	domain    *model.Domain
	// terms are its places in the sums.
	terms  []term
	others []int
	// room is how far the inequalities and its bounds let it move up and down, as far as that counts.
	room    [2]int
	brittle bool
	// seen is the number of the last move that has looked at it.
	seen int
}

// term is a coefficient, in the sum or of the variable with this number.
type term struct{ at, coefficient int }

type sum struct {
	terms []term
	spare int
	// ample is so much to spare that the sum costs no variable any room. It is 0 if the sum only breaks symmetry.
	ample int
	// norm is the sum of the squares of the coefficients, and weight says how long the sum has been violated.
	norm, weight float64
}

type other struct {
	rule    model.Rule
	derived []int
	holds   bool
}

// newSystem returns nil unless most constraints are inequalities, and none is an equation, under which no variable can move alone.
func newSystem(run *search.Run, k int) *system {
	p := run.Problem
	s, number := &system{run: run, values: make([]int, len(p.Variables))}, make([]int, len(p.Variables))
	for i, x := range p.Unknowns() {
		domain := &p.Variables[x].Domain
		number[x], s.variables, s.values[x] = i, append(s.variables, variable{number: i, x: x, domain: domain}), domain.At(domain.Size()/2)
	}
	tracer, terms := model.NewTracer(p), 0
	for _, c := range p.Constraints {
		linear, isLinear := c.Rule.(*model.Linear)
		var rules []*model.Linear
		if isLinear && linear.Relation == model.Equal {
			return nil
		} else if isLinear && linear.Relation == model.AtMost {
			rules, isLinear = p.Expand(linear)
		}
		if !isLinear || rules == nil {
			footprint := tracer.Trace(c.Scope())
			for _, x := range footprint.Unknowns {
				s.variables[number[x]].others = append(s.variables[number[x]].others, len(s.others))
			}
			s.others = append(s.others, other{rule: c.Rule, derived: footprint.Derived})
			continue
		}
		for _, rule := range rules {
			if terms += len(rule.Terms); terms > mostTerms {
				return nil
			}
			s.addSum(rule, number, c.SymmetryBreaking, k)
		}
	}
	if len(s.variables) == 0 || len(s.sums) <= len(s.others) {
		return nil
	}
	for i := range s.others {
		s.others[i].holds = s.test(&s.others[i])
	}
	return s
}

func (s *system) addSum(rule *model.Linear, number []int, breaksSymmetry bool, k int) {
	if breaksSymmetry {
		k = 0
	}
	added := sum{spare: rule.Constant, weight: 1}
	for _, t := range rule.Terms {
		v := &s.variables[number[t.Variable]]
		added.terms, v.terms = append(added.terms, term{number[t.Variable], t.Coefficient}), append(v.terms, term{len(s.sums), t.Coefficient})
		added.spare -= t.Coefficient * s.values[t.Variable]
		added.ample = max(added.ample, interval.Times(k, max(t.Coefficient, -t.Coefficient)))
		added.norm += float64(t.Coefficient) * float64(t.Coefficient)
	}
	s.sums = append(s.sums, added)
}

func (s *system) test(o *other) bool {
	s.run.Budget.Spend(60 + 20*len(o.derived))
	s.run.Problem.DeriveOnly(o.derived, s.values)
	return o.rule.Holds(s.values)
}

// shift moves a variable, whatever that breaks.
func (s *system) shift(v *variable, by int) {
	s.values[v.x] += by
	for _, t := range v.terms {
		s.sums[t.at].spare -= t.coefficient * by
	}
}

// nearest is the step that takes a variable to the value of its domain that is nearest to a target, or just above it.
func (s *system) nearest(v *variable, step int) int {
	rank, _ := v.domain.Rank(s.values[v.x] + step)
	return v.domain.At(min(rank, v.domain.Size()-1)) - s.values[v.x]
}
