package core

import (
	"strings"
	"testing"
)

func aispaceFile(constraints ...string) string {
	variable := func(kind, name string, values ...string) string {
		return `<VARIABLE TYPE="` + kind + `"><NAME>` + name + "</NAME><VALUE>" + strings.Join(values, "</VALUE><VALUE>") + "</VALUE><PROPERTY>position = (1, 2)</PROPERTY></VARIABLE>\n"
	}
	return "<?xml version=\"1.0\"?>\n<CSPIF VERSION=\"0.01\"><CSP><NAME>Mine</NAME>\n" + variable("Integer", "A", "3", "1", "2") + variable("Integer", "B", "1", "2") +
		variable("String", "1 across", "ant", "bus") + variable("String", "down", "bus", "car") + variable("Boolean", "P", "true", "false") + variable("Boolean", "Q", "false", "true") +
		strings.Join(constraints, "\n") + "</CSP></CSPIF>"
}

func aispaceConstraint(kind, givens, rest string) string {
	return `<CONSTRAINT TYPE="` + kind + `"><GIVEN> ` + strings.ReplaceAll(givens, ",", " </GIVEN><GIVEN>") + "</GIVEN>" + rest + "</CONSTRAINT>"
}

func TestAIspaceConstraintsAllowWhatTheySay(t *testing.T) {
	const all, complement = 96, "<ARGS>complement</ARGS>"
	for constraints, want := range map[string]int{
		aispaceConstraint("LessThan", "A,B", "<ARGS></ARGS>"): all / 6,
		aispaceConstraint("GreaterThan", "A,B", complement):   all / 2,
		aispaceConstraint("Equals", "A", "<ARGS>3</ARGS>"):    all / 3,
		aispaceConstraint("Equals", "1 across,down", ""):      all / 4,
		aispaceConstraint("Implies", "P,Q", complement):       all / 4,
		aispaceConstraint("FALSE", "A", ""):                   0,
		// The table follows the order of the file, in which A starts with 3.
		aispaceConstraint("Custom", "A,B", "<TABLE>\nF T F F F F\n</TABLE>") + aispaceConstraint("GreaterThan", "A,B", "") + aispaceConstraint("Equals", "B", "<ARGS>2</ARGS>"): all / 6,
		aispaceConstraint("Custom", "P", "<TABLE>T F</TABLE>") + aispaceConstraint("IsTrue", "P", ""):                                                                           all / 2,
	} {
		p, err := Read([]byte(aispaceFile(constraints)), "")
		if err != nil {
			t.Fatal(err)
		}
		if r, _ := Solve(t.Context(), p, Options{Goal: "count"}); *r.Count != want {
			t.Errorf("%s leaves %d solutions, not %d", constraints, *r.Count, want)
		}
	}
}

func TestAIspaceFaultsHaveTheirPlace(t *testing.T) {
	for constraint, want := range map[string]string{
		aispaceConstraint("Custom", "A,B", "<TABLE>T F</TABLE>"): "each of 6 combinations",
		aispaceConstraint("Equals", "A,C", ""):                   `variable "C"`,
		aispaceConstraint("Rhymes", "A,B", ""):                   `"Rhymes" is not read`,
		aispaceConstraint("LessThan", "A,down", ""):              "only Equals",
		aispaceConstraint("And", "P,A", ""):                      "2 Boolean variables",
	} {
		if _, err := Read([]byte(aispaceFile(constraint)), ""); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "line 9") {
			t.Errorf("%s gives %v", constraint, err)
		}
	}
}

func FuzzAIspace(f *testing.F) {
	fuzz(f, "aispace", aispaceFile(aispaceConstraint("Custom", "P,Q", "<TABLE>T F F T</TABLE>"), aispaceConstraint("Equals", "A", "<ARGS>complement 3</ARGS>")))
}
