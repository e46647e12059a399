package core

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/run/assignment"
	"github.com/leeway-solver/leeway/core/internal/testkit"
)

func TestPapersMethodsEqualBruteForce(t *testing.T) {
	t.Parallel()
	var methods []Options
	for _, restart := range []string{"completion", "scratch"} {
		for _, order := range []string{"lexicographic", "neighbours"} {
			for _, consistency := range []string{"arc", "bounds"} {
				methods = append(methods, Options{Method: "bb", Restart: restart, ValueOrder: order, Consistency: consistency})
			}
		}
	}
	for _, variant := range []string{"lnsr-1", "lnsr-2", "bb-1", "bb-2", "bb-2-prime"} {
		methods = append(methods, Options{Method: "lns", Variant: variant})
	}
	rapid.Check(t, func(t *rapid.T) {
		c := testkit.AnyProblem(t)
		s := drawScoring(t, c)
		best, _ := s.best()
		for _, m := range methods {
			o := s.Options
			o.Method, o.Restart, o.ValueOrder, o.Consistency, o.Variant = m.Method, m.Restart, m.ValueOrder, m.Consistency, m.Variant
			if result := solved(t, c.Problem, o); best < 0 {
				expectInfeasible(t, result)
			} else if result.Status != Optimal || *result.Score != best || result.Method != m.Method {
				t.Fatalf("%+v: expected a proved %d, got %s with %d by %s", m, best, result.Status, *result.Score, result.Method)
			}
		}
	})
}

func TestCoveringsEqualBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		c := testkit.Variables(t)
		s := drawScoring(t, c)
		s.Method = "coverings"
		best := -1
		for _, solution := range testkit.Solutions(s.problem) {
			total := 0
			for _, constraint := range s.loose.Constraints {
				alone := *s.loose
				alone.Constraints = []model.Constraint{constraint}
				scope := model.NewTracer(&alone).Trace(constraint.Scope()).Unknowns
				scored := slices.DeleteFunc(scope, func(x int) bool { return !slices.Contains(s.brittle, x) })
				score, _ := testkit.Score(&alone, solution, scored, s.K, s.Direction, s.Step == "rank")
				total += score
			}
			best = max(best, total)
		}
		if result := solved(t, c.Problem, s.Options); best < 0 {
			expectInfeasible(t, result)
		} else if *result.Coverings != best {
			t.Fatalf("got %d, not %d", *result.Coverings, best)
		}
	})
}

func TestTradeoffEqualsBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		c := testkit.AnyProblem(t)
		if c.Objective == nil {
			return
		}
		s, sign := drawScoring(t, c), -c.Objective.Sign()
		s.Goal = "tradeoff"
		var costs []int
		for _, solution := range testkit.Solutions(s.loose) {
			costs = append(costs, sign*solution[c.Objective.Variable])
		}
		slices.Sort(costs)
		var want, got [][2]int
		for _, cost := range slices.Compact(costs) {
			under := s
			under.problem, under.loose = s.problem.WithLimit(sign*cost), s.loose.WithLimit(sign*cost)
			if best, _ := under.best(); best >= 0 && (want == nil || best > want[len(want)-1][1]) {
				want = append(want, [2]int{sign * cost, best})
			}
		}
		result := solved(t, c.Problem, s.Options)
		for _, point := range result.Front {
			got = append(got, [2]int{point.Limit, point.Score})
		}
		if want == nil {
			expectInfeasible(t, result)
		} else if result.Status != Optimal || !slices.Equal(got, want) {
			t.Fatalf("got %s with %v, not %v", result.Status, got, want)
		}
	})
}

// breakable is drawn restrictions, with brute force straight from their definitions.
type breakable struct {
	Options
	p       *model.Problem
	brittle []int
	repairs [][]int
}

func drawBreakable(t *rapid.T, c testkit.Case) breakable {
	d, s := &testkit.Drawer{T: t}, drawScoring(t, c)
	b := breakable{Options: s.Options, p: s.problem, brittle: slices.Sorted(slices.Values(s.brittle)), repairs: testkit.Solutions(s.loose)}
	b.Goal, b.A, b.B, b.Delay, b.RepairLater = "super", testkit.Pick(d, 1, 1, 2), d.Between(0, 2), testkit.Pick(d, 0, 0, 1, 2), d.OneIn(4)
	var names []string
	for _, x := range c.Unknowns() {
		names = append(names, c.Variables[x].Name)
	}
	if d.OneIn(3) {
		b.C = b.A*max(b.Delay, 1) + d.Between(0, 3)
	}
	if b.B > 0 && d.OneIn(4) {
		b.RepairSet = testkit.Some(d, names, d.Between(1, 2))
	}
	if b.B > 0 && d.OneIn(4) {
		b.RepairOrder = testkit.Some(d, names, len(names))
	}
	if v := &c.Variables[testkit.Pick(d, c.Unknowns()...)]; d.OneIn(4) {
		b.RobustValues = map[string][]any{v.Name: {v.Shown(v.Domain.At(d.Between(0, min(v.Domain.Size()-1, 4))))}}
	}
	t.Logf("%+v", b.Options)
	return b
}

func (b breakable) isRobust(solution []int, x int) bool {
	v := &b.p.Variables[x]
	return slices.Contains(b.RobustValues[v.Name], v.Shown(solution[x]))
}

// others counts the other variables that a repair changes, or is -1 if it is no repair.
func (b breakable) others(solution, repair, broken []int) int {
	others, distance, leastValue, leastPlace := 0, 0, math.MaxInt, math.MaxInt
	place := func(x int) int { return slices.Index(b.RepairOrder, b.p.Variables[x].Name) }
	for _, x := range broken {
		if repair[x] == solution[x] || b.Delay > 0 && repair[x] < solution[x]+b.Delay {
			return -1
		}
		leastValue, leastPlace = min(leastValue, solution[x]), min(leastPlace, place(x))
	}
	for _, y := range b.p.Unknowns() {
		if distance += max(repair[y]-solution[y], solution[y]-repair[y]); b.RepairLater && repair[y] < solution[y] {
			return -1
		}
		if repair[y] == solution[y] || slices.Contains(broken, y) {
			continue
		}
		others++
		if b.isRobust(solution, y) || b.RepairSet != nil && !slices.Contains(b.RepairSet, b.p.Variables[y].Name) ||
			b.RepairLater && solution[y] <= leastValue || b.RepairOrder != nil && place(y) < leastPlace {
			return -1
		}
	}
	if others > b.B || b.C > 0 && distance > b.C {
		return -1
	}
	return others
}

type assessed struct {
	repairability, largest, total int
	super                         bool
}

func (b breakable) assess(solution []int) assessed {
	a := assessed{repairability: len(b.brittle), super: true}
	for i, x := range b.brittle {
		for _, y := range b.brittle[i:] {
			if b.isRobust(solution, x) || b.isRobust(solution, y) || x != y && b.A == 1 {
				continue
			}
			least := math.MaxInt
			for _, repair := range b.repairs {
				if others := b.others(solution, repair, []int{x, y}); others >= 0 {
					least = min(least, others)
				}
			}
			if least < math.MaxInt {
				a.largest, a.total = max(a.largest, least), a.total+least
			} else if a.super = false; x == y {
				a.repairability--
			}
		}
	}
	return a
}

// rank orders solutions as the aim does.
func (b breakable) rank(solution []int) []int {
	a, super := b.assess(solution), 0
	if a.super {
		super = 1
	}
	switch {
	case b.Aim == "largest-repair":
		return []int{a.repairability, -a.largest}
	case b.Aim == "mean-repair":
		return []int{a.repairability, -a.total}
	case b.Aim == "objective" && a.super:
		return []int{a.repairability, super, b.p.Objective.Sign() * solution[b.p.Objective.Variable]}
	}
	return []int{a.repairability, super}
}

// mostForSuper keeps brute force, which is quadratic in the solutions, quick.
const mostForSuper = 250

func TestSuperEqualsBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		c, d := testkit.AnyProblem(t), &testkit.Drawer{T: t}
		b := drawBreakable(t, c)
		if len(b.repairs) > mostForSuper {
			return
		}
		if b.A == 1 && b.B > 0 && d.OneIn(2) {
			b.Aim = testkit.Pick(d, "largest-repair", "mean-repair")
		} else if c.Objective != nil && d.OneIn(2) {
			b.Aim = "objective"
		}
		var best []int
		for _, solution := range testkit.Solutions(b.p) {
			if rank := b.rank(solution); slices.Compare(rank, best) > 0 {
				best = rank
			}
		}
		for _, b.Method = range []string{"auto", "repair-mac"} {
			result := solved(t, c.Problem, b.Options)
			if best == nil {
				expectInfeasible(t, result)
				continue
			}
			values := valuesIn(t, c.Problem, result.Solution)
			if a := b.assess(values); result.Status != Optimal || !slices.Equal(b.rank(values), best) || *result.Score != a.repairability || *result.Super != a.super {
				t.Fatalf("%s, %s: %s with %v, score %d; brute force has %v for it and %v at best", b.Method, b.Aim, result.Status, result.Solution, *result.Score, b.rank(values), best)
			}
		}
	})
}

func TestTightestLimitEqualsBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		c := testkit.AnyProblem(t)
		b := drawBreakable(t, c)
		if c.Objective == nil || len(b.repairs) > mostForSuper/2 {
			return
		}
		b.Aim = "limit"
		sign, best := c.Objective.Sign(), math.MinInt
		for _, worst := range b.repairs {
			under, limit := b, worst[c.Objective.Variable]
			if under.p = b.p.WithLimit(limit); sign*limit > best {
				under.repairs = testkit.Solutions(under.p.Loosened())
				if slices.ContainsFunc(testkit.Solutions(under.p), func(solution []int) bool { return under.assess(solution).super }) {
					best = sign * limit
				}
			}
		}
		result := solved(t, c.Problem, b.Options)
		if found := result.Super != nil && *result.Super; found != (best > math.MinInt) || found && (result.Status != Optimal || *result.Limit != sign*best) {
			t.Fatalf("got %+v, not the limit %d", result, sign*best)
		}
	})
}

func TestEvaluateGivesTheSmallestAndNearestRepairs(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		c := testkit.AnyProblem(t)
		b := drawBreakable(t, c)
		solutions := testkit.Solutions(b.p)
		if len(solutions) == 0 {
			return
		}
		solution := testkit.Pick(&testkit.Drawer{T: t}, solutions...)
		report, err := Evaluate(t.Context(), problemOf(c.Problem), assignment.Named(c.Problem, solution), b.Options)
		if a := b.assess(solution); err != nil || *report.Repairability != a.repairability || *report.Super != a.super {
			t.Fatalf("%v: got %+v, %v; want %+v", solution, report, err, a)
		}
		for _, listed := range report.Repairs {
			var broken, best []int
			for _, name := range listed.Broken {
				broken = append(broken, c.IndexByName()[name])
			}
			cost := func(repair []int) []int {
				distance := 0
				for _, x := range c.Unknowns() {
					distance += max(repair[x]-solution[x], solution[x]-repair[x])
				}
				return []int{b.others(solution, repair, broken), distance}
			}
			for _, repair := range b.repairs {
				if own := cost(repair); own[0] >= 0 && (best == nil || slices.Compare(own, best) < 0) {
					best = own
				}
			}
			repaired := slices.Clone(solution)
			for name, value := range listed.Repair {
				repaired[c.IndexByName()[name]], _ = assignment.NumberOf(&c.Variables[c.IndexByName()[name]], value)
			}
			if (listed.Repair == nil) != (best == nil) || best != nil && !slices.Equal(cost(repaired), best) {
				t.Fatalf("%v: %+v, but the best costs %v", solution, listed, best)
			}
		}
	})
}

func TestHebrardsExampleSurvivesSymmetryBreaking(t *testing.T) {
	const example = `{"variables": [{"name": "X", "values": [1, 2]}, {"name": "Y", "values": [1, 2]}],
		"constraints": [{"type": "table", "scope": ["X", "Y"], "allowed": [[2, 2], [1, 2], [2, 1]]}%s]}`
	for _, extra := range []string{"", `, {"type": "expression", "expression": "X <= Y", "symmetryBreaking": true}`} {
		for _, method := range []string{"auto", "repair-mac"} {
			result := solved(t, mustRead(t, fmt.Sprintf(example, extra)).file.Problem, Options{Goal: "super", Method: method})
			repairs := []Break{{Broken: []string{"X"}, Repair: Solution{"X": 1}}, {Broken: []string{"Y"}, Repair: Solution{"Y": 1}}}
			if !*result.Super || !reflect.DeepEqual(result.Solution, Solution{"X": 2, "Y": 2}) || !reflect.DeepEqual(result.Repairs, repairs) {
				t.Errorf("%s gave %+v", method, result)
			}
		}
	}
}

func TestClimentsExampleByEachMethod(t *testing.T) {
	for _, method := range []string{"bb", "lns"} {
		if result := solved(t, mustRead(t, climent).file.Problem, Options{Method: method, Direction: "up"}); !reflect.DeepEqual(result.Solution, Solution{"x0": 0, "x1": 3}) {
			t.Errorf("%s gave %+v", method, result)
		}
	}
}

func TestIdenticalJobsShortenTheSearchAndChangeNoAnswer(t *testing.T) {
	p := mustRead(t, "3 2\n0 2 1 3\n0 2 1 3\n0 2 1 3\n").file.Problem
	options := Options{Goal: "super", Method: "repair-mac", B: 1, Delay: 2, Horizon: new(12)}
	ordered := solved(t, p, options)
	options.Symmetry = "ignore"
	if free := solved(t, p, options); *free.Score != *ordered.Score || free.Stats.Nodes <= ordered.Stats.Nodes {
		t.Errorf("%d in %d nodes, against %d in %d", *ordered.Score, ordered.Stats.Nodes, *free.Score, free.Stats.Nodes)
	}
}

func TestContradictoryOptionsSayWhatToChange(t *testing.T) {
	p := taillard(t, "ta01")
	for cause, options := range map[string]Options{
		"method bb is for goal robust":           {Goal: "super", Method: "bb"},
		"option b is for goal super":             {B: 1},
		"is for method bb, not for method lns":   {Method: "lns", Restart: "scratch"},
		"lower a, or name fewer variables":       {Goal: "super", A: 4},
		"raise c, or lower a or delay":           {Goal: "super", C: 2, Delay: 3},
		"raise b":                                {Goal: "super", RepairSet: []string{"J1_1"}},
		"set a to 1, and b to the most":          {Goal: "super", Aim: "mean-repair"},
		"leave one of them out":                  {Limit: new(1400), Allowance: new(0.1)},
		"keeps a whole repair for each of 25425": {Goal: "super", A: 2, Method: "repair-mac"},
	} {
		_, err := Solve(t.Context(), p, options)
		expectFault(t, err, 0, cause)
	}
}

func TestShocks(t *testing.T) {
	p := mustRead(t, `{"horizon": 12, "resources": [{"name": "saw", "breaks": [[7, 9]]}], "tasks": [
		{"name": "a", "duration": 2, "uses": {"saw": 1}}, {"name": "b", "duration": 4, "uses": {"saw": 1}, "deadline": 8}]}`)
	evaluate := func(solution Solution, options Options) *Report {
		report, err := Evaluate(t.Context(), p, solution, options)
		if err != nil {
			t.Fatal(err)
		}
		return report
	}
	// Both overrun by 1. With a gap, b starts on time and pauses for the break; without, it starts late.
	always := Options{OverrunChance: new(1.0)}
	if got := *evaluate(Solution{"a": 0, "b": 3}, always).Stress; got != (Stress{Trials: 500, Moved: 0, Missed: 1, OnTime: 0, Finish: Spread{Min: 10, Median: 10, P90: 10, Max: 10, Mean: 10}}) {
		t.Errorf("got %+v", got)
	}
	if got := *evaluate(Solution{"a": 0, "b": 2}, always).Stress; got.Moved != 1 || got.Finish.Max != 10 {
		t.Errorf("got %+v", got)
	}
	// Of four delays, a absorbs that of 1. Of four single moves, a can go up and b down.
	report := evaluate(Solution{"a": 0, "b": 3}, Options{Overrun: 2, Moves: 1, OverrunChance: new(0.0)})
	if *report.Absorbs != 0.25 || math.Abs(float64(*report.Sampled)-250) > 40 || report.Stress.OnTime != 1 {
		t.Errorf("got %v, %v, %+v", *report.Absorbs, *report.Sampled, report.Stress)
	}
}
