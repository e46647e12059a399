package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/leeway-solver/leeway/core"
)

// mostBytes is one more than the core accepts, so that it can refuse an endless input by name.
const mostBytes = 256<<20 + 1

// readFile reads a file, or standard input for "-", and puts the file's name before any complaint.
func readFile[T any](cmd *cobra.Command, path string, read func([]byte) (T, error)) (parsed T, err error) {
	input := cmd.InOrStdin()
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return parsed, err
		}
		defer file.Close()
		input = file
	}
	data, err := io.ReadAll(io.LimitReader(input, mostBytes))
	if err != nil {
		return parsed, err
	}
	if parsed, err = read(data); err != nil {
		return parsed, fmt.Errorf("%s: %w", path, err)
	}
	return parsed, nil
}

// readSolution gives nil, which stands for the plan that the problem has saved, if there is no path.
func readSolution(cmd *cobra.Command, path string, problem *core.Problem) (core.Solution, error) {
	if path == "" {
		return nil, nil
	}
	return readFile(cmd, path, problem.ReadSolution)
}

// reading holds the flags that say how to read a problem.
type reading struct {
	core.Reading
	dataFiles []string
	compiler  compiler
}

func (r *reading) addFlags(cmd *cobra.Command) {
	cmd.Flags().StringVar(&r.Format, "format", "", "the format of the problem, if its content does not show it")
	cmd.Flags().StringArrayVarP(&r.dataFiles, "data", "d", nil, "a .dzn file for a MiniZinc model")
	cmd.Flags().Float64Var(&r.compiler.seconds, "compile-seconds", 60, "how long MiniZinc may take to compile a model")
	cmd.Flags().IntVar(&r.compiler.megabytes, "compile-megabytes", 2048, "how much memory it may take, on Linux")
	cmd.Flags().StringVar(&r.Decimal, "decimal", "", "the decimal mark of a sheet, if its numbers do not show it: point, comma")
	cmd.Flags().StringVar(&r.Start, "start", "", "the date on which a sheet or a Jira export starts, as 2027-03-01")
	cmd.Flags().StringVar(&r.Dates, "dates", "", "the order of day and month in a sheet, if its dates do not show it: dmy, mdy")
	cmd.Flags().Var((*columnsFlag)(&r.Columns), "columns", `what columns of a sheet are, as "Waits for=after,Qty=ignore" or as a JSON object`)
}

// withoutData takes the .dzn files out of the arguments, where MiniZinc's own command has them.
func (r *reading) withoutData(args []string) (others []string) {
	for i, arg := range args {
		if i > 0 && strings.EqualFold(filepath.Ext(arg), ".dzn") {
			r.dataFiles = append(r.dataFiles, arg)
		} else {
			others = append(others, arg)
		}
	}
	return others
}

// takeData is withoutData, and checks the other arguments. One whose name is in brackets is empty if it is left out.
func (r *reading) takeData(cmd *cobra.Command, args []string, names ...string) ([]string, error) {
	others := r.withoutData(args)
	if at := slices.IndexFunc(names, func(name string) bool { return name[0] == '[' }); at >= 0 && at <= len(others) && len(others) < len(names) {
		others = slices.Insert(others, at, "")
	}
	return others, needs(names...)(cmd, others)
}

func (r *reading) readData(cmd *cobra.Command) error {
	files, err := readAll(cmd, r.dataFiles)
	r.Data = bytes.Join(files, []byte("\n"))
	return err
}

func (r *reading) problem(cmd *cobra.Command, path string) (*core.Problem, error) {
	if err := r.readData(cmd); err != nil {
		return nil, err
	}
	return readFile(cmd, path, func(data []byte) (*core.Problem, error) {
		return withCompiler(cmd.Context(), r, data, filepath.Dir(path), core.Reading.Read)
	})
}

func readAll(cmd *cobra.Command, paths []string) (files [][]byte, err error) {
	for _, path := range paths {
		data, err := readFile(cmd, path, asIs)
		if err != nil {
			return nil, err
		}
		files = append(files, data)
	}
	return files, nil
}

func asIs(data []byte) ([]byte, error) { return data, nil }

// run has the command read its options and its problem, the first of the named arguments, and then act.
func (c *common) run(cmd *cobra.Command, names []string, act func(problem *core.Problem, options core.Options, args []string) error) {
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		args, err := c.takeData(cmd, args, names...)
		if err != nil {
			return err
		}
		options, err := c.options()
		if err != nil {
			return err
		} else if c.person != "" && !strings.HasPrefix(c.export, "ic") {
			return errors.New("--person is for --to ics")
		}
		problem, err := c.problem(cmd, args[0])
		if err != nil {
			return err
		}
		return act(problem, options, args)
	}
}

// addExport adds the flag for commands whose outcome is a result.
func (c *common) addExport(cmd *cobra.Command) {
	cmd.Flags().StringVar(&c.export, "to", "", "print only the solution: as csv or xcsp3, or a whole plan as "+planFormats)
	cmd.Flags().StringVar(&c.person, "person", "", "with --to ics, the person or other resource whose tasks alone are written")
	cmd.MarkFlagsMutuallyExclusive("to", "json")
}

// printResult prints a result without a solution in words, whatever format the solution was asked in.
func (c *common) printResult(cmd *cobra.Command, problem *core.Problem, result *core.Result, inWords func(*page)) error {
	if c.compiler.print(cmd.Context(), result); c.export == "" || result.Solution == nil {
		return c.print(cmd, result, result.Status != core.Unknown, func(p *page) { inWords(p); p.output = result.Output })
	}
	text, err := problem.Export(result, c.export)
	if err == nil && c.person != "" {
		text, err = problem.ExportCalendar(result, c.person)
	}
	if err != nil {
		return err
	}
	printRemarks(cmd, result.Warnings, result.Notes)
	return writeFile(cmd, text)
}

const planFormats = "mspdi (Microsoft Project XML), gan, mermaid, xlsx or ics"

// writeFile keeps a workbook off the screen.
func writeFile(cmd *cobra.Command, content []byte) error {
	if file, isFile := cmd.OutOrStdout().(*os.File); isFile && term.IsTerminal(int(file.Fd())) && bytes.HasPrefix(content, []byte("PK")) {
		return errors.New("a workbook is no text; send it to a file, as with > plan.xlsx")
	}
	_, err := cmd.OutOrStdout().Write(content)
	return err
}

func printRemarks(cmd *cobra.Command, warnings, notes []string) {
	for _, warning := range warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", printable(warning))
	}
	for _, note := range notes {
		fmt.Fprintln(cmd.ErrOrStderr(), "note:", printable(note))
	}
}

// print writes the outcome as JSON or in words, and returns errNoAnswer unless it is an answer.
func (c *common) print(cmd *cobra.Command, outcome any, answered bool, inWords func(*page)) (err error) {
	if c.asJSON {
		encoder := json.NewEncoder(cmd.OutOrStdout())
		encoder.SetEscapeHTML(false)
		err = encoder.Encode(outcome)
	} else {
		p := newPage()
		inWords(p)
		err = p.writeTo(cmd.OutOrStdout())
	}
	if err == nil && !answered {
		return errNoAnswer
	}
	return err
}

// needs is the check that a command gets exactly these arguments.
func needs(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < len(names) {
			return errors.New("missing " + names[len(args)] + "; usage: " + cmd.UseLine())
		} else if len(args) > len(names) {
			return fmt.Errorf("unexpected argument %q; usage: %s", args[len(names)], cmd.UseLine())
		}
		return nil
	}
}
