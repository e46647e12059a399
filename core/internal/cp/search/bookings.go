package search

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/propagator"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// planBranchers are those for a schedule that is Extended. Once no choice is open and no resource is
// overloaded, every task can start at its earliest, so no proof has to try moments one by one.
func planBranchers(s *Space, orders *Orders, values *Values) branchers {
	var tasks, unscored []int
	for i := range s.Run.Problem.Schedule.Tasks {
		unknowns := s.Run.Problem.Schedule.Tasks[i].Unknowns()
		tasks, unscored = append(tasks, unknowns[0]), append(unscored, unknowns[1:]...)
	}
	choices, earliest := &choosing{ValuesOf(s, unscored)}, &allEarliest{s, tasks}
	resolve := InTurn{orders, &bookings{space: s}, choices}
	if s.ValuesFirst {
		valuesFirst := InTurn{s.GoalBrancher, resolve, values}
		return branchers{valuesFirst, valuesFirst, valuesFirst, nil}
	}
	return branchers{
		ordersFirst: InTurn{s.Override, resolve, s.GoalBrancher, earliest, values},
		goalFirst:   InTurn{s.GoalBrancher, resolve, earliest, values},
		greedy:      InTurn{resolve, earliest, values},
	}
}

// choosing decides modes and members, and nothing else.
type choosing struct{ values *Values }

func (b *choosing) Next([]Step) Decision { return b.values.Next(nil) }

// bookings branches on the first overload, or the first changeover that lacks time, when all tasks start at their earliest.
type bookings struct {
	space *Space
	// taken has the orders that the path has decided: whether one variable is at most another.
	taken  map[[2]int]bool
	claims []*propagator.Claim
}

func (b *bookings) Next(path []Step) Decision {
	e := b.space.Engine
	if b.taken == nil {
		b.taken = map[[2]int]bool{}
	}
	clear(b.taken)
	for _, step := range path {
		if step.Kind == Separate && step.Value == 0 {
			b.taken[[2]int{step.X, step.Y}] = !step.Refuted
		}
	}
	e.Budget.Spend(40 * len(path))
	var first Decision
	soonest := -NoSolution
	for _, r := range b.space.Poster.Bookings {
		if r.Unlimited {
			continue
		}
		e.Budget.Spend(200 * len(r.Claims))
		if d, moment := b.resolve(r); d.Kind == DeadEnd {
			return d
		} else if d.Kind != Done && moment < soonest {
			first, soonest = d, moment
		}
	}
	return first
}

// resolve is the decision for the first fault on a resource, with the moment of that fault.
func (b *bookings) resolve(r *propagator.Booking) (Decision, int) {
	e := b.space.Engine
	r.Refresh(e)
	b.claims = b.claims[:0]
	var spans []model.Span
	for i := range r.Claims {
		if claim := &r.Claims[i]; claim.Amount > 0 {
			b.claims = append(b.claims, claim)
			spans = append(spans, model.Span{Period: model.Period{From: e.Min(claim.Start), To: e.Min(claim.End)}, Task: claim.Task, Amount: claim.Amount})
		}
	}
	slices.SortStableFunc(b.claims, func(x, y *propagator.Claim) int { return e.Min(x.Start) - e.Min(y.Start) })
	for _, level := range r.Levels(spans) {
		if level.Load > r.Capacity && level.Planned > 0 {
			return b.relieve(r, level.From), level.From
		}
	}
	for i := 1; r.Changeovers != nil && i < len(b.claims); i++ {
		first, second := b.claims[i-1], b.claims[i]
		if ready := r.ReadyAfter(first.Task, e.Min(first.End), second.Task); second.Progress == nil && e.Min(second.Start) < ready {
			if d := b.changeOver(r, first, second, ready); d.Kind != Done {
				return d, ready
			}
		}
	}
	return Decision{}, 0
}

// order says whether one task is known to end before another starts, and whether that is known at all.
func (b *bookings) order(first, second *propagator.Claim) (before, known bool) {
	e := b.space.Engine
	if before, known = b.taken[[2]int{first.End, second.Start}]; known {
		return before, true
	}
	before = e.Max(first.End) <= e.Min(second.Start)
	return before, before || e.Min(first.End) > e.Max(second.Start)
}

func separate(first, second *propagator.Claim) Decision {
	return Decision{Kind: Separate, X: first.End, Y: second.Start}
}

// relieve parts two of the things that overload a resource at a moment. If every two of them are bound to overlap, all of them do.
func (b *bookings) relieve(r *propagator.Booking, moment int) Decision {
	s, e := b.space, b.space.Engine
	running := slices.DeleteFunc(b.claims, func(c *propagator.Claim) bool { return e.Min(c.Start) > moment || e.Min(c.End) <= moment })
	e.Budget.Spend(40 * len(running) * len(running))
	best, most := Decision{Kind: DeadEnd}, NoSolution
	weigh := func(d Decision, promise int) {
		if s.Randomised {
			promise = s.Run.Random.Below(1000)
		}
		if promise > most {
			best, most = d, promise
		}
	}
	for _, first := range running {
		for _, second := range running {
			if _, known := b.order(first, second); first != second && !known && s.Guide != nil {
				weigh(separate(first, second), s.Guide[second.Start]-s.Guide[first.Start])
			} else if first != second && !known {
				weigh(separate(first, second), e.Max(second.Start)-e.Min(first.End))
			}
		}
		for _, away := range r.Away() {
			if away.From <= moment && moment < away.To && away.To <= e.Max(first.Start) {
				weigh(Decision{Kind: AtLeast, X: first.Start, Value: away.To}, NoSolution+1)
			}
		}
	}
	return best
}

// changeOver makes time between two tasks, unless another can come between them and may need less.
// It is Done if a task that may do so has yet to choose its resources.
func (b *bookings) changeOver(r *propagator.Booking, first, second *propagator.Claim, ready int) Decision {
	e := b.space.Engine
	if before, known := b.order(first, second); !known {
		return separate(first, second)
	} else if !before {
		// Then they must run the other way round.
		if _, known = b.order(second, first); !known {
			return separate(second, first)
		}
		return Decision{Kind: DeadEnd}
	}
	for i := 0; i < len(r.Claims) && r.Shortest(first.Task, second.Task) < r.Changeovers.Between(first.Task, second.Task); i++ {
		switch other := &r.Claims[i]; {
		case other == first || other == second:
		case other.Amount == 0 && slices.ContainsFunc(other.Unknowns()[1:], func(x int) bool { return !e.Fixed(x) }):
			return Decision{}
		case other.Amount > 0:
			if d := b.between(first, other, second); d.Kind != Done {
				return d
			}
		}
	}
	if ready > e.Max(second.Start) {
		return Decision{Kind: DeadEnd}
	}
	return Decision{Kind: AtLeast, X: second.Start, Value: ready}
}

// between is the next decision on whether a task runs between two others. It is Done if it surely does not.
func (b *bookings) between(first, other, second *propagator.Claim) Decision {
	open := Decision{}
	for _, pair := range [2][2]*propagator.Claim{{first, other}, {other, second}} {
		// Of two tasks that have started, only the starts are in order.
		if pair[0].Progress != nil && pair[1].Progress != nil {
			if b.space.Engine.Min(pair[1].Start) < b.space.Engine.Min(pair[0].Start) {
				return Decision{}
			}
		} else if before, known := b.order(pair[0], pair[1]); !known {
			open = separate(pair[0], pair[1])
		} else if !before {
			return Decision{}
		}
	}
	return open
}
