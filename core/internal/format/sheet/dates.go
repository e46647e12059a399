package sheet

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// The orders of day and month.
const dayFirst, monthFirst = "dmy", "mdy"

// writtenDate is a date as a cell has it.
type writtenDate struct {
	year, first, second int
	// order is that of the first and the second number, if the cell shows it.
	order string
	// weekday counts from Sunday, and minute from midnight. Each is -1 if it is not given.
	weekday, minute int
}

// parseDate reads 2027-03-01, Mon 3/1/27, 1. März 2027, March 1st, 2027 and the like, each with or without a time.
func parseDate(cell string) (d writtenDate, ok bool) {
	const longest = 60
	if len(cell) > longest || !strings.ContainsFunc(cell, unicode.IsDigit) {
		return d, false
	}
	text, minute, ok := cutTime(fold(cell))
	numbers := strings.FieldsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
	words := slices.DeleteFunc(strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) || r == 'º' }), func(word string) bool {
		return among(word, "t st nd rd th er de del of at um a as le den feira")
	})
	d = writtenDate{weekday: -1, minute: minute}
	// "mar" is March, and Tuesday too. A month has a name only if it has no number.
	if last := len(words) - 1; len(numbers) == 2 && last >= 0 {
		at := max(slices.IndexFunc(words, func(word string) bool { return monthNamed(word) > 0 && weekdayNamed(word) < 0 }), slices.Index(words, "mar"), 0)
		if monthNamed(words[last]) > 0 {
			at = last
		}
		numbers, d.order = []string{numbers[0], strconv.Itoa(monthNamed(words[at])), numbers[1]}, dayFirst
		ok, words = ok && monthNamed(words[at]) > 0, slices.Delete(words, at, at+1)
	}
	if len(words) == 1 {
		d.weekday = weekdayNamed(words[0])
	}
	if !ok || len(numbers) != 3 || len(words) > 1 || len(words) == 1 && d.weekday < 0 {
		return d, false
	}
	return d, d.setNumbers(numbers, strings.Count(strings.TrimLeftFunc(text, func(r rune) bool { return !unicode.IsDigit(r) }), ".") >= 2)
}

func (d *writtenDate) setNumbers(numbers []string, dotted bool) bool {
	if len(numbers[0]) == 4 {
		numbers, d.order = []string{numbers[2], numbers[1], numbers[0]}, dayFirst
	} else if dotted {
		d.order = dayFirst
	}
	d.first, _ = strconv.Atoi(numbers[0])
	d.second, _ = strconv.Atoi(numbers[1])
	if d.year, _ = strconv.Atoi(numbers[2]); len(numbers[2]) == 2 {
		d.year += 2000 - 100*(d.year/70)
	}
	return len(numbers[0]) <= 2 && len(numbers[1]) <= 2 && (len(numbers[2]) == 2 || len(numbers[2]) == 4)
}

// cutTime takes a time of day from the end of a folded text.
func cutTime(text string) (rest string, minute int, ok bool) {
	colon := strings.IndexByte(text, ':')
	if colon < 0 {
		return text, -1, true
	}
	rest = strings.TrimRight(text[:colon], "0123456789")
	clock := text[len(rest):]
	suffix := strings.TrimLeft(clock, "0123456789:.")
	parts := strings.Split(strings.TrimSuffix(clock, suffix), ":")
	hours, first := strconv.Atoi(parts[0])
	minutes, second := strconv.Atoi(parts[1])
	switch half := strings.Join(wordsOf(suffix), ""); {
	case half == "am" && hours <= 12:
		hours %= 12
	case half == "pm" && hours <= 12:
		hours = hours%12 + 12
	case half != "" && half != "h" && half != "uhr":
		return rest, 0, false
	}
	return rest, 60*hours + minutes, first == nil && second == nil && minutes < 60 && 60*hours+minutes <= calendar.Day
}

// nameNumber finds the one list that has a name which starts with the word. It is -1 if there is none, or more than one.
func nameNumber(word string, lists []string) int {
	found := -1
	for number, list := range lists {
		if among(word, list) {
			return number
		} else if len(word) >= 3 && anyStarts(strings.Fields(list), word) {
			if found >= 0 {
				return -1
			}
			found = number
		}
	}
	return found
}

// monthNamed counts from 1, and is 0 for a word that names none.
func monthNamed(word string) int {
	return 1 + nameNumber(word, []string{
		"january januar janner janvier enero janeiro", "february februar fevrier febrero fevereiro", "march marz maerz mrz mars marzo marco",
		"april avril abril", "may mai mayo maio", "june juni juin junio junho", "july juli juillet julio julho", "august aout agosto",
		"september septembre septiembre setembro", "october oktober octobre octubre outubro", "november novembre noviembre novembro",
		"december dezember decembre diciembre dezembro",
	})
}

func weekdayNamed(word string) int {
	return nameNumber(word, []string{
		"sunday su so sonntag dimanche domingo", "monday mo montag lundi lunes segunda", "tuesday tu di dienstag mardi martes terca",
		"wednesday we mi mittwoch mercredi miercoles quarta", "thursday do donnerstag jeudi jueves quinta", "friday fr freitag vendredi viernes sexta",
		"saturday sa samstag samedi sabado",
	})
}

// in is the date under an order of day and month, if there is such a date. Agrees says that its weekday is the one that is written.
func (d *writtenDate) in(order string) (date calendar.Date, exists, agrees bool) {
	day, month := d.first, d.second
	if d.order == "" && order == monthFirst {
		day, month = month, day
	}
	date, exists = calendar.DateOf(d.year, month, day)
	if agrees = d.weekday < 0 || int(date.Time().Weekday()) == d.weekday; d.minute >= 0 {
		date = calendar.Date{Minute: date.Minute + d.minute}
	}
	return date, exists, agrees
}

func isDate(cell string) bool {
	_, ok := parseDate(cell)
	return ok
}

// isMoment reports whether a cell is a date, or a time from the start. A time of day alone is neither.
func isMoment(cell string) bool {
	return isDate(cell) || isLength(cell) && !strings.Contains(cell, ":")
}

// workingDays counts Monday to Friday from one day to another, with both.
func workingDays(first, last calendar.Date) int {
	upTo := func(day int) int { return (day+3)/7*5 + min((day+3)%7, 5) } // 1 January 1970 was a Thursday
	return upTo(last.Day()+1) - upTo(first.Day())
}
