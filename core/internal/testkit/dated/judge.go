package dated

import (
	"cmp"
	"slices"
)

// Spot is where a task stands. Start and End count the hours in which any calendar is open.
type Spot struct {
	Start, End, Mode int
	// Members are those that it takes from a group, by their positions from 1.
	Members []int
	loads   map[*Resource]float64
	// next is its next start in working time, or -1.
	next int
}

// Resources names what the task then holds, in the order of the alphabet.
func (s *Spot) Resources() (names []string) {
	for r := range s.loads {
		if !r.Stock {
			names = append(names, r.Name)
		}
	}
	slices.Sort(names)
	return names
}

// Judge knows the rules of a plan.
type Judge struct {
	*Plan
	// hours lists those in which any calendar is open.
	hours []int
	// Spots has for each task all that it could have if it were alone.
	Spots [][]*Spot
}

// NewJudge lists the spots.
func NewJudge(p *Plan) *Judge {
	j := &Judge{Plan: p, Spots: make([][]*Spot, len(p.Tasks))}
	for hour := range 24 * days {
		if slices.ContainsFunc(p.Calendars, func(c *Calendar) bool { return c.open(hour) }) {
			j.hours = append(j.hours, hour)
		}
	}
	for i, t := range p.Tasks {
		for rank := range t.Modes {
			for _, staffed := range staffings(t.Modes[rank]) {
				staffed.Mode = rank
				j.Spots[i] = append(j.Spots[i], j.starts(t, staffed)...)
			}
		}
	}
	return j
}

// Step is how many open hours lie before an hour of the wall clock.
func (j *Judge) Step(hour int) int {
	step, _ := slices.BinarySearch(j.hours, hour)
	return step
}

// Hours is when a spot that takes any time starts and ends on the wall clock.
func (j *Judge) Hours(t *Task, s *Spot) (start, end int) {
	if t.ActualEnd != nil {
		return *t.ActualStart, *t.ActualEnd
	}
	return j.hours[s.Start], j.hours[s.End-1] + 1
}

// staffings gives a spot without times for each choice of members.
func staffings(mode Mode) (spots []Spot) {
	var group *Resource
	for r := range mode.Uses {
		if r.Members != nil {
			group = r
		}
	}
	if group == nil {
		return []Spot{{loads: mode.Uses}}
	}
	count := int(mode.Uses[group] + 0.99)
	for chosen := range 1 << len(group.Members) {
		spot := Spot{loads: map[*Resource]float64{}}
		for r, amount := range mode.Uses {
			spot.loads[r] = amount
		}
		delete(spot.loads, group)
		for position, member := range group.Members {
			if chosen>>position&1 == 1 {
				spot.Members, spot.loads[member] = append(spot.Members, position+1), mode.Uses[group]/float64(count)
			}
		}
		if len(spot.Members) == count {
			spots = append(spots, spot)
		}
	}
	return spots
}

func (j *Judge) calendarOf(r *Resource) *Calendar {
	if r.Calendar == nil {
		return j.Calendars[0]
	}
	return r.Calendar
}

// away is how much of a resource the breaks take in a step. In its closed hours they mean nothing.
func (j *Judge) away(r *Resource, step int) (amount float64) {
	for _, b := range r.Breaks {
		if hour := j.hours[step]; b.From <= hour && hour < b.To && j.calendarOf(r).open(hour) {
			if amount += b.By; b.By == 0 {
				return r.Capacity
			}
		}
	}
	return min(amount, r.Capacity)
}

func pausesForBreaks(t *Task) bool { return t.Pauses != nil && *t.Pauses || t.ActualStart != nil }

func (j *Judge) works(t *Task, s *Spot, step int) bool {
	hour, alone := j.hours[step], t.Calendar == nil
	for r := range s.loads {
		if r.Stock {
			continue
		} else if alone = false; !j.calendarOf(r).open(hour) || pausesForBreaks(t) && j.away(r, step) == r.Capacity {
			return false
		}
	}
	return alone && j.Calendars[0].open(hour) || !alone && (t.Calendar == nil || t.Calendar.open(hour))
}

// starts gives a staffed spot each start from which it ends in time.
func (j *Judge) starts(t *Task, staffed Spot) (spots []*Spot) {
	duration := t.Modes[staffed.Mode].Duration
	for start := range len(j.hours) + 1 {
		s, worked := staffed, 0
		for s.Start, s.End = start, start; worked < duration && s.End < len(j.hours); s.End++ {
			if j.works(t, &s, s.End) {
				worked++
			}
		}
		if t.ActualEnd != nil {
			s.End, worked = j.Step(*t.ActualEnd), duration
		}
		for s.next = start + 1; duration > 0 && s.next < len(j.hours) && !j.works(t, &s, s.next); {
			s.next++
		}
		if worked == duration && j.mayStand(t, &s) {
			spots = append(spots, &s)
		}
	}
	return spots
}

func (j *Judge) mayStand(t *Task, s *Spot) bool {
	if t.ActualStart != nil {
		return s.Start == j.Step(*t.ActualStart)
	} else if s.End == s.Start {
		return true
	}
	start, end := j.Hours(t, s)
	return j.works(t, s, s.Start) && (t.Pauses == nil || *t.Pauses || end-start == t.Modes[s.Mode].Duration)
}

// Choice has a spot for each task.
type Choice []*Spot

func (j *Judge) leaves(t *Task) (numbers []int) {
	for i, other := range j.Tasks {
		if other == t || slices.Contains(t.Children, other) {
			numbers = append(numbers, i)
		}
	}
	return numbers
}

// Holds reports whether a choice keeps every rule.
func (j *Judge) Holds(c Choice) bool {
	for _, tasks := range [][]*Task{j.Tasks, j.Summaries} {
		for _, t := range tasks {
			if !j.keepsWindow(t, c) || slices.ContainsFunc(t.Links, func(l Link) bool { return !j.keepsLink(t, l, c) }) {
				return false
			}
		}
	}
	return !slices.ContainsFunc(j.Resources, func(r *Resource) bool { return !j.suffices(r, c) || !j.keepsChangeovers(r, c) })
}

func (j *Judge) keepsWindow(t *Task, c Choice) bool {
	return t.Release == nil && t.Deadline == nil || !slices.ContainsFunc(j.leaves(t), func(i int) bool {
		return t.Release != nil && c[i].Start < j.Step(*t.Release) || t.Deadline != nil && c[i].End > j.Step(*t.Deadline) && j.Tasks[i].ActualEnd == nil
	})
}

// worked counts the open hours of a calendar before a step.
func (j *Judge) worked(c *Calendar, step int) (count int) {
	for _, hour := range j.hours[:step] {
		if c.open(hour) {
			count++
		}
	}
	return count
}

// points gives the start or the end of each task of a summary, as steps and on the scale of a link's lag.
func (j *Judge) points(t *Task, side byte, l Link, c Choice) (steps, positions []int) {
	for _, i := range j.leaves(t) {
		step := map[byte]int{'S': c[i].Start, 'F': c[i].End}[side]
		position := j.worked(cmp.Or(l.Calendar, j.Calendars[0]), step)
		if l.Elapsed {
			start, end := j.Hours(j.Tasks[i], c[i])
			position = map[byte]int{'S': start, 'F': end}[side]
		}
		steps, positions = append(steps, step), append(positions, position)
	}
	return steps, positions
}

// keepsLink takes a summary's first start and last end. A least lag into it binds all of its tasks.
func (j *Judge) keepsLink(t *Task, l Link, c Choice) bool {
	outer := func(side byte, moments []int) int {
		if side == 'S' {
			return slices.Min(moments)
		}
		return slices.Max(moments)
	}
	fromSteps, from := j.points(l.From, l.Type[0], l, c)
	toSteps, to := j.points(t, l.Type[1], l, c)
	if l.MaxLag != nil && outer(l.Type[1], to)-outer(l.Type[0], from) > *l.MaxLag {
		return false
	} else if l.Lag == 0 && !l.Elapsed && (l.Calendar == nil || l.Type[1] == 'S') {
		from, to = fromSteps, toSteps
	}
	return slices.Min(to)-outer(l.Type[0], from) >= l.Lag
}

func (j *Judge) suffices(r *Resource, c Choice) bool {
	for step := range j.hours {
		load, away := 0.0, j.away(r, step)
		for i, s := range c {
			if amount := s.loads[r]; amount > 0 && (r.Stock || s.Start <= step && step < s.End) {
				if load += amount; away == r.Capacity && !pausesForBreaks(j.Tasks[i]) {
					return false
				}
			}
		}
		if away == r.Capacity {
			away = 0 // those that pause for it keep what they have
		}
		if load > 0 && load+away > r.Capacity {
			return false
		}
	}
	return true
}

func (j *Judge) keepsChangeovers(r *Resource, c Choice) bool {
	var queue []int
	for i, s := range c {
		if r.Changeovers != nil && s.loads[r] > 0 {
			queue = append(queue, i)
		}
	}
	slices.SortFunc(queue, func(a, b int) int { return c[a].Start - c[b].Start })
	for k := 1; k < len(queue); k++ {
		first, second := queue[k-1], queue[k]
		stands := j.worked(j.calendarOf(r), c[second].Start) - j.worked(j.calendarOf(r), c[first].End)
		if j.Tasks[second].ActualStart == nil && stands < r.Changeovers[j.Tasks[first].Family][j.Tasks[second].Family] {
			return false
		}
	}
	return true
}
