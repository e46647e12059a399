package mermaid

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/toolplan"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

type reader struct {
	*toolplan.Plan
	*chart
	byID map[string]*bar
	// offWeekdays counts from Monday. ByDate has the days that are named, and whether they are off.
	offWeekdays [7]bool
	byDate      map[int]bool
}

// Read reads a plan, and throws a fault if it cannot. Its saved dates are those that Mermaid draws.
func Read(text []byte) *toolplan.Plan { return read(text).Plan }

func read(text []byte) *reader {
	r := &reader{Plan: &toolplan.Plan{Tool: "Mermaid"}, chart: parse(text), byID: map[string]*bar{}, byDate: map[int]bool{}}
	r.readDaysOff()
	var tasks []*bar
	for _, b := range r.bars {
		if !b.IsSummary {
			tasks, r.byID[b.ID] = append(tasks, b), b
		}
		if !slices.Contains(b.tags, "vert") {
			r.Tasks = append(r.Tasks, &b.Task)
		}
	}
	r.place(tasks)
	r.layOutDays(tasks)
	if !r.format.hasYear() {
		r.Warn("The chart's dates have no year, so it was put in January 2000")
	}
	return r
}

func (r *reader) readDaysOff() {
	for _, word := range r.excluded {
		for day := range time.Weekday(7) {
			first := map[bool]time.Weekday{true: time.Friday, false: time.Saturday}[r.weekend == "friday"]
			if strings.EqualFold(word, day.String()) || word == "weekends" && (day == first || day == (first+1)%7) {
				r.offWeekdays[(day+6)%7] = true
			}
		}
	}
	for at, word := range slices.Concat(r.excluded, r.included) {
		if date, valid := r.format.parse(word); valid {
			r.byDate[date.Day()] = at < len(r.excluded)
		}
	}
	if !slices.Contains(r.offWeekdays[:], false) {
		fault.Place{Line: r.first + 1}.Failf("the chart excludes every day of the week")
	}
}

func (r *reader) isOff(day int) bool {
	if off, named := r.byDate[day]; named {
		return off
	}
	return r.offWeekdays[calendar.Weekday(day)]
}

// named lists the tasks after a word such as "after", and reports whether a field starts with that.
func (r *reader) named(b *bar, field, word string) (others []*bar, found bool) {
	ids := strings.Fields(field)
	if len(ids) < 2 || ids[0] != word {
		return nil, false
	}
	for _, id := range ids[1:] {
		if r.byID[id] == nil {
			r.Warn("A link to an id that no task has was left out", b.Name+" "+word+" "+id)
		} else {
			others = append(others, r.byID[id])
		}
	}
	return others, true
}

func (r *reader) predecessors(b *bar) (earlier []*bar, found bool) {
	if b.from == "" && b.previous != nil {
		return []*bar{b.previous}, true
	}
	return r.named(b, b.from, "after")
}

// place works out each start and each end after those that it refers to.
func (r *reader) place(tasks []*bar) {
	number := map[*bar]int{}
	for i, b := range tasks {
		number[b] = i
		if _, follows := r.predecessors(b); !follows {
			b.Start = r.date(b, b.from)
			b.EarliestStart, r.Start = b.Start, toolplan.Earlier(r.Start, b.Start)
		}
	}
	order, cycle := model.TopologicalOrder(2*len(tasks), func(node int) (needed []int) {
		b, isEnd := tasks[node/2], node%2
		others, _ := r.predecessors(b)
		if isEnd == 1 {
			others, _ = r.named(b, b.to, "until")
			needed = []int{node - 1}
		}
		for _, other := range others {
			needed = append(needed, 2*number[other]+1-isEnd)
		}
		return needed
	})
	if cycle != nil {
		tasks[cycle[0]/2].Place.Failf("the dates of %q depend on themselves, through \"after\" or \"until\"", tasks[cycle[0]/2].Name)
	} else if r.Start == 0 && tasks != nil {
		tasks[0].Place.Failf("no task has a date to start on")
	}
	for _, node := range order {
		if b := tasks[node/2]; node%2 == 0 {
			r.placeStart(b)
		} else {
			r.placeEnd(b)
		}
	}
}

func (r *reader) date(b *bar, field string) toolplan.Moment {
	date, valid := r.format.parse(field)
	if field == "" {
		b.Place.Failf(`the first task needs a start: a date, or "after" and an id`)
	} else if !valid {
		b.Place.Failf("%q is no date in the format %s", fault.Shorten(field), fault.Shorten(string(r.format)))
	}
	return date
}

func (r *reader) placeStart(b *bar) {
	earlier, _ := r.predecessors(b)
	for _, other := range earlier {
		if b.Start = max(b.Start, other.Finish); slices.Contains(other.tags, "vert") {
			b.EarliestStart = max(b.EarliestStart, other.Finish)
		}
	}
	commented, _ := r.named(b, "after "+strings.Join(b.commented, " "), "after")
	for _, other := range append(earlier, commented...) {
		b.Links = append(b.Links, toolplan.Link{From: &other.Task, Type: "FS"})
	}
	b.Start = cmp.Or(b.Start, r.Start)
}

// placeEnd lets each excluded day put the end off by one, unless that is written as an ISO date.
func (r *reader) placeEnd(b *bar) {
	later, until := r.named(b, b.to, "until")
	for _, other := range later {
		b.Finish = toolplan.Earlier(b.Finish, other.Start)
	}
	if date, isDate := r.format.parse(b.to); isDate {
		b.Finish = date + map[bool]toolplan.Moment{true: calendar.Day}[r.inclusiveEnds]
	} else if end, isLength := after(b.Start, b.to); isLength {
		b.Finish = end
	} else if !until && !slices.Contains(b.tags, "milestone") && b.to != "0" {
		b.Place.Failf("%q is no date in the format %s, and no duration such as 3d", fault.Shorten(b.to), fault.Shorten(string(r.format)))
	}
	if b.Finish = max(b.Finish, b.Start); max(b.Finish.Day(), b.Start.Day())-r.Start.Day() > calendar.MostDays {
		b.Place.Failf("%q ends more than a hundred years after the chart starts", b.Name)
	}
	if date, isISO := calendar.ParseDate(b.to); !isISO || !date.Bare {
		for day := b.Start + calendar.Day; day <= b.Finish; day += calendar.Day {
			if r.isOff(day.Day()) {
				b.Finish += calendar.Day
			}
		}
	}
}

// layOutDays takes office hours for a chart of whole days. Otherwise a day has 24 hours, as it has for Mermaid.
func (r *reader) layOutDays(tasks []*bar) {
	hours := toolplan.Office().Week[0]
	if slices.ContainsFunc(tasks, func(b *bar) bool { return b.Start%calendar.Day != 0 || b.Finish%calendar.Day != 0 }) {
		hours, r.DayMinutes, r.Unit = toolplan.WholeDay(), calendar.Day, "hour"
	}
	r.Calendar = &toolplan.Calendar{Name: "working days"}
	for weekday, off := range r.offWeekdays {
		r.Calendar.Week[weekday] = map[bool]toolplan.Hours{false: hours}[off]
	}
	for day, off := range r.byDate {
		r.Calendar.Rules = append(r.Calendar.Rules, toolplan.EveryDay(day, day, map[bool]toolplan.Hours{false: hours}[off]))
	}
	r.Start += toolplan.Moment(hours[0].From)
	for _, b := range tasks {
		b.TakesSavedLength, b.EndsAfterDuration, b.StartsWhenOpen = true, true, true
		b.EndsWork = b.EarliestStart == 0 && b.Start == b.Finish
		if slices.Contains(b.tags, "done") {
			b.Remaining, b.ActualStart = new(0), b.Start
		}
	}
}
