package mspdi

import (
	"cmp"
	"slices"
	"time"

	"github.com/leeway-solver/leeway/core/internal/format/toolplan"
	"github.com/leeway-solver/leeway/core/internal/format/xmltree"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// calendarWithUID is nil if there is none. A derived calendar has all that its base has, and exceptions come before work weeks.
func (r *reader) calendarWithUID(uid string) *toolplan.Calendar {
	const mostBases = 16
	if r.calendarElements[uid] == nil || r.calendars[uid] != nil {
		return r.calendars[uid]
	}
	e := r.calendarElements[uid]
	c := &toolplan.Calendar{Name: e.Text("Name"), Place: e.Place(), Week: toolplan.Office().Week}
	var lineage []*xmltree.Element
	for ; e != nil && len(lineage) < mostBases && !slices.Contains(lineage, e); e = r.calendarElements[e.Text("BaseCalendarUID")] {
		if lineage = append(lineage, e); flag(e, "IsBaseCalendar") {
			break
		}
	}
	var exceptions []toolplan.Rule
	for _, e := range slices.Backward(lineage) {
		for weekday, hours := range weekOf(e) {
			c.Week[weekday] = hours
		}
		for _, period := range e.All("WorkWeeks", "WorkWeek") {
			week := weekOf(period)
			c.Rules = append(c.Rules, during(period, func(day int) (toolplan.Hours, bool) {
				hours, stated := week[calendar.Weekday(day)]
				return hours, stated
			}))
		}
		exceptions = append(exceptions, exceptionsOf(e)...)
	}
	c.Rules, r.calendars[uid] = append(c.Rules, exceptions...), c
	return c
}

// weekOf has the days that an element states, from Monday on.
func weekOf(e *xmltree.Element) map[int]toolplan.Hours {
	week := map[int]toolplan.Hours{}
	for _, day := range slices.Concat(e.All("WeekDays", "WeekDay"), e.All("WeekDay")) {
		if kind := integer(day, "DayType"); kind >= 1 && kind <= 7 {
			week[(kind+5)%7] = hoursOf(day)
		}
	}
	return week
}

func hoursOf(day *xmltree.Element) (hours toolplan.Hours) {
	if !flag(day, "DayWorking") {
		return nil
	}
	clock := func(e *xmltree.Element, name string) int {
		minute, valid := calendar.ParseHour(e.Text(name)[:min(len(e.Text(name)), len("08:00"))])
		if !valid {
			refuse(e, name, "a time such as 08:00:00")
		}
		return minute
	}
	for _, e := range day.All("WorkingTimes", "WorkingTime") {
		if e.Text("FromTime") == "" || e.Text("ToTime") == "" {
			continue
		}
		period := calendar.Period{From: clock(e, "FromTime"), To: clock(e, "ToTime")}
		if period.To <= period.From {
			period.To += calendar.Day
		}
		hours = append(hours, period)
	}
	if hours == nil {
		return toolplan.Office().Week[0]
	}
	return hours
}

// during is a rule for the TimePeriod of an element.
func during(e *xmltree.Element, on func(day int) (toolplan.Hours, bool)) toolplan.Rule {
	rule := toolplan.Rule{First: moment(e.Child("TimePeriod"), "FromDate").Day(), Last: -toolplan.Always, On: on}
	if to := moment(e.Child("TimePeriod"), "ToDate"); to != 0 {
		rule.Last = to.Day()
	} else if e.Child("TimePeriod").Text("ToDate") <= firstDate[:10]+"U" {
		rule.Last = toolplan.Always
	}
	return rule
}

// exceptionsOf puts those that recur first, as single ones override them. Those of DayType 0 are the same in an older form.
func exceptionsOf(e *xmltree.Element) (rules []toolplan.Rule) {
	var single []toolplan.Rule
	for _, exception := range e.All("Exceptions", "Exception") {
		hours, recurs := hoursOf(exception), recurrenceOf(exception)
		rule := during(exception, func(day int) (toolplan.Hours, bool) { return hours, recurs == nil || recurs(day) })
		if recurs == nil {
			single = append(single, rule)
		} else {
			rules = append(rules, rule)
		}
	}
	for _, day := range e.All("WeekDays", "WeekDay") {
		if hours := hoursOf(day); day.Text("DayType") == "0" && e.All("Exceptions", "Exception") == nil {
			single = append(single, during(day, func(int) (toolplan.Hours, bool) { return hours, true }))
		}
	}
	return append(rules, single...)
}

// recurrenceOf tells the days on which an exception falls. It is nil if that is all of its period.
func recurrenceOf(e *xmltree.Element) func(day int) bool {
	const daily, yearlyByDay, yearlyByPosition, monthlyByDay, monthlyByPosition, weekly, everyFewDays = 1, 2, 3, 4, 5, 6, 7
	first, period := moment(e.Child("TimePeriod"), "FromDate").Day(), max(integer(e, "Period"), 1)
	dateOf := func(day int) time.Time { return toolplan.Midnight(day).Date().Time() }
	inMonth := onDayOfMonth(integer(e, "MonthDay"))
	switch kind := cmp.Or(integer(e, "Type"), daily); kind {
	case weekly:
		weekdays, sunday := integer(e, "DaysOfWeek"), first-int(dateOf(first).Weekday())
		return func(day int) bool { return (day-sunday)/7%period == 0 && weekdays>>dateOf(day).Weekday()&1 == 1 }
	case everyFewDays:
		return func(day int) bool { return (day-first)%period == 0 }
	case yearlyByDay, yearlyByPosition, monthlyByDay, monthlyByPosition:
		if kind == yearlyByPosition || kind == monthlyByPosition {
			inMonth = atPositionInMonth(integer(e, "MonthItem"), integer(e, "MonthPosition"))
		}
		months, from := func(date time.Time) int { return 12*date.Year() + int(date.Month()) - 1 }, integer(e, "Month")
		if kind >= monthlyByDay {
			from = months(dateOf(first))
		} else {
			period = 12
		}
		return func(day int) bool { return (months(dateOf(day))-from)%period == 0 && inMonth(dateOf(day)) }
	}
	return nil
}

// onDayOfMonth takes the last day of a month that is too short.
func onDayOfMonth(day int) func(time.Time) bool {
	return func(date time.Time) bool {
		return date.Day() == day || date.Day() < day && date.AddDate(0, 0, 1).Day() == 1
	}
}

// atPositionInMonth is for the first to the fourth, or the last, of some days: any, weekdays, weekends, or one day from Sunday on.
func atPositionInMonth(item, position int) func(time.Time) bool {
	const anyDay, weekdays, weekends, sunday, last = 0, 1, 2, 3, 4
	counts := func(date time.Time) bool {
		isWeekend := date.Weekday() == time.Saturday || date.Weekday() == time.Sunday
		return item == anyDay || item == weekdays && !isWeekend || item == weekends && isWeekend || item == sunday+int(date.Weekday())
	}
	return func(date time.Time) bool {
		step, others := -1, 0
		if !counts(date) {
			return false
		} else if position == last {
			step = 1
		}
		for other := date.AddDate(0, 0, step); other.Month() == date.Month(); other = other.AddDate(0, 0, step) {
			if counts(other) {
				others++
			}
		}
		return others == position%last
	}
}
