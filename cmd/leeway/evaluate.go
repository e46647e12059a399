package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/leeway-solver/leeway/core"
)

func evaluateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "evaluate FILE SOLUTION.json",
		Short:   "Check a solution, and measure its room to move",
		Long:    "Check a solution, and measure its room to move. SOLUTION.json is a result of solve, or an object of names and values.",
		Example: "  leeway solve ta11.txt --k 3 --horizon 1470 --json > plan.json\n  leeway evaluate ta11.txt plan.json --k 3 --horizon 1470",
		Args:    needs("the problem's FILE", "SOLUTION.json"),
	}
	c := addCommonFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		problem, options, err := c.load(cmd, args[0])
		if err != nil {
			return err
		}
		solution, err := readFile(cmd, args[1], core.ReadSolution)
		if err != nil {
			return err
		}
		report, err := core.Evaluate(cmd.Context(), problem, solution, options)
		if err != nil {
			return err
		}
		return c.print(cmd, report, report.Valid, func(p *page) {
			p.measures(report)
			if p.rooms(report, problem.Outline()); options.Goal == "super" || options.B > 0 {
				p.repairs(report.Repairs)
			}
		})
	}
	return cmd
}

func (p *page) measures(r *core.Report) {
	p.row("valid", r.Valid)
	for _, violation := range r.Violations {
		p.row("violation", violation.Message+onLine(violation.Cause))
	}
	optional(p, "score", r.Score)
	optional(p, "buffers", r.Buffers)
	if r.Evenness != nil {
		p.row("evenness", fmt.Sprintf("%.3f", *r.Evenness))
		p.row("absorbs", fmt.Sprintf("%.1f%% of single delays", 100**r.Absorbs))
		p.row("sampled", fmt.Sprintf("%d of 500 trials are solutions", *r.Sampled))
	}
	if s := r.Stress; s != nil {
		p.row("stress", fmt.Sprintf("%.1f tasks move and %.1f deadlines are missed per trial; %.0f%% are on time", s.Moved, s.Missed, 100*s.OnTime))
		p.row("finish", fmt.Sprintf("%d to %d, median %d, nine in ten by %d", s.Finish.Min, s.Finish.Max, s.Finish.Median, s.Finish.P90))
	}
	optional(p, "repairability", r.Repairability)
	optional(p, "super", r.Super)
	optional(p, "objective", r.Objective)
	p.notes(r.Notes)
}

func (p *page) rooms(r *core.Report, outline core.Outline) {
	if len(r.Variables) == 0 {
		return
	}
	p.row()
	p.row("name", "neighbours", "ended by", map[bool]string{true: "pdeg"}[r.Pdeg != nil])
	show := func(name string) {
		room, scored := r.Variables[name]
		var endings []string
		for i, cause := range []*core.Cause{room.EndedUpBy, room.EndedDownBy} {
			if cause != nil {
				endings = append(endings, []string{"up: ", "down: "}[i]+cause.Name+onLine(*cause))
			}
		}
		if pdeg, asked := r.Pdeg[name]; scored && asked {
			p.row(name, room.Neighbours, strings.Join(endings, "; "), pdeg)
		} else if scored {
			p.row(name, room.Neighbours, strings.Join(endings, "; "))
		}
	}
	for _, task := range outline.Tasks {
		show(task.Name)
	}
	for _, variable := range outline.Variables {
		show(variable.Name)
	}
}

func onLine(cause core.Cause) string {
	if cause.Change > 0 {
		return fmt.Sprintf(" (change %d)", cause.Change)
	} else if cause.Line == 0 {
		return ""
	}
	return fmt.Sprintf(" (line %d)", cause.Line)
}
