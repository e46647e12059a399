package model

// Relation compares a sum with a constant.
type Relation uint8

// The relations. The others are these with the signs turned.
const (
	AtMost Relation = iota
	Equal
	NotEqual
)

// Term is a variable times a coefficient.
type Term struct{ Coefficient, Variable int }

// Linear is the rule that a weighted sum stands in a relation to a constant.
// No variable occurs twice, and no coefficient is zero.
type Linear struct {
	Terms    []Term
	Relation Relation
	Constant int
}

// Precedes is the rule x + lag ≤ y, for two different variables.
func Precedes(x, lag, y int) *Linear {
	return &Linear{Terms: []Term{{1, x}, {-1, y}}, Constant: -lag}
}

// AsPrecedence reads the rule as x + lag ≤ y, if it has that shape.
func (r *Linear) AsPrecedence() (x, lag, y int, ok bool) {
	if r.Relation != AtMost || len(r.Terms) != 2 {
		return 0, 0, 0, false
	}
	first, second := r.Terms[0], r.Terms[1]
	if first.Coefficient < 0 {
		first, second = second, first
	}
	return first.Variable, -r.Constant, second.Variable, first.Coefficient == 1 && second.Coefficient == -1
}

// AtLeast is the rule that the sum is at least the constant.
func (r *Linear) AtLeast() *Linear {
	turned := &Linear{Terms: make([]Term, len(r.Terms)), Constant: -r.Constant}
	for i, term := range r.Terms {
		turned.Terms[i] = Term{-term.Coefficient, term.Variable}
	}
	return turned
}

// Condition is the rule as an expression, with the negative terms on the right.
func (r *Linear) Condition() *Expr {
	var left, right []*Expr
	for _, term := range r.Terms {
		if term.Coefficient > 0 {
			left = append(left, Product(Number(term.Coefficient), Ref(term.Variable)))
		} else {
			right = append(right, Product(Number(-term.Coefficient), Ref(term.Variable)))
		}
	}
	if r.Constant < 0 && len(right) > 0 {
		left = append(left, Number(-r.Constant))
	} else {
		right = append(right, Number(r.Constant))
	}
	return Apply([...]Op{AtMost: Le, Equal: Eq, NotEqual: Ne}[r.Relation], Sum(left...), Sum(right...))
}

// Scope implements Rule.
func (r *Linear) Scope() []int {
	scope := make([]int, len(r.Terms))
	for i, term := range r.Terms {
		scope[i] = term.Variable
	}
	return scope
}

// Holds implements Rule.
func (r *Linear) Holds(values []int) bool {
	switch gap := r.gap(values); r.Relation {
	case AtMost:
		return gap >= 0
	case Equal:
		return gap == 0
	default:
		return gap != 0
	}
}

// Accept implements Kind.
func (r *Linear) Accept(visitor any) bool {
	v, ok := visitor.(interface{ Linear(*Linear) bool })
	return ok && v.Linear(r)
}

// Room implements KnowsRoom.
func (r *Linear) Room(values []int, x, sign, limit int) (int, bool) {
	rise := 0
	for _, term := range r.Terms {
		if term.Variable == x {
			rise = sign * term.Coefficient
		}
	}
	switch gap := r.gap(values); {
	case r.Relation == Equal:
		return 0, true
	case r.Relation == AtMost && rise > 0:
		return min(limit, gap/rise), true
	case r.Relation == NotEqual && gap%rise == 0 && gap/rise > 0:
		return min(limit, gap/rise-1), true
	}
	return limit, true
}

// gap is the constant less the sum.
func (r *Linear) gap(values []int) int {
	gap := r.Constant
	for _, term := range r.Terms {
		gap -= term.Coefficient * values[term.Variable]
	}
	return gap
}
