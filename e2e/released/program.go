//go:build ignore

// This program names each exported function, type and field of the first release, with its type, and makes each kind of call.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"

	"github.com/leeway-solver/leeway/core"
	"github.com/leeway-solver/leeway/core/generate"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	ctx, file := context.Background(), func(name string) []byte { return must(os.ReadFile("files/" + name)) }
	problem := must(core.Reading{Format: "csv", Decimal: "point"}.Read(file("shop.csv")))
	options := core.Options{K: 1, Horizon: new(5), Workers: 2, OnProgress: func(core.Result) {}}
	result := must(core.Solve(ctx, problem, options))
	fmt.Println(result.Status == core.Optimal, *result.Score, result.Scale)

	var stored core.Result
	_ = json.Unmarshal(must(json.Marshal(must(core.Solve(ctx, must(core.Read([]byte("var 0..4: x;"), "")), must(core.ReadOptions([]byte(`{"k": 2}`))))))), &stored)
	old := must(core.ReadSolution(file("result.json")))
	mended := must(core.Repair(ctx, problem, old, file("changes.json"), core.Options{Now: new(0)}))
	report := must(core.Evaluate(ctx, must(core.Read(mended.Problem, "")), mended.Solution, core.Options{}))
	fmt.Println(*stored.Score, *mended.Distance, report.Valid, len(must(core.Disturb(ctx, problem, old, file("changes.json"), core.Options{})).Moved))

	_, err := core.Read([]byte("1 2\n0"), "")
	fault, _ := errors.AsType[*core.Error](err)
	steps := must(core.Reading{Data: file("nine.dzn")}.Trace(ctx, file("model.mzn"), core.Stepping{Algorithm: "ac3", Until: "end"}, core.Options{}))
	fmt.Println(fault.Line, steps.Steps[0].Kind, must(core.Plan(ctx, file("domain.pddl"), file("night.pddl"), core.Options{})).Plan,
		len(must(core.Read(must(generate.TaillardNamed("ta01")), "")).Outline().Tasks))
}

var (
	_                                                                                                  = core.Algorithm{Name: of[string](), Title: of[string](), Family: of[string](), Code: of[[]string]()}
	_ func() []core.Algorithm                                                                          = core.Algorithms
	_                                                                                                  = core.Break{Broken: of[[]string](), Repair: of[core.Solution]()}
	_                                                                                                  = core.Cause{Name: of[string](), Line: of[int](), Change: of[int]()}
	_ func(context.Context, *core.Problem, core.Solution, []byte, core.Options) (*core.KnockOn, error) = core.Disturb
	_                                                                                                  = core.Error{Message: of[string](), Line: of[int](), Column: of[int]()}
	_ func() string                                                                                    = new(core.Error).Error
	_ func(context.Context, *core.Problem, core.Solution, core.Options) (*core.Report, error)          = core.Evaluate
	_ core.Status                                                                                      = core.Feasible
	_ core.Status                                                                                      = core.Infeasible
	_                                                                                                  = core.KnockOn{Starts: of[core.Solution](), Moved: of[[]string](), Late: of[[]string](), Finish: of[float64](), Outline: of[core.Outline]()}
	_                                                                                                  = core.Link{Cause: of[core.Cause](), Variables: of[[]string]()}
	_ core.Status                                                                                      = core.Optimal
	_                                                                                                  = core.Options{
		Goal: of[string](), Method: of[string](), K: of[int](), Direction: of[string](), Step: of[string](),
		Brittle: of[[]string](), Limit: of[*int](), Horizon: of[*int](), Allowance: of[*float64](), Permutation: of[bool](),
		Restart: of[string](), ValueOrder: of[string](), VariableOrder: of[string](), Consistency: of[string](), Variant: of[string](),
		A: of[int](), B: of[int](), C: of[int](), Delay: of[int](), RepairSet: of[[]string](),
		RepairLater: of[bool](), RepairOrder: of[[]string](), RobustValues: of[map[string][]any](), Aim: of[string](), Symmetry: of[string](),
		Distance: of[string](), Pinned: of[[]string](), Now: of[*int](), Heuristic: of[string](), Pdeg: of[bool](),
		Overrun: of[int](), OverrunChance: of[*float64](), Moves: of[int](), TimeLimit: of[float64](), Effort: of[int](),
		Seed: of[int](), Workers: of[int](), OnProgress: of[func(core.Result)](),
	}
	_ = core.Outline{
		Variables: of[[]core.Variable](), Tasks: of[[]core.Task](), Resources: of[[]core.Resource](), Constraints: of[int](), Horizon: of[*int](),
		Objective: of[string](), Links: of[[]core.Link](), Scale: of[int](), Notes: of[[]string](),
	}
	_ func() ([]byte, error)                                                                          = new(core.Outline).MarshalJSON
	_                                                                                                 = core.Pick{Step: of[int](), Choice: of[string]()}
	_ func(context.Context, []byte, []byte, core.Options) (*core.Result, error)                       = core.Plan
	_                                                                                                 = core.Plane{Across: of[[]any](), Down: of[[]any](), Room: of[[][]int]()}
	_                                                                                                 = core.Point{Limit: of[int](), Objective: of[int](), Score: of[int](), Solution: of[core.Solution](), Proved: of[bool]()}
	_                                                                                                 = core.Problem{}
	_ func(string) ([]byte, error)                                                                    = new(core.Problem).Convert
	_ func(*core.Result, string) ([]byte, error)                                                      = new(core.Problem).Export
	_ func() core.Outline                                                                             = new(core.Problem).Outline
	_ func([]byte) (core.Solution, error)                                                             = new(core.Problem).ReadSolution
	_ func([]byte, string) (*core.Problem, error)                                                     = core.Read
	_ func([]byte) (core.Options, error)                                                              = core.ReadOptions
	_ func([]byte) (core.Solution, error)                                                             = core.ReadSolution
	_                                                                                                 = core.Reading{Format: of[string](), Data: of[[]byte](), Decimal: of[string]()}
	_ func([]byte) (*core.Problem, error)                                                             = new(core.Reading).Read
	_ func(context.Context, []byte, core.Stepping, core.Options) (*core.Steps, error)                 = new(core.Reading).Trace
	_ func(context.Context, *core.Problem, core.Solution, []byte, core.Options) (*core.Result, error) = core.Repair
	_                                                                                                 = core.Report{
		Leeway: of[int](), Valid: of[bool](), Violations: of[[]core.Violation](), Score: of[*int](), Buffers: of[*int](),
		Evenness: of[*float64](), Absorbs: of[*float64](), Sampled: of[*int](), Stress: of[*core.Stress](), Histogram: of[[]core.Tally](),
		Critical: of[[]string](), Repairability: of[*int](), Super: of[*bool](), Repairs: of[[]core.Break](), Objective: of[*int](),
		Limit: of[*int](), Horizon: of[*int](), Variables: of[map[string]core.Room](), Pdeg: of[map[string]float64](), Scale: of[int](),
		Notes: of[[]string](),
	}
	_ func() ([]byte, error) = new(core.Report).MarshalJSON
	_                        = core.Resource{Name: of[string](), Capacity: of[int](), Breaks: of[[][2]int]()}
	_                        = core.Result{
		Leeway: of[int](), Status: of[core.Status](), Solution: of[core.Solution](), Score: of[*int](), Neighbours: of[map[string]int](),
		Bound: of[*int](), Objective: of[*int](), Limit: of[*int](), Horizon: of[*int](), Count: of[*int](),
		Super: of[*bool](), Repairs: of[[]core.Break](), LargestRepair: of[*int](), MeanRepair: of[*float64](), Front: of[[]core.Point](),
		Coverings: of[*int](), Distance: of[*int](), Changed: of[[]string](), Problem: of[json.RawMessage](), LeastHorizon: of[*int](),
		Conflict: of[[]core.Cause](), ConflictMinimal: of[*bool](), Plan: of[[]string](), Derived: of[[]string](), Scale: of[int](),
		Method: of[string](), Notes: of[[]string](), Stats: of[core.Stats](),
	}
	_ func() ([]byte, error)                                                                                 = new(core.Result).MarshalJSON
	_                                                                                                        = core.Room{Neighbours: of[int](), Up: of[int](), Down: of[int](), EndedUpBy: of[*core.Cause](), EndedDownBy: of[*core.Cause]()}
	_ func(context.Context, *core.Problem, core.Solution, string, string, core.Options) (*core.Plane, error) = core.Slice
	_                                                                                                        = core.Solution(of[map[string]any]())
	_ func(context.Context, *core.Problem, core.Options) (*core.Result, error)                               = core.Solve
	_                                                                                                        = core.Spread{Min: of[int](), Median: of[int](), P90: of[int](), Max: of[int](), Mean: of[float64]()}
	_                                                                                                        = core.Stats{
		Seconds: of[float64](), Nodes: of[int](), Fails: of[int](), Restarts: of[int](), Solutions: of[int](),
		Checks: of[int](),
	}
	_ = core.Status(of[string]())
	_ = core.Step{Number: of[int](), Line: of[int](), Says: of[string](), Focus: of[[]int](), Choices: of[[]string]()}
	_ = core.Stepping{
		Algorithm: of[string](), From: of[int](), Count: of[int](), Until: of[string](), Picks: of[[]core.Pick](),
		Old: of[core.Solution](),
	}
	_ = core.Steps{Leeway: of[int](), Algorithm: of[core.Algorithm](), Steps: of[[]core.Step](), Cut: of[bool](), Seconds: of[float64]()}
	_ = core.Stress{Trials: of[int](), Moved: of[float64](), Missed: of[float64](), OnTime: of[float64](), Finish: of[core.Spread]()}
	_ = core.Tally{Finish: of[int](), Trials: of[int]()}
	_ = core.Task{
		Name: of[string](), Job: of[string](), Duration: of[int](), Uses: of[map[string]int](), Deadline: of[*int](),
		Release: of[int](), After: of[[]string](), Machines: of[map[string]int](), Choice: of[string](),
	}
	_ func([]byte) (string, bool, error)                                        = core.Text
	_ core.Status                                                               = core.Unknown
	_                                                                           = core.Variable{Name: of[string](), Min: of[int](), Max: of[int](), Values: of[[]any](), Derived: of[bool]()}
	_                                                                           = core.Violation{Cause: of[core.Cause](), Variables: of[[]string](), Message: of[string]()}
	_                                                                           = generate.Changing{Problem: of[[]byte](), Changes: of[[]byte]()}
	_ func(int, int, float64, float64, float64, int) (generate.Changing, error) = generate.ChangingCSP
	_                                                                           = generate.Meetings{
		Meetings: of[int](), Participants: of[int](), MeetingsEach: of[int](), Days: of[int](), HoursPerDay: of[int](),
		Duration: of[int](), Availability: of[float64](),
	}
	_ func(float64, int) (generate.Changing, error)     = new(generate.Meetings).Changing
	_ func(int, int, int, float64, int) ([]byte, error) = generate.RandomCSP
	_ func(int, int, int, int) ([]byte, error)          = generate.Taillard
	_ func(string) ([]byte, error)                      = generate.TaillardNamed
	_ func(int) (int, int)                              = generate.TaillardSeeds
)

func of[T any]() (zero T) { return zero }
