package tabu

import (
	"math/bits"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/measure"
)

// BoundSlack proves a bound for a run that has a solution, and whose problem implies this shop.
func (s *Shop) BoundSlack(run *search.Run, scoring *measure.Scoring) {
	if s.giveRoom(scoring); scoring.Direction != measure.Both && !s.partial {
		run.Prove(s.slackBound(newNetwork(s, run.Budget)))
	}
}

// slackBound is a proved limit on the total of slack. It is the least of three relaxations: the precedences without
// the machines, the loads of all machines without the precedences, and the longest path that one machine forces.
func (s *Shop) slackBound(f *network) int {
	heads, tails, padded := s.reaches(before), s.reaches(after), s.withFullRoom()
	paddedReaches := [2][]int{padded.reaches(before), padded.reaches(after)}
	total := s.totalRoom()
	bound, tied := total-s.pooledExcess(heads, tails), make([][]int, len(s.machines))
	for _, v := range s.flexible {
		if options := s.tasks[v].options; len(options) == 1 {
			tied[options[0].machine] = append(tied[options[0].machine], v)
		}
	}
	for lane := range lanes {
		excess := 0
		for i, m := range s.machines {
			if m.lane == lane {
				m.tasks = slices.Concat(m.tasks, tied[i])
				excess += s.excess(m, heads, tails)
				bound = min(bound, total-padded.forcedLateness(m, paddedReaches))
			}
		}
		bound = min(bound, total-excess)
	}
	f.Shop, f.order, f.arcs = s, f.order[:0], f.arcs[:0]
	for _, v := range s.sorted {
		f.order = append(f.order, int32(v))
		for _, u := range s.tasks[v].fixed[before] {
			f.arcs = append(f.arcs, [2]int32{int32(u), int32(v)})
		}
	}
	if unordered := f.share(0); unordered != none {
		bound = min(bound, unordered)
	}
	return bound
}

// overdue reports whether a job or a machine plainly cannot be done in time, even without slack.
func (s *Shop) overdue() bool {
	reaches := [2][]int{s.reaches(before), s.reaches(after)}
	for v := range s.tasks {
		if reaches[before][v]+s.tasks[v].duration+reaches[after][v] > 0 {
			return true
		}
	}
	return slices.ContainsFunc(s.machines, func(m machine) bool { return s.forcedLateness(m, reaches) > 0 })
}

// excess is by how much the tasks of a machine, each with its full room, overfill the time they have.
func (s *Shop) excess(m machine, heads, tails []int) int {
	work, head, tail := 0, -never, -never
	for _, v := range m.tasks {
		if t := &s.tasks[v]; t.variable != none {
			work, head, tail = work+t.duration+t.room, min(head, heads[v]), min(tail, tails[v])
		}
	}
	if work == 0 {
		return 0
	}
	for _, b := range m.breaks {
		work += max(min(s.tasks[b].due, -tail)-max(s.tasks[b].release, head), 0)
	}
	return max(head+work+tail, 0)
}

// pooledExcess is the same for machines that tasks choose among: all together, and each set that some task chooses from.
func (s *Shop) pooledExcess(heads, tails []int) (excess int) {
	const mostMachines, mostPools = 64, 200
	if s.flexible == nil || len(s.machines) > mostMachines {
		return 0
	}
	choices, all := make([]uint64, len(s.tasks)), uint64(0)
	for v := range s.tasks {
		if t := &s.tasks[v]; t.variable != none && t.machine[0] != none {
			choices[v] = 1 << t.machine[0]
			for _, o := range t.options {
				choices[v] |= 1 << o.machine
			}
			all |= choices[v]
		}
	}
	pools := slices.Compact(slices.Sorted(slices.Values(choices)))
	for _, pool := range append(pools[:min(len(pools), mostPools)], all) {
		work, head, tail := 0, -never, -never
		for v, own := range choices {
			if own != 0 && own&^pool == 0 {
				work, head, tail = work+s.tasks[v].duration+s.tasks[v].room, min(head, heads[v]), min(tail, tails[v])
			}
		}
		if work > 0 {
			excess = max(excess, work-bits.OnesCount64(pool)*max(-head-tail, 0))
		}
	}
	return excess
}

// withFullRoom is the shop in which each task is longer by its room. However late that is, so much slack must be given up.
func (s *Shop) withFullRoom() *Shop {
	padded := *s
	padded.tasks = slices.Clone(s.tasks)
	for v := range padded.tasks {
		padded.tasks[v].duration += padded.tasks[v].room
	}
	return &padded
}

// forcedLateness is a bound on lateness. Of any set of a machine's tasks, one comes first and another last.
func (s *Shop) forcedLateness(m machine, reaches [2][]int) (late int) {
	tasks := slices.DeleteFunc(slices.Clone(m.tasks), func(v int) bool { return s.tasks[v].variable == none })
	for side, near := range reaches {
		far := reaches[1-side]
		slices.SortFunc(tasks, func(u, v int) int { return near[v] - near[u] })
		// Each set has the tasks so far. Either the newest, which is the nearest to this side, comes first, or another does.
		work, least := 0, -never
		for i, v := range tasks {
			if work += s.tasks[v].duration; i > 0 {
				late = max(late, work+min(near[v]+least, near[tasks[i-1]]+far[v]))
			}
			least = min(least, far[v])
		}
	}
	return late
}

func (s *Shop) totalRoom() (total int) {
	for v := range s.tasks {
		total += s.tasks[v].room
	}
	return total
}
