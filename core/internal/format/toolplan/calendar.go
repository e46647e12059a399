package toolplan

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// Hours is the working time of one day, in minutes from its midnight.
type Hours = []calendar.Period

// Calendar is working time. A reader gives it a week and rules, and once its plan is settled it has a week and days.
type Calendar struct {
	Name  string
	Place fault.Place
	// Week has the hours from Monday on.
	Week [7]Hours
	// Rules replace the hours of some days. Where they overlap, the later one holds.
	Rules []Rule
	// Days has the hours of those that differ from the week.
	Days map[int]Hours

	origin int
	open   *calendar.Calendar
}

// Rule is about the days from First to Last. On gives the hours of each, and whether the rule applies to it.
type Rule struct {
	First, Last int
	On          func(day int) (Hours, bool)
}

// Always is the first and, negated, the last day of a rule that has none.
const Always = -1 << 30

// EveryDay is the rule that some days all have these hours.
func EveryDay(first, last int, hours Hours) Rule {
	return Rule{first, last, func(int) (Hours, bool) { return hours, true }}
}

// Office is Monday to Friday, 08:00-12:00 and 13:00-17:00.
func Office() *Calendar { return &Calendar{Name: "office hours", Week: calendar.Office().Hours} }

// WholeDay is from midnight to midnight.
func WholeDay() Hours { return Hours{{To: calendar.Day}} }

// RoundTheClock never closes.
func RoundTheClock() *Calendar {
	return &Calendar{Name: "round the clock", Week: [7]Hours(slices.Repeat([]Hours{WholeDay()}, 7))}
}

// On is the hours of a day.
func (c *Calendar) On(day int) Hours {
	if hours, differs := c.Days[day]; differs {
		return hours
	}
	return c.Week[calendar.Weekday(day)]
}

// Runs lists the days that differ from the week, with neighbours that have the same hours as one.
func (c *Calendar) Runs() (runs []calendar.Exception) {
	for _, day := range slices.Sorted(maps.Keys(c.Days)) {
		if last := len(runs) - 1; last >= 0 && runs[last].Last == day-1 && slices.Equal(runs[last].Hours, c.Days[day]) {
			runs[last].Last = day
		} else {
			runs = append(runs, calendar.Exception{First: day, Last: day, Hours: c.Days[day]})
		}
	}
	return runs
}

func (c *Calendar) weekly() calendar.Weekly {
	return calendar.Weekly{Hours: c.Week, Exceptions: c.Runs()}
}

func (c *Calendar) hasWeek() bool {
	return slices.ContainsFunc(c.Week[:], func(hours Hours) bool { return len(hours) > 0 })
}

func (c *Calendar) minutes() *calendar.Calendar {
	if c.open == nil {
		c.open = new(c.weekly()).From(c.origin)
	}
	return c.open
}

func (c *Calendar) worked(m Moment) int { return c.minutes().Worked(max(int(m-Midnight(c.origin)), 0)) }

// Between is the working time from one moment to another.
func (c *Calendar) Between(from, to Moment) int { return c.worked(to) - c.worked(from) }

// Opening is when work goes on, so many working minutes after a moment or before it.
func (c *Calendar) Opening(m Moment, minutes int) Moment {
	return Midnight(c.origin) + Moment(c.minutes().Opening(max(c.worked(m)+minutes, 0)))
}

// Closing is when the work is done that lasts until so many working minutes after a moment.
func (c *Calendar) Closing(m Moment, minutes int) Moment {
	if c.worked(m)+minutes <= 0 {
		return Midnight(c.origin)
	}
	return Midnight(c.origin) + Moment(c.minutes().Closing(c.worked(m)+minutes))
}

// calendarSet keeps one of each calendar for a span of days, so that those with the same hours are the same.
type calendarSet struct {
	first, last int
	byHours     map[string]*Calendar
	settled     map[*Calendar]*Calendar
	combined    map[combination]*Calendar
	daysSeen    int
}

type combination struct {
	a, b   *Calendar
	either bool
}

// yearsAhead is how long after a plan's last date its calendars' rules are followed.
const yearsAhead = 10

func newCalendarSet(start, finish Moment) *calendarSet {
	last := min(max(start, finish).Day()+366*yearsAhead, start.Day()+calendar.MostDays)
	return &calendarSet{start.Day() - 1, last, map[string]*Calendar{}, map[*Calendar]*Calendar{}, map[combination]*Calendar{}, 0}
}

// settle works the rules out. It leaves nil as it is.
func (s *calendarSet) settle(c *Calendar) *Calendar {
	const mostDaysSeen = 20_000_000
	if c == nil || s.settled[c] != nil {
		return s.settled[c]
	}
	days := map[int]Hours{}
	for _, rule := range c.Rules {
		for day := max(rule.First, s.first); day <= min(rule.Last, s.last); day++ {
			if s.daysSeen++; s.daysSeen > mostDaysSeen {
				c.Place.Failf("the exceptions of the calendars exceed the limit of 20,000,000 days")
			} else if hours, applies := rule.On(day); applies {
				days[day] = hours
			}
		}
	}
	stated := &Calendar{Week: c.Week, Days: days}
	settled := &Calendar{Name: c.Name, Place: c.Place, Days: map[int]Hours{}}
	for weekday := range c.Week {
		settled.Week[weekday] = withinDay(c.Week[(weekday+6)%7], c.Week[weekday])
	}
	for day := range days {
		settled.Days[day], settled.Days[day+1] = withinDay(stated.On(day-1), stated.On(day)), withinDay(stated.On(day), stated.On(day+1))
	}
	s.settled[c] = s.intern(settled)
	return s.settled[c]
}

// withinDay is the hours between two midnights, where those of a day may pass into the next.
func withinDay(yesterday, today Hours) Hours {
	var hours Hours
	for _, p := range yesterday {
		hours = append(hours, calendar.Period{To: p.To - calendar.Day})
	}
	for _, p := range today {
		hours = append(hours, calendar.Period{From: p.From, To: min(p.To, calendar.Day)})
	}
	if hours = slices.DeleteFunc(hours, func(p calendar.Period) bool { return p.To <= p.From }); len(hours) == 0 {
		return nil
	}
	return calendar.Merged(hours)
}

func (s *calendarSet) intern(c *Calendar) *Calendar {
	maps.DeleteFunc(c.Days, func(day int, hours Hours) bool { return slices.Equal(hours, c.Week[calendar.Weekday(day)]) })
	key := fmt.Sprint(c.Week, c.Runs())
	c.origin, s.byHours[key] = s.first, cmp.Or(s.byHours[key], c)
	s.settled[s.byHours[key]] = s.byHours[key]
	return s.byHours[key]
}

// both is when two settled calendars are open, and either when one of them is. They pass over one that is nil.
func (s *calendarSet) both(a, b *Calendar) *Calendar   { return s.combine(combination{a, b, false}) }
func (s *calendarSet) either(a, b *Calendar) *Calendar { return s.combine(combination{a, b, true}) }

func (s *calendarSet) combine(c combination) *Calendar {
	if c.a == nil || c.b == nil || c.a == c.b {
		return cmp.Or(c.a, c.b)
	} else if s.combined[c] != nil {
		return s.combined[c]
	}
	join, word := overlap, " and "
	if c.either {
		join, word = func(a, b Hours) Hours { return withinDay(nil, slices.Concat(a, b)) }, " or "
	}
	joined := &Calendar{Name: fault.Shorten(c.a.Name + word + c.b.Name), Place: c.a.Place, Days: map[int]Hours{}}
	for weekday := range joined.Week {
		joined.Week[weekday] = join(c.a.Week[weekday], c.b.Week[weekday])
	}
	for _, days := range []map[int]Hours{c.a.Days, c.b.Days} {
		for day := range days {
			joined.Days[day] = join(c.a.On(day), c.b.On(day))
		}
	}
	s.combined[c] = s.intern(joined)
	return s.combined[c]
}

func overlap(a, b Hours) (common Hours) {
	for _, p := range a {
		for _, q := range b {
			common = append(common, calendar.Period{From: max(p.From, q.From), To: min(p.To, q.To)})
		}
	}
	return withinDay(nil, common)
}
