package core

import (
	"context"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/run/assignment"
	"github.com/leeway-solver/leeway/core/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// ampleEffort is far more than any small problem needs, and ends a search that has gone astray.
const ampleEffort = 2_000_000

func problemOf(p *model.Problem) *Problem { return &Problem{&format.File{Problem: p}} }

func solved(t rapid.TB, p *model.Problem, options Options) *Result {
	t.Helper()
	if options.Effort == 0 {
		options.Effort = ampleEffort
	}
	return solvedBy(t, problemOf(p), options)
}

func solvedBy(t rapid.TB, p *Problem, options Options) *Result {
	t.Helper()
	return inBothBuilds(t, p, func(p *Problem) (*Result, error) { return Solve(context.Background(), p, options) }, "solve", options)
}

func valuesIn(t rapid.TB, p *model.Problem, solution Solution) []int {
	t.Helper()
	values, err := assignment.Completed(p, solution)
	if err != nil {
		t.Fatal(err)
	}
	return values
}

// scored is a drawn way of scoring, with brute force for it.
type scored struct {
	Options
	problem, loose *model.Problem
	brittle        []int
}

func drawScoring(t *rapid.T, c testkit.Case) scored {
	d := &testkit.Drawer{T: t}
	s := scored{problem: testkit.Bounded(c.Problem), brittle: c.Scored()}
	s.K, s.Direction, s.Step, s.Seed = d.Between(1, 4), testkit.Pick(d, "up", "down", "both"), testkit.Pick(d, "unit", "unit", "rank"), d.Between(0, 99)
	if d.OneIn(4) {
		s.brittle = testkit.Some(d, c.Unknowns(), d.Between(1, 3))
		for _, x := range s.brittle {
			s.Brittle = append(s.Brittle, c.Variables[x].Name)
		}
	}
	if c.Objective != nil && c.Schedule == nil {
		s.Limit = new(d.Between(-2, 6))
		s.problem = s.problem.WithLimit(*s.Limit)
	}
	s.loose = s.problem.Loosened()
	t.Logf("%+v", s.Options)
	return s
}

func (s scored) score(values []int) (score, squares int) {
	return testkit.Score(s.loose, values, s.brittle, s.K, s.Direction, s.Step == "rank")
}

func (s scored) best() (score, squares int) {
	score = -1
	for _, solution := range testkit.Solutions(s.problem) {
		if own, ownSquares := s.score(solution); own > score || own == score && ownSquares < squares {
			score, squares = own, ownSquares
		}
	}
	return score, squares
}

func expectInfeasible(t rapid.TB, result *Result) {
	t.Helper()
	if result.Status != Infeasible || result.Solution != nil {
		t.Fatalf("expected infeasible, got %+v", result)
	}
}

func TestRobustEqualsBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		c := testkit.AnyProblem(t)
		s := drawScoring(t, c)
		result := solved(t, c.Problem, s.Options)
		best, evenest := s.best()
		if best < 0 {
			expectInfeasible(t, result)
			return
		}
		if result.Status != Optimal || *result.Score != best || *result.Bound != best {
			t.Fatalf("expected a proved %d, got %s with %d, bound %d", best, result.Status, *result.Score, *result.Bound)
		}
		if score, squares := s.score(valuesIn(t, c.Problem, result.Solution)); score != best || squares != evenest {
			t.Fatalf("%v has score %d and squares %d, not %d and %d", result.Solution, score, squares, best, evenest)
		}
	})
}

func TestOptimalEqualsBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		c := testkit.AnyProblem(t)
		if c.Objective == nil {
			return
		}
		result, sign := solved(t, c.Problem, Options{Goal: "optimal"}), c.Objective.Sign()
		best := math.MinInt
		for _, solution := range testkit.Solutions(testkit.Bounded(c.Problem)) {
			best = max(best, sign*solution[c.Objective.Variable])
		}
		if best == math.MinInt {
			expectInfeasible(t, result)
		} else if result.Status != Optimal || *result.Objective != sign*best || *result.Bound != sign*best {
			t.Fatalf("expected a proved %d, got %s with %d, bound %d", sign*best, result.Status, *result.Objective, *result.Bound)
		}
	})
}

func TestCountAndFeasibleEqualBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		c := testkit.AnyProblem(t)
		count := len(testkit.Solutions(testkit.Bounded(c.Problem)))
		counted, found := solved(t, c.Problem, Options{Goal: "count"}), solved(t, c.Problem, Options{Goal: "feasible"})
		if *counted.Count != count {
			t.Fatalf("counted %d, not %d", *counted.Count, count)
		}
		if count == 0 {
			expectInfeasible(t, counted)
			expectInfeasible(t, found)
		} else if counted.Status != Optimal || found.Status != Optimal {
			t.Fatalf("statuses %s and %s", counted.Status, found.Status)
		}
	})
}

// Stating a small domain as constraints on a wide one must change nothing.
func TestWideDomainsEqualNarrowOnes(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		c := testkit.Variables(t)
		s := drawScoring(t, c)
		s.Step = "unit"
		for _, v := range c.Source["variables"].([]any) {
			if v := v.(testkit.Object); v["min"] != nil && v["inferred"] == nil {
				for operator, key := range map[string]string{">=": "min", "<=": "max"} {
					bound := testkit.Object{"type": "linear", "scope": []any{v["name"]}, "coefficients": []int{1}, "operator": operator, "constant": v[key]}
					c.Source["constraints"] = append(c.Source["constraints"].([]any), bound)
				}
				v["min"], v["max"] = -8, 1020
			}
		}
		wide, err := testkit.Reread(c.Source)
		if err != nil {
			return // the wider ranges may overflow
		}
		if count := len(testkit.Solutions(c.Problem)); *solved(t, wide, Options{Goal: "count"}).Count != count {
			t.Fatalf("expected %d solutions", count)
		}
		if best, _ := s.best(); best >= 0 {
			if result := solved(t, wide, s.Options); result.Status != Optimal || *result.Score != best {
				t.Fatalf("expected a proved %d, got %s with %d", best, result.Status, *result.Score)
			}
		}
	})
}

func TestEvaluateEqualsBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		c, d := testkit.AnyProblem(t), &testkit.Drawer{T: t}
		s := drawScoring(t, c)
		s.K = testkit.Pick(d, s.K, 12)
		solutions := testkit.Solutions(s.problem)
		if len(solutions) == 0 {
			return
		}
		values, x := slices.Clone(testkit.Pick(d, solutions...)), testkit.Pick(d, c.Unknowns()...)
		if d.OneIn(3) && c.Variables[x].Symbols == nil {
			values[x] += d.Between(-2, 2)
		}
		valid := s.problem.Complete(values)
		report, err := Evaluate(context.Background(), problemOf(c.Problem), assignment.Named(c.Problem, values), s.Options)
		if err != nil || report.Valid != valid || valid != (len(report.Violations) == 0) {
			t.Fatalf("valid is %v, but got %+v, %v", valid, report, err)
		}
		if !valid {
			return
		}
		buffers := 0
		for _, x := range s.brittle {
			want := testkit.Neighbours(s.loose, values, x, s.K, s.Direction, s.Step == "rank")
			if got := report.Variables[c.Variables[x].Name].Neighbours; got != want {
				t.Fatalf("%s has %d neighbours in %v, not %d", c.Variables[x].Name, want, values, got)
			}
			buffers += min(want, 1)
		}
		score, squares := s.score(values)
		n := float64(len(s.brittle))
		evenness := float64(score)/n - 0.25*math.Sqrt(float64(squares)*n-float64(score*score))/n
		if *report.Score != score || *report.Buffers != buffers || math.Abs(*report.Evenness-evenness) > 1e-6 {
			t.Fatalf("expected %d, %d, %v; got %d, %d, %v", score, buffers, evenness, *report.Score, *report.Buffers, *report.Evenness)
		}
	})
}
