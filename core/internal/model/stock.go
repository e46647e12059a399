package model

// Stock is the rule that tasks, in their chosen modes, together take no more than so much of a resource.
type Stock struct {
	Resource int
	Tasks    []*Task
	Most     int
}

// Scope implements Rule.
func (r *Stock) Scope() (scope []int) {
	for _, t := range r.Tasks {
		scope = append(scope, t.Unknowns()[1:]...)
	}
	return scope
}

// Taken is how much the tasks take.
func (r *Stock) Taken(values []int) (taken int) {
	for _, t := range r.Tasks {
		taken += t.Demand(r.Resource, values)
	}
	return taken
}

// Holds implements Rule.
func (r *Stock) Holds(values []int) bool { return r.Taken(values) <= r.Most }

// Accept implements Kind.
func (r *Stock) Accept(visitor any) bool {
	v, ok := visitor.(interface{ Stock(*Stock) bool })
	return ok && v.Stock(r)
}
