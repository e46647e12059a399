package robust

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/method/annealing"
	"github.com/leeway-solver/leeway/core/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// drawGoal returns a goal, and its best score by brute force.
func drawGoal(t *rapid.T, c testkit.Case, millions int) (*Goal, int) {
	d, p := &testkit.Drawer{T: t}, testkit.Bounded(c.Problem)
	direction := d.Between(0, 2)
	scoring := &measure.Scoring{K: d.Between(1, 4), Direction: measure.Direction(direction), ByRank: d.OneIn(4), Brittle: p.Unknowns()}
	t.Logf("%+v", scoring)
	best, loose := search.NoSolution, p.Loosened()
	for _, solution := range testkit.Solutions(p) {
		score, _ := testkit.Score(loose, solution, scoring.Brittle, scoring.K, []string{"both", "up", "down"}[direction], scoring.ByRank)
		best = max(best, score)
	}
	return New(testkit.Effort(millions), p, scoring), best
}

// Together the methods hide each other's misses, so each is also tried alone.

func TestGeneralSearchAloneEqualsBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		goal, best := drawGoal(t, testkit.AnyProblem(t), 1000)
		goal.Solve(search.NewGeneral(goal.Run, goal.Open))
		if goal.Merit.Value != best || goal.Bound != best || goal.Hint != nil {
			t.Fatalf("got %d with bound %d, want %d; offered in vain: %v", goal.Merit.Value, goal.Bound, best, goal.Hint)
		}
	})
}

func TestAnnealingAloneOffersOnlySolutionsAndNearlyAlwaysTheBest(t *testing.T) {
	tried, reached := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		goal, best := drawGoal(t, testkit.Variables(t), 2)
		if best == search.NoSolution {
			return
		}
		goal.Bound = best
		goal.Solve(annealing.New(goal.Run, goal.Scoring))
		if goal.Hint != nil {
			t.Fatalf("offered %v, which is no solution", goal.Hint)
		}
		if tried++; goal.Merit.Value == best {
			reached++
		}
	})
	if 100*reached < 95*tried {
		t.Errorf("reached the best in %d of %d", reached, tried)
	}
}
