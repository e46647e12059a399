// Package workbook turns the sheet of tasks in an .xlsx file into CSV text, in which no number or date can be misread.
//
// It reads the few parts of ECMA-376 that hold values. The libraries for that format would double the size of the page.
package workbook

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/source"
)

// Recognises reports whether the data is a ZIP archive, as a workbook is.
func Recognises(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

type book struct {
	parts map[string]*zip.File
	// unpacked counts the bytes so far.
	unpacked int
	strings  []string
	styles   []style
	// from1904 says that day 0 is the first of that year.
	from1904 bool
}

type tab struct {
	Name  string `xml:"name,attr"`
	State string `xml:"state,attr"`
	ID    string `xml:"id,attr"`

	text    []byte
	remarks []string
	merit   int
}

// Read gives the sheet that suits best, of those that are not hidden. What the user should know of that follows in comments.
func Read(data []byte, suitability func(text []byte) int) (_ []byte, err error) {
	defer fault.Catch(&err)
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fault.Errorf("the workbook is damaged or cut short: %v", err)
	}
	b := &book{parts: map[string]*zip.File{}}
	for _, file := range archive.File {
		b.parts[partName(file.Name)] = file
	}
	tabs, settings := takeSettings(b.readTabs())
	if len(tabs) == 0 {
		return nil, fault.Errorf("the workbook has no sheet with anything in it that is not hidden")
	}
	for i := range tabs {
		tabs[i].merit = suitability(tabs[i].text)
	}
	// A sheet that is called a plan comes before one that only has more columns.
	rank := func(t tab) int {
		named := slices.ContainsFunc([]string{"plan", "task", "schedule", "job"}, func(word string) bool { return strings.Contains(strings.ToLower(t.Name), word) })
		return t.merit + map[bool]int{true: 1000}[named && t.merit > 1]
	}
	best := slices.MaxFunc(tabs, func(a, b tab) int { return rank(a) - rank(b) })
	for _, t := range tabs {
		if t.Name != best.Name && t.merit > 1 {
			best.remarks = append(best.remarks, fmt.Sprintf("warning: The sheet '%s' was read. The sheet '%s' looks like a plan too, and was not.", best.Name, t.Name))
		} else if t.Name != best.Name {
			best.remarks = append(best.remarks, fmt.Sprintf("note: The sheet '%s' was read, and '%s' was not.", best.Name, t.Name))
		}
	}
	for _, remark := range append(best.remarks, settings...) {
		best.text = appendRow(best.text, []string{"# " + remark})
	}
	return best.text, nil
}

func partName(name string) string {
	return strings.ToLower(strings.TrimPrefix(path.Clean(strings.ReplaceAll(name, `\`, "/")), "/"))
}

// decode reads a part, and reports whether it is there.
func (b *book) decode(name string, into any) bool {
	file := b.parts[partName(name)]
	if file == nil {
		return false
	}
	reader, err := file.Open()
	var text []byte
	if err == nil {
		text, err = io.ReadAll(io.LimitReader(reader, int64(source.MaxBytes-b.unpacked+1)))
	}
	if b.unpacked += len(text); b.unpacked > source.MaxBytes {
		fault.Throw(fault.Errorf("unpacked, the input exceeds the limit of 256 MB"))
	} else if err == nil {
		err = xml.Unmarshal(text, into)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		fault.Throw(fault.Errorf("the workbook is damaged in %s: %v", name, err))
	}
	return true
}

// targets gives the parts that one refers to, by their ids and by the last words of their types.
func (b *book) targets(part string) map[string]string {
	var list struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		}
	}
	folder, name := path.Split(part)
	b.decode(folder+"_rels/"+name+".rels", &list)
	targets := map[string]string{}
	for _, r := range list.Relationship {
		if !strings.HasPrefix(r.Target, "/") {
			r.Target = folder + r.Target
		}
		targets[r.ID], targets[path.Base(r.Type)] = r.Target, r.Target
	}
	return targets
}

func (b *book) readTabs() (tabs []tab) {
	var workbook struct {
		Properties struct {
			From1904 string `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Tabs []tab `xml:"sheets>sheet"`
	}
	main := cmp.Or(b.targets("")["officeDocument"], "xl/workbook.xml")
	if !strings.HasSuffix(main, ".xml") || !b.decode(main, &workbook) || workbook.Tabs == nil {
		fault.Throw(fault.Errorf("the input is an archive, and no .xlsx workbook; save it as that, or as CSV"))
	}
	targets := b.targets(main)
	b.from1904 = isTrue(workbook.Properties.From1904)
	b.readStrings(targets["sharedStrings"])
	b.readStyles(targets["styles"])
	for _, t := range workbook.Tabs {
		if t.State != "" && t.State != "visible" {
			continue
		} else if b.readSheet(targets[t.ID], &t); len(bytes.TrimSpace(t.text)) > 0 {
			tabs = append(tabs, t)
		}
	}
	return tabs
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }
