package learning

// energy sets the work that tasks must do between two moments against what a resource can do there. That fails if it is too much,
// and puts off a task whose early start would make it so: timetable edge finding (Vilím 2011; Schutt, Feydy and Stuckey 2013).
// A twin with time reversed does the rest.
//
// A run is dear, so the less it has lately found, the more of its turns it lets pass.
type energy struct {
	tasks    []Task
	capacity Var
	// isReversed says that a task starts at minus its end.
	isReversed bool
	// windows has the tasks by their earliest starts, the latest first.
	windows       []window
	pause, waited int
	because       []Lit
}

// window is where a task can start, with its least duration and demand.
type window struct {
	earliest, latest, duration, demand int
	task                               *Task
	// compulsory is the work of all compulsory parts from its earliest start on.
	compulsory int
	// surplus is how much more work it does than those two say, by its last end.
	surplus, lastEnd int
}

// AddEnergy adds to what is known of a resource, on which the tasks never demand more than a capacity.
func (s *Solver) AddEnergy(tasks []Task, capacity Var) {
	for _, isReversed := range []bool{false, true} {
		c := &energy{tasks: tasks, capacity: capacity, isReversed: isReversed, windows: make([]window, len(tasks))}
		for i := range c.windows {
			c.windows[i].task = &tasks[i]
		}
		s.Add(c, wakersOf(tasks, capacity)...)
	}
}

// startsFrom is the literal that a task, with its least duration, starts no sooner.
func (c *energy) startsFrom(w *window, moment int) Lit {
	if c.isReversed {
		return w.task.Start.AtMost(-moment - w.duration - w.task.Offset)
	}
	return w.task.Start.AtLeast(moment - w.task.Offset)
}

func (c *energy) sortWindows(s *Solver) {
	for i, w := range c.windows {
		t := w.task
		w.earliest, w.latest, w.duration, w.demand = s.Min(t.Start)+t.Offset, s.Max(t.Start)+t.Offset, max(s.Min(t.Duration), 0), max(s.Min(t.Demand), 0)
		if c.isReversed {
			w.earliest, w.latest = -w.latest-w.duration, -w.earliest-w.duration
		}
		if w.surplus, w.lastEnd = 0, w.latest+w.duration; t.Work > w.duration*w.demand && !c.isReversed {
			w.surplus, w.lastEnd = t.Work-w.duration*w.demand, max(s.Max(t.End.Var)+t.End.Offset, w.lastEnd)
		}
		for ; i > 0 && c.windows[i-1].earliest < w.earliest; i-- {
			c.windows[i] = c.windows[i-1]
		}
		c.windows[i] = w
	}
	for i := range c.windows {
		c.windows[i].compulsory = c.compulsoryFrom(c.windows[i].earliest)
	}
}

func (c *energy) compulsoryFrom(moment int) (work int) {
	for i := range c.windows {
		w := &c.windows[i]
		work += w.demand * max(w.earliest+w.duration-max(w.latest, moment), 0)
	}
	return work
}

func (c *energy) Propagate(s *Solver) bool {
	if c.waited++; c.waited <= c.pause && len(s.levels) > 0 {
		return true
	}
	const longestPause = 400
	events := len(s.trail)
	c.sortWindows(s)
	s.Budget.Spend(30*len(c.windows) + 6*len(c.windows)*len(c.windows))
	holds := true
	for i := 0; i < len(c.windows) && holds; i++ {
		if w := &c.windows[i]; w.demand*w.duration+w.surplus > 0 && (i == 0 || w.lastEnd != c.windows[i-1].lastEnd) {
			holds = c.checkUntil(s, w.lastEnd)
		}
	}
	if c.waited, c.pause = 0, min(c.pause+1, longestPause); !holds {
		c.pause /= 4
	} else if len(s.trail) > events {
		c.pause = max(c.pause-3, 0)
	}
	return holds
}

// checkUntil looks at each stretch from an earliest start to a moment.
func (c *energy) checkUntil(s *Solver, end int) bool {
	capacity, work, mostExtra := s.Max(c.capacity), -c.compulsoryFrom(end), 0
	var widest *window
	for i := range c.windows {
		w := &c.windows[i]
		if w.earliest >= end {
			continue
		}
		least := max(min(w.duration, end-w.latest), 0)
		work += w.demand * (least - max(min(w.earliest+w.duration, end)-w.latest, 0))
		if w.lastEnd <= end {
			work += w.surplus
		} else if extra := w.demand * (min(w.duration, end-w.earliest) - least); extra > mostExtra {
			widest, mostExtra = w, extra
		}
		switch spare := capacity*(end-w.earliest) - work - w.compulsory; {
		case spare < 0:
			return s.Imply(False, c.reason(s, i, end, nil, -spare-1))
		case spare < mostExtra:
			// The task may lie in the stretch for so long at most.
			longest := max(min(widest.duration, end-widest.latest), 0) + spare/widest.demand
			if later := c.startsFrom(widest, end-longest); !s.Holds(later) {
				because := c.reason(s, i, end, widest, widest.demand-1-spare%widest.demand)
				return s.Imply(later, widest.sized(append(because, c.startsFrom(widest, w.earliest+longest+1-widest.duration))))
			}
		}
	}
	return true
}

// reason says why the tasks, but for one, do their work between the earliest start of another and an end. It may leave out some of that work.
func (c *energy) reason(s *Solver, first, end int, except *window, excess int) []Lit {
	because, begin := c.because[:0], c.windows[first].earliest
	because = append(because, c.capacity.AtMost(s.Max(c.capacity)))
	for i := range c.windows {
		w, t := &c.windows[i], c.windows[i].task
		inside := min(w.duration, end-w.latest)
		if i > first {
			inside = min(w.earliest+w.duration, end) - max(w.latest, begin)
		}
		switch {
		case w == except || w.earliest >= end:
		case i <= first && w.surplus > 0 && w.lastEnd <= end:
			because = append(because, c.startsFrom(w, begin), t.End.Var.AtMost(end-t.End.Offset))
		case inside <= 0:
		case w.demand*inside <= excess:
			excess -= w.demand * inside
		default:
			because = w.sized(append(because, c.startsFrom(w, begin+inside-w.duration), c.startsFrom(w, end-inside+1).Not()))
		}
	}
	s.Budget.Spend(20 * len(c.windows))
	c.because = because
	return because
}

func (w *window) sized(because []Lit) []Lit {
	return append(because, w.task.Duration.AtLeast(w.duration), w.task.Demand.AtLeast(w.demand))
}
