package core

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/leeway-solver/leeway/core/internal/testkit"
)

// frame starts on a Monday, in office hours.
const frame = `{"leeway": 2, "start": "2027-03-01T08:00", "unit": "hour", "calendar": "office",
	"calendars": [{"name": "office", "exceptions": [],
		"week": {"mon": ["08:00-12:00", "13:00-17:00"], "tue": ["08:00-12:00", "13:00-17:00"], "wed": ["08:00-12:00", "13:00-17:00"]}}],
	"resources": [{"name": "booth"}, {"name": "Fitter A"}, {"name": "Fitter B"}, {"name": "fitters", "members": ["Fitter A", "Fitter B"]}],
	"tasks": [{"name": "frame"},
		{"name": "pour", "id": "7", "parent": "frame", "duration": 6, "uses": {"fitters": 1}},
		{"name": "strip", "parent": "frame", "after": [{"task": "pour", "lag": 24, "elapsed": true}],
			"modes": [{"duration": 4, "uses": {"fitters": 1}}, {"duration": 2, "uses": {"fitters": 2}}]},
		{"name": "paint", "duration": 3, "uses": {"booth": 1}, "after": ["frame"], "due": "2027-03-02", "weight": 2}]}`

func datesOf(rows []Row) (text string) {
	for _, row := range rows {
		text += fmt.Sprintf("%s %s %s; ", row.Name, row.StartsAt[8:], row.EndsAt[8:])
	}
	return text
}

func TestDatedPlanComesBackWithDatesAndPeople(t *testing.T) {
	r := shortest(t, frame)
	if got := datesOf(r.Tasks); got != "pour 01T08:00 01T15:00; strip 02T15:00 02T17:00; paint 03T08:00 03T11:00; " {
		t.Errorf("got %s", got)
	}
	if r.Leeway != 2 || r.Tasks[0].ID != "7" || !slices.Equal(r.Tasks[1].Resources, []string{"Fitter A", "Fitter B"}) || *r.Lateness != 6 || *r.Objective != 19 {
		t.Errorf("got %+v", r)
	}
}

func TestHoursMayPassMidnight(t *testing.T) {
	r := shortest(t, `{"start": "2027-03-05", "unit": "minute", "calendar": "night", "calendars": [{"name": "night", "week": {"fri": ["22:00-06:00"], "mon": ["22:00-06:00"]}}],
		"tasks": [{"name": "bake", "duration": 500}, {"name": "two years", "duration": 99840, "after": ["bake"]}]}`)
	if r.Tasks[0].StartsAt != "2027-03-05T22:00" || r.Tasks[0].EndsAt != "2027-03-08T22:20" || r.FinishesAt != "2029-03-05T22:20" {
		t.Errorf("got %+v", r.Tasks)
	}
}

func TestAResultOutlivesAChangeOfCalendar(t *testing.T) {
	planned := solvedWith(t, mustRead(t, strings.Replace(frame, `"duration": 6,`, `"duration": 6, "release": "2027-03-02",`, 1)), `{"goal": "optimal"}`)
	stored, _ := json.Marshal(planned)
	exported, _ := mustRead(t, frame).Export(planned, "csv")
	closed := mustRead(t, strings.Replace(frame, `"exceptions": []`, `"exceptions": [{"from": "2027-03-01", "hours": ["08:00-09:00"]}]`, 1))
	for _, text := range [][]byte{stored, exported} {
		old, err := closed.ReadSolution(text)
		if err != nil {
			t.Fatal(err)
		}
		if r := repaired(t, closed, old, "[]", Options{}); *r.Distance != 0 || datesOf(r.Tasks) != datesOf(planned.Tasks) {
			t.Errorf("%s became %s", text, datesOf(r.Tasks))
		}
	}
}

func TestLinksFollowRealLengthsThroughMishaps(t *testing.T) {
	p := mustRead(t, frame)
	old := shortest(t, frame)
	who := old.Tasks[0].Resources[0]
	for changes, want := range map[string]string{
		`{"type": "overrun", "task": "pour", "by": 0.5}`:                                                           "pour 01T08:00 01T15:30; strip 02T15:30 03T08:30; paint 03T08:30 03T11:30; ",
		`{"type": "overrun", "task": "pour", "by": -2}`:                                                            "pour 01T08:00 01T12:00; strip 02T13:00 02T15:00; paint 02T15:00 03T09:00; ",
		`{"type": "breakdown", "resource": "` + who + `", "from": "2027-03-01T10:00", "to": "2027-03-01T11:00"}`:   "pour 01T08:00 01T16:00; strip 02T16:00 03T09:00; paint 03T09:00 03T12:00; ",
		`{"type": "progress", "task": "pour", "actualStart": "2027-03-01T09:00", "remaining": 7}`:                  "pour 01T09:00 02T09:00; strip 03T09:00 03T11:00; paint 03T11:00 03T15:00; ",
		`{"type": "progress", "task": "pour", "actualStart": "2027-03-01T08:00", "actualEnd": "2027-03-01T09:00"}`: "pour 01T08:00 01T09:00; strip 02T09:00 02T11:00; paint 02T11:00 02T15:00; ",
		`{"type": "remove", "resource": "` + who + `"}`:                                                            "pour 01T10:00 01T17:00; strip 03T08:00 03T12:00; paint 03T13:00 03T16:00; ",
	} {
		r := repaired(t, p, old.Solution, "["+changes+"]", mustOptions(t, `{"now": "2027-03-01T10:00", "distance": "balanced", "allowance": 0}`))
		if r.Status != Optimal || datesOf(r.Tasks) != want {
			t.Errorf("%s gave %s: %s", changes, r.Status, datesOf(r.Tasks))
			continue
		}
		if report, err := Evaluate(t.Context(), mustRead(t, string(r.Problem)), r.Solution, Options{Effort: 1000}); err != nil || !report.Valid {
			t.Errorf("%s: the changed problem gives %+v, %v", changes, report, err)
		}
	}
}

func TestATaskThatHasLostItsOnlyMachineIsNamed(t *testing.T) {
	r := repaired(t, mustRead(t, frame), shortest(t, frame).Solution, `[{"type": "remove", "resource": "booth"}]`, Options{})
	if all := fmt.Sprint(r.Conflict); r.Status != Infeasible || !strings.Contains(all, "booth is removed, and paint cannot do without it") {
		t.Errorf("got %s with %s", r.Status, all)
	}
}

func TestAShortageWithinABreakHindersNoTaskThatPauses(t *testing.T) {
	r := shortest(t, `{"resources": [{"name": "oven", "breaks": [[2, 5], {"from": 3, "to": 4, "by": 0.5}]}],
		"tasks": [{"name": "bake", "duration": 3, "pauses": true, "uses": {"oven": 1}}]}`)
	if r.Status != Optimal || *r.Objective != 6 {
		t.Errorf("got %s with %+v", r.Status, r.Tasks)
	}
}

func TestWhatHasHappenedStandsAndIsWarnedOf(t *testing.T) {
	r := solvedWith(t, mustRead(t, `{"resources": [{"name": "saw"}], "tasks": [
		{"name": "a", "duration": 4, "uses": {"saw": 1}, "actualStart": 1},
		{"name": "b", "duration": 2, "uses": {"saw": 1}, "after": ["a"], "actualStart": 0, "actualEnd": 3},
		{"name": "c", "duration": 1, "uses": {"saw": 1}}]}`), `{"goal": "optimal", "now": 3}`)
	if expectShortest(t, "progress", r, 6); len(r.Warnings) != 2 {
		t.Errorf("got %q", r.Warnings)
	}
}

func TestWrittenObjectivesAndExpressionsKnowEndsAndLateness(t *testing.T) {
	const tasks = `"scale": 2, "resources": [{"name": "m"}], "tasks": [{"name": "a", "duration": 1.5, "uses": {"m": 1}, "due": 2}, {"name": "b", "duration": 3, "uses": {"m": 1}, "due": 1, "weight": 3}]`
	for rest, want := range map[string]float64{
		`"objective": {"minimize": "makespan + 2 * lateness"}`:                                  4.5 + 2*8.5,
		`"objective": {"minimize": "end(a)"}, "constraints": ["a >= duration(b) - 0.5"]`:        4,
		`"objective": {"minimize": "makespan"}, "constraints": ["b >= end(a) + 2.5", "a <= 1"]`: 7,
	} {
		expectShortest(t, rest, shortest(t, "{"+tasks+", "+rest+"}"), want)
	}
}

func TestBadPlansNameTheCauseAndTheLine(t *testing.T) {
	for _, c := range []struct {
		old, bad string
		line     int
		cause    string
	}{
		{`"name": "booth"`, `"name": "booth", "calendar": "ofice"`, 4, `unknown calendar "ofice"; did you mean "office"`},
		{`"2027-03-02"`, `"2027-02-29"`, 9, "is no date"},
		{`"08:00-12:00"`, `"8 to 12"`, 3, "expected hours"},
		{`"duration": 6,`, `"duration": 6, "after": [{"task": "paint", "type": "SS"}],`, 6, "cycle"},
		{`"duration": 6,`, `"duration": 6, "after": ["frame"],`, 6, "the summary that it lies in"},
		{`"lag": 24,`, `"lag": 24, "maxLag": 3,`, 7, "less than the lag"},
		{`"lag": 24,`, `"type": "FX",`, 7, "type of link"},
		{`"Fitter B"]`, `"Fitter C"]`, 4, `"Fitter C"`},
		{`"unit": "hour",`, ``, 1, `needs a "unit"`},
		{`"duration": 6,`, `"duration": 6, "pauses": false,`, 6, "may not pause"},
	} {
		_, err := Read([]byte(strings.Replace(frame, c.old, c.bad, 1)), "")
		expectFault(t, err, c.line, c.cause)
	}
	_, err := Read([]byte(`{"start": "2027-03-01", "unit": "day",
		"calendars": [{"name": "shut", "week": {}}], "tasks": [{"name": "a", "duration": 1, "calendar": "shut"}]}`), "")
	expectFault(t, err, 2, "never opens")
}

func TestOnlyWhatIsNewIsWrittenAsVersion2(t *testing.T) {
	for text, version := range map[string]int{workshop: 1, cleanSheet: 1, psplib: 1, flexible: 1, frame: 2, "task,duration,after\na,2,\nb,1,aSS+1": 2} {
		converted, _ := mustRead(t, text).Convert("json")
		var stored struct{ Leeway int }
		if err := json.Unmarshal(converted, &stored); err != nil || max(stored.Leeway, 1) != version || shortest(t, text).Leeway != version {
			t.Errorf("%s is written as %s", text, converted)
		}
	}
	old := Solution{"cut": 2, "trim": 14, "sand": 6}
	if r := repaired(t, mustRead(t, workshop), old, `[{"type": "breakdown", "resource": "crew", "from": 0, "to": 3, "by": 2}]`, Options{}); !bytes.Contains(r.Problem, []byte(`"leeway":2`)) {
		t.Errorf("got %s", r.Problem)
	}
}

func TestProjectsWithModesAndStocks(t *testing.T) {
	const modes = `- nonrenewable : 1 N
PRECEDENCE RELATIONS:
jobnr. #modes #successors successors
1 2 0
2 2 0
REQUESTS/DURATIONS
jobnr. mode duration R 1 N 1
1 1 2 2 5
  2 6 1 1
2 1 3 1 4
  2 7 1 2
RESOURCE AVAILABILITIES
R 1 N 1
2 `
	for stock, want := range map[string]float64{"9": 5, "7": 6, "3": 7} {
		expectShortest(t, stock, shortest(t, modes+stock), want)
	}
	expectInfeasible(t, shortest(t, modes+"2"))
}

func TestATeamSettlesLatenessAsOneWorkerDoes(t *testing.T) {
	forEachFeature(t, func(c *datedCase) {
		options := Options{Goal: testkit.Pick(c.drawer, "optimal", "feasible"), Workers: 3, TimeLimit: 600}
		r, err := Solve(t.Context(), c.problem, options)
		if err != nil {
			c.Fatal(err)
		}
		if options.Goal == "optimal" {
			c.expectLeast(r, c.byObjective)
		} else if r.Status == Infeasible != (c.solutions == nil) {
			c.Fatalf("got %s", r.Status)
		}
	})
}
