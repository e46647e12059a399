package run

import (
	"cmp"
	"context"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/format/pddl"
	"github.com/leeway-solver/leeway/core/internal/goal/repair"
	"github.com/leeway-solver/leeway/core/internal/goal/robust"
	"github.com/leeway-solver/leeway/core/internal/goal/super"
	"github.com/leeway-solver/leeway/core/internal/method/branchbound"
	"github.com/leeway-solver/leeway/core/internal/method/epdb"
	"github.com/leeway-solver/leeway/core/internal/method/repairmac"
	"github.com/leeway-solver/leeway/core/internal/run/assignment"
	"github.com/leeway-solver/leeway/core/internal/textbook"
	"github.com/leeway-solver/leeway/core/internal/textbook/planning"
	"github.com/leeway-solver/leeway/core/internal/textbook/scheduling"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
	"github.com/leeway-solver/leeway/core/internal/textbook/watch"
)

const (
	defaultSteps, mostSteps = 100, 1000
	// mostShownValues bounds the values of a network, as every step shows them all.
	mostShownValues = 10_000
)

// Algorithms lists those that Trace knows.
func Algorithms() (all []trace.Algorithm) {
	for _, a := range textbook.Algorithms() {
		all = append(all, a.Algorithm)
	}
	all = append(all, watch.Algorithms()...)
	for _, a := range scheduling.Algorithms() {
		all = append(all, a.Algorithm)
	}
	for _, a := range planning.Algorithms() {
		all = append(all, a.Algorithm)
	}
	return all
}

// Trace runs an algorithm on a file, and returns some of its steps. For a planner, the file has the domain and then the problem.
func Trace(ctx context.Context, file []byte, reading format.Settings, stepping api.Stepping, options api.Options) (*api.Steps, error) {
	algorithm, err := checkStepping(&stepping, &options)
	if err != nil {
		return nil, err
	}
	t := &tracing{Steps: api.Steps{Leeway: 1, Algorithm: algorithm}, old: stepping.Old}
	run := t.planning(file)
	t.job = newJob(ctx, nil, &options)
	if algorithm.Family != "planning" {
		problem, err := format.Read(file, reading)
		if err != nil {
			return nil, err
		} else if problem, err = firm(problem); err != nil {
			return nil, err
		} else if t.setting, err = settingOf(problem, &options); err != nil {
			return nil, err
		}
		run = map[bool]func(){true: t.scheduling, false: t.onNetwork}[algorithm.Family == "scheduling"]
	}
	allowance := newBudget(ctx, &options)
	t.recorder = trace.New(allowance, trace.Window{From: stepping.From, Count: cmp.Or(stepping.Count, defaultSteps), Until: trace.Kind(stepping.Until), Picks: stepping.Picks})
	t.effort.Budget = t.recorder.Budget
	if _, err := t.recorder.Play(run); err != nil {
		return nil, err
	} else if len(t.recorder.Steps) == 0 {
		return nil, fault.Errorf("time ran out within one step; raise option timeLimit, or take a smaller problem")
	}
	t.Steps.Steps, t.Seconds = t.recorder.Steps, allowance.Elapsed().Seconds()
	t.Cut = t.recorder.Cut && t.recorder.Steps[len(t.recorder.Steps)-1].Kind != trace.End
	return &t.Steps, t.defect
}

func checkStepping(s *api.Stepping, o *api.Options) (trace.Algorithm, error) {
	var names []string
	for _, a := range Algorithms() {
		names = append(names, a.Name)
	}
	at, kinds := slices.Index(names, s.Algorithm), []string{"failure", "solution", "end"}
	switch {
	case at < 0:
		return trace.Algorithm{}, fault.Errorf("%s", fault.Unknown("algorithm", s.Algorithm, names))
	case s.Until != "" && !slices.Contains(kinds, s.Until):
		return trace.Algorithm{}, fault.Errorf("until has the %s", fault.Unknown("kind of step", s.Until, kinds))
	case s.From < 0 || s.Count < 0 || s.Count > mostSteps:
		return trace.Algorithm{}, fault.Errorf("from must be at least 0 and count from 1 to %d, not %d and %d", mostSteps, s.From, s.Count)
	case s.Old != nil && s.Algorithm != epdb.Name:
		return trace.Algorithm{}, fault.Errorf("an old assignment is for epdb, not for %s", s.Algorithm)
	case o.Method != "" && o.Method != "auto" && o.Method != s.Algorithm:
		return trace.Algorithm{}, fault.Errorf("the algorithm is %s, so option method has no part; leave it out", s.Algorithm)
	}
	if err := api.Check(o); err != nil {
		return trace.Algorithm{}, err
	}
	o.Method, o.OnProgress = s.Algorithm, nil
	defer func() { o.Method = "" }()
	goals := api.GoalsOf(s.Algorithm)
	if goals == nil {
		return Algorithms()[at], api.CheckFit(o, o.Goal)
	}
	return Algorithms()[at], api.CheckFit(o, cmp.Or(o.Goal, goals[0]))
}

// tracing is one call of Trace.
type tracing struct {
	*job
	api.Steps
	recorder *trace.Recorder
	old      api.Solution
}

func (t *tracing) planning(file []byte) func() {
	return func() {
		task, err := readTask(pddl.Text{Content: file})
		fault.Throw(err)
		planner := &planning.Planner{Task: task, Recorder: t.recorder, Effort: t.effort}
		defer func() { t.defect = validated(planner) }()
		for _, a := range planning.Algorithms() {
			if a.Name == t.Algorithm.Name {
				planner.Run(a)
			}
		}
	}
}

func (t *tracing) scheduling() {
	for _, a := range scheduling.Algorithms() {
		if a.Name == t.Algorithm.Name {
			a.Run(&scheduling.Solver{Problem: t.problem, Horizon: t.horizon, Recorder: t.recorder})
		}
	}
}

func (t *tracing) onNetwork() {
	network, err := textbook.NewNetwork(t.problem, mostShownValues, t.recorder.Budget)
	fault.Throw(err)
	t.Network = network.Picture()
	tracer := watch.Tracer{Network: network, Recorder: t.recorder}
	switch name := t.Algorithm.Name; name {
	case branchbound.Name, "lns":
		goal := robust.New(t.effort, t.problem, t.scoring)
		if name == "lns" {
			t.firstSolution(network, goal.Run)
		}
		tracer.Robust(goal, t.paperMethod(name, goal))
	case watch.ClauseLearningName:
		tracer.ClauseLearning(t.problem)
	case repairmac.Name:
		rules, err := t.repairRules(t.options)
		fault.Throw(cmp.Or(err, t.checkMACFits(rules)))
		tracer.Super(super.New(t.effort, t.problem, rules, super.Repairability, super.IdenticalJobs{}))
	case epdb.Name:
		values, given, err := assignment.Numbered(t.problem, t.old)
		fault.Throw(err)
		for i, x := range network.Unknowns {
			if !given[x] {
				values[x] = network.Values[i][0]
			}
		}
		tracer.EPDB(repair.New(t.effort, t.problem, &repair.Old{Values: values, Counted: network.Unknowns}, repair.Hamming), t.options.Heuristic)
	default:
		algorithm, _ := textbookAlgorithm(name)
		t.textbookSolver(network, t.recorder).Run(algorithm)
	}
}

// firstSolution is by a search that, unlike the portfolio, does not look at the clock, so that the steps after it repeat.
func (t *tracing) firstSolution(network *textbook.Network, run *search.Run) {
	mac, _ := textbookAlgorithm("mac")
	solver := &textbook.Solver{Network: network, Recorder: trace.Silent(t.recorder.Budget), Effort: &search.Effort{}, VariableOrder: "dom/wdeg", FirstOnly: true}
	solver.OnSolution = func(values []int) { run.Offer(values, mac.Name) }
	if _, _ = solver.Recorder.Play(func() { solver.Run(mac) }); solver.Exhausted {
		run.Prove(search.NoSolution)
	} else if run.Incumbent == nil {
		t.recorder.Halt()
	}
}
