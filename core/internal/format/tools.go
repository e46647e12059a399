package format

import (
	"bytes"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/jira"
	"github.com/leeway-solver/leeway/core/internal/format/toolplan"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// This file has what the files of project tools have in common.

// ToolFormat is the format of a project tool that a name or a file's ending stands for, or empty.
func ToolFormat(name string) string {
	for _, names := range []string{"mspdi msproject msp xml pod", "gan ganttproject", "xer primavera", "mermaid mmd", "ics ical icalendar"} {
		if list := strings.Fields(names); slices.Contains(list, name) {
			return list[0]
		}
	}
	return ""
}

func fromTool(name string, read func(text []byte) *toolplan.Plan) func([]byte) (*File, error) {
	return func(text []byte) (_ *File, err error) {
		defer fault.Catch(&err)
		builder := model.NewBuilder()
		stated := read(text).Draft(builder)
		p, err := stated.Build(builder)
		return &File{Problem: p, Stated: stated, Format: name, Source: text}, err
	}
}

func (s Settings) recognisesJira(text []byte) bool {
	return len(s.Columns) == 0 && jira.Recognises(text)
}

func (s Settings) readJira(text []byte) *toolplan.Plan { return jira.Read(text, s.Dates, s.start()) }

func (s Settings) start() *calendar.Date {
	if date, valid := calendar.ParseDate(s.Start); valid {
		return &date
	}
	return nil
}

// unwrapToolFile gives the XML at the end of a ProjectLibre file, and refuses Microsoft Project's own. It leaves other data as it is.
func unwrapToolFile(data []byte) ([]byte, error) {
	const javaObject, compoundFile, separator = "\xac\xed\x00\x05", "\xd0\xcf\x11\xe0", "ProjectLibreSeparator_MSXML@@@@@@@@@@"
	switch {
	case bytes.HasPrefix(data, []byte(compoundFile)) && (bytes.Contains(data, []byte("MSProject")) || bytes.Contains(data, []byte("T\x00B\x00k\x00n\x00d\x00T\x00a\x00s\x00k"))):
		return nil, fault.Errorf("this is a binary .mpp file; in Microsoft Project choose File, Save As, and the type XML Format (*.xml), and open that")
	case !bytes.HasPrefix(data, []byte(javaObject)):
		return data, nil
	}
	if at := bytes.LastIndex(data, []byte(separator)); at >= 0 {
		return data[at+len(separator):], nil
	} else if at := bytes.LastIndex(data, []byte("<?xml")); at >= 0 && bytes.Contains(data[at:], []byte("<Project")) {
		return data[at:], nil
	}
	return nil, fault.Errorf("this .pod file has no XML at its end, as it is old or cut short; save it again with ProjectLibre, as .pod or as XML")
}
