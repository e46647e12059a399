package run

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/format/ganttproject"
	"github.com/leeway-solver/leeway/core/internal/format/ical"
	"github.com/leeway-solver/leeway/core/internal/format/mermaid"
	"github.com/leeway-solver/leeway/core/internal/format/mspdi"
	"github.com/leeway-solver/leeway/core/internal/format/sheet"
	"github.com/leeway-solver/leeway/core/internal/format/toolplan"
	"github.com/leeway-solver/leeway/core/internal/format/workbook"
	"github.com/leeway-solver/leeway/core/internal/format/xcsp"
	"github.com/leeway-solver/leeway/core/internal/format/xmltree"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/run/assignment"
	"github.com/leeway-solver/leeway/core/internal/run/report"
)

// planFormats hold a whole plan with its dates.
func planFormats() []string { return []string{"mspdi", "gan", "mermaid", "xlsx", "ics"} }

// formatAmong gives a format its own name, if it is one of these or of the planFormats.
func formatAmong(name string, others ...string) (string, error) {
	known := slices.Concat(others, planFormats())
	if own := cmp.Or(format.ToolFormat(name), name); slices.Contains(known, own) && name != "pod" {
		return own, nil
	}
	return "", fault.Errorf("%s", fault.Unknown("format", name, known))
}

// Convert writes the problem in a format. Those for plans get its saved dates, or else the earliest.
func Convert(problem *format.File, formatName string) ([]byte, error) {
	formatName, err := formatAmong(formatName, "json", "xcsp3")
	switch {
	case err != nil:
		return nil, err
	case formatName == "json":
		text, _ := problem.AsJSON()
		return slices.Clone(text), nil
	case formatName == "xcsp3":
		file, err := firm(problem)
		if err != nil {
			return nil, err
		}
		return xcsp.Write(file.Problem)
	case formatName == problem.Format && mermaid.Recognises(problem.Source):
		return slices.Clone(problem.Source), nil
	case formatName == problem.Format:
		return xmltree.Parse(problem.Source).Document(), nil
	case problem.Schedule == nil:
		return nil, errNoTasks(formatName)
	}
	if saved := assignment.Saved(problem); len(saved) == len(problem.Schedule.Tasks) {
		if text, err := Export(problem, &api.Result{Solution: saved}, formatName, ""); err == nil {
			return text, nil
		}
	}
	earliest, err := Solve(context.Background(), problem, api.Options{Goal: "earliest"})
	if err != nil {
		return nil, err
	}
	return Export(problem, earliest, formatName, "")
}

func errNoTasks(formatName string) error {
	return fault.Errorf("the format %s is for plans, and this problem has no tasks", formatName)
}

// Export writes the solution of a result. For a calendar, the person is a resource whose tasks alone are written, or empty.
func Export(original *format.File, result *api.Result, formatName, person string) ([]byte, error) {
	formatName, err := formatAmong(formatName, "csv", "xcsp3")
	if err != nil {
		return nil, err
	}
	problem, values, err := solutionOf(original, result)
	if err != nil {
		return nil, err
	}
	switch p := problem.Problem; {
	case formatName == "csv":
		return sheet.WriteSolution(p, values, result.Neighbours, cmp.Or(result.Scale, p.Schedule.Steps())), nil
	case formatName == "xcsp3":
		return xcsp.WriteSolution(p, values, api.HasBestObjective(result)), nil
	case p.Schedule == nil:
		return nil, errNoTasks(formatName)
	case formatName == "xlsx":
		return writeWorkbook(problem, values), nil
	case p.Schedule.Clock == nil:
		return nil, fault.Errorf(`the format %s needs dates, and this plan has none; set the option start for a sheet, or give JSON a "start" and a "unit"`, formatName)
	}
	return writeForTool(original, problem, toolplan.Solved(problem.Stated, problem.Schedule, values), formatName, person)
}

// solutionOf gives the problem that a result is of, and its values.
func solutionOf(problem *format.File, result *api.Result) (_ *format.File, values []int, err error) {
	if result.Solution == nil {
		return nil, nil, fault.Errorf("this result has no solution")
	} else if result.Problem != nil {
		problem, err = format.ReadJSON(result.Problem)
	}
	var options api.Options
	if _, isDate := strconv.ParseFloat(result.Now, 64); err == nil && result.Now != "" {
		options, err = api.ReadOptions(fmt.Appendf(nil, map[bool]string{true: `{"now": %q}`, false: `{"now": %s}`}[isDate != nil], result.Now))
	}
	if err == nil {
		problem, err = situated(problem, &options, result.Solution)
	}
	var solution api.Solution
	if err == nil {
		solution, _, err = withHelpers(context.Background(), problem.Problem, result.Solution, &options)
	}
	if err == nil {
		values, err = assignment.Completed(problem.Problem, assignment.SpelledOut(context.Background(), problem.Problem, solution, problem.Version > 1))
	}
	if err == nil && len(problem.Check(values).Outside) > 0 {
		err = fault.Errorf("the solution has a value outside its domain")
	}
	return problem, values, err
}

func writeWorkbook(problem *format.File, values []int) []byte {
	s, stated := problem.Schedule, problem.Stated
	if stated == nil {
		stated = draft.Of(s)
	}
	overloads, _ := report.Overloads(s, values)
	floats, byName := measure.NewFloats(s, values, len(overloads) == 0), map[string]float64{}
	for i := range s.Tasks {
		byName[s.Tasks[i].Name] = s.InUnits(floats.Float(i))
	}
	return workbook.Write(sheet.WritePlan(stated, s, values, byName))
}

// writeForTool puts the plan into the original's own text if that has the format, so that nothing in it is lost.
func writeForTool(original, problem *format.File, plan *toolplan.Plan, formatName, person string) ([]byte, error) {
	writers := map[string]struct {
		write  func(*toolplan.Plan) []byte
		update func([]byte, *toolplan.Plan, *toolplan.Edits) []byte
	}{"mspdi": {mspdi.Write, mspdi.Update}, "gan": {ganttproject.Write, ganttproject.Update}, "mermaid": {mermaid.Write, mermaid.Update}}
	if formatName == original.Format {
		if edits := toolplan.EditsBetween(original.Stated, problem.Stated); !edits.Rebuilt {
			return writers[formatName].update(original.Source, plan, edits), nil
		}
	}
	if formatName != "ics" {
		return writers[formatName].write(plan), nil
	}
	names := make([]string, len(plan.Resources))
	for i, r := range plan.Resources {
		if names[i] = r.Name; r.Name == person {
			return ical.Write(plan, r, time.Now()), nil
		}
	}
	if person != "" {
		return nil, fault.Errorf("unknown person %q%s", fault.Shorten(person), fault.Suggest(person, names))
	}
	return ical.Write(plan, nil, time.Now()), nil
}
