package core

import (
	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/run"
	"github.com/leeway-solver/leeway/core/internal/run/report"
)

// Problem is a problem that has been read and found sound. Nothing changes it.
type Problem struct{ file *format.File }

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
	// Start is the date on which a sheet or a Jira export starts, as 2027-03-01.
	Start string
	// CanCompile says that the caller can have MiniZinc compile a model, on an Error that NeedsCompiler.
	// An output item that Leeway cannot print is then such an error, and not a note.
	CanCompile bool
}

func (r Reading) settings() format.Settings {
	return format.Settings{Name: r.Format, Data: r.Data, Decimal: r.Decimal, Dates: r.Dates, Columns: r.Columns, Start: r.Start, CanCompile: r.CanCompile}
}

// Read reads a problem. The format is told from the content, unless it is named.
// The problem keeps the data, which must not be altered afterwards.
func Read(data []byte, formatName string) (*Problem, error) {
	return Reading{Format: formatName}.Read(data)
}

// Read reads a problem, as the function Read does.
func (r Reading) Read(data []byte) (*Problem, error) {
	file, err := format.Read(data, r.settings())
	if err != nil {
		return nil, err
	}
	return &Problem{file}, nil
}

// Preview says how each column of a sheet is understood, even if Read refuses it. It is nil for other formats.
func (r Reading) Preview(data []byte) []Column { return format.Preview(data, r.settings()) }

// Text is a file as the text that Read takes it for: for a workbook, its sheet of tasks as CSV.
// Guessed says that it was not Unicode, and was read as Windows-1252.
func Text(data []byte) (text string, guessed bool, err error) {
	decoded, guessed, err := format.Text(data)
	return string(decoded), guessed, err
}

// ReadOptions reads options from a JSON object. It refuses unknown names and values out of range.
func ReadOptions(data []byte) (Options, error) { return api.ReadOptions(data) }

// ReadSolution reads a solution from a JSON object of names and values, a stored Result, or a sheet that Export wrote.
// The starts of a dated plan are read by their dates.
func ReadSolution(data []byte) (Solution, error) { return run.ReadSolution(nil, data) }

// ReadSolution is the function ReadSolution, and also reads an <instantiation> of this problem.
func (problem *Problem) ReadSolution(data []byte) (Solution, error) {
	if problem == nil {
		return ReadSolution(data)
	}
	return run.ReadSolution(problem.file, data)
}

// Outline lists the problem's variables, tasks and resources, in the order of its text.
func (problem *Problem) Outline() Outline { return report.OutlineOf(problem.file) }

// Convert writes the problem in a format: "json" or "xcsp3". The formats of Export for plans get its saved dates, or else the earliest.
func (problem *Problem) Convert(formatName string) ([]byte, error) {
	return run.Convert(problem.file, formatName)
}

// Export writes the solution of a result as "csv", with the slack of each task, or as "xcsp3", an <instantiation>.
// A plan can also be written whole: as "xlsx" and, if it is dated, as "mspdi" for Microsoft Project, "gan", "mermaid" or "ics".
// The result of a repair is written for its own changed problem.
func (problem *Problem) Export(result *Result, formatName string) ([]byte, error) {
	return run.Export(problem.file, result, formatName, "")
}

// ExportCalendar is Export as "ics", with only the tasks of one person or other resource.
func (problem *Problem) ExportCalendar(result *Result, person string) ([]byte, error) {
	return run.Export(problem.file, result, "ics", person)
}
