package core

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// fuzz has one reader, or all by content, take any bytes. What it accepts must solve and convert.
func fuzz(f *testing.F, format string, seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := Read(data, format)
		if _, named := errors.AsType[*Error](err); err != nil && !named {
			t.Errorf("%v is not an *Error", err)
		} else if err == nil && len(p.file.Variables) < 1000 {
			solved(t, p.file.Problem, Options{Effort: 2000})
			_, _ = p.Convert("xcsp3")
			if r, err := Solve(t.Context(), p, Options{Goal: "earliest", Effort: 200}); err == nil {
				for _, to := range planFormats() {
					_, _ = p.Export(r, to)
				}
			}
			if text, _ := p.Convert("json"); !json.Valid(text) {
				t.Errorf("%s is no JSON", text)
			}
		}
	})
}

func FuzzRead(f *testing.F) {
	fuzz(f, "", patterson, psplib, "2 2 1 1 6 6\nTimes\n3 2\n4 1\nMachines\n1 2\n2 1\n", "2 2\n0 3 1 2\n1 4 0 1\n", flexible, cleanSheet, "var 1..3: x;", instance(""))
}

func FuzzJSON(f *testing.F) {
	fuzz(f, "json", climent, workshop, frame,
		`{"scale":2,"resources":[{"name":"m"}],"tasks":[{"name":"a","machines":{"m":1.5}},{"name":"b","duration":1}],"constraints":["a + 2 <= b \\/ a_machine != m"]}`,
		`{"variables":[{"name":"a","values":["p","q"]},{"name":"b","values":[1,3]},{"name":"c","definedAs":"if a = p then b div 2 else -[b, 1][rank(a)] endif"}],
		"constraints":[{"type":"table","scope":["a","b"],"allowed":[["p",1],[null,3]]},"c in {0,1} -> abs(b) > 0",{"type":"lex","first":["b"],"second":["c + 1"]},
		{"type":"cumulative","starts":["b"],"durations":["c"],"demands":[1],"capacity":2},{"type":"circuit","scope":["b",0]}],"objective":{"maximize":"c"}}`)
}

func FuzzSheet(f *testing.F) {
	seeds := []string{cleanSheet, "sep=;\njob;task;time;after;release;deadline\na;\"x\";1,5;;1.250;9\nb;y;2;x;;\n"}
	for _, folder := range []string{"sheets", "workbooks", "tools"} {
		paths, _ := filepath.Glob("testdata/" + folder + "/*")
		for _, path := range paths {
			text, _ := os.ReadFile(path)
			seeds = append(seeds, string(text))
		}
	}
	fuzz(f, "csv", seeds...)
}

func FuzzXCSP(f *testing.F) {
	seeds := []string{declarations, fmt.Sprintf(version2, `<constraint name="K" reference="P" scope="A"><parameters>A 2</parameters></constraint><constraint reference="R" scope="A B"/>
		<constraint reference="global:cumulative" scope="A"><parameters>[{A 1 <nil/> 1}] 1</parameters></constraint>`)}
	for _, forms := range []map[string]meaning{genericForms(), repeatingForms(), comparingForms(), countingForms(), connectingForms(), schedulingForms()} {
		for _, constraint := range slices.Sorted(maps.Keys(forms)) {
			seeds = append(seeds, instance(constraint))
		}
	}
	fuzz(f, "xcsp", seeds...)
}

func FuzzMiniZinc(f *testing.F) {
	paths, _ := filepath.Glob("testdata/minizinc/*.mzn")
	for i, path := range paths {
		text, _ := os.ReadFile(path)
		data, _ := os.ReadFile(strings.TrimSuffix(path, "mzn") + "dzn")
		paths[i] = string(text) + string(data)
	}
	fuzz(f, "minizinc", paths...)
}

func FuzzFlatZinc(f *testing.F)     { fuzz(f, "flatzinc", flatShop, flatGlobals) }
func FuzzMSPDI(f *testing.F)        { fuzz(f, "mspdi", testFile(f, "tools/kitchen.xml")) }
func FuzzGanttProject(f *testing.F) { fuzz(f, "gan", testFile(f, "tools/garden.gan")) }
func FuzzXER(f *testing.F)          { fuzz(f, "xer", testFile(f, "tools/bridge.xer")) }
func FuzzJira(f *testing.F)         { fuzz(f, "jira", testFile(f, "tools/jira-export.csv"), sprint) }
func FuzzMermaid(f *testing.F)      { fuzz(f, "mermaid", testFile(f, "tools/mermaid-weekends.mmd"), launch) }

func FuzzSolution(f *testing.F) {
	p := mustRead(f, instance(""))
	for _, seed := range []string{`{"y": 1}`, "task,start\ny,1.5\n", "variable,value\ny,'-1\n", "BEGIN:VCALENDAR\nSUMMARY:y\nDTSTART:20270301T080000\nEND:VEVENT\n", "<instantiation><list> x[] y </list><values> 1x4 * </values></instantiation>"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		solution, err := p.ReadSolution(data)
		if err == nil {
			_, err = Evaluate(t.Context(), p, solution, Options{Effort: 100})
		}
		if _, named := errors.AsType[*Error](err); err != nil && !named {
			t.Errorf("%v is not an *Error", err)
		}
	})
}
