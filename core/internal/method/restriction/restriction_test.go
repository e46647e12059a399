package restriction

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// drawSided has one side constraint on a and b, among enough other variables for the method to apply.
func drawSided(t *rapid.T) *model.Problem {
	d := &testkit.Drawer{T: t}
	var variables []any
	for i, name := range []string{"a", "b", "c", "d", "e", "f"} {
		variables = append(variables, testkit.Object{"name": name, "min": 0, "max": max(1, 9-4*i)})
	}
	side := testkit.Pick(d, "a + b <= %d", "a - b <= %d", "a + %d <= b \\/ b < a", "(a + b) mod 4 <= %d", "abs(a - 2 * b) <= %d", "a = b + %d", "9 div (a - b) <= %d")
	return testkit.NewCase(t, testkit.Object{"variables": variables, "constraints": []any{fmt.Sprintf(side, d.Between(1, 3)), "c + 1 <= b + 1"}}).Problem
}

func TestBoxKeepsItsCentreAndAdmitsOnlySolutions(t *testing.T) {
	grown := 0
	rapid.Check(t, func(t *rapid.T) {
		p := drawSided(t)
		a := New(search.PlainRun(testkit.Effort(10), p), nil).(*restricter)
		centre := rapid.SampledFrom(testkit.Solutions(p)).Draw(t, "centre")
		boxed := a.plain.With(a.box(centre)...)
		if !boxed.Complete(centre) {
			t.Fatalf("the box leaves out %v", centre)
		}
		for _, values := range testkit.Solutions(boxed) {
			if !p.Complete(values) {
				t.Fatalf("the box round %v lets in %v", centre, values)
			}
			if values[0] != centre[0] || values[1] != centre[1] {
				grown++
			}
		}
	})
	if grown == 0 {
		t.Error("no box grew past its centre")
	}
}

func TestNearestSolutionAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawSided(t)
		a := New(search.PlainRun(testkit.Effort(100), p), nil).(*restricter)
		from := rapid.SampledFrom(testkit.Solutions(a.plain)).Draw(t, "from")
		distance := func(values []int) (sum int) {
			for _, x := range p.Unknowns() {
				sum += max(values[x]-from[x], from[x]-values[x])
			}
			return sum
		}
		found := a.nearest(from)
		for _, solution := range testkit.Solutions(p) {
			if !p.Complete(found) || distance(solution) < distance(found) {
				t.Fatalf("from %v it goes to %v, and not to %v", from, found, solution)
			}
		}
	})
}

func TestBoxKeepsTasksApartOnASecondMachine(t *testing.T) {
	b := &box{&model.Problem{Variables: make([]model.Variable, 2)}, []interval.Range{{Min: 0, Max: 3}, {Min: 8, Max: 9}}}
	for duration, want := range map[int]bool{5: true, 6: false} {
		if rule := (&model.Sharing{Capacity: 1, Uses: []model.Use{{Start: 0, Duration: duration, Demand: 1}, {Start: 1, Duration: 9, Demand: 1}}}); b.assures(rule) != want {
			t.Errorf("with a duration of %d it says %v", duration, !want)
		}
	}
}
