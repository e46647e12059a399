package scheduling

import (
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// The survey's version drops the lateness of the tasks that are already placed. Here it stays in the bound.
func latenessCode() []string {
	return []string{
		"search(placed):",
		"    relaxed ← placed, then the rest by due date, with interruptions",
		"    if its lateness is no better than the best: return",
		"    if it interrupts nothing: it is the new best; return",
		"    for each task j before whose release no other could end",
		"        search(placed, then j)",
		"return the best",
	}
}

// sequencer orders jobs on one machine, without interruption, for the least maximum lateness.
type sequencer struct {
	*Solver
	jobs []job
	// precedes, if set, reports whether one job must come before another. Their dates must reflect that.
	precedes func(i, j int) bool
	// mostNodes ends the search early, with the best so far.
	nodes, mostNodes int

	best     []piece
	lateness int
	// relaxed is the schedule of the present node, whose first pieces are placed for good.
	relaxed []piece
	placed  int
}

func (d *Solver) leastLateness() {
	s := &sequencer{Solver: d, jobs: d.oneMachine(), mostNodes: math.MaxInt, lateness: math.MaxInt}
	d.Recorder.Label = func(j, _ int) string { return s.jobs[j].name }
	d.Recorder.Draw = func(step *trace.Step) {
		step.Bars, step.Counts = d.jobBars(s.jobs, s.relaxed, s.placed), []trace.Count{trace.CountOf("nodes", s.nodes)}
		if s.best != nil {
			step.Counts = append(step.Counts, d.count("best lateness", s.lateness))
		}
	}
	d.Recorder.Say(trace.Plain, 1, "Each task has a window, from its release to its due date. It may end late, but may not be interrupted.")
	s.search(nil, upTo(len(s.jobs)), 0)
	s.relaxed, s.placed = s.best, len(s.best)
	d.Recorder.Say(trace.End, 7, "The greatest lateness is %s, and no order does better.", d.time(s.lateness))
}

func (s *sequencer) search(placed []piece, open []int, now int) {
	s.nodes++
	s.Recorder.Spend(len(open) * (len(open) + 100))
	s.relaxed, s.placed = slices.Concat(placed, byDueDate(s.jobs, open, now, true)), len(placed)
	bound := latenessOf(s.jobs, s.relaxed)
	switch {
	case bound >= s.lateness:
		s.Recorder.Say(trace.Failure, 3, "Even with interruptions the lateness is %s, which is no better than the best. Cut this branch.", s.time(bound))
		return
	case len(s.relaxed) == len(s.jobs):
		s.best, s.lateness = s.relaxed, bound
		s.Recorder.Say(trace.Solution, 4, "The rest fits by due date without an interruption. Its lateness, %s, is the best so far.", s.time(bound))
		return
	}
	s.Recorder.Say(trace.Plain, 2, "With interruptions the lateness is %s. That is a bound, but no schedule, so decide which task is next.", s.time(bound))
	for candidates := s.mayComeNext(open, now); len(candidates) > 0 && s.nodes < s.mostNodes; {
		j := candidates[max(s.Recorder.Choose(func() []string { return s.names(candidates) }), 0)]
		candidates = without(candidates, j)
		start := max(now, s.jobs[j].release)
		s.Recorder.Enter(j, 0)
		s.search(append(placed, piece{j, start, start + s.jobs[j].duration, true}), without(open, j), start+s.jobs[j].duration)
		s.Recorder.Leave()
	}
}

// mayComeNext leaves out a job if another could be done before it is even released. The most urgent is first.
func (s *sequencer) mayComeNext(open []int, now int) []int {
	candidates := slices.DeleteFunc(slices.Clone(open), func(j int) bool {
		return slices.ContainsFunc(open, func(i int) bool {
			return max(now, s.jobs[i].release)+s.jobs[i].duration <= s.jobs[j].release || s.precedes != nil && s.precedes(i, j)
		})
	})
	slices.SortStableFunc(candidates, func(i, j int) int { return s.jobs[i].due - s.jobs[j].due })
	return candidates
}

func (s *sequencer) names(jobs []int) (names []string) {
	for _, j := range jobs {
		names = append(names, s.jobs[j].name)
	}
	return names
}
