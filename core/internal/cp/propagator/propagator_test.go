package propagator_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func problemOf(rule model.Rule, domains ...model.Domain) *model.Problem {
	p := &model.Problem{Constraints: []model.Constraint{{Rule: rule}}}
	for i, domain := range domains {
		p.Variables = append(p.Variables, model.Variable{Name: fmt.Sprint("x", i), Domain: domain})
	}
	return p
}

func propagated(p *model.Problem) *search.Space {
	return search.PlainSpace(search.PlainRun(testkit.Effort(100), p))
}

func drawDomains(d *testkit.Drawer, count int) []model.Domain {
	domains := make([]model.Domain, count)
	for i := range domains {
		domains[i] = model.Among(testkit.Some(d, []int{0, 1, 2, 3, 4, 5}, d.Between(1, 4)))
	}
	return domains
}

func upTo(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

func expectSameCount(t *rapid.T, p *model.Problem) {
	if count, all := search.Count(search.PlainRun(testkit.Effort(1000), p), nil); !all || count != len(testkit.Solutions(p)) {
		t.Fatalf("counted %d, not %d", count, len(testkit.Solutions(p)))
	}
}

// expectFullFiltering asks that exactly the values of solutions remain.
func expectFullFiltering(t *rapid.T, p *model.Problem) {
	solutions, s := testkit.Solutions(p), propagated(p)
	if (s == nil) != (len(solutions) == 0) {
		t.Fatalf("%d solutions, but failed is %v", len(solutions), s == nil)
	}
	for x := 0; s != nil && x < len(p.Variables); x++ {
		for v := range 6 {
			if used := slices.ContainsFunc(solutions, func(values []int) bool { return values[x] == v }); used != s.Engine.Has(x, v) {
				t.Fatalf("x%d = %d: in a solution %v, in the domain %v", x, v, used, !used)
			}
		}
	}
	expectSameCount(t, p)
}

func TestTablesFilterFully(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := &testkit.Drawer{T: t}
		arity := d.Between(1, 4)
		cells := make([]int32, arity*d.Between(0, 3<<(2*arity)))
		noise := testkit.Effort(1).Random
		for i := range cells {
			cells[i] = int32(noise.Below(6))
		}
		expectFullFiltering(t, problemOf(model.NewTable(upTo(arity), cells, d.OneIn(2)), drawDomains(d, arity)...))
	})
}

func TestAllDifferentFiltersFully(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := &testkit.Drawer{T: t}
		n := d.Between(2, 6)
		expectFullFiltering(t, problemOf(&model.AllDifferent{Variables: upTo(n)}, drawDomains(d, n)...))
	})
}

func TestResourcesKeepEverySolution(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := &testkit.Drawer{T: t}
		rule := &model.Sharing{Capacity: testkit.Pick(d, 1, 1, 2, 3)}
		var domains []model.Domain
		for i := range d.Between(2, 6) {
			release := d.Between(0, 9)
			domains = append(domains, model.Between(release, release+d.Between(0, 4)))
			rule.Uses = append(rule.Uses, model.Use{Start: i, Duration: d.Between(1, 3), Demand: d.Between(1, rule.Capacity)})
		}
		if from := d.Between(0, 9); d.OneIn(3) {
			rule.Breaks = []model.Period{{From: from, To: from + 1}}
		}
		expectSameCount(t, problemOf(rule, domains...))
	})
}

func TestUnaryRules(t *testing.T) {
	type task struct{ release, deadline, duration int }
	for _, c := range []struct {
		rule  string
		tasks []task
		want  interval.Range // of the last task's start; empty for a failure
	}{
		{"overload", []task{{0, 8, 3}, {0, 8, 3}, {0, 8, 3}}, interval.None()},
		{"detectable precedences", []task{{0, 25, 11}, {1, 27, 10}, {14, 35, 5}}, interval.Range{Min: 21, Max: 30}},
		{"edge finding", []task{{6, 14, 4}, {7, 15, 3}, {4, 30, 5}}, interval.Range{Min: 13, Max: 25}},
		{"not-last", []task{{0, 25, 11}, {1, 27, 10}, {4, 20, 2}}, interval.Range{Min: 4, Max: 15}},
		{"not-first", []task{{2, 27, 11}, {0, 26, 10}, {7, 23, 2}}, interval.Range{Min: 10, Max: 21}},
	} {
		rule := &model.Sharing{Capacity: 1}
		var domains []model.Domain
		for i, task := range c.tasks {
			rule.Uses = append(rule.Uses, model.Use{Start: i, Duration: task.duration, Demand: 1})
			domains = append(domains, model.Between(task.release, task.deadline-task.duration))
		}
		got := interval.None()
		if s := propagated(problemOf(rule, domains...)); s != nil {
			got = s.Engine.Range(len(c.tasks) - 1)
		}
		if got.Empty() != c.want.Empty() || got.Meet(c.want) != got {
			t.Errorf("%s: got %v, want %v", c.rule, got, c.want)
		}
	}
}

func TestTimetablePushesPastTheProfile(t *testing.T) {
	rule := &model.Sharing{Capacity: 3, Uses: []model.Use{{Start: 0, Duration: 6, Demand: 2}, {Start: 1, Duration: 3, Demand: 2}, {Start: 2, Duration: 3, Demand: 1}}}
	e := propagated(problemOf(rule, model.Between(0, 2), model.Between(0, 20), model.Between(0, 20))).Engine
	if e.Min(1) != 6 || e.Min(2) != 0 {
		t.Errorf("earliest starts %d and %d, want 6 and 0", e.Min(1), e.Min(2))
	}
}

func TestCycleOfPrecedencesFailsWithoutCreeping(t *testing.T) {
	p := problemOf(model.Precedes(0, 1, 1), model.Between(0, model.MaxValue), model.Between(0, model.MaxValue))
	run := search.PlainRun(testkit.Effort(1), p.With(model.Constraint{Rule: model.Precedes(1, 1, 0)}))
	if search.PlainSpace(run) != nil || !run.Proved() {
		t.Error("expected a proof that there is no solution")
	}
}

// The least values that satisfy sums like x + gap ≤ y are found by raising y until nothing changes.
func TestCyclesThroughSumsFailExactlyWhenTheyRiseForEver(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d, wide := &testkit.Drawer{T: t}, model.Between(0, model.MaxValue)
		least := []int{0, 0, 0, 0, d.Between(0, 2), d.Between(0, 2)}
		var sums []*model.Linear
		for range d.Between(1, 6) {
			ends := testkit.Some(d, []int{0, 1, 2, 3}, 2)
			terms := []model.Term{{Coefficient: 1, Variable: ends[0]}, {Coefficient: 1, Variable: d.Between(4, 5)}, {Coefficient: -1, Variable: ends[1]}}
			sums = append(sums, &model.Linear{Terms: terms, Constant: d.Between(-2, 3)})
		}
		p := problemOf(sums[0], wide, wide, wide, wide, model.Between(least[4], 9), model.Between(least[5], 9))
		for _, sum := range sums[1:] {
			p = p.With(model.Constraint{Rule: sum})
		}
		rising := true
		for round := 0; rising && round < 50; round++ {
			rising = false
			for _, sum := range sums {
				if v, y := least[sum.Terms[0].Variable]+least[sum.Terms[1].Variable]-sum.Constant, sum.Terms[2].Variable; v > least[y] {
					least[y], rising = v, true
				}
			}
		}
		run := search.PlainRun(testkit.Effort(1), p)
		if space := search.PlainSpace(run); rising && (space != nil || !run.Proved()) || !rising && (space == nil || !slices.Equal(space.Values(), least)) {
			t.Fatalf("rising is %v, and the least values are %v", rising, least)
		}
	})
}

// evenSum is all that a new kind of constraint needs.
type evenSum struct{ a, b, c int }

func (r *evenSum) Scope() []int            { return []int{r.a, r.b, r.c} }
func (r *evenSum) Holds(values []int) bool { return (values[r.a]+values[r.b]+values[r.c])%2 == 0 }

func TestRuleWithoutPropagator(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		expectSameCount(t, problemOf(&evenSum{0, 1, 2}, drawDomains(&testkit.Drawer{T: t}, 3)...))
	})
}
