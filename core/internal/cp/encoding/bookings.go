package encoding

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/learning"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// claim is a task of a plan on a resource. Its duration is the least that it can work there.
type claim struct {
	task
	*model.Task
}

// Booking encodes a resource of a plan. That waits for the other constraints, as the bounds that they set spare it many literals.
func (e *Encoding) Booking(r *model.Booking) bool {
	e.bookings = append(e.bookings, r)
	return true
}

func (e *Encoding) claimOf(t *model.Task, shares []share) claim {
	start, end := e.Views[t.Start], e.endOf(t)
	shares = slices.DeleteFunc(shares, func(s share) bool { return s.mode.Duration == 0 && t.Progress == nil })
	least, shortest := interval.Huge, t.Longest()
	var ways []lit
	for _, s := range shares {
		least, shortest, ways = min(least, s.amount), min(shortest, s.mode.Duration), append(ways, s.when)
	}
	present := e.Some(ways)
	if t.Progress != nil {
		present = e.all([]lit{present, end.AtLeast(t.Progress.Start + 1)})
	}
	return claim{task{t.Start, start, constant(shortest), e.View(e.total(shares)), sumOf(end), least, present}, t}
}

func (e *Encoding) book(r *model.Booking) {
	var claims []claim
	for _, t := range r.Tasks {
		if c := e.claimOf(t, e.sharesOf(t, r.Number)); !e.Fails(c.present) {
			claims = append(claims, c)
		}
	}
	for _, c := range claims {
		if !c.PausesForBreaks() {
			for _, pause := range r.Closed() {
				e.avoid(&c, pause)
			}
		}
	}
	if r.Unlimited {
		return
	}
	orders := e.keepCapacity(r, claims)
	if r.Changeovers != nil {
		e.leaveChangeovers(r, claims, orders)
	}
}

func (e *Encoding) avoid(c *claim, period model.Period) {
	e.clause(c.present.Not(), e.endOf(c.Task).AtMost(period.From), c.start.AtLeast(period.To))
}

// widestSpan is the most that a task that has started may take, and reports whether that is sure.
func (e *Encoding) widestSpan(c *claim) (span model.Span, isSure bool) {
	ends, demands := e.Span(e.endOf(c.Task)), e.Span(c.demand)
	return model.Span{Period: model.Period{From: c.Progress.Start, To: ends.Max}, Task: c.Task, Amount: demands.Max}, ends.Single() && demands.Single()
}

// keepCapacity leaves alone what has started: those tasks may overload the resource among themselves.
func (e *Encoding) keepCapacity(r *model.Booking, claims []claim) orders {
	var planned, unsettled []claim
	var sure, possible []model.Span
	for _, c := range claims {
		if c.Progress == nil {
			planned = append(planned, c)
		} else if span, isSure := e.widestSpan(&c); isSure {
			sure = append(sure, span)
		} else {
			unsettled, possible = append(unsettled, c), append(possible, span)
		}
	}
	capacity, tasks, known := constant(r.Capacity), tasksOf(planned), orders{}
	isMachine := e.pairAll(tasks, capacity, known)
	for _, started := range unsettled {
		for i := range tasks {
			isMachine = e.pair(&started.task, &tasks[i], capacity, known) && isMachine
		}
	}
	loads, allBlock := e.avoidLoads(r, r.Levels(sure), planned)
	if isMachine && allBlock {
		e.profile(tasks, capacity, true)
		return known
	} else if unsettled != nil && slices.ContainsFunc(r.Levels(append(possible, sure...)), func(l model.Level) bool { return l.Load > r.Capacity }) {
		panic(declined{})
	}
	// A timetable is the only guard here, so it needs the real lengths.
	for _, c := range slices.Concat(planned, unsettled) {
		if c.Stretches || c.Modes != nil {
			length := e.View(Sum{}.add(1, c.end).Plus(-1, c.start))
			if c.Progress == nil {
				e.clause(c.present.Not(), length.AtLeast(c.duration.Offset))
			}
			c.duration = length
		}
		loads = append(loads, c.task)
	}
	e.profile(loads, capacity, false)
	return known
}

func tasksOf(claims []claim) (tasks []task) {
	for _, c := range claims {
		tasks = append(tasks, c.task)
	}
	return tasks
}

// avoidLoads keeps tasks off the fixed loads that leave them no room, and reports whether all do. It gives the loads as tasks.
func (e *Encoding) avoidLoads(r *model.Booking, levels []model.Level, planned []claim) (loads []task, allBlock bool) {
	allBlock, last := true, 0
	for _, c := range planned {
		last = max(last, e.Span(e.endOf(c.Task)).Max)
	}
	for i, level := range levels {
		if level.Load == 0 || level.From >= last {
			continue
		}
		period, load := model.Period{From: max(level.From, -1), To: min(levels[i+1].From, last)}, min(level.Load, r.Capacity)
		if period.To <= 0 {
			continue
		}
		for _, c := range planned {
			if c.least+load > r.Capacity {
				e.avoid(&c, period)
			} else {
				allBlock = false
			}
		}
		loads = append(loads, task{start: constant(period.From), duration: constant(period.To - period.From), demand: constant(load), present: learning.True})
	}
	return loads, allBlock
}

// pool adds a timetable for a whole group, which sees an overload before any member is chosen.
func (e *Encoding) pool(r *model.Booking) {
	var claims []claim
	for _, t := range r.Tasks {
		var shares []share
		for rank := range t.ModeCount() {
			if count, each := e.Problem.Schedule.SeatsIn(t.Mode(rank), r.Number); count > 0 {
				shares = append(shares, share{e.hasMode(t, rank), count * each, t.Mode(rank)})
			}
		}
		if c := e.claimOf(t, shares); !e.Fails(c.present) {
			claims = append(claims, c)
		}
	}
	e.keepCapacity(r, claims)
}
