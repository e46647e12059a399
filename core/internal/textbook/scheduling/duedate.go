package scheduling

import (
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// Jackson's rule gives the least maximum lateness on one machine, if tasks may be interrupted.
func earliestDueDateCode() []string {
	return []string{
		"t ← 0",
		"while some task is unfinished",
		"    if none is released: t ← the next release",
		"    j ← the released task with the earliest due date",
		"    run j until it ends, or one that is due sooner is released",
		"return the schedule and its greatest lateness",
	}
}

// piece is a stretch of work on a job. Last says that the job ends with it.
type piece struct {
	job, from, to int
	last          bool
}

// byDueDate schedules some of the jobs from a time on. Without preemption it is Schrage's heuristic.
func byDueDate(jobs []job, open []int, now int, preempts bool) (pieces []piece) {
	open, done := slices.Clone(open), make([]int, len(jobs))
	slices.SortStableFunc(open, func(i, j int) int { return jobs[i].due - jobs[j].due })
	for len(open) > 0 {
		// Until is the first release among the jobs that are due sooner than the one at hand.
		at, until := 0, math.MaxInt
		for ; at < len(open) && jobs[open[at]].release > now; at++ {
			until = min(until, jobs[open[at]].release)
		}
		if at == len(open) {
			now = until
			continue
		}
		j := open[at]
		next := piece{j, now, now + jobs[j].duration - done[j], true}
		if preempts && until < next.to {
			next.to, next.last = until, false
		} else {
			open = slices.Delete(open, at, at+1)
		}
		pieces, done[j], now = append(pieces, next), done[j]+next.to-now, next.to
	}
	return pieces
}

// neverLate is the lateness of no job at all.
const neverLate = math.MinInt / 2

func latenessOf(jobs []job, pieces []piece) int {
	worst := neverLate
	for _, p := range pieces {
		if p.last {
			worst = max(worst, p.to-jobs[p.job].due)
		}
	}
	return worst
}

func (d *Solver) earliestDueDate() {
	jobs, t := d.oneMachine(), d.Recorder
	var shown []piece
	t.Draw = func(step *trace.Step) {
		if step.Bars = d.jobBars(jobs, shown, len(shown)-1); latenessOf(jobs, shown) > neverLate {
			step.Counts = []trace.Count{d.count("greatest lateness", latenessOf(jobs, shown))}
		}
	}
	t.Say(trace.Plain, 1, "Each task has a window, from its release to its due date. It may end late, and may be interrupted.")
	now := 0
	for _, p := range byDueDate(jobs, upTo(len(jobs)), 0, true) {
		j := jobs[p.job]
		if p.from > now {
			t.Say(trace.Plain, 3, "Nothing is released at %s, so wait until %s.", d.time(now), d.time(p.from))
		}
		switch shown, now = append(shown, p), p.to; {
		case !p.last:
			t.Say(trace.Plain, 5, "At %s, %s is due soonest. It runs until %s, when a task that is due even sooner is released.", d.time(p.from), j.name, d.time(now))
		case now > j.due:
			t.Say(trace.Failure, 5, "At %s, %s is due soonest. It ends at %s, which is %s late.", d.time(p.from), j.name, d.time(now), d.time(now-j.due))
		default:
			t.Say(trace.Plain, 5, "At %s, %s is due soonest. It ends at %s, in time.", d.time(p.from), j.name, d.time(now))
		}
	}
	t.Say(trace.End, 6, "The greatest lateness is %s, and no schedule does better.", d.time(latenessOf(jobs, shown)))
}

// jobBars gives each job a row, with its window and its pieces. Those from a position on are in focus.
func (d *Solver) jobBars(jobs []job, pieces []piece, focusFrom int) (bars []trace.Bar) {
	for _, j := range jobs {
		bars = append(bars, d.bar(j.name, "", j.release, max(j.due, j.release), "window"))
	}
	for i, p := range pieces {
		j := jobs[p.job]
		bars = append(bars, d.bar(j.name, "", p.from, p.to, markIf(i >= focusFrom, "focus")))
		if p.to > j.due {
			bars = append(bars, d.bar(j.name, "late", max(p.from, j.due), p.to, "alarm"))
		}
	}
	return bars
}
