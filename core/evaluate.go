package core

import (
	"context"
	"fmt"

	"github.com/leeway-solver/leeway/core/internal/fault"
	"github.com/leeway-solver/leeway/core/internal/format/jsonform"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Report is the verdict on one assignment. The measures are there only if it is valid.
type Report struct {
	// Leeway is the version of this format.
	Leeway     int         `json:"leeway"`
	Valid      bool        `json:"valid"`
	Violations []Violation `json:"violations"`
	// Score is the sum of the neighbours of the brittle variables.
	Score *int `json:"score,omitzero"`
	// Buffers is the number of those that have a neighbour.
	Buffers *int `json:"buffers,omitzero"`
	// Evenness is the mean of their numbers of neighbours, less a quarter of the standard deviation.
	Evenness  *float64 `json:"evenness,omitzero"`
	Objective *int     `json:"objective,omitzero"`
	Limit     *int     `json:"limit,omitzero"`
	Horizon   *int     `json:"horizon,omitzero"`
	// Variables has the room of each brittle variable, by name.
	Variables map[string]Room `json:"variables,omitzero"`
	Notes     []string        `json:"notes"`
}

// Cause is a constraint, or a domain, as the user knows it.
type Cause struct {
	Name string `json:"name"`
	// Line is where the problem's text states it, or 0.
	Line int `json:"line,omitzero"`
}

// Violation is a constraint that does not hold.
type Violation struct {
	Cause
	// Variables are those whose values break it.
	Variables []string `json:"variables"`
	Message   string   `json:"message"`
}

// Room is how far one variable can move while all others stay.
type Room struct {
	Neighbours int `json:"neighbours"`
	// Up and Down count the fitting values on each side, as far as they can count toward the score.
	Up   int `json:"up"`
	Down int `json:"down"`
	// EndedUpBy and EndedDownBy are what the next value would break. They are nil where k is reached first.
	EndedUpBy   *Cause `json:"endedUpBy,omitzero"`
	EndedDownBy *Cause `json:"endedDownBy,omitzero"`
}

// Evaluate checks an assignment, and measures its room. Derived variables may be left out of it.
func Evaluate(_ context.Context, problem *Problem, solution Solution, options Options) (*Report, error) {
	s, err := newSetting(problem.model, &options)
	if err != nil {
		return nil, err
	}
	values, err := completed(s.problem, solution)
	if err != nil {
		return nil, err
	}
	verdict := s.problem.Check(values)
	report := &Report{
		Leeway: jsonform.Version, Valid: verdict.Valid(), Violations: violations(s.problem, values, verdict),
		Limit: s.limit, Horizon: s.horizon, Notes: s.notes(),
	}
	if report.Valid {
		report.addRooms(s, values)
	}
	return report, nil
}

// completed reads a solution that gives every unknown, and computes the derived variables that it leaves out.
func completed(p *model.Problem, solution Solution) ([]int, error) {
	values, given, err := numbered(p, solution)
	if err != nil {
		return nil, err
	}
	inside := true
	for _, x := range p.Unknowns() {
		if !given[x] {
			return nil, fault.Errorf("the solution has no value for %q", p.Variables[x].Name)
		}
		inside = inside && p.Variables[x].Domain.Has(values[x])
	}
	if inside {
		computed := append([]int(nil), values...)
		p.Derive(computed)
		for _, x := range p.Derived {
			if !given[x] {
				values[x] = computed[x]
			}
		}
	}
	return values, nil
}

func (r *Report) addRooms(s *setting, values []int) {
	p := s.problem
	r.Variables = make(map[string]Room, len(s.scoring.Brittle))
	summary := s.measure(values, func(x int, up, down measure.Room) {
		r.Variables[p.Variables[x].Name] = Room{
			Neighbours: s.scoring.Neighbours(up.Steps, down.Steps), Up: up.Steps, Down: down.Steps,
			EndedUpBy: ending(p, x, up), EndedDownBy: ending(p, x, down),
		}
	})
	r.Score, r.Buffers, r.Evenness, r.Objective = &summary.Score, &summary.Buffers, new(summary.Evenness()), s.objective(values)
}

func ending(p *model.Problem, x int, room measure.Room) *Cause {
	switch room.EndedBy {
	case measure.EndedByReach:
		return nil
	case measure.EndedByDomain:
		return new(domainOf(&p.Variables[x]))
	}
	return new(causeOf(&p.Constraints[room.EndedBy]))
}

func domainOf(v *model.Variable) Cause  { return Cause{"the domain of " + v.Name, v.Place.Line} }
func causeOf(c *model.Constraint) Cause { return Cause{c.Name, c.Place.Line} }

func violations(p *model.Problem, values []int, verdict model.Verdict) []Violation {
	found := []Violation{}
	for _, x := range verdict.Outside {
		v := &p.Variables[x]
		found = append(found, Violation{domainOf(v), []string{v.Name}, fmt.Sprintf("%s is %d, which is not in its domain", v.Name, values[x])})
	}
	if len(verdict.Miscomputed)+len(verdict.Violated) == 0 {
		return found
	}
	computed := append([]int(nil), values...)
	p.Derive(computed)
	for _, x := range verdict.Miscomputed {
		v := &p.Variables[x]
		message := fmt.Sprintf("%s is %d, but its definition gives %d", v.Name, values[x], computed[x])
		found = append(found, Violation{Cause{"the definition of " + v.Name, v.Place.Line}, []string{v.Name}, message})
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
			violation.Message += fmt.Sprintf(" with %s = %v", v.Name, valueOf(v, values[x]))
		case i < mostShown:
			violation.Message += fmt.Sprintf(", %s = %v", v.Name, valueOf(v, values[x]))
		case i == mostShown:
			violation.Message += ", …"
		}
	}
	return violation
}
