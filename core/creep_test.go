package core

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/testkit"
)

func overWideDomains(most int, constraints string) string {
	return fmt.Sprintf("var 0..%[1]d: x; var 0..%[1]d: y; var 0..%[1]d: z; constraint %s;", most, constraints)
}

// The effort would do for some thousands of steps, and the domains have a thousand million values.
func TestCyclesThroughWeightedSumsDoNotCreep(t *testing.T) {
	for cycle, want := range map[string]Status{
		`2*x < 2*y /\ 2*y < 2*x`:                          Infeasible,
		`2*x < 3*y /\ 3*y < 2*x`:                          Infeasible,
		`3*x < 5*y /\ 10*y < 7*z /\ 7*z < 6*x`:            Infeasible,
		`x + y < 2*z /\ z <= x /\ z <= y`:                 Infeasible,
		`2*z < x + y /\ x <= z /\ y <= z`:                 Infeasible,
		`2*x <= 2*y + 1 /\ 2*y + 1 <= 2*x`:                Infeasible,
		`(2*x < 3*y \/ z < 0) /\ (3*y <= 2*x \/ z > 2*z)`: Infeasible,
		`1000*x + 1000000 <= 1001*y /\ y <= x`:            Optimal,
		`1001*x <= 1000*y /\ y <= x + 5`:                  Optimal,
	} {
		if r := solvedWith(t, mustRead(t, overWideDomains(1_000_000_000, cycle)), `{"goal": "feasible", "effort": 3000}`); r.Status != want {
			t.Errorf("%s gave %s", cycle, r.Status)
		}
	}
}

func TestCuttingCyclesLosesNoSolution(t *testing.T) {
	t.Parallel()
	const most = 6000
	rapid.Check(t, func(t *rapid.T) {
		d := &testkit.Drawer{T: t}
		a, b, c := d.Between(500, 900), d.Between(-1, 1), d.Between(-40, 40)
		p, q := d.Between(1, 3), d.Between(-4, 4)
		text := overWideDomains(most, fmt.Sprintf(`%d*x + %d <= %d*y /\ %d*y + %d <= %[4]d*x /\ z <= 0`, a, 100*c, a+b, p, q)) + " solve maximize x;"
		t.Log(text)
		best := -1.0
		for x := range most + 1 {
			for y := max(x-4, 0); y <= min(x+4, most); y++ {
				if a*x+100*c <= (a+b)*y && p*y+q <= p*x {
					best = float64(x)
				}
			}
		}
		if r := shortest(t, text); makespan(r) != best || r.Status == Unknown || r.Status == Feasible {
			t.Fatalf("got %s with %g, want %g", r.Status, makespan(r), best)
		}
	})
}
