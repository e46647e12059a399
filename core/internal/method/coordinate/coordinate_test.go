package coordinate

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/goal/robust"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// It is a heuristic, so it need only reach the best most of the time. Its own count of the score must always be right.
func TestSlidingAgainstBruteForce(t *testing.T) {
	solvable, best := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		d, names := &testkit.Drawer{T: t}, strings.Fields("a b c")
		var variables, constraints []any
		for _, name := range names {
			variables = append(variables, testkit.Object{"name": name, "min": d.Between(-2, 0), "max": d.Between(4, 7)})
		}
		for range d.Between(1, 4) {
			constraints = append(constraints, fmt.Sprintf("%d * a + %d * b + %d * c <= %d", testkit.Pick(d, -2, 1, 3), d.Between(-3, 3), d.Between(-3, 3), d.Between(-3, 9)))
		}
		p, direction := testkit.NewCase(t, testkit.Object{"variables": variables, "constraints": constraints}).Problem, d.Between(0, 2)
		scoring := &measure.Scoring{K: d.Between(1, 3), Direction: measure.Direction(direction), Brittle: p.Scored()}
		most := -1
		for _, solution := range testkit.Solutions(p) {
			score, _ := testkit.Score(p, solution, scoring.Brittle, scoring.K, []string{"both", "up", "down"}[direction], false)
			most = max(most, score)
		}
		goal := robust.New(testkit.Effort(1), p, scoring)
		s := New(goal.Run, scoring).(*searcher)
		if goal.Solve(s); s.best > most || s.best >= 0 && s.best != goal.Merit.Value {
			t.Fatalf("it counts %d for %v, which scores %d; the best is %d", s.best, s.found, goal.Merit.Value, most)
		}
		if most >= 0 {
			solvable++
		}
		if most >= 0 && s.best == most {
			best++
		}
	})
	if best < solvable*95/100 {
		t.Errorf("it reaches the best in only %d of %d", best, solvable)
	}
}
