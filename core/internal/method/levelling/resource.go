package levelling

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// resource has the bookings of the tasks that are placed. They are taken back in the reverse order.
type resource struct {
	*model.Resource
	// single says that it takes one task at a time. Spans then has them in order, and otherwise levels has the load.
	single bool
	spans  []span
	levels []level
	// taken is what is used up of a stock.
	taken int
}

type span struct {
	start, end, node int
	task             *model.Task
}

// level is the load from one moment until the next level's. Freer is a task that ends at that moment, or none.
type level struct{ from, load, freer int }

func newResources(s *model.Schedule, unlimited bool) []resource {
	resources := make([]resource, len(s.Resources))
	for i := range resources {
		r := &resources[i]
		r.Resource, r.levels = &s.Resources[i], []level{{-calendar.Forever, 0, none}, {2 * calendar.Forever, 0, none}}
		r.single = !unlimited && r.Members == nil && (r.Away() == nil || r.Changeovers != nil)
		for _, away := range r.Away() {
			r.change(span{start: away.From, end: away.To, node: none}, away.Amount)
		}
	}
	for i := range s.Tasks {
		for rank := range s.Tasks[i].ModeCount() {
			mode := s.Tasks[i].Mode(rank)
			for _, need := range mode.Needs {
				users, amount := []int{need.Resource}, need.Amount
				if members := s.Resources[need.Resource].Members; members != nil {
					users = members
					_, amount = s.SeatsIn(mode, need.Resource)
				}
				for _, r := range users {
					resources[r].single = resources[r].single && (amount == 0 || 2*amount > s.Resources[r].Capacity)
				}
			}
		}
	}
	return resources
}

// spanAfter finds the first span that ends after a moment. That is mostly one of the last few.
func (r *resource) spanAfter(moment int) int {
	low, high := 0, len(r.spans)
	for probes := 0; probes < 3 && high > 0; probes++ {
		if r.spans[high-1].end <= moment {
			return high
		}
		high--
	}
	for low < high {
		if middle := (low + high) >> 1; r.spans[middle].end <= moment {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// levelAt finds the level that holds a moment.
func (r *resource) levelAt(moment int) int {
	low, high := 0, len(r.levels)-1
	for low < high {
		if middle := (low + high + 1) >> 1; r.levels[middle].from <= moment {
			low = middle
		} else {
			high = middle - 1
		}
	}
	return low
}

// firstGap is the start of the wanted span, if that fits. Otherwise it is the next start that may fit, given that the task takes
// at least the length, with the task that is last in its way.
func (r *resource) firstGap(wanted span, length, amount int) (start, blocker int) {
	if amount > r.Capacity {
		return calendar.Forever, none
	} else if !r.single || len(r.levels) > 2 {
		if start, blocker = r.firstRoom(wanted, length, amount); !r.single || start > wanted.start {
			return start, blocker
		}
	}
	start, blocker = wanted.start, none
	for at, end := r.spanAfter(start), wanted.end; ; at++ {
		if r.Changeovers != nil && at > 0 {
			if ready := r.ReadyAfter(r.spans[at-1].task, r.spans[at-1].end, wanted.task); ready > start {
				start, end, blocker = ready, ready+length, r.spans[at-1].node
			}
		}
		if at == len(r.spans) {
			return start, blocker
		}
		next := &r.spans[at]
		if end <= next.start && (r.Changeovers == nil || next.task.Progress != nil || r.ReadyAfter(wanted.task, end, next.task) <= next.start) {
			return start, blocker
		}
		start, end, blocker = next.end, next.end+length, next.node
	}
}

func (r *resource) firstRoom(wanted span, length, amount int) (start, blocker int) {
	start, blocker = wanted.start, none
	for at, end := r.levelAt(start), wanted.end; r.levels[at].from < end && start < calendar.Forever; at++ {
		if r.levels[at].load+amount > r.Capacity {
			start, blocker = r.levels[at+1].from, r.levels[at+1].freer
			end = start + length
		}
	}
	return start, blocker
}

// idleBefore is how long a resource that takes one task at a time stands before a moment.
func (r *resource) idleBefore(moment int) int {
	if at := r.spanAfter(moment); at > 0 {
		return moment - r.spans[at-1].end
	}
	return moment
}

func (r *resource) book(s span, amount int) {
	switch {
	case r.Stock:
		r.taken += amount
	case s.start == s.end:
	case r.single:
		at := r.spanAfter(s.start)
		r.spans = append(r.spans, s)
		copy(r.spans[at+1:], r.spans[at:])
		r.spans[at] = s
	default:
		r.change(s, amount)
	}
}

func (r *resource) cancel(s span, amount int) {
	switch {
	case r.Stock:
		r.taken -= amount
	case s.start == s.end:
	case r.single:
		at := r.spanAfter(s.start)
		r.spans = append(r.spans[:at], r.spans[at+1:]...)
	default:
		r.change(s, -amount)
	}
}

// force books a span for good, even if it overlaps others, as what has happened may.
func (r *resource) force(s span, amount int) {
	if r.Stock || !r.single || s.start == s.end {
		r.book(s, amount)
		return
	}
	r.spans = append(r.spans, s)
	slices.SortStableFunc(r.spans, func(a, b span) int { return a.start - b.start })
	for i := 1; i < len(r.spans); i++ {
		r.spans[i].end = max(r.spans[i].end, r.spans[i-1].end)
	}
}

// change adds to the load, and keeps no level that equals the one before it.
func (r *resource) change(s span, by int) {
	first := r.split(s.start)
	last := r.split(s.end)
	for at := first; at < last; at++ {
		r.levels[at].load += by
	}
	if by > 0 {
		r.levels[last].freer = s.node
	} else if r.levels[last].freer == s.node {
		r.levels[last].freer = none
	}
	for _, at := range [2]int{last, first} {
		if by < 0 && r.levels[at].load == r.levels[at-1].load && r.levels[at].freer == none {
			r.levels = append(r.levels[:at], r.levels[at+1:]...)
		}
	}
}

func (r *resource) split(moment int) int {
	at := r.levelAt(moment)
	if r.levels[at].from == moment {
		return at
	}
	r.levels = slices.Insert(r.levels, at+1, level{moment, r.levels[at].load, none})
	return at + 1
}
