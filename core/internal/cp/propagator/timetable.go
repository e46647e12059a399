package propagator

import (
	"math/bits"
	"slices"
	"sort"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// timetable filters a resource of any capacity. A task whose latest start is before its earliest end
// surely runs between the two. Those parts add up to a profile, and no task goes where it cannot fit on top.
//
// A pad needs room beside the other tasks, but not beside their pads, since only one task moves at
// a time. So the profile also keeps, as a reserve, the largest demand of a pad that surely lies there.
type timetable struct {
	*model.Sharing
	pads    []Pad
	padded  bool
	sure    []model.Period
	profile []stretch
}

// stretch is the profile from a moment until the next stretch.
type stretch struct{ from, load, reserve, reservedBy int }

func (p *Poster) timetable(r *model.Sharing) {
	c := &timetable{Sharing: r, sure: make([]model.Period, len(r.Uses))}
	n := len(r.Uses) + len(r.Breaks)
	posting := p.Engine.Post(c, 200+12*n*bits.Len(uint(n)))
	for _, use := range r.Uses {
		pad := p.pad(use.Start)
		c.pads, c.padded = append(c.pads, pad), c.padded || pad != p.NoPad
		posting.Wake(engine.OnBounds, use.Start).Wake(engine.OnMin, pad.Up, pad.Down)
	}
}

func (c *timetable) Propagate(e *engine.Engine) bool {
	if !c.buildProfile(e) {
		return false
	}
	for i, use := range c.Uses {
		if use.Demand > c.Capacity || !e.Fixed(use.Start) && !c.place(e, i, 0, 0, true) {
			return false
		}
		if pad := c.pads[i]; c.padded && (!c.place(e, i, e.Min(pad.Down), e.Min(pad.Up), false) || !c.limitPads(e, i)) {
			return false
		}
	}
	return true
}

func (c *timetable) buildProfile(e *engine.Engine) bool {
	changes := c.profile[:0]
	changes = append(changes, stretch{from: -interval.Huge}, stretch{from: interval.Huge})
	claim := func(period model.Period, demand int) {
		if period.From < period.To {
			changes = append(changes, stretch{from: period.From, load: demand}, stretch{from: period.To, load: -demand})
		}
	}
	for i, use := range c.Uses {
		c.sure[i] = model.Period{From: e.Max(use.Start), To: e.Min(use.Start) + use.Duration}
		if claim(c.sure[i], use.Demand); c.padded {
			claim(c.surePadded(e, i), 0)
		}
	}
	for _, pause := range c.Breaks {
		claim(pause, c.Capacity)
	}
	slices.SortFunc(changes, func(a, b stretch) int { return a.from - b.from })
	c.profile = changes[:1]
	for _, change := range changes[1:] {
		if last := &c.profile[len(c.profile)-1]; last.from == change.from {
			last.load += change.load
		} else {
			c.profile = append(c.profile, stretch{from: change.from, load: last.load + change.load})
		}
	}
	if c.padded {
		c.addReserves(e)
	}
	return !slices.ContainsFunc(c.profile, func(s stretch) bool { return s.load > c.Capacity })
}

func (c *timetable) surePadded(e *engine.Engine, i int) model.Period {
	return model.Period{From: c.sure[i].From - e.Min(c.pads[i].Down), To: c.sure[i].To + e.Min(c.pads[i].Up)}
}

func (c *timetable) addReserves(e *engine.Engine) {
	for i, use := range c.Uses {
		period := c.surePadded(e, i)
		for at := c.find(period.From); period.From < period.To && c.profile[at].from < period.To; at++ {
			if s := &c.profile[at]; !c.counts(i, s) && use.Demand > s.reserve {
				s.reserve, s.reservedBy = use.Demand, i
			}
		}
	}
}

// find is the stretch that holds the moment.
func (c *timetable) find(moment int) int {
	return sort.Search(len(c.profile), func(at int) bool { return c.profile[at].from > moment }) - 1
}

// counts reports whether the load of the stretch includes task i.
func (c *timetable) counts(i int, s *stretch) bool {
	return c.sure[i].From <= s.from && s.from < c.sure[i].To
}

func (c *timetable) blocks(at, i int, mindReserve bool) bool {
	s := &c.profile[at]
	load := s.load + c.Uses[i].Demand
	if mindReserve && s.reservedBy != i {
		load += s.reserve
	}
	return load > c.Capacity && !c.counts(i, s)
}

// place narrows the start of task i, lengthened at both ends, to where it fits.
func (c *timetable) place(e *engine.Engine, i, before, after int, mindReserve bool) bool {
	x, reach := c.Uses[i].Start, c.Uses[i].Duration+after
	low, high := e.Min(x), e.Max(x)
	first := c.find(low - before)
	at := first
	for ; c.profile[at].from < low+reach; at++ {
		if c.blocks(at, i, mindReserve) {
			low = c.profile[at+1].from + before
		}
	}
	e.Budget.Spend(4 * (at - first))
	for at = c.find(high + reach - 1); at >= 0 && c.profile[at+1].from > high-before; at-- {
		if c.blocks(at, i, mindReserve) {
			high = c.profile[at].from - reach
		}
	}
	return e.SetRange(x, interval.Range{Min: low, Max: high})
}

// limitPads ends each pad at the first obstacle beyond every place that the task can take.
func (c *timetable) limitPads(e *engine.Engine, i int) bool {
	x, duration, pad := c.Uses[i].Start, c.Uses[i].Duration, c.pads[i]
	end := e.Max(x) + duration
	for at := c.find(end); c.profile[at].from < e.Min(x)+duration+e.Max(pad.Up); at++ {
		if c.blocks(at, i, false) && !e.SetMax(pad.Up, max(c.profile[at].from, end)-e.Min(x)-duration) {
			return false
		}
	}
	for at := c.find(e.Min(x) - 1); at >= 0 && c.profile[at+1].from > e.Max(x)-e.Max(pad.Down); at-- {
		if c.blocks(at, i, false) && !e.SetMax(pad.Down, e.Max(x)-min(c.profile[at+1].from, e.Min(x))) {
			return false
		}
	}
	return true
}
