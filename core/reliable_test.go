package core

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/testkit/dated"
	"github.com/leeway-solver/leeway/core/internal/testkit/uncertain"
)

// leastDrift is that of the plans that clearly have the confidence, or infinite. A few trials weed out most.
func leastDrift(p *uncertain.Plan, plans [][]int, scenarios [][]float64, horizon int) float64 {
	const fewTrials, clearly = 100, 0.82
	least := math.Inf(1)
	for _, plan := range plans {
		execution := p.Execute(plan)
		if rough := execution.Forecast(scenarios[:fewTrials], horizon); rough.OnTime > 0.65 && rough.Drift < 1.5*least+0.01 {
			if f := execution.Forecast(scenarios, horizon); f.OnTime >= clearly {
				least = min(least, f.Drift)
			}
		}
	}
	return least
}

func TestReliableComesNearBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, oneInFour(func(t *rapid.T) {
		c := drawUncertain(t, rapid.IntRange(3, 4).Draw(t, "tasks"), 3)
		r := solvedWith(t, c.problem, fmt.Sprintf(`{"goal": "reliable", "allowance": %g, "effort": 200000, "trials": 500}`, rapid.SampledFrom([]float64{0, 0.1, 0.2}).Draw(t, "allowance")))
		scenarios, horizon, earlier := c.Scenarios(4000), *r.Horizon, *r.LeastHorizon-1
		got := c.Execute(startsIn(r)).Forecast(scenarios, horizon)
		if !c.Valid(startsIn(r)) || r.Status != Feasible || got.OnTime < 0.78 || *r.Objective > horizon {
			t.Fatalf("%v has %+v by %d", r.Solution, got, horizon)
		} else if least := leastDrift(c.Plan, c.Plans(horizon), scenarios, horizon); got.Drift > 1.1*least+0.002 {
			t.Fatalf("%v has the drift %g by %d, and the best has %g", r.Solution, got.Drift, horizon, least)
		} else if leastDrift(c.Plan, c.Plans(earlier), scenarios, earlier) < math.Inf(1) {
			t.Fatalf("%d has the confidence too", earlier)
		}
	}))
}

func TestDatedReliablePlansAreSolutionsByBruteForce(t *testing.T) {
	forEachFeature(t, func(c *datedCase) {
		r := solvedWith(c, c.problem, `{"goal": "reliable", "spread": "high", "effort": 25000, "trials": 200}`)
		// The plan's horizon is a promise, so lateness goes before it.
		if r.Solution != nil && *r.Objective > *r.Horizon {
			if r.LeastHorizon == nil || len(c.solutions) > 0 && r.Lateness == nil {
				c.Fatalf("%v ends too late: %+v", r.Tasks, r)
			}
		} else if len(c.solutions) == 0 {
			expectInfeasible(c, r)
		} else if r.Status != Feasible || r.Forecast == nil {
			c.Fatalf("got %+v", r)
		} else if least := c.least(func(choice dated.Choice) []int { return []int{c.Lateness(choice)} }); c.Lateness(c.choiceIn(r)) > 0 && least[0] == 0 {
			c.Fatalf("%v misses a due date that can be met", r.Tasks)
		}
	})
}

func TestReliableChoosesModesAndPeopleByTheirRisk(t *testing.T) {
	p := mustRead(t, `{"resources": [{"name": "Old press", "failures": {"every": 10, "lasts": 15}}, {"name": "New press"}, {"name": "presses", "members": ["Old press", "New press"]}],
		"tasks": [{"name": "print", "duration": 20, "uses": {"presses": 1}},
		{"name": "bind", "after": ["print"], "modes": [{"duration": 10, "pessimistic": 60}, {"duration": 14, "pessimistic": 16}]}, {"name": "send", "duration": 5, "after": ["bind"]}]}`)
	r := solvedWith(t, p, `{"goal": "reliable", "horizon": 41, "effort": 100000}`)
	if rowOf(t, r.Tasks, "print").Resources[0] != "New press" || r.Solution["bind_mode"] != 2 || r.Forecast.Drift != 0 || *r.Forecast.OnTime != 1 || r.LeastHorizon != nil {
		t.Errorf("got %+v", r)
	}
}

func TestOnlyWhatIsLateAnywayGetsLaterForItsBuffers(t *testing.T) {
	p := mustRead(t, `{"tasks": [{"name": "a", "duration": 10}, {"name": "b", "duration": 10, "after": ["a"], "due": 20},
		{"name": "c", "duration": 10}, {"name": "d", "duration": 10, "after": ["c"]}, {"name": "e", "duration": 10, "after": ["d"], "due": 25}]}`)
	free, held := solvedWith(t, p, `{"goal": "reliable", "horizon": 40, "effort": 50000}`), solvedWith(t, p, `{"goal": "reliable", "horizon": 40, "effort": 50000, "latenessLimit": 5}`)
	if free.Solution["b"] != 10 || *free.Lateness <= 5 || *held.Lateness != 5 || free.Forecast.Drift >= held.Forecast.Drift || !strings.Contains(free.Warnings[1], "being met: b ") {
		t.Errorf("got %+v and %+v", free, held)
	}
}

func TestAHorizonThatIsTooSoonGivesTheBestChanceAndADate(t *testing.T) {
	for horizon, chance := range map[int]float64{8: 1 - 9.0/24, 3: 0} {
		p := mustRead(t, strings.Replace(oneAfterAnother, `"duration": 9, "deadline": 9`, `"duration": 1`, 1))
		r := solvedWith(t, p, fmt.Sprintf(`{"goal": "reliable", "horizon": %d, "effort": 50000}`, horizon))
		expectNear(t, "onTime", *r.Forecast.OnTime, chance, 0.02)
		if *r.LeastHorizon != 9 || *r.Horizon != horizon || r.Status != Feasible || !strings.Contains(r.Warnings[0], "For 80%, promise 9.") {
			t.Errorf("got %+v", r)
		}
	}
}

func TestCoarseStepsAreRefinedOnRequest(t *testing.T) {
	p := mustRead(t, "Task,Duration (days),Predecessors,Start\na,1,,2027-03-01\nb,2,a,\nc,1,b,\nd,1,c,")
	coarse := solvedWith(t, p, `{"goal": "reliable", "horizon": "2027-03-08", "effort": 50000}`)
	if !strings.Contains(strings.Join(coarse.Warnings, " "), fmt.Sprintf("Set the option scale to %d", coarse.FinerScale)) {
		t.Fatalf("got %+v", coarse)
	}
	fine := solvedWith(t, p, fmt.Sprintf(`{"goal": "reliable", "horizon": "2027-03-08", "effort": 50000, "scale": %d}`, coarse.FinerScale))
	if len(fine.Warnings) > 0 || fine.Forecast.Drift > coarse.Forecast.Drift/2 || *fine.Forecast.OnTime < 0.79 || !reportOf(t, p, fine.Solution, `{"seed": 0}`).Valid {
		t.Errorf("got %+v, %+v", fine, fine.Forecast)
	}
}

func TestTheTradeoffHasAChanceAndADriftForEachDate(t *testing.T) {
	p := taillard(t, "ta01")
	r := solvedWith(t, p, `{"goal": "tradeoff", "confidence": 0.8, "effort": 600000}`)
	kept := slices.IndexFunc(r.Front, func(point Point) bool { return point.Limit == *r.LeastHorizon })
	if kept < 1 || len(r.Front) < kept+4 || *r.Front[0].OnTime > 0.6 {
		t.Fatalf("got %d points, and the earliest is number %d", len(r.Front), kept)
	}
	for k, point := range r.Front[kept:] {
		f := reportOf(t, p, point.Solution, fmt.Sprintf(`{"horizon": %d, "trials": %d}`, point.Limit, r.Forecast.Trials)).Forecast
		if f.Drift != *point.Drift || *f.OnTime != *point.OnTime || *f.OnTime < 0.78 || k > 0 && f.Drift > *r.Front[kept+k-1].Drift {
			t.Errorf("the point at %d has %g and %g, and its plan %+v", point.Limit, *point.Drift, *point.OnTime, f.Error)
		}
	}
}

func TestAReliableRepairComesNearBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, oneInFour(func(t *rapid.T) {
		c := drawUncertain(t, 4, 3)
		old := solvedWith(t, c.problem, `{"goal": "optimal"}`)
		longer := rapid.IntRange(0, 3).Draw(t, "task")
		changes := fmt.Sprintf(`[{"type": "overrun", "task": %q, "by": 1}]`, uncertain.Name(longer))
		r := repaired(t, c.problem, old.Solution, changes, Options{Goal: "reliable", Allowance: new(0.15), Effort: 200_000, Trials: 500})
		task := &c.Tasks[longer]
		task.Duration, task.Optimistic, task.Pessimistic = task.Duration+1, task.Optimistic+1, task.Pessimistic+1
		nearest := repaired(t, c.problem, old.Solution, changes, Options{})
		asNear := slices.DeleteFunc(c.Plans(*r.Horizon), func(plan []int) bool {
			return count([]int{0, 1, 2, 3}, func(i int) bool { return plan[i] != old.Tasks[i].Start }) > *nearest.Distance
		})
		scenarios := c.Scenarios(4000)
		got := c.Execute(startsIn(r)).Forecast(scenarios, *r.Horizon)
		if least := leastDrift(c.Plan, asNear, scenarios, *r.Horizon); *r.Distance != *nearest.Distance || got.OnTime < 0.78 || got.Drift > 1.1*least+0.002 || r.Status != Feasible {
			t.Fatalf("%v has %+v by %d at the distance %d, and the best has %g at %d", r.Solution, got, *r.Horizon, *r.Distance, least, *nearest.Distance)
		}
		expectNear(t, "the drift", r.Forecast.Drift, got.Drift, 6*r.Forecast.Error.Drift+0.01)
	}))
}

func TestARepairKeepsRisksAndWarnsOfALostChance(t *testing.T) {
	p := mustRead(t, `{"tasks": [{"name": "a", "duration": 10, "pessimistic": 16}, {"name": "b", "duration": 10, "after": ["a"]}, {"name": "c", "duration": 1}],
		"risks": [{"name": "rain", "chance": 0.1, "tasks": ["a", "c"], "adds": 1}, {"name": "frost", "chance": 0.1, "tasks": ["c"], "adds": 1}]}`)
	changes := `[{"type": "overrun", "task": "a", "by": 7}, {"type": "remove", "task": "c"}, {"type": "add", "risk": {"name": "strike", "chance": 0.5, "tasks": ["b"], "factor": 2}}]`
	r := repaired(t, p, Solution{"a": 0, "b": 14, "c": 0}, changes, Options{Goal: "reliable", Horizon: new(32), Effort: 50_000})
	if risks := r.Forecast.Risks; len(risks) != 2 || risks[0].Name != "strike" || !strings.Contains(r.Warnings[0], "the chance of ending by 32 is") || r.Solution["b"] != 22 {
		t.Errorf("got %+v and %+v", r, r.Forecast)
	}
}

func TestAReliableSearchReportsProgressAndCanBeAborted(t *testing.T) {
	ctx, abort := context.WithCancel(t.Context())
	defer abort()
	var reports []Result
	r, err := Solve(ctx, taillard(t, "ta01"), Options{Goal: "reliable", Horizon: new(1700), TimeLimit: 600, Workers: 2, OnProgress: func(r Result) {
		if reports = append(reports, r); r.Forecast.Drift < 5 {
			abort()
		}
	}})
	if err != nil || len(reports) < 2 || r.Status != Feasible || r.Forecast.Drift > 5 {
		t.Errorf("got %+v, %v after %d reports", r, err, len(reports))
	}
}

func TestATeamAgreesOnTheHorizon(t *testing.T) {
	r, err := Solve(t.Context(), mustRead(t, oneAfterAnother), Options{Goal: "reliable", Allowance: new(0.25), TimeLimit: 600, Workers: 3})
	if err != nil || *r.LeastHorizon != 9 || *r.Horizon != 11 || r.Forecast.Drift != 0 {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestOptionsOfThePromiseAreChecked(t *testing.T) {
	for options, cause := range map[string]string{
		`{"confidence": 0.9}`: "option confidence is for goal reliable",
		`{"goal": "reliable", "horizon": 9, "allowance": 0.1}`: "leave one of them out",
		`{"goal": "reliable", "method": "bb"}`:                 "method bb is for goal robust",
	} {
		_, err := Solve(t.Context(), mustRead(t, oneAfterAnother), mustOptions(t, options))
		expectFault(t, err, 0, cause)
	}
	_, err := Solve(t.Context(), mustRead(t, queens(4)), Options{Goal: "reliable"})
	expectFault(t, err, 0, "is for schedules")
	_, err = ReadOptions([]byte(`{"confidence": 80}`))
	expectFault(t, err, 0, "from 0 to 1")
}
