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
		Args:    needs("the problem's FILE"),
	}
	c := addCommonFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		problem, options, err := c.load(cmd, args[0])
		if err != nil {
			return err
		}
		options.OnProgress = c.progress(cmd)
		result, err := core.Solve(cmd.Context(), problem, options)
		if err != nil {
			return err
		}
		return c.print(cmd, result, result.Status != core.Unknown, func(p *page) {
			p.summary(result)
			p.front(result.Front)
			p.solution(result, problem.Outline())
			p.repairs(result.Repairs)
		})
	}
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
		for i, figure := range []*int{r.Distance, r.Score, r.Objective, r.Bound} {
			if figure != nil {
				fmt.Fprintf(stderr, "  %s %d", []string{"distance", "score", "objective", "bound"}[i], *figure)
			}
		}
		fmt.Fprintln(stderr)
	}
}

func (p *page) summary(r *core.Result) {
	p.row("status", r.Status)
	optional(p, "count", r.Count)
	optional(p, "distance", r.Distance)
	optional(p, "super", r.Super)
	optional(p, "score", r.Score)
	optional(p, "objective", r.Objective)
	optional(p, "bound", r.Bound)
	if optional(p, "horizon", r.Horizon); r.Horizon == nil || r.Limit != nil && *r.Limit != *r.Horizon {
		optional(p, "limit", r.Limit)
	}
	p.row("method", fmt.Sprintf("%s, in %.2f s", r.Method, r.Stats.Seconds))
	p.notes(r.Notes)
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
			return count
		}
		return "-"
	}
	for i, task := range outline.Tasks {
		if i == 0 {
			p.row()
			p.row("task", "start", "end", "slack", "uses")
		}
		start, _ := r.Solution[task.Name].(int)
		p.row(task.Name, start, start+task.Duration, neighbours(task.Name), strings.Join(slices.Sorted(maps.Keys(task.Uses)), ", "))
	}
	for i, variable := range outline.Variables {
		if i == 0 {
			p.row()
			p.row("variable", "value", "neighbours")
		}
		p.row(variable.Name, r.Solution[variable.Name], neighbours(variable.Name))
	}
}

func (p *page) front(points []core.Point) {
	for i, point := range points {
		if i == 0 {
			p.row()
			p.row("limit", "objective", "score", "proved")
		}
		p.row(point.Limit, point.Objective, point.Score, point.Proved)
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
