package dated

import (
	"fmt"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/testkit"
)

// Feature adds one kind of thing to a plan.
type Feature struct {
	Name string
	add  func(*drawer)
}

// Features lists all, in the order in which they are added.
func Features() []Feature {
	return []Feature{
		{"calendars", (*drawer).addCalendars}, {"groups", (*drawer).addGroup}, {"fractions", (*drawer).addPool},
		{"modes", (*drawer).addModes}, {"stocks", (*drawer).addStock}, {"changeovers", (*drawer).addChangeovers},
		{"breaks", (*drawer).addBreaks}, {"pauses", (*drawer).addPauses}, {"summaries", (*drawer).addSummary},
		{"links", (*drawer).addLinks}, {"elapsed", (*drawer).addElapsedLink}, {"dues", (*drawer).addDues},
		{"windows", (*drawer).addWindows}, {"progress", (*drawer).addProgress},
	}
}

type drawer struct {
	*testkit.Drawer
	*Plan
	machine *Resource
}

// Draw gives a plan of three or four tasks around one machine, with these features.
func Draw(source *testkit.Drawer, features []Feature) *Plan {
	d := &drawer{Drawer: source, Plan: &Plan{}}
	d.calendar()
	d.machine = d.resource(&Resource{Name: "machine", Capacity: 1})
	for i := range 3 + d.Between(0, 4)/4 {
		t := &Task{Name: fmt.Sprint("t", i), Modes: []Mode{{d.Between(1, 3), map[*Resource]float64{}}}}
		if !d.OneIn(3) {
			t.Modes[0].Uses[d.machine] = 1
		}
		d.Tasks = append(d.Tasks, t)
	}
	for _, feature := range features {
		feature.add(d)
	}
	return d.Plan
}

// Hour is one around the working day.
func Hour(d *testkit.Drawer) int { return 24*d.Between(0, days-1) + d.Between(8, 12) }

func (d *drawer) task() *Task { return testkit.Pick(d.Drawer, d.Tasks...) }

// calendar always has the hours from 9 to 11 on Monday, so that any two have some in common.
func (d *drawer) calendar() *Calendar {
	c := &Calendar{Name: fmt.Sprint("c", len(d.Calendars)), Exception: d.OneIn(3)}
	for day := range c.Days {
		for hour := 8; hour <= 12; hour++ {
			if day == 0 && (hour == 9 || hour == 10) || d.Between(1, 10) <= 7 {
				c.Days[day] = append(c.Days[day], hour)
			}
		}
	}
	d.Calendars = append(d.Calendars, c)
	return c
}

func (d *drawer) resource(r *Resource) *Resource {
	d.Resources = append(d.Resources, r)
	return r
}

func (d *drawer) addCalendars() {
	if d.machine.Calendar = d.calendar(); d.OneIn(2) {
		d.task().Calendar = testkit.Pick(d.Drawer, d.Calendars...)
	}
}

func (d *drawer) addGroup() {
	group := &Resource{Name: "crew"}
	for i := range d.Between(2, 3) {
		member := d.resource(&Resource{Name: fmt.Sprint("m", i), Capacity: 1})
		if group.Members = append(group.Members, member); d.OneIn(3) {
			member.Calendar = d.calendar()
		}
	}
	d.resource(group)
	for _, t := range testkit.Some(d.Drawer, d.Tasks, 3) {
		if d.OneIn(4) {
			t.Modes[0].Uses[group.Members[0]] = 1
		} else {
			t.Modes[0].Uses[group] = testkit.Pick(d.Drawer, 1, 1, 2, 0.5)
		}
	}
}

func (d *drawer) addPool() {
	pool := d.resource(&Resource{Name: "pool", Capacity: testkit.Pick(d.Drawer, 1, 1.5, 2)})
	for _, t := range d.Tasks {
		t.Modes[0].Uses[pool] = testkit.Pick(d.Drawer, 0.25, 0.5, 0.75, 1)
	}
	if from := Hour(d.Drawer); d.OneIn(2) {
		pool.Breaks = append(pool.Breaks, Break{from, from + d.Between(1, 26), 0.5})
	}
}

// addModes gives each mode another duration, by which a result shows it.
func (d *drawer) addModes() {
	for _, t := range testkit.Some(d.Drawer, d.Tasks, 2) {
		other := Mode{t.Modes[len(t.Modes)-1].Duration + 1, map[*Resource]float64{}}
		if r := testkit.Pick(d.Drawer, d.Resources...); !d.OneIn(3) {
			other.Uses[r] = 1
		}
		t.Modes = append(t.Modes, other)
	}
}

func (d *drawer) addStock() {
	if !slices.ContainsFunc(d.Tasks, func(t *Task) bool { return len(t.Modes) > 1 }) {
		d.addModes()
	}
	stock := d.resource(&Resource{Name: "budget", Capacity: float64(d.Between(2, 6)), Stock: true})
	for _, t := range d.Tasks {
		t.Modes[0].Uses[stock] = float64(d.Between(1, len(t.Modes)+1))
	}
}

func (d *drawer) addChangeovers() {
	d.machine.Changeovers = map[string]map[string]int{"red": {"blue": d.Between(0, 3), "red": d.Between(0, 3) / 3}, "blue": {"red": d.Between(0, 3)}}
	for i, t := range d.Tasks {
		t.Family = []string{"red", "blue", testkit.Pick(d.Drawer, "red", "blue", ""), "red"}[i]
	}
}

func (d *drawer) addBreaks() {
	for _, r := range d.Resources {
		if from := Hour(d.Drawer); !r.Stock && r.Members == nil && (r == d.machine || d.OneIn(3)) {
			r.Breaks = append(r.Breaks, Break{From: from, To: from + d.Between(1, 2)})
		}
	}
}

func (d *drawer) addPauses() {
	for _, t := range testkit.Some(d.Drawer, d.Tasks, 2) {
		t.Pauses = new(t.Modes[0].Duration > 2 || d.OneIn(2))
	}
	if d.machine.Breaks == nil {
		d.addBreaks()
	}
}

func (d *drawer) link(from *Task) Link {
	l := Link{From: from, Type: testkit.Pick(d.Drawer, "FS", "FS", "SS", "FF", "SF"), Lag: testkit.Pick(d.Drawer, -2, -1, 0, 0, 1, 2)}
	if d.OneIn(3) {
		l.MaxLag = new(l.Lag + d.Between(0, 2))
	}
	return l
}

// addSummary spans the first two tasks or the last two, and makes one task a milestone.
func (d *drawer) addSummary() {
	first, last := d.Tasks[0], d.Tasks[len(d.Tasks)-1]
	summary := &Task{Name: "summary", Children: d.Tasks[:2]}
	if d.Summaries = append(d.Summaries, summary); d.OneIn(2) {
		last.Links = append(last.Links, d.link(summary))
	} else {
		summary.Children, summary.Links = d.Tasks[len(d.Tasks)-2:], []Link{d.link(first)}
	}
	if t := d.task(); d.OneIn(2) {
		t.Modes, t.Pauses = []Mode{{}}, nil
	}
}

func (d *drawer) addLinks() {
	for range 2 {
		later := d.Between(1, len(d.Tasks)-1)
		l := d.link(d.Tasks[d.Between(0, later-1)])
		if d.OneIn(4) {
			l.Calendar = d.calendar()
		}
		d.Tasks[later].Links = append(d.Tasks[later].Links, l)
	}
}

func (d *drawer) addElapsedLink() {
	later := d.Tasks[d.Between(1, len(d.Tasks)-1)]
	l := d.link(d.Tasks[0])
	if l.Lag, l.Elapsed = testkit.Pick(d.Drawer, -2, 0, 1, 2, 20, 23, 26), true; l.MaxLag != nil {
		l.MaxLag = new(l.Lag + testkit.Pick(d.Drawer, 1, 3, 24))
	}
	if later.Modes[0].Duration > 0 && l.From.Modes[0].Duration > 0 {
		later.Links = append(later.Links, l)
	}
}

func (d *drawer) addDues() {
	for _, t := range testkit.Some(d.Drawer, slices.Concat(d.Tasks, d.Summaries), 3) {
		t.Due, t.Weight = new(Hour(d.Drawer)%48), d.Between(1, 3)
	}
}

func (d *drawer) addWindows() {
	d.task().Release = new(Hour(d.Drawer) % 48)
	testkit.Pick(d.Drawer, slices.Concat(d.Tasks, d.Summaries)...).Deadline = new(24 + Hour(d.Drawer)%48)
}

// addProgress starts the first task, which follows no other, unless it has a choice.
func (d *drawer) addProgress() {
	t := d.Tasks[0]
	if len(t.Modes) > 1 || t.Modes[0].Duration == 0 {
		return
	}
	for r := range t.Modes[0].Uses {
		if r != d.machine {
			delete(t.Modes[0].Uses, r)
		}
	}
	if t.ActualStart, t.Pauses, t.Release = new(9), nil, nil; d.OneIn(2) && t.Deadline == nil && d.machine.Breaks == nil {
		t.ActualEnd = new(testkit.Pick(d.Drawer, 10, 11, 33))
	}
}
