package scheduling

import (
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// This is edge finding as its rules are stated. The engine's own gets the same in O(n log n).
func edgeFindingCode() []string {
	return []string{
		"repeat until no window shrinks",
		"    for each set Ω of the tasks whose windows lie between two dates",
		"        if Ω does not fit there: fail",
		"        for each other task A",
		"            if Ω fits only with A after it: raise A's earliest start",
		"            if Ω fits only with A before it: lower A's latest end",
		"return the windows",
	}
}

// edgeFinder narrows the windows of jobs. Here a due date must be met.
type edgeFinder struct {
	*Solver
	jobs []job
	// set and outsider are what a step is about.
	set      []int
	outsider int
}

// span is a set of jobs with the earliest start, the latest end and the sum of the durations.
type span struct {
	jobs           []int
	from, to, work int
}

func (d *Solver) edgeFinding() {
	e := &edgeFinder{Solver: d, jobs: d.oneMachine(), outsider: none}
	d.Recorder.Draw = e.draw
	d.Recorder.Say(trace.Plain, 1, "Each task must run within its window, and no two at once.")
	possible := e.narrow()
	if e.set, e.outsider = nil, none; possible {
		d.Recorder.Say(trace.End, 7, "Edge finding shrinks no window further. It takes search to go on.")
	} else {
		d.Recorder.Say(trace.End, 7, "There is no schedule, and no search was needed to see it.")
	}
}

func (e *edgeFinder) narrow() bool {
	for changed := true; changed; {
		changed = false
		for _, set := range e.taskIntervals(upTo(len(e.jobs))) {
			omega := e.spanOf(set.jobs) // windows may have shrunk since it was listed
			if e.set, e.outsider = omega.jobs, none; omega.from+omega.work > omega.to {
				e.Recorder.Say(trace.Failure, 3, "%s needs %s, and has only from %s to %s.", e.nameOf(omega), e.time(omega.work), e.time(omega.from), e.time(omega.to))
				return false
			}
			e.Recorder.Say(trace.Plain, 2, "%s needs %s, and has from %s to %s.", e.nameOf(omega), e.time(omega.work), e.time(omega.from), e.time(omega.to))
			for e.outsider = range e.jobs {
				if !slices.Contains(omega.jobs, e.outsider) {
					changed = e.place(&e.jobs[e.outsider], omega) || changed
				}
			}
		}
	}
	return true
}

// place applies both rules to a job outside a set, and reports whether its window has shrunk.
func (e *edgeFinder) place(a *job, omega span) bool {
	old, work := *a, omega.work+a.duration
	if from := min(omega.from, a.release); from+work > omega.to {
		for _, part := range e.taskIntervals(omega.jobs) {
			a.release = max(a.release, part.from+part.work)
		}
		if a.release > old.release {
			e.Recorder.Say(trace.Plain, 5, "With %s they need %s, which does not fit from %s to %s. So %[1]s comes last, and starts at %[5]s or later.",
				a.name, e.time(work), e.time(from), e.time(omega.to), e.time(a.release))
		}
	}
	if to := max(omega.to, a.due); omega.from+work > to {
		for _, part := range e.taskIntervals(omega.jobs) {
			a.due = min(a.due, part.to-part.work)
		}
		if a.due < old.due {
			e.Recorder.Say(trace.Plain, 6, "With %s they need %s, which does not fit from %s to %s. So %[1]s comes first, and ends by %[5]s.",
				a.name, e.time(work), e.time(omega.from), e.time(to), e.time(a.due))
		}
	}
	return *a != old
}

// taskIntervals lists the sets of those jobs that lie between a release and a due date, the largest first. No other set says more.
func (e *edgeFinder) taskIntervals(among []int) (sets []span) {
	seen := map[[2]int]bool{}
	for _, first := range among {
		for _, last := range among {
			e.Recorder.Spend(20 * len(among))
			from, to := e.jobs[first].release, e.jobs[last].due
			inside := slices.DeleteFunc(slices.Clone(among), func(j int) bool { return e.jobs[j].release < from || e.jobs[j].due > to })
			if slices.Contains(inside, first) && slices.Contains(inside, last) && !seen[[2]int{from, to}] {
				sets, seen[[2]int{from, to}] = append(sets, e.spanOf(inside)), true
			}
		}
	}
	slices.SortStableFunc(sets, func(a, b span) int { return len(b.jobs) - len(a.jobs) })
	return sets
}

func (e *edgeFinder) spanOf(jobs []int) span {
	s := span{jobs: jobs, from: e.jobs[jobs[0]].release, to: e.jobs[jobs[0]].due}
	for _, j := range jobs {
		s.from, s.to, s.work = min(s.from, e.jobs[j].release), max(s.to, e.jobs[j].due), s.work+e.jobs[j].duration
	}
	return s
}

func (e *edgeFinder) nameOf(s span) string {
	const mostNamed = 6
	if len(s.jobs) > mostNamed {
		return "A set of " + trace.Some(len(s.jobs), "task")
	}
	var names []string
	for _, j := range s.jobs {
		names = append(names, e.jobs[j].name)
	}
	return "{" + strings.Join(names, ", ") + "}"
}

func (e *edgeFinder) draw(step *trace.Step) {
	for i, j := range e.jobs {
		mark := markIf(slices.Contains(e.set, i), "focus") + markIf(i == e.outsider, "alarm")
		step.Bars = append(step.Bars, e.bar(j.name, "", j.release, max(j.due, j.release), "window"), e.bar(j.name, e.time(j.duration), j.release, j.release+j.duration, mark))
	}
}
