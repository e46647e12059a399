package core

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// These are small files in the shapes that people save, each with a value that is known by other means.

func testFile(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/" + path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func mustOptions(t rapid.TB, text string) Options {
	t.Helper()
	options, err := ReadOptions([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	options.Effort = cmp.Or(options.Effort, ampleEffort)
	return options
}

func solvedWith(t rapid.TB, p *Problem, options string) *Result {
	t.Helper()
	return solvedBy(t, p, mustOptions(t, options))
}

func shortest(t rapid.TB, text string) *Result {
	t.Helper()
	return solvedWith(t, mustRead(t, text), `{"goal": "optimal"}`)
}

// makespan is in the user's unit, or -1 without a solution.
func makespan(r *Result) float64 {
	if r.Objective == nil {
		return -1
	}
	return float64(*r.Objective) / float64(max(r.Scale, 1))
}

func expectShortest(t *testing.T, name string, r *Result, want float64) {
	t.Helper()
	if r.Status != Optimal || math.Abs(makespan(r)-want) > 1e-6 {
		t.Errorf("%s: got %s with %g, want %g; %v", name, r.Status, makespan(r), want, r.Tasks)
	}
}

func rowOf(t *testing.T, rows []Row, name string) Row {
	t.Helper()
	for _, row := range rows {
		if row.Name == name {
			return row
		}
	}
	t.Fatalf("no row for %q in %v", name, rows)
	return Row{}
}

func TestSheetsOfManyShapesGiveTheirShortestPlans(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]float64{
		"two-resources-in-a-cell": 9, "percent-resource": 7, "machine-alternatives-in-a-cell": 8, "machine-alternatives-as-rows": 7,
		"operation-numbers-sorted-by-machine": 9, "mixed-units": 13, "cpm-immediate-predecessor": 12, "resource-names-column": 14,
		"setup-and-quantity": 115, "changeover-family": 13, "summary-rows": 11, "id-predecessors": 10, "cpm-none": 12,
		"lag-in-predecessor": 10, "pert-three-point": 10, "msproject-export": 12, "false-infeasible": 2200.333333,
		"after-1-0": 10, "total-row": 3, "dash-machine": 3, "nfd-machine": 5, "inch-and-newline": 5,
	} {
		result := shortest(t, testFile(t, "sheets/"+name+".csv"))
		expectShortest(t, name, result, want)
		// What a sheet is converted to must mean the same.
		converted, _ := mustRead(t, testFile(t, "sheets/"+name+".csv")).Convert("json")
		expectShortest(t, name+" as JSON", shortest(t, string(converted)), want)
	}
}

func TestMixedDecimalMarksAreAskedAbout(t *testing.T) {
	text := []byte(testFile(t, "sheets/mixed-marks.csv"))
	_, err := Read(text, "")
	expectFault(t, err, 2, "option decimal")
	p, err := Reading{Decimal: "point"}.Read(text)
	if err != nil {
		t.Fatal(err)
	}
	expectShortest(t, "with points", solvedWith(t, p, `{"goal": "optimal"}`), 3.625)
}

func TestSheetsGiveDatesLatenessAndFloat(t *testing.T) {
	if r := shortest(t, testFile(t, "sheets/msproject-export.csv")); r.FinishesAt != "2027-03-16T17:00" {
		t.Errorf("it ends at %s", r.FinishesAt)
	}
	if r := shortest(t, testFile(t, "sheets/summary-rows.csv")); rowOf(t, r.Tasks, "Frame").Start != 5 {
		t.Errorf("got %v", r.Tasks)
	}
	if r := shortest(t, testFile(t, "sheets/due-dates-too-tight.csv")); r.Status != Optimal || *r.Lateness != 9 || len(r.Warnings) == 0 {
		t.Errorf("got %+v", r)
	}
	floats := ""
	for _, row := range solvedWith(t, mustRead(t, testFile(t, "sheets/cpm-total-float.csv")), `{"goal": "earliest"}`).Tasks {
		floats += fmt.Sprint(row.Name, row.Float, " ")
	}
	if floats != "A0 B5 C5 D0 " {
		t.Errorf("got %s", floats)
	}
}

func TestWorkbooksGiveTheirTypedAndMergedCells(t *testing.T) {
	book := func(name string) *Problem { return mustRead(t, testFile(t, "workbooks/"+name+".xlsx")) }
	for name, want := range map[string]float64{"text-comma": 3.625, "merged-machine": 5, "hidden-sheet": 3, "cover-sheet": 3} {
		expectShortest(t, name, solvedWith(t, book(name), `{"goal": "optimal"}`), want)
	}
	for _, task := range book("merged-deadline").Outline().Tasks {
		if task.Deadline == nil {
			t.Errorf("%s has no deadline", task.Name)
		}
	}
	if notes := strings.Join(book("cover-sheet").Outline().Notes, " "); !strings.Contains(notes, `'Plan' was read`) {
		t.Errorf("got %s", notes)
	}
	if o := book("formula-third").Outline(); 3*o.Tasks[0].Duration != o.Scale {
		t.Errorf("a third is %d in %d", o.Tasks[0].Duration, o.Scale)
	}
	if o := book("time").Outline(); 2*o.Tasks[0].Duration != 3*o.Scale || o.Unit != "hour" {
		t.Errorf("1:30 is %d in %d of the unit %s", o.Tasks[0].Duration, o.Scale, o.Unit)
	}
}

func TestWorkbookCellWithoutAValueIsNamed(t *testing.T) {
	for _, name := range []string{"error-deadline", "formula-uncached"} {
		if _, err := Read([]byte(testFile(t, "workbooks/"+name+".xlsx")), ""); err == nil || !strings.Contains(err.Error(), "cell E2") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func repairCase(t *testing.T, problem, changes, options string) *Result {
	t.Helper()
	p, name := mustRead(t, testFile(t, "repairs/"+problem)), strings.Split(problem, ".")[0]
	old, err := p.ReadSolution([]byte(testFile(t, "repairs/"+name+".plan.json")))
	if err != nil {
		t.Fatal(err)
	} else if !strings.HasPrefix(changes, "[") {
		changes = testFile(t, "repairs/"+name+"."+changes+".json")
	}
	return repaired(t, p, old, changes, mustOptions(t, options))
}

func TestOrdinaryMishapsAreRepaired(t *testing.T) {
	const restart = `[{"type": "breakdown", "resource": "Saw", "from": 3, "to": 5, "restart": true}]`
	for _, c := range []struct {
		problem, changes, options string
		end                       float64
	}{
		{"running.csv", "changes", `{"now": 3}`, 10},
		{"running.csv", restart, `{"now": 3}`, 13},
		{"saws.json", "gone", `{}`, 8},
		{"saws.json", `[{"type": "remove", "resource": "Saw 1"}]`, `{}`, 8},
		{"saws.json", "long", `{"distance": "balanced"}`, 8},
		{"one-machine.csv", "changes", `{"distance": "balanced"}`, 13},
		{"one-machine.csv", "changes", `{}`, 15},
	} {
		expectShortest(t, fmt.Sprint(c), repairCase(t, c.problem, c.changes, c.options), c.end)
	}
	if r := repairCase(t, "saws.json", "long", `{}`); makespan(r) != 1004 || len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "balanced") {
		t.Errorf("got %+v", r)
	}
	if r := repairCase(t, "team.json", "changes", `{}`); len(r.Changed) != 1 || r.Solution[r.Changed[0]] != 4 || *rowOf(t, r.Tasks, r.Changed[0]).Moved != 4 {
		t.Errorf("got %+v", r)
	}
	if r := repairCase(t, "whole.csv", "changes", `{}`); r.Solution["sand"] != 3.5 {
		t.Errorf("got %+v", r)
	}
	for name, want := range map[string]int{"removed.json": 0, "alldiff.json": 2} {
		if r := repairCase(t, name, "changes", `{}`); r.Status != Optimal || *r.Distance != want {
			t.Errorf("%s gave %+v", name, r)
		}
	}
}
