package jsonform

import (
	"fmt"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

func weekdays() []string { return []string{"mon", "tue", "wed", "thu", "fri", "sat", "sun"} }

func readCalendar(item jsondoc.Node) draft.Calendar {
	item.Allow("name", "week", "exceptions")
	c, week := draft.Calendar{Ref: draft.Ref{Place: item.Place(), Name: item.Need("name").Text()}}, item.Need("week")
	week.Allow(weekdays()...)
	for day, name := range weekdays() {
		c.Hours[day] = readHours(week.Get(name))
	}
	for node := range item.Get("exceptions").Items() {
		node.Allow("from", "to", "hours")
		first := day(node.Need("from"))
		exception := calendar.Exception{First: first, Last: first, Hours: readHours(node.Get("hours"))}
		if to := node.Get("to"); to.Present() {
			if exception.Last = day(to); exception.Last < first {
				to.Failf("this exception ends before it begins")
			}
		}
		c.Exceptions = append(c.Exceptions, exception)
	}
	return c
}

func day(node jsondoc.Node) int {
	given := date(node)
	if !given.Bare {
		node.Failf(`an exception is for whole days; leave out the time, and give the "hours" that are worked`)
	}
	return given.Day()
}

func readHours(list jsondoc.Node) (hours []calendar.Period) {
	for node := range list.Items() {
		first, second, _ := strings.Cut(strings.NewReplacer(" ", "", "–", "-").Replace(node.Text()), "-")
		from, validFrom := calendar.ParseHour(first)
		to, validTo := calendar.ParseHour(second)
		if !validFrom || !validTo {
			node.Failf(`expected hours such as "08:00-12:00", found %q`, fault.Shorten(node.Text()))
		}
		if to <= from {
			to += calendar.Day
		}
		hours = append(hours, calendar.Period{From: from, To: to})
	}
	return hours
}

func (w *writer) calendar(c *draft.Calendar) {
	w.item("calendars", c.Place, c.Name)
	var days []string
	for day, name := range weekdays() {
		if c.Hours[day] != nil {
			days = append(days, quoted(name)+": "+writeHours(c.Hours[day]))
		}
	}
	w.field("week", "{"+strings.Join(days, ", ")+"}")
	w.field("exceptions", joined("[]", c.Exceptions, func(e calendar.Exception) string {
		from, to := calendar.Date{Minute: e.First * calendar.Day, Bare: true}, calendar.Date{Minute: e.Last * calendar.Day, Bare: true}
		return fmt.Sprintf(`{"from": "%s", "to": "%s", "hours": %s}`, from, to, writeHours(e.Hours))
	}))
}

func writeHours(hours []calendar.Period) string {
	texts := make([]string, len(hours))
	for i, p := range hours {
		texts[i] = fmt.Sprintf(`"%02d:%02d-%02d:%02d"`, p.From/60, p.From%60, p.To/60%24, p.To%60)
	}
	return "[" + strings.Join(texts, ", ") + "]"
}
