package generate

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
)

// Changing is a problem, and changes that replace a share of its constraints. Both are JSON.
type Changing struct{ Problem, Changes []byte }

type object = map[string]any

// ChangingCSP makes a random binary problem of the classes on which pdeg was tried: the density is
// the share of the pairs of variables that are constrained. Each changed constraint gets new pairs of values.
func ChangingCSP(variables, values int, density, tightness, changed float64, seed int) (Changing, error) {
	if err := cmp.Or(
		within("the number of variables", variables, 2, 200),
		within("the number of values", values, 1, 20),
		within("the density", density, 0, 1),
		within("the tightness", tightness, 0, 1),
		within("the share changed", changed, 0, 1),
	); err != nil {
		return Changing{}, err
	}
	state := mulberry(seed)
	var declared, constraints []object
	var pairs [][]string
	for x := range variables {
		declared = append(declared, object{"name": fmt.Sprint("x", x), "min": 0, "max": values - 1})
		for y := range x {
			pairs = append(pairs, []string{fmt.Sprint("x", y), fmt.Sprint("x", x)})
		}
	}
	table := func(scope any) object {
		forbidden := appendPairs(nil, state.sample(values*values, share(tightness, values*values)), values)
		return object{"type": "table", "scope": scope, "forbidden": json.RawMessage(forbidden)}
	}
	for _, pair := range state.sample(len(pairs), share(density, len(pairs))) {
		constraints = append(constraints, table(pairs[pair]))
	}
	return state.replace(declared, constraints, changed, func(i int) object { return table(constraints[i]["scope"]) })
}

// Meetings is a class of meeting scheduling problems. Each meeting needs a slot at which all who
// attend it are available, and two with someone in common may not overlap.
type Meetings struct {
	Meetings, Participants, MeetingsEach int
	Days, HoursPerDay, Duration          int
	// Availability is the share of the hours at which each participant is free.
	Availability float64
}

// Changing makes a problem of the class. A changed constraint asks for an hour between its two meetings.
func (m *Meetings) Changing(changed float64, seed int) (Changing, error) {
	if err := cmp.Or(
		within("the number of meetings", m.Meetings, 1, 500),
		within("the number of participants", m.Participants, 1, 500),
		within("the number of meetings for each participant", m.MeetingsEach, 0, m.Meetings),
		within("the number of days", m.Days, 1, 366),
		within("the number of hours in a day", m.HoursPerDay, 1, 24),
		within("the duration", m.Duration, 1, m.HoursPerDay),
		within("the availability", m.Availability, 0, 1),
		within("the share changed", changed, 0, 1),
	); err != nil {
		return Changing{}, err
	}
	state, hours := mulberry(seed), m.Days*m.HoursPerDay
	attendees, available := make([][]int, m.Meetings), make([][]int, m.Participants)
	for person := range available {
		available[person] = state.sample(hours, share(m.Availability, hours))
		for _, meeting := range state.sample(m.Meetings, m.MeetingsEach) {
			attendees[meeting] = append(attendees[meeting], person)
		}
	}
	var declared, constraints []object
	var pairs [][2]int
	apart := func(pair [2]int, gap int) object {
		return object{"type": "expression", "expression": fmt.Sprintf("abs(m%d - m%d) >= %d", pair[0], pair[1], gap)}
	}
	for meeting, people := range attendees {
		slots := m.slots(people, available)
		if slots == nil {
			return Changing{}, fault.Errorf("with this seed, those who attend meeting %d are never all available; raise the availability, or try another seed", meeting)
		}
		declared = append(declared, object{"name": fmt.Sprint("m", meeting), "values": slots})
		for other := range meeting {
			if slices.ContainsFunc(people, func(person int) bool { return slices.Contains(attendees[other], person) }) {
				pairs, constraints = append(pairs, [2]int{other, meeting}), append(constraints, apart([2]int{other, meeting}, m.Duration))
			}
		}
	}
	return state.replace(declared, constraints, changed, func(i int) object { return apart(pairs[i], m.Duration+1) })
}

// slots lists the hours at which these people can all meet, and be done that day.
func (m *Meetings) slots(people []int, available [][]int) (slots []int) {
	for start := range m.Days * m.HoursPerDay {
		fits := start%m.HoursPerDay+m.Duration <= m.HoursPerDay
		for hour := start; hour < start+m.Duration; hour++ {
			fits = fits && !slices.ContainsFunc(people, func(person int) bool { return !slices.Contains(available[person], hour) })
		}
		if fits {
			slots = append(slots, start)
		}
	}
	return slots
}

// replace names the constraints, and replaces a share of them, rounded up.
func (state *mulberry) replace(variables, constraints []object, changed float64, replacement func(i int) object) (c Changing, err error) {
	for i, constraint := range constraints {
		constraint["name"] = fmt.Sprint("c", i)
	}
	changes := []object{}
	for _, i := range state.sample(len(constraints), int(math.Ceil(changed*float64(len(constraints))-1e-9))) {
		added := replacement(i)
		added["name"] = constraints[i]["name"]
		changes = append(changes, object{"type": "remove", "name": added["name"]}, object{"type": "add", "constraint": added})
	}
	if c.Problem, err = json.Marshal(object{"leeway": 1, "variables": variables, "constraints": append([]object{}, constraints...)}); err == nil {
		c.Changes, err = json.Marshal(changes)
	}
	return c, err
}

func share(fraction float64, of int) int { return int(math.Round(fraction * float64(of))) }
