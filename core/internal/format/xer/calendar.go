package xer

import (
	"strconv"
	"strings"
	"time"

	"github.com/leeway-solver/leeway/core/internal/format/toolplan"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// node is a part of a calendar's data, which is written (0||name(key|value|…)(children)).
type node struct {
	name       string
	attributes map[string]string
	children   []node
}

func parseNode(text string, depth int) (n node, rest string, valid bool) {
	const mostLevels = 16
	head, rest, opened := strings.Cut(strings.TrimPrefix(text, "("), "(")
	attributes, rest, closed := strings.Cut(rest, ")(")
	if !opened || !closed || depth > mostLevels {
		return n, "", false
	}
	n.name, n.attributes = head[strings.LastIndexByte(head, '|')+1:], map[string]string{}
	for pairs := strings.Split(attributes, "|"); len(pairs) > 1; pairs = pairs[2:] {
		n.attributes[pairs[0]] = pairs[1]
	}
	for strings.HasPrefix(rest, "(") {
		var child node
		if child, rest, valid = parseNode(rest, depth+1); !valid {
			return n, "", false
		}
		n.children = append(n.children, child)
	}
	rest, valid = strings.CutPrefix(rest, "))")
	return n, rest, valid
}

func (n *node) child(name string) []node {
	for _, child := range n.children {
		if child.name == name {
			return child.children
		}
	}
	return nil
}

func parseClock(text string) (int, bool) {
	if moment, err := time.Parse("3:04PM", strings.ToUpper(text)); err == nil {
		return 60*moment.Hour() + moment.Minute(), true
	}
	return calendar.ParseHour(text)
}

func (n *node) hours() (hours toolplan.Hours) {
	for _, shift := range n.children {
		from, hasStart := parseClock(shift.attributes["s"])
		to, hasFinish := parseClock(shift.attributes["f"])
		if to <= from {
			to += calendar.Day
		}
		if hasStart && hasFinish {
			hours = append(hours, calendar.Period{From: from, To: to})
		}
	}
	return hours
}

// readCalendar gives one without data the office's week.
func (r *reader) readCalendar(row *record) *toolplan.Calendar {
	const epochSerial = 25_569 // a spreadsheet's number for 1 January 1970
	c := toolplan.Office()
	c.Name, c.Place = row.text("clndr_name"), row.Place
	text := strings.Map(func(letter rune) rune { return map[bool]rune{true: -1, false: letter}[letter <= ' ' || letter >= 0x7f] }, row.text("clndr_data"))
	data, _, valid := parseNode(text, 0)
	if !valid && text != "" {
		r.Warn("The hours of a calendar are damaged, so it was taken for office hours", c.Name)
		return c
	}
	if days := data.child("DaysOfWeek"); days != nil {
		c.Week = [7]toolplan.Hours{}
		for _, day := range days {
			if number, _ := strconv.Atoi(day.name); number >= 1 && number <= 7 {
				c.Week[(number+5)%7] = day.hours()
			}
		}
	}
	for _, exception := range data.child("Exceptions") {
		if serial, err := strconv.Atoi(exception.attributes["d"]); err == nil && serial > 0 && serial < 1e6 {
			c.Rules = append(c.Rules, toolplan.EveryDay(serial-epochSerial, serial-epochSerial, exception.hours()))
		}
	}
	return c
}

// readCalendars lets each inherit the exceptions of its base. It keeps the days off of a person's own apart.
func (r *reader) readCalendars() {
	own := map[string][]toolplan.Rule{}
	for _, row := range r.tables["CALENDAR"] {
		id := row.text("clndr_id")
		r.calendars[id] = r.readCalendar(&row)
		if own[id] = r.calendars[id].Rules; row.text("clndr_type") == "CA_Rsrc" {
			r.vacations[id] = daysOff(own[id])
		}
	}
	for _, row := range r.tables["CALENDAR"] {
		if id, base := row.text("clndr_id"), row.text("base_clndr_id"); base != id {
			r.calendars[id].Rules = append(append([]toolplan.Rule(nil), own[base]...), own[id]...)
		}
	}
}

func daysOff(exceptions []toolplan.Rule) (absences []toolplan.Absence) {
	var periods []calendar.Period
	for _, rule := range exceptions {
		if hours, _ := rule.On(rule.First); hours == nil {
			periods = append(periods, calendar.Period{From: rule.First, To: rule.First + 1})
		}
	}
	for _, days := range calendar.Merged(periods) {
		absences = append(absences, toolplan.Absence{From: toolplan.Midnight(days.From), To: toolplan.Midnight(days.To)})
	}
	return absences
}
