package main

import (
	"github.com/spf13/cobra"

	"github.com/leeway-solver/leeway/core"
)

func planCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "plan DOMAIN.pddl PROBLEM.pddl",
		Short:   "Find a shortest list of actions",
		Example: "  leeway plan blocks.pddl tower.pddl --method plan-space",
		Args:    needs("the DOMAIN", "the PROBLEM"),
	}
	c := addCommonFlags(cmd)
	showOnly(cmd, "method", "time", "effort", "json")
	cmd.Flags().Lookup("method").Usage = "how to look for it: forward (default), backward, plan-space, csp, csp-plan"
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		options, err := c.options()
		if err != nil {
			return err
		}
		files, err := readAll(cmd, args)
		if err != nil {
			return err
		}
		result, err := core.Plan(cmd.Context(), files[0], files[1], options)
		if err != nil {
			return err
		}
		return c.print(cmd, result, result.Status != core.Unknown, func(p *page) {
			p.summary(result, "")
			p.row()
			for _, action := range result.Plan {
				p.row(action)
			}
		})
	}
	return cmd
}
