package core

import (
	"context"
	"encoding/json"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/leeway-solver/leeway/core/generate"
)

// climent is the example of section 8.1 in Climent et al.
const climent = `{"variables": [{"name": "x0", "min": 0, "max": 4}, {"name": "x1", "min": 0, "max": 4}],
	"constraints": ["x1 >= x0 + 2"]}`

const workshop = `{"resources": [{"name": "saw", "breaks": [[12, 14]]}, {"name": "crew", "capacity": 3}],
	"tasks": [
		{"name": "cut", "duration": 4, "uses": {"saw": 1, "crew": 2}, "release": 2},
		{"name": "trim", "duration": 7, "uses": {"saw": 1, "crew": 1}},
		{"name": "sand", "duration": 9, "uses": {"crew": 1}, "after": ["cut"], "deadline": 30}]}`

func taillard(t testing.TB, name string) *Problem {
	text, err := generate.TaillardNamed(name)
	if err != nil {
		t.Fatal(err)
	}
	return mustRead(t, string(text))
}

func fromCorpus(t testing.TB, path string) []byte {
	data, err := os.ReadFile("../../shared/corpus/" + path)
	if err != nil {
		t.Skip("the corpus is absent:", err)
	}
	return data
}

func TestClimentsExample(t *testing.T) {
	p := mustRead(t, climent).file.Problem
	for k := 1; k <= 2; k++ {
		result := solved(t, p, Options{K: k, Direction: "up"})
		if result.Status != Optimal || *result.Score != 2 || !reflect.DeepEqual(result.Solution, Solution{"x0": 0, "x1": 3}) {
			t.Errorf("k=%d gave %+v", k, result)
		}
	}
}

func TestBothSidesCountInStep(t *testing.T) {
	p := mustRead(t, `{"variables": [{"name": "x", "min": 0, "max": 5}]}`)
	if report, err := Evaluate(t.Context(), p, Solution{"x": 0}, Options{K: 3}); err != nil || *report.Score != 1 {
		t.Errorf("got %+v, %v", report, err)
	}
}

func TestLimitIsChosenAndReported(t *testing.T) {
	result := solved(t, mustRead(t, workshop).file.Problem, Options{K: 2, Allowance: new(0.2)})
	if *result.Horizon != 24 || *result.Limit != 24 || *result.Score != 6 || !strings.Contains(result.Notes[0], "20") {
		t.Errorf("got %+v", result)
	}
}

func TestFastPathsAreChosenByStructure(t *testing.T) {
	if result := solved(t, taillard(t, "ta11").file.Problem, Options{Horizon: new(1470)}); result.Method != "tabu+flow" || *result.Score != 300 || result.Status != Optimal {
		t.Errorf("ta11 gave %s, %d by %s", result.Status, *result.Score, result.Method)
	}
	text, _ := generate.RandomCSP(25, 30, 200, 0.1, 1)
	if result := solved(t, mustRead(t, string(text)).file.Problem, Options{Effort: 200_000}); result.Method != "annealing" || *result.Score < 40 {
		t.Errorf("the random problem gave %d by %s", *result.Score, result.Method)
	}
}

func TestALargeLooseProblemIsSolvedBeforeTheCompleteSearchesAreSetUp(t *testing.T) {
	text, _ := generate.RandomCSP(3000, 20, 12_000, 0.1, 1)
	if result := solved(t, mustRead(t, string(text)).file.Problem, Options{Effort: 50_000}); result.Status != Feasible {
		t.Errorf("got %s", result.Status)
	}
}

func TestHorizonThatCannotBeMet(t *testing.T) {
	p := taillard(t, "ta01").file.Problem
	expectInfeasible(t, solved(t, p, Options{Horizon: new(900)}))
	if result := solved(t, p, Options{Horizon: new(1230), Effort: 50_000}); result.Status != Unknown || result.Solution != nil {
		t.Errorf("got %s", result.Status)
	}
}

func TestEffortRepeatsExactly(t *testing.T) {
	p, options := taillard(t, "ta01").file.Problem, Options{K: 5, Effort: 100_000, Seed: 7}
	first := solved(t, p, options)
	options.OnProgress = func(Result) {}
	second := solved(t, p, options)
	if first.Stats.Seconds = second.Stats.Seconds; !reflect.DeepEqual(first, second) {
		t.Error("two runs differ")
	}
}

func TestCancellingKeepsTheBestSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var first Result
	result, err := Solve(ctx, taillard(t, "ta11"), Options{K: 11, Horizon: new(1470), TimeLimit: 600, OnProgress: func(r Result) {
		first = r
		cancel()
	}})
	if err != nil || result.Status != Feasible || *result.Score < *first.Score {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestStoredResultIsASolution(t *testing.T) {
	p, options := mustRead(t, workshop), Options{K: 3, Horizon: new(22)}
	result := solved(t, p.file.Problem, options)
	stored, _ := json.Marshal(result)
	solution, err := ReadSolution(stored)
	if err != nil {
		t.Fatal(err)
	}
	if report, err := Evaluate(t.Context(), p, solution, options); err != nil || *report.Score != *result.Score {
		t.Errorf("got %+v, %v", report, err)
	}
}

func TestReportNamesWhatEndsRoomAndWhatIsViolated(t *testing.T) {
	p, options := mustRead(t, workshop), Options{K: 9, Horizon: new(40)}
	report, _ := Evaluate(t.Context(), p, Solution{"cut": 2, "trim": 14, "sand": 19}, options)
	if cut, sand := report.Variables["cut"], report.Variables["sand"]; cut.Up != 6 || *cut.EndedUpBy != (Cause{Name: "resource saw", Line: 1}) || *sand.EndedUpBy != (Cause{Name: "the deadline of sand", Line: 5}) {
		t.Errorf("got %+v and %+v", cut, sand)
	}
	report, _ = Evaluate(t.Context(), p, Solution{"cut": 2, "trim": 5, "sand": 6}, options)
	if report.Valid || report.Score != nil || report.Violations[0].Message != "resource saw does not hold with cut = 2, trim = 5" {
		t.Errorf("got %+v", report)
	}
}

func TestRequestsThatMakeNoSense(t *testing.T) {
	p := mustRead(t, climent)
	for cause, options := range map[string]Options{
		"no tasks":              {Horizon: new(5)},
		"this problem has none": {Limit: new(5)},
		"needs an objective":    {Goal: "optimal"},
		`unknown variable "x2"`: {Brittle: []string{"x2"}},
		"option k must be":      {K: -1},
	} {
		_, err := Solve(t.Context(), p, options)
		expectFault(t, err, 0, cause)
	}
	for cause, solution := range map[string]Solution{
		`no value for "x1"`:       {"x0": 0},
		`unknown variable "y"`:    {"x0": 0, "x1": 3, "y": 1},
		"takes integers, not 2.5": {"x0": 0, "x1": 2.5},
	} {
		_, err := Evaluate(t.Context(), p, solution, Options{})
		expectFault(t, err, 0, cause)
	}
}

func TestSpacedDomainsSuggestRanks(t *testing.T) {
	p := mustRead(t, `{"variables": [{"name": "f", "values": [16, 30, 44]}]}`).file.Problem
	if result := solved(t, p, Options{}); len(result.Notes) != 1 || !strings.Contains(result.Notes[0], "rank") {
		t.Errorf("got %+v", result)
	}
	if result := solved(t, p, Options{Step: "rank"}); len(result.Notes) != 0 || result.Solution["f"] != 30 {
		t.Errorf("got %+v", result)
	}
}

func TestCorpusShopsReachTheirKnownMakespans(t *testing.T) {
	t.Parallel()
	for name, makespan := range map[string]int{"ft06": 55, "la01": 666, "la16": 945, "orb07": 397} {
		p := mustRead(t, string(fromCorpus(t, "jobshop/"+name+".txt")))
		if result := solved(t, p.file.Problem, Options{Goal: "optimal", Effort: 10_000_000}); result.Status != Optimal || *result.Objective != makespan {
			t.Errorf("%s: %s, %d", name, result.Status, *result.Objective)
		}
	}
}

func TestTaillardsGeneratorMakesThePublishedShops(t *testing.T) {
	for _, name := range []string{"ta01", "ta11", "ta41", "ta71"} {
		if !reflect.DeepEqual(mustRead(t, string(fromCorpus(t, "jobshop/"+name+".txt"))).Outline(), taillard(t, name).Outline()) {
			t.Errorf("%s differs", name)
		}
	}
}
