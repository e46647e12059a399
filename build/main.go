// Command build writes dist/: the library, the WebAssembly module, the site, the widget and the single file.
// With the argument "serve" it then serves the site on loopback, at $PORT, or else at 8080 or any free port.
package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/build/polish"
)

const dist = "dist"

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "build:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	serving := slices.Equal(args, []string{"serve"})
	if len(args) > 0 && !serving {
		return errors.New("usage: go run ./build [serve]")
	}
	if _, err := os.Stat("index.html"); err != nil {
		return errors.New("run this from the root of the checkout")
	}
	for _, step := range []func() error{installPackages, writeOptions, emptyDist, compileModule, polishModule, bundleScripts, writeTypes, writeLicences, minifyPages, copyCompiler, writeServiceWorker, writeSingleFile} {
		if err := step(); err != nil {
			return err
		}
	}
	if serving {
		return serve()
	}
	return nil
}

func installPackages() error {
	if _, err := os.Stat(compilerPackage); err == nil {
		return nil
	}
	return execute(nil, "npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund")
}

// writeOptions brings the TypeScript for the options up to date with their one description in Go.
func writeOptions() error {
	const path = "jsbridge/options.ts"
	generate := exec.Command("go", "run", "./core/internal/api/typescript")
	generate.Stderr = os.Stderr
	text, err := generate.Output()
	if old, _ := os.ReadFile(path); err != nil || bytes.Equal(text, old) {
		return err
	}
	return os.WriteFile(path, text, 0o644)
}

func emptyDist() error {
	if err := os.RemoveAll(dist); err != nil {
		return err
	}
	return os.Mkdir(dist, 0o755)
}

// compileModule inlines nothing in the packages in which little time is spent, which makes the module smaller.
// The hot ones see only checked models, and go without checks of bounds; the native tests run with them.
func compileModule() error {
	args := []string{"build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", dist + "/leeway.wasm"}
	for cold := range strings.FieldsSeq(`./core ./core/generate ./jsbridge ./internal/... ./core/internal/api ./core/internal/run/... ./core/internal/portfolio ./core/internal/quiz ./core/internal/format/aispace
		./core/internal/textbook/... ./core/internal/base/fault ./core/internal/format/xcsp ./core/internal/format/minizinc ./core/internal/format/flatzinc ./core/internal/format/sheet
		./core/internal/format/jsonform ./core/internal/format/pddl ./core/internal/format/projects ./core/internal/format/expression
		./core/internal/format/change ./core/internal/format/draft ./core/internal/format/workbook archive/zip
		./core/internal/format/toolplan ./core/internal/format/mspdi ./core/internal/format/ganttproject ./core/internal/format/xer ./core/internal/format/jira
		./core/internal/format/mermaid ./core/internal/format/ical ./core/internal/format/xmltree ./core/internal/format
		github.com/hack-pad/... encoding/xml encoding/csv reflect fmt os syscall log crypto/...`) {
		args = append(args, "-gcflags="+cold+"=-l")
	}
	for hot := range strings.FieldsSeq("measure/simulation method/gradient method/resequencing method/tabu method/genetic method/levelling method/annealing method/coordinate model/calendar method/weighting cp/engine cp/propagator cp/learning cp/simplex") {
		args = append(args, "-gcflags=./core/internal/"+hot+"=-B")
	}
	return execute([]string{"GOOS=js", "GOARCH=wasm"}, "go", append(args, "./wasm")...)
}

func polishModule() error {
	module, err := os.ReadFile(dist + "/leeway.wasm")
	if err != nil {
		return err
	}
	if module, err = polish.Module(module); err != nil {
		return err
	}
	return os.WriteFile(dist+"/leeway.wasm", module, 0o644)
}

func writeTypes() error {
	if err := execute(nil, "npx", "tsc", "--project", "jsbridge"); err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(dist+"/leeway.d.ts", []byte("export * from \"./types/leeway.js\";\n"), 0o644),
		os.WriteFile(dist+"/widget.d.ts", []byte("export * from \"./types/element.js\";\n"), 0o644),
		os.WriteFile(dist+"/markdown-it.d.ts", []byte("export default function leeway(markdown: object): void;\n"), 0o644),
		os.WriteFile(dist+"/remark.d.ts", []byte("export default function leeway(): (tree: object) => void;\n"), 0o644),
		// A server that renders a page has no elements to define.
		os.WriteFile(dist+"/widget.node.js", []byte("export {};\n"), 0o644),
	)
}

func execute(env []string, name string, args ...string) error {
	cmd := exec.Command(name, args...)
	cmd.Env, cmd.Stdout, cmd.Stderr = append(os.Environ(), env...), os.Stderr, os.Stderr
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s: %w", cmd, err)
	}
	return nil
}
