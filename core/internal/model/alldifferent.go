package model

import "slices"

// AllDifferent is the rule that no two of the variables are equal.
type AllDifferent struct{ Variables []int }

// Scope implements Rule.
func (r *AllDifferent) Scope() []int { return r.Variables }

// Holds implements Rule.
func (r *AllDifferent) Holds(values []int) bool { return r.Culprits(values) == nil }

// Culprits implements Blaming.
func (r *AllDifferent) Culprits(values []int) []int {
	holder := make(map[int]int, len(r.Variables))
	for _, x := range r.Variables {
		if other, taken := holder[values[x]]; taken {
			return []int{other, x}
		}
		holder[values[x]] = x
	}
	return nil
}

// Accept implements Kind.
func (r *AllDifferent) Accept(visitor any) bool {
	v, ok := visitor.(interface{ AllDifferent(*AllDifferent) bool })
	return ok && v.AllDifferent(r)
}

// Room implements KnowsRoom.
func (r *AllDifferent) Room(values []int, x, sign, limit int) (int, bool) {
	for _, other := range r.Variables {
		if distance := sign * (values[other] - values[x]); distance > 0 {
			limit = min(limit, distance-1)
		}
	}
	return limit, true
}

// AllDifferentExcept is the rule that no two of the variables are equal, unless to one of some values.
type AllDifferentExcept struct {
	Variables []int
	Except    Domain
}

// Scope implements Rule.
func (r *AllDifferentExcept) Scope() []int { return r.Variables }

// Holds implements Rule.
func (r *AllDifferentExcept) Holds(values []int) bool {
	bound := slices.DeleteFunc(slices.Clone(r.Variables), func(x int) bool { return r.Except.Has(values[x]) })
	return (&AllDifferent{bound}).Holds(values)
}

// Accept implements Kind.
func (r *AllDifferentExcept) Accept(visitor any) bool {
	v, ok := visitor.(interface {
		AllDifferentExcept(*AllDifferentExcept) bool
	})
	return ok && v.AllDifferentExcept(r)
}
