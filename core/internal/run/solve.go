// Package run leads from options to a checked result.
//
// A setting is a problem under the options that say what a solution is. A job is one call: it has the portfolio
// solve one run or several, and checks and describes the outcome. Each goal and each verb has a file.
package run

import (
	"cmp"
	"context"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/textbook/scheduling"
)

// Solve looks for the best solution under the goal of the options.
func Solve(ctx context.Context, problem *format.File, options api.Options) (*api.Result, error) {
	if options.Goal == "feasible" || options.Goal == "count" || options.Method == scheduling.BottleneckName {
		return firmly(ctx, problem, options, solve)
	}
	return inTeam(ctx, options, func(ctx context.Context, options api.Options) (*api.Result, error) {
		return solve(ctx, problem, options)
	})
}

func solve(ctx context.Context, problem *format.File, options api.Options) (*api.Result, error) {
	if err := checkPromise(problem, &options); err != nil {
		return nil, err
	}
	original := problem
	problem, err := situated(problem, &options, nil)
	if err == nil && options.Goal == "earliest" && original.Format != "" {
		problem, err = withBreaksAsLoads(problem)
	}
	if err != nil {
		return nil, err
	}
	setting, err := settingOf(problem, &options)
	if err != nil {
		return nil, err
	}
	setting = setting.from(options.Now)
	goal := cmp.Or(options.Goal, "robust")
	if err := api.CheckFit(&options, goal); err != nil {
		return nil, err
	}
	if err := checkOneLimit(&options); err != nil {
		return nil, err
	}
	j := newJob(ctx, setting, &options)
	if s := problem.Schedule; options.Now != nil && s != nil && problem.Features()&model.WithProgress != 0 {
		j.amend = func(result *api.Result, _ []int) { result.Now = draft.At(s, *options.Now, false).String() }
	}
	attempt := map[string]func() error{
		"robust": j.robust, "super": j.super, "feasible": j.feasible, "optimal": j.optimal, "count": j.count, "tradeoff": j.tradeoff, "reliable": j.reliable,
		"earliest": func() error { return j.earliest(original.Stated) },
	}[goal]
	if goal == "tradeoff" && api.Promises(&options) {
		attempt = j.promises
	} else if algorithm, found := textbookAlgorithm(options.Method); found {
		attempt = func() error { return j.byTheBook(algorithm) }
	}
	if err := attempt(); err != nil {
		return nil, err
	}
	return j.finish()
}
