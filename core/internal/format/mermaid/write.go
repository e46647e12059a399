package mermaid

import (
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/leeway-solver/leeway/core/internal/format/toolplan"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// encode keeps a name from being taken for markup, a comment, a date or a statement.
func encode(name string) string {
	const statements = "gantt title section click call href dateformat axisformat tickinterval todaymarker topaxis includes excludes inclusiveenddates weekday weekend acctitle accdescr"
	var text strings.Builder
	for at, letter := range name {
		begins := func(word string) bool { return strings.HasPrefix(strings.ToLower(name), word) }
		isKeyword := at == 0 && (slices.ContainsFunc(strings.Fields(statements), begins) || len(name) >= 10 && unicode.IsDigit(letter) && name[4] == '-')
		if isKeyword || strings.ContainsRune(":;#%<>&\"`~", letter) || !unicode.IsGraphic(letter) {
			fmt.Fprintf(&text, "#%d;", letter)
		} else {
			text.WriteRune(letter)
		}
	}
	return text.String()
}

// writer has what the lines of one chart share.
type writer struct {
	*toolplan.Plan
	format dateFormat
	// inDays says that the chart counts the plan's working days, and not the wall clock.
	inDays bool
	isOff  func(day int) bool
	ids    map[*toolplan.Task]string
	taken  map[string]bool
}

func newWriter(p *toolplan.Plan) *writer {
	w := &writer{Plan: p, format: minuteFormat, ids: map[*toolplan.Task]string{}, taken: map[string]bool{}}
	office := toolplan.Office().Week[0]
	opens, closes := toolplan.Moment(office[0].From), toolplan.Moment(office[1].To)
	if w.inDays = !slices.ContainsFunc(p.Tasks, func(t *toolplan.Task) bool {
		from, to := t.Start%calendar.Day, t.Finish%calendar.Day
		whole := from == opens && to == closes || t.Start == t.Finish && (from == opens || from == closes)
		return !whole || p.Calendar.On(t.Start.Day()) == nil || p.Calendar.On(t.Finish.Day()) == nil
	}); w.inDays {
		w.format, w.isOff = dayFormat, func(day int) bool { return p.Calendar.On(day) == nil }
	}
	isPlain := func(r rune) bool {
		return r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '-')
	}
	for _, t := range p.Tasks {
		if !t.IsSummary && t.ID != "" && !w.taken[t.ID] && !isTag(t.ID) && strings.TrimFunc(t.ID, isPlain) == "" {
			w.ids[t], w.taken[t.ID] = t.ID, true
		}
	}
	return w
}

func (w *writer) id(t *toolplan.Task) string {
	for number := len(w.ids) + 1; w.ids[t] == ""; number++ {
		if id := fmt.Sprint("t", number); !w.taken[id] {
			w.ids[t], w.taken[id] = id, true
		}
	}
	return w.ids[t]
}

// Write writes a solved plan, with a section for each summary that has tasks of its own.
func Write(p *toolplan.Plan) []byte {
	w := newWriter(p)
	lines := []string{"gantt", "    dateFormat " + string(w.format), "    axisFormat %e %b"}
	if w.inDays {
		lines = append(lines, w.daysOff()...)
	}
	// No line ends a section, so the tasks that are in none come first.
	tasks := slices.DeleteFunc(slices.Clone(p.Tasks), func(t *toolplan.Task) bool { return t.IsSummary })
	slices.SortStableFunc(tasks, func(a, b *toolplan.Task) int {
		return slices.Index(p.Tasks, a.Parent) - slices.Index(p.Tasks, b.Parent)
	})
	for _, t := range tasks {
		w.id(t)
	}
	for at, t := range tasks {
		if t.Parent != nil && (at == 0 || tasks[at-1].Parent != t.Parent) {
			lines = append(lines, "    section "+encode(t.Parent.Name))
		}
		lines = append(lines, w.line(t, "    "+encode(t.Name)+" ", nil))
	}
	return []byte(strings.Join(lines, "\n") + "\n")
}

func (w *writer) daysOff() (lines []string) {
	var named [2][]string
	for weekday, hours := range w.Calendar.Week {
		if hours == nil {
			named[0] = append(named[0], strings.ToLower(time.Weekday((weekday+1)%7).String()))
		}
	}
	if slices.Equal(named[0], []string{"saturday", "sunday"}) {
		named[0] = []string{"weekends"}
	}
	for day, last := w.Start.Day(), w.Calendar.Opening(w.Finish(), 0).Day(); day <= last; day++ {
		if isOpen := w.Calendar.On(day) != nil; isOpen != (w.Calendar.Week[calendar.Weekday(day)] != nil) {
			list := &named[map[bool]int{true: 1}[isOpen]]
			*list = append(*list, toolplan.Midnight(day).Format(dateFormat(dayFormat).layout()))
		}
	}
	for at, word := range []string{"excludes", "includes"} {
		if named[at] != nil {
			lines = append(lines, "    "+word+" "+strings.Join(named[at], ", "))
		}
	}
	return lines
}

// drawn is where Mermaid has a moment: in days, a close is the midnight before the next opening.
func (w *writer) drawn(m toolplan.Moment) toolplan.Moment {
	if !w.inDays {
		return m
	}
	return toolplan.Midnight(w.Calendar.Opening(m, 0).Day())
}

// predecessors lists the tasks that must end before one starts, which is all that Mermaid's links can say.
func (w *writer) predecessors(t *toolplan.Task) (ids []string, last toolplan.Moment) {
	for above := t; above != nil; above = above.Parent {
		for _, l := range above.Links {
			earlier := []*toolplan.Task{l.From}
			if l.From.IsSummary {
				earlier = slices.DeleteFunc(slices.Clone(w.Tasks), func(other *toolplan.Task) bool { return other.IsSummary || !other.LiesIn(l.From) })
			}
			for _, other := range earlier {
				if l.Type == "FS" && l.Lag >= 0 && w.drawn(other.Finish) <= w.drawn(t.Start) && !slices.Contains(ids, w.id(other)) {
					ids, last = append(ids, w.id(other)), max(last, other.Finish)
				}
			}
		}
	}
	return ids, last
}

// line writes a task after its links if they put it where it is. Otherwise it gets a date, and a comment keeps the links.
func (w *writer) line(t *toolplan.Task, label string, tags []string) string {
	for _, tag := range []string{map[bool]string{true: "done"}[t.ActualEnd != 0], map[bool]string{true: "active"}[t.Remaining != nil], map[bool]string{true: "milestone"}[t.Start == t.Finish]} {
		if tag != "" && !slices.Contains(tags, tag) {
			tags = append(tags, tag)
		}
	}
	from, comment := w.format.write(w.drawn(t.Start)), ""
	if ids, last := w.predecessors(t); ids != nil && w.drawn(last) == w.drawn(t.Start) {
		from = "after " + strings.Join(ids, " ")
	} else if ids != nil {
		comment = label[:len(label)-len(strings.TrimLeft(label, " \t"))] + linkComment + strings.Join(ids, " ") + "\n"
	}
	return comment + label + ":" + strings.Join(append(tags, w.id(t), from, w.length(t)), ", ")
}

// length leaves out the days that the chart excludes, as Mermaid adds those.
func (w *writer) length(t *toolplan.Task) string {
	minutes := int(w.drawn(t.Finish) - w.drawn(t.Start))
	for day := w.drawn(t.Start) + calendar.Day; day <= w.drawn(t.Finish) && w.isOff != nil; day += calendar.Day {
		if w.isOff(day.Day()) {
			minutes -= calendar.Day
		}
	}
	for _, unit := range []struct {
		letter  string
		minutes int
	}{{"d", calendar.Day}, {"h", 60}} {
		if minutes%unit.minutes == 0 {
			return fmt.Sprint(max(minutes, 0)/unit.minutes, unit.letter)
		}
	}
	return fmt.Sprint(max(minutes, 0), "m")
}

// Update is Write for a plan that was read from a text. It changes only the lines of the tasks that need it.
func Update(text []byte, p *toolplan.Plan, edits *toolplan.Edits) []byte {
	original, w, tasks := read(text), newWriter(p), toolplan.ByName(p.Tasks)
	if original.Draft(model.NewBuilder()); !w.canUpdate(original, p, edits) {
		return Write(p)
	}
	w.inDays, w.isOff, w.format = original.Unit == "", original.isOff, original.format
	if !w.inDays && !strings.Contains(string(w.format), "m") && w.format.secondsIn() == 0 {
		w.format = "YYYY-MM-DDTHH:mm" // which Mermaid takes under any format
	}
	lines, last := original.lines, original.first
	for _, b := range original.bars {
		w.taken[b.ID] = true
	}
	for _, b := range original.bars {
		if last = b.line; b.IsSummary || slices.Contains(b.tags, "vert") {
			continue
		}
		t := tasks[b.Name]
		if isSame := t != nil && t.Start == b.Start && t.Finish == b.Finish && !edits.Work[b.Name] && !edits.Links[b.Name]; isSame && w.standsAsWritten(original, b, tasks) {
			continue
		} else if b.commented != nil {
			lines[b.line-1] = dropped
		}
		if lines[b.line] = dropped; t != nil {
			lines[b.line] = w.line(t, b.label, b.tags)
		}
	}
	for _, t := range p.Tasks {
		if edits.Added[t.Name] && !t.IsSummary {
			lines[last] += "\n" + w.line(t, "    "+encode(t.Name)+" ", nil)
		}
	}
	return []byte(strings.ReplaceAll(strings.Join(lines, "\n"), dropped+"\n", ""))
}

// canUpdate is false if the text counts days and the plan has times, or if a name or a section is new, as lines are found by their names.
func (w *writer) canUpdate(original *reader, p *toolplan.Plan, edits *toolplan.Edits) bool {
	isNew := func(t *toolplan.Task) bool { return edits.Renamed[t.Name] || edits.Added[t.Name] && t.IsSummary }
	return (w.inDays || original.Unit != "") && !slices.ContainsFunc(p.Tasks, isNew)
}

// dropped marks a line that is to go.
const dropped = "\x00"

// standsAsWritten reports whether a line refers to no task that has moved, and need not be referred to by an id that it lacks.
func (w *writer) standsAsWritten(original *reader, b *bar, tasks map[string]*toolplan.Task) bool {
	earlier, _ := original.predecessors(b)
	later, _ := original.named(b, b.to, "until")
	hasMoved := func(other *bar) bool {
		t := tasks[other.Name]
		return !slices.Contains(other.tags, "vert") && (t == nil || t.Start != other.Start || t.Finish != other.Finish)
	}
	isNeeded := !b.hasID && slices.ContainsFunc(original.bars, func(next *bar) bool { return next.previous == b && next.from == "" && hasMoved(next) })
	return !isNeeded && !slices.ContainsFunc(append(earlier, later...), hasMoved)
}
