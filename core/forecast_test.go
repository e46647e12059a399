package core

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/testkit"
	"github.com/leeway-solver/leeway/core/internal/testkit/dated"
	"github.com/leeway-solver/leeway/core/internal/testkit/uncertain"
)

func reportOf(t rapid.TB, p *Problem, solution Solution, options string) *Report {
	t.Helper()
	o := mustOptions(t, options)
	o.Effort = 1000
	return inBothBuilds(t, p, func(p *Problem) (*Report, error) { return Evaluate(context.Background(), p, solution, o) }, "evaluate", solution, json.RawMessage(strings.Replace(options, "{", `{"effort": 1000, `, 1)))
}

func expectNear(t rapid.TB, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %g, and not within %g of %g", name, got, tolerance, want)
	}
}

const manyTrials = `{"trials": 100000, `

// a is triangular from 2 over 4 to 8, so it takes more than x with the chance (8 - x)² / 24.
const oneAfterAnother = `{"tasks": [{"name": "a", "duration": 4, "optimistic": 2, "pessimistic": 8}, {"name": "b", "duration": 3, "after": ["a"]}, {"name": "c", "duration": 9, "deadline": 9}]}`

func TestAForecastHasTheExactValuesOfATinyPlan(t *testing.T) {
	f := reportOf(t, mustRead(t, oneAfterAnother), Solution{"a": 0, "b": 5, "c": 0}, manyTrials+`"horizon": 10}`).Forecast
	p80 := 11 - math.Sqrt(24*0.2)
	expectNear(t, "the drift of b", f.Tasks[1].Drift, 27.0/72, 0.007)
	expectNear(t, "the drift", f.Drift, 27.0/72/3, 4*f.Error.Drift)
	expectNear(t, "onTime", *f.OnTime, 1-1.0/24, 4**f.Error.OnTime)
	expectNear(t, "p50", f.Finish.P50, 9, 0)
	expectNear(t, "p80", f.Finish.P80, max(p80, 9), 0.02)
	expectNear(t, "p95", f.Finish.P95, 11-math.Sqrt(24*0.05), 0.03)
	expectNear(t, "the chance that a is critical", f.Tasks[0].Critical, 4.0/24, 0.005)
	expectNear(t, "the chance that c is critical", f.Tasks[2].Critical, 20.0/24, 0.005)
	trials := 0
	for _, bin := range f.Finish.Histogram {
		trials += bin.Trials
	}
	if trials != f.Trials || f.Spread != "none" || len(f.Dues) != 1 || f.Dues[0] != (Chance{Name: "c", Kind: "deadline", By: 9, Chance: 1}) {
		t.Errorf("got %+v", f)
	}
}

func TestEachKindOfUncertaintyHasItsMean(t *testing.T) {
	const saw, task = `"resources": [{"name": "saw", "failures": {"every": 20, "lasts": 4}}], `, `"tasks": [{"name": "a", "duration": 10`
	for _, c := range []struct {
		problem, options string
		mean             float64
	}{
		{task + `}]`, `"seed": 0`, 10 * (0.8 + 1 + 1.4) / 3},
		{task + `}]`, `"spread": "low"`, 10 * (0.95 + 1 + 1.15) / 3},
		{task + `}]`, `"spread": "high", "distribution": "pert"`, 10 * (0.8 + 4 + 2) / 6},
		{task + `, "pessimistic": 16}]`, `"seed": 0`, 12},
		{task + `, "optimistic": 4, "pessimistic": 28}]`, `"distribution": "pert"`, 12},
		{task + `}], "risks": [{"name": "rain", "chance": 0.25, "tasks": ["a"], "adds": 8}]`, `"spread": "none"`, 12},
		{task + `}], "risks": [{"name": "rain", "chance": 0.25, "tasks": ["a"], "factor": 3}]`, `"spread": "none"`, 15},
		{saw + task + `, "uses": {"saw": 1}}]`, `"spread": "none"`, 12},
		{strings.Replace(saw, `20, "lasts": 4`, `0.02, "lasts": 0.004`, 1) + task + `, "uses": {"saw": 1}}]`, `"spread": "none"`, 12},
		// Only the four that remain vary, in proportion.
		{task + `, "pessimistic": 25, "actualStart": 0}]`, `"now": 6`, 12},
		{task + `, "pessimistic": 25, "actualStart": 0, "remaining": 2}]`, `"now": 9`, 12},
		{task + `, "pessimistic": 25, "actualStart": 0, "actualEnd": 12}]`, `"now": 12`, 12},
	} {
		f := reportOf(t, mustRead(t, "{"+c.problem+"}"), Solution{"a": 0}, manyTrials+c.options+"}").Forecast
		expectNear(t, c.problem+c.options, f.Finish.Mean, c.mean, 0.08)
	}
}

func TestEstimatesFollowTheMode(t *testing.T) {
	p := mustRead(t, `{"tasks": [{"name": "a", "pessimistic": 16, "modes": [{"duration": 10}, {"duration": 5}, {"duration": 6, "pessimistic": 15}]}]}`)
	for mode, mean := range []float64{12, 6, 9} {
		expectNear(t, "the mean", reportOf(t, p, Solution{"a": 0, "a_mode": mode + 1}, `{"seed": 0}`).Forecast.Finish.Mean, mean, 0.08)
	}
}

func TestOneDrawOfARiskHitsAllItsTasks(t *testing.T) {
	for _, victims := range []string{`"a", "b"`, `"outside"`, `"crew"`} {
		p := mustRead(t, `{"resources": [{"name": "Mason"}, {"name": "crew", "members": ["Mason"]}],
			"tasks": [{"name": "outside"}, {"name": "a", "parent": "outside", "duration": 2, "uses": {"crew": 1}},
			{"name": "b", "parent": "outside", "duration": 2, "uses": {"Mason": 1}, "due": 5}, {"name": "done", "parent": "outside", "duration": 0, "after": ["b"]}],
			"risks": [{"name": "rain", "chance": 0.3, "tasks": [`+victims+`], "adds": 3}]}`)
		f := reportOf(t, p, Solution{"a": 0, "b": 2, "done": 4, "a_crew_1": 1}, manyTrials+`"spread": "none", "horizon": 9}`).Forecast
		rain := f.Risks[0]
		if f.Finish.P50 != 4 || f.Finish.P80 != 10 || rain.Sooner != 6 || rain.Drift != f.Drift || f.Tasks[0].Sooner != 3 {
			t.Errorf("%s: got %+v", victims, f)
		}
		for name, chance := range map[string]float64{"late": 1 - *f.OnTime, "critical": rain.Critical, "overdue": 1 - f.Dues[0].Chance} {
			expectNear(t, name, chance, 0.3, 0.006)
		}
	}
}

func TestAForecastCountsWorkingTimeAndGivesDates(t *testing.T) {
	p := mustRead(t, `{"start": "2027-03-01", "unit": "day", "calendars": [{"name": "part", "week": {"mon": ["08:00-12:00", "13:00-17:00"]}}],
		"tasks": [{"name": "pour", "duration": 1}, {"name": "check", "duration": 1, "after": [{"task": "pour", "lag": 6, "elapsed": true}], "calendar": "part"}],
		"risks": [{"name": "frost", "chance": 0.3, "tasks": ["pour"], "adds": 1.5}]}`)
	f := reportOf(t, p, Solution{"pour": "2027-03-01", "check": "2027-03-08"}, `{"spread": "none"}`).Forecast
	if f.Finish.P50At != "2027-03-08T17:00" || f.Finish.P80At != "2027-03-15T17:00" || f.Risks[0].Sooner != 5 || f.Tasks[0].Sooner != 5 {
		t.Errorf("got %+v", f)
	}
}

func TestAPlanThatOverloadsStillHasAForecast(t *testing.T) {
	p := mustRead(t, "Task,Duration (days),Assigned to,Start,Predecessors\nDig,2,Crew,2027-03-01,\nLay,2,Crew,2027-03-02,\nFill,1,,2027-03-01,Lay")
	r := reportOf(t, p, nil, `{"spread": "none"}`)
	if f := r.Forecast; r.Valid || f.Finish.P95At != "2027-03-05T17:00" || f.Tasks[1].Drift != 1 || f.Tasks[2].Drift != 4 {
		t.Errorf("got %+v", f)
	}
}

func TestATrialThatLosesItsResourceIsReported(t *testing.T) {
	p := mustRead(t, `{"resources": [{"name": "crane", "breaks": [{"from": 4}]}], "tasks": [{"name": "a", "duration": 2}, {"name": "b", "duration": 2, "after": ["a"], "uses": {"crane": 1}}]}`)
	if r := reportOf(t, p, Solution{"a": 0, "b": 2}, `{"seed": 0}`); len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "never ends") || r.Forecast.Drift > 1 {
		t.Errorf("got %v and %+v", r.Warnings, r.Forecast)
	}
}

// uncertainCase is a drawn plan, with the problem that Leeway has read.
type uncertainCase struct {
	*uncertain.Plan
	problem *Problem
}

func drawUncertain(t *rapid.T, tasks, longest int) uncertainCase {
	plan := uncertain.Draw(&testkit.Drawer{T: t}, tasks, longest)
	text, _ := json.Marshal(plan.Source())
	t.Logf("%s", text)
	return uncertainCase{plan, mustRead(t, string(text))}
}

func startsIn(r *Result) (starts []int) {
	for _, row := range r.Tasks {
		starts = append(starts, row.Start)
	}
	return starts
}

// oneInFour thins out a check whose cases each play many trials.
func oneInFour(check func(t *rapid.T)) func(t *rapid.T) {
	return func(t *rapid.T) {
		if (&testkit.Drawer{T: t}).OneIn(4) {
			check(t)
		}
	}
}

func TestTheForecastAgreesWithBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, oneInFour(func(t *rapid.T) {
		c := drawUncertain(t, rapid.IntRange(2, 8).Draw(t, "tasks"), 6)
		planned := solvedWith(t, c.problem, `{"k": 2, "allowance": 0.2, "effort": 2000}`)
		horizon := *planned.Horizon + 1
		f := reportOf(t, c.problem, planned.Solution, fmt.Sprintf(`{"horizon": %d}`, horizon)).Forecast
		execution, scenarios := c.Execute(startsIn(planned)), c.Scenarios(f.Trials)
		want := execution.Forecast(scenarios, horizon)
		expectNear(t, "the drift", f.Drift, want.Drift, 6*f.Error.Drift+1e-3)
		expectNear(t, "onTime", *f.OnTime, want.OnTime, 6**f.Error.OnTime+1e-3)
		expectNear(t, "p80", f.Finish.P80, want.P80, 8*f.Error.P80+0.01)
		for i, task := range f.Tasks {
			expectNear(t, "the drift of "+task.Name, task.Drift, want.Drifts[i], 0.15)
			certain := make([][]float64, len(scenarios))
			for trial, durations := range scenarios {
				certain[trial] = slices.Clone(durations)
				certain[trial][i] = float64(c.Tasks[i].Duration)
			}
			expectNear(t, "sooner for "+task.Name, task.Sooner, want.P80-execution.Forecast(certain, horizon).P80, 0.2)
		}
	}))
}

// Under a risk that is certain, a trial is the earliest solution of the longer tasks that keeps the planned starts, orders and choices.
func TestDatedTrialsEqualBruteForce(t *testing.T) {
	forEachFeature(t, func(c *datedCase) {
		planned := solvedWith(c, c.problem, `{"allowance": 0.3, "effort": 2000}`)
		if planned.Solution == nil {
			return
		}
		old := c.choiceIn(planned)
		if f := reportOf(c, c.problem, planned.Solution, `{"spread": "none", "trials": 1}`).Forecast; f.Drift != 0 || f.Finish.P50 != float64(old.Makespan()) {
			c.Fatalf("%v does not run as planned: %+v", planned.Tasks, f)
		}
		longer := testkit.Pick(c.drawer, c.Tasks...)
		if !waitsLikeARepair(c.Plan) || longer.Modes[old[slices.Index(c.Tasks, longer)].Mode].Duration == 0 {
			return
		}
		source := c.Source()
		source["risks"] = []testkit.Object{{"name": "certain", "chance": 1, "tasks": []string{longer.Name}, "adds": 1}}
		f := reportOf(c, mustRead(c, c.logged(source)), planned.Solution, `{"spread": "none", "trials": 1}`).Forecast
		for rank := range longer.Modes {
			longer.Modes[rank].Duration++
		}
		for _, task := range slices.Concat(c.Tasks, c.Summaries) {
			task.Deadline = nil
		}
		c.judge(c.Plan)
		c.solutions = slices.DeleteFunc(c.solutions, func(choice dated.Choice) bool { return !keepsToThePlan(choice, old) })
		least := c.least(func(choice dated.Choice) []int {
			_, _, shift := choice.Distance(old)
			return []int{shift, choice.Makespan()}
		})
		// Where a link asks for an end just after some closed hours, a trial needs a moment of them, and a plan a whole step.
		if shift := f.Drift * float64(len(old)); least != nil && math.Abs(shift-math.Round(shift)) > 1e-4 {
			expectNear(c, "the shift", shift, float64(least[0])-2, 2)
		} else if least != nil && (math.Round(shift) != float64(least[0]) || f.Finish.P50 != float64(least[1])) {
			c.Fatalf("%v should shift and end by %v: %+v", planned.Tasks, least, f)
		}
	})
}

// waitsLikeARepair is false where a trial cannot foresee what a plan would: a break, a closing or a greatest lag that only an overrun reaches.
func waitsLikeARepair(p *dated.Plan) bool {
	return !slices.ContainsFunc(p.Resources, func(r *dated.Resource) bool { return r.Breaks != nil }) &&
		!slices.ContainsFunc(slices.Concat(p.Tasks, p.Summaries), func(t *dated.Task) bool {
			return t.Pauses != nil && !*t.Pauses || t.ActualStart != nil || slices.ContainsFunc(t.Links, func(l dated.Link) bool { return l.MaxLag != nil })
		})
}

func keepsToThePlan(choice, old dated.Choice) bool {
	for i, s := range choice {
		if s.Start < old[i].Start || s.Mode != old[i].Mode || !slices.Equal(s.Members, old[i].Members) {
			return false
		}
		for j, other := range choice {
			shares := slices.ContainsFunc(s.Resources(), func(name string) bool { return slices.Contains(other.Resources(), name) })
			if shares && s.End > s.Start && other.End > other.Start && (old[i].Start < old[j].Start || old[i].Start == old[j].Start && i < j) && s.Start > other.Start {
				return false
			}
		}
	}
	return true
}

func TestBadUncertaintyNamesTheCauseAndTheLine(t *testing.T) {
	const plan, header = `{"resources": [{"name": "saw"}], "tasks": [{"name": "cut", "duration": 4}],` + "\n", "Task,Most likely,Optimistic,Pessimistic,Machine,Risk,Chance,Impact,MTBF,MTTR\n"
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{"{\"tasks\": [\n" + `{"name": "a", "duration": 4, "optimistic": 5}]}`, 2, `the optimistic estimate of "a", 5, is more than its duration, 4`},
		{"{\"tasks\": [\n" + `{"name": "a", "modes": [{"duration": 4, "pessimistic": 3}]}]}`, 2, "less than its duration"},
		{"{\"tasks\": [\n" + `{"name": "a", "duration": 4, "optimistic": 6, "pessimistic": 2}]}`, 2, "more than the pessimistic one"},
		{plan + `"risks": [{"name": "r", "chance": 20, "tasks": ["cut"], "adds": 1}]}`, 2, "a chance is from 0 to 1"},
		{plan + `"risks": [{"name": "r", "chance": -0.1, "tasks": ["cut"], "adds": 1}]}`, 2, "a chance is from 0 to 1"},
		{plan + `"risks": [{"name": "r", "chance": 0.1, "tasks": ["cat"], "adds": 1}]}`, 2, `unknown task or resource "cat"; did you mean "cut"?`},
		{plan + `"risks": [{"name": "r", "chance": 0.1, "tasks": ["cut"], "adds": 1, "factor": 2}]}`, 2, `either "adds" or "factor"`},
		{plan + `"risks": [{"name": "r", "chance": 0.1, "tasks": [], "adds": 1}]}`, 2, "needs tasks"},
		{"{\"tasks\": [{\"name\": \"a\", \"duration\": 1}],\n" + `"resources": [{"name": "saw", "failures": {"every": 0, "lasts": 1}}]}`, 2, "more than 0"},
		{header + "a,2,1,3,,,,,,\nb,2,3,4,,,,,,", 3, "more than its duration"},
		{header + "a,2,,,,rain,120%,1,,", 2, "the chance must be from 0 to 1"},
		{header + "a,2,,,,rain,20%,1,,\nb,2,,,,rain,30%,,,", 3, "other figures on line 2"},
		{header + "a,2,,,,frost,20%,1,,\nb,2,,,,rain,,1,,", 3, "has no chance"},
		{header + "a,2,,,saw,,,,40,", 2, "failures need both"},
	} {
		_, err := Read([]byte(c.text), "")
		expectFault(t, err, c.line, c.cause)
	}
}

func TestASheetCarriesEstimatesRisksAndFailures(t *testing.T) {
	p := mustRead(t, "Task;Duration (h);Best case;Worst case;Machine;Risk;Probability;Impact;MTBF;MTTR\n"+
		"dig;8;6;2 d;Digger;Rain;25%;4 h;5 d;2\nlay;4;;;;rain;;;;\ntest;2;;;;;0,1;1 d;;")
	text, _ := p.Convert("json")
	for _, want := range []string{
		`"duration": 8, "optimistic": 6, "pessimistic": 16`, `"failures": {"every": 40, "lasts": 2}`,
		`{"name": "Rain", "chance": 0.25, "tasks": ["dig", "lay"], "adds": 4}`, `{"name": "risk of test", "chance": 0.1, "tasks": ["test"], "adds": 8}`,
	} {
		if !strings.Contains(string(text), want) {
			t.Errorf("%s lacks %s", text, want)
		}
	}
	solution := Solution{"dig": 0, "lay": 0, "test": 0}
	if a, b := reportOf(t, p, solution, `{"seed": 1}`).Forecast, reportOf(t, mustRead(t, string(text)), solution, `{"seed": 1}`).Forecast; fmt.Sprint(a.Finish, a.Risks) != fmt.Sprint(b.Finish, b.Risks) {
		t.Errorf("the sheet gives %+v, and its JSON %+v", a, b)
	}
	if scores, _ := mustRead(t, "Task,Duration,Risk,Likelihood,Impact\na,2,High,4,5\nb,2,Low,1,2").Convert("json"); strings.Contains(string(scores), "risks") {
		t.Errorf("the scores of a risk matrix were read as %s", scores)
	}
}

func TestASheetOfVersion1OpensWithBadEstimates(t *testing.T) {
	p := mustRead(t, "job,machine,duration,optimistic\nchair,saw,2,1\nchair,lathe,2,3")
	r := solvedWith(t, p, `{"goal": "optimal"}`)
	if *r.Objective != 4 || len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "line 3") || reportOf(t, p, r.Solution, `{"seed": 0}`).Forecast != nil {
		t.Errorf("got %+v", r)
	}
	_, err := Solve(t.Context(), p, Options{Goal: "reliable"})
	expectFault(t, err, 3, "more than its duration")
}

func TestAnOverloadedPlanWaitsForItselfOnlyOnce(t *testing.T) {
	p := mustRead(t, `{"leeway": 2, "resources": [{"name": "Ann"}], "tasks": [
		{"name": "set up", "duration": 2, "uses": {"Ann": 1}, "plannedStart": 3},
		{"name": "hire", "duration": 5, "uses": {"Ann": 1}, "plannedStart": 0, "after": [{"task": "set up", "type": "FF"}]}]}`)
	if r := reportOf(t, p, nil, `{"spread": "none"}`); r.Valid || r.Forecast.Finish.P80 != 10 || r.Forecast.Drift != 2.5 {
		t.Errorf("got %+v", r.Forecast)
	}
}
