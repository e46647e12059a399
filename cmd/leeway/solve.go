package main

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/leeway-solver/leeway/core"
)

func solveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "solve FILE",
		Short:   "Find a solution, by default the one with the most room to move",
		Example: "  leeway generate ta11 > ta11.txt\n  leeway solve ta11.txt --k 3 --horizon 1470",
	}
	c := addCommonFlags(cmd)
	c.addExport(cmd)
	c.run(cmd, []string{"the problem's FILE"}, func(problem *core.Problem, options core.Options, _ []string) error {
		options.OnProgress = c.progress(cmd)
		result, err := core.Solve(cmd.Context(), problem, options)
		if err != nil {
			return err
		}
		return c.printResult(cmd, problem, result, func(p *page) {
			outline := problem.Outline()
			p.summary(result, outline.Unit)
			if result.Forecast != nil {
				p.promises(result)
			} else {
				p.front(result)
			}
			p.solution(result, outline)
			p.influences(result.Forecast)
			p.differences(result.Differences)
			p.overloads(result.Overloads, result.Scale)
			p.repairs(result.Repairs)
		})
	})
	return cmd
}

// progress reports to standard error, if a person is watching it.
func (c *common) progress(cmd *cobra.Command) func(core.Result) {
	stderr, isFile := cmd.ErrOrStderr().(*os.File)
	if c.asJSON || !isFile || !term.IsTerminal(int(stderr.Fd())) {
		return nil
	}
	return func(r core.Result) {
		fmt.Fprintf(stderr, "%6.2f s", r.Stats.Seconds)
		if r.Forecast != nil {
			fmt.Fprintf(stderr, "  drift %.3g", r.Forecast.Drift)
		}
		r.Solution, r.Neighbours, r.Tasks, r.Forecast = nil, nil, nil, nil
		shown := figuresOf(r)
		for _, name := range []string{"distance", "score", "lateness", "objective", "bound"} {
			if figure, present := shown[name]; present {
				fmt.Fprintf(stderr, "  %s %s", name, figure)
			}
		}
		fmt.Fprintln(stderr)
	}
}

func (p *page) summary(r *core.Result, unit string) {
	p.remarks("warning", r.Warnings)
	p.row("status", r.Status)
	p.finish(r.FinishesAt, unit)
	shown := figuresOf(r)
	if p.figures(shown, "count", "distance", "super", "score", "lateness", "objective", "bound", "horizon"); shown["limit"] != shown["horizon"] {
		p.figures(shown, "limit")
	}
	p.forecast(r.Forecast, shown["horizon"])
	p.row("method", fmt.Sprintf("%s, in %.2f s", r.Method, r.Stats.Seconds))
	if r.Stats.Checks > 0 {
		p.row("work", fmt.Sprintf("%d nodes, %d checks", r.Stats.Nodes, r.Stats.Checks))
	}
	p.remarks("note", r.Notes)
	for _, cause := range r.Conflict {
		p.row("conflict", cause.Name+onLine(cause))
	}
}

func (p *page) solution(r *core.Result, outline core.Outline) {
	if r.Solution == nil {
		return
	}
	neighbours := func(name string) any {
		if count, scored := r.Neighbours[name]; scored {
			return inUnits(count, r.Scale)
		}
		return "-"
	}
	p.tasks(r.Tasks, r.Scale, r.FinishesAt != "" || r.Overloads != nil)
	for i, variable := range outline.Variables {
		if i == 0 {
			p.row()
			p.row("variable", "value", "neighbours")
		}
		p.row(variable.Name, r.Solution[variable.Name], neighbours(variable.Name))
	}
}

func (p *page) front(r *core.Result) {
	for i, point := range r.Front {
		if i == 0 {
			p.row()
			p.row("limit", "objective", "score", "proved")
		}
		p.row(inUnits(point.Limit, r.Scale), inUnits(point.Objective, r.Scale), inUnits(point.Score, r.Scale), point.Proved)
	}
}

func (p *page) repairs(breaks []core.Break) {
	for i, b := range breaks {
		if i == 0 {
			p.row()
			p.row("break", "repair")
		}
		var changes []string
		for _, name := range slices.Sorted(maps.Keys(b.Repair)) {
			changes = append(changes, fmt.Sprint(name, " = ", b.Repair[name]))
		}
		p.row(strings.Join(b.Broken, ", "), cmp.Or(strings.Join(changes, ", "), "none"))
	}
}
