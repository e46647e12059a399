package calendar

// The lengths of a day and a week on the wall clock, in minutes.
const (
	Day  = 24 * 60
	Week = 7 * Day
)

// Weekly is a calendar as people state it. Hours are in minutes from the day's midnight, and may pass the next.
type Weekly struct {
	// Hours has those of each day, from Monday on.
	Hours [7][]Period
	// Exceptions replace the hours of some days. Where they overlap, the later one holds.
	Exceptions []Exception
}

// Exception gives other hours to the days from First to Last, which count from 1 January 1970.
type Exception struct {
	First, Last int
	Hours       []Period
}

// Office is Monday to Friday, 08:00-12:00 and 13:00-17:00.
func Office() Weekly {
	day := []Period{{8 * 60, 12 * 60}, {13 * 60, 17 * 60}}
	return Weekly{Hours: [7][]Period{day, day, day, day, day}}
}

// On is the hours that begin on a day.
func (w *Weekly) On(day int) []Period {
	for i := len(w.Exceptions) - 1; i >= 0; i-- {
		if e := &w.Exceptions[i]; e.First <= day && day <= e.Last {
			return e.Hours
		}
	}
	return w.Hours[Weekday(day)]
}

// Weekday counts from Monday, which is 0.
func Weekday(day int) int {
	const thursday = 3 // which 1 January 1970 was
	return ((day+thursday)%7 + 7) % 7
}

// DayEnd is when a day's work is over, in minutes since 1970: at midnight, or else with the shift that passes it.
func (w *Weekly) DayEnd(day int) int {
	end := Day
	for _, hours := range w.On(day) {
		end = max(end, hours.To)
	}
	return day*Day + end
}

// MostDays is how far from a plan's start its dates may lie: a hundred years. An exception that lasts longer never ends.
const MostDays = 36_525

// From is the calendar in minutes since the midnight that begins a day.
func (w *Weekly) From(origin int) *Calendar {
	regular := origin // from this day on, every week is the same
	for _, e := range w.Exceptions {
		if regular = max(regular, e.First); e.Last-origin <= 2*MostDays {
			regular = max(regular, e.Last+1)
		}
	}
	first, plain := origin-1, Weekly{Hours: w.Hours}
	days := make([][]Period, regular+9-first)
	for at := range days {
		days[at] = plain.On(first + at)
	}
	for _, e := range w.Exceptions {
		for day := max(e.First, first); day <= min(e.Last, regular+8); day++ {
			days[day-first] = e.Hours
		}
	}
	var stretches []Period
	for at, day := range days {
		for _, hours := range day {
			midnight := (at - 1) * Day
			stretches = append(stretches, Period{max(midnight+hours.From, 0), midnight + hours.To})
		}
	}
	return New(stretches, (regular+1-origin)*Day, Week)
}
