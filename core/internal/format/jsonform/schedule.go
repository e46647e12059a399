package jsonform

import (
	"cmp"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// scheduleKeys are those of a problem that only go with tasks.
func scheduleKeys() []string {
	return []string{"resources", "horizon", "start", "unit", "hoursPerDay", "daysPerWeek", "calendar", "calendars", "risks"}
}

// ReadSchedule reads what WriteSchedule has written.
func ReadSchedule(text []byte) (*draft.Schedule, error) {
	root, err := jsondoc.Parse(text)
	if err != nil {
		return nil, err
	}
	checkVersion(root.Get("leeway"))
	root.Need("tasks")
	return cmp.Or(readSchedule(root), &draft.Schedule{}), root.Err()
}

// readSchedule reads the tasks and all that goes with them. It is nil if there are none.
func readSchedule(root jsondoc.Node) *draft.Schedule {
	s := &draft.Schedule{Place: root.Place(), Scale: readScale(root), Calendar: ref(root.Get("calendar")), Horizon: Moment(root.Get("horizon"))}
	if start := root.Get("start"); start.Present() {
		s.Start, s.Place = new(date(start)), start.Place()
	}
	if unit := root.Get("unit"); unit.Present() {
		if s.Unit = strings.TrimSuffix(unit.Text(), "s"); !slices.Contains(draft.Units(), s.Unit) {
			unit.Failf("%s", fault.Unknown("unit", unit.Text(), draft.Units()))
		}
	}
	s.HoursPerDay, s.DaysPerWeek = positive(root.Get("hoursPerDay"), 24), positive(root.Get("daysPerWeek"), 7)
	for item := range root.Get("calendars").Items() {
		s.Calendars = append(s.Calendars, readCalendar(item))
	}
	for item := range root.Get("resources").Items() {
		s.Resources = append(s.Resources, readResource(item))
	}
	for item := range root.Get("risks").Items() {
		s.Risks = append(s.Risks, readRisk(item))
	}
	fields := taskFields()
	s.Tasks = slices.Grow(s.Tasks, root.Get("tasks").Len())
	for item := range root.Get("tasks").Items() {
		s.Tasks = append(s.Tasks, readTask(item, fields))
	}
	if s.Tasks != nil {
		return s
	}
	root.Get("resources").Failf(`there are resources but no "tasks"`)
	root.Get("risks").Failf(`there are risks but no "tasks"`)
	for _, key := range scheduleKeys() {
		root.Get(key).Failf(`there is a %s but no "tasks"`, key)
	}
	return nil
}

func ref(node jsondoc.Node) draft.Ref {
	if !node.Present() {
		return draft.Ref{}
	}
	return draft.Ref{Name: node.Text(), Place: node.Place()}
}

// quantity reads a time or an amount.
func quantity(node jsondoc.Node) float64 { return node.NumberFrom(0) }

func positive(node jsondoc.Node, most float64) float64 {
	v := node.NumberFrom(model.MinValue)
	if v <= 0 || v > most {
		node.Failf("expected more than 0 and at most %s, found %s", draft.Number(most), node.Raw())
	}
	return v
}

func date(node jsondoc.Node) calendar.Date {
	date, valid := calendar.ParseDate(node.Text())
	if !valid {
		node.Failf("%q is no date; write one that exists as 2027-03-01 or 2027-03-01T08:00, with no zone", fault.Shorten(node.Text()))
	}
	return date
}

// Moment reads a date or a time. It is nil if the node is absent.
func Moment(node jsondoc.Node) *draft.Moment {
	switch {
	case !node.Present():
		return nil
	case node.IsText():
		return &draft.Moment{Date: new(date(node)), Place: node.Place()}
	}
	return &draft.Moment{Time: quantity(node), Place: node.Place()}
}

func readResource(item jsondoc.Node) draft.Resource {
	item.Allow("name", "capacity", "breaks", "calendar", "members", "renewable", "changeovers", "failures")
	r := draft.Resource{Ref: draft.Ref{Place: item.Place(), Name: item.Need("name").Text()}, Capacity: 1, Calendar: ref(item.Get("calendar"))}
	r.Stock, r.Breaks = item.Get("renewable").Present() && !item.Get("renewable").Bool(), readBreaks(item.Get("breaks"))
	r.Failures = readFailures(item.Get("failures"))
	if capacity := item.Get("capacity"); capacity.Present() {
		if r.Capacity = capacity.NumberFrom(model.MinValue); r.Capacity < 0 || r.Capacity == 0 && !r.Stock {
			capacity.Failf("expected more than 0, found %s", capacity.Raw())
		}
	}
	for member := range item.Get("members").Items() {
		r.Members = append(r.Members, ref(member))
	}
	if r.Members == nil {
		item.Get("members").Failf("a group needs members")
	} else if capacity := item.Get("capacity"); r.Capacity != float64(len(r.Members)) {
		capacity.Failf("the capacity of a group is the number of its members")
	}
	changeovers := item.Get("changeovers")
	if !changeovers.IsObject() {
		r.AnyChangeover = quantity(changeovers)
		return r
	}
	for from, row := range changeovers.Fields() {
		for to, time := range row.Fields() {
			r.Changeovers = append(r.Changeovers, draft.Changeover{From: from.Text(), To: to.Text(), Time: quantity(time)})
		}
	}
	return r
}

func readBreaks(list jsondoc.Node) (breaks []draft.Break) {
	for item := range list.Items() {
		var from, to *draft.Moment
		var by float64
		if item.IsObject() {
			item.Allow("from", "to", "by")
			from, to, by = Moment(item.Need("from")), Moment(item.Get("to")), positive(item.Get("by"), model.MaxValue)
		} else if ends := slices.Collect(item.Items()); len(ends) == 2 {
			from, to = Moment(ends[0]), Moment(ends[1])
		} else {
			item.Failf(`a break is a pair [from, to], or an object with "from", and perhaps "to" and "by"`)
		}
		if from != nil {
			from.Place = item.Place()
			breaks = append(breaks, draft.Break{From: *from, To: to, By: by})
		}
	}
	return breaks
}
