package watch

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/goal/repair"
	"github.com/leeway-solver/leeway/core/internal/method/epdb"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

func epdbCode() []string {
	return []string{
		"start from the old solution",
		"while a constraint is broken: its values are a nogood",
		"    z ← its least important variable that may come last",
		"    rule out the value of z while the others keep theirs",
		"    if z has no value left: the reasons for that are the next nogood",
		"    else give z the free value that is nearest to its old one",
		"return the assignment",
	}
}

// EPDB watches that method mend the goal's old solution.
func (s Tracer) EPDB(goal *repair.Goal, heuristic string) {
	t, run := s.Recorder, goal.Run
	var focus []int
	var state epdb.State
	value := func(x int) int { return state.Values()[x] }
	method := epdb.NewObserved(goal, heuristic, func(event epdb.Event) {
		switch focus = event.Variables; event.Kind {
		case epdb.Violated:
			t.Say(trace.Failure, 2, "“%s” does not hold, so %s is a nogood.", run.Problem.Constraints[event.Constraint].Name, describeAll(run, focus, value))
		case epdb.RuledOut:
			if z := focus[0]; len(focus) == 1 {
				t.Say(trace.Plain, 4, "%s is ruled out for good.", describe(run, z, "=", value(z)))
			} else {
				t.Say(trace.Plain, 4, "%s gives way: that value is out for as long as %s.", describe(run, z, "=", value(z)), describeAll(run, focus[1:], value))
			}
		case epdb.Emptied:
			t.Say(trace.Failure, 5, "%s has no value left, so the values that rule them all out are a nogood too.", names(run, focus))
		case epdb.Moved:
			t.Say(trace.Plain, 6, "Take %s, the free value that is nearest to its old one.", describeAll(run, focus, value))
		}
	})
	state = method
	t.Draw = func(step *trace.Step) { step.Focus = s.Positions(focus); s.drawNogoods(step, goal, state) }
	t.Say(trace.Plain, 1, "Start from the old solution, and change as little of it as the constraints allow.")
	goal.Solve(method)
	if focus = nil; goal.Incumbent == nil {
		t.Say(trace.End, 7, "The empty nogood has been derived, so there is no solution.")
	} else {
		t.Say(trace.End, 7, "Every constraint holds, with %s changed. EPDB does not promise the fewest.", trace.Some(len(goal.Old.Changed(goal.Incumbent)), "variable"))
	}
}

func (s Tracer) drawNogoods(step *trace.Step, goal *repair.Goal, state epdb.State) {
	values := state.Values()
	value := func(x int) int { return values[x] }
	step.Domains = s.domains(func(x, v int) bool { _, out := state.Nogood(x, v); return !out }, func(x, v int) bool { return values[x] == v })
	step.Counts = []trace.Count{trace.CountOf("moves", goal.Stats.Nodes), trace.CountOf("checks", goal.Stats.Checks), trace.CountOf("changed", len(goal.Old.Changed(values)))}
	var nogoods []string
	for i, x := range s.Unknowns {
		if old := goal.Old.Values[x]; old != values[x] && slices.Contains(goal.Old.Counted, x) {
			step.Domains[i].Note = "was " + describe(goal.Run, x, "=", old)
		}
		for _, v := range s.Values[i] {
			if premises, out := state.Nogood(x, v); out && len(premises) > 0 {
				nogoods = append(nogoods, describeAll(goal.Run, premises, value)+" ⇒ "+describe(goal.Run, x, "≠", v))
			} else if out {
				nogoods = append(nogoods, describe(goal.Run, x, "≠", v))
			}
		}
	}
	step.Lists = []trace.List{trace.ListOf("Nogoods", len(nogoods), func(i int) string { return nogoods[i] })}
}
