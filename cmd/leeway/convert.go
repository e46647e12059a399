package main

import "github.com/spf13/cobra"

func convertCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "convert FILE --to FORMAT",
		Short:   "Print a problem in another format",
		Example: "  leeway convert queens.mzn eight.dzn --to xcsp3 > queens.xml",
	}
	r, to := &reading{}, cmd.Flags().String("to", "json", "the format to write: json, xcsp3, or for a plan "+planFormats)
	r.addFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		args, err := r.takeData(cmd, args, "the problem's FILE")
		if err != nil {
			return err
		}
		problem, err := r.problem(cmd, args[0])
		if err != nil {
			return err
		}
		text, err := problem.Convert(*to)
		if err != nil {
			return err
		}
		outline := problem.Outline()
		printRemarks(cmd, outline.Warnings, outline.Notes)
		return writeFile(cmd, text)
	}
	return cmd
}
