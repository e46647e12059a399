package core

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func planFormats() []string { return []string{"mspdi", "gan", "mermaid", "xlsx", "ics"} }

func exported(t rapid.TB, p *Problem, r *Result, to string) string {
	t.Helper()
	text, err := p.Export(r, to)
	if err != nil {
		t.Fatalf("%s: %v", to, err)
	}
	return string(text)
}

// expectSamePlan reads an export back. A project tool works its dates out again, and a workbook has them as its saved plan.
func expectSamePlan(t rapid.TB, p *Problem, r *Result, to string) {
	t.Helper()
	text, length := exported(t, p, r, to), len("2027-03-01T08:00")
	var rows []Row
	if to == "xlsx" {
		report, err := Evaluate(context.Background(), mustRead(t, text), nil, Options{Effort: 1, Trials: 1})
		if err != nil || !report.Valid {
			t.Fatalf("the workbook gives %+v, %v", report, err)
		}
		rows = report.Tasks
	} else if rows = solvedWith(t, mustRead(t, text), `{"goal": "earliest"}`).Tasks; to == "gan" {
		length = len("2027-03-01")
	}
	for _, want := range r.Tasks {
		at := slices.IndexFunc(rows, func(row Row) bool { return row.Name == want.Name })
		if at < 0 || len(rows) != len(r.Tasks) {
			t.Fatalf("%s has the tasks %+v, not %+v:\n%.4000s", to, rows, r.Tasks, text)
		}
		// A milestone at a close may stand at the next opening.
		if got := rows[at]; want.End > want.Start && (got.StartsAt[:length] != want.StartsAt[:length] || got.EndsAt[:length] != want.EndsAt[:length]) {
			t.Fatalf("%s gives %+v, not %+v:\n%.4000s", to, got, want, text)
		}
	}
}

func TestDatedPlansReadBack(t *testing.T) {
	forEachFeature(t, func(c *datedCase) {
		r := solvedWith(c, c.problem, `{"k": 2, "allowance": 1, "effort": 300}`)
		if r.Solution == nil || strings.Contains(c.logged(c.Source()), "actual") {
			return
		}
		for _, to := range planFormats()[:4] {
			expectSamePlan(c, c.problem, r, to)
		}
	})
}

func TestRealPlansAreSolvedRepairedAndHandedBack(t *testing.T) {
	forEachRealPlan(t, func(t *testing.T, _ string, p *Problem, _ [][]string) {
		if report, err := Evaluate(t.Context(), p, nil, Options{Effort: 1}); err != nil || report.Tasks == nil || report.Forecast == nil {
			t.Fatalf("got %+v, %v", report, err)
		}
		levelled := solvedWith(t, p, `{"effort": 20000}`)
		last := slices.MaxFunc(levelled.Tasks, func(a, b Row) int { return a.End - b.End })
		mended := repaired(t, p, nil, fmt.Sprintf(`[{"type": "overrun", "task": %q, "by": 2}]`, last.Name), Options{Effort: 20_000})
		for _, to := range planFormats()[:4] {
			expectSamePlan(t, p, levelled, to)
			expectSamePlan(t, p, mended, to)
		}
	})
}

func TestAFileKeepsWhatLeewayDoesNotUnderstand(t *testing.T) {
	const changes = `[{"type": "remove", "task": %q}, {"type": "overrun", "task": %q, "by": 2}, {"type": "add", "task": {"name": "Tidy", "duration": 1, "after": [%[2]q]%s}}%s]`
	const away = `, {"type": "breakdown", "resource": %q, "from": "2027-03-16", "to": "2027-03-17"}`
	for _, c := range []struct {
		text, to, changes string
		kept              []string
	}{
		{testFile(t, "tools/kitchen.xml"), "mspdi", fmt.Sprintf(changes, "Plaster", "Wire", `, "parent": "Prepare", "uses": {"Fitter": 1}`, fmt.Sprintf(away, "Fitter")),
			[]string{"<Notes>Keep the tiles</Notes>", "<StandardRate>42<", "<Title>Kitchen<", "<AvailableTo>2027-03-17T17:00:00<"}},
		{testFile(t, "tools/garden.gan"), "gan", fmt.Sprintf(changes, "Level", "Fence", `, "uses": {"Gardener": 1}`, fmt.Sprintf(away, "Gardener")),
			[]string{"<![CDATA[Mind the <cable>]]>", `color="#8cb6ce"`, `hardness="Rubber"`, `start="2027-03-16" end="2027-03-18"`}},
		{launch, "mermaid", fmt.Sprintf(changes, "Test", "Code", "", ""), []string{"# Launch", "%% agreed in January", "crit", "click t", "See above.", ":done, a, 01.03.2027, 2d"}},
	} {
		p := mustRead(t, c.text)
		for _, r := range []*Result{solvedWith(t, p, `{"k": 2, "allowance": 1}`), repaired(t, p, nil, c.changes, Options{})} {
			expectSamePlan(t, p, r, c.to)
			for _, part := range c.kept {
				if text := exported(t, p, r, c.to); r.Problem != nil && !strings.Contains(text, part) {
					t.Errorf("%q is not in\n%s", part, text)
				}
			}
		}
	}
}

func TestOnlyTasksThatWaitAreConstrained(t *testing.T) {
	p := mustRead(t, testFile(t, "tools/kitchen.xml"))
	if text := exported(t, p, solvedWith(t, p, `{"goal": "optimal"}`), "mspdi"); strings.Count(text, "<ConstraintType>4") != 1 || !strings.Contains(text, "<ConstraintDate>2027-03-12T08:00:00") {
		t.Errorf("got %s", text)
	}
}

func TestNamesStayText(t *testing.T) {
	names := []string{`section <b>x</b>: 5% #1; &amp; é`, "2027-01-01 kickoff", "=1+1", "# note: x", "Total", `a_x000A_b "q", \n`, strings.Repeat("ü", 60)}
	var tasks []string
	for _, name := range names {
		tasks = append(tasks, fmt.Sprintf(`{"name": %q, "duration": 1, "uses": {"Smith, J/K or L": 1}}`, name))
	}
	p := mustRead(t, `{"start": "2027-03-01", "unit": "day", "resources": [{"name": "Smith, J/K or L"}], "tasks": [`+strings.Join(tasks, ",")+`]}`)
	r := solvedWith(t, p, `{"goal": "optimal"}`)
	for _, to := range planFormats() {
		solution, err := p.ReadSolution([]byte(exported(t, p, r, to)))
		if err != nil {
			t.Fatalf("%s: %v", to, err)
		} else if report, err := Evaluate(t.Context(), p, solution, Options{}); err != nil || !report.Valid || report.FinishesAt != r.FinishesAt {
			t.Errorf("%s gives %+v, %v", to, report, err)
		} else if to != "ics" {
			expectSamePlan(t, p, r, to)
		}
	}
}

func TestACalendarForOnePerson(t *testing.T) {
	p := mustRead(t, testFile(t, "tools/kitchen.xml"))
	r := solvedWith(t, p, `{"goal": "optimal"}`)
	if text, err := p.ExportCalendar(r, "Electrician"); err != nil || strings.Count(string(text), "BEGIN:VEVENT") != 1 || !strings.Contains(string(text), "SUMMARY:Wire\r\nDTSTART:20270302T080000\r\n") {
		t.Errorf("got %s, %v", text, err)
	}
	_, err := p.ExportCalendar(r, "Elecrtician")
	expectFault(t, err, 0, `"Electrician"`)
	_, err = mustRead(t, workshop).Convert("gan")
	expectFault(t, err, 0, "needs dates")
}

func TestAnExportCountsRemainingWorkFromNow(t *testing.T) {
	p := mustRead(t, `{"start": "2027-03-01", "unit": "day", "tasks": [{"name": "a", "duration": 3, "actualStart": "2027-03-01", "remaining": 2}, {"name": "b", "duration": 1, "after": ["a"]}]}`)
	r := solvedWith(t, p, `{"goal": "optimal", "now": "2027-03-08"}`)
	expectDates(t, r.Tasks, "a", "01T08:00 09T17:00")
	for _, to := range planFormats()[:4] {
		expectSamePlan(t, p, r, to)
	}
}

func TestEditsOfTheTableGoBackIntoTheFile(t *testing.T) {
	sheet := mustRead(t, "Task,Days,After,Assigned to,Start no earlier than,Due\ndig,2,,Crew,2027-03-01,\nfill,3,dig,Crew,2027-03-08,2027-03-19\ntidy,1,fill,Porter,,")
	for _, to := range []string{"mspdi", "gan", "mermaid"} {
		text := exported(t, sheet, solvedWith(t, sheet, `{"goal": "earliest"}`), to)
		if to == "mermaid" {
			text += "%% kept\n"
		} else {
			text = strings.NewReplacer("</Project>", "<kept/></Project>", "</project>", "<kept/></project>").Replace(text)
		}
		original := mustRead(t, text)
		for name, edit := range map[string]func(plan map[string]any, tasks []any){
			"name": func(_ map[string]any, tasks []any) { tasks[2].(map[string]any)["name"] = "sweep" },
			"who": func(plan map[string]any, tasks []any) {
				resources, _ := plan["resources"].([]any)
				plan["resources"] = append(resources, map[string]any{"name": "Digger"})
				tasks[0].(map[string]any)["uses"] = map[string]int{"Digger": 1}
			},
			"release": func(_ map[string]any, tasks []any) { delete(tasks[1].(map[string]any), "release") },
			"outline": func(plan map[string]any, tasks []any) {
				tasks[2].(map[string]any)["parent"], plan["tasks"] = "last", append(tasks, map[string]any{"name": "last"})
			},
		} {
			var plan map[string]any
			if stated, _ := original.Convert("json"); json.Unmarshal(stated, &plan) != nil {
				t.Fatal("no JSON")
			}
			edit(plan, plan["tasks"].([]any))
			edited, _ := json.Marshal(plan)
			r := solvedWith(t, mustRead(t, string(edited)), `{"goal": "earliest"}`)
			r.Problem = edited
			expectSamePlan(t, original, r, to)
			written := exported(t, original, r, to)
			if keeps := name != "outline" && (name != "name" || to != "mermaid"); keeps != strings.Contains(written, "kept") {
				t.Errorf("%s, with another %s:\n%s", to, name, written)
			}
			if first := solvedWith(t, mustRead(t, written), `{"goal": "earliest"}`).Tasks[0]; name == "who" && to != "mermaid" && fmt.Sprint(first.Resources) != "[Digger]" {
				t.Errorf("%s gives %+v", to, first)
			}
		}
	}
}
