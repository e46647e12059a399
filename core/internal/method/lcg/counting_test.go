package lcg_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/method/lcg"
	"github.com/leeway-solver/leeway/core/internal/testkit"
)

// Clauses alone need a great many conflicts to count, so each of these rests on one kind of reasoning.
func TestProofsThatCountTakeFewConflicts(t *testing.T) {
	names, variables := variablesUpTo(30, 400)
	last := object{"minimize": "max(" + strings.Join(names, ", ") + ")"}
	// Three neighbours round a ring cover each period. Every third period counts each of them once, and those need 10 × 50.
	var periods []any
	for i, name := range names {
		periods = append(periods, fmt.Sprintf("%s + %s + %s >= %d", name, names[(i+1)%30], names[(i+2)%30], 50-i%3))
	}
	ones := slices.Repeat([]int{1}, 30)
	for _, c := range []struct {
		reasoning   string
		constraints []any
		objective   object
		best        int
	}{
		{"Hall intervals", []any{object{"type": "allDifferent", "scope": names}}, last, 29},
		{"energy", []any{object{"type": "cumulative", "starts": names, "durations": ones, "demands": ones, "capacity": 4}}, last, 7},
		{"the linear relaxation", periods, object{"minimize": strings.Join(names, " + ")}, 500},
	} {
		p := testkit.NewCase(t, object{"variables": variables, "constraints": c.constraints, "objective": c.objective}).Problem
		run := search.ObjectiveRun(testkit.Effort(200), p)
		if run.Solve(lcg.New(run, lcg.Objective(p))); !run.Proved() || -run.Merit.Value != c.best || run.Stats.Fails > 2000 {
			t.Errorf("with %s, it has %d and a bound of %d after %d conflicts", c.reasoning, -run.Merit.Value, -run.Bound, run.Stats.Fails)
		}
	}
}
