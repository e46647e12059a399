package run

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/pddl"
	"github.com/leeway-solver/leeway/core/internal/format/source"
	"github.com/leeway-solver/leeway/core/internal/textbook/planning"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// Plan finds a shortest list of actions for a domain and a problem in PDDL's typed STRIPS. Of the options it takes
// the method, by default forward, and the limits on time and effort. A plan leaves only once a validator has carried it out.
func Plan(ctx context.Context, domain, problem []byte, options api.Options) (*api.Result, error) {
	if options.Goal != "" {
		return nil, fault.Errorf("planning seeks a shortest plan, and has no goal %s; leave the option out", options.Goal)
	} else if err := cmp.Or(api.Check(&options), api.CheckFit(&options, "planning")); err != nil {
		return nil, err
	}
	task, err := readTask(pddl.Text{Title: "the domain", Content: domain}, pddl.Text{Title: "the problem", Content: problem})
	if err != nil {
		return nil, err
	}
	algorithms := planning.Algorithms()
	algorithm := algorithms[max(slices.IndexFunc(algorithms, func(a planning.Algorithm) bool { return a.Name == options.Method }), 0)]
	j := newJob(ctx, nil, &options)
	planner := &planning.Planner{Task: task, Recorder: trace.Silent(j.effort.Budget), Effort: j.effort}
	if _, err := planner.Recorder.Play(func() { planner.Run(algorithm) }); err != nil {
		return nil, err
	}
	result := &api.Result{Leeway: 1, Status: api.Unknown, Method: algorithm.Name, Notes: []string{}, Warnings: []string{}, Stats: j.stats()}
	switch {
	case planner.Plan != nil:
		result.Status, result.Plan, result.Objective = api.Optimal, []string{}, new(len(planner.Plan))
		for _, action := range planner.Plan {
			result.Plan = append(result.Plan, action.String())
		}
	case planner.Impossible:
		result.Status = api.Infeasible
	case planner.Full:
		result.Notes = append(result.Notes, "The search has filled its memory. Another method may get further.")
	}
	return result, validated(planner)
}

func readTask(texts ...pddl.Text) (*pddl.Task, error) {
	for i := range texts {
		var err error
		if texts[i].Content, err = source.Decode(texts[i].Content); err != nil {
			return nil, fault.Errorf("%s: %v", cmp.Or(texts[i].Title, "the task"), err)
		}
	}
	return pddl.Read(texts...)
}

func validated(planner *planning.Planner) error {
	if planner.Plan == nil {
		return nil
	} else if err := planning.Validate(planner.Task, planner.Plan); err != nil {
		return fmt.Errorf("a defect in Leeway: it found a plan that is none: %w", err)
	}
	return nil
}
