package lcg_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/base/random"
	"github.com/leeway-solver/leeway/core/internal/cp/encoding"
	"github.com/leeway-solver/leeway/core/internal/cp/learning"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/repair"
	"github.com/leeway-solver/leeway/core/internal/method/lcg"
	"github.com/leeway-solver/leeway/core/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// extend gives the solver's own variables values for a solution, or nil if it finds none.
func extend(e *encoding.Encoding, solution []int) []int {
	for x, v := range e.Views {
		e.AddClause(v.AtLeast(solution[x]))
		e.AddClause(v.AtMost(solution[x]))
	}
	for e.Settle() {
		if l := e.Next(false); l != learning.True {
			e.Decide(l)
			continue
		}
		bounds := make([]int, 2*e.Size())
		for x := range bounds {
			bounds[x] = e.Min(learning.Var(x))
		}
		return bounds
	}
	return nil
}

// witnessed checks every explanation and every learned clause against some solutions that beat the incumbent. The totals of cores are taken on trust.
func witnessed(t rapid.TB, run *search.Run, goal lcg.Goal, solutions [][]int, merit func([]int) int) *lcg.Method {
	var witnesses [][]int
	var merits []int
	for i := 0; i < len(solutions); i += len(solutions)/8 + 1 {
		twin := lcg.New(search.PlainRun(testkit.Effort(1000), run.Problem), goal)
		twin.OnOpen = func(e *encoding.Encoding) {
			bounds := extend(e, solutions[i])
			if bounds == nil {
				t.Fatalf("the encoding excludes the solution %v", solutions[i])
			}
			witnesses, merits, e.Overrun = append(witnesses, bounds), append(merits, merit(solutions[i])), true
		}
		twin.Turn()
	}
	m := lcg.New(run, goal)
	m.OnOpen = func(e *encoding.Encoding) {
		e.OnClause = func(clause []learning.Lit, isLearned bool) {
			for i, bounds := range witnesses {
				if merits[i] > run.Merit.Value && !slices.ContainsFunc(clause, func(l learning.Lit) bool { return int(l.Var()) >= len(bounds) || bounds[l.Var()] >= l.Bound() }) {
					t.Fatalf("a clause cuts off a solution; learned: %v", isLearned)
				}
			}
		}
	}
	return m
}

func agrees(t rapid.TB, run *search.Run, goal lcg.Goal, solutions [][]int, merit func([]int) int) {
	best := search.NoSolution
	slices.SortStableFunc(solutions, func(a, b []int) int { return merit(b) - merit(a) })
	if len(solutions) > 0 {
		best = merit(solutions[0])
	}
	m, opened := witnessed(t, run, goal, solutions, merit), false
	watch := m.OnOpen
	m.OnOpen = func(e *encoding.Encoding) { opened = true; watch(e) }
	// Brute force tries only the early starts of a schedule.
	isWhole := run.Problem.Schedule == nil
	if run.Solve(m); opened && (!run.Proved() || run.Merit.Value < best || isWhole && run.Merit.Value != best) {
		t.Fatalf("merit %d and bound %d, where the best is %d", run.Merit.Value, run.Bound, best)
	}
}

func TestEveryGoalAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := testkit.Bounded(testkit.AnyProblem(t).Problem)
		solutions := testkit.Solutions(p)
		agrees(t, search.PlainRun(testkit.Effort(1000), p), lcg.AnySolution(), solutions, func([]int) int { return 0 })
		if o := p.Objective; o != nil {
			agrees(t, search.ObjectiveRun(testkit.Effort(1000), p), lcg.Objective(p), solutions, func(values []int) int { return o.Sign() * values[o.Variable] })
		}
		old := &repair.Old{Values: make([]int, len(p.Variables)), Counted: p.Unknowns()}
		for _, x := range old.Counted {
			old.Values[x] = rapid.IntRange(-1, 6).Draw(t, "old")
		}
		for _, metric := range []repair.Metric{repair.Hamming, repair.Manhattan} {
			goal := repair.New(testkit.Effort(1000), p, old, metric)
			agrees(t, goal.Run, lcg.Nearest(goal), solutions, func(values []int) int { return -old.Distances(values)[metric] })
		}
	})
}

// improving runs tree search, and lists the solutions that it finds, the best first.
func improving(tree *search.Run) (solutions [][]int) {
	tree.OnChange = func() {
		if tree.Incumbent != nil {
			solutions = append(solutions, tree.Incumbent)
		}
	}
	tree.Solve(search.NewGeneral(tree, search.ObjectiveSpace))
	slices.Reverse(solutions)
	return solutions
}

// Problems that brute force can try have few conflicts, so larger ones are set beside tree search.
func TestLargerProblemsAgreeWithTreeSearch(t *testing.T) {
	conflicts := 0
	rapid.Check(t, func(t *rapid.T) {
		p := larger(t)
		tree := search.ObjectiveRun(testkit.Effort(100), p)
		solutions := improving(tree)
		if !tree.Proved() {
			t.SkipNow()
		}
		run, o := search.ObjectiveRun(testkit.Effort(2000), p), p.Objective
		run.Solve(witnessed(t, run, lcg.Objective(p), solutions, func(values []int) int { return o.Sign() * values[o.Variable] }))
		if conflicts += run.Stats.Fails; !run.Proved() || run.Merit.Value != tree.Merit.Value {
			t.Fatalf("merit %d and bound %d, where the best is %d", run.Merit.Value, run.Bound, tree.Merit.Value)
		}
	})
	if conflicts < 5000 {
		t.Errorf("only %d conflicts were tried", conflicts)
	}
}

// The second search hears all that the first has learned, with the solution that those clauses presume.
func TestSharedClausesKeepTheBestAndSaveConflicts(t *testing.T) {
	alone, told := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		p := larger(t)
		first, second := search.ObjectiveRun(testkit.Effort(2000), p), search.ObjectiveRun(testkit.Effort(2000), p)
		first.Exchange = func() {}
		first.Solve(lcg.New(first, lcg.Objective(p)))
		if first.Incumbent == nil {
			return
		}
		second.Heard = []search.Clauses{first.Told}
		if second.Solve(lcg.New(second, lcg.Objective(p))); second.Merit.Value != first.Merit.Value {
			t.Fatalf("clauses that presume a better solution leave %d of %d", second.Merit.Value, first.Merit.Value)
		}
		for _, fails := range []*int{&alone, &told} {
			run := search.ObjectiveRun(testkit.Effort(2000), p)
			if run.Offer(first.Incumbent, ""); fails == &told {
				run.Heard = []search.Clauses{first.Told}
			}
			run.Solve(lcg.New(run, lcg.Objective(p)))
			*fails += run.Stats.Fails
		}
	})
	if 2*told > alone {
		t.Errorf("%d conflicts with the clauses, and %d without", told, alone)
	}
}

func TestNoTaskOfAShortestProjectCouldStartSooner(t *testing.T) {
	for seed := range 60 {
		p := testkit.NewCase(t, project(random.New(seed))).Problem
		run := search.ObjectiveRun(testkit.Effort(2000), p)
		run.Solve(lcg.New(run, lcg.Objective(p)))
		for _, task := range p.Schedule.Tasks {
			sooner := slices.Clone(run.Incumbent)
			if sooner[task.Start]--; sooner[task.Start] >= 0 && p.Complete(sooner) {
				t.Fatalf("with seed %d, %s waits for nothing in %v", seed, task.Name, run.Incumbent)
			}
		}
	}
}
