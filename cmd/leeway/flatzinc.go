package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/leeway-solver/leeway/core"
	"github.com/leeway-solver/leeway/internal/minizinc"
)

// backend has the flags that MiniZinc gives a solver.
type backend struct {
	all, intermediate, statistics, verbose, robust bool
	most, workers, seed, milliseconds, room        int
	allowance                                      float64

	out io.Writer
	// printed counts the solutions, and last is the latest.
	printed int
	last    string
}

func flatZincCommand() *cobra.Command {
	b := &backend{}
	cmd := &cobra.Command{Use: "flatzinc FILE", Short: "Solve FlatZinc as a solver behind minizinc, which calls this", Args: needs("the FlatZinc FILE")}
	flags := cmd.Flags()
	flags.BoolVarP(&b.all, "all", "a", false, "print all solutions or, with an objective, each better one")
	flags.BoolVarP(&b.intermediate, "intermediate", "i", false, "print better solutions as they are found")
	flags.IntVarP(&b.most, "solutions", "n", 0, "print so many solutions of a model without an objective")
	flags.BoolP("free", "f", false, "accepted; search annotations are always one strategy among others")
	flags.IntVarP(&b.workers, "parallel", "p", 1, "how many cores search at once")
	flags.IntVarP(&b.seed, "seed", "r", 0, "the seed of all random choices")
	flags.BoolVarP(&b.statistics, "statistics", "s", false, "print statistics")
	flags.IntVarP(&b.milliseconds, "time", "t", 0, "the limit on time, in milliseconds (default: none, or 5000 with --robust)")
	flags.BoolVarP(&b.verbose, "verbose", "v", false, "print notes to standard error")
	flags.BoolVar(&b.robust, "robust", false, "look for the solution with the most room to move")
	flags.IntVar(&b.room, "room", 1, "with --robust, how many steps of room count for each variable")
	flags.Float64Var(&b.allowance, "allowance", 0.05, "with --robust, the share of the best objective that is given up for room")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		problem, err := readFile(cmd, args[0], core.Reading{Format: "flatzinc"}.Read)
		if err != nil {
			return err
		}
		b.out = cmd.OutOrStdout()
		result, err := core.Solve(cmd.Context(), problem, b.options(problem.Outline()))
		if err != nil {
			return err
		} else if b.verbose {
			printRemarks(cmd, result.Warnings, result.Notes)
		}
		b.conclude(result, problem.Outline())
		return nil
	}
	return cmd
}

// hasObjective is false for the makespan that Leeway gives to a schedule that it has found in a model without one. That has a horizon.
func hasObjective(o core.Outline) bool { return o.Objective != "" && o.Horizon == nil }

func (b *backend) options(outline core.Outline) core.Options {
	const year = 365 * 24 * 3600
	o := core.Options{Goal: "feasible", Workers: max(b.workers, 1), Seed: b.seed, TimeLimit: float64(b.milliseconds) / 1000}
	if o.TimeLimit <= 0 && !b.robust {
		o.TimeLimit = year
	}
	switch {
	case b.robust:
		if o.Goal, o.K = "robust", b.room; hasObjective(outline) {
			o.Allowance = &b.allowance
		}
	case hasObjective(outline):
		if o.Goal = "optimal"; b.all || b.intermediate {
			o.OnProgress = func(r core.Result) { b.printNew(&r) }
		}
	case b.all || b.most > 0:
		o.Goal, o.OnOutput = "count", func(output string) bool { b.print(output); return b.printed != b.most }
	}
	return o
}

func (b *backend) print(output string) {
	b.printed, b.last = b.printed+1, output
	fmt.Fprint(b.out, output, "----------\n")
}

func (b *backend) printNew(r *core.Result) {
	if r.Solution != nil && (b.printed == 0 || r.Output != b.last) {
		b.print(r.Output)
	}
}

// conclude says that the search is complete only of an optimum, or of all solutions. A robust solution is neither.
func (b *backend) conclude(r *core.Result, outline core.Outline) {
	if r.Count == nil {
		b.printNew(r)
	}
	switch {
	case r.Status == core.Infeasible:
		fmt.Fprintln(b.out, "=====UNSATISFIABLE=====")
	case r.Status == core.Unknown:
		fmt.Fprintln(b.out, "=====UNKNOWN=====")
	case r.Status == core.Optimal && !b.robust && (r.Count != nil || hasObjective(outline)):
		fmt.Fprintln(b.out, "==========")
	}
	if !b.statistics {
		return
	}
	figure := func(name string, value any) { fmt.Fprintf(b.out, "%%%%%%mzn-stat: %s=%v\n", name, value) }
	figure("solveTime", r.Stats.Seconds)
	figure("nodes", r.Stats.Nodes)
	figure("failures", r.Stats.Fails)
	figure("restarts", r.Stats.Restarts)
	if r.Objective != nil && hasObjective(outline) {
		figure("objective", *r.Objective)
	}
	if r.Score != nil && b.robust {
		figure("score", *r.Score)
	} else if r.Bound != nil && hasObjective(outline) {
		figure("objectiveBound", *r.Bound)
	}
	fmt.Fprintln(b.out, "%%%mzn-stat-end")
}

func registerCommand() *cobra.Command {
	return &cobra.Command{
		Use: "register FOLDER", Short: "Write leeway.msc and its library, so that minizinc can use this program", Args: needs("the FOLDER"),
		Example: "  leeway register ~/.minizinc/solvers\n  minizinc --solver leeway model.mzn",
		RunE: func(_ *cobra.Command, args []string) error {
			program, err := os.Executable()
			if err != nil {
				return err
			}
			return writeFiles(args[0], minizinc.Solver(filepath.ToSlash(program)))
		},
	}
}
