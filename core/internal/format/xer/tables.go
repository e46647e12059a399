// Package xer reads the export of Primavera P6: tables of a database, with tabs between their fields.
package xer

import (
	"bytes"
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/toolplan"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// Recognises reports whether the text is such a file.
func Recognises(text []byte) bool { return bytes.HasPrefix(bytes.TrimSpace(text), []byte("ERMHDR")) }

type record struct {
	fault.Place
	columns map[string]int
	fields  []string
}

// readTables keeps those that are wanted.
func readTables(text []byte, wanted ...string) map[string][]record {
	tables, name, line := map[string][]record{}, "", 0
	var columns map[string]int
	for _, table := range wanted {
		tables[table] = nil
	}
	for content := range bytes.Lines(text) {
		line++
		kind, rest, _ := bytes.Cut(bytes.TrimSuffix(content, []byte("\n")), []byte("\t"))
		_, isWanted := tables[name]
		switch string(bytes.TrimSpace(kind)) {
		case "%E":
			return tables
		case "%T":
			name, columns = strings.ToUpper(string(bytes.TrimSpace(rest))), nil
		case "%F":
			columns = map[string]int{}
			for at, column := range strings.Split(string(rest), "\t") {
				columns[strings.ToLower(strings.TrimSpace(column))] = at
			}
		case "%R":
			if columns == nil {
				fault.Place{Line: line}.Failf("this row comes before the names of its table's fields")
			} else if isWanted {
				tables[name] = append(tables[name], record{fault.Place{Line: line}, columns, strings.Split(string(rest), "\t")})
			}
		}
	}
	fault.Place{Line: line}.Failf("the file is cut short: it does not end with %%E")
	return nil
}

func (r *record) text(column string) string {
	if at, known := r.columns[column]; known && at < len(r.fields) {
		return strings.ReplaceAll(strings.TrimSpace(r.fields[at]), `""`, `"`)
	}
	return ""
}

// number takes either decimal mark, as P6 writes that of the user's currency.
func (r *record) number(column string) float64 {
	v, err := strconv.ParseFloat(strings.Replace(cmp.Or(r.text(column), "0"), ",", ".", 1), 64)
	if err != nil || !(math.Abs(v) < 1e12) {
		r.Failf("expected a number as the %s, found %q", column, fault.Shorten(r.text(column)))
	}
	return v
}

// minutes reads a number of hours.
func (r *record) minutes(column string) int { return int(math.Round(60 * r.number(column))) }

// moment is the first of some columns that has a date.
func (r *record) moment(columns ...string) toolplan.Moment {
	for _, column := range columns {
		if text := r.text(column); text != "" {
			date, valid := calendar.ParseDate(text[:min(len(text), len("2027-03-01 08:00"))])
			if !valid {
				r.Failf("expected a date such as 2027-03-01 08:00 as the %s, found %q", column, fault.Shorten(text))
			}
			return toolplan.Moment(date.Minute)
		}
	}
	return 0
}
