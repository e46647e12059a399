package core

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/format/jsonform"
	"github.com/leeway-solver/leeway/core/internal/format/sheet"
	"github.com/leeway-solver/leeway/core/internal/format/xcsp"
)

// Reading says what a file cannot say of itself. The zero value suits most.
type Reading struct {
	// Format is told from the content, unless it is named here.
	Format string
	// Data is the .dzn text of a MiniZinc model.
	Data []byte
	// Decimal is "point" or "comma", for a sheet whose numbers, such as 1,250, can be read in two ways.
	Decimal string
	// Dates is "dmy" or "mdy", for a sheet whose dates, such as 3/4/2027, can be read in two ways.
	Dates string
	// Columns says what columns of a sheet are, by their headings, where the guess is wrong: a key such as "after", or "ignore".
	Columns map[string]string
}

// Read reads a problem. The format is told from the content, unless it is named.
// The problem keeps the data, which must not be altered afterwards.
func Read(data []byte, formatName string) (*Problem, error) {
	return Reading{Format: formatName}.Read(data)
}

// Read reads a problem, as the function Read does.
func (r Reading) Read(data []byte) (*Problem, error) {
	file, err := format.Read(data, format.Settings{Name: r.Format, Data: r.Data, Decimal: r.Decimal, Dates: r.Dates, Columns: r.Columns})
	if err != nil {
		return nil, err
	}
	return &Problem{file.Problem, file}, nil
}

// Convert writes the problem in a format: "json" or "xcsp3".
func (problem *Problem) Convert(formatName string) ([]byte, error) {
	switch formatName {
	case "json":
		text, _ := problem.file.AsJSON()
		return slices.Clone(text), nil
	case "xcsp3":
		firm, err := problem.firm()
		if err != nil {
			return nil, err
		} else if err := xcsp.Refusal(firm.model); err != nil {
			return nil, err
		}
		return xcsp.Write(firm.model), nil
	}
	return nil, fault.Errorf("%s", fault.Unknown("format", formatName, []string{"json", "xcsp3"}))
}

// ReadSolution reads a solution from a JSON object of names and values, a stored Result, or a sheet that Export wrote.
// The starts of a dated plan are read by their dates.
func ReadSolution(data []byte) (Solution, error) { return (*Problem)(nil).ReadSolution(data) }

// ReadSolution is the function ReadSolution, and also reads an <instantiation> of this problem.
func (problem *Problem) ReadSolution(data []byte) (Solution, error) {
	text, _, err := format.Text(data)
	var solution Solution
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
		return problem.readInstantiation(text)
	}
	if err != nil {
		return nil, err
	}
	return problem.withDates(solution, dates), nil
}

func (problem *Problem) readInstantiation(text []byte) (Solution, error) {
	values, err := xcsp.ReadSolution(text, problem.model)
	solution := Solution{}
	for x, v := range values {
		solution[problem.model.Variables[x].Name] = problem.model.Variables[x].Shown(v)
	}
	return solution, err
}

// Export writes the solution of a result as "csv", with the slack of each task, or as "xcsp3", an <instantiation>.
// The result of a repair is written for its own changed problem.
func (problem *Problem) Export(result *Result, formatName string) ([]byte, error) {
	if formats := []string{"csv", "xcsp3"}; !slices.Contains(formats, formatName) {
		return nil, fault.Errorf("%s", fault.Unknown("format", formatName, formats))
	} else if result.Solution == nil {
		return nil, fault.Errorf("this result has no solution")
	}
	var err error
	if result.Problem != nil {
		problem, err = Read(result.Problem, "json")
	}
	if err == nil {
		problem, err = problem.at(&Options{}, result.Solution)
	}
	if err != nil {
		return nil, err
	}
	p := problem.model
	values, err := completed(p, result.Solution)
	switch {
	case err != nil:
		return nil, err
	case len(p.Check(values).Outside) > 0:
		return nil, fault.Errorf("the solution has a value outside its domain")
	case formatName == "csv":
		return sheet.WriteSolution(p, values, result.Neighbours, cmp.Or(result.Scale, p.Schedule.Steps())), nil
	}
	return xcsp.WriteSolution(p, values, result.Status == Optimal && result.provesObjective), nil
}
