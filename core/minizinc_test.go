package core

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// The answer that each example states is the one that MiniZinc itself gives; the benchmark checks that.
func TestMiniZincExamples(t *testing.T) {
	paths, _ := filepath.Glob("testdata/minizinc/*.mzn")
	for _, path := range paths {
		text, _ := os.ReadFile(path)
		data, _ := os.ReadFile(strings.TrimSuffix(path, "mzn") + "dzn")
		p, err := Reading{Data: data}.Read(text)
		if err != nil {
			t.Fatal(path, err)
		}
		for _, version := range []*Problem{p, converted(t, p, "json"), converted(t, p, "xcsp3")} {
			var answer string
			if p.file.Objective == nil {
				answer = fmt.Sprintln("% solutions:", *solved(t, version.file.Problem, Options{Goal: "count"}).Count)
			} else {
				answer = fmt.Sprintln("% optimum:", *solved(t, version.file.Problem, Options{Goal: "optimal"}).Objective)
			}
			if !bytes.Contains(text, []byte(answer)) {
				t.Errorf("%s gave %s", path, answer)
			}
		}
		robust := solved(t, p.file.Problem, Options{Effort: 50_000})
		if report, err := Evaluate(t.Context(), p, robust.Solution, Options{Limit: robust.Limit}); err != nil || *report.Score != *robust.Score {
			t.Errorf("%s: %+v, %v", path, report, err)
		}
		if mended := repaired(t, p, robust.Solution, "[]", Options{Limit: robust.Limit}); *mended.Distance != 0 || *mended.Score != *robust.Score {
			t.Errorf("%s: %+v", path, mended)
		}
	}
	if len(paths) == 0 {
		t.Error("there are no examples")
	}
}

func TestMiniZincKeepsItsNames(t *testing.T) {
	p := mustRead(t, "enum C = {red, blue};\narray[C, 0..1] of var C: x;\nvar C: y;\nconstraint y = min(x);\nconstraint forall(c in C)(\nx[c, 0] != c);")
	result := solved(t, p.file.Problem, Options{Goal: "feasible"})
	if result.Solution["x[red,0]"] != "blue" || result.Solution["y"] != "red" || !slices.Equal(result.Derived, []string{"y"}) {
		t.Errorf("got %+v", result)
	}
	mended := repaired(t, p, result.Solution, `[{"type": "forbid", "variable": "x[red,0]", "values": ["blue"]}]`, Options{})
	if len(mended.Conflict) != 2 || mended.Conflict[0] != (Cause{Name: "x[c, 0] != c (c = red)", Line: 6}) {
		t.Errorf("got %+v", mended.Conflict)
	}
}

func TestMiniZincJobShopTakesTheShopPath(t *testing.T) {
	text, _ := os.ReadFile("testdata/minizinc/jobshop.mzn")
	if p := mustRead(t, string(text)); len(p.Outline().Tasks) != 12 || solved(t, p.file.Problem, Options{Horizon: new(30)}).Method != "tabu+flow" {
		t.Errorf("got %+v", p.Outline())
	}
}

func TestMiniZincRefusesByNameAndLine(t *testing.T) {
	for item, cause := range map[string]string{
		"var float: f;":                             `"float"`,
		"var 0.0..1.5: f;":                          "the float 0.0",
		"var set of 1..3: s;":                       `"var set"`,
		"var opt 1..3: s;":                          `"opt"`,
		"predicate p(int: a) = true;":               `"predicate"`,
		"constraint let { int: a = 1 } in a > 0;":   `"let"`,
		"constraint circuit(x);":                    "does not read circuit",
		"constraint x[1] / 2 > 1;":                  `"/"`,
		"constraint sum(x[..]) > 1;":                "slices",
		"constraint x[1] > 1 -> table(x, [||]);":    "table inside another expression",
		"constraint x[1] && x[2];":                  "unexpected character",
		"constraint x[1];":                          "expected true or false",
		"constraint 1 < x[1] < 3;":                  "does not chain",
		"constraint y > 1;":                         `"y" is not declared`,
		"constraint forall(i in 1..3)(x[i+1] > 0);": "index 4 is outside 1..3, the index set of x (i = 3)",
		"int: n;":                                             "n has no value",
		"int: n = m; int: m = n;":                             "defined by itself",
		"int: n = x[1];":                                      "depends on a variable",
		"1..2: n = 3;":                                        "not in 1..2",
		"array[0..1] of int: a = [1, 2];":                     "index sets [0..1], but its value has [1..2]",
		"var 1..3: z":                                         "",
		"array[1..2000, 1..2000] of var bool: b;":             "limit of 1,000,000 variables",
		"constraint forall(i, j, k in 1..9000)(true);":        "limit of 20,000,000 steps",
		"constraint " + strings.Repeat("(", 600) + "x;":       "500 levels",
		"constraint 1" + strings.Repeat("*x[1]", 600) + ">0;": "500 levels",
	} {
		if _, err := Read([]byte("array[1..3] of var 1..3: x;\n"+item), ""); cause != "" {
			expectFault(t, err, 2, cause)
		} else if err != nil {
			t.Error(item, err)
		}
	}
	_, err := Reading{Data: []byte("\nn = [1];")}.Read([]byte("int: n; var 1..n: x;"))
	expectFault(t, err, 0, "the data: line 2")
}
