// Package mspdi reads and writes the XML of Microsoft Project, which ProjectLibre and most other tools take too.
package mspdi

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/toolplan"
	"github.com/leeway-solver/leeway/core/internal/format/xmltree"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// The values of ConstraintType.
const (
	asSoonAsPossible = iota
	asLateAsPossible
	mustStartOn
	mustFinishOn
	startNoEarlierThan
	startNoLaterThan
	finishNoEarlierThan
	finishNoLaterThan
)

// Some values of DurationFormat and LagFormat. One more makes each elapsed, and 32 more estimated.
const inMinutes, inHours, inDays, inWeeks, inPercent, estimated = 3, 5, 7, 9, 19, 32

// linkTypes is in the order of their numbers.
func linkTypes() []string { return []string{"FF", "FS", "SF", "SS"} }

// The dates that stand for "no first day" and "no last day".
const firstDate, lastDate = "1984-01-01T00:00:00", "2049-12-31T23:59:00"

const dateLayout = "2006-01-02T15:04:05"

func isElapsed(format int) bool {
	format %= estimated
	return format > inMinutes && format <= inPercent+1 && format%2 == 0
}

func refuse(e *xmltree.Element, name, expected string) {
	e.Child(name).Failf("expected %s in <%s>, found %q", expected, name, fault.Shorten(e.Text(name)))
}

func number(e *xmltree.Element, name string, otherwise float64) float64 {
	if e.Text(name) == "" {
		return otherwise
	}
	v, err := strconv.ParseFloat(strings.Replace(e.Text(name), ",", ".", 1), 64)
	if err != nil || !(math.Abs(v) < 1e12) {
		refuse(e, name, "a number")
	}
	return v
}

func integer(e *xmltree.Element, name string) int { return int(number(e, name, 0)) }

func flag(e *xmltree.Element, name string) bool { return e.Text(name) == "1" || e.Text(name) == "true" }

func isOff(e *xmltree.Element, name string) bool { return e.Text(name) != "" && !flag(e, name) }

// moment reads a date without its seconds and its zone. Those that tools write for "none" are none.
func moment(e *xmltree.Element, name string) toolplan.Moment {
	text := e.Text(name)
	if text == "" || text == "NA" {
		return 0
	}
	date, valid := calendar.ParseDate(text[:min(len(text), len("2027-03-01T08:00"))])
	if !valid {
		refuse(e, name, "a date such as 2027-03-01T08:00:00")
	} else if text[:10] <= firstDate[:10] || text[4:10] == lastDate[4:10] && text[2:4] == lastDate[2:4] {
		return 0
	}
	return toolplan.Moment(date.Minute)
}

// minutes reads a length such as PT8H30M0S.
func minutes(e *xmltree.Element, name string) int {
	text, negative := strings.CutPrefix(e.Text(name), "-")
	if text == "" {
		return 0
	}
	rest, valid := strings.CutPrefix(strings.Replace(text, "Y0M", "Y", 1), "P")
	total, sizes := 0.0, map[byte]float64{'Y': 0, 'D': calendar.Day, 'H': 60, 'M': 1, 'S': 1.0 / 60}
	for rest = strings.Replace(rest, "T", "", 1); valid && rest != ""; {
		end := max(strings.IndexAny(rest, "YDHMS"), 0)
		amount, err := strconv.ParseFloat(rest[:end], 64)
		total, valid, rest = total+amount*sizes[rest[end]], err == nil && math.Abs(amount) < 1e9 && (rest[end] != 'Y' || amount == 0), rest[end+1:]
	}
	if !valid {
		refuse(e, name, "a length such as PT8H0M0S")
	} else if negative {
		total = -total
	}
	return int(math.Round(total))
}

func writeMinutes(minutes int) string { return fmt.Sprintf("PT%dH%dM0S", minutes/60, minutes%60) }

func writeMoment(m toolplan.Moment) string { return m.Format(dateLayout) }

func writeFlag(set bool) string { return map[bool]string{false: "0", true: "1"}[set] }
