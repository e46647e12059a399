package core

import (
	"errors"
	"strings"
	"testing"
	"unicode/utf16"

	"pgregory.net/rapid"
)

func mustRead(t rapid.TB, text string) *Problem {
	t.Helper()
	p, err := Read([]byte(text), "")
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func expectFault(t *testing.T, err error, line int, cause string) {
	t.Helper()
	if fault, ok := errors.AsType[*Error](err); !ok || fault.Line != line || !strings.Contains(fault.Message, cause) {
		t.Errorf("got %v; want line %d and %q", err, line, cause)
	}
}

func TestBadProblemsNameTheCauseAndTheLine(t *testing.T) {
	const xy = `{"variables": [{"name": "speed", "min": 0, "max": 4}, {"name": "y", "min": 0, "max": 4}],` + "\n"
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{"", 0, "empty"},
		{"hello", 1, "cannot tell the format"},
		{"{\n\"variables\": [\n}", 3, "malformed JSON"},
		{xy + `"constraints": [`, 2, "ends too soon"},
		{xy + `"variables": []}`, 2, "given twice"},
		{xy + `"constraint": []}`, 2, `did you mean "constraints"`},
		{xy + `"leeway": 3}`, 2, "version 3"},
		{xy + `"constraints": ["sped < y"]}`, 2, `unknown variable "sped"; did you mean "speed"`},
		{xy + `"constraints": ["speed <"]}`, 2, "the expression ends"},
		{xy + `"constraints": ["0 < y < 3"]}`, 2, "do not chain"},
		{xy + `"constraints": ["y ^ 40 > 1"]}`, 2, "overflow"},
		{xy + `"constraints": ["` + strings.Repeat("(", 600) + `y"]}`, 2, "500 levels"},
		{xy + `"constraints": [{"type": "table", "scope": ["speed", "y"], "allowed": [[1, 2],` + "\n[3]]}]}", 3, "row 2 must have 2 values"},
		{xy + `"constraints": [{"type": "table", "scope": ["y"], "allowed": [[1.5]]}]}`, 2, "expected an integer, found 1.5"},
		{xy + `"constraints": [{"type": "alldiferent", "scope": ["y"]}]}`, 2, `did you mean "allDifferent"`},
		{"{\"variables\": [\n{\"name\": \"x\", \"min\": 3, \"max\": 2}]}", 2, `the domain of "x" is empty`},
		{"{\"variables\": [\n{\"name\": \"x\", \"values\": []}]}", 2, `the domain of "x" is empty`},
		{"{\"variables\": [\n{\"name\": \"x\", \"min\": 0, \"max\": 3000000000}]}", 2, "limit of ±2^31"},
		{"{\"variables\": [\n{\"name\": \"a\", \"definedAs\": \"b\"}, {\"name\": \"b\", \"definedAs\": \"a + 1\"}]}", 2, "cycle"},
		{"{\"tasks\": [\n{\"name\": \"a\", \"duration\": 1, \"after\": [\"b\"]},\n{\"name\": \"b\", \"duration\": 1, \"after\": [\"a\"]}]}", 2, `cycle: "a" after "b" after "a"`},
		{"{\"tasks\": [\n{\"name\": \"a\", \"duration\": 1, \"uses\": {\"saw\": 1}}]}", 2, `unknown resource "saw"`},
		{"{\"tasks\": [{\"name\": \"a\", \"duration\": 1},\n{\"name\": \"a\", \"duration\": 1}]}", 2, "used twice"},
		{"2 2\n0 3 1 2\n1 4 0\n", 3, "has 3 numbers, but needs 4"},
		{"2 2\n0 3 1 2\n", 2, "ends after 1 of the 2 jobs"},
		{"1 2\n0 3 5 2\n", 2, "machine 5"},
		{"1 2\n0 3 1 -2\n", 2, "duration"},
		{"2 2 1\n1 1 1 4\n", 2, "ends before the number of operations of job 2"},
		{"1 2 1\n1 1 3 4\n", 2, "machine 3"},
		{"2 2\n3 2\n4 1\n1 2\n", 4, "ends after 3 of the 4 rows"},
		{"2 2\nprocessing times :\n3 2\n4 1\nmachines :\n1 2\n2 1\n", 1, "format to taillard or openshop"},
		{strings.Replace(patterson, "3 2 1 4", "3 2 1 9", 1), 4, "successor 9"},
		{patterson + "7\n", 7, "more after the last task"},
		{strings.Replace(psplib, "2 1 1 4", "2 3 1 4", 1), 15, "expected mode 2"},
		{strings.Replace(psplib, ": 0 N", ": 2 N", 1), 20, "2 resources are not renewable"},
	} {
		_, err := Read([]byte(c.text), "")
		expectFault(t, err, c.line, c.cause)
	}
}

func TestBadOptionsAreNamed(t *testing.T) {
	for text, cause := range map[string]string{
		`{"horison": 3}`:      `did you mean "horizon"`,
		`{"k": 1.5}`:          "option k: expected an integer, found 1.5",
		`{"k": 0}`:            "option k must be from 1",
		`{"timeLimit": "5s"}`: "option timeLimit: expected a number",
		`{"goal": "robost"}`:  `did you mean "robust"`,
	} {
		_, err := ReadOptions([]byte(text))
		expectFault(t, err, 0, cause)
	}
}

func TestJobShopReadsTheSameHoweverItWasSaved(t *testing.T) {
	const clean = "2 2\n0 3 1 2\n1 4 0 1\n"
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(clean)) {
		wide = append(wide, byte(unit), 0)
	}
	for _, text := range []string{
		"\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"),
		strings.ReplaceAll(clean, "\n", "\r"),
		string(wide),
		"# a comment\nA title\n\n" + strings.ReplaceAll(clean, " ", "\t"),
		"2 2\n1 3 2 2\n2 4 1 1",
	} {
		if result := solved(t, mustRead(t, text).file.Problem, Options{Goal: "optimal"}); *result.Objective != 6 || len(result.Solution) != 4 {
			t.Errorf("%q gave %+v", text, result)
		}
	}
}

// Two tasks that cannot share a crew of three, between a start and an end.
const patterson = "4 1\n3\n0 0 2 2 3\n3 2 1 4\n5 2 1 4\n0 0 0\n"

const flexible = "2 2 1.5\n2  2 1 3 2 4  1 2 2\n1  2 1 4 2 1\n"

const psplib = `RESOURCES
  - nonrenewable : 0 N
PRECEDENCE RELATIONS:
jobnr. #modes #successors successors
1 1 2 2 3
2 1 1 4
3 1 1 4
4 1 0
****
REQUESTS/DURATIONS:
jobnr. mode duration R 1
----
1 1 0 0
2 1 3 2
3 1 5 2
4 1 0 0
****
RESOURCEAVAILABILITIES:
R 1
3
`

func TestEachLayoutIsToldFromItsContent(t *testing.T) {
	for text, makespan := range map[string]int{
		"2 2\n3 2\n4 1\n1 2\n2 1\n": 6,
		"Jobs, machines, seeds, bounds\n2 2 1 1 6 6\nTimes\n3.0 2\n4 1\nMachines\n1 2\n2 1\n": 6,
		"3 2 1 9 9\nprocessing times :\n1 2 3\n4 1 1\n":                                       7,
		"2 3\n3 2 1\n4 1 2\n":                    7,
		flexible:                                 5,
		strings.Replace(flexible, " 1.5", "", 1): 5,
		patterson:                                8,
		psplib:                                   8,
	} {
		p := mustRead(t, text)
		result := solved(t, p.file.Problem, Options{Goal: "optimal"})
		if *result.Objective != makespan || *repaired(t, p, result.Solution, "[]", Options{}).Distance != 0 {
			t.Errorf("%q has the makespan %d, not %d", text, *result.Objective, makespan)
		}
	}
}

func TestCorpusOpenShopAndProjects(t *testing.T) {
	for path, makespan := range map[string]int{"openshop/ta4x4_1os.txt": 193, "project/j301_1.sm": 43} {
		if result := solved(t, mustRead(t, string(fromCorpus(t, path))).file.Problem, Options{Goal: "optimal"}); result.Status != Optimal || *result.Objective != makespan {
			t.Errorf("%s: %s, %d", path, result.Status, *result.Objective)
		}
	}
	if result := solved(t, mustRead(t, string(fromCorpus(t, "project/RG300_1.rcp"))).file.Problem, Options{Goal: "feasible"}); len(result.Solution) != 302 {
		t.Errorf("got %s, with %d tasks", result.Status, len(result.Solution))
	}
}
