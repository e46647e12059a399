package learning

// Task starts at Start plus Offset, and then takes some of a resource. With a duration or a demand that is not positive, it takes none.
type Task struct {
	Start            Var
	Offset           int
	Duration, Demand Var
	// Work, unless it is 0, is the least product of the two, and End is then its end.
	Work int
	End  Shifted
}

// timetable keeps tasks off the times at which the compulsory parts of others leave no room. It explains by single moments (Schutt et al. 2011).
type timetable struct {
	tasks    []Task
	capacity Var
	// parts has each task as it was when the profile was made, and steps the ends of the compulsory ones, in order.
	parts   []part
	steps   []step
	profile []segment
	because []Lit
}

// part is compulsory from the latest start to the earliest end.
type part struct{ from, to, duration, demand int }

type step struct{ time, change int }

type segment struct{ from, to, height int }

// AddTimetable says that tasks never demand more than a capacity.
func (s *Solver) AddTimetable(tasks []Task, capacity Var) {
	s.Add(&timetable{tasks: tasks, capacity: capacity, parts: make([]part, len(tasks))}, wakersOf(tasks, capacity)...)
}

func wakersOf(tasks []Task, capacity Var) []Var {
	wakers := []Var{capacity.Neg()}
	for _, t := range tasks {
		wakers = append(wakers, t.Start, t.Start.Neg(), t.Duration, t.Demand)
	}
	return wakers
}

func (c *timetable) makeProfile(s *Solver) (peak segment) {
	steps := c.steps[:0]
	for i := range c.tasks {
		t, p := &c.tasks[i], &c.parts[i]
		p.duration, p.demand = s.Min(t.Duration), s.Min(t.Demand)
		if p.from, p.to = s.Max(t.Start)+t.Offset, s.Min(t.Start)+t.Offset+p.duration; p.from < p.to && p.demand > 0 {
			steps = append(steps, step{p.from, p.demand}, step{p.to, -p.demand})
		}
	}
	// Shell's sort, as a call for each comparison would cost more than all the rest.
	for _, gap := range [...]int{301, 57, 13, 4, 1} {
		for i := gap; i < len(steps); i++ {
			own, at := steps[i], i
			for ; at >= gap && steps[at-gap].time > own.time; at -= gap {
				steps[at] = steps[at-gap]
			}
			steps[at] = own
		}
	}
	c.steps, c.profile = steps, c.profile[:0]
	for i, height := 0, 0; i+1 < len(steps); i++ {
		if height += steps[i].change; height > 0 && steps[i].time < steps[i+1].time {
			if c.profile = append(c.profile, segment{steps[i].time, steps[i+1].time, height}); height > peak.height {
				peak = c.profile[len(c.profile)-1]
			}
		}
	}
	s.Budget.Spend(40 + 12*len(c.tasks) + 20*len(steps))
	return peak
}

func (c *timetable) Propagate(s *Solver) bool {
	peak, capacity := c.makeProfile(s), s.Max(c.capacity)
	if height := min(peak.height, capacity+1); height > s.Min(c.capacity) {
		middle := (peak.from + peak.to - 1) >> 1
		if !s.Imply(c.capacity.AtLeast(height), c.cover(s, middle, middle, height, -1)) {
			return false
		}
	}
	for i := range c.tasks {
		if p := &c.parts[i]; p.demand > 0 && p.duration > 0 && p.from+p.duration > p.to && peak.height+p.demand > capacity && (!c.delay(s, i) || !c.hasten(s, i)) {
			return false
		}
	}
	return true
}

// mostSteps is how many single moments may explain one push. Beyond that, a stretch does.
const mostSteps = 4

// after is the first segment that ends after a time.
func (c *timetable) after(time int) int {
	low, high := 0, len(c.profile)
	for low < high {
		if middle := (low + high) >> 1; c.profile[middle].to > time {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return low
}

func (c *timetable) delay(s *Solver, i int) bool {
	t, p := &c.tasks[i], &c.parts[i]
	room, start := s.Max(c.capacity)-p.demand, p.to-p.duration
	for at := c.after(start); at < len(c.profile) && c.profile[at].from < start+p.duration; at++ {
		g := &c.profile[at]
		for g.height > room && start < g.to && (g.from < p.from || g.to > p.to) {
			first := min(g.to, start+p.duration) - 1
			last := first
			if g.to-start > mostSteps*p.duration {
				last = g.to - 1
			}
			because := append(c.blocking(s, first, last, i), t.Start.AtLeast(first+1-p.duration-t.Offset))
			if start, c.because = last+1, because; !s.Imply(t.Start.AtLeast(start-t.Offset), because) {
				return false
			}
		}
	}
	return true
}

func (c *timetable) hasten(s *Solver, i int) bool {
	t, p := &c.tasks[i], &c.parts[i]
	room, end := s.Max(c.capacity)-p.demand, p.from+p.duration
	for at := min(c.after(end-1), len(c.profile)-1); at >= 0 && c.profile[at].to > end-p.duration; at-- {
		g := &c.profile[at]
		for g.height > room && end > g.from && (g.from < p.from || g.to > p.to) {
			last := max(g.from, end-p.duration)
			first := last
			if end-g.from > mostSteps*p.duration {
				first = g.from
			}
			because := append(c.blocking(s, first, last, i), t.Start.AtMost(last-t.Offset))
			if end, c.because = first, because; !s.Imply(t.Start.AtMost(end-p.duration-t.Offset), because) {
				return false
			}
		}
	}
	return true
}

// blocking says why a task cannot run at any moment from one to another.
func (c *timetable) blocking(s *Solver, first, last, i int) []Lit {
	t, p, capacity := &c.tasks[i], &c.parts[i], s.Max(c.capacity)
	return append(c.cover(s, first, last, capacity+1-p.demand, i), c.capacity.AtMost(capacity), t.Duration.AtLeast(p.duration), t.Demand.AtLeast(p.demand))
}

// cover names tasks, but for one, that surely run from one moment to another, and demand so much together. It leaves out those that it can.
func (c *timetable) cover(s *Solver, first, last, height, except int) []Lit {
	spare, because := -height, c.because[:0]
	for i := range c.parts {
		if p := &c.parts[i]; p.from <= first && last < p.to && p.demand > 0 && i != except {
			spare += p.demand
		}
	}
	for i := range c.parts {
		p, t := &c.parts[i], &c.tasks[i]
		if p.from > first || last >= p.to || p.demand <= 0 || i == except {
			continue
		} else if p.demand <= spare {
			spare -= p.demand
			continue
		}
		if because = append(because, t.Start.AtMost(first-t.Offset), t.Start.AtLeast(last+1-p.duration-t.Offset)); s.root[t.Duration] < p.duration || s.root[t.Demand] < p.demand {
			because = append(because, t.Duration.AtLeast(p.duration), t.Demand.AtLeast(p.demand))
		}
	}
	s.Budget.Spend(40 + 6*len(c.parts))
	c.because = because
	return because
}
