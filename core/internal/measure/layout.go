package measure

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// layout is a schedule's tasks as one solution has them.
type layout struct {
	*model.Schedule
	starts, ends, durations []int
	working                 []*calendar.Calendar
	// loads leaves out stocks, and is empty for a task that takes no time.
	loads [][]model.Need
	// order lists the tasks by their starts. At equal starts, links point forward.
	order []int
}

func newLayout(s *model.Schedule, values []int) *layout {
	n := len(s.Tasks)
	l := &layout{
		Schedule: s, starts: make([]int, n), ends: make([]int, n), durations: make([]int, n),
		working: make([]*calendar.Calendar, n), loads: make([][]model.Need, n), order: s.InLinkOrder(),
	}
	for i := range s.Tasks {
		t := &s.Tasks[i]
		l.starts[i], l.ends[i], l.durations[i], l.working[i] = values[t.Start], t.EndIn(values), t.DurationIn(values), t.WorkingIn(values)
		if l.starts[i] < l.ends[i] {
			l.loads[i] = slices.DeleteFunc(t.Loads(nil, values), func(load model.Need) bool { return s.Resources[load.Resource].Stock })
		}
	}
	slices.SortStableFunc(l.order, func(i, j int) int { return l.starts[i] - l.starts[j] })
	return l
}
