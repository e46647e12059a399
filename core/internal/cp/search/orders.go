package search

import (
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
)

// mostRivals is how many of the tasks that overlap one task are weighed against it.
const mostRivals = 6

// resource is a rule on a resource, with its uses in order of earliest start.
type resource struct {
	*model.Sharing
	unary  bool
	sorted []model.Use
}

// resources lists the rules of the problem that order tasks.
func resources(p *model.Problem) []resource {
	var found []resource
	for _, c := range p.Constraints {
		if r, ok := c.Rule.(*model.Sharing); ok && !c.SymmetryBreaking {
			// Only unknowns have pads, and then only beside other unknowns.
			found = append(found, resource{r, r.Unary() && !p.AnyDerived(r.Scope()), slices.Clone(r.Uses)})
		}
	}
	return found
}

// starts lists the start of every task on the resources.
func starts(resources []resource) []int {
	var found []int
	for _, r := range resources {
		found = append(found, r.Scope()...)
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// Orders branches on the order of tasks. Of those that clash when all start at their earliest, it
// takes the pair with the least slack, and tries the order that leaves more (Smith and Cheng 1993).
type Orders struct {
	space     *Space
	resources []resource
	running   []model.Use

	path    []Step
	best    Decision
	urgency float64
}

// NewOrders branches on all the resources of the problem.
func NewOrders(s *Space) *Orders { return &Orders{space: s, resources: resources(s.Run.Problem)} }

// Next implements Brancher.
func (b *Orders) Next(path []Step) Decision {
	e := b.space.Engine
	if n := len(path); n > 0 && path[n-1].Refuted && (path[n-1].Kind == Sequence || path[n-1].Kind == Separate) {
		e.Blame(path[n-1].X)
		e.Blame(path[n-1].Y)
	}
	b.path, b.best, b.urgency = path, Decision{}, math.Inf(1)
	for _, r := range b.resources {
		slices.SortFunc(r.sorted, func(a, b model.Use) int { return e.Min(a.Start) - e.Min(b.Start) })
		e.Budget.Spend(40 * len(r.sorted))
		if r.unary {
			b.weighOverlaps(r)
		} else if !b.weighOverload(r) {
			return Decision{Kind: DeadEnd}
		}
	}
	return b.best
}

func (b *Orders) weighOverlaps(r resource) {
	e := b.space.Engine
	for i, first := range r.sorted {
		for _, second := range r.sorted[i+1 : min(i+1+mostRivals, len(r.sorted))] {
			if e.Min(first.Start)+b.lag(Sequence, first, second) <= e.Min(second.Start) {
				break
			}
			b.weigh(Sequence, first, second)
		}
	}
}

// weighOverload looks at the tasks that first overload the resource. It returns false if every two
// of them are bound to overlap, for then all of them do.
func (b *Orders) weighOverload(r resource) bool {
	e := b.space.Engine
	b.running = b.running[:0]
	for _, use := range r.sorted {
		load := use.Demand
		b.running = slices.DeleteFunc(b.running, func(u model.Use) bool { return e.Min(u.Start)+u.Duration <= e.Min(use.Start) })
		for _, u := range b.running {
			load += u.Demand
		}
		if b.running = append(b.running, use); load <= r.Capacity {
			continue
		}
		e.Budget.Spend(len(b.running) * len(b.running) * (20 + len(b.path)))
		separable := false
		for i, first := range b.running {
			for _, second := range b.running[:i] {
				separable = b.weigh(Separate, first, second) || separable
			}
		}
		return separable
	}
	return true
}

// lag is the least time from the start of one task to that of the next.
func (b *Orders) lag(kind Kind, first, second model.Use) int {
	if kind == Separate {
		return first.Duration
	}
	e, pads := b.space.Engine, b.space.Poster.Pads
	return first.Duration + max(e.Min(pads[first.Start].Up), e.Min(pads[second.Start].Down))
}

// slack is the time to spare with the tasks in this order, or -1 if that order is impossible.
func (b *Orders) slack(kind Kind, first, second model.Use) int {
	e := b.space.Engine
	refuted := kind == Separate && slices.ContainsFunc(b.path, func(step Step) bool {
		return step.Refuted && step.Kind == Separate && step.X == first.Start && step.Y == second.Start && step.Value == first.Duration
	})
	if refuted {
		return -1
	}
	return max(e.Max(second.Start)-e.Min(first.Start)-b.lag(kind, first, second), -1)
}

// weigh keeps the pair if it is the most urgent so far, and reports whether it can be ordered at all.
func (b *Orders) weigh(kind Kind, first, second model.Use) bool {
	s := b.space
	forward, backward := b.slack(kind, first, second), b.slack(kind, second, first)
	if kind == Separate && max(forward, backward) < 0 {
		return false
	}
	weight := s.Engine.Weight(first.Start) + s.Engine.Weight(second.Start)
	urgency := float64(forward+2) * float64(backward+2) / (weight * weight)
	turn := backward > forward
	if s.Randomised {
		urgency *= 1 + s.Run.Random.Fraction()
		turn = s.Run.Random.Between(0, forward+backward+2) > forward
	}
	if s.Guide != nil {
		turn = s.Guide[second.Start] < s.Guide[first.Start]
	}
	if urgency < b.urgency {
		if forward < 0 || turn && backward >= 0 {
			first, second = second, first
		}
		b.urgency, b.best = urgency, Decision{Kind: kind, X: first.Start, Y: second.Start, Value: first.Duration, Back: second.Duration}
	}
	return true
}

// allEarliest tries every task at its earliest start, which saves a decision for each of them.
type allEarliest struct {
	space  *Space
	starts []int
}

func (b *allEarliest) Next(path []Step) Decision {
	for _, step := range slices.Backward(path) {
		if step.Kind == Earliest {
			return Decision{}
		} else if step.Kind >= Sequence {
			break
		}
	}
	if !slices.ContainsFunc(b.starts, func(x int) bool { return !b.space.Engine.Fixed(x) }) {
		return Decision{}
	}
	return Decision{Kind: Earliest, Many: b.starts}
}

// chronological starts next the task that can start first, and of those the one that must.
// It seldom fails when time is plentiful, but proves little.
type chronological struct {
	space  *Space
	starts []int
	// urgent turns the two criteria round. A job with limits on its waiting is then placed whole before the next is begun.
	urgent bool
}

func (b *chronological) Next([]Step) Decision {
	e, first := b.space.Engine, -1
	major, minor := e.Min, e.Max
	if b.urgent {
		major, minor = minor, major
	}
	e.Budget.Spend(3 * len(b.starts))
	for _, x := range b.starts {
		if !e.Fixed(x) && (first < 0 || major(x) < major(first) || major(x) == major(first) && minor(x) < minor(first)) {
			first = x
		}
	}
	if first < 0 {
		return Decision{}
	}
	return Decision{Kind: Assign, X: first, Value: e.Min(first)}
}
