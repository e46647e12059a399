package model

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// Point is the start or the end of a task. Of several tasks, it is the first or the last such moment.
type Point struct {
	Tasks       []int
	IsEnd, Last bool
}

// Link is the rule that one point is at least Lag after another. A greatest lag is a link that runs Backward, with the lag negated.
type Link struct {
	Earlier, Later Point
	// Lag counts the problem's working time in steps or, if it is Elapsed, ticks of the wall clock.
	Lag               int
	Elapsed, Backward bool
	// Calendar stands in for the problem's if HasCalendar is set.
	Calendar    *calendar.Calendar
	HasCalendar bool
	Name        string
	Place       fault.Place

	schedule *Schedule
}

func (s *Schedule) plainLink(earlier, later int) *Link {
	return &Link{Earlier: Point{Tasks: []int{earlier}, IsEnd: true, Last: true}, Later: Point{Tasks: []int{later}}, schedule: s}
}

// AllLinks lists the precedences of After too.
func (s *Schedule) AllLinks() []*Link {
	links := slices.Clone(s.Links)
	for i := range s.Tasks {
		for _, earlier := range s.Tasks[i].After {
			links = append(links, s.plainLink(earlier, i))
		}
	}
	return links
}

// InLinkOrder lists the tasks so that every link points forward, unless it runs Backward.
func (s *Schedule) InLinkOrder() []int {
	order, _ := s.orderOrCycle()
	return order
}

// orderOrCycle gives each link a node, as one between two summaries would otherwise be an arc for every pair of their tasks.
func (s *Schedule) orderOrCycle() (order, cycle []int) {
	n := len(s.Tasks)
	waits := make([][]int, n, n+len(s.Links))
	for i := range s.Tasks {
		waits[i] = slices.Clip(s.Tasks[i].After)
	}
	for _, link := range s.Links {
		if !link.Backward {
			for _, t := range link.Later.Tasks {
				waits[t] = append(waits[t], len(waits))
			}
			waits = append(waits, link.Earlier.Tasks)
		}
	}
	order, cycle = TopologicalOrder(len(waits), func(node int) []int { return waits[node] })
	isLink := func(node int) bool { return node >= n }
	return slices.DeleteFunc(order, isLink), slices.DeleteFunc(cycle, isLink)
}

func (l *Link) lagCalendar() *calendar.Calendar {
	if l.HasCalendar {
		return l.Calendar
	}
	return l.schedule.Calendar
}

// InSteps reports whether the lag is a plain number of the plan's steps.
func (l *Link) InSteps() bool {
	// Without a lag, a link must keep its order in the hours that the problem's calendar does not count, too.
	// One that names a calendar and waits to end may end at a close for which the next opening will do.
	return !l.Elapsed && (l.lagCalendar() == nil || l.Lag == 0 && !l.Backward && (!l.HasCalendar || !l.Later.IsEnd))
}

// Position is where a step stands on the scale that the lag is measured in, as the start or the end of a task.
func (l *Link) Position(task int, isEnd bool, step int) int {
	switch {
	case l.Elapsed:
		return l.schedule.Tasks[task].Tick(isEnd, step)
	case l.InSteps():
		return step
	}
	return l.lagCalendar().Worked(step)
}

// First is the first step whose Position is not before this one.
func (l *Link) First(task int, isEnd bool, position int) int {
	switch t := &l.schedule.Tasks[task]; {
	case l.Elapsed && t.actualTick(isEnd) != nil:
		if *t.actualTick(isEnd) < position {
			return calendar.Forever
		}
		return -calendar.Forever
	case l.Elapsed && position <= 0:
		return -calendar.Forever
	case l.Elapsed:
		return l.schedule.Clock.First(position, t.closesWork(isEnd))
	case l.InSteps():
		return position
	}
	return l.lagCalendar().Closing(position)
}

// Last is the last step whose Position is not after this one.
func (l *Link) Last(task int, isEnd bool, position int) int {
	return l.First(task, isEnd, position+1) - 1
}

// Locate is the Position of a point, where step gives the start or the end of each task.
func (l *Link) Locate(point *Point, step func(task int, isEnd bool) int) int {
	var found int
	for i, t := range point.Tasks {
		if position := l.Position(t, point.IsEnd, step(t, point.IsEnd)); i == 0 || position > found == point.Last {
			found = position
		}
	}
	return found
}

func (l *Link) stepsIn(values []int) func(task int, isEnd bool) int {
	return func(task int, isEnd bool) int {
		if isEnd {
			return l.schedule.Tasks[task].EndIn(values)
		}
		return values[l.schedule.Tasks[task].Start]
	}
}

// Scope implements Rule.
func (l *Link) Scope() (scope []int) {
	for _, point := range []*Point{&l.Earlier, &l.Later} {
		for _, task := range l.schedule.Pick(point.Tasks) {
			if scope = append(scope, task.Start); point.IsEnd {
				scope = append(scope, task.Unknowns()[1:]...)
			}
		}
	}
	return scope
}

// Holds implements Rule.
func (l *Link) Holds(values []int) bool { return l.HoldsAt(l.stepsIn(values)) }

// HoldsAt is Holds, where step gives the start or the end of each task.
func (l *Link) HoldsAt(step func(task int, isEnd bool) int) bool {
	return l.Locate(&l.Later, step) >= l.Locate(&l.Earlier, step)+l.Lag
}

// Survey implements Surveying.
func (l *Link) Survey(values []int) func(position, sign, limit int) int {
	scope, step := l.Scope(), l.stepsIn(values)
	earlier, later, isLater := l.Locate(&l.Earlier, step), l.Locate(&l.Later, step), map[int]bool{}
	for _, t := range l.Later.Tasks {
		isLater[t] = true
	}
	return func(position, sign, limit int) int {
		x := scope[position]
		switch {
		case x >= len(l.schedule.Tasks):
			return walkedRoom(l, values, x, sign, limit)
		case isLater[x] == (sign > 0):
			return limit
		case !l.ForEachPair():
			return convexRoom(l, values, x, sign, limit)
		}
		working, duration := l.schedule.Tasks[x].WorkingIn(values), l.schedule.Tasks[x].DurationIn(values)
		if sign > 0 {
			return min(limit, working.Start(l.Last(x, l.Earlier.IsEnd, later-l.Lag), duration*truth(l.Earlier.IsEnd))-values[x])
		}
		return min(limit, values[x]-working.Start(l.First(x, l.Later.IsEnd, earlier+l.Lag)-1, duration*truth(l.Later.IsEnd))-1)
	}
}

// Skip implements Skipping.
func (l *Link) Skip(values []int, x int) int {
	if x >= len(l.schedule.Tasks) {
		return values[x] + 1
	}
	return values[x] + convexRoom(negation{l}, values, x, 1, l.schedule.Latest()-values[x]) + 1
}

type negation struct{ Rule }

func (r negation) Holds(values []int) bool { return !r.Rule.Holds(values) }

// Accept implements Kind.
func (l *Link) Accept(visitor any) bool {
	v, ok := visitor.(interface{ Link(*Link) bool })
	return ok && v.Link(l)
}

// ForEachPair reports whether the link holds exactly if it does between each earlier task and each later one.
func (l *Link) ForEachPair() bool {
	return (l.Earlier.Last || len(l.Earlier.Tasks) == 1) && (!l.Later.Last || len(l.Later.Tasks) == 1)
}

// addLink states a link as inequalities, if a few of them say the same.
func (b *Builder) addLink(l *Link) {
	const mostPairs = 64
	s, c := l.schedule, Constraint{Rule: l, Name: l.Name, Place: l.Place}
	stretches := func(p Point) bool {
		return p.IsEnd && slices.ContainsFunc(p.Tasks, func(t int) bool { return s.Tasks[t].Stretches })
	}
	if !l.InSteps() || !l.ForEachPair() || stretches(l.Earlier) || stretches(l.Later) || len(l.Earlier.Tasks)*len(l.Later.Tasks) > mostPairs {
		b.AddConstraint(c)
		return
	}
	for _, earlier := range s.Pick(l.Earlier.Tasks) {
		for _, later := range s.Pick(l.Later.Tasks) {
			rule := &Linear{Terms: []Term{{1, earlier.Start}, {-1, later.Start}}, Constant: -l.Lag}
			rule.addDuration(earlier, truth(l.Earlier.IsEnd))
			rule.addDuration(later, -truth(l.Later.IsEnd))
			c.Rule = rule
			b.AddConstraint(c)
		}
	}
}

func (r *Linear) addDuration(t *Task, coefficient int) {
	if t.Modes == nil {
		r.Constant -= coefficient * t.Duration
	} else if coefficient != 0 {
		r.Terms = append(r.Terms, Term{coefficient, t.Length})
	}
}

// span is the most steps that the lag can come to, once the calendars only repeat.
func (l *Link) span() int {
	lag := max(l.Lag, -l.Lag)
	if l.Elapsed {
		return interval.CeilDiv(lag, l.schedule.Clock.Step)
	}
	return spanIn(l.lagCalendar(), lag)
}
