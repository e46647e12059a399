package mermaid

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/leeway-solver/leeway/core/internal/format/toolplan"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

const dayFormat, minuteFormat = "YYYY-MM-DD", "YYYY-MM-DD HH:mm"

// dateFormat is that of a chart.
type dateFormat string

// layout is the same for package time, to write by.
func (f dateFormat) layout() string {
	return strings.NewReplacer("YYYY", "2006", "YY", "06", "MMMM", "January", "MMM", "Jan", "MM", "01", "M", "1", "DD", "02", "Do", "2", "D", "2",
		"HH", "15", "H", "15", "hh", "03", "h", "3", "mm", "04", "m", "4", "ss", "05", "s", "5", "SSS", "000", "A", "PM", "a", "pm", "ZZ", "-0700", "Z", "-07:00").Replace(string(f))
}

// secondsIn is for the formats that count from 1970, and is 0 for the others.
func (f dateFormat) secondsIn() float64 { return map[dateFormat]float64{"X": 1, "x": 0.001}[f] }

func (f dateFormat) write(m toolplan.Moment) string {
	if f.secondsIn() > 0 {
		return strconv.Itoa(int(math.Round(60 * float64(m) / f.secondsIn())))
	} else if strings.Contains(string(f), "Do") {
		return m.Format("2006-01-02T15:04")
	}
	return m.Format(f.layout())
}

// someMonday is where a chart lies whose format has no year.
const someMonday = 10_959

func (f dateFormat) hasYear() bool { return strings.Contains(string(f), "YY") || f.secondsIn() > 0 }

// parse also takes ISO dates under any format, as Mermaid does. It keeps the wall clock of a date with a zone.
func (f dateFormat) parse(text string) (toolplan.Moment, bool) {
	if count, err := strconv.ParseFloat(text, 64); f.secondsIn() > 0 && err == nil && count >= 0 && count*f.secondsIn() < 1e11 {
		return max(toolplan.Moment(count*f.secondsIn()/60), 1), true
	}
	if strings.Contains(string(f), "Do") {
		text = strings.NewReplacer("1st", "1", "2nd", "2", "3rd", "3", "th", "").Replace(text)
	}
	for _, layout := range []string{f.layout(), "2006-1-2", "2006/1/2", "2006-01-02 15:04", "2006-01-02T15:04", "2006-01-02 15:04:05", "2006-01-02T15:04:05"} {
		moment, err := time.Parse(layout, text)
		if err != nil || f.secondsIn() > 0 && layout == f.layout() {
			continue
		}
		date, _ := calendar.DateOf(moment.Year(), int(moment.Month()), moment.Day())
		if moment.Year() == 0 {
			date.Minute = (someMonday + moment.YearDay() - 1) * calendar.Day
		}
		return toolplan.Moment(date.Minute + 60*moment.Hour() + moment.Minute()), true
	}
	return 0, false
}

// after is a moment with a length such as 3d added.
func after(start toolplan.Moment, length string) (toolplan.Moment, bool) {
	digits := strings.TrimRight(length, "Mdhmswy")
	amount, err := strconv.ParseFloat(digits, 64)
	unit := length[len(digits):]
	if months := map[string]float64{"M": 1, "y": 12}[unit]; months > 0 && err == nil && amount >= 0 && amount < 1e4 {
		return toolplan.Moment(start.Date().Time().AddDate(0, int(amount*months), 0).Unix() / 60), true
	}
	minutes := map[string]float64{"ms": 1.0 / 60_000, "s": 1.0 / 60, "m": 1, "h": 60, "d": calendar.Day, "w": calendar.Week}[unit]
	return start + toolplan.Moment(amount*minutes+0.5), minutes > 0 && err == nil && amount >= 0 && amount*minutes < calendar.MostDays*calendar.Day
}
