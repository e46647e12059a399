package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/leeway-solver/leeway/core"
)

func repairCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "repair FILE [SOLUTION.json] CHANGES.json",
		Short: "Mend a solution after changes, with the least disturbance",
		Long: "Mend a solution after changes, with the least disturbance. A result printed with --json holds the changed problem,\n" +
			"so it can be both the FILE and the SOLUTION.json of the next repair.\nWithout SOLUTION.json, the plan that the file has saved is mended.",
		Example: `  echo '[{"type": "overrun", "task": "J3_4", "by": 20}]' > changes.json` + "\n  leeway repair ta11.txt plan.json changes.json --horizon 1470",
	}
	c := addCommonFlags(cmd)
	c.addExport(cmd)
	c.run(cmd, []string{"the problem's FILE", "[SOLUTION.json]", "CHANGES.json"}, func(problem *core.Problem, options core.Options, args []string) error {
		old, err := readSolution(cmd, args[1], problem)
		if err != nil {
			return err
		}
		changes, err := readFile(cmd, args[2], asIs)
		if err != nil {
			return err
		}
		options.OnProgress = c.progress(cmd)
		result, err := core.Repair(cmd.Context(), problem, old, changes, options)
		if err != nil {
			return err
		}
		return c.printResult(cmd, problem, result, func(p *page) {
			if p.summary(result, problem.Outline().Unit); result.FinishesAt == "" && old != nil {
				p.changedValues(result.Changed, old, result.Solution)
			} else {
				p.changedTasks(result, old, problem.Outline().Variables)
			}
			p.influences(result.Forecast)
		})
	})
	return cmd
}

func (p *page) changedValues(names []string, old, solution core.Solution) {
	for i, name := range names {
		if i == 0 {
			p.row()
			p.row("changed", "from", "to")
		}
		p.row(name, old[name], solution[name])
	}
}

func (p *page) changedTasks(r *core.Result, old core.Solution, variables []core.Variable) {
	for i, row := range slices.DeleteFunc(slices.Clone(r.Tasks), func(row core.Row) bool { return row.Moved == nil }) {
		if i == 0 {
			p.row()
			p.row("changed", "moved by", "start", "end", "uses")
		}
		p.row(row.Name, inUnits(*row.Moved, r.Scale), startOf(row, r.Scale), endOf(row, r.Scale), usesOf(row))
	}
	p.changedValues(slices.DeleteFunc(slices.Clone(r.Changed), func(name string) bool {
		return !slices.ContainsFunc(variables, func(v core.Variable) bool { return v.Name == name })
	}), old, r.Solution)
}
