package model

import (
	"cmp"
	"slices"
	"sort"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
)

// Booking is the rule of a resource whose tasks have any of the features of a real plan. They hold it from their
// starts to their real ends, stay within its capacity, avoid its breaks or pause for them, and leave time for changeovers.
// Tasks that have started are facts: among themselves they break no rule.
type Booking struct {
	*Resource
	Number int
	// Tasks are those that may use it.
	Tasks []*Task
	// Unlimited leaves only the breaks.
	Unlimited bool
	scope     []int
}

// Span is the time for which a task holds some of a resource.
type Span struct {
	Period
	Task   *Task
	Amount int
}

// NewBooking makes the rule of a resource.
func (s *Schedule) NewBooking(resource int, tasks []*Task) *Booking {
	return &Booking{Resource: &s.Resources[resource], Number: resource, Tasks: tasks, scope: unknownsOf(tasks)}
}

// Scope implements Rule.
func (r *Booking) Scope() []int { return r.scope }

// Spans lists the tasks that hold the resource under the values, by their starts.
func (r *Booking) Spans(values []int) []Span {
	spans := make([]Span, 0, len(r.Tasks))
	for _, t := range r.Tasks {
		if amount := t.Demand(r.Number, values); amount > 0 {
			if span := (Span{Period{From: values[t.Start], To: t.EndIn(values)}, t, amount}); span.From < span.To {
				spans = append(spans, span)
			}
		}
	}
	slices.SortFunc(spans, func(a, b Span) int {
		if a.From != b.From {
			return a.From - b.From
		}
		return a.Task.Start - b.Task.Start
	})
	return spans
}

// Level is the load on a resource, with its shortages, from one moment until that of the next level.
type Level struct {
	From, Load int
	// Planned counts the tasks in it that have not started yet.
	Planned int
}

// Levels is the load of some spans over all time. The last level has none, and begins after every other moment.
func (r *Resource) Levels(spans []Span) []Level {
	changes := append(make([]Level, 0, 2*(len(spans)+len(r.away)+1)), Level{From: -interval.Huge})
	for _, s := range spans {
		planned := truth(s.Task.Progress == nil)
		changes = append(changes, Level{s.From, s.Amount, planned}, Level{s.To, -s.Amount, -planned})
	}
	for _, away := range r.away {
		changes = append(changes, Level{away.From, away.Amount, 0}, Level{away.To, -away.Amount, 0})
	}
	slices.SortFunc(changes, func(a, b Level) int { return cmp.Compare(a.From, b.From) })
	levels := changes[:1] // they never outnumber the changes that have been read
	for _, change := range changes[1:] {
		if last := levels[len(levels)-1]; last.From < change.From {
			levels = append(levels, Level{change.From, last.Load, last.Planned})
		}
		levels[len(levels)-1].Load += change.Load
		levels[len(levels)-1].Planned += change.Planned
	}
	return append(levels, Level{From: interval.Huge})
}

// LevelAt finds the level that holds a moment.
func LevelAt(levels []Level, moment int) int {
	return sort.Search(len(levels), func(at int) bool { return levels[at].From > moment }) - 1
}

// Overload is a time in which tasks ask too much of a resource. Load is the most, with what is away.
type Overload struct {
	Period
	Load  int
	Tasks []*Task
}

// Overloads lists all of them, whether facts or not.
func (r *Resource) Overloads(spans []Span) (found []Overload) {
	levels := r.Levels(spans)
	for i, level := range levels {
		if last := len(found) - 1; level.Load <= r.Capacity {
			continue
		} else if last >= 0 && found[last].To == level.From {
			found[last].To, found[last].Load = levels[i+1].From, max(found[last].Load, level.Load)
		} else {
			found = append(found, Overload{Period: Period{From: level.From, To: levels[i+1].From}, Load: level.Load})
		}
	}
	for _, s := range spans {
		at, _ := slices.BinarySearchFunc(found, s.From+1, func(o Overload, after int) int { return cmp.Compare(o.To, after) })
		for ; at < len(found) && found[at].From < s.To; at++ {
			found[at].Tasks = append(found[at].Tasks, s.Task)
		}
	}
	return found
}

// Holds implements Rule.
func (r *Booking) Holds(values []int) bool {
	culprits, _ := r.firstFault(r.Spans(values))
	return culprits == nil
}

// firstFault finds spans that cannot stay as they are. If the fault is an overload or a break, until is when that is over.
func (r *Booking) firstFault(spans []Span) (culprits []Span, until int) {
	for i, s := range spans {
		if pause := r.BreakAfter(s.From); pause.From < s.To && !s.Task.PausesForBreaks() {
			return spans[i : i+1], pause.To
		}
	}
	if r.Unlimited {
		return nil, 0
	}
	levels := r.Levels(spans)
	for i, level := range levels {
		if level.Load > r.Capacity && level.Planned > 0 {
			return slices.DeleteFunc(spans, func(s Span) bool { return s.From > level.From || s.To <= level.From }), levels[i+1].From
		}
	}
	for i := 1; r.Changeovers != nil && i < len(spans); i++ {
		if spans[i].Task.Progress == nil && spans[i].From < r.ReadyAfter(spans[i-1].Task, spans[i-1].To, spans[i].Task) {
			return spans[i-1 : i+1], -interval.Huge
		}
	}
	return nil, 0
}

// Culprits implements Blaming.
func (r *Booking) Culprits(values []int) (starts []int) {
	culprits, _ := r.firstFault(r.Spans(values))
	for _, s := range culprits {
		starts = append(starts, s.Task.Start)
	}
	return starts
}

// Skip implements Skipping.
func (r *Booking) Skip(values []int, x int) int {
	culprits, until := r.firstFault(r.Spans(values))
	if at := slices.IndexFunc(culprits, func(s Span) bool { return s.Task.Start == x }); at >= 0 {
		return max(min(until, culprits[at].To), values[x]+1)
	} else if until > -interval.Huge && x < len(r.Tasks[0].schedule.Tasks) {
		return interval.Huge // the fault is among the others
	}
	return values[x] + 1
}

// Survey implements Surveying. A task moves until its leading edge meets a moment that cannot take it.
func (r *Booking) Survey(values []int) func(position, sign, limit int) int {
	spans := r.Spans(values)
	levels, spanOf := r.Levels(spans), make(map[int]int, len(spans))
	for i, s := range spans {
		spanOf[s.Task.Start] = i
	}
	return func(position, sign, limit int) int {
		x := r.scope[position]
		i, holds := spanOf[x]
		switch {
		case holds && sign > 0:
			t := spans[i].Task
			working, duration := t.WorkingIn(values), t.DurationIn(values)
			return min(limit, working.Start(r.lastEnd(spans, i, levels, working.End(spans[i].From+limit, duration)), duration)-spans[i].From)
		case holds:
			return spans[i].From - r.firstStart(spans, i, levels, spans[i].From-limit)
		case x < len(r.Tasks[0].schedule.Tasks):
			return limit
		}
		return walkedRoom(r, slices.Clone(values), x, sign, limit)
	}
}

// lastEnd is how far the end of a span can move toward the one that is wanted.
func (r *Booking) lastEnd(spans []Span, i int, levels []Level, wanted int) int {
	s := spans[i]
	if !s.Task.PausesForBreaks() {
		wanted = min(wanted, r.BreakAfter(s.To).From)
	}
	if r.Unlimited {
		return wanted
	} else if r.Changeovers != nil && i+1 < len(spans) && spans[i+1].Task.Progress == nil {
		wanted = min(wanted, r.Calendar.Start(spans[i+1].From, r.Changeovers.Between(s.Task, spans[i+1].Task)))
	}
	for at := LevelAt(levels, s.To); levels[at].From < wanted; at++ {
		if levels[at].Load+s.Amount > r.Capacity {
			return max(levels[at].From, s.To)
		}
	}
	return wanted
}

// firstStart is how far the start of a span can move toward the one that is wanted.
func (r *Booking) firstStart(spans []Span, i int, levels []Level, wanted int) int {
	s := spans[i]
	if !s.Task.PausesForBreaks() {
		wanted = max(wanted, r.BreakBefore(s.From).To)
	}
	if r.Unlimited {
		return wanted
	} else if r.Changeovers != nil && i > 0 {
		wanted = max(wanted, r.ReadyAfter(spans[i-1].Task, spans[i-1].To, s.Task))
	}
	for at := LevelAt(levels, s.From-1); at >= 0 && levels[at+1].From > wanted; at-- {
		if levels[at].Load+s.Amount > r.Capacity {
			return min(levels[at+1].From, s.From)
		}
	}
	return wanted
}

// Accept implements Kind.
func (r *Booking) Accept(visitor any) bool {
	v, ok := visitor.(interface{ Booking(*Booking) bool })
	return ok && v.Booking(r)
}

// WithoutCapacities returns a copy of a schedule's problem in which resources take any number of tasks, except in their breaks.
func (p *Problem) WithoutCapacities() *Problem {
	s, relaxed := p.Schedule, p.With()
	relaxed.Constraints = slices.DeleteFunc(relaxed.Constraints, func(c Constraint) bool {
		switch c.Rule.(type) {
		case *Sharing, *Optional, *Booking, *Stock:
			return true
		}
		return false
	})
	for r, tasks := range s.Users() {
		if resource := &s.Resources[r]; resource.closed != nil && tasks != nil {
			rule := s.NewBooking(r, tasks)
			rule.Unlimited = true
			relaxed.Constraints = append(relaxed.Constraints, Constraint{Rule: rule, Name: "resource " + resource.Name, Place: resource.Place})
		}
	}
	return relaxed
}

// Users lists, for each resource, the tasks that may use it.
func (s *Schedule) Users() [][]*Task {
	users := make([][]*Task, len(s.Resources))
	for i := range s.Tasks {
		for _, r := range s.Tasks[i].Candidates() {
			users[r] = append(users[r], &s.Tasks[i])
		}
	}
	return users
}
