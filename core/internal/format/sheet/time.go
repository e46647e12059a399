package sheet

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// This file settles the plan's unit and its start, and reads lengths and moments in them.

func lengthKeys() []string {
	return []string{keyDuration, keyPerPiece, keyStage, keySetup, keyOptimistic, keyPessimistic, keyChangeovers, keyRemaining, keyLag, keyAdds, keyEvery, keyLasts}
}

func momentKeys() []string {
	return []string{keyStart, keyActualStart, keyRelease, keyFinish, keyActualEnd, keyDeadline, keyDue}
}

func (r *reader) cellsOf(keys ...string) (cells []string) {
	for _, at := range r.positions(keys...) {
		cells = append(cells, filled(r.rows, at)...)
	}
	return cells
}

func (r *reader) settleTime() {
	r.numbers = newNumbers(r.Decimal, r.separator, r.cellsOf(slices.Concat(lengthKeys(), momentKeys(), []string{keyQuantity, keyWeight, keyChance, keyFactor})...))
	r.units = make([]unit, len(r.keys))
	for _, at := range r.positions(slices.Concat(lengthKeys(), momentKeys())...) {
		r.units[at] = cmp.Or(r.headings[at].unit, commonestUnit(filled(r.rows, at)))
	}
	for _, key := range []string{keyDuration, keyPerPiece, keyStage} {
		if at := r.position(key); at >= 0 && r.unit == 0 {
			r.unit, r.mainUnit = cmp.Or(r.units[at], r.commonestInColumn()), at
		}
	}
	if r.restoreDates(); r.Start != nil || slices.ContainsFunc(r.cellsOf(momentKeys()...), isDate) {
		r.settleDates()
	}
	if r.plan.Start != nil || slices.ContainsFunc(r.cellsOf(lengthKeys()...), hasUnit) {
		r.plan.Unit = r.unit.name()
	}
}

// A spreadsheet counts days from the end of 1899. These are its numbers for the years 2000 to 2099, and for 1 January 1970.
const firstSerial, lastSerial, epochSerial = 36_526, 73_050, 25_569

// restoreDates rewrites dates that have lost their format. So large a start cannot be meant as hours or days, unless the work is as long.
func (r *reader) restoreDates() {
	serial := func(cell string) (float64, bool) {
		l, ok := glance(cell)
		return l.value, ok && l.unit == 0 && l.value >= firstSerial && l.value <= lastSerial
	}
	isMeant := func(cell string) bool { _, ok := serial(cell); return ok || isDate(cell) }
	work := 0.0
	for _, cell := range r.cellsOf(keyDuration) {
		l, _ := glance(cell)
		work += l.value
	}
	if r.unit < hour || work > firstSerial/2 || r.cellsOf(keyStart, keyActualStart, keyRelease) == nil || share(r.cellsOf(momentKeys()...), isMeant) < 1 {
		return
	}
	for _, line := range r.rows {
		for _, at := range r.positions(momentKeys()...) {
			if days, ok := serial(line.at(at)); ok {
				line.cells[at] = calendar.Date{Minute: int(math.Round((days - epochSerial) * calendar.Day))}.String()
				r.note("A number such as 46447 was taken for a spreadsheet's date", line.line)
			}
		}
	}
}

// commonestInColumn is the commonest unit in a column of them, or 0.
func (r *reader) commonestInColumn() unit {
	cells := r.cellsOf(keyUnit)
	for i := range cells {
		cells[i] = "1 " + cells[i]
	}
	return commonestUnit(cells)
}

func (r *reader) settleDates() {
	binding := r.Start != nil || slices.ContainsFunc(r.cellsOf(keyRelease, keyDeadline, keyDue, keyActualStart, keyActualEnd), isDate)
	if !r.has(keyDuration) && !r.has(keyPerPiece) && !r.has(keyStage) {
		r.unit = day
	} else if r.unit == 0 && max(r.agreement(dayFirst), r.agreement(monthFirst)) > 0.5 {
		r.unit = day
		r.Note("The durations agree with the dates if they count working days, and were taken for that.")
	}
	switch {
	case r.unit == 0 && binding:
		r.header.fail(`the sheet has dates, and its durations have no unit; put one in the heading, as in "Duration (days)"`)
	case r.unit == 0:
		r.Warn(`The dates were not read, as the durations have no unit. Put one in the heading, as in "Duration (days)".`)
		for _, at := range r.positions(keyStart, keyFinish) {
			r.keys[at] = keyIgnore
		}
		return
	case r.unit.name() == "":
		if r.units[r.mainUnit] = r.unit; r.unit == month {
			r.unit = day
		} else {
			r.unit = minute
		}
	}
	if r.order = r.Dates; r.order == "" {
		r.order = r.findOrder()
	}
	r.findStart()
}

// agreement is the share of the rows whose duration is the working days from their start to their finish.
func (r *reader) agreement(order string) float64 {
	agreeing, all := 0, 0
	for _, row := range r.rows {
		start, first := parseDate(r.cell(row, keyStart))
		finish, second := parseDate(r.cell(row, keyFinish))
		if l, third := glance(r.cell(row, keyDuration)); first && second && third && l.value > 0 {
			from, _, _ := start.in(order)
			to, _, _ := finish.in(order)
			// A task of a day or less would agree under either order.
			if days := l.value * float64(cmp.Or(l.unit, r.unit, day)) / float64(day); days > 1 || from.Day() != to.Day() {
				if all++; math.Abs(float64(workingDays(from, to))-days) < 1 {
					agreeing++
				}
			}
		}
	}
	return float64(agreeing) / float64(max(all, 1))
}

// findOrder tells that of day and month from a date that only exists in one, from a weekday, or from the durations.
func (r *reader) findOrder() string {
	shownBy, open := map[string]row{}, row{}
	for _, line := range r.rows {
		for _, at := range r.positions(momentKeys()...) {
			d, ok := parseDate(line.at(at))
			if !ok || d.order != "" || d.first == d.second {
				continue
			}
			fits := func(order string) bool { _, exists, agrees := d.in(order); return exists && agrees }
			example := row{line: line.line, cells: []string{line.at(at)}}
			if fits(dayFirst) != fits(monthFirst) {
				shownBy[map[bool]string{true: dayFirst, false: monthFirst}[fits(dayFirst)]] = example
			} else if fits(dayFirst) && open.line == 0 {
				open = example
			}
		}
	}
	switch byDay, byMonth := r.agreement(dayFirst), r.agreement(monthFirst); {
	case len(shownBy) == 2:
		shownBy[dayFirst].fail("%s has the day first, and %s on line %d has the month first; write all dates in one way",
			shownBy[dayFirst].cells[0], shownBy[monthFirst].cells[0], shownBy[monthFirst].line)
	case shownBy[monthFirst].line > 0:
		return monthFirst
	case len(shownBy) == 1 || open.line == 0:
	case byDay > 0.5 && byDay > 2*byMonth:
		r.Note("The dates agree with the durations if the day comes first, and were read so.")
	case byMonth > 0.5 && byMonth > 2*byDay:
		r.Note("The dates agree with the durations if the month comes first, and were read so.")
		return monthFirst
	default:
		open.fail("nothing shows whether %s has the day or the month first; set the option dates to dmy or mdy", open.cells[0])
	}
	return dayFirst
}

// findStart takes the first date on which anything starts.
func (r *reader) findStart() {
	for _, line := range r.rows {
		for _, at := range r.positions(keyStart, keyActualStart, keyRelease) {
			if date := r.date(line, at); date != nil && (r.plan.Start == nil || date.Minute < r.plan.Start.Minute) {
				r.plan.Start, r.plan.Place = date, line.place()
			}
		}
	}
	if r.plan.Start = cmp.Or(r.Start, r.plan.Start); r.plan.Start == nil {
		r.header.fail(`the sheet has dates, and none on which work starts; add a column "Start" with that date in its first row, or set the option start`)
	}
	if r.settings != nil {
		return
	}
	r.Note("The plan starts on %s, and works Monday to Friday, 08:00-12:00 and 13:00-17:00.", r.plan.Start)
}

// date is that of a cell, or nil if it has none.
func (r *reader) date(line row, at int) *calendar.Date {
	d, ok := parseDate(line.at(at))
	if !ok {
		return nil
	} else if d.minute == 0 {
		d.minute = -1 // programs write a bare date with the time 00:00
	}
	date, exists, agrees := d.in(r.order)
	if !exists {
		line.fail("the %s %s is no date that exists%s", r.keys[at], line.at(at), map[bool]string{true: ", in the order " + r.order}[d.order == ""])
	} else if !agrees {
		line.fail("the %s %s has the wrong weekday: %s is a %s", r.keys[at], line.at(at), date.Time().Format("2 January 2006"), date.Time().Weekday())
	}
	return &date
}

// moment is that of a row under a key, or nil.
func (r *reader) moment(line row, key string) *draft.Moment {
	at, cell := r.position(key), r.cell(line, key)
	if cell == "" {
		return nil
	} else if date := r.date(line, at); date != nil {
		return &draft.Moment{Date: date, Place: line.place()}
	} else if !isMoment(cell) && !isNumber(strings.TrimPrefix(cell, "-")) {
		line.fail("the %s must be a number from 0 up, or a date with its year such as 2027-03-01, not %q", key, fault.Shorten(cell))
	}
	time := r.length(line, at).value
	if time >= firstSerial && time <= lastSerial && (r.plan.Start != nil || anyStarts(r.headings[at].words, "date datum fecha data")) {
		r.warn("A large number may be a date that has lost its format, and was taken for a time from the start", line.line)
	} else if r.plan.Start != nil {
		r.warn("A number among dates was taken for working time from the start", line.line)
	}
	return &draft.Moment{Time: time, Place: line.place()}
}

// optionalLength is that of a row under a key, in the plan's unit, or nil.
func (r *reader) optionalLength(line row, key string) *float64 {
	if r.cell(line, key) == "" {
		return nil
	}
	return new(r.length(line, r.position(key)).value)
}

// length is that of a cell, in the plan's unit.
func (r *reader) length(line row, at int) length {
	what, cell := r.keys[at], line.at(at)
	if what == keyStage || what == keyPerPiece {
		what = "time"
	}
	l, ok := parseLength(cell, func(text string) (float64, bool) { return r.numbers.read(line, what, text) })
	if !ok {
		line.fail("the %s must be a number from 0 up, such as 3, 1.5 or 2 days, not %q", what, fault.Shorten(cell))
	}
	if own, _ := unitNamed(fold(r.cell(line, keyUnit))); l.unit == 0 && at == r.mainUnit && own != 0 {
		l.unit = own
	} else if l.unit == 0 && l.value != 0 && r.headings[at].unit == 0 && r.units[at] != 0 {
		r.warn("A number without a unit was taken to have the commonest one of its column", line.line)
	} else if strings.Count(cell, ":") == 1 && (r.headings[at].unit == minute || r.headings[at].unit == second) {
		r.warn("A time such as 1:30 was taken for hours and minutes", line.line)
	}
	l.unit = cmp.Or(l.unit, r.units[at])
	return r.converted(l, line)
}

// converted is a length in the plan's unit. One that is elapsed is in that unit on the clock.
func (r *reader) converted(l length, line row) length {
	if l.elapsed && r.plan.Start == nil {
		r.warn("The plan has no dates, so elapsed time counts like working time", line.line)
		l.elapsed = false
	}
	if r.unit == 0 && l.unit != 0 {
		if r.unit = l.unit; !r.version1 || r.linking {
			r.warn("The durations have no unit, and were taken to have the one that is given here", line.line)
		}
	}
	switch {
	case l.unit == 0 || l.unit == r.unit:
		return l
	case l.elapsed:
		l.value *= l.unit.onTheClock() / r.unit.onTheClock()
	default:
		l.value = l.value * float64(l.unit) / float64(r.unit)
		if max(l.unit, r.unit) >= day {
			r.note("Units were converted, with 8 hours to a day, 5 days to a week and 4 weeks to a month", line.line)
		}
	}
	return length{tidy(l.value), r.unit, l.elapsed}
}

// tidy drops the error that arithmetic leaves in the last digits.
func tidy(v float64) float64 {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', 15, 64), 64)
	return v
}
