package report

import (
	"fmt"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/run/assignment"
)

// DomainOf is the domain of a variable as a cause.
func DomainOf(v *model.Variable) api.Cause {
	if v.Task != nil && v.Task.Progress != nil {
		return api.Cause{Name: v.Name + " has started", Line: v.Place.Line}
	}
	return api.Cause{Name: "the domain of " + v.Name, Line: v.Place.Line}
}

// CauseOf is a constraint as the user knows it.
func CauseOf(c *model.Constraint) api.Cause {
	return api.Cause{Name: c.Name, Line: c.Place.Line, Change: c.Change}
}

func violationBy(v *model.Variable, cause api.Cause, message string) api.Violation {
	return api.Violation{Cause: cause, Variables: []string{v.Name}, Message: message}
}

// Violations puts the verdict of the checker into words.
func Violations(p *model.Problem, values []int, verdict model.Verdict) []api.Violation {
	found := []api.Violation{}
	for _, x := range verdict.Outside {
		v := &p.Variables[x]
		found = append(found, violationBy(v, DomainOf(v), fmt.Sprintf("%s is %v, which is not in its domain", v.Name, v.Shown(values[x]))))
	}
	if len(verdict.Miscomputed)+len(verdict.Violated) == 0 {
		return found
	}
	computed := append([]int(nil), values...)
	p.Derive(computed)
	for _, x := range verdict.Miscomputed {
		v := &p.Variables[x]
		message := fmt.Sprintf("%s is %d, but its definition gives %d", v.Name, values[x], computed[x])
		found = append(found, violationBy(v, api.Cause{Name: "the definition of " + v.Name, Line: v.Place.Line}, message))
	}
	tracer := model.NewTracer(p)
	for _, c := range verdict.Violated {
		found = append(found, violationOf(p, &p.Constraints[c], computed, tracer))
	}
	return found
}

func violationOf(p *model.Problem, c *model.Constraint, values []int, tracer *model.Tracer) api.Violation {
	const mostShown = 6
	culprits := c.Scope()
	if blaming, ok := c.Rule.(model.Blaming); ok {
		culprits = blaming.Culprits(values)
	}
	violation := api.Violation{Cause: CauseOf(c), Variables: []string{}, Message: c.Name + " does not hold"}
	for i, x := range slices.DeleteFunc(slices.Clone(tracer.Trace(culprits).Unknowns), func(x int) bool { return p.Variables[x].Helper }) {
		v := &p.Variables[x]
		violation.Variables = append(violation.Variables, v.Name)
		switch {
		case i == 0:
			violation.Message += fmt.Sprintf(" with %s = %v", v.Name, shownIn(p, x, values))
		case i < mostShown:
			violation.Message += fmt.Sprintf(", %s = %v", v.Name, shownIn(p, x, values))
		case i == mostShown:
			violation.Message += ", …"
		}
	}
	return violation
}

// ClosedStarts has a violation for each task that a solution starts on a date at which nothing works.
func ClosedStarts(p *model.Problem, solution api.Solution) []api.Violation {
	found := []api.Violation{}
	for _, x := range assignment.Displaced(p, solution) {
		v := &p.Variables[x]
		cause := api.Cause{Name: "the working hours of " + v.Name, Line: v.Place.Line}
		found = append(found, violationBy(v, cause, fmt.Sprintf("%s starts at %v, which is no working time", v.Name, solution[v.Name])))
	}
	return found
}

// shownIn is the value of a variable for a sentence. The start of a task is a date, if the plan is dated.
func shownIn(p *model.Problem, x int, values []int) any {
	if s := p.Schedule; s != nil && s.Clock != nil && x < len(s.Tasks) {
		start, _ := s.Tasks[x].Dates(values[x], values[x])
		return start
	}
	return p.Variables[x].Shown(values[x])
}
