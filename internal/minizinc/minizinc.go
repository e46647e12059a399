// Package minizinc has MiniZinc's own compiler turn a model into FlatZinc, with the user's names and lines kept.
//
// It only says what to run, and reads the outcome. The command and the JavaScript library each run the compiler in their own way.
package minizinc

import (
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core"
)

//go:embed library
var library embed.FS

// The files of a run.
const (
	modelFile, descriptionFile = "leeway-model.mzn", "leeway-description.mzn"
	// FlatFile is written by the last run of Compile.
	FlatFile = "leeway-model.fzn"
	// OutputFile is written beside it, and says how to print a solution.
	OutputFile = "leeway-model.ozn"
)

// Source is a model with its data, and the files that it includes by their names.
type Source struct {
	Model string            `json:"model"`
	Data  string            `json:"data"`
	Files map[string]string `json:"files"`
}

// Run is one call of the compiler, in a folder that has these files.
type Run struct {
	Files map[string]string `json:"files"`
	Args  []string          `json:"args"`
}

// Outcome is how a run has ended.
type Outcome struct {
	Failed bool `json:"failed"`
	// Printed is its standard output, and Complaint its standard error.
	Printed   string `json:"printed"`
	Complaint string `json:"complaint"`
}

// Solver is the files that make Leeway a solver of MiniZinc's, given how its program is called.
func Solver(program string) map[string]string {
	files := map[string]string{"leeway.msc": fmt.Sprintf(configuration, strconv.Quote(program))}
	entries, _ := library.ReadDir("library") // it is embedded
	for _, entry := range entries {
		text, _ := library.ReadFile("library/" + entry.Name())
		files["leeway-library/"+entry.Name()] = string(text)
	}
	return files
}

const configuration = `{
  "id": "org.leeway-solver.leeway",
  "name": "Leeway",
  "description": "A constraint solver that finds plans that survive change",
  "version": "0.1.0",
  "tags": ["cp", "int"],
  "mznlib": "leeway-library",
  "executable": [%s, "flatzinc"],
  "supportsFzn": true,
  "needsSolns2Out": true,
  "stdFlags": ["-a", "-i", "-n", "-f", "-p", "-r", "-s", "-t", "-v"],
  "extraFlags": [
    ["--robust", "Look for the solution with the most room to move", "bool", "false"],
    ["--room", "With --robust, how many steps of room count for each variable", "int", "1"],
    ["--allowance", "With --robust, the share of the best objective that is given up for room", "float", "0.05"]
  ]
}
`

// Compile asks the compiler for the types of the model's names, and then for FlatZinc that has each variable under its name.
// It returns the text that must stand before the FlatFile.
func Compile(source Source, run func(Run) (Outcome, error)) (preamble string, err error) {
	files := Solver("leeway")
	for name, text := range source.Files {
		if _, isTaken := files[name]; isTaken || !fs.ValidPath(name) || strings.ContainsAny(name, `\:`) {
			return "", &core.Error{Message: fmt.Sprintf("option files: %q is no name for a file in the model's folder, or below it", name)}
		}
		files[name] = text
	}
	files[modelFile] = source.Model
	common := []string{"--json-stream", "--solver", "./leeway.msc", modelFile}
	var data []string
	if text := strings.TrimSpace(source.Data); text != "" {
		data = []string{map[bool]string{true: dataStem + ".json", false: dataStem + ".dzn"}[text[0] == '{']}
	}
	typing := append([]string{"--model-types-only"}, common...)
	typed, err := run(Run{files, typing})
	for _, name := range data {
		// Data can be slow to read, and only matters to the types if it names an enum's values that the model uses.
		if files[name] = source.Data; err == nil && typed.Failed {
			typed, err = run(Run{files, append(typing, name)})
		}
	}
	if err != nil {
		return "", err
	} else if typed.Failed {
		return "", typed.fault(true)
	}
	model := skim(source.Model)
	for _, text := range source.Files {
		model.include(skim(text))
	}
	if files[descriptionFile], err = describe(typed.Printed, model); err != nil {
		return "", err
	}
	args := []string{descriptionFile, "--compile", "--no-half-reifications", "--fzn", FlatFile, "--ozn", OutputFile, "--output-mode", "item"}
	return flatten(model, Run{files, slices.Concat(common, args, data)}, run)
}

// flatten first tries to keep the constraints that break symmetry apart. That reifies them, which some globals do not allow.
func flatten(model *outline, flattening Run, run func(Run) (Outcome, error)) (string, error) {
	for keepsApart := model.symmetries != nil; ; keepsApart = false {
		flattening.Files[modelFile] = model.labelled(keepsApart)
		flat, err := run(flattening)
		switch {
		case err != nil:
			return "", err
		case flat.Failed && keepsApart:
			continue
		case flat.Failed:
			return "", flat.fault(false)
		case model.symmetries != nil && !keepsApart:
			return preambleOf(model, flat) + warning("The constraints that break symmetry could not be kept apart from the others, so they lessen the room that is counted."), nil
		}
		return preambleOf(model, flat), nil
	}
}

func preambleOf(model *outline, flat Outcome) string {
	const mostWarnings = 3
	var text strings.Builder
	text.WriteString("constraint leeway_described(true);\n")
	addItem := func(key string, c constraint) {
		fmt.Fprintf(&text, "constraint leeway_item(%s, %s, %d);\n", quoted(key), quoted(c.text), c.line)
	}
	for i, c := range model.constraints {
		addItem(strconv.Itoa(i), c)
	}
	warned := map[int]bool{}
	for _, m := range flat.messages() {
		switch line := m.placeIn(modelFile).FirstLine; {
		case m.Type != "warning":
		case strings.Contains(m.Message, "inconsistency"):
			addItem("inconsistency", model.constraintOn(line))
		case strings.Contains(m.Message, "undefined result") && !warned[line] && len(warned) < mostWarnings:
			warned[line] = true
			text.WriteString(warning(fmt.Sprintf("MiniZinc warns of line %d: %s.", line, oneLine(m.Message))))
		}
	}
	return text.String()
}

func warning(text string) string { return "constraint leeway_warning(" + quoted(text) + ");\n" }

func quoted(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text) + `"`
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// Print gives what a model's output items make of a solution. The run needs the solution, and a line of dashes, on its standard input.
func Print(outputModel string, run func(Run) (Outcome, error)) (string, error) {
	outcome, err := run(Run{map[string]string{OutputFile: outputModel}, []string{"--json-stream", "--ozn-file", OutputFile}})
	if err != nil {
		return "", err
	}
	for _, m := range outcome.messages() {
		var printed struct{ Raw, Default string }
		if m.Type == "solution" && json.Unmarshal(m.Output, &printed) == nil {
			if printed.Raw != "" {
				return printed.Raw, nil
			}
			return printed.Default, nil
		}
	}
	return "", &core.Error{Message: outcome.fault(false).Message}
}

// Includes lists the files that a text includes.
func Includes(text string) []string { return skim(text).includes }

// HasOutput reports whether a model has an output item. Without one, MiniZinc would only list the variables again.
func HasOutput(source Source) bool {
	has := skim(source.Model).hasOutput
	for _, text := range source.Files {
		has = has || skim(text).hasOutput
	}
	return has
}
