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
