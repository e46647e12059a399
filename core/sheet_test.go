package core

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"
)

const cleanSheet = `job,task,machine,duration
Café table,cut,saw,3
Café table,sand,bench,1.5
chair,trim,saw,2
chair,glue,bench,4
`

func TestSheetReadsTheSameHoweverItWasSaved(t *testing.T) {
	want := mustRead(t, cleanSheet).Outline()
	want.Columns = nil
	wide, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(cleanSheet)
	semicolons := strings.ReplaceAll(strings.ReplaceAll(cleanSheet, ",", ";"), ".", ",")
	for _, text := range []string{
		"\ufeff" + strings.ReplaceAll(cleanSheet, "\n", "\r\n"),
		strings.Replace(cleanSheet, "\n", "\r", 2),
		wide,
		strings.ReplaceAll(cleanSheet, "é", "\xe9"),
		semicolons,
		"sep=;\n" + semicolons,
		strings.ReplaceAll(cleanSheet, ",", "\t"),
		strings.ReplaceAll(cleanSheet, ",", " , "),
		"Plan for week 3,,,\n\n" + strings.ReplaceAll(cleanSheet, "\nchair", "\n,,,\n# the \"small\" one\nchair") + "Total,,,10.5\n",
		strings.NewReplacer("job,task,machine,duration", " Job Name ,OPERATION,Resource,Time (h)", ",3", ",3.0", ",4", ",4E+00", "1.5", `"1,50"`).Replace(cleanSheet),
		"note,duration,machine,job,task\n12\" pipe,3,saw,Café table,cut\n,1.5,bench,,sand\n,2,Saw,chair,trim\n,4,bench,chair,glue",
	} {
		got := mustRead(t, text).Outline()
		if got.Notes, got.Columns, got.Unit = nil, nil, ""; !reflect.DeepEqual(got, want) {
			t.Errorf("%q gave %+v", text, got)
		}
	}
}

func TestSheetNamesAndOrders(t *testing.T) {
	for text, want := range map[string]string{
		"job,machine,duration\n1,0,2\n2.0,1,2\n1,1,2":                            "J1_1[] J2_1[] J1_2[J1_1] ",
		"job,task,duration\na,cut,2\nb,cut,2\nb,sand,2":                          "a_cut[] b_cut[] b_sand[b_cut] ",
		"job,task,duration,after\na,cut,2,\nb,cut,2,\nb,sand,2,\"cut, a_cut\"":   "a_cut[] b_cut[] b_sand[b_cut a_cut] ",
		"Activity\tDays\tPredecessors\ndig in\t2\t-\npour\t1\tdig in\nroof\t1\t": "dig in[] pour[dig in] roof[] ",
	} {
		got := ""
		for _, task := range mustRead(t, text).Outline().Tasks {
			got += fmt.Sprintf("%s%v ", task.Name, task.After)
		}
		if got != want {
			t.Errorf("%q gave %s", text, got)
		}
	}
}

func TestSheetSaysWhatItPassesOver(t *testing.T) {
	notes := solved(t, mustRead(t, "job,machine,duration,colour\na,saw,1,red\n#b,saw,2\nsum,,3").file.Problem, Options{Goal: "feasible"}).Notes
	if all := strings.Join(notes, " "); !strings.Contains(all, `"colour"`) || !strings.Contains(all, "comment (line 3)") || !strings.Contains(all, "over (line 4)") {
		t.Errorf("got %q", notes)
	}
}

func TestBadSheetsNameTheCauseAndTheLine(t *testing.T) {
	for row, cause := range map[string]string{
		"b,saw,":             "has no duration",
		"b,saw,soon":         `not "soon"`,
		"b,saw,-2":           "from 0 up",
		"b,saw,9999999999":   "limit of 2^31",
		"b,saw,1,,5":         "has 5 cells",
		`b,saw,"1,250"`:      "option decimal",
		"b,saw,1,a_2":        `"a_2" in the column after is no task`,
		"b,\"saw,1\nc,saw,2": "not closed",
	} {
		_, err := Read([]byte("job,machine,duration,after\na,saw,1\n"+row), "")
		expectFault(t, err, 3, cause)
	}
	for decimal, want := range map[string]int{"point": 1250, "comma": 5} {
		if p, err := (Reading{Decimal: decimal}).Read([]byte("job\tduration\na\t1,250")); err != nil || p.Outline().Tasks[0].Duration != want {
			t.Errorf("%s: %v", decimal, err)
		}
	}
}

func asJSON(t rapid.TB, outcome any) (fields map[string]any) {
	text, _ := json.Marshal(outcome)
	if err := json.Unmarshal(text, &fields); err != nil {
		t.Fatal(err)
	}
	return fields
}

func TestFractionsComeBackInTheUsersUnit(t *testing.T) {
	p := mustRead(t, cleanSheet)
	if shortest := asJSON(t, solved(t, p.file.Problem, Options{Goal: "optimal"})); shortest["objective"] != 7.5 || shortest["bound"] != 7.5 {
		t.Errorf("got %v", shortest)
	}
	options, _ := ReadOptions([]byte(`{"horizon": 8.5}`))
	result := solved(t, p.file.Problem, options)
	report, err := Evaluate(t.Context(), p, result.Solution, options)
	if err != nil || asJSON(t, result)["score"] != 2.0 || asJSON(t, report)["score"] != 2.0 || asJSON(t, report)["horizon"] != 8.5 {
		t.Errorf("got %v and %v, %v", asJSON(t, result), asJSON(t, report), err)
	}
	old := Solution{"trim": 0, "glue": 2, "cut": 2, "sand": 6}
	mended := repaired(t, p, old, `[{"type": "overrun", "task": "glue", "by": 0.5}, {"type": "add", "constraint": "cut >= trim + 3"}]`, Options{Distance: "manhattan"})
	if mended.Solution["sand"] != 6.5 || mended.Solution["cut"] != 3 || asJSON(t, mended)["distance"] != 1.5 || asJSON(t, mustRead(t, string(mended.Problem)).Outline())["scale"] != 2.0 {
		t.Errorf("got %v", asJSON(t, mended))
	}
	_, err = Solve(t.Context(), mustRead(t, workshop), options)
	expectFault(t, err, 0, "option horizon: expected an integer, found 8.5")
}

func TestExportKeepsNamesAsText(t *testing.T) {
	p := mustRead(t, "job,task,machine,duration\n@all,=1+1,+saw,1.5\n@all,'-x,+saw,2\n")
	result := solved(t, p.file.Problem, Options{Horizon: new(4)})
	text, _ := p.Export(result, "csv")
	if want := "job,task,machine,start,end,duration,slack\n'@all,'=1+1,'+saw,0,1.5,1.5,"; !strings.HasPrefix(string(text), want) {
		t.Errorf("got %s", text)
	}
	if solution, err := ReadSolution(bytes.ReplaceAll(bytes.ReplaceAll(text, []byte(","), []byte(";")), []byte("."), []byte(","))); err != nil || !maps.Equal(solution, result.Solution) {
		t.Errorf("got %v, %v", solution, err)
	}
}

func TestCorpusFlexibleAndFlowShops(t *testing.T) {
	for path, want := range map[string]int{"flexible/mk01.txt": 40, "flexible/mk04.txt": 60, "flowshop/tfs001.txt": 1278} {
		p, options := mustRead(t, string(fromCorpus(t, path))), Options{Goal: "optimal", Permutation: want == 1278, Effort: 500_000}
		result := solved(t, p.file.Problem, options)
		if *result.Objective != want || *result.Bound > want || result.Method != "tabu" || len(result.Neighbours) != len(p.Outline().Tasks) {
			t.Errorf("%s: %d by %s", path, *result.Objective, result.Method)
		}
		options.Goal, options.Effort = "", 50_000
		if mended := repaired(t, p, result.Solution, `[{"type": "overrun", "task": "J1_1", "by": 3}]`, options); mended.Solution == nil {
			t.Errorf("%s has no repair", path)
		}
	}
}

func TestAPreviewShowsColumnsThatCannotBeReadYet(t *testing.T) {
	for text, want := range map[string]string{
		"Task,Days,Colour\ndig,2,red\nfill,3,":       "[{Task name [dig fill]} {Days duration [2 3]} {Colour ignore [red]}]",
		"Task,Days\ndig,soon":                        "[{Task name [dig]} {Days duration [soon]}]",
		"Mitä\tKauanko\nkaiva\t2\ntäytä\t3":          "[{Mitä ignore [kaiva täytä]} {Kauanko ignore [2 3]}]",
		"var 1..2: x;\nvar 1..2: y;\nsolve satisfy;": "[]",
	} {
		if got := fmt.Sprint(Reading{}.Preview([]byte(text))); got != want {
			t.Errorf("%q gives %s", text, got)
		}
	}
}
