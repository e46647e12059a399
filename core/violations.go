package core

import (
	"fmt"

	"github.com/leeway-solver/leeway/core/internal/model"
)

func domainOf(v *model.Variable) Cause {
	if v.Task != nil && v.Task.Progress != nil {
		return Cause{Name: v.Name + " has started", Line: v.Place.Line}
	}
	return Cause{Name: "the domain of " + v.Name, Line: v.Place.Line}
}
func causeOf(c *model.Constraint) Cause { return Cause{c.Name, c.Place.Line, c.Change} }

func violations(p *model.Problem, values []int, verdict model.Verdict) []Violation {
	found := []Violation{}
	for _, x := range verdict.Outside {
		v := &p.Variables[x]
		found = append(found, Violation{domainOf(v), []string{v.Name}, fmt.Sprintf("%s is %v, which is not in its domain", v.Name, v.Shown(values[x]))})
	}
	if len(verdict.Miscomputed)+len(verdict.Violated) == 0 {
		return found
	}
	computed := append([]int(nil), values...)
	p.Derive(computed)
	for _, x := range verdict.Miscomputed {
		v := &p.Variables[x]
		message := fmt.Sprintf("%s is %d, but its definition gives %d", v.Name, values[x], computed[x])
		found = append(found, Violation{Cause{Name: "the definition of " + v.Name, Line: v.Place.Line}, []string{v.Name}, message})
	}
	tracer := model.NewTracer(p)
	for _, c := range verdict.Violated {
		found = append(found, violationOf(p, &p.Constraints[c], computed, tracer))
	}
	return found
}

func violationOf(p *model.Problem, c *model.Constraint, values []int, tracer *model.Tracer) Violation {
	const mostShown = 6
	culprits := c.Scope()
	if blaming, ok := c.Rule.(model.Blaming); ok {
		culprits = blaming.Culprits(values)
	}
	violation := Violation{Cause: causeOf(c), Variables: []string{}, Message: c.Name + " does not hold"}
	for i, x := range tracer.Trace(culprits).Unknowns {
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

// closedStarts has a violation for each task that a solution starts on a date at which nothing works.
func closedStarts(p *model.Problem, solution Solution) []Violation {
	found := []Violation{}
	for _, x := range displaced(p, solution) {
		v := &p.Variables[x]
		cause := Cause{Name: "the working hours of " + v.Name, Line: v.Place.Line}
		found = append(found, Violation{cause, []string{v.Name}, fmt.Sprintf("%s starts at %v, which is no working time", v.Name, solution[v.Name])})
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
