package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/leeway-solver/leeway/core"
	"github.com/leeway-solver/leeway/internal/minizinc"
)

const howToInstall = "MiniZinc's own compiler may read it, but is not installed: get it from minizinc.org, or with apt install minizinc"

// compiler runs the installed MiniZinc on one model.
type compiler struct {
	// seconds and megabytes are the limits of a compilation.
	seconds   float64
	megabytes int
	// outputModel is that of the model that was compiled, which prints if it has output items.
	outputModel string
	isCompiled  bool
}

func compilerPath() (string, bool) {
	path, err := exec.LookPath(cmp.Or(os.Getenv("MINIZINC"), "minizinc"))
	if err == nil {
		path, err = filepath.Abs(path)
	}
	return path, err == nil
}

// withCompiler reads any problem, and again as FlatZinc if it is a model that needs the compiler. Included files are looked for in the folder.
func withCompiler[T any](ctx context.Context, r *reading, data []byte, folder string, read func(core.Reading, []byte) (T, error)) (T, error) {
	_, r.CanCompile = compilerPath()
	first, err := read(r.Reading, data)
	if fault, ok := errors.AsType[*core.Error](err); !ok || !fault.NeedsCompiler {
		return first, err
	} else if !r.CanCompile {
		return first, fmt.Errorf("%w; %s", err, howToInstall)
	}
	model, _, _ := core.Text(data) // both have been read once
	given, _, _ := core.Text(r.Data)
	flat, err := r.compiler.compile(ctx, minizinc.Source{Model: model, Data: given}, folder)
	if err != nil {
		return first, err
	}
	return read(core.Reading{Format: "flatzinc"}, flat)
}

func (c *compiler) compile(ctx context.Context, source minizinc.Source, folder string) (flat []byte, err error) {
	if folder, err = filepath.Abs(folder); err != nil {
		return nil, err
	}
	source.Files = map[string]string{}
	reachesOut := readIncluded(source.Model, folder, ".", source.Files)
	err = c.inScratchFolder(ctx, func(ctx context.Context, scratch string) error {
		preamble, err := minizinc.Compile(source, func(run minizinc.Run) (minizinc.Outcome, error) {
			if reachesOut {
				run.Args = append(run.Args, "-I", folder)
			}
			return c.run(ctx, scratch, run, "")
		})
		if err != nil {
			return err
		}
		body, err := os.ReadFile(filepath.Join(scratch, minizinc.FlatFile))
		outputModel, other := os.ReadFile(filepath.Join(scratch, minizinc.OutputFile))
		if flat, c.isCompiled = append([]byte(preamble), body...), true; minizinc.HasOutput(source) {
			c.outputModel = string(outputModel)
		}
		return errors.Join(err, other)
	})
	return flat, err
}

// readIncluded gathers the files that a text includes from a folder, and reports whether any lies outside that.
// Only then is the compiler told of the folder, as a file there would hide one of its own library.
func readIncluded(text, folder, within string, files map[string]string) (reachesOut bool) {
	for _, name := range minizinc.Includes(text) {
		name = filepath.ToSlash(filepath.Join(within, name))
		if _, isRead := files[name]; !filepath.IsLocal(name) {
			reachesOut = true
		} else if data, err := os.ReadFile(filepath.Join(folder, name)); err == nil && !isRead {
			files[name], _, _ = core.Text(data) // the compiler words any fault
			reachesOut = readIncluded(files[name], folder, filepath.Dir(name), files) || reachesOut
		}
	}
	return reachesOut
}

func (c *compiler) inScratchFolder(ctx context.Context, work func(ctx context.Context, scratch string) error) error {
	scratch, err := os.MkdirTemp("", "leeway-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	ctx, cancel := context.WithTimeout(ctx, time.Duration(c.seconds*float64(time.Second)))
	defer cancel()
	return work(ctx, scratch)
}

func writeFiles(folder string, files map[string]string) error {
	for name, text := range files {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644)); err != nil {
			return err
		}
	}
	return nil
}

func (c *compiler) run(ctx context.Context, scratch string, run minizinc.Run, input string) (minizinc.Outcome, error) {
	if err := writeFiles(scratch, run.Files); err != nil {
		return minizinc.Outcome{}, err
	}
	path, _ := compilerPath()
	args := append([]string{path}, run.Args...)
	if runtime.GOOS == "linux" {
		args = append([]string{"/bin/sh", "-c", fmt.Sprintf(`ulimit -v %d; exec "$0" "$@"`, c.megabytes<<10)}, args...)
	}
	var printed, complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = scratch, strings.NewReader(input), &printed, &complaint, time.Second
	err := cmd.Run()
	switch _, hasExited := errors.AsType[*exec.ExitError](err); {
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return minizinc.Outcome{}, fmt.Errorf("compiling takes longer than %g s; --compile-seconds allows more", c.seconds)
	case ctx.Err() != nil:
		return minizinc.Outcome{}, errors.New("compiling was stopped")
	case err != nil && (strings.Contains(printed.String()+complaint.String(), "bad_alloc") || strings.Contains(printed.String()+complaint.String(), "out of memory")):
		return minizinc.Outcome{}, fmt.Errorf("compiling needs more than %d MB; --compile-megabytes allows more", c.megabytes)
	case err != nil && !hasExited:
		return minizinc.Outcome{}, err
	}
	return minizinc.Outcome{Failed: err != nil, Printed: printed.String(), Complaint: complaint.String()}, nil
}

// print turns the output of a compiled model from FlatZinc into what its output items say. That is done even after Ctrl-C.
func (c *compiler) print(ctx context.Context, result *core.Result) {
	if !c.isCompiled {
		return
	}
	solution := result.Output + "----------\n"
	if result.Output = ""; c.outputModel == "" || result.Solution == nil || result.Problem != nil {
		return
	}
	if err := c.inScratchFolder(context.WithoutCancel(ctx), func(ctx context.Context, scratch string) (err error) {
		result.Output, err = minizinc.Print(c.outputModel, func(run minizinc.Run) (minizinc.Outcome, error) { return c.run(ctx, scratch, run, solution) })
		return err
	}); err != nil {
		result.Notes = append(result.Notes, fmt.Sprintf("The output item was not printed, because of %v.", err))
	}
}
