package propagator

import (
	"math/bits"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Booking is timetabling for tasks whose ends are variables, and which may yet choose other resources.
type Booking struct {
	*model.Booking
	schedule *model.Schedule
	// Claims has one for each task. Shortest is the least changeover between two of them, whatever runs between.
	Claims   []Claim
	Shortest func(first, second *model.Task) int

	spans  []model.Span
	levels []model.Level
}

// Claim is a task on a resource. End is a variable. Amount is the least that it takes, for at least Duration, as of the last Refresh.
type Claim struct {
	*model.Task
	End, Amount, Duration int
}

// Booking posts a resource.
func (p *Poster) Booking(r *model.Booking) bool {
	p.book(r)
	p.checker(r)
	if !r.Unlimited {
		p.relax(r)
	}
	return true
}

func (p *Poster) book(r *model.Booking) {
	c := &Booking{Booking: r, schedule: p.Problem.Schedule, Shortest: r.Changeovers.Shortest(r.Tasks)}
	var ends []int
	for _, t := range r.Tasks {
		ends = append(ends, p.End(t))
		c.Claims = append(c.Claims, Claim{Task: t, End: p.End(t)})
	}
	n := len(r.Tasks)
	p.Engine.Post(c, 300+n*(80+12*bits.Len(uint(n)))).Wake(engine.OnBounds, ends...).Wake(engine.OnBounds, r.Scope()...)
	p.Bookings = append(p.Bookings, c)
}

// relax posts a plain resource for the tasks that have no choice, at their bare durations. Its rules are stronger, and mind the pads.
func (p *Poster) relax(r *model.Booking) {
	plain, pads := &model.Sharing{Capacity: r.Capacity}, slices.Clone(p.Pads)
	defer func(own []Pad) { p.Pads = own }(p.Pads)
	for _, t := range r.Tasks {
		if amount := t.Mode(0).AmountOf(r.Number); t.Modes == nil && t.Progress == nil && t.Duration > 0 && amount > 0 && r.Members == nil {
			if plain.Uses = append(plain.Uses, model.Use{Start: t.Start, Duration: t.Duration, Demand: amount}); t.Stretches && t.Duration == 1 {
				pads[t.Start] = p.NoPad // it can step over another task that works in its closed hours
			}
		}
	}
	if p.Pads = pads; len(plain.Uses) > 1 {
		p.Sharing(plain)
	}
}

// Refresh brings the claims up to date.
func (c *Booking) Refresh(e *engine.Engine) {
	for i := range c.Claims {
		claim := &c.Claims[i]
		claim.Amount, claim.Duration = interval.Huge, interval.Huge
		for rank := range ranks(e, claim.Task) {
			claim.Amount = min(claim.Amount, sureDemand(e, c.schedule, claim.Task, rank, c.Number))
			claim.Duration = min(claim.Duration, claim.Mode(rank).Duration)
		}
		if claim.Progress != nil {
			claim.Duration = e.Min(claim.End) - e.Min(claim.Start)
		}
		if claim.Duration <= 0 {
			claim.Amount = 0
		}
	}
}

func (claim *Claim) sure(e *engine.Engine) model.Period {
	return model.Period{From: e.Max(claim.Start), To: e.Min(claim.End)}
}

// Propagate implements engine.Propagator.
func (c *Booking) Propagate(e *engine.Engine) bool {
	c.Refresh(e)
	c.spans = c.spans[:0]
	for i := range c.Claims {
		claim := &c.Claims[i]
		if c.spans = append(c.spans, model.Span{Period: claim.sure(e), Task: claim.Task, Amount: claim.Amount}); c.Unlimited || c.spans[i].From >= c.spans[i].To {
			c.spans[i].Period, c.spans[i].Amount = model.Period{}, 0
		}
	}
	c.levels = c.Levels(slices.DeleteFunc(slices.Clone(c.spans), func(s model.Span) bool { return s.Amount == 0 }))
	for i := range c.Claims {
		if claim := &c.Claims[i]; claim.Progress == nil && (claim.Amount > 0 && !c.place(e, i) || claim.Amount == 0 && !c.keepOff(e, claim)) {
			return false
		}
	}
	return c.Unlimited || c.enoughTime(e) && c.leaveChangeovers(e)
}

// blocks reports whether a level has no room for the i-th claim.
func (c *Booking) blocks(at, i int) bool {
	load := c.levels[at].Load
	if own := &c.spans[i]; c.levels[at].From < own.From || c.levels[at].From >= own.To {
		load += c.Claims[i].Amount
	}
	return load > c.Capacity && !c.Unlimited
}

// place narrows the first start and the last end of a task to where it fits.
func (c *Booking) place(e *engine.Engine, i int) bool {
	claim := &c.Claims[i]
	start, end := e.Min(claim.Start), e.Max(claim.End)
	reach := func() int { return max(e.Min(claim.End), start+claim.Duration) }
	for at := model.LevelAt(c.levels, start); c.levels[at].From < reach() && start <= e.Max(claim.Start); at++ {
		if c.blocks(at, i) {
			start = c.levels[at+1].From
		}
	}
	for at := model.LevelAt(c.levels, end-1); at >= 0 && c.levels[at+1].From > min(e.Max(claim.Start), end-claim.Duration); at-- {
		if c.blocks(at, i) {
			end = c.levels[at].From
		}
	}
	if !claim.PausesForBreaks() {
		for pause := c.BreakAfter(start); pause.From < reach() && start <= e.Max(claim.Start); pause = c.BreakAfter(start) {
			start = pause.To
		}
		if pause := c.BreakAfter(e.Max(claim.Start)); pause.From < end {
			end = pause.From
		}
	}
	return e.SetMin(claim.Start, start) && e.SetMax(claim.End, end)
}

// keepOff takes the resource from the choices of a task, if it has no room where the task is sure to run.
func (c *Booking) keepOff(e *engine.Engine, claim *Claim) bool {
	sure, free := claim.sure(e), c.Capacity
	if sure.From >= sure.To || c.Members != nil || c.Unlimited {
		return true
	}
	for at := model.LevelAt(c.levels, sure.From); c.levels[at].From < sure.To; at++ {
		free = min(free, max(c.Capacity-c.levels[at].Load, 0))
	}
	if c.BreakAfter(sure.From).From < sure.To && !claim.PausesForBreaks() {
		free = 0
	}
	for rank := range ranks(e, claim.Task) {
		if claim.Mode(rank).AmountOf(c.Number) > free && !dropMode(e, claim.Task, rank) {
			return false
		}
	}
	for _, crew := range claim.Crews {
		position, least := slices.Index(c.schedule.Resources[crew.Group].Members, c.Number)+1, interval.Huge
		for rank := range ranks(e, claim.Task) {
			if count, each := c.schedule.SeatsIn(claim.Mode(rank), crew.Group); count > 0 {
				least = min(least, each)
			}
		}
		if position > 0 && least > free && slices.ContainsFunc(crew.Seats, func(x int) bool { return !e.Remove(x, position) }) {
			return false
		}
	}
	return true
}

// enoughTime checks that the work, and a changeover into each family but one, fit between the first start and the last end.
func (c *Booking) enoughTime(e *engine.Engine) bool {
	span, energy, work := interval.None(), 0, 0
	var families []*model.Task
	for i := range c.Claims {
		if claim := &c.Claims[i]; claim.Amount > 0 && claim.Progress == nil {
			span = span.Join(interval.Range{Min: e.Min(claim.Start), Max: e.Max(claim.End)})
			energy, work = min(energy+interval.Times(claim.Duration, claim.Amount), interval.Huge), work+claim.Duration
			if c.Changeovers != nil && !slices.ContainsFunc(families, func(t *model.Task) bool { return t.Family == claim.Family }) {
				families = append(families, claim.Task)
			}
		}
	}
	if energy == 0 || span.Max > c.schedule.Latest() {
		return true
	}
	open, dearest := c.Calendar.Worked(span.Max)-c.Calendar.Worked(span.Min), 0
	for _, second := range families {
		entry := interval.Huge
		for _, first := range families {
			if first != second {
				entry = min(entry, c.Shortest(first, second))
			}
		}
		work, dearest = work+entry, max(dearest, entry)
	}
	return energy <= interval.Times(open, c.Capacity) && (c.Changeovers == nil || work-dearest <= open)
}

// leaveChangeovers parts the tasks whose order is forced. It takes every pair, and so leaves a long queue to search.
func (c *Booking) leaveChangeovers(e *engine.Engine) bool {
	const mostTasks = 40
	if c.Changeovers == nil || len(c.Claims) > mostTasks {
		return true
	}
	e.Budget.Spend(30 * len(c.Claims) * len(c.Claims))
	for i := range c.Claims {
		for j := range c.Claims {
			first, second := &c.Claims[i], &c.Claims[j]
			if i == j || first.Amount == 0 || second.Amount == 0 || second.Progress != nil || first.Progress != nil ||
				e.Min(second.End)+c.Shortest(second.Task, first.Task) <= e.Max(first.Start) {
				continue
			}
			wait := c.Shortest(first.Task, second.Task)
			if !e.SetMin(second.Start, c.Calendar.End(e.Min(first.End), wait)) || !e.SetMax(first.End, c.Calendar.Start(e.Max(second.Start), wait)) {
				return false
			}
		}
	}
	return true
}
