package run

import (
	"cmp"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/run/report"
)

// shape is the problem as the options restate it.
func shape(o *api.Options, p *model.Problem) (*model.Problem, error) {
	if p = p.Undefine(o.Brittle); o.Permutation {
		return p.WithSameOrder()
	}
	return p, nil
}

// setting is a problem under the options that decide what a solution is, and what it scores.
type setting struct {
	// stated is the problem as it was read, and problem the same with the limit and horizon.
	stated, problem *model.Problem
	limit, horizon  *int
	// lateness is the limit on that.
	lateness *int
	// unlimitedResources says that capacities are left out.
	unlimitedResources bool
	scoring            *measure.Scoring
	meter              *measure.Meter
}

// settingOf is the setting of a problem as it was read. It turns the times among the options into steps.
func settingOf(problem *format.File, o *api.Options) (*setting, error) {
	if err := api.Prepare(o, problem.Problem); err != nil {
		return nil, err
	}
	p, err := shape(o, problem.Problem)
	if err != nil {
		return nil, err
	}
	return newSetting(p, o)
}

func newSetting(p *model.Problem, o *api.Options) (*setting, error) {
	switch {
	case o.Horizon != nil && p.Schedule == nil:
		return nil, fault.Errorf("option horizon is for schedules, and this problem has no tasks; to bound its objective, use limit")
	case o.Limit != nil && p.Objective == nil:
		return nil, fault.Errorf("option limit bounds the objective, and this problem has none")
	case o.LatenessLimit != nil && (p.Schedule == nil || p.Schedule.Dues == nil):
		return nil, fault.Errorf("option latenessLimit is for schedules with due dates, and this problem has none")
	case o.Allowance != nil && p.Objective == nil:
		return nil, fault.Errorf("option allowance is a share of the objective, and this problem has none")
	}
	s := &setting{stated: p, scoring: &measure.Scoring{K: o.K, ByRank: o.Step == "rank"}}
	if o.Direction == "down" {
		s.scoring.Direction = measure.Down
	} else if o.Direction == "up" || o.Direction == "" && p.Schedule != nil {
		s.scoring.Direction = measure.Up
	}
	var err error
	if s.scoring.Brittle, err = unknownsNamed(p, "brittle", o.Brittle); err != nil {
		return nil, err
	} else if o.Brittle == nil {
		s.scoring.Brittle = p.Scored()
	}
	if p.Schedule != nil {
		s.horizon = report.Clone(cmp.Or(o.Horizon, p.Schedule.Horizon))
	}
	if o.LatenessLimit != nil {
		s.lateness = new(p.Schedule.LatenessInSteps(*o.LatenessLimit))
	}
	return s.limitedTo(o.Limit), nil
}

// limitedTo is the setting with another limit on the objective, which may be nil.
func (s *setting) limitedTo(limit *int) *setting {
	limited := &setting{stated: s.stated, problem: s.stated, limit: limit, horizon: s.horizon, scoring: s.scoring, lateness: s.lateness, unlimitedResources: s.unlimitedResources}
	if s.lateness != nil {
		limited.problem = limited.problem.WithLateness(*s.lateness)
	}
	if limit != nil && s.minimisesMakespan() {
		limited.horizon = new(min(*limit, *cmp.Or(s.horizon, limit)))
	} else if limit != nil {
		limited.problem = limited.problem.WithLimit(*limit)
	}
	if limited.horizon != nil {
		limited.problem = limited.problem.WithHorizon(*limited.horizon)
	}
	return limited
}

func (s *setting) minimisesMakespan() bool {
	return s.stated.Schedule != nil && *s.stated.Objective == model.Objective{Variable: s.stated.Schedule.Makespan}
}

// unlimited reports whether there is an objective that nothing bounds.
func (s *setting) unlimited() bool {
	return s.stated.Objective != nil && s.limit == nil && (s.horizon == nil || !s.minimisesMakespan())
}

// measure summarises a solution, and shows visit the rooms of each brittle variable.
func (s *setting) measure(values []int, visit func(x int, up, down measure.Room)) measure.Summary {
	if s.meter == nil {
		s.meter = measure.NewMeter(s.problem, s.scoring)
	}
	return s.meter.Summarize(values, visit)
}

func (s *setting) objective(values []int) *int {
	if s.problem.Objective == nil {
		return nil
	}
	return new(values[s.problem.Objective.Variable])
}

func (s *setting) warnings() []string { return append([]string{}, s.stated.Warnings...) }

// notes has the reader's, and says where the scoring is unlikely to be what the user wants.
func (s *setting) notes() []string {
	notes, spaced := append([]string{}, s.stated.Notes...), false
	for _, x := range s.scoring.Brittle {
		domain := &s.stated.Variables[x].Domain
		if s.scoring.ByRank || domain.HasAdjacent() {
			return notes
		}
		spaced = spaced || domain.Size() > 1
	}
	if !spaced {
		return notes
	}
	return append(notes, `No domain has two adjacent integers, so every score is 0. With step "rank", neighbours are the next values of the domain.`)
}

// unknownsNamed finds the variables that an option lists, in order and each once. Nil stands for all that are not derived.
func unknownsNamed(p *model.Problem, option string, names []string) ([]int, error) {
	if names == nil {
		return p.Unknowns(), nil
	}
	index, found := p.IndexByName(), []int{}
	for _, name := range names {
		x, known := index[name]
		if !known {
			return nil, fault.Errorf("option %s has the unknown variable %q%s", option, fault.Shorten(name), fault.Suggest(name, p.Names()))
		}
		if p.Variables[x].Definition != nil {
			return nil, fault.Errorf("option %s has %q, which is derived and cannot move by itself; name the variables of its definition", option, name)
		}
		found = append(found, x)
	}
	slices.Sort(found)
	return slices.Compact(found), nil
}

// from is the setting in which no task starts before a moment, which may be nil, unless it has started.
func (s *setting) from(now *int) *setting {
	plan, later := s.stated.Schedule, *s
	if plan == nil {
		return s
	}
	later.stated = s.stated.With()
	firstFree := plan.Latest()
	for i := range plan.Tasks {
		if plan.Tasks[i].Progress == nil {
			firstFree = min(firstFree, cmp.Or(plan.Tasks[i].Release, -1))
		}
	}
	for i := range plan.Tasks {
		if t := &plan.Tasks[i]; t.Progress == nil && now != nil {
			later.stated.Constraints = append(later.stated.Constraints, notBefore(t, *now))
		} else if t.Progress != nil && now == nil && t.Progress.Start > firstFree {
			later.stated.Warnings = append(s.warnings(), "Some tasks have started, and others may be planned in the past. The option now prevents that.")
		}
	}
	if now == nil && len(later.stated.Warnings) == len(s.stated.Warnings) {
		return s
	}
	return later.limitedTo(s.limit)
}

func notBefore(t *model.Task, now int) model.Constraint {
	return model.Constraint{Rule: t.StartsFrom(now), Name: t.Name + " cannot start in the past"}
}

// putsLatenessFirst reports whether there are dues, and neither a written objective nor a limit says how to weigh them.
func (s *setting) putsLatenessFirst() bool {
	return s.minimisesMakespan() && s.stated.Schedule.Dues != nil && s.lateness == nil
}

// lateBy is the setting with a limit on lateness.
func (s *setting) lateBy(limit int) *setting {
	limited := *s
	limited.lateness = &limit
	return limited.limitedTo(s.limit)
}

// around is the setting in which a solution is scored. Unless a limit allows it, no slack may add to the lateness.
func (s *setting) around(values []int) *setting {
	if !s.putsLatenessFirst() {
		return s
	}
	return s.lateBy(values[s.stated.Schedule.Lateness])
}

func (s *setting) latenessLimit() *float64 {
	if s.lateness == nil {
		return nil
	}
	return new(s.stated.Schedule.LatenessInUnits(*s.lateness))
}
