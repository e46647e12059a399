package run

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/textbook"
	"github.com/leeway-solver/leeway/core/internal/textbook/scheduling"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

func textbookAlgorithm(name string) (textbook.Algorithm, bool) {
	algorithms := textbook.Algorithms()
	at := slices.IndexFunc(algorithms, func(a textbook.Algorithm) bool { return a.Name == name })
	return algorithms[max(at, 0)], at >= 0
}

func (j *job) textbookSolver(network *textbook.Network, recorder *trace.Recorder) *textbook.Solver {
	o := j.options
	return &textbook.Solver{Network: network, Recorder: recorder, Effort: j.effort, VariableOrder: o.VariableOrder, ValueOrder: o.ValueOrder, FirstOnly: o.Goal == "feasible"}
}

// byTheBook serves the goal feasible or count with one of the classic searches.
func (j *job) byTheBook(algorithm textbook.Algorithm) error {
	network, err := textbook.NewNetwork(j.problem, textbook.MostValues, j.effort.Budget)
	if err != nil {
		return err
	}
	run, solver := search.PlainRun(j.effort, j.problem), j.textbookSolver(network, trace.Silent(j.effort.Budget))
	solver.OnSolution = func(values []int) { run.Offer(values, algorithm.Name) }
	j.followFrom(nil, run, func() *api.Result {
		if j.options.Goal == "count" {
			return j.describeCount(run, solver.Solutions, solver.Exhausted)
		}
		return j.describe(run, j.setting)
	})
	if _, err = solver.Recorder.Play(func() { solver.Run(algorithm) }); solver.Exhausted && solver.Solutions == 0 {
		run.Prove(search.NoSolution)
	}
	return err
}

// shiftBottlenecks serves the goal optimal with that heuristic. The bound is that of propagation.
func (j *job) shiftBottlenecks(run *search.Run) error {
	solver := &scheduling.Solver{Problem: j.stated, Recorder: trace.Silent(j.effort.Budget)}
	_, err := solver.Recorder.Play(func() { run.Offer(solver.ShiftBottlenecks(), scheduling.BottleneckName) })
	if err == nil {
		search.ObjectiveSpace(run)
	}
	return err
}
