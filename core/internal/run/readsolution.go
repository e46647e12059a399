package run

import (
	"bytes"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/format/ganttproject"
	"github.com/leeway-solver/leeway/core/internal/format/ical"
	"github.com/leeway-solver/leeway/core/internal/format/jsonform"
	"github.com/leeway-solver/leeway/core/internal/format/mermaid"
	"github.com/leeway-solver/leeway/core/internal/format/mspdi"
	"github.com/leeway-solver/leeway/core/internal/format/sheet"
	"github.com/leeway-solver/leeway/core/internal/format/xcsp"
	"github.com/leeway-solver/leeway/core/internal/format/xer"
	"github.com/leeway-solver/leeway/core/internal/run/assignment"
)

// ReadSolution reads JSON, a sheet, a calendar, the file of a project tool, or an <instantiation>. The problem may be nil, except for the last.
func ReadSolution(problem *format.File, data []byte) (api.Solution, error) {
	text, _, err := format.Text(data)
	var solution api.Solution
	var dates map[string]string
	switch {
	case err != nil:
		return nil, err
	case jsonform.Recognises(text) || len(bytes.Fields(text)) < 2 && !bytes.Contains(text, []byte(",")):
		solution, dates, err = jsonform.ReadSolution(text)
	case ical.Recognises(text):
		return ical.ReadStarts(text)
	case mspdi.Recognises(text) || ganttproject.Recognises(text) || mermaid.Recognises(text) || xer.Recognises(text):
		return readSavedPlan(text)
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

func readSavedPlan(text []byte) (api.Solution, error) {
	file, err := format.Read(text, format.Settings{})
	if err != nil {
		return nil, err
	}
	solution := api.Solution{}
	for _, t := range file.Stated.Tasks {
		if t.PlannedStart != nil {
			solution[t.Name] = t.PlannedStart.String()
		}
	}
	return solution, nil
}
