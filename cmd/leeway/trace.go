package main

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/leeway-solver/leeway/core"
)

func traceCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "trace FILE --algorithm NAME",
		Short:   "Print the steps of an algorithm; a planner takes a domain and a problem",
		Example: "  leeway trace queens.mzn --algorithm fc --until solution --count 1",
		Args:    cobra.MinimumNArgs(1),
	}
	var stepping core.Stepping
	var names []string
	for _, a := range core.Algorithms() {
		names = append(names, a.Name)
	}
	flags := cmd.Flags()
	flags.StringVar(&stepping.Algorithm, "algorithm", "", "which to trace: "+strings.Join(names, ", "))
	flags.IntVar(&stepping.From, "from", 0, "the number of the first step")
	flags.IntVar(&stepping.Count, "count", 100, "how many steps, at most 1000")
	flags.StringVar(&stepping.Until, "until", "", "pass over steps until one is a: failure, solution, end")
	picks := flags.StringArray("pick", nil, `what to do after a step, as "0:x = 2"`)
	old := flags.String("old", "", "a file with the assignment that epdb mends")
	c := addCommonFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		for _, pick := range *picks {
			step, choice, _ := strings.Cut(pick, ":")
			number, err := strconv.Atoi(step)
			if err != nil {
				return fmt.Errorf("--pick takes a step's number, a colon and a choice, not %q", pick)
			}
			stepping.Picks = append(stepping.Picks, core.Pick{Step: number, Choice: strings.TrimSpace(choice)})
		}
		if *old != "" {
			if stepping.Old, err = readFile(cmd, *old, core.ReadSolution); err != nil {
				return err
			}
		}
		return c.trace(cmd, args, stepping)
	}
	return cmd
}

func (c *common) trace(cmd *cobra.Command, args []string, stepping core.Stepping) error {
	options, err := c.options()
	if err != nil {
		return err
	}
	files, err := readAll(cmd, c.withoutData(args))
	if err != nil {
		return err
	} else if err := c.readData(cmd); err != nil {
		return err
	}
	steps, err := withCompiler(cmd.Context(), &c.reading, bytes.Join(files, []byte("\n")), filepath.Dir(args[0]), func(r core.Reading, data []byte) (*core.Steps, error) {
		return r.Trace(cmd.Context(), data, stepping, options)
	})
	if err != nil {
		return err
	}
	return c.print(cmd, steps, !steps.Cut, func(p *page) {
		for i, line := range steps.Algorithm.Code {
			p.row(i+1, line)
		}
		p.row()
		p.row("step", "line", "what happens")
		for _, step := range steps.Steps {
			p.row(step.Number, step.Line, step.Says)
		}
		if last := steps.Steps[len(steps.Steps)-1]; steps.Cut {
			p.row("note", "Time ran out here.")
		} else if last.Kind != "end" {
			p.row("note", fmt.Sprintf("It goes on with --from %d.", last.Number+1))
		}
	})
}
