package core

import (
	"context"
	"maps"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/super"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/method/epdb"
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
	Evenness *float64 `json:"evenness,omitzero"`
	// Absorbs is the share of the single delays, from 1 up to the option overrun, that move nothing else.
	Absorbs *float64 `json:"absorbs,omitzero"`
	// Sampled is how many of 500 seeded trials, each of which moves a few variables by ±k, are solutions.
	Sampled *int    `json:"sampled,omitzero"`
	Stress  *Stress `json:"stress,omitzero"`
	// Histogram has each moment at which some trials of the stress test finish, in order.
	Histogram []Tally `json:"histogram,omitzero"`
	// Critical lists the tasks of which any delay puts off the end, if all tasks keep their order.
	Critical []string `json:"critical,omitzero"`
	// Repairability, Super and Repairs are as for the goal super. They are nil if time runs out first.
	Repairability *int    `json:"repairability,omitzero"`
	Super         *bool   `json:"super,omitzero"`
	Repairs       []Break `json:"repairs,omitzero"`
	Objective     *int    `json:"objective,omitzero"`
	Limit         *int    `json:"limit,omitzero"`
	Horizon       *int    `json:"horizon,omitzero"`
	// LatenessLimit, Lateness, Tasks and FinishesAt are as in a Result.
	LatenessLimit *float64 `json:"latenessLimit,omitzero"`
	Lateness      *float64 `json:"lateness,omitzero"`
	Tasks         []Row    `json:"tasks,omitzero"`
	FinishesAt    string   `json:"finishesAt,omitzero"`
	// Variables has the room of each brittle variable, by name.
	Variables map[string]Room `json:"variables,omitzero"`
	// Pdeg, if the option asks for it, has the profound degree of each variable that is not derived.
	Pdeg map[string]float64 `json:"pdeg,omitzero"`
	// Scale, Warnings, Notes and Columns are as in a Result.
	Scale    int               `json:"scale,omitzero"`
	Warnings []string          `json:"warnings,omitzero"`
	Notes    []string          `json:"notes"`
	Columns  map[string]string `json:"columns,omitzero"`
}

// Cause is a constraint, or a domain, as the user knows it.
type Cause struct {
	Name string `json:"name"`
	// Line is where the problem's text states it, or 0.
	Line int `json:"line,omitzero"`
	// Change is the number, from 1, of the change that it is or comes from, or 0.
	Change int `json:"change,omitzero"`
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
// If it is nil, the plan that the problem's file has saved is taken.
func Evaluate(ctx context.Context, problem *Problem, solution Solution, options Options) (*Report, error) {
	saved := solution == nil && problem.model.Schedule != nil
	if solution = problem.orSavedPlan(solution); saved && solution == nil {
		return nil, errNoPlan()
	} else if problem.model.Schedule == nil {
		options.Now = nil
	}
	problem, err := problem.at(&options, solution)
	if err != nil {
		return nil, err
	}
	s, err := settingOf(problem, &options)
	if err != nil {
		return nil, err
	}
	rules, err := s.repairRules(&options)
	if err != nil {
		return nil, err
	}
	solution = spelledOut(ctx, s.stated, solution, saved || s.stated.Version > 1)
	values, err := completed(s.problem, solution)
	if err != nil {
		return nil, err
	}
	verdict := s.problem.Check(values)
	found := append(closedStarts(s.problem, solution), violations(s.problem, values, verdict)...)
	if len(found) == 0 {
		s = s.around(values)
	}
	report := &Report{
		Leeway: versionOf(s.problem), Valid: len(found) == 0, Violations: found, Limit: s.limit, Horizon: s.horizon, LatenessLimit: s.latenessLimit(),
		Scale: scaleOf(s.problem), Warnings: s.warnings(), Notes: s.notes(), Columns: maps.Clone(s.stated.Columns),
	}
	if options.Pdeg {
		report.addPdeg(ctx, s.stated)
	}
	if !report.Valid {
		return report, nil
	}
	report.addRooms(s, values)
	report.addRows(s.problem.Schedule, values)
	report.addShocks(ctx, s, values, &options)
	assessment := super.Assess(s.problem, rules, values, newBudget(ctx, &options))
	if assessment.Cut {
		report.Notes = append(report.Notes, "Time ran out in the search for repairs. Allow more, or lower b.")
		return report, nil
	}
	report.Repairability, report.Super = &assessment.Repairability, &assessment.Super
	report.Repairs, err = listRepairs(ctx, s.problem, rules, values, assessment)
	return report, err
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

func (r *Report) addRows(s *model.Schedule, values []int) {
	if s == nil {
		return
	}
	floats := measure.NewFloats(s, values, true)
	r.Tasks, r.FinishesAt = rowsOf(s, values, floats, func(name string) (int, bool) { room, scored := r.Variables[name]; return room.Neighbours, scored })
	r.Lateness, r.Warnings = latenessOf(s, values), append(r.Warnings, lateWarnings(s, values)...)
	for _, t := range floats.Critical() {
		r.Critical = append(r.Critical, s.Tasks[t].Name)
	}
}

func (r *Report) addPdeg(ctx context.Context, p *model.Problem) {
	graph := search.NewGraph(p)
	r.Pdeg = map[string]float64{}
	for _, x := range p.Unknowns() {
		if ctx.Err() == nil {
			r.Pdeg[p.Variables[x].Name] = epdb.Pdeg(graph, x)
		}
	}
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
