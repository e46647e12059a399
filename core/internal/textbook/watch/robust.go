package watch

import (
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/robust"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

func branchAndBoundCode() []string {
	return []string{
		"make the network arc consistent",
		"take a value for a variable, or rule it out; propagate",
		"    bound ← the sum of the neighbours that each variable may still have",
		"    if a domain is empty, or the bound is no better than the best: go back",
		"    if every variable has a value: score it, and keep the best",
		"return the best",
	}
}

func neighbourhoodCode() []string {
	return []string{
		"free some variables of the best solution, and keep the rest",
		"take a value for a free variable, or rule it out; propagate",
		"    bound ← the sum of the neighbours that each variable may still have",
		"    if a domain is empty, or the bound is no better than the best: go back",
		"    if every variable has a value: score it, and keep the best",
		"repeat until all have been free at once, and return the best",
	}
}

// Robust watches branch and bound, or neighbourhood search, work toward a goal.
func (s Tracer) Robust(goal *robust.Goal, method search.Method) {
	t, amount := s.Recorder, goal.Problem.Schedule.Time
	f := s.follow(goal.Run, func(step *trace.Step, space *search.Space) { s.drawRoom(step, goal, space) })
	bound := func() int { _, sum := robust.UpperBounds(f.Tree.Space); return sum }
	f.OnBegin = func() {
		switch freed := robust.Freed(f.Tree.Space); {
		case freed == nil:
			t.Say(trace.Plain, 1, "Start at the root, where the variables may have %s neighbours in all.", amount(bound()))
		case f.Tree.Alive():
			t.Say(trace.Plain, 1, "Free %s, and keep the rest of the best solution. The bound here is %s.", names(goal.Run, freed), amount(bound()))
		default:
			t.Say(trace.Failure, 4, "Free %s, and keep the rest. The bound shows at once that this cannot beat %s.", names(goal.Run, freed), amount(goal.Merit.Value))
		}
	}
	f.OnNode = func(decision string) {
		switch {
		case f.Tree.Alive():
			t.Say(trace.Plain, 3, "With %s, the bound is %s.", decision, amount(bound()))
		case bound() < f.Tree.Target:
			t.Say(trace.Failure, 4, "With %s, the bound is %s, which cannot beat the best, %s.", decision, amount(bound()), amount(goal.Merit.Value))
		default:
			t.Say(trace.Failure, 4, "With %s, propagation empties a domain.", decision)
		}
	}
	best := goal.Merit.Value
	f.OnLeaf = func() {
		if goal.Merit.Value > best {
			best = goal.Merit.Value
			t.Say(trace.Solution, 5, "This solution scores %s, the best so far. From now on, a branch must promise more.", amount(best))
		} else {
			t.Say(trace.Failure, 5, "This is a solution, but it scores less than its bound, and does not beat %s.", amount(best))
		}
	}
	if goal.Solve(method); goal.Incumbent == nil {
		t.Say(trace.End, 6, "There is no solution.")
	} else {
		t.Say(trace.End, 6, "No solution scores more than this one, with %s.", amount(goal.Merit.Value))
	}
}

func (s Tracer) drawRoom(step *trace.Step, goal *robust.Goal, space *search.Space) {
	schedule, notes := goal.Problem.Schedule, map[int]string{}
	if goal.Incumbent != nil {
		step.Counts = append(step.Counts, trace.Count{Name: "best", Value: float64(goal.Merit.Value) / float64(schedule.Steps())})
	}
	if space != nil {
		bounds, bound := robust.UpperBounds(space)
		for x, hope := range bounds {
			notes[x] = "room ≤ " + schedule.Time(hope)
		}
		step.Counts = append(step.Counts, trace.Count{Name: "bound", Value: float64(bound) / float64(schedule.Steps())})
		step.Focus = s.Positions(robust.Freed(space))
	} else if goal.Incumbent != nil {
		goal.Meter.Summarize(goal.Incumbent, func(x int, up, down measure.Room) {
			notes[x] = "room " + schedule.Time(goal.Scoring.Neighbours(up.Steps, down.Steps))
		})
	}
	for i, x := range s.Unknowns {
		step.Domains[i].Note = notes[x]
	}
}
