// Package format reads a problem from the bytes of a file, whichever supported format it is in.
package format

import (
	"bytes"

	"github.com/leeway-solver/leeway/core/internal/fault"
	"github.com/leeway-solver/leeway/core/internal/format/jsonform"
	"github.com/leeway-solver/leeway/core/internal/format/projects"
	"github.com/leeway-solver/leeway/core/internal/format/shops"
	"github.com/leeway-solver/leeway/core/internal/format/source"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// format is read when it is named or recognised. One may lack either way.
type format struct {
	name       string
	recognises func(text []byte) bool
	read       func(text []byte) (*model.Problem, error)
}

func formats() []format {
	return []format{
		{"json", jsonform.Recognises, jsonform.Read},
		{"psplib", projects.RecognisesPSPLIB, projects.ReadPSPLIB},
		{"patterson", projects.RecognisesPatterson, projects.ReadPatterson},
		{"", shops.Recognises, shops.Read},
		{"jobshop", nil, shops.ReadJobShop},
		{"taillard", nil, shops.ReadTaillard},
		{"flowshop", nil, shops.ReadFlowShop},
		{"openshop", nil, shops.ReadOpenShop},
	}
}

// AsJSON is a problem in Leeway's own JSON, given the data that it was read from.
func AsJSON(p *model.Problem, data []byte) []byte {
	if text, _ := source.Decode(data); jsonform.Recognises(text) {
		return text
	}
	return jsonform.WriteSchedule(p.Schedule)
}

// Read reads a problem in the named format, or, if the name is empty, in the one that its content shows.
func Read(data []byte, name string) (*model.Problem, error) {
	text, err := source.Decode(data)
	if err != nil {
		return nil, err
	}
	if len(bytes.TrimSpace(text)) == 0 {
		return nil, fault.Errorf("the problem is empty")
	}
	var names []string
	for _, f := range formats() {
		if name != "" && f.name == name || name == "" && f.recognises != nil && f.recognises(text) {
			return f.read(text)
		}
		if f.name != "" {
			names = append(names, f.name)
		}
	}
	if name != "" {
		return nil, fault.Errorf("%s", fault.Unknown("format", name, names))
	}
	return nil, fault.Place{Line: 1}.Errorf(
		"cannot tell the format: expected a JSON problem, which starts with {, a shop, which starts with its numbers of jobs and machines, or a project")
}
