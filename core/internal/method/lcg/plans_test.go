package lcg_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/base/random"
	"github.com/leeway-solver/leeway/core/internal/cp/encoding"
	"github.com/leeway-solver/leeway/core/internal/cp/learning"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/method/lcg"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/testkit"
	"github.com/leeway-solver/leeway/core/internal/testkit/dated"
)

func oneOf(r *random.Source, choices ...any) any { return choices[r.Below(len(choices))] }

// workshopResources have calendars, breaks and shortages. A changeover may be quicker by way of a third family.
func workshopResources(r *random.Source) []object {
	changeovers := object{}
	for _, from := range []string{"a", "b", "c"} {
		changeovers[from] = object{"a": oneOf(r, 0, 0, 1, 4), "b": oneOf(r, 0, 0, 1, 4), "c": oneOf(r, 0, 2)}
	}
	resources := []object{
		{"name": "machine", "changeovers": changeovers}, {"name": "pool", "capacity": oneOf(r, 1, 1.5, 2)},
		{"name": "ann"}, {"name": "bo"}, {"name": "cy"},
	}
	for _, resource := range resources {
		resource["calendar"] = oneOf(r, "office", "office", "early", "late")
		if from := 24*r.Below(2) + r.Between(8, 13); r.Below(4) == 0 {
			pause := object{"from": dated.Date(from), "to": dated.Date(from + r.Between(1, 3))}
			if resource["breaks"] = []object{pause}; r.Below(2) == 0 {
				pause["by"] = oneOf(r, 0.5, 1)
			} else if from > 24 && r.Below(2) == 0 {
				delete(pause, "to")
			}
		}
	}
	return resources
}

// workshop has five tasks in four days. Several may have started.
func workshop(r *random.Source) object {
	hour := func() string { return dated.Date(24*r.Below(3) + r.Between(8, 14)) }
	week := func(name string) object {
		days := object{"mon": []string{"08:00-12:00", "13:00-15:00"}}
		for _, day := range []string{"tue", "wed", "thu", "fri"} {
			days[day] = []string{fmt.Sprintf("%02d:00-%d:00", r.Between(7, 10), r.Between(12, 16))}
		}
		return object{"name": name, "week": days}
	}
	resources := workshopResources(r)
	mode := func() object {
		uses := object{}
		for range r.Between(1, 2) {
			uses[oneOf(r, "machine", "machine", "pool", "crew", "bo").(string)] = oneOf(r, 1, 1, 1, 0.5)
		}
		if uses["crew"] != nil && r.Below(3) == 0 {
			uses["crew"] = oneOf(r, 2, 2, 2, 1.5, 4)
		}
		return object{"duration": oneOf(r, 0, 1, 1, 2, 2, 3, 3), "uses": uses}
	}
	var tasks []object
	for i := range 5 {
		task := mode()
		if r.Below(4) == 0 {
			task = object{"modes": []object{task, mode()}}
		}
		task["name"], task["family"] = fmt.Sprint("t", i), oneOf(r, "a", "b", "c")
		switch r.Below(12) {
		case 0:
			task["actualStart"] = dated.Date(r.Between(8, 11))
		case 1:
			task["actualStart"], task["actualEnd"] = dated.Date(r.Between(8, 9)), dated.Date(r.Between(9, 11))
		case 2:
			task["actualStart"], task["remaining"], task["remainingFrom"] = dated.Date(8), r.Between(0, 2), dated.Date(r.Between(9, 13))
		case 3, 4:
			task["pauses"] = r.Below(2) == 0
		case 5, 6, 7:
			task["due"], task["weight"] = hour(), r.Between(1, 3)
		}
		if i > 0 && r.Below(2) == 0 {
			link := object{"task": fmt.Sprint("t", r.Below(i)), "type": oneOf(r, "FS", "FS", "SS", "FF", "SF"), "lag": r.Between(-1, 2), "elapsed": r.Below(5) == 0}
			if task["after"] = []object{link}; r.Below(5) == 0 {
				link["maxLag"] = oneOf(r, 2, 4, 24)
			}
		}
		tasks = append(tasks, task)
	}
	source := object{
		"leeway": 2, "start": dated.Date(0), "unit": "hour", "calendar": "office", "calendars": []object{week("office"), week("early"), week("late")},
		"resources": append(resources, object{"name": "crew", "members": []string{"ann", "bo", "cy"}}), "tasks": tasks,
	}
	if r.Below(6) == 0 {
		source["objective"] = object{"minimize": "2 * end(t3) + end(t4) - duration(t2)"}
	}
	if r.Below(3) > 0 {
		source["horizon"] = dated.Date(96)
	}
	return source
}

// realPlan draws one of either kind. It may lack some of its rules, as in the search for a conflict.
func realPlan(t *rapid.T, r *random.Source) *model.Problem {
	d, source := &testkit.Drawer{T: t}, workshop(r)
	if d.OneIn(2) {
		source = dated.Draw(d, slices.DeleteFunc(dated.Features(), func(dated.Feature) bool { return !d.OneIn(3) })).Source()
	} else if _, err := testkit.Reread(source); err != nil {
		t.Skip(err)
	}
	p := testkit.Bounded(testkit.NewCase(t, source).Problem).With()
	if p.Schedule.Dues != nil && d.OneIn(4) {
		p = p.WithLateness(r.Below(8))
	}
	if d.OneIn(12) {
		p = p.WithoutCapacities()
	} else if d.OneIn(4) {
		p.Constraints = slices.DeleteFunc(p.Constraints, func(model.Constraint) bool { return r.Below(4) == 0 })
	}
	return p
}

// latestPlanned keeps the encoding's times narrow, as a search does.
const latestPlanned = 40

// encoded is nil if the problem is declined.
func encoded(p *model.Problem) *encoding.Encoding {
	limit := func(e *encoding.Encoding) {
		for _, task := range p.Schedule.Tasks {
			e.AddClause(e.Views[task.Start].AtMost(latestPlanned))
		}
	}
	return encoding.New(p, testkit.Effort(1000).Budget, limit, func(*encoding.Encoding) {})
}

// solveWith gives the values of a solution of the encoding that meets the assumptions, or nil.
func solveWith(e *encoding.Encoding, assumptions []learning.Lit) []int {
	defer e.Backtrack(0)
	for e.Settle() {
		if at := slices.IndexFunc(assumptions, func(l learning.Lit) bool { return !e.Holds(l) }); at >= 0 && e.Fails(assumptions[at]) {
			return nil
		} else if at >= 0 {
			e.Decide(assumptions[at])
		} else if l := e.Next(false); l != learning.True {
			e.Decide(l)
		} else {
			return e.Values()
		}
	}
	return nil
}

// A walk changes one unknown at a time, and so stays near the edge of what is allowed.
func TestEncodingOfPlansAllowsWhatTheCheckerAllows(t *testing.T) {
	verdicts := map[bool]int{}
	rapid.Check(t, func(t *rapid.T) {
		r := random.New(rapid.Int().Draw(t, "seed"))
		p := realPlan(t, r)
		e, run := encoded(p), search.PlainRun(testkit.Effort(20), p)
		if e == nil {
			t.SkipNow()
		}
		current, unknowns := solveWith(e, nil), p.Unknowns()
		if current == nil {
			if run.Solve(search.NewGeneral(run, search.PlainSpace)); run.Incumbent != nil && slices.Max(run.Incumbent[:len(p.Schedule.Tasks)]) <= latestPlanned {
				t.Fatalf("the encoding has no solution, but %v is one", run.Incumbent)
			}
			return
		}
		for step := range 200 {
			values, x := slices.Clone(current), unknowns[r.Below(len(unknowns))]
			if domain := &p.Variables[x].Domain; step > 0 {
				values[x] = domain.At(r.Below(min(domain.Size(), 16)))
			}
			var assumptions []learning.Lit
			for _, x := range unknowns {
				assumptions = append(assumptions, e.Views[x].AtLeast(values[x]), e.Views[x].AtMost(values[x]))
			}
			isSolution, found := p.Complete(values) && slices.Max(values[:len(p.Schedule.Tasks)]) <= latestPlanned, solveWith(e, assumptions)
			if verdicts[isSolution]++; isSolution != (found != nil) || isSolution && !slices.Equal(found, values) {
				t.Fatalf("the checker says %v of %v, and the encoding gives %v", isSolution, values, found)
			} else if isSolution {
				current = values
			}
		}
	})
	if verdicts[true] < 1000 || verdicts[false] < 1000 {
		t.Errorf("too few verdicts: %v", verdicts)
	}
}

func TestPlansAgreeWithTreeSearch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := realPlan(t, random.New(rapid.Int().Draw(t, "seed")))
		tree, o := search.ObjectiveRun(testkit.Effort(20), p), p.Objective
		solutions := improving(tree)
		run, opened := search.ObjectiveRun(testkit.Effort(2000), p), false
		m := witnessed(t, run, lcg.Objective(p), solutions, func(values []int) int { return o.Sign() * values[o.Variable] })
		watch := m.OnOpen
		m.OnOpen = func(e *encoding.Encoding) { opened = true; watch(e) }
		// Without an end to time, lags that contradict each other can push a task on for very long.
		mustProve := p.Schedule.Horizon != nil || p.Schedule.FavoursEarly(o)
		if run.Solve(m); opened && mustProve && !run.Proved() || run.Bound < tree.Merit.Value || run.Merit.Value > tree.Bound {
			t.Fatalf("merit %d and bound %d, where tree search has %d and %d", run.Merit.Value, run.Bound, tree.Merit.Value, tree.Bound)
		}
	})
}
