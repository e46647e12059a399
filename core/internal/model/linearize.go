package model

import (
	"cmp"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
)

// mostExpansions stops definitions that each use the one before twice from taking for ever.
const mostExpansions = 10_000

// sum gathers the terms of a linear expression.
type sum struct {
	problem  *Problem
	terms    []Term
	constant int
	// expansions is how many more derived variables may be replaced by their definitions.
	expansions int
}

// AsLinear reads a comparison as a linear rule, if it is one.
func (p *Problem) AsLinear(e *Expr) (*Linear, bool) {
	if e.Op == Not {
		return p.negatedAsLinear(e.Args[0])
	}
	s := sum{problem: p}
	relation := AtMost
	switch e.Op {
	case Le:
	case Lt:
		s.constant = 1
	case Eq:
		relation = Equal
	case Ne:
		relation = NotEqual
	default:
		return nil, false
	}
	if !s.add(e.Args[0], 1) || !s.add(e.Args[1], -1) {
		return nil, false
	}
	return s.rule(relation)
}

func (p *Problem) negatedAsLinear(e *Expr) (*Linear, bool) {
	rule, ok := p.AsLinear(e)
	if !ok {
		return nil, false
	}
	switch rule.Relation {
	case Equal:
		rule.Relation = NotEqual
	case NotEqual:
		rule.Relation = Equal
	default:
		rule = rule.AtLeast()
		rule.Constant--
	}
	return rule, true
}

// Expand rewrites a linear rule over unknowns alone, as rules that must all hold. It looks through
// linear definitions, and through one maximum that is bounded from above, such as a makespan.
func (p *Problem) Expand(r *Linear) ([]*Linear, bool) {
	if !p.AnyDerived(r.Scope()) {
		return []*Linear{r}, true
	}
	rest := sum{problem: p, constant: -r.Constant, expansions: mostExpansions}
	cases, weight := []*Expr{Number(0)}, 0
	for _, term := range r.Terms {
		definition := p.Variables[term.Variable].Definition
		if r.Relation == AtMost && weight == 0 && definition != nil &&
			(definition.Op == Max && term.Coefficient > 0 || definition.Op == Min && term.Coefficient < 0) {
			cases, weight = definition.Args, term.Coefficient
		} else if !rest.add(Ref(term.Variable), term.Coefficient) {
			return nil, false
		}
	}
	rules := make([]*Linear, len(cases))
	for i, e := range cases {
		s := rest
		s.terms = slices.Clone(rest.terms)
		ok := s.add(e, weight)
		if ok {
			rules[i], ok = s.rule(r.Relation)
		}
		if !ok {
			return nil, false
		}
	}
	return rules, true
}

// add adds weight × e, and reports whether e is linear.
func (s *sum) add(e *Expr, weight int) bool {
	if max(weight, -weight, s.constant, -s.constant) >= interval.Huge {
		return false
	}
	switch e.Op {
	case Const:
		product := interval.Times(weight, e.Value)
		s.constant += product
		return max(product, -product) < interval.Huge
	case Var:
		if definition := s.problem.Variables[e.Value].Definition; definition != nil && s.expansions > 0 {
			s.expansions--
			return s.expansions > 0 && s.add(definition, weight)
		}
		s.terms = append(s.terms, Term{weight, e.Value})
		return true
	case Neg:
		return s.add(e.Args[0], -weight)
	case Add:
		return !slices.ContainsFunc(e.Args, func(arg *Expr) bool { return !s.add(arg, weight) })
	case Mul:
		for i, factor := range e.Args {
			if factor.Op == Const {
				return s.add(e.Args[1-i], interval.Times(weight, factor.Value))
			}
		}
	}
	return false
}

// rule is "the sum stands in the relation to zero", unless computing that might overflow.
func (s *sum) rule(relation Relation) (*Linear, bool) {
	reach := max(s.constant, -s.constant)
	for _, term := range s.terms {
		span := max(s.problem.Range(term.Variable).Magnitude(), 1)
		if reach += interval.Times(max(term.Coefficient, -term.Coefficient), span); reach >= interval.Huge {
			return nil, false
		}
	}
	return (&Linear{Terms: s.terms, Relation: relation, Constant: -s.constant}).Merged(), true
}

// Merged makes one term of those on each variable, drops those that come to zero, and returns the rule.
func (r *Linear) Merged() *Linear {
	slices.SortFunc(r.Terms, func(a, b Term) int { return cmp.Compare(a.Variable, b.Variable) })
	var merged []Term
	for _, term := range r.Terms {
		if last := len(merged) - 1; last >= 0 && merged[last].Variable == term.Variable {
			merged[last].Coefficient += term.Coefficient
		} else {
			merged = append(merged, term)
		}
	}
	r.Terms = slices.DeleteFunc(merged, func(term Term) bool { return term.Coefficient == 0 })
	return r
}

// Offsets reads an expanded bound on an objective as the greatest of some variables, each plus a constant. It has that
// constant for each of so many variables, or else absent, and is nil if the objective is of another kind.
func Offsets(rules []*Linear, variables, absent int) []int {
	offsets := slices.Repeat([]int{absent}, variables)
	for _, rule := range rules {
		if len(rule.Terms) != 1 || rule.Terms[0].Coefficient != 1 {
			return nil
		}
		offsets[rule.Terms[0].Variable] = max(offsets[rule.Terms[0].Variable], -rule.Constant)
	}
	return offsets
}
