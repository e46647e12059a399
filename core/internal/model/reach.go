package model

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// A start needs a domain, and the end of that domain must never be the reason why there is no plan.

// Latest is the moment by which every task ends.
func (s *Schedule) Latest() int {
	if s == nil {
		return MaxValue
	}
	return max(s.latest, MaxValue)
}

// Reach is a moment by which some plan ends, if there is any, given that nothing else names a moment later than from.
// After the last such moment, a plan stays valid and gets no worse if whole idle cycles of the calendars are cut out of it.
func (s *Schedule) Reach(from int) int {
	period, longestWait, work := 0, 0, 0
	note := func(working *calendar.Calendar) {
		regular, cycle := s.cycleOf(working)
		from, period = max(from, regular), max(period, cycle)
	}
	note(s.Calendar)
	for _, link := range s.Links {
		note(link.Calendar)
	}
	for i := range s.Resources {
		r := &s.Resources[i]
		note(r.unbroken)
		longestWait = max(longestWait, spanIn(r.Calendar, r.Changeovers.Longest()))
		for _, away := range r.away {
			from = max(from, away.From, away.To*truth(away.To < calendar.Forever))
		}
	}
	for _, link := range s.Links {
		longestWait = max(longestWait, link.span())
	}
	for i := range s.Tasks {
		t, longest := &s.Tasks[i], 0
		for rank := range t.ModeCount() {
			mode := t.Mode(rank)
			note(mode.Working)
			longest = max(longest, t.longestSpan(mode))
		}
		if from, work = max(from, t.Release), min(work+longest, interval.Huge); t.Progress != nil {
			from = max(from, t.Progress.Start, t.Progress.From, t.Progress.EndWith(nil, 0))
		}
	}
	return min(from+work+interval.Times(len(s.Tasks), period+longestWait), interval.Huge)
}

// longestSpan bounds the steps that a mode can take with any members, once the calendars only repeat.
func (t *Task) longestSpan(mode *Mode) int {
	duration, working := mode.Duration, mode.Working
	if t.Progress != nil && t.Progress.Remaining != nil {
		duration = *t.Progress.Remaining
	}
	for _, crew := range t.Crews {
		for _, member := range t.schedule.Resources[crew.Group].Members {
			working = t.With(working, member)
		}
	}
	if _, period := t.schedule.cycleOf(mode.Working); !working.Endless() {
		return interval.Times(duration, max(period, 1)) // some members may share just one step in a cycle
	}
	return spanIn(working, duration)
}

func spanIn(working *calendar.Calendar, duration int) int {
	if _, period, open := working.Cycle(); period > 0 && duration > 0 {
		return interval.Times(duration/open+1, period)
	}
	return duration
}

// allowTime sets the domains of the starts so that the tasks can end by a moment, and well beyond.
func (b *Builder) allowTime(reach int) {
	s, work := b.problem.Schedule, 0
	if reach > MaxValue {
		s.latest = min(2*reach, MaxTime)
	}
	for i := range s.Tasks {
		t := &s.Tasks[i]
		if work += t.Longest(); work+t.Release > MaxTime/2 {
			t.Place.Failf("in steps of %s, the plan exceeds the limit of 2^45 steps; round the fractions, or use a larger unit", s.Time(1))
		}
		if b.Variable(t.Start).Domain = Between(0, s.Latest()-t.Longest()); t.Progress != nil {
			b.Variable(t.Start).Domain = Between(t.Progress.Start, t.Progress.Start)
		}
	}
}

// allowForConstraints makes room for the numbers in the constraints that stand beside a schedule.
func (b *Builder) allowForConstraints() (err error) {
	defer fault.Catch(&err)
	s, more := b.problem.Schedule, 0
	if s == nil {
		return nil
	}
	// A large number mostly stands in a bound from above, which needs no room.
	pushes := func(rule *Linear) {
		if slices.ContainsFunc(rule.Terms, func(term Term) bool { return term.Variable < len(s.Tasks) }) && (rule.Constant < 0 || rule.Relation == Equal) {
			more = min(more+max(rule.Constant, -rule.Constant), MaxTime)
		}
	}
	for _, c := range b.problem.Constraints[s.Constraints:] {
		if rule, ok := c.Rule.(*Linear); ok {
			pushes(rule)
		}
	}
	var walk func(e *Expr)
	walk = func(e *Expr) {
		if rule, ok := b.problem.AsLinear(e); ok {
			pushes(rule)
		} else if e.Op.Logical() {
			for _, arg := range e.Args {
				walk(arg)
			}
		}
	}
	for _, pending := range b.conditions {
		walk(pending.expr)
	}
	if more > 0 {
		b.allowTime(s.Reach(0) + more)
	}
	return nil
}

// Enough is Reach for a problem whose schedule is Extended. It reports false if a constraint may call for any amount of time.
func (p *Problem) Enough(from int) (int, bool) {
	s, longestLag := p.Schedule, 0
	isTime := func(x int) bool { return !p.Variables[x].Unscored && !p.followsChoice(x) }
	for _, c := range p.Constraints {
		switch rule := c.Rule.(type) {
		case *Link, *Booking, *Optional, *Ending, *Opening, *Unbroken, *Tardiness:
		case *Sharing:
			if p.AnyDerived(rule.Scope()) {
				return 0, false
			}
			for _, use := range rule.Uses {
				longestLag = max(longestLag, use.Duration)
			}
			for _, pause := range rule.Breaks {
				from = max(from, pause.To)
			}
		case *Linear:
			times := slices.DeleteFunc(slices.Clone(rule.Terms), func(term Term) bool { return !isTime(term.Variable) })
			size := p.magnitude(rule, isTime)
			switch {
			case len(times) == 0:
			case slices.ContainsFunc(times, func(term Term) bool { return term.Variable >= len(s.Tasks) }):
				return 0, false
			case len(times) == 1 && times[0].Coefficient > 0 && rule.Relation == AtMost:
			case len(times) == 1:
				from = max(from, size+1)
			case len(times) == 2 && times[0].Coefficient == -times[1].Coefficient:
				longestLag = max(longestLag, size+1)
			default:
				return 0, false
			}
		default:
			if slices.ContainsFunc(rule.Scope(), isTime) {
				return 0, false
			}
		}
	}
	return min(s.Reach(from)+interval.Times(len(s.Tasks), longestLag), interval.Huge), true
}

// followsChoice reports whether a variable is looked up by a task's mode, as its duration is.
func (p *Problem) followsChoice(x int) bool {
	definition := p.Variables[x].Definition
	return definition != nil && definition.Op != TaskEnd && !slices.ContainsFunc(definition.Variables(), func(y int) bool { return !p.Variables[y].Unscored })
}

// magnitude bounds the constant of a rule together with its terms that are no times.
func (p *Problem) magnitude(rule *Linear, isTime func(int) bool) int {
	size := max(rule.Constant, -rule.Constant)
	for _, term := range rule.Terms {
		if !isTime(term.Variable) {
			size = min(size+interval.Times(max(term.Coefficient, -term.Coefficient), p.Range(term.Variable).Magnitude()), interval.Huge)
		}
	}
	return size
}
