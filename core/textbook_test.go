package core

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/testkit"
)

func queens(n int) string {
	return fmt.Sprintf(`int: n = %d; array[1..n] of var 1..n: q; constraint alldifferent(q);
		constraint forall(i, j in 1..n where i < j)(abs(q[i] - q[j]) != j - i); solve satisfy;`, n)
}

func completeSearches() []string { return strings.Fields("gt bt bj cbj bm learning fc mac") }

func drawOrders(d *testkit.Drawer) Options {
	return Options{
		VariableOrder: testkit.Pick(d, "written", "smallest-domain", "degree", "min-width", "dom/wdeg", "pdeg"),
		ValueOrder:    testkit.Pick(d, "written", "fewest-conflicts"),
	}
}

// randomTables is a problem with enough variables for a search to jump over some.
func randomTables(t *rapid.T) testkit.Case {
	d, source := &testkit.Drawer{T: t}, testkit.Object{}
	var names []string
	var variables, constraints []any
	for x := range d.Between(4, 7) {
		names, variables = append(names, fmt.Sprint("x", x)), append(variables, testkit.Object{"name": fmt.Sprint("x", x), "min": 0, "max": 2})
	}
	for range d.Between(3, 10) {
		scope, rows := testkit.Some(d, names, testkit.Pick(d, 2, 2, 2, 3)), [][]int{}
		for range d.Between(2, 8) {
			rows = append(rows, []int{d.Between(0, 2), d.Between(0, 2), d.Between(0, 2)}[:len(scope)])
		}
		constraints = append(constraints, testkit.Object{"type": "table", "scope": scope, "forbidden": rows})
	}
	source["variables"], source["constraints"] = variables, constraints
	return testkit.NewCase(t, source)
}

func anyNetwork(t *rapid.T) testkit.Case {
	if rapid.Bool().Draw(t, "tables") {
		return randomTables(t)
	}
	return testkit.AnyProblem(t)
}

func TestTextbookSearchesCountAsBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		c, options := anyNetwork(t), drawOrders(&testkit.Drawer{T: t})
		if c.Schedule != nil && c.Schedule.Horizon == nil {
			t.SkipNow()
		}
		want := len(testkit.Solutions(testkit.Bounded(c.Problem)))
		for _, options.Method = range completeSearches() {
			options.Goal = "count"
			if r := solved(t, c.Problem, options); *r.Count != want || r.Status != map[bool]Status{true: Optimal, false: Infeasible}[want > 0] {
				t.Fatalf("%+v counts %d, %s, not %d", options, *r.Count, r.Status, want)
			}
			options.Goal = "feasible"
			if r := solved(t, c.Problem, options); (r.Solution != nil) != (want > 0) {
				t.Fatalf("%+v gives %+v", options, r)
			}
		}
		if r := solved(t, c.Problem, Options{Goal: "feasible", Method: "min-conflicts", Effort: 300}); want > 0 && r.Status == Infeasible {
			t.Fatalf("min-conflicts gives %+v", r)
		}
	})
}

func TestTheKnownOrderOfTheSearches(t *testing.T) {
	strict := map[string]bool{}
	rapid.Check(t, func(t *rapid.T) {
		c, work := randomTables(t), map[string]Stats{}
		goal := rapid.SampledFrom([]string{"count", "feasible"}).Draw(t, "goal")
		for _, method := range completeSearches() {
			work[method] = solved(t, c.Problem, Options{Goal: goal, Method: method}).Stats
		}
		for _, pair := range [][2]string{{"cbj", "bj"}, {"bj", "bt"}, {"fc", "bt"}, {"mac", "fc"}, {"bt", "gt"}} {
			if work[pair[0]].Nodes > work[pair[1]].Nodes {
				t.Fatalf("%s visits more nodes than %s: %+v", pair[0], pair[1], work)
			}
			strict[pair[0]] = strict[pair[0]] || work[pair[0]].Nodes < work[pair[1]].Nodes
		}
		if work["bm"].Nodes != work["bt"].Nodes || work["bm"].Checks > work["bt"].Checks {
			t.Fatalf("backmarking does %+v, and backtracking %+v", work["bm"], work["bt"])
		}
		strict["bm"] = strict["bm"] || work["bm"].Checks < work["bt"].Checks
		strict["learning"] = strict["learning"] || work["learning"].Nodes < work["cbj"].Nodes
	})
	for method, ever := range strict {
		if !ever {
			t.Errorf("%s never saves anything", method)
		}
	}
}

func TestEightQueensByTheBook(t *testing.T) {
	p := mustRead(t, queens(8)).file.Problem
	checks := map[string]int{"bt": 46752, "bj": 41862, "bm": 12308, "fc": 13024}
	for _, method := range completeSearches() {
		r := solved(t, p, Options{Goal: "count", Method: method, Effort: 100 * ampleEffort})
		if *r.Count != 92 || r.Method != method || checks[method] != 0 && r.Stats.Checks != checks[method] {
			t.Errorf("%s gives %d by %s, with %+v", method, *r.Count, r.Method, r.Stats)
		}
	}
	if r := solved(t, mustRead(t, queens(40)).file.Problem, Options{Goal: "feasible", Method: "min-conflicts"}); r.Status != Optimal {
		t.Errorf("min-conflicts gives %+v", r)
	}
}

func TestConsistencyKeepsEverySolution(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		c := anyNetwork(t)
		if c.Schedule != nil {
			t.SkipNow()
		}
		left := map[string]int{}
		for _, algorithm := range []string{"nc", "ac3", "pc"} {
			end := lastStep(t, sourceOf(c), algorithm, Options{})
			for i, x := range c.Unknowns() {
				left[algorithm] += len(end.Domains[i].Left)
				for _, solution := range testkit.Solutions(c.Problem) {
					if rank, _ := c.Variables[x].Domain.Rank(solution[x]); !slices.Contains(end.Domains[i].Left, rank) || strings.Contains(end.Says, "no solution") {
						t.Fatalf("%s loses %v: %+v", algorithm, solution, end)
					}
				}
			}
		}
		if left["ac3"] > left["nc"] || left["pc"] > left["nc"] {
			t.Fatalf("values left: %v", left)
		}
	})
}

func TestEachConsistencySeesMoreThanTheLast(t *testing.T) {
	const triangle = `var 1..2: a; var 1..2: b; var 1..2: c; constraint a != b /\ b != c /\ a != c;`
	const chain = `var 1..4: a; var 1..4: b; var 1..4: c; constraint a < b /\ b < c /\ c != 4;`
	for _, c := range [][3]string{
		{chain, "nc", "lost 1 value"}, {chain, "ac3", "the only solution"}, {triangle, "ac3", "lost 0 values"}, {triangle, "pc", "no solution"},
	} {
		if says := lastStep(t, c[0], c[1], Options{}).Says; !strings.Contains(says, c[2]) {
			t.Errorf("%s says %q", c[1], says)
		}
	}
}

func TestVariableOrders(t *testing.T) {
	// Hub has the most neighbours, small the fewest values, and the triangle u, v, w is the densest part.
	const text = `var 1..4: a; var 1..2: small; var 1..4: b; var 1..4: u; var 1..4: hub; var 1..4: v; var 1..4: w;
		constraint hub != a /\ hub != small /\ hub != b /\ hub != w /\ u != v /\ v != w /\ u != w;`
	for order, first := range map[string]string{"written": "a", "smallest-domain": "small", "degree": "hub", "min-width": "u", "dom/wdeg": "hub", "pdeg": "hub"} {
		if says := traced(t, text, Stepping{Algorithm: "bt", From: 1, Count: 1}, Options{VariableOrder: order}).Steps[0].Says; !strings.HasPrefix(says, first+" = 1") {
			t.Errorf("%s begins with %q", order, says)
		}
	}
	if says := traced(t, `var 1..3: a; var 1..3: b; constraint b < a;`, Stepping{Algorithm: "bt", From: 1}, Options{ValueOrder: "fewest-conflicts"}).Steps[0].Says; !strings.HasPrefix(says, "a = 3") {
		t.Errorf("fewest conflicts begins with %q", says)
	}
}
