package simulation

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// resource is a machine if no two tasks fit on it, and otherwise a pool.
type resource struct {
	isMachine bool
	// simple says that it has no breaks and no changeovers.
	simple bool
	// A pool's holders, from first up to next, are in the order of their ends. Starts never fall on one resource,
	// so a holder need only leave when its room is wanted. Free is what the holders leave.
	holders           []holder
	first, next, free int
}

type holder struct{ end, amount, task int }

// addResources returns the most waits that they can cause in a trial.
func (s *Simulator) addResources() (waits int) {
	s.resources = make([]resource, len(s.Resources))
	for number, users := range s.Users() {
		r, stated := &s.resources[number], &s.Resources[number]
		r.simple = stated.Changeovers == nil && stated.Closed() == nil && stated.Away() == nil
		// Tasks that have started may overlap even on a machine.
		r.isMachine = stated.Members == nil && stated.Away() == nil && !slices.ContainsFunc(users, func(t *model.Task) bool {
			return t.Progress != nil || 2*s.leastDemand(t, number) <= stated.Capacity
		})
		if !r.isMachine && !stated.Stock {
			r.holders, s.pools = make([]holder, len(users)), append(s.pools, number)
		}
		waits += 3 * len(users)
	}
	return waits
}

// leastDemand is the least that a task takes of a resource, if it takes any.
func (s *Simulator) leastDemand(t *model.Task, resource int) int {
	least := s.Resources[resource].Capacity
	for rank := range t.ModeCount() {
		mode := t.Mode(rank)
		for _, need := range mode.Needs {
			if need.Amount > 0 && need.Resource == resource {
				least = min(least, need.Amount)
			} else if need.Amount > 0 && slices.Contains(s.Resources[need.Resource].Members, resource) {
				_, each := s.SeatsIn(mode, need.Resource)
				least = min(least, each)
			}
		}
	}
	return least
}

// assignLoads sorts those of a task into machines and shares of pools.
func (s *Simulator) assignLoads(t *task, takesTime bool) {
	t.loads = slices.DeleteFunc(t.loads, func(load model.Need) bool { return !takesTime || s.Resources[load.Resource].Stock })
	t.machines, t.shares = t.machines[:0], t.shares[:0]
	for _, load := range t.loads {
		r := &s.resources[load.Resource]
		if t.simple = t.simple && r.simple; r.isMachine {
			t.machines = append(t.machines, load.Resource)
		} else {
			t.shares = append(t.shares, model.Need{Resource: load.Resource, Amount: min(load.Amount, s.Resources[load.Resource].Capacity)})
		}
	}
}

// outsideBreaks is this moment, if a task's planned duration meets no break from then on, and otherwise a later one to try.
// A task pauses for a break that only its overrun reaches.
func (s *Simulator) outsideBreaks(i, moment int) int {
	t := &s.tasks[i]
	for _, load := range t.loads {
		r := &s.Resources[load.Resource]
		if s.resources[load.Resource].simple {
			continue
		}
		end := t.working.End(moment, s.Durations[i])
		if pause := r.BreakAfter(moment); pause.From < end && !s.Tasks[i].PausesForBreaks() {
			return pause.To
		}
		for _, away := range r.Away() {
			if away.From < end && moment < away.To {
				if next := s.resources[load.Resource].waitFor(r.Capacity-load.Amount-away.Amount, max(moment, away.From), away.To); next > moment {
					return next
				}
			}
		}
	}
	return moment
}

// waitFor is before all time if the holders take no more than is allowed at a moment. Otherwise it is when the first of them, or the shortage, ends.
func (r *resource) waitFor(allowed, moment, until int) int {
	for _, h := range r.holders[r.first:r.next] {
		if h.end > moment {
			allowed, until = allowed-h.amount, min(until, h.end)
		}
	}
	if allowed >= 0 {
		return -calendar.Forever
	}
	return until
}
