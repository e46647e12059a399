package propagator

import (
	"math/bits"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// cumulative is timetabling where durations, demands and the capacity vary. The profile is of the least
// that each task will take. A task that fits nowhere on top of it must do without the resource.
type cumulative struct {
	*model.Cumulative
	// least is the resource with every task at its shortest and lightest.
	least timetable
}

// Cumulative posts a resource of varying tasks.
func (p *Poster) Cumulative(r *model.Cumulative) bool {
	p.cumulative(r, nil)
	return true
}

// Optional posts a resource whose tasks may go elsewhere.
func (p *Poster) Optional(r *model.Optional) bool {
	if r.Booking != nil && p.Problem.Schedule.Extended() {
		return p.Booking(r.Booking)
	}
	varying := &model.Cumulative{Capacity: p.constant(r.Resource.Capacity)}
	for i, use := range r.Resource.Uses {
		demand := model.Number(use.Demand)
		if when := r.When[i]; when.Variable >= 0 {
			demand = model.Product(demand, model.Apply(model.Eq, model.Ref(when.Variable), model.Number(when.Value)))
		}
		varying.Starts, varying.Durations = append(varying.Starts, use.Start), append(varying.Durations, p.constant(use.Duration))
		varying.Demands = append(varying.Demands, p.variable(demand))
	}
	p.cumulative(varying, r.Resource.Breaks)
	return true
}

func (p *Poster) cumulative(r *model.Cumulative, breaks []model.Period) {
	n := len(r.Starts)
	least := timetable{Sharing: &model.Sharing{Uses: make([]model.Use, n), Breaks: breaks}, sure: make([]model.Period, n)}
	p.Engine.Post(&cumulative{r, least}, 200+16*n*bits.Len(uint(n))).Wake(engine.OnBounds, r.Scope()...)
}

func (c *cumulative) Propagate(e *engine.Engine) bool {
	t := &c.least
	t.Capacity = e.Max(c.Capacity)
	for i, start := range c.Starts {
		t.Uses[i] = model.Use{Start: start, Duration: max(e.Min(c.Durations[i]), 0), Demand: max(e.Min(c.Demands[i]), 0)}
	}
	if !t.buildProfile(e) || !e.SetMin(c.Capacity, slices.MaxFunc(t.profile, func(a, b stretch) int { return a.load - b.load }).load) {
		return false
	}
	for i, use := range t.Uses {
		if use.Duration > 0 && e.Max(c.Demands[i]) > 0 && !c.filter(e, i) {
			return false
		}
	}
	return c.enoughEnergy(e)
}

func (c *cumulative) filter(e *engine.Engine, i int) bool {
	t, use := &c.least, c.least.Uses[i]
	if !e.SetMax(c.Demands[i], t.Capacity) {
		return false
	}
	for at := t.find(t.sure[i].From); t.sure[i].From < t.sure[i].To && t.profile[at].from < t.sure[i].To; at++ {
		if !e.SetMax(c.Demands[i], t.Capacity-t.profile[at].load+use.Demand) {
			return false
		}
	}
	if use.Demand > 0 {
		return e.Fixed(use.Start) || t.place(e, i, 0, 0, false)
	}
	start := e.Min(use.Start)
	for at := t.find(start); t.profile[at].from < start+use.Duration && start <= e.Max(use.Start); at++ {
		if t.profile[at].load >= t.Capacity {
			start = t.profile[at+1].from
		}
	}
	return start <= e.Max(use.Start) || e.SetMax(c.Demands[i], 0)
}

// enoughEnergy checks that all the work fits between the first start and the last end, which bounds the capacity too.
func (c *cumulative) enoughEnergy(e *engine.Engine) bool {
	span, energy := interval.None(), 0
	for _, use := range c.least.Uses {
		if use.Duration > 0 && use.Demand > 0 {
			span = span.Join(interval.Range{Min: e.Min(use.Start), Max: e.Max(use.Start) + use.Duration})
			energy = min(energy+interval.Times(use.Duration, use.Demand), interval.Huge)
		}
	}
	return energy == 0 || e.SetMin(c.Capacity, interval.CeilDiv(energy, span.Max-span.Min))
}
