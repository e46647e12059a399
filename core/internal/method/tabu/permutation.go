package tabu

import (
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
)

// SameOrder takes the jobs of a permutation flow shop. Whether it is one shows only once the arcs are there.
func (d *detector) SameOrder(r *model.SameOrder) bool {
	for _, starts := range r.Jobs {
		job := make([]int32, len(starts))
		for stage, x := range starts {
			job[stage] = int32(d.taskOf[x])
		}
		d.jobs = append(d.jobs, job)
	}
	return true
}

// isFlowShop reports whether the jobs are all the tasks, and are chains through the same machines.
func (s *Shop) isFlowShop() bool {
	for _, job := range s.jobs {
		for stage, v := range job {
			t := &s.tasks[v]
			if t.machine != s.tasks[s.jobs[0][stage]].machine || t.machine[0] == none || t.machine[1] != none || t.options != nil ||
				len(t.fixed[before]) != min(stage, 1) || stage > 0 && t.fixed[before][0] != int(job[stage-1]) {
				return false
			}
		}
	}
	return len(s.tasks) == len(s.jobs)*len(s.jobs[0]) && len(s.machines) == len(s.jobs[0])
}

// sortJobs orders the jobs by the sums of their keys.
func (g *graph) sortJobs(keys []int) {
	sum := func(job []int32) (total int) {
		for _, v := range job {
			total += keys[v]
		}
		return total
	}
	g.sequence = slices.SortedStableFunc(slices.Values(g.jobs), func(a, b []int32) int { return sum(a) - sum(b) })
	g.followSequence()
}

func (g *graph) followSequence() {
	g.order = g.order[:0]
	for v := len(g.jobs) * len(g.jobs[0]); v < len(g.tasks); v++ {
		g.order = append(g.order, int32(v)) // the gaps before the jobs
	}
	for _, job := range g.sequence {
		g.order = append(g.order, job...)
	}
	g.followOrder()
}

// greedy is the state of iterated greedy search (Ruiz and Stützle 2007), which stands in for the tabu search in a
// permutation flow shop. It moves one job at a time to its best place, and takes a few out when that gains nothing more.
type greedy struct {
	// accepted is the sequence that the next few are taken out of.
	accepted [][]int32
	stale    int
	// paths has, by side, the longest path through each stage of each job of the sequence; worst, through any job up to it.
	paths, worst [2][]int
}

// jobsTakenOut is the paper's choice.
const jobsTakenOut = 4

// shuffle makes one step, and returns the work done.
func (t *tabu) shuffle() int {
	count := 1
	if t.stale > len(t.jobs) {
		tolerance := t.random.Below(1 + t.nodes[t.jobs[t.random.Below(len(t.jobs))][0]].length/8)
		if t.accepted == nil || t.late <= t.survey(t.accepted)+tolerance {
			t.accepted = slices.Clone(t.sequence)
		}
		t.sequence, count, t.stale = append(t.sequence[:0], t.accepted...), min(jobsTakenOut, len(t.jobs)), 0
	}
	var out [][]int32
	for range count {
		at := t.random.Below(len(t.sequence))
		out = append(out, t.sequence[at])
		t.sequence = slices.Delete(t.sequence, at, at+1)
	}
	for _, job := range out {
		t.sequence = slices.Insert(t.sequence, t.bestPlace(job), job)
	}
	if t.followSequence(); t.lateness() < t.late {
		t.stale = 0
	}
	t.stale++
	return (10 + 12*count) * len(t.tasks)
}

// survey finds the heads and tails of a sequence, and returns its lateness.
func (t *tabu) survey(sequence [][]int32) int {
	stages := len(t.jobs[0])
	for side := range t.paths {
		reach := slices.Grow(t.paths[side][:0], (len(sequence)+1)*stages)[:(len(sequence)+1)*stages]
		worst := t.worst[side][:0]
		worst = append(worst, never)
		for stage := range stages {
			reach[stage] = never
		}
		for i := range sequence {
			job, last, late := sequence[i+side*(len(sequence)-1-2*i)], never, worst[i]
			for s := range stages {
				stage := s + side*(stages-1-2*s)
				n := &t.nodes[job[stage]]
				last = max(last, reach[i*stages+stage], n.base[side]) + n.length
				reach[(i+1)*stages+stage], late = last, max(late, last+n.base[1-side])
			}
			worst = append(worst, late)
		}
		t.paths[side], t.worst[side] = reach, worst
	}
	return t.worst[before][len(sequence)]
}

// bestPlace weighs all places for a job at once, from the heads and tails of the others (Taillard 1990).
func (t *tabu) bestPlace(job []int32) (best int) {
	t.survey(t.sequence)
	t.estimate, t.ties = math.MaxInt, 0
	for at := range len(t.sequence) + 1 {
		behind := len(t.sequence) - at
		heads, tails := t.paths[before][at*len(job):], t.paths[after][behind*len(job):]
		end, late := never, max(t.worst[before][at], t.worst[after][behind])
		for stage, v := range job {
			n := &t.nodes[v]
			end = max(end, heads[stage], n.base[before]) + n.length
			late = max(late, end+max(tails[stage], n.base[after]))
		}
		if late <= t.estimate && t.wins(late) {
			best = at
		}
	}
	return best
}
