package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/leeway-solver/leeway/core"
	"github.com/leeway-solver/leeway/internal/minizinc"
)

//nolint:gochecknoglobals // a flag of the test
var randomModels = flag.Int("models", 12, "how many random models go both routes")

// beyondTheReader makes any model one for the compiler.
const beyondTheReader = "\npredicate unused() = true;\n"

// TestMain lets minizinc call the test's own program as the solver.
func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == "flatzinc" {
		main()
	}
	os.Exit(m.Run())
}

func needsMiniZinc(t *testing.T) {
	if _, isInstalled := compilerPath(); !isInstalled {
		t.Skip("minizinc is not installed; make test installs it")
	}
}

func resultOf(t *testing.T, args ...string) (r core.Result) {
	t.Helper()
	if err := json.Unmarshal([]byte(leeway(t, 0, append(args, "--json", "--workers", "1")...)), &r); err != nil {
		t.Fatal(err)
	}
	return r
}

func TestModelsGiveTheirValues(t *testing.T) {
	needsMiniZinc(t)
	t.Parallel()
	for goal, values := range map[string]map[string]int{
		"optimal": {"01": 19, "02": 18, "03": 14, "04": 25, "06": 18, "07": 12, "08": 15, "10": 4, "11-wrong": 4, "12": 3, "13": 3, "flexible": 4, "no-dummy": 6},
		// Two squares have the first column 1, 2, 3. MiniZinc prints one, as that model has no output to tell them apart.
		"count": {"05": 18, "09": 2, "undefined": 1, "rota-gcc": 9, "rota-regular": 144},
	} {
		for name, want := range values {
			paths, _ := filepath.Glob("testdata/models/" + name + "*")
			r := resultOf(t, "solve", paths[0], "--goal", goal, "--time", "60")
			if got := map[string]*int{"optimal": r.Objective, "count": r.Count}[goal]; r.Status != core.Optimal || *got != want {
				t.Errorf("%s gives %+v", name, r)
			}
		}
	}
}

func randomModel(source *rand.Rand) string {
	pick := func(choices ...string) string { return choices[source.IntN(len(choices))] }
	atom := func() string { return pick("x[1]", "x[2]", "x[3]", "y") }
	var number, condition func(depth int) string
	number = func(depth int) string {
		if depth == 0 {
			return pick(atom(), atom(), "2")
		}
		a, b := number(depth-1), number(depth-1)
		return pick("("+a+" + "+b+")", "("+a+" - 2 * "+b+")", "("+a+" * "+b+")", "abs("+a+" - 3)", "max("+a+", "+b+")", "[3, 1, 4, 1]["+atom()+"]",
			"("+a+" div "+atom()+")", "if "+condition(0)+" then "+a+" else "+b+" endif", "bool2int("+condition(0)+")")
	}
	condition = func(depth int) string {
		if depth == 0 {
			return pick(atom()+pick(" < ", " != ", " <= 1 + ")+number(0), "c != red", "b", atom()+" in {1, 4}")
		}
		return pick("("+condition(depth-1)+pick(` \/ `, " -> ", " xor ")+condition(depth-1)+")", number(1)+pick(" <= ", " != ")+number(depth-1))
	}
	return fmt.Sprintf("include \"globals.mzn\";\nenum C = {red, green, blue};\narray[1..3] of var 1..4: x; var 1..4: y; var C: c; var bool: b; var -9..9: z;\nvar int: w = x[1] + y;\n"+
		"constraint z = %s;\nconstraint %s;\nconstraint %s;\n", pick("x[2] + x[3]", "x[2] * y", "max(x)", "y - 2 * x[1]"), condition(2),
		pick(condition(1), "alldifferent(x)", "symmetry_breaking_constraint(x[1] <= x[2] /\\ y < 4)"))
}

func TestBothRoutesAgree(t *testing.T) {
	needsMiniZinc(t)
	t.Parallel()
	var models, datas []string
	paths, _ := filepath.Glob("../../core/testdata/minizinc/*.mzn")
	for _, path := range paths {
		text, _ := os.ReadFile(path)
		data, _ := os.ReadFile(strings.TrimSuffix(path, "mzn") + "dzn")
		// Versions of MiniZinc differ on whether a minus or a power comes first.
		models, datas = append(models, strings.ReplaceAll(string(text), "-b ^ 2", "-(b ^ 2)")), append(datas, string(data))
	}
	for source := rand.New(rand.NewPCG(1, 2)); len(models) < len(paths)+*randomModels; {
		models, datas = append(models, randomModel(source)), append(datas, "")
	}
	for i, text := range models {
		var answers [2]string
		for route, more := range []string{"", beyondTheReader} {
			r := &reading{compiler: compiler{seconds: 60, megabytes: 2048}}
			r.Data = []byte(datas[i])
			p, err := withCompiler(t.Context(), r, []byte(more+text), ".", core.Reading.Read)
			if err != nil {
				t.Fatal(text, err)
			}
			robust, _ := core.Solve(t.Context(), p, core.Options{K: 2, TimeLimit: 60})
			figures := figuresOf(robust)
			if answers[route] = fmt.Sprint(robust.Status == core.Infeasible, figures["score"], figures["limit"], len(robust.Tasks), len(robust.Solution)); p.Outline().Objective == "" {
				counted, _ := core.Solve(t.Context(), p, core.Options{Goal: "count", TimeLimit: 60})
				answers[route] += fmt.Sprint(" ", *counted.Count)
			}
		}
		if answers[0] != answers[1] {
			t.Errorf("%s\ngives %q", text, answers)
		}
	}
}

const painting = `enum Colour = {red, green, blue};
array[Colour] of var Colour: next;
var set of Colour: used;
constraint forall(c in Colour)(next[c] != c);
constraint :: "few" card(used) <= 1;
constraint next[red] in used /\ green in used;
output ["after red: \(next[red])\n", show(used)];
`

func TestACompiledModelSpeaksInItsOwnNames(t *testing.T) {
	needsMiniZinc(t)
	t.Parallel()
	model := file(t, painting)
	stored := leeway(t, 0, "solve", model, "--json")
	expectText(t, stored, `"next[red]":"green"`, `"used[blue]":0`, `"output":"after red: green\n{green}`)
	expectText(t, leeway(t, 1, "evaluate", model, file(t, strings.Replace(stored, `"used[blue]":0`, `"used[blue]":1`, 1))), "few does not hold", "(line 5)")
	expectText(t, leeway(t, 0, "repair", model, file(t, stored), file(t, `[{"type": "forbid", "variable": "next[red]", "values": ["green"]}]`)), "infeasible", "few (line 5)")
	expectText(t, leeway(t, 0, "trace", model, "--algorithm", "ac3"), "next[red]")
	expectText(t, leeway(t, 0, "solve", file(t, "var 1..3: x;\nconstraint x > 1;\nconstraint x < 2;"+beyondTheReader)), "infeasible", "x < 2, with the domains")
}

func TestTheCompilersFaultsHaveTheirLines(t *testing.T) {
	needsMiniZinc(t)
	t.Parallel()
	const endless = "array[1..3000, 1..3000] of var 1..9: x;\nconstraint forall(i, j in 2..3000)(x[i, j] != x[i - 1, j - 1]);"
	for _, c := range [][]string{
		{"var 1..3: x;\nconstraint x = \"a\";", "line 2, column 1"},
		{"var 1..3: x;\nint: n = 0;\nconstraint assert(n > 0, \"n is too small\");", "line 3: assertion failed: n is too small"},
		{"int: n;\nvar 1..n: x;", "line 1: type error"},
		{"var 1..3: x;\nvar 0.0..1.0: heat;", "line 2: heat is a float variable"},
		{"var 1..3: x;\ninclude \"absent.mzn\";", "absent.mzn"},
		{endless, "compiling takes longer than 0.5 s", "--compile-seconds", "0.5"},
		{endless, "compiling needs more than 300 MB", "--compile-megabytes", "300"},
	} {
		expectText(t, leeway(t, 2, append([]string{"solve", file(t, "predicate unused() = true; "+c[0])}, c[2:]...)...), c[1])
	}
}

func TestWithoutMiniZincTheMessageSaysHowToGetIt(t *testing.T) {
	t.Setenv("MINIZINC", "there-is-no-such-program")
	expectText(t, leeway(t, 2, "solve", "testdata/models/11-wrong-include-ignored.mzn"), `line 2, column 9: Leeway does not read the included file "11-rules.inc"`, "apt install minizinc")
	expectText(t, leeway(t, 0, "solve", file(t, `enum E = {a, b}; var E: e; constraint e > a; output ["e is \(e), " ++ join("+", [show_int(2, i) | i in 1..2])];`)), "e is b, 1+ 2")
	expectText(t, leeway(t, 0, "solve", file(t, `var 1..1: x; output [format(3, x)];`)), "The output item was not printed")
	expectText(t, leeway(t, 2, "solve", file(t, "enum A = {a}; enum B = {b}; array[A] of var 1..2: x;\nconstraint x[b] = 1;")), "line 2, column 14: b is of the enum B, but one of A")
}

func TestLeewayIsASolverOfMiniZincs(t *testing.T) {
	needsMiniZinc(t)
	t.Parallel()
	folder := t.TempDir()
	leeway(t, 0, "register", folder)
	solve := func(text string, args ...string) string {
		if err := writeFiles(folder, map[string]string{"model.mzn": `include "globals.mzn"; ` + text}); err != nil {
			t.Fatal(err)
		}
		path, _ := compilerPath()
		cmd := exec.Command(path, append([]string{"--solver", "leeway", "model.mzn"}, args...)...)
		cmd.Dir, cmd.Env = folder, append(os.Environ(), "MZN_SOLVER_PATH="+folder)
		output, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v: %s", text, err, output)
		}
		return string(output)
	}
	const range9 = "var 1..9: x; "
	expectText(t, solve(range9+"solve maximize x;", "-s", "-t", "60000", "-p", "2", "-r", "3", "-f"), "x = 9; ---------- ==========", "mzn-stat: objective=9")
	expectText(t, solve(range9, "--robust", "--room", "4"), "x = 5; ----------")
	expectText(t, solve("array[1..3] of var 1..2: x; constraint alldifferent(x);"), "=====UNSATISFIABLE=====")
	if some := solve(range9, "-n", "4"); strings.Count(some, "x = ") != 4 || strings.Contains(some, "=====") {
		t.Errorf("got %s", some)
	}
	// Each global that the library keeps has the solutions of MiniZinc's own decomposition.
	for _, global := range []string{
		"alldifferent_except(x, {1, 2})", "circuit(x)", "inverse(x, y)", "lex_less(x, [y[1], y[2]])", "lex_lesseq(x, y) xor y[1] = 2", "table(y, [|1, 2, 3|2, 2, 0|])",
		"cumulative(x, array1d(0..2, y), array1d(0..2, [1, 2, 1]), 2)", "disjunctive(array1d(x), y)", "disjunctive_strict(array1d(x), y)", "regular([v + 1 | v in y], 2, 4, [|1, 2, 0, 1|2, 0, 1, 1|], 1, {2})",
	} {
		text := "array[0..2] of var 0..3: x; array[1..3] of var 0..3: y; constraint " + global + ";"
		if ours, theirs := strings.Count(solve(text, "-a"), "x = "), strings.Count(solve(text, "-a", "-G", "std"), "x = "); ours != theirs || ours == 0 {
			t.Errorf("%s has %d solutions, and not %d", global, ours, theirs)
		}
	}
	if _, err := minizinc.Compile(minizinc.Source{Files: map[string]string{"../out.mzn": ""}}, nil); err == nil {
		t.Error("a file outside the folder was taken")
	}
}

func TestSumsBoundTheVariablesThatAreDeclaredWithoutBounds(t *testing.T) {
	needsMiniZinc(t)
	text := beyondTheReader + `var int: a; var int: b; var int: c;
constraint 0 < a /\ a <= b /\ b <= c /\ a + b + c = 13 /\ a * b * c = 36;`
	p, err := withCompiler(t.Context(), &reading{compiler: compiler{seconds: 60, megabytes: 2048}}, []byte(text), ".", core.Reading.Read)
	if err != nil {
		t.Fatal(err)
	}
	if counted, _ := core.Solve(t.Context(), p, core.Options{Goal: "count", TimeLimit: 60}); *counted.Count != 2 {
		t.Errorf("%s with %d solutions", counted.Status, *counted.Count)
	}
}

func TestRotasHaveASolutionUnderTheDefaultGoal(t *testing.T) {
	needsMiniZinc(t)
	t.Parallel()
	for _, name := range []string{"rota-12", "rota-large"} {
		if r := resultOf(t, "solve", "testdata/models/"+name+".mzn", "--effort", "800000"); r.Solution == nil {
			t.Errorf("%s is %s", name, r.Status)
		}
	}
}
