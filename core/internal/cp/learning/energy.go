package learning

// energy sets the work that tasks must do between two moments against what a resource can do there. That fails if it is too much,
// and puts off a task whose early start would make it so (Vilím 2011; Schutt, Feydy and Stuckey 2013). A twin with time reversed does the rest.
//
// A run is dear, so the less it has lately found, the more of its turns it lets pass.
type energy struct {
	tasks    []Task
	capacity Var
	// isReversed says that a task starts at minus its end.
	isReversed bool
	// windows has the tasks that do some work, by their earliest starts, the latest first.
	windows       []window
	pause, waited int
	because       []Lit
}

// window is where a task can lie, with its least duration and demand.
type window struct{ earliest, latest, duration, demand, task int }

// AddEnergy adds to what is known of a resource, on which the tasks never demand more than a capacity.
func (s *Solver) AddEnergy(tasks []Task, capacity Var) {
	for _, isReversed := range []bool{false, true} {
		c := &energy{tasks: tasks, capacity: capacity, isReversed: isReversed, windows: make([]window, len(tasks))}
		for i := range c.windows {
			c.windows[i].task = i
		}
		s.Add(c, wakersOf(tasks, capacity)...)
	}
}

// startsFrom is the literal that a task, with its least duration, starts no sooner.
func (c *energy) startsFrom(w *window, moment int) Lit {
	t := &c.tasks[w.task]
	if c.isReversed {
		return t.Start.AtMost(-moment - w.duration - t.Offset)
	}
	return t.Start.AtLeast(moment - t.Offset)
}

func (c *energy) sortWindows(s *Solver) {
	for i, w := range c.windows {
		t := &c.tasks[w.task]
		w.earliest, w.latest, w.duration, w.demand = s.Min(t.Start)+t.Offset, s.Max(t.Start)+t.Offset, max(s.Min(t.Duration), 0), max(s.Min(t.Demand), 0)
		if c.isReversed {
			w.earliest, w.latest = -w.latest-w.duration, -w.earliest-w.duration
		}
		for ; i > 0 && c.windows[i-1].earliest < w.earliest; i-- {
			c.windows[i] = c.windows[i-1]
		}
		c.windows[i] = w
	}
}

func (c *energy) Propagate(s *Solver) bool {
	if c.waited++; c.waited <= c.pause && len(s.levels) > 0 {
		return true
	}
	const longestPause = 400
	events := len(s.trail)
	c.sortWindows(s)
	s.Budget.Spend(30*len(c.windows) + 3*len(c.windows)*len(c.windows))
	holds := true
	for i := 0; i < len(c.windows) && holds; i++ {
		if w := &c.windows[i]; w.demand > 0 && w.duration > 0 {
			holds = c.checkUntil(s, w.latest+w.duration)
		}
	}
	if c.waited, c.pause = 0, min(c.pause+EnergyStep, longestPause); !holds {
		c.pause /= 4
	} else if len(s.trail) > events {
		c.pause = max(c.pause-EnergyGain, 0)
	}
	return holds
}

// checkUntil looks at each stretch from an earliest start to a moment.
func (c *energy) checkUntil(s *Solver, end int) bool {
	capacity, work, mostExtra := s.Max(c.capacity), 0, 0
	var widest *window
	for i := range c.windows {
		w := &c.windows[i]
		if w.earliest >= end {
			continue
		}
		least := max(min(w.duration, end-w.latest), 0)
		if extra := w.demand * (min(w.duration, end-w.earliest) - least); extra > mostExtra {
			widest, mostExtra = w, extra
		}
		work += w.demand * least
		switch spare := capacity*(end-w.earliest) - work; {
		case spare < 0:
			return s.Imply(False, c.reason(s, i, end, nil, -spare-1))
		case spare < mostExtra:
			// The task may lie in the stretch for so long at most.
			longest := max(min(widest.duration, end-widest.latest), 0) + spare/widest.demand
			if later := c.startsFrom(widest, end-longest); !s.Holds(later) {
				because := c.reason(s, i, end, widest, widest.demand-1-spare%widest.demand)
				return s.Imply(later, c.sized(append(because, c.startsFrom(widest, w.earliest+longest+1-widest.duration)), widest))
			}
		}
	}
	return true
}

// reason says why the tasks up to one, but for another, do their work between its earliest start and an end. It may leave out some of that work.
func (c *energy) reason(s *Solver, last, end int, except *window, excess int) []Lit {
	because, begin := append(c.because[:0], c.capacity.AtMost(s.Max(c.capacity))), c.windows[last].earliest
	for i := range c.windows[:last+1] {
		w := &c.windows[i]
		inside := min(w.duration, end-w.latest)
		if inside <= 0 || w.demand == 0 || w == except {
			continue
		} else if w.demand*inside <= excess {
			excess -= w.demand * inside
			continue
		}
		because = c.sized(append(because, c.startsFrom(w, begin+inside-w.duration), c.startsFrom(w, end-inside+1).Not()), w)
	}
	s.Budget.Spend(20 * len(c.windows))
	c.because = because
	return because
}

func (c *energy) sized(because []Lit, w *window) []Lit {
	return append(because, c.tasks[w.task].Duration.AtLeast(w.duration), c.tasks[w.task].Demand.AtLeast(w.demand))
}
