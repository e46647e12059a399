// Package ical writes tasks as the events of an iCalendar file (RFC 5545), and reads their starts back.
package ical

import (
	"bytes"
	"fmt"
	"hash/fnv"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/toolplan"
)

// layout has no zone, so an event is at that time on the wall clock wherever it is shown.
const layout = "20060102T150405"

// Write writes the tasks of one resource or, if that is nil, all. An event keeps its UID when the plan changes, so that importing it again moves it.
func Write(p *toolplan.Plan, only *toolplan.Resource, now time.Time) []byte {
	text := appendLines(nil, "BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//Leeway//Plan 1//EN")
	for _, t := range p.Tasks {
		if t.IsSummary || only != nil && !slices.ContainsFunc(t.Assignments, func(a toolplan.Assignment) bool { return a.Resource == only }) {
			continue
		}
		uid := fnv.New64a()
		fmt.Fprint(uid, p.Start, t.ID, "\n", t.Name)
		text = appendLines(text, "BEGIN:VEVENT", fmt.Sprintf("UID:leeway-%016x", uid.Sum64()), "DTSTAMP:"+now.UTC().Format(layout)+"Z", "SUMMARY:"+escape(t.Name), "DTSTART:"+t.Start.Format(layout))
		if t.Finish > t.Start {
			text = appendLines(text, "DTEND:"+t.Finish.Format(layout))
		}
		var names []string
		for _, a := range t.Assignments {
			names = append(names, escape(a.Resource.Name))
		}
		if names != nil {
			text = appendLines(text, "RESOURCES:"+strings.Join(names, ","), "DESCRIPTION:"+strings.Join(names, `\, `))
		}
		if t.Parent != nil {
			text = appendLines(text, "CATEGORIES:"+escape(t.Parent.Name))
		}
		text = appendLines(text, "END:VEVENT")
	}
	return appendLines(text, "END:VCALENDAR")
}

func escape(text string) string {
	text = strings.NewReplacer(`\`, `\\`, ";", `\;`, ",", `\,`, "\n", `\n`).Replace(text)
	return strings.Map(func(letter rune) rune { return map[bool]rune{true: ' ', false: letter}[unicode.IsControl(letter)] }, text)
}

// appendLines folds them at 75 bytes, between characters.
func appendLines(text []byte, lines ...string) []byte {
	for _, line := range lines {
		for end := 75; len(line) > end; end = 75 {
			for !utf8.RuneStart(line[end]) {
				end--
			}
			text, line = append(text, line[:end]+"\r\n"...), " "+line[end:]
		}
		text = append(text, line+"\r\n"...)
	}
	return text
}

// Recognises reports whether the text is such a file.
func Recognises(text []byte) bool {
	return bytes.HasPrefix(bytes.TrimSpace(text), []byte("BEGIN:VCALENDAR"))
}

// ReadStarts gives the start of each event by its summary, as a date of a solution.
func ReadStarts(text []byte) (map[string]any, error) {
	starts, fields := map[string]any{}, map[string]string{}
	for line := range strings.Lines(strings.NewReplacer("\n ", "", "\n\t", "").Replace(string(text))) {
		property, value, _ := strings.Cut(strings.TrimSuffix(line, "\n"), ":")
		name, _, _ := strings.Cut(property, ";")
		if fields[name] = value; name != "END" || value != "VEVENT" {
			continue
		}
		summary := strings.NewReplacer(`\\`, `\`, `\;`, ";", `\,`, ",", `\n`, "\n").Replace(fields["SUMMARY"])
		start, err := time.Parse(layout, fields["DTSTART"])
		if err != nil {
			return nil, fault.Errorf("the event %q must start at a time on the wall clock, not at %q", fault.Shorten(summary), fault.Shorten(fields["DTSTART"]))
		}
		starts[summary] = start.Format("2006-01-02T15:04")
		clear(fields)
	}
	return starts, nil
}
