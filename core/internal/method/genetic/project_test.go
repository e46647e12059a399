package genetic

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/method/serial"
	"github.com/leeway-solver/leeway/core/internal/method/tabu"
	"github.com/leeway-solver/leeway/core/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func TestScheduleWithoutDeadlinesGetsAllItsSlack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := testkit.Schedule(t)
		delete(c.Source, "constraints")
		for _, task := range c.Source["tasks"].([]any) {
			delete(task.(testkit.Object), "deadline")
		}
		p := testkit.NewCase(t, c.Source).Problem
		run := search.PlainRun(testkit.Effort(10), p)
		if serial.Begin(run, 2); run.Incumbent == nil {
			t.Fatalf("%v is no solution", run.Hint)
		}
		if score, _ := testkit.Score(p, run.Incumbent, p.Scored(), 2, "up", false); score != 2*len(p.Scored()) {
			t.Fatalf("%v scores %d", run.Incumbent, score)
		}
	})
}

func TestBredSchedulesAreSolutionsWithTheirTrueScores(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		problem := testkit.Bounded(testkit.Schedule(t).Problem)
		p := Detect(problem)
		if p == nil || !p.Exact {
			return
		}
		direction := rapid.IntRange(0, 2).Draw(t, "direction")
		scoring := &measure.Scoring{K: 2, Direction: measure.Direction(direction), Brittle: problem.Scored()}
		g := p.ForSlack(search.PlainRun(testkit.Effort(10), problem), scoring).(*genetic)
		for range 3 * firstSize {
			g.breed()
			g.judge(g.child)
			if values := p.values(g.child.starts); problem.Complete(values) != (g.child.late <= 0) {
				t.Fatalf("%+v is judged wrongly", g.child)
			} else if score, _ := testkit.Score(problem, values, scoring.Brittle, 2, []string{"both", "up", "down"}[direction], false); g.child.late <= 0 && score != g.child.merit {
				t.Fatalf("%+v scores %d", g.child, score)
			}
			g.admit()
		}
	})
}

func TestImpliedMachinesHoldAndBoundTheSlack(t *testing.T) {
	tightened := 0
	rapid.Check(t, func(t *rapid.T) {
		problem := testkit.Bounded(testkit.Schedule(t).Problem)
		p, solutions := Detect(problem), testkit.Solutions(problem)
		if p == nil || solutions == nil {
			return
		}
		implied, best := problem.With(p.ImpliedMachines()...), 0
		direction := rapid.IntRange(1, 2).Draw(t, "direction")
		scoring := &measure.Scoring{K: 3, Direction: measure.Direction(direction), Brittle: problem.Scored()}
		for _, values := range solutions {
			if !implied.Check(values).Valid() {
				t.Fatalf("a machine excludes %v", values)
			}
			score, _ := testkit.Score(problem, values, scoring.Brittle, 3, []string{"both", "up", "down"}[direction], false)
			best = max(best, score)
		}
		run := search.NewRun(testkit.Effort(10), problem, scoring.Ceiling(), nil)
		if shop := tabu.Detect(implied); shop != nil {
			shop.BoundSlack(run, scoring)
		}
		if run.Bound < best {
			t.Fatalf("the bound is %d, and a solution scores %d", run.Bound, best)
		} else if run.Bound < scoring.Ceiling() {
			tightened++
		}
	})
	if tightened == 0 {
		t.Error("no bound was below the ceiling")
	}
}
