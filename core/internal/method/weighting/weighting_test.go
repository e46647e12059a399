package weighting

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func TestNothingIsBrokenExactlyInASolution(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := testkit.Variables(t).Problem
		m := New(search.PlainRun(testkit.Effort(100), p))
		m.open()
		for range 60 {
			x := p.Unknowns()[m.run.Random.Below(len(p.Unknowns()))]
			d := &p.Variables[x].Domain
			m.set(int32(x), d.At(m.run.Random.Below(d.Size())))
			if values := slices.Clone(m.values[:len(p.Variables)]); p.Complete(values) != (len(m.broken) == 0) {
				t.Fatalf("%v breaks %d", values, len(m.broken))
			}
		}
	})
}

func TestItFindsASolutionIfBruteForceDoes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := testkit.Variables(t).Problem
		run := search.PlainRun(testkit.Effort(5), p)
		if run.Solve(New(run)); (run.Incumbent == nil) != (testkit.Solutions(p) == nil) {
			t.Fatalf("found %v", run.Incumbent)
		}
	})
}

func TestItImprovesToTheBestThatBruteForceFinds(t *testing.T) {
	behind, tried := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		p := testkit.Variables(t).Problem
		solutions := testkit.Solutions(p)
		if p.Objective == nil || solutions == nil {
			return
		}
		o, run, best := p.Objective, search.ObjectiveRun(testkit.Effort(3), p), search.NoSolution
		for _, values := range solutions {
			best = max(best, o.Sign()*values[o.Variable])
		}
		run.Offer(solutions[0], "")
		run.Solve(NewImprover(run))
		if tried++; run.Merit.Value > best || run.Bound < best {
			t.Fatalf("merit %d and bound %d, where the best is %d", run.Merit.Value, run.Bound, best)
		} else if run.Merit.Value < best {
			behind++
		}
	})
	if 20*behind > tried {
		t.Errorf("it falls short on %d of %d", behind, tried)
	}
}
