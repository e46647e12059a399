package sheet

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// Settings are what a sheet may not show. Each is a guess if it is left empty.
type Settings struct {
	// Decimal is "point" or "comma", and Dates "dmy" or "mdy".
	Decimal, Dates string
	// Columns has keys by headings.
	Columns map[string]string
	// Start is the date on which the plan starts.
	Start *calendar.Date
}

// Content is what a sheet holds.
type Content struct {
	*model.Problem
	Stated *draft.Schedule
	// DueHeading is that of a column of due dates which version 1 took for deadlines, if there is one.
	DueHeading string
	// PassedOver has the columns of estimates and risks, as ignored, if UncertaintyFault was found in them.
	PassedOver       map[string]string
	UncertaintyFault error
}

// merit is the number of columns that a line names, if that is enough for a header, and otherwise 0.
func (s Settings) merit(t *table) int {
	m, _ := newMapping(t.header, s.Columns)
	if slices.ContainsFunc(m.headings, func(h heading) bool { return isNumber(h.text) }) && !slices.Contains(m.stated, true) && !m.mentions(keyJob) {
		return 0
	}
	m.guess(t.firstRows())
	count := len(m.keys) - len(m.positions("", keyIgnore))
	machines := slices.ContainsFunc(m.positions(keyUses), func(at int) bool { return !m.forPeople[at] })
	if count < 2 && !slices.Contains(m.stated, true) || !m.givesDurations() && !machines && (!m.has(keyJob) || !m.has(keyName) || !m.mentionsAsVersion1(keyName)) {
		return 0
	} else if !m.has(keyDuration) && m.has(keyStart) && !m.has(keyName) && !m.has(keyID) && !m.has(keyJob) {
		return 0
	}
	return count
}

func (m *mapping) mentions(key string) bool {
	return (&guesser{mapping: m, meanings: meanings()}).best(key, nil) >= 0
}

func (m *mapping) mentionsAsVersion1(key string) bool {
	return among(m.headings[m.position(key)].simple, (&guesser{meanings: meanings()}).meaning(key).first)
}

// Recognises reports whether one of the first lines is the header of a table of tasks.
func (s Settings) Recognises(text []byte) bool { return findHeader(text, s.merit) != nil }

// Resembles reports whether one of the first lines heads a table that names tasks, though perhaps no durations.
func (s Settings) Resembles(text []byte) bool { return findHeader(text, s.leastMerit) != nil }

func (s Settings) leastMerit(t *table) int {
	if m, _ := newMapping(t.header, s.Columns); slices.Contains(m.stated, true) || m.mentions(keyName) || m.mentions(keyJob) || m.mentions(keyDuration) {
		return len(t.header.cells)
	}
	return 0
}

// Suitability says how well a text would serve as a table of tasks: the number of columns that it is known to have.
func Suitability(text []byte) int {
	t := findHeader(text, Settings{}.merit)
	if t == nil || len(t.firstRows()) == 0 {
		return 0
	}
	m, _ := newMapping(t.header, nil)
	if m.guess(t.firstRows()); !m.givesDurations() {
		return 1
	}
	return Settings{}.merit(t)
}

type reader struct {
	Settings
	*table
	*mapping
	*model.Builder
	// guessed says that the user has stated no column.
	guessed bool
	plan    draft.Schedule
	// settings, if the sheet has any, say what its columns cannot. Settled has their tasks by name.
	settings *draft.Schedule
	settled  map[string]*draft.Task
	// entries has one for each of the plan's tasks.
	entries []entry

	numbers *numbers
	// unit is the plan's, which the column mainUnit gives. Units has that of each column.
	unit     unit
	mainUnit int
	units    []unit
	// order is that of day and month.
	order string
	// linking says that links are being read, and byID that one has named a task as version 1 could not.
	linking, byID bool
	// byLine says that links count rows from the top of the sheet.
	byLine bool
	// completeIsShare, once known, says that 1 stands for 100%.
	completeIsShare *bool

	// jobs has the first spelling of each, by its lower case, and resources the number of each.
	jobs      map[string]string
	resources map[string]int
	// notes and warnings have the lines that each is about.
	notes, warnings map[string][]int
}

// Read reads a schedule. A sheet that version 1 could read still opens if only its estimates or risks are at fault.
func (s Settings) Read(text []byte) (Content, error) {
	r := s.newReader()
	content, err := r.read(text)
	if s.Columns = r.withoutUncertainty(); err == nil || s.Columns == nil {
		return content, err
	}
	lenient := s.newReader()
	lenient.guessed = true
	content, other := lenient.read(text)
	if other != nil || content.Schedule.Clock != nil {
		return Content{}, err
	}
	content.PassedOver, content.UncertaintyFault = s.Columns, err
	content.Warnings = append(content.Warnings, fmt.Sprintf("The estimates and risks were passed over, because of %v.", err))
	return content, nil
}

func (s Settings) newReader() *reader {
	return &reader{
		Settings: s, Builder: model.NewBuilder(), mainUnit: -1, guessed: len(s.Columns) == 0,
		jobs: map[string]string{}, resources: map[string]int{}, notes: map[string][]int{}, warnings: map[string][]int{},
	}
}

func (r *reader) read(text []byte) (content Content, err error) {
	defer fault.Catch(&err)
	checkStated(r.Columns)
	if r.table = findHeader(text, r.merit); r.table == nil {
		if r.table = findHeader(text, r.leastMerit); r.table == nil {
			return content, fault.Place{Line: 1}.Errorf("no line is a header with the columns job, machine and duration; the option columns can say what the headings mean")
		}
	}
	r.mapColumns()
	r.settleTime()
	r.readEntries()
	r.nameTasks()
	r.nest()
	r.readTasks()
	r.link()
	r.keepGanttProjectsStarts()
	r.applySettings()
	r.report()
	if content.Problem, err = r.plan.Build(r.Builder); err != nil {
		return content, err
	}
	content.Stated, content.Columns = &r.plan, r.columns(r.rows)
	r.keepVersion1(&content)
	return content, nil
}

func (r *reader) mapColumns() {
	r.readRows()
	var missing []string
	r.takeSettings()
	r.takeGanttProjectsResources()
	if r.mapping, missing = newMapping(r.header, r.Columns); missing != nil {
		r.header.fail("option columns: no column is called %q%s", fault.Shorten(missing[0]), fault.Suggest(missing[0], r.header.cells))
	}
	// The first guess tells which rows are no tasks, and those must not mislead the second.
	r.guess(slices.DeleteFunc(slices.Clone(r.rows), r.isRemark))
	if !r.givesDurations() {
		r.header.fail(`no column is called "duration", or "time"; the header has %s; the option columns can say which it is, as {"%s": "duration"}`,
			fault.Shorten(strings.Join(r.header.cells, ", ")), fault.Shorten(r.title(max(slices.Index(r.keys, ""), 0))))
	}
	all := slices.DeleteFunc(slices.Clone(r.rows), r.isRemark)
	if r.rows = slices.DeleteFunc(r.rows, func(line row) bool { return r.passesOver(line, all) }); len(r.rows) == 0 {
		r.header.fail("there are no tasks under this header")
	}
	r.mapping, _ = newMapping(r.header, r.Columns)
	r.guess(r.rows)
	r.checkColumns()
}

func (r *reader) checkColumns() {
	several := []string{"", keyIgnore, keyAfter, keyBefore, keyUses, keyResource, keyMachines, keyStage}
	for at, key := range r.keys {
		for other := range r.keys {
			switch {
			case other == at || slices.Contains(several, key):
			case r.keys[other] == key:
				r.header.fail("option columns: both %q and %q are the %s", r.title(at), r.title(other), key)
			case r.keys[other] == "" && !r.stated[at] && r.headings[other].simple == r.headings[at].simple:
				r.header.fail("two columns are called %q; rename the one that is not the %s", r.header.cells[at], key)
			}
		}
	}
	for _, line := range r.rows {
		r.checkWidth(line)
		for at, key := range r.keys {
			if key != "" && key != keyIgnore && isError(line.at(at)) {
				line.fail("the %s is %s, which is no value; %s", key, line.at(at),
					map[bool]string{true: "open the workbook in a spreadsheet and save it again", false: "mend the formula, or empty the cell"}[strings.HasPrefix(line.at(at), "#UNC")])
			}
		}
	}
}

func (r *reader) note(text string, line int) { r.notes[text] = addLine(r.notes[text], line) }
func (r *reader) warn(text string, line int) { r.warnings[text] = addLine(r.warnings[text], line) }

func addLine(lines []int, line int) []int {
	if len(lines) > 0 && lines[len(lines)-1] == line {
		return lines
	}
	return append(lines, line)
}

func firstCell(line row) string {
	return line.cells[slices.IndexFunc(line.cells, func(cell string) bool { return cell != "" })]
}

// isRemark reports whether a row is the header again, or starts like a comment.
func (r *reader) isRemark(line row) bool {
	first := firstCell(line)
	return slices.Equal(line.cells, r.header.cells) || strings.HasPrefix(first, "//") || strings.HasPrefix(first, "```") || first[0] == '#' && !isError(first) && (len(first) == 1 || !isDigits(first[1:2]))
}

// passesOver reports whether a row is a comment, the header again, or a total.
func (r *reader) passesOver(line row, all []row) bool {
	first, time := firstCell(line), r.cell(line, keyDuration)
	if text, found := strings.CutPrefix(first, "# warning: "); found {
		r.Warn("%s", text)
	} else if text, found := strings.CutPrefix(first, "# note: "); found {
		r.Note("%s", text)
	}
	if r.isRemark(line) || first[0] == '#' && !isError(first) && time == "" && r.has(keyDuration) {
		if time != "" && isDigits(time[:1]) {
			r.note("A row that starts with # or // was taken for a comment", line.line)
		}
		return true
	} else if r.settled[r.cell(line, keyName)] == nil && r.isTotal(line, all) {
		r.note("A total is no task, and was passed over", line.line)
		return true
	}
	return false
}

// isTotal reports whether a row says that it is one, and has nothing else of a task. A last row without a name is one if it is the sum of the others.
func (r *reader) isTotal(line row, all []row) bool {
	const totals = "total totals subtotal sum summe gesamt gesamtsumme gesamtdauer insgesamt zwischensumme somme totaux suma soma"
	texts := slices.DeleteFunc(slices.Clone(line.cells), func(cell string) bool {
		return isNothing(cell) || isMoment(cell) || !strings.ContainsFunc(cell, unicode.IsLetter)
	})
	// A spreadsheet's sum may run over the numbers of linked rows too.
	links := func(key string) bool {
		return r.cell(line, key) != "" && (isWhole(r.cell(line, keyID)) || !r.sums(line, all, key) || !r.sums(line, all, keyDuration))
	}
	if len(texts) > 1 || links(keyAfter) || links(keyBefore) {
		return false
	} else if len(texts) == 1 {
		words := slices.DeleteFunc(wordsOf(texts[0]), func(word string) bool {
			u, _ := unitNamed(word)
			return u != 0 || among(word, "grand sub sous general geral project overall time duration duree duracion duracao of all tasks")
		})
		return len(words) == 1 && among(words[0], totals) && !slices.ContainsFunc(filled(all, r.position(keyAfter)), func(cell string) bool { return strings.Contains(cell, texts[0]) })
	}
	return len(all) > 2 && r.sums(line, all, keyDuration) &&
		r.cell(line, keyName)+r.cell(line, keyJob)+r.cell(line, keyID)+r.cell(line, keyUses) == "" && (r.has(keyName) || r.has(keyJob))
}

// sums reports whether a row is the last, and has the sum of the others under a key.
func (r *reader) sums(line row, all []row, key string) bool {
	sum := 0.0
	for _, other := range all[:len(all)-1] {
		l, _ := glance(r.cell(other, key))
		sum += l.value
	}
	own, _ := glance(r.cell(line, key))
	return line.line == all[len(all)-1].line && tidy(sum) == own.value && sum > 0
}

// report tells what was assumed.
func (r *reader) report() {
	for _, kind := range []struct {
		remarks map[string][]int
		say     func(string, ...any)
	}{{r.warnings, r.Warn}, {r.notes, r.Note}} {
		for _, text := range slices.Sorted(maps.Keys(kind.remarks)) {
			lines := slices.Compact(slices.Sorted(slices.Values(kind.remarks[text])))
			numbers := make([]string, len(lines))
			for i, line := range lines {
				numbers[i] = strconv.Itoa(line)
			}
			kind.say("%s (%s %s).", text, map[bool]string{true: "line", false: "lines"}[len(lines) == 1], fault.Listed(numbers))
		}
	}
}

// keepVersion1 lets a sheet that version 1 could read be written as that, and says where that took due dates for deadlines.
func (r *reader) keepVersion1(content *Content) {
	if !r.version1 || r.byID || r.plan.Start != nil {
		return
	}
	if at := r.position(keyDue); at >= 0 && r.guessed && !r.has(keyDeadline) && r.mentionsAsVersion1(keyDue) && content.Schedule.Dues != nil {
		content.DueHeading = r.title(at)
	}
	without := r.plan
	without.Tasks = slices.Clone(r.plan.Tasks)
	for i := range without.Tasks {
		without.Tasks[i].ID = ""
	}
	if without.Version() == 1 {
		content.Stated, content.Version = &without, 1
	}
}
