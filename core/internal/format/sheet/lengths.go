package sheet

import (
	"strconv"
	"strings"
	"unicode"
)

// unit is one of time, in seconds of work. It is 0 if it is not known.
type unit int

const (
	second unit = 1
	minute      = 60 * second
	hour        = 60 * minute
	day         = 8 * hour
	week        = 5 * day
	month       = 4 * week
)

// name is that of a plan's unit. Seconds and months have none.
func (u unit) name() string {
	return map[unit]string{minute: "minute", hour: "hour", day: "day", week: "week"}[u]
}

// onTheClock is the unit in seconds that pass.
func (u unit) onTheClock() float64 {
	if days := map[unit]float64{day: 1, week: 7, month: 30}[u]; days > 0 {
		return days * 24 * float64(hour)
	}
	return float64(u)
}

// unitNamed reads a folded word. An e before it, as in 3 edays, says that the time is elapsed.
func unitNamed(word string) (u unit, elapsed bool) {
	word = strings.TrimSuffix(word, ".")
	for _, known := range [...]struct {
		unit
		names string
	}{
		{second, "s sec secs second seconds sek sekunde sekunden seconde secondes seg segundo segundos"},
		{minute, "m min mins minute minutes minuten mn minuto minutos"},
		{hour, "h hr hrs hour hours std stunde stunden heure heures hora horas"},
		{day, "d dy dys day days wd workday workdays t tag tage tagen arbeitstage at j jr jrs jour jours dia dias"},
		{week, "w wk wks week weeks wo woche wochen sem sems semaine semaines semana semanas"},
		{month, "mo mon mons mth mths month months monat monate mois mes meses"},
	} {
		if among(word, known.names) {
			return known.unit, false
		} else if rest, found := strings.CutPrefix(word, "e"); found && among(rest, known.names) && !among(word, "es em et") {
			u, elapsed = known.unit, true
		}
	}
	return u, elapsed
}

// length is an amount of time as a cell states it.
type length struct {
	value   float64
	unit    unit
	elapsed bool
}

// parseLength reads 3, 3 days, 2d, 1h 30m, 1h30, 1:30, 3 days? and PT1H30M. Number reads each of its numbers.
func parseLength(cell string, number func(string) (float64, bool)) (l length, ok bool) {
	text := strings.Trim(strings.NewReplacer("½", " 1/2", "¼", " 1/4", "¾", " 3/4").Replace(cell), "?~ ")
	if strings.Contains(text, ":") {
		return parseClockLength(text)
	} else if rest, found := strings.CutPrefix(text, "PT"); found {
		text = rest
	}
	for first := true; first || text != ""; first = false {
		digits, rest := cutNumber(text)
		end := strings.IndexFunc(rest, unicode.IsDigit)
		if end < 0 {
			end = len(rest)
		}
		words := wordsOf(rest[:end])
		v, isNumber := number(digits)
		part, known := unitOfWords(words)
		if len(words) == 0 && l.unit == hour {
			part.unit = minute
		}
		switch text = rest[end:]; {
		case !isNumber || !known || strings.ContainsFunc(rest[:end], func(r rune) bool { return isDash(r) || strings.ContainsRune("+%€$£/", r) }) || !first && (part.unit == 0 || part.unit >= l.unit):
			return l, false
		case first:
			l = length{v, part.unit, part.elapsed}
		default:
			l.value += v * float64(part.unit) / float64(l.unit)
		}
	}
	return l, true
}

// unitOfWords reads those after a number, such as "working days" or "calendar days".
func unitOfWords(words []string) (l length, ok bool) {
	for _, word := range words {
		switch u, elapsed := unitNamed(word); {
		case u != 0 && l.unit == 0:
			l.unit, l.elapsed = u, l.elapsed || elapsed
		case among(word, "elapsed calendar cal calendaires naturales corridos"):
			l.elapsed = true
		case !among(word, "working work business ouvres ouvrables habiles laborables uteis s and und et y e"):
			return l, false
		}
	}
	return l, l.unit != 0 || len(words) == 0
}

func parseClockLength(text string) (length, bool) {
	l, parts := length{unit: hour}, strings.Split(strings.TrimRight(text, " h"), ":")
	for i, part := range parts {
		v, err := strconv.Atoi(part)
		if err != nil || !isDigits(part) || i > 2 || i > 0 && (v >= 60 || len(part) != 2) {
			return l, false
		}
		l.value += float64(v) / [...]float64{1, 60, 3600}[i]
	}
	return l, true
}

// glance reads a length without regard to the sheet's decimal mark.
func glance(cell string) (length, bool) {
	return parseLength(cell, func(text string) (float64, bool) { return parseNumber(text, markOf(text)) })
}

func isLength(cell string) bool {
	_, ok := glance(cell)
	return ok
}

func hasUnit(cell string) bool {
	l, ok := glance(cell)
	return ok && l.unit != 0
}

// commonestUnit is that of some cells, or 0 if none has any. Of two that are as common, it is the shorter.
func commonestUnit(cells []string) (commonest unit) {
	counts := map[unit]int{}
	for _, cell := range cells {
		if l, ok := glance(cell); ok && l.unit != 0 {
			if counts[l.unit]++; counts[l.unit] > counts[commonest] || counts[l.unit] == counts[commonest] && l.unit < commonest {
				commonest = l.unit
			}
		}
	}
	return commonest
}
