package core

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/testkit"
)

// figureSeven is the survey's example of edge finding.
const figureSeven = "job,machine,duration,release,deadline\nA,m,2,4,16\nB,m,4,6,16\nC,m,5,7,15\n"

type datedJob struct{ release, duration, due int }

func drawJobs(t *rapid.T, most int) (jobs []datedJob, text string) {
	d, text := &testkit.Drawer{T: t}, "job,machine,duration,release,deadline\n"
	for i := range d.Between(1, most) {
		j := datedJob{release: d.Between(0, 9), duration: d.Between(1, 4)}
		j.due = j.release + j.duration + d.Between(0, 8)
		jobs, text = append(jobs, j), text+fmt.Sprintf("j%d,m,%d,%d,%d\n", i, j.duration, j.release, j.due)
	}
	return jobs, text
}

// eachOrder starts the jobs as early as every order allows.
func eachOrder(jobs []datedJob, starts []int, now int, visit func(starts []int)) {
	if !slices.Contains(starts, -1) {
		visit(starts)
	}
	for i, j := range jobs {
		if starts[i] == -1 {
			starts[i] = max(now, j.release)
			eachOrder(jobs, starts, starts[i]+j.duration, visit)
			starts[i] = -1
		}
	}
}

// leastWithPreemption tries every job in every unit of time.
func leastWithPreemption(jobs []datedJob, left []int, now int, known map[string]int) int {
	key := fmt.Sprint(left, now)
	if _, done := known[key]; !done && slices.Max(left) > 0 {
		best := math.MaxInt
		for i, j := range jobs {
			if end := max(now, j.release) + 1; left[i] > 0 {
				left[i]--
				lateness := leastWithPreemption(jobs, left, end, known)
				if left[i]++; left[i] == 1 {
					lateness = max(lateness, end-j.due)
				}
				best = min(best, lateness)
			}
		}
		known[key] = best
	} else if !done {
		return math.MinInt
	}
	return known[key]
}

func TestOneMachineAlgorithmsEqualBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		jobs, text := drawJobs(t, 6)
		best := math.MaxInt
		eachOrder(jobs, slices.Repeat([]int{-1}, len(jobs)), 0, func(starts []int) {
			worst := math.MinInt
			for i, j := range jobs {
				worst = max(worst, starts[i]+j.duration-j.due)
			}
			best = min(best, worst)
		})
		if end := lastStep(t, text, "lmax", Options{}); countIn(end, "best lateness") != best {
			t.Fatalf("%s gives %+v, not %d", text, end, best)
		}
		jobs, text = drawJobs(t, 4)
		var left []int
		for _, j := range jobs {
			left = append(left, j.duration)
		}
		if end, best := lastStep(t, text, "edd", Options{}), leastWithPreemption(jobs, left, 0, map[string]int{}); countIn(end, "greatest lateness") != best {
			t.Fatalf("%s gives %+v, not %d", text, end, best)
		}
	})
}

func TestEdgeFindingKeepsEverySchedule(t *testing.T) {
	if a := lastStep(t, figureSeven, "edge-finding", Options{}).Bars[0]; a.From != 4 || a.To != 7 {
		t.Errorf("the window of A is %+v", a)
	}
	rapid.Check(t, func(t *rapid.T) {
		_, text := drawJobs(t, 4)
		end, p := lastStep(t, text, "edge-finding", Options{Horizon: new(14)}), mustRead(t, text).file.WithHorizon(14)
		for _, solution := range testkit.Solutions(p) {
			for i, task := range p.Schedule.Tasks {
				if window, start := end.Bars[2*i], solution[task.Start]; start < int(window.From) || start+task.Duration > int(window.To) || strings.Contains(end.Says, "no schedule") {
					t.Fatalf("%s loses %v: %+v", text, solution, end)
				}
			}
		}
	})
}

func TestTemporalWindowsEqualBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		d, text, names := &testkit.Drawer{T: t}, "var 0..6: a; var 1..6: b; var -2..4: c; var 0..5: d;", strings.Fields("a b c d")
		for range d.Between(1, 5) {
			pair := testkit.Some(d, names, 2)
			text += fmt.Sprintf("constraint %s - %s %s %d;", pair[0], pair[1], testkit.Pick(d, "<=", ">", "<="), d.Between(-3, 3))
		}
		end, solutions := lastStep(t, text, "stn", Options{}), testkit.Solutions(mustRead(t, text).file.Problem)
		if (len(end.Lists) > 0) != (len(solutions) == 0) {
			t.Fatalf("%s has %d solutions, and %+v", text, len(solutions), end)
		}
		for x := 0; x < len(names) && len(solutions) > 0; x++ {
			byValue := func(a, b []int) int { return a[x] - b[x] }
			if window := end.Bars[x]; int(window.From) != slices.MinFunc(solutions, byValue)[x] || int(window.To) != slices.MaxFunc(solutions, byValue)[x] {
				t.Fatalf("%s gives %+v", text, window)
			}
		}
	})
}

func TestShopHeuristicsGiveSchedules(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		d, text := &testkit.Drawer{T: t}, "job,machine,duration,release\n"
		for j := range d.Between(2, 5) {
			for range d.Between(1, 4) { // a job may come back to a machine
				text += fmt.Sprintf("j%d,m%d,%d,%d\n", j, d.Between(1, 3), d.Between(0, 9), d.Between(0, 3))
			}
		}
		p := mustRead(t, text).file.Problem
		least := *solved(t, p, Options{Goal: "optimal"}).Objective
		if r := solved(t, p, Options{Goal: "optimal", Method: "shifting-bottleneck"}); r.Solution == nil || *r.Bound > least || r.Status == Optimal && *r.Objective > least {
			t.Fatalf("%s gives %+v, and the least is %d", text, r, least)
		}
		if end := lastStep(t, text, "disjunctive", Options{}); countIn(end, "longest path") < least {
			t.Fatalf("%s gives %+v, and the least is %d", text, end, least)
		}
	})
}

// Run with -v, this prints the gaps that the docs give.
func TestShiftingBottleneckOnTheCorpus(t *testing.T) {
	t.Parallel()
	for _, line := range strings.Split(strings.TrimSpace(string(fromCorpus(t, "jobshop/makespans.tsv"))), "\n")[1:] {
		var name string
		var lower, upper int
		if _, err := fmt.Sscan(line, &name, &lower, &upper); err != nil {
			t.Fatal(err)
		}
		r := solved(t, mustRead(t, string(fromCorpus(t, "jobshop/"+name+".txt"))).file.Problem, Options{Goal: "optimal", Method: "shifting-bottleneck", Effort: 10 * ampleEffort})
		if r.Solution == nil || *r.Objective < lower || *r.Objective > upper*5/4 {
			t.Fatalf("%s gives %+v", name, r)
		}
		t.Logf("%s: %d, %.1f%% above %d, in %.2f s", name, *r.Objective, 100*float64(*r.Objective-upper)/float64(upper), upper, r.Stats.Seconds)
	}
}
