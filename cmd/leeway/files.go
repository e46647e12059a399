package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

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

// load reads the options and the problem.
func (c *common) load(cmd *cobra.Command, path string) (*core.Problem, core.Options, error) {
	options, err := c.options()
	if err != nil {
		return nil, options, err
	}
	problem, err := readFile(cmd, path, func(data []byte) (*core.Problem, error) { return core.Read(data, c.format) })
	return problem, options, err
}

// print writes the outcome as JSON or in words, and returns errNoAnswer unless it is an answer.
func (c *common) print(cmd *cobra.Command, outcome any, answered bool, inWords func(*page)) (err error) {
	if c.asJSON {
		encoder := json.NewEncoder(cmd.OutOrStdout())
		encoder.SetEscapeHTML(false)
		err = encoder.Encode(outcome)
	} else {
		p := newPage(cmd.OutOrStdout())
		inWords(p)
		err = p.Flush()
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
