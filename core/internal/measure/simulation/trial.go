package simulation

import "github.com/leeway-solver/leeway/core/internal/model"

// Play runs one trial, in which each task has so much work ahead. It returns the task that ends last.
func (s *Simulator) Play(work []int) (last int) {
	if !s.looksAhead {
		return s.pass(work)
	}
	// Each pass sees the times of the one before, which only rise. Links and the order can also wait for each other for ever.
	const mostPasses = 10
	for i := range s.tasks {
		t, from := &s.tasks[i], s.Planned[i]
		if t.started {
			from = t.resumes
		}
		s.times[startOf(i)], s.times[endOf(i)], s.Roots[i] = s.Planned[i], t.unbroken.End(from, work[i]), i
	}
	for range mostPasses {
		if last = s.pass(work); !s.linksMoved() {
			break
		}
	}
	return last
}

func (s *Simulator) reset() {
	for r := range s.last {
		s.last[r] = endOf(len(s.tasks))
	}
	for _, r := range s.pools {
		pool := &s.resources[r]
		pool.first, pool.next, pool.free = 0, 0, s.Resources[r].Capacity
	}
	for at := range s.links {
		s.links[at].located = false
	}
}

// pass takes each task once. Calls are dear in WebAssembly, so a simple task makes none.
func (s *Simulator) pass(work []int) (last int) {
	s.reset()
	times, waits, count, finish := s.times, s.waits, 0, -1
	for position, i := range s.Order {
		t, first := &s.tasks[i], count
		s.firstWait[position] = first
		for _, e := range t.after {
			waits[count], count = wait{e, times[e]}, count+1
		}
		for _, r := range t.machines {
			waits[count], count = wait{s.last[r], times[s.last[r]]}, count+1
		}
		for _, share := range t.shares {
			pool, before := &s.resources[share.Resource], startOf(taskOf(s.last[share.Resource]))
			waits[count], count = wait{before, times[before]}, count+1
			for ; pool.free < share.Amount && !t.started; pool.first++ {
				h := &pool.holders[pool.first]
				waits[count], count, pool.free = wait{endOf(h.task), h.end}, count+1, pool.free+h.amount
			}
		}
		if !t.simple {
			count = s.addWaits(i, work[i], first, count)
		}
		start, cause := s.Planned[i], startOf(i)
		for _, w := range waits[first:count] {
			if w.until > start {
				start, cause = w.until, w.event
			}
		}
		s.Roots[i] = i
		s.ready[i], s.Roots[i] = start, s.Roots[taskOf(cause)]
		end := start + work[i]
		if !t.simple {
			start, end = s.inHours(i, start, work[i])
		}
		if times[startOf(i)], times[endOf(i)] = start, end; end > finish {
			finish, last = end, i
		}
		for _, r := range t.machines {
			s.last[r] = endOf(i)
		}
		for _, share := range t.shares {
			pool := &s.resources[share.Resource]
			at := pool.next
			for ; at > pool.first && pool.holders[at-1].end > end; at-- {
				pool.holders[at] = pool.holders[at-1]
			}
			pool.holders[at], pool.next, pool.free, s.last[share.Resource] = holder{end, share.Amount, i}, pool.next+1, pool.free-share.Amount, endOf(i)
		}
	}
	s.firstWait[len(s.Order)] = count
	return last
}

// addWaits adds those for links and changeovers, and returns their new count. A task that has started waits for nothing.
func (s *Simulator) addWaits(i, work, first, count int) int {
	t := &s.tasks[i]
	if t.started {
		return first
	}
	for _, at := range t.links {
		s.waits[count], count = s.waitOn(&s.links[at], i, work), count+1
	}
	for _, load := range t.loads {
		if r, last := &s.Resources[load.Resource], s.last[load.Resource]; r.Changeovers != nil && taskOf(last) < len(s.tasks) {
			s.waits[count], count = wait{last, r.ReadyAfter(&s.Tasks[taskOf(last)], s.times[last], &s.Tasks[i])}, count+1
		}
	}
	return count
}

// inHours is when a task that is ready starts and ends, given its calendar and the breaks of its resources.
func (s *Simulator) inHours(i, ready, work int) (start, end int) {
	t, latest := &s.tasks[i], s.Latest()
	if t.started {
		return ready, min(t.unbroken.End(t.resumes, work), latest)
	} else if start = ready; s.present.OnlyFacts && s.present.Now != nil {
		start = max(start, *s.present.Now)
	}
	for s.Durations[i] > 0 && start < latest {
		if start = t.working.Next(start); s.Tasks[i].Pausing == model.NeverPauses {
			start = s.FirstStretch(t.working, start, s.Durations[i])
		}
		next := s.outsideBreaks(i, start)
		if next == start {
			break
		}
		start = next
	}
	start = min(start, latest)
	return start, min(t.unbroken.End(start, work), latest)
}

// Floats has, for the start and the end of each task, how far it could have slipped in one trial.
type Floats []int

// Of is the float of a task.
func (f Floats) Of(task int) int { return f[startOf(task)] }

// NewFloats makes room for them.
func (s *Simulator) NewFloats() Floats { return make(Floats, len(s.times)) }

// FindFloats is the backward pass over the last trial, in which each task has a last end. It takes every wait
// to pass a delay on unchanged, which is exact unless there are calendars, breaks or pools.
func (s *Simulator) FindFloats(floats Floats, lastEnds []int) {
	for i, last := range lastEnds {
		floats[startOf(i)], floats[endOf(i)] = last-s.times[endOf(i)], last-s.times[endOf(i)]
	}
	for position := len(s.Order) - 1; position >= 0; position-- {
		i := s.Order[position]
		floats[startOf(i)] = min(floats[startOf(i)], floats[endOf(i)])
		latest := s.ready[i] + floats[startOf(i)]
		for _, w := range s.waits[s.firstWait[position]:s.firstWait[position+1]] {
			floats[w.event] = min(floats[w.event], latest-w.until)
		}
	}
}

// Cause is the task that the one at a position of the order waited for longest in the last trial, or itself if it started as planned.
func (s *Simulator) Cause(position int) int {
	i := s.Order[position]
	for _, w := range s.waits[s.firstWait[position]:s.firstWait[position+1]] {
		if w.until == s.ready[i] {
			return taskOf(w.event)
		}
	}
	return i
}

// Cost is about the ticks of a budget that a trial takes.
func (s *Simulator) Cost() int {
	cost := 2*len(s.Resources) + 30*len(s.links)
	for i := range s.tasks {
		t := &s.tasks[i]
		if cost += 6 + 2*len(t.after) + 2*len(t.machines) + 16*len(t.shares); !t.simple {
			cost += 40 + 20*len(t.links)
		}
		if t.unbroken != nil {
			cost += 50
		}
	}
	if s.looksAhead {
		return 3 * cost
	}
	return cost
}

// SumOfStarts adds up those of the last trial.
func (s *Simulator) SumOfStarts() (sum int) {
	for e := 0; e < len(s.times)-2; e += 2 {
		sum += s.times[e]
	}
	return sum
}
