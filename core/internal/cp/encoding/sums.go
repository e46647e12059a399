package encoding

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/learning"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// mostChannelled is the size up to which two variables that may be equal are tied value by value.
const mostChannelled = 48

// Sum is a linear expression. Its weights are positive, as its variables have signs.
type Sum struct {
	terms    []learning.Term
	constant int
}

func sumOf(v View) Sum { return Sum{}.Plus(1, v) }

// Plus adds a weighted view. The sum that it is called on must not be used again.
func (s Sum) Plus(weight int, v View) Sum {
	if s.constant += weight * v.Offset; weight < 0 {
		weight, v = -weight, v.Neg()
	}
	if weight != 0 && v.Var&^1 != learning.Zero {
		s.terms = append(s.terms, learning.Term{Weight: weight, Var: v.Var})
	}
	return s
}

func (s Sum) add(weight int, other Sum) Sum {
	for _, t := range other.terms {
		if interval.Times(t.Weight, max(weight, -weight)) > learning.MostMagnitude {
			panic(declined{})
		}
		s = s.Plus(weight*t.Weight, View{Var: t.Var})
	}
	if product := interval.Times(weight, other.constant); max(product, -product, s.constant, -s.constant) >= interval.Huge/4 {
		panic(declined{})
	}
	return s.Plus(weight, constant(other.constant))
}

func (s Sum) neg() Sum { return Sum{}.add(-1, s) }

// merged has one term for each variable that is open.
func (e *Encoding) merged(s Sum) Sum {
	terms := slices.Clone(s.terms)
	slices.SortFunc(terms, func(a, b learning.Term) int { return cmp.Compare(a.Var, b.Var) })
	out := Sum{terms[:0], s.constant}
	for i := 0; i < len(terms); {
		x, weight := terms[i].Var&^1, 0
		for ; i < len(terms) && terms[i].Var&^1 == x; i++ {
			weight += terms[i].Weight * (1 - 2*int(terms[i].Var&1))
		}
		if e.Fixed(x) {
			out = out.add(weight, Sum{constant: e.Min(x)})
		} else {
			out = out.Plus(weight, View{Var: x})
		}
	}
	e.Budget.Spend(100 + 80*len(terms))
	return out
}

func (e *Encoding) spanOf(s Sum) interval.Range {
	r := interval.Point(s.constant)
	for _, t := range s.terms {
		if r = r.Add(e.Span(View{Var: t.Var}).Mul(interval.Point(t.Weight))); r.Magnitude() >= interval.Huge/4 {
			panic(declined{})
		}
	}
	return r
}

// View is a variable that equals a sum.
func (e *Encoding) View(s Sum) View {
	if s = e.merged(s); len(s.terms) == 0 && max(s.constant, -s.constant) <= learning.MostMagnitude {
		return constant(s.constant)
	} else if e.spanOf(s).Magnitude() > learning.MostMagnitude {
		panic(declined{})
	} else if len(s.terms) == 1 && s.terms[0].Weight == 1 {
		return View{s.terms[0].Var, s.constant}
	}
	if v, known := e.knownView(s); known {
		return v
	}
	v := e.Fresh(e.spanOf(s))
	if e.definitions[v.Var] = s; len(s.terms) <= mostSharedTerms {
		e.sumViews[Sum{terms: s.terms}.key(model.Equal)] = v.plus(-s.constant)
	}
	s = s.Plus(-1, v)
	e.notPositive(learning.True, s)
	e.notPositive(learning.True, s.neg())
	return v
}

// mostSharedTerms is the length up to which a sum that comes again gets the same variable.
const mostSharedTerms = 3

// knownView is a variable that already equals a merged sum.
func (e *Encoding) knownView(s Sum) (v View, known bool) {
	if len(s.terms) < 2 || len(s.terms) > mostSharedTerms || len(e.sumViews) == 0 {
		return v, false
	}
	v, known = e.sumViews[Sum{terms: s.terms}.key(model.Equal)]
	return v.plus(s.constant), known
}

// Parts states a view as a weighted sum of different variables that are no sums themselves, as far as that takes little work.
func (e *Encoding) Parts(v View) (terms []learning.Term, constant int) {
	const mostExpanded = 5000
	defer catchDeclined(func() { terms = nil })
	open, done := sumOf(v), Sum{}
	for expanded := 0; len(open.terms) > 0; {
		t := open.terms[len(open.terms)-1]
		open.terms = open.terms[:len(open.terms)-1]
		if definition, isSum := e.definitions[t.Var&^1]; isSum && t.Var&^1 != learning.Zero && expanded < mostExpanded {
			open, expanded = open.add(t.Weight*(1-2*int(t.Var&1)), definition), expanded+1
		} else {
			done = done.Plus(t.Weight, View{Var: t.Var})
		}
	}
	done = e.merged(done.add(1, open))
	e.spanOf(done) // declines what could overflow
	return done.terms, done.constant
}

// reduced divides s ≤ 0 by the common factor of its weights.
func (e *Encoding) reduced(s Sum) Sum {
	s, divisor := e.merged(s), 0
	for _, t := range s.terms {
		divisor = interval.GCD(divisor, t.Weight)
	}
	for i := range s.terms {
		s.terms[i].Weight /= divisor
	}
	s.constant = interval.CeilDiv(s.constant, max(divisor, 1))
	return s
}

// notPositive says that s ≤ 0 if a literal holds.
func (e *Encoding) notPositive(when lit, s Sum) {
	s = e.reduced(s)
	switch span := e.spanOf(s); {
	case span.Max <= 0 || e.Fails(when):
	case span.Min > 0:
		e.clause(when.Not())
	case len(s.terms) == 1:
		e.clause(when.Not(), s.terms[0].Var.AtMost(-s.constant))
	case len(s.terms) == 2 && s.terms[0].Weight == 1 && s.terms[1].Weight == 1:
		e.spend(16)
		e.AddEdge(when, s.terms[0].Var, s.constant, s.terms[1].Var.Neg())
	case !slices.ContainsFunc(s.terms, func(t learning.Term) bool { return t.Weight < span.Max }):
		// It fails only with every term at its greatest.
		literals := []lit{when.Not()}
		for _, t := range s.terms {
			literals = append(literals, t.Var.AtMost(e.Max(t.Var)-1))
		}
		e.clause(literals...)
	default:
		e.spend(10 + 2*len(s.terms))
		e.AddSum(when, s.terms, -s.constant)
	}
}

// precedes says that a ≤ b if a literal holds.
func (e *Encoding) precedes(when lit, a, b View) { e.notPositive(when, sumOf(a).Plus(-1, b)) }

func (s Sum) key(relation model.Relation) string {
	key := binary.AppendVarint([]byte{byte(relation)}, int64(s.constant))
	for _, t := range s.terms {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(t.Weight)), int64(t.Var))
	}
	return string(key)
}

// isNotPositive is the literal for s ≤ 0. A sum and its opposite share one.
func (e *Encoding) isNotPositive(s Sum) lit {
	s = e.reduced(s)
	opposite := s.neg().Plus(1, constant(1))
	switch span := e.spanOf(s); {
	case span.Max <= 0:
		return learning.True
	case span.Min > 0:
		return learning.False
	case len(s.terms) == 1:
		return s.terms[0].Var.AtMost(-s.constant)
	case s.terms[0].Var&1 == 1:
		return e.isNotPositive(opposite).Not()
	}
	// Of two that differ, one is less than the other, so a < b and b < a share a literal too.
	if len(s.terms) == 2 && (s.constant == 0 || s.constant == 1) && s.terms[0].Weight == 1 && s.terms[1].Weight == 1 && e.differ(s.terms[0].Var, s.terms[1].Var.Neg()) {
		s.constant, opposite.constant = 1, 1
	}
	key := s.key(model.AtMost)
	if _, known := e.comparisons[key]; !known {
		l := e.boolean()
		e.comparisons[key] = l
		e.notPositive(l, s)
		e.notPositive(l.Not(), opposite)
	}
	return e.comparisons[key]
}

// asPair reads s = 0 as a = b, if both are small enough to be tied value by value.
func (e *Encoding) asPair(s Sum, most int) (a, b View, ok bool) {
	if len(s.terms) != 2 || s.terms[0].Weight != 1 || s.terms[1].Weight != 1 {
		return a, b, false
	}
	a, b = View{s.terms[0].Var, s.constant}, View{Var: s.terms[1].Var.Neg()}
	return a, b, max(e.size(a), e.size(b)) <= most && e.literals < mostLiterals/2
}

// zero says that s = 0 if a literal holds.
func (e *Encoding) zero(when lit, s Sum) {
	s = e.merged(s)
	if len(s.terms) == 1 {
		e.clause(when.Not(), e.isZero(s))
		return
	}
	e.notPositive(when, s)
	e.notPositive(when, s.neg())
	if a, b, ok := e.asPair(s, mostChannelled); ok && !e.Fails(when) && max(e.width(a), e.width(b)) > 2 {
		e.channels = append(e.channels, channel{a, b, func() {
			for _, sides := range [2][2]View{{a, b}, {b, a}} {
				for _, v := range e.values(sides[0]) {
					e.clause(when.Not(), e.Equals(sides[0], v).Not(), e.Equals(sides[1], v))
				}
			}
		}})
	}
}

func (e *Encoding) equal(when lit, a, b View) { e.zero(when, sumOf(a).Plus(-1, b)) }

// notZero says that s ≠ 0 if a literal holds.
func (e *Encoding) notZero(when lit, s Sum) {
	s = e.merged(s)
	if a, b, ok := e.asPair(s, 4*mostChannelled); ok && (when == learning.True || max(e.size(a), e.size(b)) <= mostChannelled) {
		for _, v := range e.values(a) {
			e.clause(when.Not(), e.Equals(a, v).Not(), e.Equals(b, v).Not())
		}
	} else if len(s.terms) <= 1 {
		e.clause(when.Not(), e.isZero(s).Not())
	} else {
		e.clause(when.Not(), e.isNotPositive(s).Not(), e.isNotPositive(s.neg()).Not())
	}
}

// isZero is the literal for s = 0.
func (e *Encoding) isZero(s Sum) lit {
	switch s = e.merged(s); {
	case !e.spanOf(s).Has(0) || len(s.terms) == 1 && s.constant%s.terms[0].Weight != 0:
		return learning.False
	case len(s.terms) == 0:
		return learning.True
	case len(s.terms) == 1:
		return e.Equals(View{Var: s.terms[0].Var}, -s.constant/s.terms[0].Weight)
	case s.terms[0].Var&1 == 1:
		s = s.neg()
	}
	key := s.key(model.Equal)
	if _, known := e.comparisons[key]; !known {
		l := e.boolean()
		e.comparisons[key] = l
		e.zero(l, s)
		e.notZero(l.Not(), s)
	}
	return e.comparisons[key]
}

// Linear encodes a weighted sum.
func (e *Encoding) Linear(r *model.Linear) bool {
	s := Sum{constant: -r.Constant}
	for _, t := range r.Terms {
		s = s.add(t.Coefficient, sumOf(e.Views[t.Variable]))
	}
	e.relate(r.Relation, s)
	return true
}

func (e *Encoding) relate(relation model.Relation, s Sum) {
	switch relation {
	case model.AtMost:
		if v, known := e.knownView(e.merged(s)); known {
			e.clause(v.AtMost(0))
		}
		e.notPositive(learning.True, s)
	case model.Equal:
		e.zero(learning.True, s)
	default:
		e.notZero(learning.True, s)
	}
}
