package model

import "slices"

// Presence is the condition that a variable has a value. With the variable -1 it always holds.
type Presence struct{ Variable, Value int }

// Optional is a Sharing in which each use counts only if it is present. A start may have several uses,
// of which at most one is.
type Optional struct {
	Resource Sharing
	When     []Presence
	// Booking says the same, for a schedule that is Extended.
	Booking *Booking
}

// Present is the resource with the uses that count.
func (r *Optional) Present(values []int) *Sharing {
	present := &Sharing{Capacity: r.Resource.Capacity, Breaks: r.Resource.Breaks}
	for i, when := range r.When {
		if when.Variable < 0 || values[when.Variable] == when.Value {
			present.Uses = append(present.Uses, r.Resource.Uses[i])
		}
	}
	return present
}

// Scope implements Rule.
func (r *Optional) Scope() []int {
	scope := r.Resource.Scope()
	for _, when := range r.When {
		if when.Variable >= 0 {
			scope = append(scope, when.Variable)
		}
	}
	return distinct(scope)
}

// Holds implements Rule.
func (r *Optional) Holds(values []int) bool { return r.Present(values).Holds(values) }

// Culprits implements Blaming.
func (r *Optional) Culprits(values []int) []int {
	culprits := r.Present(values).Culprits(values)
	for i, when := range r.When {
		if when.Variable >= 0 && values[when.Variable] == when.Value && slices.Contains(culprits, r.Resource.Uses[i].Start) {
			culprits = append(culprits, when.Variable)
		}
	}
	return culprits
}

// Survey implements Surveying.
func (r *Optional) Survey(values []int) func(position, sign, limit int) int {
	present, scope, moved := r.Present(values), r.Scope(), slices.Clone(values)
	room, starts := present.Survey(values), present.Scope()
	return func(position, sign, limit int) int {
		x := scope[position]
		if at := slices.Index(starts, x); at >= 0 {
			return room(at, sign, limit)
		} else if !slices.ContainsFunc(r.When, func(when Presence) bool { return when.Variable == x }) {
			return limit
		}
		return walkedRoom(r, moved, x, sign, limit)
	}
}

// Accept implements Kind.
func (r *Optional) Accept(visitor any) bool {
	v, ok := visitor.(interface{ Optional(*Optional) bool })
	return ok && v.Optional(r)
}
