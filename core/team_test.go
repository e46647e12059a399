package core

import (
	"context"
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/testkit"
	"github.com/leeway-solver/leeway/internal/team"
)

func TestATeamProvesWhatOneWorkerDoes(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		c := testkit.Variables(t)
		options := Options{K: 2, Goal: rapid.SampledFrom([]string{"robust", "robust", "feasible"}).Draw(t, "goal")}
		alone := solved(t, c.Problem, options)
		options.Workers, options.TimeLimit = 3, 600
		together, err := Solve(context.Background(), problemOf(c.Problem), options)
		if err != nil || together.Status != alone.Status || options.Goal == "robust" && alone.Score != nil && *together.Score != *alone.Score {
			t.Fatalf("a team gives %+v, %v, and one worker %+v", together, err, alone)
		}
	})
}

// The helper runs first and to its end, so that nothing here depends on timing.
func TestTheLeaderStopsOnAHelpersProof(t *testing.T) {
	p, links := taillard(t, "ta01"), team.InMemory(2)
	options := Options{K: 2, Horizon: new(1300), TimeLimit: 600}
	if result, err := Solve(team.With(t.Context(), links[1]), p, options); result != nil || err != nil {
		t.Fatalf("the helper gives %+v, %v", result, err)
	}
	result, err := Solve(team.With(t.Context(), links[0]), p, options)
	if err != nil || result.Status != Optimal || *result.Score != 450 || result.Stats.Solutions != 1 {
		t.Errorf("the leader gives %+v, %v", result, err)
	}
}
