package run

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"time"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/goal/super"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/method/epdb"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/run/assignment"
	"github.com/leeway-solver/leeway/core/internal/run/report"
)

func errNoPlan() error {
	return fault.Errorf("no solution is given, and the problem has no saved plan: no column of starts, and no plannedStart")
}

// Evaluate checks an assignment, and measures its room. Derived variables may be left out of it.
func Evaluate(ctx context.Context, problem *format.File, solution api.Solution, options api.Options) (*api.Report, error) {
	whole := trialBudget(ctx, &options)
	saved, forecasts := solution == nil && problem.Schedule != nil, problem.Schedule != nil && problem.UncertaintyFault == nil
	if solution = assignment.OrSaved(problem, solution); saved && solution == nil {
		return nil, errNoPlan()
	} else if problem.Schedule == nil {
		options.Now = nil
	}
	stated := problem.Stated
	problem, err := situated(problem, &options, solution)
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
	solution = assignment.SpelledOut(ctx, s.stated, solution, saved || s.stated.Version > 1)
	solution, blamed, err := withHelpers(ctx, s.problem, solution, &options)
	if err != nil {
		return nil, err
	}
	values, err := assignment.Completed(s.problem, solution)
	if err != nil {
		return nil, err
	}
	checked := s.problem.Check(values)
	found := append(report.ClosedStarts(s.problem, solution), report.Violations(s.problem, values, checked)...)
	if blamed != nil {
		found = jointViolations(blamed)
	} else if len(found) == 0 {
		s = s.around(values)
	}
	verdict := &api.Report{
		Leeway: report.Version(s.problem), Valid: len(found) == 0, Violations: found, Limit: s.limit, Horizon: s.horizon, LatenessLimit: s.latenessLimit(),
		Scale: report.Scale(s.problem), Warnings: s.warnings(), Notes: append(s.notes(), noteOnHelpers(s.problem)...), Columns: maps.Clone(s.stated.Columns),
	}
	if options.Pdeg {
		addPdeg(ctx, verdict, s.stated)
	}
	if verdict.Valid {
		addRooms(verdict, s, values)
	}
	if checked.Outside == nil {
		addRows(verdict, s.problem.Schedule, values, map[bool]*draft.Schedule{true: stated}[saved])
	}
	// Writing the report out takes about half as long as it has taken to check and measure.
	if whole.Reserve(whole.Elapsed() / 2); forecasts && checked.Outside == nil {
		addForecast(verdict, s, values, &options, within(whole, 0.8))
	}
	if !verdict.Valid {
		return verdict, nil
	}
	addShocks(whole, verdict, s, values, &options)
	return verdict, addRepairs(ctx, whole, verdict, s, rules, values, &options)
}

func addRepairs(ctx context.Context, whole *budget.Budget, verdict *api.Report, s *setting, rules *super.Rules, values []int, options *api.Options) (err error) {
	if !whole.Late() && ctx.Err() == nil {
		// Checking the repairs that are found takes time too.
		limited := *options
		limited.TimeLimit = min(cmp.Or(options.TimeLimit, defaultTime.Seconds()), max(whole.TimeLeft().Seconds()/2, 0.001))
		if options.Effort > 0 {
			limited.TimeLimit = options.TimeLimit
		}
		if assessment := super.Assess(s.problem, rules, values, newBudget(ctx, &limited)); !assessment.Cut {
			verdict.Repairability, verdict.Super = &assessment.Repairability, &assessment.Super
			verdict.Repairs, err = listRepairs(ctx, s.problem, rules, values, assessment)
			return err
		}
	}
	verdict.Notes = append(verdict.Notes, "Time ran out in the search for repairs. Allow more, or lower b.")
	return nil
}

// trialBudget is the time for all of Evaluate. The trials get a second even under a shorter limit, which is meant to cut
// the search for repairs. A limit on effort does not bind them.
func trialBudget(ctx context.Context, o *api.Options) *budget.Budget {
	limit := max(time.Duration(o.TimeLimit*float64(time.Second)), time.Second)
	if o.TimeLimit == 0 && o.Effort > 0 {
		limit = 0
	} else if o.TimeLimit == 0 {
		limit = defaultTime
	}
	return budget.New(ctx, limit, budget.Unlimited)
}

// addForecast takes a plan with progress at its word: what has not started by now starts later.
func addForecast(r *api.Report, s *setting, values []int, o *api.Options, more func() bool) {
	f := newForecaster(s.problem.Schedule, o, s.problem.Features()&model.WithProgress != 0)
	f.Invalid = !r.Valid
	forecast, warnings := f.forecast(values, s.horizon, f.trials, f.replays, more)
	if r.Forecast, r.Warnings = forecast, append(r.Warnings, warnings...); forecast.Trials < f.trials {
		r.Notes = append(r.Notes, fmt.Sprintf("Time ran out in the forecast, after %d of its %d trials.", forecast.Trials, f.trials))
	}
}

func addRooms(r *api.Report, s *setting, values []int) {
	p := s.problem
	r.Variables = make(map[string]api.Room, len(s.scoring.Brittle))
	summary := s.measure(values, func(x int, up, down measure.Room) {
		r.Variables[p.Variables[x].Name] = api.Room{
			Neighbours: s.scoring.Neighbours(up.Steps, down.Steps), Up: up.Steps, Down: down.Steps,
			EndedUpBy: ending(p, x, up), EndedDownBy: ending(p, x, down),
		}
	})
	r.Score, r.Buffers, r.Evenness, r.Objective = &summary.Score, &summary.Buffers, new(summary.Evenness()), s.objective(values)
}

// addRows also takes a plan that is not valid. Saved is the draft whose saved dates it is, or nil.
func addRows(r *api.Report, s *model.Schedule, values []int, saved *draft.Schedule) {
	if s == nil || !r.Valid && s.Inferred {
		return
	} else if !r.Valid {
		overloads, warnings := report.Overloads(s, values)
		r.Overloads, r.Warnings = overloads, append(r.Warnings, warnings...)
	}
	floats := measure.NewFloats(s, values, len(r.Overloads) == 0)
	r.Tasks, r.FinishesAt = report.Rows(s, values, floats, func(name string) (int, bool) { room, scored := r.Variables[name]; return room.Neighbours, scored })
	r.FinishesAt, _ = report.CompareWithSaved(saved, s, r.Tasks)
	r.Lateness, r.Warnings = report.Lateness(s, values), append(r.Warnings, report.LateWarnings(s, values)...)
	for _, t := range floats.Critical() {
		r.Critical = append(r.Critical, s.Tasks[t].Name)
	}
}

func addPdeg(ctx context.Context, r *api.Report, p *model.Problem) {
	graph := search.NewGraph(p)
	r.Pdeg = map[string]float64{}
	for _, x := range p.Unknowns() {
		if ctx.Err() == nil {
			r.Pdeg[p.Variables[x].Name] = epdb.Pdeg(graph, x)
		}
	}
}

func ending(p *model.Problem, x int, room measure.Room) *api.Cause {
	switch room.EndedBy {
	case measure.EndedByReach:
		return nil
	case measure.EndedByDomain:
		return new(report.DomainOf(&p.Variables[x]))
	}
	return new(report.CauseOf(&p.Constraints[room.EndedBy]))
}
