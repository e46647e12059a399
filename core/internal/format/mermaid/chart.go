// Package mermaid reads and writes Mermaid's Gantt charts, alone or as the first such block of a Markdown text.
package mermaid

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/toolplan"
)

// linkComment starts the line above a task that has a date in place of its links, and names those.
const linkComment = "%% leeway: after "

// chart is the text, cut into its statements.
type chart struct {
	lines []string
	// The chart has the lines from first until end.
	first, end int
	format     dateFormat
	// excluded and included have the words of those statements.
	excluded, included []string
	weekend            string
	inclusiveEnds      bool
	bars               []*bar
}

// bar is the line of a task or a section.
type bar struct {
	toolplan.Task
	// line counts from 0. Label is all of it before the colon.
	line  int
	label string
	tags  []string
	// from and to are the fields as they stand. From is empty for a task that follows the one above.
	from, to  string
	hasID     bool
	commented []string
	previous  *bar
}

// locate finds the line that says "gantt", after any front matter and comments. It is -1 if there is none.
func locate(lines []string) int {
	mayStart, inFrontMatter, inDirective := true, false, false
	for at, line := range lines {
		switch line = strings.TrimSpace(line); {
		case (strings.HasPrefix(line, "```") || strings.HasPrefix(line, "~~~") || strings.HasPrefix(line, ":::")) && strings.Contains(line, "mermaid"):
			mayStart, inFrontMatter, inDirective = true, false, false
		case !mayStart:
		case line == "---":
			inFrontMatter = !inFrontMatter
		case inDirective || strings.HasPrefix(line, "%%{"):
			inDirective = !strings.Contains(line, "}%%")
		case inFrontMatter || line == "" || strings.HasPrefix(line, "%%"):
		case strings.Fields(line)[0] == "gantt" && !strings.ContainsAny(line, ",;\t"):
			return at
		default:
			mayStart = false
		}
	}
	return -1
}

// Recognises reports whether the text is such a chart, or holds one.
func Recognises(text []byte) bool {
	return bytes.Contains(text, []byte("gantt")) && locate(strings.Split(string(text), "\n")) >= 0
}

func parse(text []byte) *chart {
	c := &chart{lines: strings.Split(string(text), "\n"), format: dayFormat, weekend: "saturday"}
	if c.first = locate(c.lines); c.first < 0 {
		fault.Place{Line: 1}.Failf(`no line says "gantt"`)
	}
	var section, previous *bar
	inDescription := false
	for c.end = c.first + 1; c.end < len(c.lines); c.end++ {
		line := strings.TrimSpace(c.lines[c.end])
		word, rest, _ := strings.Cut(strings.Replace(line, "\t", " ", 1), " ")
		switch place := (fault.Place{Line: c.end + 1}); {
		case strings.HasPrefix(line, "```") || strings.HasPrefix(line, "~~~") || line == ":::":
			return c
		case inDescription || strings.HasPrefix(line, "accDescr") && strings.Contains(line, "{") && !strings.Contains(line, ":"):
			inDescription = !strings.Contains(line, "}")
		case line == "" || line[0] == '%' || c.readSetting(strings.ToLower(word), strings.TrimSpace(rest)):
		case strings.EqualFold(word, "section"):
			section = &bar{Task: toolplan.Task{Place: place, Name: cmp.Or(decode(strings.TrimSpace(rest)), "section"), IsSummary: true}, line: c.end}
			c.bars = append(c.bars, section)
		default:
			b := c.readBar(place)
			if b.previous, previous, c.bars = previous, b, append(c.bars, b); section != nil {
				b.Parent = &section.Task
			}
		}
	}
	return c
}

// readSetting reports whether a line is one.
func (c *chart) readSetting(word, value string) bool {
	value, _, _ = strings.Cut(value, "%%")
	words := strings.FieldsFunc(strings.ToLower(value), func(r rune) bool { return r == ',' || r == ' ' || r == '\t' })
	switch word, _, _ = strings.Cut(word, ":"); word {
	case "dateformat":
		c.format = dateFormat(strings.TrimSpace(value))
	case "excludes":
		c.excluded = append(c.excluded, words...)
	case "includes":
		c.included = append(c.included, words...)
	case "weekend":
		c.weekend = strings.ToLower(strings.TrimSpace(value))
		return c.weekend == "friday" || c.weekend == "saturday"
	case "inclusiveenddates":
		c.inclusiveEnds = true
	case "weekday":
		return len(words) == 1
	default:
		return slices.Contains(strings.Fields("title axisformat tickinterval todaymarker topaxis acctitle accdescr accdescription click"), word)
	}
	return true
}

func (c *chart) readBar(place fault.Place) *bar {
	label, data, found := strings.Cut(c.lines[c.end], ":")
	if !found {
		place.Failf("expected a task, such as \"Wire :b, after a, 4d\", found %q", fault.Shorten(strings.TrimSpace(label)))
	}
	data, _, _ = strings.Cut(data, "%%")
	b, fields := &bar{Task: toolplan.Task{Place: place, Name: decode(strings.TrimSpace(label))}, line: c.end, label: label}, strings.Split(data[:strings.IndexAny(data+";", ";#")], ",")
	for at := range fields {
		fields[at] = strings.TrimSpace(fields[at])
	}
	for len(fields) > 1 && isTag(fields[0]) {
		b.tags, fields = append(b.tags, fields[0]), fields[1:]
	}
	if len(fields) > 3 {
		place.Failf("a task has its tags and then at most three fields: an id, a start, and an end or a duration")
	}
	b.hasID, fields = len(fields) == 3, append(make([]string, 3-len(fields)), fields...)
	b.ID, b.from, b.to = fields[0], fields[1], fields[2]
	if ids, found := strings.CutPrefix(strings.TrimSpace(c.lines[c.end-1]), linkComment); found {
		b.commented = strings.Fields(ids)
	}
	return b
}

func isTag(field string) bool {
	return slices.Contains([]string{"done", "active", "crit", "milestone", "vert"}, field)
}

// decode reads Mermaid's codes for characters, such as #58; and #amp;.
func decode(text string) string {
	parts := strings.Split(text, "#")
	for at := 1; at < len(parts); at++ {
		code, rest, found := strings.Cut(parts[at], ";")
		letter := map[string]string{"amp": "&", "lt": "<", "gt": ">", "quot": `"`, "colon": ":", "semi": ";", "num": "#"}[code]
		if number, err := strconv.ParseUint(code, 10, 21); err == nil {
			letter = string(rune(number))
		}
		if parts[at] = "#" + parts[at]; found && letter != "" {
			parts[at] = letter + rest
		}
	}
	return strings.Join(parts, "")
}
