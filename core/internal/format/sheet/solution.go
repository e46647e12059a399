package sheet

import (
	"bytes"
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// The columns that only a solution has.
const task, chosen, startsAt, variable, value = "task", "chosen machine", "starts at", "variable", "value"

// needsGuard reports whether a spreadsheet would take a cell for a formula, or would once its leading quotes are gone.
func needsGuard(cell string) bool {
	rest := strings.TrimLeft(cell, "'")
	return rest != "" && strings.ContainsRune("=+-@\t\r", rune(rest[0]))
}

// WriteSolution writes a row for each task, with its slack, and one for each other variable, with its neighbours.
// Those are given by name, and in steps of which the scale makes a unit.
func WriteSolution(p *model.Problem, values []int, neighbours map[string]int, scale int) []byte {
	var rows []map[string]string
	room := func(name string) string {
		if steps, scored := neighbours[name]; scored {
			return draft.Number(float64(steps) / float64(scale))
		}
		return ""
	}
	shown := make([]bool, len(values))
	if s := p.Schedule; s != nil {
		for i := range s.Tasks {
			t := &s.Tasks[i]
			rows = append(rows, taskRow(s, t, values))
			if rows[i]["slack"], shown[t.Start] = room(t.Name), true; t.Machines != nil {
				shown[t.Choice] = true
			}
		}
	}
	for x, v := range p.Variables {
		if v.IsOwn() && !shown[x] {
			rows = append(rows, map[string]string{variable: v.Name, value: strconv.Itoa(values[x]), "neighbours": room(v.Name)})
			if v.Symbols != nil {
				rows[len(rows)-1][value] = v.Symbols[values[x]]
			}
		}
	}
	return write([]string{keyID, keyJob, task, "machine", chosen, keyStart, "end", startsAt, "ends at", keyDuration, "slack", variable, value, "neighbours"}, rows)
}

func taskRow(s *model.Schedule, t *model.Task, values []int) map[string]string {
	from, to := values[t.Start], t.EndIn(values)
	row := map[string]string{keyID: t.ID, keyJob: t.Job, task: t.Name, keyStart: s.Time(from), "end": s.Time(to), keyDuration: s.Time(t.DurationIn(values))}
	var uses []string
	for _, use := range t.AppendUses(nil, values) {
		uses = append(uses, s.Resources[use.Resource].Name)
	}
	if t.Machines != nil {
		row[chosen], uses = uses[0], uses[1:]
	}
	if row["machine"] = strings.Join(uses, "; "); s.Clock != nil {
		row[startsAt], row["ends at"] = t.Dates(from, to)
	}
	return row
}

// write leaves out the columns that are empty.
func write(columns []string, rows []map[string]string) []byte {
	columns = slices.DeleteFunc(columns, func(column string) bool {
		return !slices.ContainsFunc(rows, func(row map[string]string) bool { return row[column] != "" })
	})
	records := [][]string{columns}
	for _, row := range rows {
		cells := make([]string, len(columns))
		for i, column := range columns {
			if cells[i] = row[column]; needsGuard(cells[i]) {
				cells[i] = "'" + cells[i]
			}
		}
		records = append(records, cells)
	}
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(records) // a Buffer never fails
	if utf8.RuneCount(text.Bytes()) < text.Len() {
		return append([]byte("\ufeff"), text.Bytes()...) // or Excel would not take it for UTF-8
	}
	return text.Bytes()
}

// solutionColumns finds those of a solution in a header.
func solutionColumns(header row) map[string]int {
	columns := map[string]int{}
	for column, headings := range map[string]string{
		task: "task taskname taskid operation operationname op activity activityname step name id", keyStart: "start starttime begin startdate",
		startsAt: "startsat", chosen: "chosenmachine", variable: variable, value: value, keyDuration: keyDuration,
	} {
		columns[column] = -1
		for name := range strings.FieldsSeq(headings) {
			if columns[column] < 0 {
				columns[column] = slices.IndexFunc(header.cells, func(text string) bool { return readHeading(text).simple == name })
			}
		}
	}
	return columns
}

// ReadSolution reads the starts of tasks and the values of variables. Each value is an int, a float64 or a string.
// Dates has when the tasks start, if the sheet says so.
func ReadSolution(text []byte) (solution map[string]any, dates map[string]string, err error) {
	defer fault.Catch(&err)
	t := findHeader(text, func(t *table) int {
		if c := solutionColumns(t.header); c[task] >= 0 && max(c[keyStart], c[startsAt]) >= 0 || c[variable] >= 0 && c[value] >= 0 {
			return len(t.header.cells)
		}
		return 0
	})
	if t == nil {
		return nil, nil, fault.Place{Line: 1}.Errorf("expected a solution: JSON, an <instantiation>, or a sheet with the columns task and start")
	}
	t.readRows()
	columns := solutionColumns(t.header)
	r := &reader{table: t, mapping: &mapping{keys: make([]string, len(t.header.cells))}, Builder: model.NewBuilder()}
	for _, at := range []int{columns[keyStart], columns[startsAt]} {
		if at >= 0 {
			r.keys[at] = keyStart
		}
	}
	r.numbers, r.order = newNumbers("", t.separator, append(filled(t.rows, columns[keyStart]), filled(t.rows, columns[keyDuration])...)), r.findOrder()
	solution, dates = map[string]any{}, map[string]string{}
	for _, line := range t.rows {
		give := func(name string, v any) {
			if _, given := solution[name]; given {
				line.fail("%q is given twice", fault.Shorten(name))
			}
			solution[name] = v
		}
		switch name := line.at(columns[task]); {
		case strings.HasPrefix(line.at(0), "# ") && len(filledCells(line)) == 1:
		case name != "" && line.at(columns[keyStart])+line.at(columns[startsAt]) == "" && t.column("parent") >= 0: // a summary
		case line.at(columns[variable]) != "":
			give(line.at(columns[variable]), plain(line.at(columns[value])))
		case name != "":
			give(name, r.startIn(line, columns))
			if date := r.date(line, columns[startsAt]); date != nil {
				dates[name] = date.String()
			}
			if machine := line.at(columns[chosen]); machine != "" {
				give(name+model.ChoiceSuffix, machine)
			}
		default:
			line.fail("this row names no task")
		}
		t.checkWidth(line)
	}
	return solution, dates, nil
}

func (r *reader) startIn(line row, columns map[string]int) any {
	at := columns[keyStart]
	if line.at(at) == "" && columns[startsAt] >= 0 {
		at = columns[startsAt]
	}
	if date := r.date(line, at); date != nil {
		return date.String()
	}
	digits, negative := strings.CutPrefix(strings.TrimPrefix(line.at(at), "'"), "-")
	time := r.numbers.plain(line, keyStart, digits)
	if negative {
		time = -time
	}
	if time == math.Trunc(time) {
		return int(time)
	}
	return time
}

func plain(text string) any {
	if number, err := strconv.Atoi(label(text, "")); err == nil && (text[0] != '0' || number == 0) {
		return number
	}
	return text
}
