package propagator_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/testkit"
)

// anyWidth makes some domains wide, with a constraint that cuts them back, so that only their bounds are kept.
func anyWidth(d *testkit.Drawer, p *model.Problem) *model.Problem {
	for x := range p.Variables {
		if v := &p.Variables[x]; d.OneIn(2) {
			p = p.With(model.Constraint{Rule: model.NewExpression(model.Member(model.Ref(x), v.Domain))})
			v.Domain = model.Between(0, 5000)
		}
	}
	return p
}

// expectSameCountAtAnyWidth compares with the plain checker on the narrow domains, and asks the same of wide ones.
func expectSameCountAtAnyWidth(d *testkit.Drawer, p *model.Problem) {
	expectSameCount(d.T, p)
	want := len(testkit.Solutions(p))
	if count, all := search.Count(search.PlainRun(testkit.Effort(1000), anyWidth(d, p)), nil); !all || count != want {
		d.Fatalf("with wide domains, counted %d, not %d", count, want)
	}
}

func check(t *testing.T, property func(d *testkit.Drawer)) {
	rapid.Check(t, func(t *rapid.T) { property(&testkit.Drawer{T: t}) })
}

func expectFullAtAnyWidth(d *testkit.Drawer, p *model.Problem) {
	expectFullFiltering(d.T, p)
	expectSameCountAtAnyWidth(d, p)
}

// pointers draws domains that mostly lie within 0..n.
func pointers(d *testkit.Drawer, count, n int) []model.Domain {
	domains := make([]model.Domain, count)
	for i := range domains {
		domains[i] = model.Among(testkit.Some(d, upTo(n+1), d.Between(max(n-1, 1), n+1)))
	}
	return domains
}

func TestShortTablesFilterFully(t *testing.T) {
	check(t, func(d *testkit.Drawer) {
		arity := d.Between(1, 4)
		cells := make([]int32, arity*d.Between(0, 8))
		for i := range cells {
			cells[i] = int32(testkit.Pick(d, model.AnyValue, d.Between(0, 5), d.Between(0, 5)))
		}
		expectFullAtAnyWidth(d, problemOf(&model.ShortTable{Columns: upTo(arity), Cells: cells}, drawDomains(d, arity)...))
	})
}

func TestAutomatonFiltersFully(t *testing.T) {
	check(t, func(d *testkit.Drawer) {
		n := d.Between(1, 5)
		rule := &model.Automaton{Variables: upTo(n), States: 4, Finals: testkit.Some(d, upTo(4), 2)}
		for range d.Between(5, 25) {
			rule.Transitions = append(rule.Transitions, model.Transition{From: d.Between(0, 3), Value: d.Between(0, 5), To: d.Between(0, 3)})
		}
		expectFullAtAnyWidth(d, problemOf(rule, drawDomains(d, n)...))
	})
}

func TestLexFiltersFully(t *testing.T) {
	check(t, func(d *testkit.Drawer) {
		n := d.Between(1, 3)
		expectFullAtAnyWidth(d, problemOf(&model.Lex{First: upTo(n), Second: upTo(2 * n)[n:], Strict: d.OneIn(2)}, drawDomains(d, 2*n)...))
	})
}

func TestElementFiltersFully(t *testing.T) {
	check(t, func(d *testkit.Drawer) {
		entry := model.Entry(model.Refs([]int{2, 3, 4}), model.Plus(model.Ref(0), d.Between(-2, 0)))
		expectFullAtAnyWidth(d, problemOf(model.NewExpression(model.Apply(model.Eq, model.Ref(1), entry)), drawDomains(d, 5)...))
	})
}

func TestCountFiltersFully(t *testing.T) {
	check(t, func(d *testkit.Drawer) {
		set, counted := model.Among(testkit.Some(d, upTo(6), d.Between(1, 3))), model.Apply(model.Add)
		for x := range 5 {
			counted.Args = append(counted.Args, model.Member(model.Ref(x), set))
		}
		comparison, _ := model.Compare(testkit.Pick(d, "=", "<=", ">"), counted, model.Number(d.Between(0, 4)))
		expectFullAtAnyWidth(d, problemOf(model.NewExpression(comparison), drawDomains(d, 5)...))
	})
}

func TestExtremesKeepEverySolution(t *testing.T) {
	check(t, func(d *testkit.Drawer) {
		extreme := model.Apply(testkit.Pick(d, model.Min, model.Max), model.Refs([]int{1, 2, 3, 4})...)
		expectSameCountAtAnyWidth(d, problemOf(model.NewExpression(model.Apply(model.Eq, model.Ref(0), extreme)), drawDomains(d, 5)...))
	})
}

func TestClausesOfComparisonsKeepEverySolution(t *testing.T) {
	check(t, func(d *testkit.Drawer) {
		var draw func(depth int) *model.Expr
		draw = func(depth int) *model.Expr {
			x := model.Refs(testkit.Some(d, upTo(5), 3))
			if depth > 0 {
				return testkit.Pick(d, model.All, model.Any)(draw(depth-1), model.Negation(draw(depth-1)), draw(0))
			}
			comparison, _ := model.Compare(testkit.Pick(d, "=", "!=", "<"), x[0], testkit.Pick(d, x[1], model.Plus(x[1], 1), model.Sum(x[1], x[2]), model.Number(2)))
			return comparison
		}
		expectSameCountAtAnyWidth(d, problemOf(model.NewExpression(draw(d.Between(1, 2))), drawDomains(d, 5)...))
	})
}

func TestAllDifferentExceptKeepsEverySolution(t *testing.T) {
	check(t, func(d *testkit.Drawer) {
		rule := &model.AllDifferentExcept{Variables: upTo(5), Except: model.Among(testkit.Some(d, upTo(4), 2))}
		expectSameCountAtAnyWidth(d, problemOf(rule, drawDomains(d, 5)...))
	})
}

func TestInverseKeepsEverySolution(t *testing.T) {
	check(t, func(d *testkit.Drawer) {
		n := d.Between(1, 3)
		rule := &model.Inverse{From: upTo(n), To: upTo(n + 3)[n:], FromBase: d.Between(0, 1), ToBase: d.Between(0, 1)}
		if d.OneIn(3) {
			rule.From = rule.To
		}
		expectSameCountAtAnyWidth(d, problemOf(rule, pointers(d, n+3, 3)...))
	})
}

func TestCircuitKeepsEverySolution(t *testing.T) {
	check(t, func(d *testkit.Drawer) {
		n := d.Between(1, 5)
		expectSameCountAtAnyWidth(d, problemOf(&model.Circuit{Successors: upTo(n), Base: d.Between(0, 1)}, pointers(d, n, n)...))
	})
}

func TestCumulativeKeepsEverySolution(t *testing.T) {
	check(t, func(d *testkit.Drawer) {
		domains := drawDomains(d, 3)
		for range 7 {
			domains = append(domains, model.Among(testkit.Some(d, upTo(4), d.Between(1, 2))))
		}
		rule := &model.Cumulative{Starts: []int{0, 1, 2}, Durations: []int{3, 4, 5}, Demands: []int{6, 7, 8}, Capacity: 9}
		expectSameCountAtAnyWidth(d, problemOf(rule, domains...))
	})
}

func TestOptionalTasksKeepEverySolution(t *testing.T) {
	check(t, func(d *testkit.Drawer) {
		rule := &model.Optional{Resource: model.Sharing{Capacity: d.Between(1, 2), Breaks: testkit.Some(d, []model.Period{{From: 3, To: 4}}, d.Between(0, 1))}}
		for x := range 3 {
			rule.Resource.Uses = append(rule.Resource.Uses, model.Use{Start: x, Duration: d.Between(1, 3), Demand: d.Between(1, rule.Resource.Capacity)})
			rule.When = append(rule.When, model.Presence{Variable: testkit.Pick(d, 3+x, 3+x, -1), Value: d.Between(0, 2)})
		}
		expectSameCountAtAnyWidth(d, problemOf(rule, append(drawDomains(d, 3), pointers(d, 3, 2)...)...))
	})
}

func TestSameOrderKeepsEverySolution(t *testing.T) {
	check(t, func(d *testkit.Drawer) {
		expectSameCountAtAnyWidth(d, problemOf(&model.SameOrder{Jobs: [][]int{{0, 1}, {2, 3}, {4, 5}}}, drawDomains(d, 6)...))
	})
}
