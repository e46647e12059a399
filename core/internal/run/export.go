package run

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/format/jsonform"
	"github.com/leeway-solver/leeway/core/internal/format/sheet"
	"github.com/leeway-solver/leeway/core/internal/format/xcsp"
	"github.com/leeway-solver/leeway/core/internal/run/assignment"
)

// Convert writes the problem in a format: "json" or "xcsp3".
func Convert(problem *format.File, formatName string) ([]byte, error) {
	switch formatName {
	case "json":
		text, _ := problem.AsJSON()
		return slices.Clone(text), nil
	case "xcsp3":
		file, err := firm(problem)
		if err != nil {
			return nil, err
		}
		return xcsp.Write(file.Problem)
	}
	return nil, fault.Errorf("%s", fault.Unknown("format", formatName, []string{"json", "xcsp3"}))
}

// ReadSolution reads JSON, a sheet or an <instantiation>. The problem may be nil, except for the last.
func ReadSolution(problem *format.File, data []byte) (api.Solution, error) {
	text, _, err := format.Text(data)
	var solution api.Solution
	var dates map[string]string
	switch {
	case err != nil:
		return nil, err
	case jsonform.Recognises(text) || len(bytes.Fields(text)) < 2 && !bytes.Contains(text, []byte(",")):
		solution, dates, err = jsonform.ReadSolution(text)
	case !xcsp.Recognises(text):
		solution, dates, err = sheet.ReadSolution(text)
	case problem == nil:
		return nil, fault.Errorf("an <instantiation> can only be read beside its problem")
	default:
		return readInstantiation(problem, text)
	}
	if err != nil {
		return nil, err
	}
	return assignment.WithDates(problem, solution, dates), nil
}

func readInstantiation(problem *format.File, text []byte) (api.Solution, error) {
	values, err := xcsp.ReadSolution(text, problem.Problem)
	solution := api.Solution{}
	for x, v := range values {
		solution[problem.Variables[x].Name] = problem.Variables[x].Shown(v)
	}
	return solution, err
}

// Export writes the solution of a result.
func Export(problem *format.File, result *api.Result, formatName string) ([]byte, error) {
	if formats := []string{"csv", "xcsp3"}; !slices.Contains(formats, formatName) {
		return nil, fault.Errorf("%s", fault.Unknown("format", formatName, formats))
	} else if result.Solution == nil {
		return nil, fault.Errorf("this result has no solution")
	}
	var err error
	if result.Problem != nil {
		problem, err = format.ReadJSON(result.Problem)
	}
	if err == nil {
		problem, err = situated(problem, &api.Options{}, result.Solution)
	}
	if err != nil {
		return nil, err
	}
	p := problem.Problem
	values, err := assignment.Completed(p, result.Solution)
	switch {
	case err != nil:
		return nil, err
	case len(p.Check(values).Outside) > 0:
		return nil, fault.Errorf("the solution has a value outside its domain")
	case formatName == "csv":
		return sheet.WriteSolution(p, values, result.Neighbours, cmp.Or(result.Scale, p.Schedule.Steps())), nil
	}
	return xcsp.WriteSolution(p, values, api.HasBestObjective(result)), nil
}
