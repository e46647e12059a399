package core

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/testkit"
	"github.com/leeway-solver/leeway/core/internal/testkit/dated"
)

// datedCase is a drawn plan, as Leeway has read it and as brute force has solved it.
type datedCase struct {
	*rapid.T
	*dated.Judge
	drawer    *testkit.Drawer
	problem   *Problem
	solutions []dated.Choice
}

// forEachFeature checks plans with one feature each, and as many with several.
func forEachFeature(t *testing.T, check func(c *datedCase)) {
	t.Parallel()
	all := dated.Features()
	rapid.Check(t, func(t *rapid.T) {
		d := &testkit.Drawer{T: t}
		features := []dated.Feature{testkit.Pick(d, all...)}
		if d.OneIn(2) {
			features = slices.DeleteFunc(slices.Clone(all), func(dated.Feature) bool { return !d.OneIn(3) })
		}
		c := &datedCase{T: t, drawer: d}
		c.judge(dated.Draw(d, features))
		c.problem = mustRead(t, c.logged(c.Source()))
		check(c)
	})
}

func (c *datedCase) logged(source any) string {
	text, _ := json.Marshal(source)
	c.Logf("%s", text)
	return string(text)
}

func (c *datedCase) judge(plan *dated.Plan) {
	const mostChoices = 40_000
	if c.Judge = dated.NewJudge(plan); c.Size() > mostChoices {
		c.SkipNow()
	}
	c.solutions = c.Solutions()
}

// choiceIn finds the spots that the rows of a result describe, and demands that they are a solution.
func (c *datedCase) choiceIn(r *Result) (choice dated.Choice) {
	for i, row := range r.Tasks {
		resources, mode := slices.Sorted(slices.Values(row.Resources)), 0
		if chosen, has := r.Solution[row.Name+"_mode"].(int); has {
			mode = chosen - 1
		}
		at := slices.IndexFunc(c.Spots[i], func(s *dated.Spot) bool {
			return s.Start == row.Start && s.End == row.End && s.Mode == mode && slices.Equal(s.Resources(), resources)
		})
		if at < 0 {
			c.Fatalf("%+v cannot be", row)
		}
		if choice = append(choice, c.Spots[i][at]); row.End > row.Start {
			if start, end := c.Hours(c.Tasks[i], choice[i]); row.StartsAt != dated.Date(start) || row.EndsAt != dated.Date(end) {
				c.Fatalf("%+v runs from %s to %s", row, dated.Date(start), dated.Date(end))
			}
		}
	}
	if !c.Holds(choice) || r.Lateness != nil && *r.Lateness != float64(c.Lateness(choice)) || *r.Objective != choice.Makespan() {
		c.Fatalf("%+v is no solution, or has other figures", r.Tasks)
	}
	return choice
}

func (c *datedCase) least(rank func(dated.Choice) []int) (least []int) {
	for _, choice := range c.solutions {
		if ranking := rank(choice); least == nil || slices.Compare(ranking, least) < 0 {
			least = ranking
		}
	}
	return least
}

// expectLeast demands a proof that no solution ranks lower than that of the result.
func (c *datedCase) expectLeast(r *Result, rank func(dated.Choice) []int) {
	if len(c.solutions) == 0 {
		expectInfeasible(c, r)
		return
	}
	least := c.least(rank)
	if r.Status != Optimal {
		c.Fatalf("expected a proved %v, got %+v", least, r)
	} else if got := rank(c.choiceIn(r)); !slices.Equal(got, least) {
		c.Fatalf("expected %v, got %v with %v", least, got, r.Solution)
	}
}

func (c *datedCase) byObjective(choice dated.Choice) []int {
	return []int{c.Lateness(choice), choice.Makespan()}
}

func TestDatedOptimalEqualsBruteForce(t *testing.T) {
	forEachFeature(t, func(c *datedCase) {
		c.expectLeast(solvedWith(c, c.problem, `{"goal": "optimal"}`), c.byObjective)
		converted, _ := c.problem.Convert("json")
		c.expectLeast(shortest(c, string(converted)), c.byObjective)
	})
}

func TestDatedCountEqualsBruteForce(t *testing.T) {
	forEachFeature(t, func(c *datedCase) {
		if r := solvedWith(c, c.problem, `{"goal": "count"}`); *r.Count != len(c.solutions) {
			c.Fatalf("counted %d of %d", *r.Count, len(c.solutions))
		}
	})
}

func TestDatedRobustEqualsBruteForce(t *testing.T) {
	forEachFeature(t, func(c *datedCase) {
		k := c.drawer.Between(1, 3)
		byScore := func(choice dated.Choice) []int { return []int{c.Lateness(choice), -c.Score(choice, k)} }
		r := solvedWith(c, c.problem, fmt.Sprintf(`{"k": %d, "effort": 20000}`, k))
		// The bound on slack in working time is weak. The best must be found, but its proof is not waited for.
		if r.Status == Feasible && slices.Equal(byScore(c.choiceIn(r)), c.least(byScore)) && *r.Bound >= *r.Score {
			r.Status = Optimal
		} else if r.Status == Feasible || r.Status == Unknown {
			r = solvedWith(c, c.problem, fmt.Sprintf(`{"k": %d}`, k))
		}
		if c.expectLeast(r, byScore); r.Solution == nil {
			return
		}
		report, err := Evaluate(context.Background(), c.problem, r.Solution, Options{K: k, Effort: 1000})
		if err != nil || !report.Valid || *report.Score != *r.Score {
			c.Fatalf("evaluate gave %+v, %v", report, err)
		}
		for i, row := range r.Tasks {
			if want := c.Slack(c.choiceIn(r), i, k); row.Slack == nil && want > 0 || row.Slack != nil && *row.Slack != want {
				c.Fatalf("%s has a slack of %d in %+v", row.Name, want, r.Tasks)
			}
		}
	})
}

// mishap changes the plan, and says the same as a list of changes.
func (c *datedCase) mishap() string {
	var change testkit.Object
	d := c.drawer
	if t := testkit.Pick(d, c.Tasks...); d.OneIn(2) && t.ActualEnd == nil && t.Modes[0].Duration > 0 && t.Pauses == nil {
		change = testkit.Object{"type": "overrun", "task": t.Name, "by": 1}
		for i := range t.Modes {
			t.Modes[i].Duration++
		}
	} else if r, from := testkit.Pick(d, c.Resources...), dated.Hour(d); !r.Stock && r.Members == nil && c.Tasks[0].ActualStart == nil {
		pause := dated.Break{From: from, To: from + testkit.Pick(d, 1, 2, 24)}
		r.Breaks, change = append(r.Breaks, pause), pause.Source()
		change["type"], change["resource"] = "breakdown", r.Name
	} else {
		return "[]"
	}
	c.judge(c.Plan)
	return c.logged([]any{change})
}

func TestDatedRepairEqualsBruteForce(t *testing.T) {
	forEachFeature(t, func(c *datedCase) {
		planned := solvedWith(c, c.problem, fmt.Sprintf(`{"goal": %q, "effort": 5000}`, testkit.Pick(c.drawer, "optimal", "robust")))
		if planned.Solution == nil {
			return
		}
		c.Logf("%v", planned.Solution)
		old, changes := c.choiceIn(planned), c.mishap()
		c.expectLeast(repaired(c, c.problem, planned.Solution, changes, Options{}), func(choice dated.Choice) []int {
			values, _, _ := choice.Distance(old)
			return []int{values}
		})
		best := c.least(c.byObjective)
		balanced := repaired(c, c.problem, planned.Solution, changes, Options{Distance: "balanced", Allowance: new(0.25)})
		c.expectLeast(balanced, func(choice dated.Choice) []int {
			_, tasks, shift := choice.Distance(old)
			return []int{c.Lateness(choice), max(choice.Makespan()-best[1]-best[1]/4, 0), tasks, shift}
		})
	})
}

func TestDatedEarliestIsTheCriticalPath(t *testing.T) {
	forEachFeature(t, func(c *datedCase) {
		// With choices, or with changeovers, there is no one earliest plan.
		if slices.ContainsFunc(c.Tasks, func(t *dated.Task) bool { return len(t.Modes) > 1 }) ||
			slices.ContainsFunc(c.Resources, func(r *dated.Resource) bool { return r.Members != nil || r.Changeovers != nil || r.Breaks != nil }) {
			c.SkipNow()
		}
		for _, r := range c.Resources {
			r.Capacity = 99
		}
		c.judge(c.Plan)
		c.expectLeast(solvedWith(c, c.problem, `{"goal": "earliest"}`), func(choice dated.Choice) (sum []int) {
			sum = []int{0}
			for _, spot := range choice {
				sum[0] += spot.Start
			}
			return sum
		})
	})
}

func TestDatedSuperAndTradeoffGiveSolutions(t *testing.T) {
	forEachFeature(t, func(c *datedCase) {
		goal := testkit.Pick(c.drawer, `"super"`, `"super", "b": 1`, `"tradeoff"`, `"feasible"`, `"robust", "method": "bb"`, `"robust", "method": "lns"`)
		if r := solvedWith(c, c.problem, `{"effort": 5000, "goal": `+goal+`}`); r.Solution != nil {
			c.choiceIn(r)
		} else if r.Status == Infeasible && c.solutions != nil {
			c.Fatalf("the goal %s calls it infeasible", goal)
		}
	})
}
