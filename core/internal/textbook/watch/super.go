package watch

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/super"
	"github.com/leeway-solver/leeway/core/internal/method/repairmac"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

func repairMACCode() []string {
	return []string{
		"make the network arc consistent",
		"take a value for a variable, or rule it out; propagate",
		"    for each break among the past variables: find its first repair",
		"    if a domain is empty, or too few breaks have one to beat the best: go back",
		"    if every variable has a value: keep the most repairable",
		"return the best",
	}
}

// Super watches repair-MAC work toward a goal.
func (s Tracer) Super(goal *super.Goal) {
	t, all := s.Recorder, len(goal.Rules.Brittle)
	f := s.follow(goal.Run, func(step *trace.Step, space *search.Space) {
		plans := goal.PlansOfBest()
		if space != nil {
			plans = repairmac.Plans(space)
		}
		step.Lists = []trace.List{trace.ListOf("Repairs", len(plans), func(i int) string { return describePlan(goal.Run, plans[i]) })}
	})
	lost := func() string {
		plans := repairmac.Plans(f.Tree.Space)
		if at := slices.IndexFunc(plans, func(b super.Break) bool { return b.Repair == nil }); at >= 0 {
			return names(goal.Run, plans[at].Broken)
		}
		return ""
	}
	f.OnBegin = func() {
		t.Say(trace.Plain, 1, "Start at the root. A repair may change %s.", trace.Some(goal.Rules.B, "other variable"))
	}
	f.OnNode = func(decision string) {
		switch broken := lost(); {
		case f.Tree.Alive() && broken == "":
			t.Say(trace.Plain, 3, "With %s, every break among the past variables still has a repair.", decision)
		case f.Tree.Alive():
			t.Say(trace.Plain, 3, "With %s, a break of %s has no repair, but this branch may still be the most repairable.", decision, broken)
		case broken != "" && repairmac.CutByRepairs(f.Tree.Space, f.Tree.Target):
			t.Say(trace.Failure, 4, "With %s, a break of %s has no repair, and this branch cannot beat the best.", decision, broken)
		default:
			t.Say(trace.Failure, 4, "With %s, propagation empties a domain.", decision)
		}
	}
	f.OnLeaf = func() {
		t.Say(trace.Solution, 5, "This is a solution. In the best so far, %d of %s can be repaired.", min(goal.Merit.Value, all), trace.Some(all, "variable"))
	}
	switch goal.Solve(repairmac.New(goal)); {
	case goal.Incumbent == nil:
		t.Say(trace.End, 6, "There is no solution.")
	case goal.Merit.Value > all:
		t.Say(trace.End, 6, "This is a super solution: every break has a repair.")
	default:
		t.Say(trace.End, 6, "There is no super solution. In this one %d of %s can be repaired, and in none more.", goal.Merit.Value, trace.Some(all, "variable"))
	}
}

func describePlan(run *search.Run, b super.Break) string {
	if b.Repair == nil {
		return names(run, b.Broken) + " breaks: no repair"
	}
	var changed []int
	values := map[int]int{}
	for _, change := range b.Repair {
		changed, values[change.X] = append(changed, change.X), change.Value
	}
	return names(run, b.Broken) + " breaks: " + describeAll(run, changed, func(x int) int { return values[x] })
}
