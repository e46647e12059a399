package portfolio

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/method/genetic"
	"github.com/leeway-solver/leeway/core/internal/method/levelling"
	"github.com/leeway-solver/leeway/core/internal/method/restriction"
	"github.com/leeway-solver/leeway/core/internal/method/serial"
	"github.com/leeway-solver/leeway/core/internal/method/tabu"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// paths are the fast paths for a schedule. Either may be nil, or only a relaxation.
type paths struct {
	shop    *tabu.Shop
	project *genetic.Project
}

// findPaths also gives a first solution to a schedule that is more than a shop.
func findPaths(run *search.Run, slack int) paths {
	if isRealPlan(run.Problem) {
		return plainPaths(run.Problem)
	}
	s := tabu.Detect(run.Problem)
	if s != nil && s.Exact {
		return paths{shop: s}
	}
	serial.Begin(run, slack)
	if p := genetic.Detect(run.Problem); p != nil && (s == nil || p.Exact || p.Shared) {
		return paths{s, p}
	}
	return paths{shop: s}
}

// exact reports whether the path that suits the resources knows the whole problem. On machines alone, that of projects is far the weaker.
func (p paths) exact() bool {
	return p.shop != nil && p.shop.Exact || p.project != nil && p.project.Exact && (p.shop == nil || p.project.Shared)
}

func (p paths) slackeners(run *search.Run, scoring *measure.Scoring) (methods []search.Method) {
	if p.shop != nil {
		methods = append(methods, p.shop.ForSlack(run, scoring))
	}
	if p.project != nil {
		methods = append(methods, p.project.ForSlack(run, scoring))
	}
	return methods
}

func (p paths) shorteners(run *search.Run, objective *model.Objective) (methods []search.Method) {
	if p.shop != nil {
		methods = append(methods, p.shop.ForObjective(run, objective))
	}
	if p.project != nil {
		methods = append(methods, p.project.ForObjective(run, objective))
	}
	return slices.DeleteFunc(methods, func(m search.Method) bool { return m == nil })
}

// anchored adds that method to those of the paths, if they have any and side constraints are in their way.
func (p paths) anchored(methods []search.Method, run *search.Run, open restriction.Opener) []search.Method {
	if len(methods) == 0 || p.exact() {
		return methods
	} else if anchored := restriction.New(run, open); anchored != nil {
		return append(methods, anchored)
	}
	return methods
}

// last is the method of the path that knows the most, or nil.
func last(methods []search.Method) search.Method {
	if len(methods) == 0 {
		return nil
	}
	return methods[len(methods)-1]
}

// shorteners lists the fast methods for an objective, or for any solution if that is nil, and reports whether one knows the whole problem.
func shorteners(run *search.Run, objective *model.Objective) (methods []search.Method, exact bool) {
	found := findPaths(run, 0)
	if isRealPlan(run.Problem) {
		return found.levelled(found.shorteners(run, objective), levelling.ForObjective(run, objective))
	}
	methods = found.anchored(found.shorteners(run, objective), run, func(p *model.Problem) (*search.Run, search.Method) {
		inner := search.PlainRun(run.Effort, p)
		if objective != nil {
			inner = search.ObjectiveRun(run.Effort, p)
		}
		return inner, last(findPaths(inner, 0).shorteners(inner, objective))
	})
	return methods, found.exact() && len(methods) > 0
}
