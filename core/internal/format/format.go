// Package format reads a problem from the bytes of a file, whichever supported format it is in.
package format

import (
	"bytes"
	"cmp"
	"maps"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/aispace"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/format/flatzinc"
	"github.com/leeway-solver/leeway/core/internal/format/ganttproject"
	"github.com/leeway-solver/leeway/core/internal/format/jsonform"
	"github.com/leeway-solver/leeway/core/internal/format/mermaid"
	"github.com/leeway-solver/leeway/core/internal/format/minizinc"
	"github.com/leeway-solver/leeway/core/internal/format/mspdi"
	"github.com/leeway-solver/leeway/core/internal/format/pddl"
	"github.com/leeway-solver/leeway/core/internal/format/projects"
	"github.com/leeway-solver/leeway/core/internal/format/sheet"
	"github.com/leeway-solver/leeway/core/internal/format/shops"
	"github.com/leeway-solver/leeway/core/internal/format/source"
	"github.com/leeway-solver/leeway/core/internal/format/workbook"
	"github.com/leeway-solver/leeway/core/internal/format/xcsp"
	"github.com/leeway-solver/leeway/core/internal/format/xer"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/structure"
)

// Settings are what a file cannot say of itself. The zero value suits most.
type Settings struct {
	// Name is that of the format. If it is empty, the content shows it.
	Name string
	// Data is the .dzn text of a MiniZinc model.
	Data []byte
	// Decimal is the decimal mark of a sheet: "point" or "comma".
	Decimal string
	// Dates is the order of a sheet's day and month: "dmy" or "mdy".
	Dates string
	// Columns overrides what the columns of a sheet are taken for.
	Columns map[string]string
	// Start is the date on which a sheet or a Jira export starts.
	Start string
	// CanCompile says that the caller has MiniZinc's compiler, which an output item may then be left to.
	CanCompile bool
}

// format is read when it is named or recognised. One may lack either way.
type format struct {
	name       string
	recognises func(text []byte) bool
	read       func(text []byte) (*File, error)
}

func (s Settings) formats() []format {
	return []format{
		{"json", jsonform.Recognises, ReadJSON},
		{"mspdi", mspdi.Recognises, fromTool("mspdi", mspdi.Read)},
		{"gan", ganttproject.Recognises, fromTool("gan", ganttproject.Read)},
		{"xer", xer.Recognises, fromTool("xer", xer.Read)},
		{"mermaid", mermaid.Recognises, fromTool("mermaid", mermaid.Read)},
		{"aispace", aispace.Recognises, plain(aispace.Read)},
		{"xcsp", xcsp.Recognises, plain(withTasks(xcsp.Read))},
		{"flatzinc", s.recognisesFlatZinc, plain(withTasks(flatzinc.Read))},
		{"minizinc", minizinc.Recognises, plain(withTasks(s.readMiniZinc))},
		{"", pddl.Recognises, plain(refusePDDL)},
		{"psplib", projects.RecognisesPSPLIB, readPSPLIB},
		{"jira", s.recognisesJira, fromTool("jira", s.readJira)},
		{"csv", s.sheet().Recognises, s.readSheet},
		{"patterson", recognisesPatterson, plain(projects.ReadPatterson)},
		{"", shops.Recognises, plain(shops.Read)},
		{"jobshop", nil, plain(shops.ReadJobShop)},
		{"taillard", nil, plain(shops.ReadTaillard)},
		{"flowshop", nil, plain(shops.ReadFlowShop)},
		{"openshop", nil, plain(shops.ReadOpenShop)},
		{"flexible", nil, plain(shops.ReadFlexible)},
	}
}

// Names lists those that can be asked for.
func Names() (names []string) {
	for _, f := range (Settings{}).formats() {
		if f.name != "" {
			names = append(names, f.name)
		}
	}
	return names
}

// plain is for the formats that have no draft.
func plain(read func([]byte) (*model.Problem, error)) func([]byte) (*File, error) {
	return func(text []byte) (*File, error) {
		p, err := read(text)
		return &File{Problem: p}, err
	}
}

// ReadJSON reads Leeway's own JSON.
func ReadJSON(text []byte) (*File, error) {
	content, err := jsonform.ReadContent(text)
	return &File{Problem: content.Problem, Stated: content.Stated, json: text}, err
}

func readPSPLIB(text []byte) (*File, error) {
	stated, err := projects.ReadPSPLIB(text)
	if err != nil {
		return nil, err
	}
	p, err := stated.Build(model.NewBuilder())
	return &File{Problem: p, Stated: stated}, err
}

func (s Settings) sheet() sheet.Settings {
	return sheet.Settings{Decimal: s.Decimal, Dates: s.Dates, Columns: s.Columns, Start: s.start()}
}

func (s Settings) readSheet(text []byte) (*File, error) {
	read, err := s.sheet().Read(text)
	if err != nil {
		return nil, err
	}
	file := &File{Problem: read.Problem, Stated: read.Stated, UncertaintyFault: read.UncertaintyFault}
	if read.DueHeading != "" {
		file.Firm = func() (*File, error) {
			firm := s
			firm.Columns = map[string]string{read.DueHeading: "deadline"}
			maps.Copy(firm.Columns, read.PassedOver)
			return firm.readSheet(text)
		}
	}
	return file, nil
}

func (s Settings) recognisesFlatZinc(text []byte) bool {
	return len(s.Data) == 0 && flatzinc.Recognises(text)
}

// recognisesPatterson also takes a project without a first task of no length, unless it is a shop as well.
func recognisesPatterson(text []byte) bool {
	reads := func(read func([]byte) (*model.Problem, error)) bool { _, err := read(text); return err == nil }
	return projects.RecognisesPatterson(text) || projects.ResemblesPatterson(text) && reads(projects.ReadPatterson) && !reads(shops.Read)
}

func (s Settings) readMiniZinc(text []byte) (*model.Problem, error) {
	data, err := source.Decode(s.Data)
	if err != nil {
		return nil, fault.Errorf("the data: %v", err)
	}
	return minizinc.Read(text, data, s.CanCompile)
}

func refusePDDL([]byte) (*model.Problem, error) {
	return nil, fault.Errorf("this is PDDL, which is for the planners: use plan, or one of them in the classroom")
}

// withTasks is for the formats that have no word for a task.
func withTasks(read func([]byte) (*model.Problem, error)) func([]byte) (*model.Problem, error) {
	return func(text []byte) (*model.Problem, error) {
		p, err := read(text)
		if err != nil {
			return nil, err
		}
		return structure.WithTasks(p), nil
	}
}

// File is a problem as it was read.
type File struct {
	*model.Problem
	// Stated is the draft of its schedule, if it was made from one.
	Stated *draft.Schedule
	// Firm, if set, reads it again with its due dates as deadlines, which is what version 1 made of such a sheet.
	Firm func() (*File, error)
	// UncertaintyFault, if set, says why its estimates and risks were passed over. Nothing can then be forecast.
	UncertaintyFault error
	// Format names the project tool's format that it was read from, if any, and Source is that text.
	Format string
	Source []byte
	// json is its text, if that is Leeway's own JSON.
	json   []byte
	places jsonform.Places
}

// Restate gives the file another text that says the same, with the places that its items come from.
func (f *File) Restate(json []byte, places jsonform.Places) { f.json, f.places = json, places }

// AsJSON is the problem in Leeway's own JSON. The places are nil if that is the text itself.
func (f *File) AsJSON() ([]byte, jsonform.Places) {
	if f.json != nil {
		return f.json, f.places
	}
	return jsonform.Write(f.Problem, f.Stated)
}

// Text is a file as the text that Read takes it for. That of a workbook is its sheet of tasks, as CSV.
func Text(data []byte) (text []byte, guessed bool, err error) {
	if workbook.Recognises(data) {
		text, err = workbook.Read(data, sheet.Suitability)
		return text, false, err
	} else if data, err = unwrapToolFile(data); err != nil {
		return nil, false, err
	}
	return source.DecodeGuessing(data)
}

// Read reads a problem.
func Read(data []byte, settings Settings) (*File, error) {
	text, guessed, err := Text(data)
	if err != nil {
		return nil, err
	} else if len(bytes.TrimSpace(text)) == 0 {
		return nil, fault.Errorf("the problem is empty")
	}
	f, err := settings.choose(text)
	if err != nil {
		return nil, err
	} else if len(settings.Data) > 0 && f.name != "minizinc" {
		return nil, fault.Errorf("option data is for MiniZinc models, and this problem is none")
	}
	if len(settings.Columns) > 0 && f.name != "csv" {
		return nil, fault.Errorf("option columns is for sheets, and this problem is none")
	}
	if settings.Start != "" && f.name != "csv" && f.name != "jira" {
		return nil, fault.Errorf("option start is for sheets and Jira's exports; other plans state their own")
	}
	file, err := f.read(text)
	if err != nil {
		return nil, err
	}
	if guessed {
		file.Notes = append(file.Notes, "The text is not UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8.")
	}
	return file, nil
}

// Preview lists the columns of a sheet, or of a table that is in no known format. For all else it is nil.
func Preview(data []byte, settings Settings) []sheet.Column {
	text, _, err := Text(data)
	if err != nil {
		return nil
	} else if f, err := settings.choose(text); err == nil && f.name != "csv" {
		return nil
	}
	return settings.sheet().Preview(text)
}

func (s Settings) choose(text []byte) (format, error) {
	if marks := []string{"point", "comma"}; s.Decimal != "" && !slices.Contains(marks, s.Decimal) {
		return format{}, fault.Errorf("%s", fault.Unknown("decimal mark", s.Decimal, marks))
	}
	if orders := []string{"dmy", "mdy"}; s.Dates != "" && !slices.Contains(orders, s.Dates) {
		return format{}, fault.Errorf("%s", fault.Unknown("order of dates", s.Dates, orders))
	}
	if s.Start != "" && s.start() == nil {
		return format{}, fault.Errorf("option start: %q is no date; write one as 2027-03-01 or 2027-03-01T08:00", fault.Shorten(s.Start))
	}
	aliases := map[string]string{"xcsp3": "xcsp", "xcsp2": "xcsp", "mzn": "minizinc", "fzn": "flatzinc", "tsv": "csv", "xlsx": "csv"}
	for _, f := range s.formats() {
		if s.Name != "" && f.name == cmp.Or(aliases[s.Name], ToolFormat(s.Name), s.Name) || s.Name == "" && f.recognises != nil && f.recognises(text) {
			return f, nil
		}
	}
	if s.Name != "" {
		return format{}, fault.Errorf("%s", fault.Unknown("format", s.Name, Names()))
	}
	if s.sheet().Resembles(text) {
		return format{name: "csv", read: s.readSheet}, nil
	}
	return format{}, fault.Place{Line: 1}.Errorf("cannot tell the format: expected JSON, XCSP, MiniZinc, a project tool's export, a sheet with the columns " +
		"job, machine and duration, or a shop or a project that starts with its sizes; the option format can name it")
}
