package tabu

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/format/shops"
	"github.com/leeway-solver/leeway/core/internal/goal/robust"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/structure"
	"github.com/leeway-solver/leeway/core/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// drawShop draws a job shop or an open shop, with breaks, releases and precedences across jobs.
func drawShop(t *rapid.T, jobs, machines int, flexible bool) testkit.Case {
	d := &testkit.Drawer{T: t}
	var resources, tasks []any
	var names, route []string
	for m := range machines {
		route = append(route, fmt.Sprint("m", m))
		resource := testkit.Object{"name": route[m]}
		if from := d.Between(0, 12); d.OneIn(3) {
			resource["breaks"] = [][]int{{from, from + 2}}
		}
		resources = append(resources, resource)
	}
	open := d.OneIn(3)
	flexible = flexible && !open
	for j := range jobs {
		job := fmt.Sprint("j", j)
		resources = append(resources, testkit.Object{"name": job})
		for i, machine := range testkit.Some(d, route, machines) {
			uses, after := testkit.Object{machine: 1}, []string{}
			if open {
				uses[job] = 1
			} else if i > 0 {
				after = append(after, names[len(names)-1])
			}
			if d.OneIn(6) {
				after = append(after, testkit.Some(d, names, 2)...)
			}
			names = append(names, job+machine)
			tasks = append(tasks, testkit.Object{"name": job + machine, "duration": d.Between(0, 5), "uses": uses, "after": after, "release": d.Between(0, 7) / 6 * 3})
			if task := tasks[len(tasks)-1].(testkit.Object); flexible && d.OneIn(2) {
				task["machines"] = testkit.Object{machine: d.Between(1, 5), testkit.Pick(d, route...): d.Between(1, 5)}
				delete(task, "duration")
				delete(task, "uses")
			}
		}
	}
	return testkit.NewCase(t, testkit.Object{"resources": resources, "tasks": tasks})
}

func TestTabuKeepsItsGraphTrue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := drawShop(t, 5, 4, true)
		s := Detect(c.Problem)
		if !s.Exact {
			t.Fatal("expected an exact shop")
		}
		tabu, fresh := newTabu(newGraph(s), testkit.Effort(1).Random), newGraph(s)
		for v := range s.tasks {
			if s.tasks[v].variable != none {
				tabu.nodes[v].base[after], fresh.nodes[v].base[after] = 0, 0
			}
		}
		tabu.findEnds()
		starts := tabu.dispatched(true)
		if !c.Complete(s.values(starts)) {
			t.Fatalf("dispatched %v, which is no solution", starts)
		}
		tabu.load(starts)
		tabu.begin()
		for i := 0; i < 60 && tabu.step() > 0; i++ {
			fresh.load(tabu.starts(nil))
			for v := range s.tasks {
				if tabu.nodes[v].reach != fresh.nodes[v].reach {
					t.Fatalf("after move %d, task %d reaches %v, not %v", i, v, tabu.nodes[v].reach, fresh.nodes[v].reach)
				}
			}
		}
	})
}

func TestFlowEqualsBruteForceForOneOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d, c := &testkit.Drawer{T: t}, testkit.Schedule(t)
		p := testkit.Bounded(c.Problem)
		s, solutions := Detect(p), testkit.Solutions(p)
		if s == nil || !s.Exact || len(solutions) == 0 {
			return
		}
		k, down, chosen := d.Between(1, 4), d.OneIn(2), testkit.Pick(d, solutions...)
		scoring, direction := &measure.Scoring{K: k, Direction: measure.Up, Brittle: p.Scored()}, "up"
		if down {
			scoring.Direction, direction = measure.Down, "down"
		}
		s.giveRoom(scoring)
		best, evenest := none, 0
		for _, solution := range solutions {
			score, squares := testkit.Score(p, solution, scoring.Brittle, k, direction, false)
			if s.distance(s.keys(solution), s.keys(chosen)) == 0 && (score > best || score == best && squares < evenest) {
				best, evenest = score, squares
			}
		}
		g, f := newGraph(s), newNetwork(s, testkit.Effort(10).Budget)
		g.load(s.keys(chosen))
		f.describe(g)
		if f.share(best+1) != none || f.share(best) != best || f.evenly(k) != best {
			t.Fatalf("shared %d, and evenly %d, not %d", f.share(0), f.evenly(k), best)
		}
		values := s.values(slices.Concat(f.starts, g.choices))
		p.Derive(values)
		if score, squares := testkit.Score(p, values, scoring.Brittle, k, direction, false); score != best || squares != evenest {
			t.Fatalf("%v has score %d and squares %d, not %d and %d", values, score, squares, best, evenest)
		}
	})
}

// These shops are too large for brute force, so two independent proofs are compared.
func TestFastPathEqualsGeneralSearch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d, c := &testkit.Drawer{T: t}, drawShop(t, 3, 2, false)
		shortest := search.ObjectiveRun(testkit.Effort(1000), c.Problem)
		shortest.Solve(search.NewGeneral(shortest, search.ObjectiveSpace))
		p := c.WithHorizon(-shortest.Merit.Value + d.Between(0, 4))
		scoring := &measure.Scoring{K: d.Between(1, 3), Direction: testkit.Pick(d, measure.Up, measure.Down), Brittle: p.Scored()}
		general, fast, s := robust.New(testkit.Effort(5000), p, scoring), robust.New(testkit.Effort(5000), p, scoring), Detect(p)
		general.Solve(search.NewGeneral(general.Run, general.Open))
		fast.Solve(s.ForSlack(fast.Run, scoring), search.NewGeneral(fast.Run, s.OpenForProof))
		if !general.Proved() || !fast.Proved() || fast.Merit.Value != general.Merit.Value || fast.Hint != nil {
			t.Fatalf("general %d ≤ %d, fast %d ≤ %d; offered in vain: %v", general.Merit.Value, general.Bound, fast.Merit.Value, fast.Bound, fast.Hint)
		}
	})
}

func drawFlowShop(t *rapid.T) *model.Problem {
	d, text := &testkit.Drawer{T: t}, "4 3 0 0 0\n"
	for range 3 {
		text += fmt.Sprintln(d.Between(1, 6), d.Between(1, 6), d.Between(1, 6), d.Between(1, 6))
	}
	t.Log(text)
	p, _ := shops.ReadFlowShop([]byte(text))
	p, _ = p.WithSameOrder()
	return p
}

// The fast path runs alone here, and must reach what the general search proves.
func TestFlexibleAndPermutationShopsReachTheProvedBest(t *testing.T) {
	missed := 0
	rapid.Check(t, func(t *rapid.T) {
		d, p := &testkit.Drawer{T: t}, drawShop(t, 2, 2, true).Problem
		if d.OneIn(3) {
			p = drawFlowShop(t)
		} else if d.OneIn(2) {
			return
		}
		proved, fast := search.ObjectiveRun(testkit.Effort(1000), p), search.ObjectiveRun(testkit.Effort(6), p)
		proved.Solve(search.NewGeneral(proved, search.ObjectiveSpace))
		fast.Bound = proved.Bound
		if fast.Solve(Detect(p).ForObjective(fast, p.Objective)); !proved.Proved() || fast.Hint != nil || fast.Merit.Value > proved.Bound {
			t.Fatalf("makespan %d, proved %d; offered in vain: %v", -fast.Merit.Value, -proved.Bound, fast.Hint)
		}
		p = p.WithHorizon(-proved.Bound + 1)
		scoring := &measure.Scoring{K: 1, Direction: testkit.Pick(d, measure.Up, measure.Down), Brittle: p.Scored()}
		general, slack := robust.New(testkit.Effort(1000), p, scoring), robust.New(testkit.Effort(6), p, scoring)
		general.Solve(search.NewGeneral(general.Run, general.Open))
		slack.Exchange = func() {
			if slack.Merit.Value == general.Bound {
				slack.StopIfSolved = slack.Budget.Milestone(0)
			}
		}
		if slack.Solve(Detect(p).ForSlack(slack.Run, scoring)); !general.Proved() || slack.Hint != nil || slack.Bound < general.Bound {
			t.Fatalf("slack %d ≤ %d, proved %d; offered in vain: %v", slack.Merit.Value, slack.Bound, general.Bound, slack.Hint)
		}
		if !fast.Proved() || slack.Merit.Value < general.Bound {
			missed++
		}
	})
	if missed > 12 {
		t.Errorf("missed the best %d times", missed)
	}
}

func TestPairwiseClashesBecomeAMachine(t *testing.T) {
	variable := func(name string) any { return testkit.Object{"name": name, "min": 0, "max": 9} }
	c := testkit.NewCase(t, testkit.Object{
		"variables":   []any{variable("a"), variable("b"), variable("c"), testkit.Object{"name": "aEnd", "definedAs": "a + 2"}},
		"constraints": []string{`aEnd <= b \/ b + 3 <= a`, `c >= a + 2 \/ c + 1 <= a`, `b + 3 <= c \/ c < b`},
	})
	recast := structure.WithMachines(c.Problem)
	if s := Detect(recast); s == nil || !s.Exact || len(s.machines) != 1 {
		t.Fatalf("expected one machine, got %+v", s)
	}
	if !slices.EqualFunc(testkit.Solutions(c.Problem), testkit.Solutions(recast), slices.Equal) {
		t.Error("the solutions differ")
	}
	if _, untouched := c.Constraints[0].Rule.(*model.Expression); !untouched {
		t.Error("the original was altered")
	}
}
