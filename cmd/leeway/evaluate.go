package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/leeway-solver/leeway/core"
)

func evaluateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "evaluate FILE [SOLUTION.json]",
		Short: "Check a solution, and measure its room to move",
		Long: "Check a solution, and measure its room to move. SOLUTION.json is a result of solve, an object of names and values,\n" +
			"or what solve prints with --to. Without it, the plan that the file has saved is checked.",
		Example: "  leeway solve ta11.txt --k 3 --horizon 1470 --json > plan.json\n  leeway evaluate ta11.txt plan.json --k 3 --horizon 1470",
	}
	c := addCommonFlags(cmd)
	c.run(cmd, []string{"the problem's FILE", "[SOLUTION.json]"}, func(problem *core.Problem, options core.Options, args []string) error {
		solution, err := readSolution(cmd, args[1], problem)
		if err != nil {
			return err
		}
		report, err := core.Evaluate(cmd.Context(), problem, solution, options)
		if err != nil {
			return err
		}
		return c.print(cmd, report, report.Valid, func(p *page) {
			outline := problem.Outline()
			if p.measures(report, outline.Unit); report.FinishesAt != "" || solution == nil {
				p.tasks(report.Tasks, report.Scale, true)
			}
			p.overloads(report.Overloads, report.Scale)
			if p.rooms(report, outline); options.Goal == "super" || options.B > 0 {
				p.repairs(report.Repairs)
			}
			p.influences(report.Forecast)
		})
	})
	return cmd
}

func (p *page) measures(r *core.Report, unit string) {
	p.remarks("warning", r.Warnings)
	p.row("valid", r.Valid)
	p.finish(r.FinishesAt, unit)
	for _, violation := range r.Violations {
		p.row("violation", violation.Message+onLine(violation.Cause))
	}
	shown := figuresOf(r)
	p.figures(shown, "score", "buffers")
	if r.Evenness != nil {
		p.row("evenness", fmt.Sprintf("%.3f", *r.Evenness/float64(max(r.Scale, 1))))
		p.row("absorbs", fmt.Sprintf("%.1f%% of single delays", 100**r.Absorbs))
	}
	if r.Sampled != nil {
		p.row("sampled", fmt.Sprintf("%d of 500 trials are solutions", *r.Sampled))
	}
	if s := r.Stress; s != nil {
		p.row("stress", fmt.Sprintf("%.1f tasks move and %.1f deadlines are missed per trial; %.0f%% are on time", s.Moved, s.Missed, 100*s.OnTime))
		p.row(map[bool]string{false: "finish", true: "length"}[r.FinishesAt != ""], fmt.Sprintf("%s to %s, median %s, nine in ten by %s",
			inUnits(s.Finish.Min, r.Scale), inUnits(s.Finish.Max, r.Scale), inUnits(s.Finish.Median, r.Scale), inUnits(s.Finish.P90, r.Scale)))
	}
	p.figures(shown, "repairability", "super", "lateness", "objective")
	if p.forecast(r.Forecast, shown["horizon"]); r.Forecast != nil {
		p.row("assumed", r.Forecast.Assumed)
	}
	p.remarks("note", r.Notes)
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
			p.row(name, inUnits(room.Neighbours, r.Scale), strings.Join(endings, "; "), pdeg)
		} else if scored {
			p.row(name, inUnits(room.Neighbours, r.Scale), strings.Join(endings, "; "))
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
