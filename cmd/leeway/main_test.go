package main

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/leeway-solver/leeway/core"
)

func leeway(t *testing.T, wantExit int, args ...string) string {
	t.Helper()
	var output bytes.Buffer
	if exit := run(t.Context(), args, strings.NewReader(""), &output, &output); exit != wantExit {
		t.Fatalf("%v exited with %d, not %d: %s", args, exit, wantExit, &output)
	}
	return output.String()
}

func file(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "input")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func expectText(t *testing.T, output string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(strings.Join(strings.Fields(output), " "), part) {
			t.Errorf("no %q in:\n%s", part, output)
		}
	}
}

func TestGenerateSolveEvaluate(t *testing.T) {
	shop := file(t, leeway(t, 0, "generate", "taillard", "--jobs", "4", "--machines", "3"))
	stored := leeway(t, 0, "solve", shop, "--k", "2", "--horizon", "900", "--time", "1m", "--workers", "1", "--json")
	var result core.Result
	if err := json.Unmarshal([]byte(stored), &result); err != nil || *result.Score != 24 {
		t.Fatalf("got %s, %v", stored, err)
	}
	expectText(t, leeway(t, 0, "evaluate", shop, file(t, stored), "--k", "2", "--horizon", "900"), "valid true", "score 24", "J4_3 2")
	expectText(t, leeway(t, 1, "evaluate", shop, file(t, stored), "--horizon", "9"), "valid false", "the horizon does not hold")
	expectText(t, leeway(t, 0, "solve", shop, "--allowance", "50%"), "status optimal", "allowance of 50%", "task start end slack")
}

func TestExitCodes(t *testing.T) {
	shop := file(t, leeway(t, 0, "generate", "ta01"))
	expectText(t, leeway(t, 0, "solve", shop, "--horizon", "100"), "status infeasible")
	expectText(t, leeway(t, 1, "solve", shop, "--horizon", "1230", "--effort", "1000"), "status unknown")
	expectText(t, leeway(t, 2, "solve", file(t, "1 2\n0 1 1\n")), "input: line 2:", "needs 4")
	expectText(t, leeway(t, 2, "solve", shop, "--k", "1.5"), "option k: expected an integer")
	expectText(t, leeway(t, 2, "solve", shop, "--kk", "1"), "unknown flag: --kk")
	expectText(t, leeway(t, 2, "solve"), "missing the problem's FILE")
	expectText(t, leeway(t, 2, "generate", "ta02"), `unknown instance "ta02"`)
}

func TestNamesCannotSteerTheTerminal(t *testing.T) {
	if output := leeway(t, 0, "solve", file(t, `{"variables": [{"name": "a\u001b[2J", "min": 0, "max": 2}]}`)); strings.Contains(output, "\x1b") {
		t.Errorf("got %q", output)
	}
}

func TestRepairsChainThroughStoredResults(t *testing.T) {
	meetings := file(t, leeway(t, 0, "generate", "meetings"))
	plan, changes := file(t, leeway(t, 0, "solve", meetings, "--goal", "feasible", "--json")), file(t, leeway(t, 0, "generate", "meetings", "--changes"))
	mended := file(t, leeway(t, 0, "repair", meetings, plan, changes, "--method", "epdb", "--heuristic", "dom/wdeg", "--json"))
	expectText(t, leeway(t, 0, "repair", mended, mended, file(t, "[]")), "status optimal", "distance 0")
	expectText(t, leeway(t, 0, "repair", mended, mended, file(t, `[{"type": "add", "constraint": "m0 < 0"}]`)), "conflict m0 < 0 (change 1)")
}

func TestPapersOptionsAreFlags(t *testing.T) {
	shop := file(t, "2 2\n0 3 1 2\n1 4 0 1\n")
	expectText(t, leeway(t, 0, "solve", shop, "--goal", "super", "--b", "1", "--repair-later", "--robust-values", "J1_1=0", "--horizon", "9"), "super true", "break repair")
	expectText(t, leeway(t, 0, "solve", shop, "--method", "lns", "--variant", "B&B-2'", "--horizon", "9"), "status optimal", "method lns")
	expectText(t, leeway(t, 0, "solve", shop, "--goal", "tradeoff"), "limit objective score proved 6 6")
}

func TestConvertAndExport(t *testing.T) {
	model, data := file(t, "int: n; var 1..n: x; constraint x > 2;"), filepath.Join(t.TempDir(), "three.dzn")
	if err := os.WriteFile(data, []byte("n = 3;"), 0o600); err != nil {
		t.Fatal(err)
	}
	converted := file(t, leeway(t, 0, "convert", model, data, "--to", "xcsp3"))
	expectText(t, leeway(t, 0, "solve", converted, "--to", "xcsp3"), "<instantiation", "<values> 3 </values>")
	expectText(t, leeway(t, 2, "convert", model, data, "--to", "pdf"), `unknown format "pdf"`)
}

func TestPlanAndTrace(t *testing.T) {
	domain := file(t, "(define (domain lamp) (:predicates (lit)) (:action switch :effect (lit)))")
	problem := file(t, "(define (problem night) (:domain lamp) (:goal (lit)))")
	expectText(t, leeway(t, 0, "plan", domain, problem, "--method", "csp-plan"), "status optimal", "(switch)")
	expectText(t, leeway(t, 0, "plan", domain, problem, "--json"), `"plan":["(switch)"]`)
	expectText(t, leeway(t, 2, "plan", domain, problem, "--method", "bt"), "method bt is for goal count or feasible, not for planning")
	expectText(t, leeway(t, 0, "trace", domain, problem, "--algorithm", "backward"), "This plan has 1 action")
	pair := file(t, "var 1..2: a; var 1..2: b; constraint a < b;")
	expectText(t, leeway(t, 0, "trace", pair, "--algorithm", "bt", "--pick", "0:b = 2", "--count", "2"), "1 6 b = 2 agrees")
	expectText(t, leeway(t, 0, "trace", pair, "--algorithm", "epdb", "--old", file(t, `{"a": 2, "b": 2}`), "--until", "end"), "1 variable changed")
	expectText(t, leeway(t, 0, "solve", pair, "--goal", "count", "--method", "bt"), "count 1", "6 nodes, 4 checks")
}

func TestDatedSheetIsSolvedEvaluatedAndRepairedInItsOwnWords(t *testing.T) {
	const example = "../../site/examples/shopfit.csv"
	expectText(t, leeway(t, 0, "solve", example, "--goal", "optimal", "--horizon", "2027-03-23"), "finish Tue 2027-03-23 15:00",
		"Survey the shop Mon 2027-03-01 08:00 Mon 2027-03-01 17:00", "Joiner, Electrician (0.5)")
	expectText(t, leeway(t, 0, "solve", example, "--goal", "optimal", "--horizon", "2027-03-22"), "status infeasible")
	expectText(t, leeway(t, 2, "solve", example, "--horizon", "2027-02-30"), "is no date")

	saved := file(t, "Task,Days,Start,Owner,\"Then, first\",Size\ndig,2,1/3/2027,Crew,,3\nfill,1,3/3/2027,Crew,dig,7\ntidy,1,1/3/2027,Crew,,4\n")
	reading := []string{"--dates", "dmy", "--columns", "Then, first=after"}
	audit := leeway(t, 1, append([]string{"evaluate", saved}, reading...)...)
	if expectText(t, audit, "valid false", "Crew"); !strings.HasPrefix(audit, "warning") {
		t.Errorf("the warning is not first in:\n%s", audit)
	}
	expectText(t, leeway(t, 0, append([]string{"repair", saved, file(t, "[]")}, reading...)...), "changed moved by start", "tidy 3 Thu 2027-03-04 08:00")
	expectText(t, leeway(t, 0, "solve", saved, "--goal", "earliest", "--dates", "dmy", "--columns", `{"Then, first": "after"}`), "overloaded from to", "dig, tidy")
	expectText(t, leeway(t, 2, "evaluate", example), "no saved plan")
}
