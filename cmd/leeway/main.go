// Command leeway solves, evaluates, repairs, converts and generates problems in files, plans, and traces algorithms.
//
// It exits with 0 after a solution or a proof, 1 after neither, and 2 on bad input.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
)

// errNoAnswer ends a command that has printed its outcome, which is neither a solution nor a proof.
var errNoAnswer = errors.New("no answer")

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first Ctrl-C ends the search; a second one ends the program.
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := &cobra.Command{
		Use:           "leeway",
		Short:         "Leeway is a constraint solver that finds plans that survive change",
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.CompletionOptions.HiddenDefaultCmd = true
	root.AddCommand(solveCommand(), evaluateCommand(), repairCommand(), planCommand(), traceCommand(), convertCommand(), generateCommand(), flatZincCommand(), registerCommand())
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	switch err := root.ExecuteContext(ctx); {
	case err == nil:
		return 0
	case errors.Is(err, errNoAnswer):
		return 1
	default:
		fmt.Fprintln(stderr, "leeway:", printable(err.Error()))
		return 2
	}
}
