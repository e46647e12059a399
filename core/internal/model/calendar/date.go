package calendar

import (
	"strings"
	"time"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
)

// Date is a time on the wall clock, in no zone.
type Date struct {
	// Minute counts from the start of 1970.
	Minute int
	// Bare says that only the day was given. Minute is then its midnight.
	Bare bool
}

// The forms in which dates are written.
const (
	dayLayout    = "2006-01-02"
	minuteLayout = "2006-01-02T15:04"
)

// DateOf is the start of a day, if there is such a day.
func DateOf(year, month, day int) (Date, bool) {
	moment := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return Date{Minute: int(moment.Unix() / 60), Bare: true}, moment.Day() == day && int(moment.Month()) == month && year >= 1 && year <= 9999
}

// ParseDate reads 2027-03-01 or 2027-03-01T08:00. A space may stand for the T, and seconds of zero may follow.
func ParseDate(text string) (Date, bool) {
	day, hour, timed := strings.Cut(strings.Replace(text, " ", "T", 1), "T")
	moment, err := time.Parse(dayLayout, day)
	date := Date{Minute: int(moment.Unix() / 60), Bare: !timed}
	if !timed {
		return date, err == nil
	}
	if strings.Count(hour, ":") == 2 {
		hour = strings.TrimSuffix(strings.TrimSuffix(hour, ".000"), ":00")
	}
	minutes, valid := ParseHour(hour)
	date.Minute += minutes
	return date, err == nil && valid
}

// ParseHour reads a time of day, from 0:00 to 24:00, as minutes.
func ParseHour(text string) (int, bool) {
	if text == "24:00" {
		return Day, true
	}
	moment, err := time.Parse("15:04", text)
	return 60*moment.Hour() + moment.Minute(), err == nil
}

// Day is the number of the date's day, from 1 January 1970.
func (d Date) Day() int { return interval.FloorDiv(d.Minute, Day) }

// Time is the date as the standard library has it.
func (d Date) Time() time.Time { return time.Unix(int64(d.Minute)*60, 0).UTC() }

func (d Date) String() string {
	if d.Bare {
		return d.Time().Format(dayLayout)
	}
	return d.Time().Format(minuteLayout)
}
