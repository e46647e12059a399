package model

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
)

// Due is a moment by which a task, or all those of a summary, should end.
type Due struct {
	Name       string
	Tasks      []int
	At, Weight int
}

// LateBy is the time by which a due is missed under the values.
func (s *Schedule) LateBy(due *Due, values []int) (late int) {
	for _, t := range due.Tasks {
		late = max(late, min(s.Tasks[t].EndIn(values), s.Latest()+1)-due.At)
	}
	return late
}

// LatenessInUnits is a value of the variable Lateness in the user's terms.
func (s *Schedule) LatenessInUnits(lateness int) float64 {
	return float64(lateness) / float64(s.Steps()*max(s.WeightParts, 1))
}

func (b *Builder) addLateness(s *Schedule) {
	if s.Dues == nil {
		return
	}
	terms := make([]*Expr, len(s.Dues))
	for i, due := range s.Dues {
		overshoots := []*Expr{Number(0)}
		for _, t := range due.Tasks {
			overshoots = append(overshoots, Plus(s.Tasks[t].End(), -due.At))
		}
		terms[i] = Product(Number(due.Weight), Apply(Max, overshoots...))
	}
	s.Lateness = b.AddHidden("lateness", Sum(terms...), fault.Place{})
}

// LatenessName is that of the constraints that WithLateness adds.
const LatenessName = "the limit on lateness"

// WithLateness returns a copy of a schedule's problem in which the lateness is at most the limit.
func (p *Problem) WithLateness(limit int) *Problem {
	s := p.Schedule
	if limit > 0 {
		var all []*Due
		var tasks []int
		for i := range s.Dues {
			all, tasks = append(all, &s.Dues[i]), append(tasks, s.Dues[i].Tasks...)
		}
		return p.With(Constraint{Rule: &Tardiness{Schedule: s, Most: limit, all: all, scope: unknownsOf(s.Pick(distinct(tasks)))}, Name: LatenessName})
	}
	// As deadlines, they are open to more methods.
	return p.WithDeadlinesFor(s.Dues)
}

// WithDeadlinesFor returns a copy of a schedule's problem in which these dues must be met.
func (p *Problem) WithDeadlinesFor(dues []Due) *Problem {
	var deadlines []Constraint
	for _, due := range dues {
		for _, t := range p.Schedule.Pick(due.Tasks) {
			deadlines = append(deadlines, Constraint{Rule: t.EndsBy(due.At), Name: "the due date of " + due.Name, Place: t.Place})
		}
	}
	return p.With(deadlines...)
}

// Tardiness is the rule that the weighted sum of the time past the dues is at most some limit.
type Tardiness struct {
	Schedule *Schedule
	Most     int
	all      []*Due
	scope    []int
}

// Scope implements Rule.
func (r *Tardiness) Scope() []int { return r.scope }

func (r *Tardiness) total(dues []*Due, values []int) (total int) {
	for _, due := range dues {
		total += due.Weight * r.Schedule.LateBy(due, values)
	}
	return total
}

// Holds implements Rule.
func (r *Tardiness) Holds(values []int) bool { return r.total(r.all, values) <= r.Most }

// Survey implements Surveying.
func (r *Tardiness) Survey(values []int) func(position, sign, limit int) int {
	spare, moved, duesOf := r.Most-r.total(r.all, values), slices.Clone(values), map[int][]*Due{}
	for _, due := range r.all {
		for _, x := range unknownsOf(r.Schedule.Pick(due.Tasks)) {
			duesOf[x] = append(duesOf[x], due)
		}
	}
	return func(position, sign, limit int) int {
		x := r.scope[position]
		part := &someDues{r, duesOf[x], spare + r.total(duesOf[x], values)}
		if x < len(r.Schedule.Tasks) {
			return convexRoom(part, moved, x, sign, limit)
		}
		return walkedRoom(part, moved, x, sign, limit)
	}
}

// someDues is a Tardiness in which only these dues can change, and have so much left for them.
type someDues struct {
	*Tardiness
	dues []*Due
	most int
}

func (r *someDues) Holds(values []int) bool { return r.total(r.dues, values) <= r.most }

// Skip implements Skipping.
func (r *Tardiness) Skip(values []int, x int) int {
	if x < len(r.Schedule.Tasks) {
		return interval.Huge
	}
	return values[x] + 1
}

// Accept implements Kind.
func (r *Tardiness) Accept(visitor any) bool {
	v, ok := visitor.(interface{ Tardiness(*Tardiness) bool })
	return ok && v.Tardiness(r)
}

// LatenessInSteps is the greatest value of the variable Lateness that is within a limit in the user's terms.
func (s *Schedule) LatenessInSteps(limit float64) int {
	const roundingError = 1e-6
	return int(min(limit*float64(s.Steps()*max(s.WeightParts, 1))+roundingError, MaxDerived))
}

// FavoursEarly reports whether an objective is the least makespan or the least lateness.
func (s *Schedule) FavoursEarly(o *Objective) bool {
	return !o.Maximize && (o.Variable == s.Makespan || s.Dues != nil && o.Variable == s.Lateness)
}
