package model

// Features is a set of what a schedule has beyond durations, machines, capacities, breaks, After, releases and deadlines.
// Each method says which of them it takes, so a new one reaches no method until that is taught it.
type Features uint32

// The features.
const (
	// WithPauses is for tasks whose length depends on when they start.
	WithPauses Features = 1 << iota
	// WithoutPauses is for tasks that must fit in one stretch of the clock.
	WithoutPauses
	WithProgress
	WithGroups
	WithModes
	WithStocks
	// WithBookings is for resources that are more than a capacity: they have changeovers or partial breaks, or tasks with any of the above.
	WithBookings
	WithLinks
	WithDues
)

// Features is none for a problem that is no schedule.
func (p *Problem) Features() Features {
	if p.Schedule == nil {
		return 0
	}
	return p.Schedule.features
}

// Extended reports whether the schedule has any feature.
func (s *Schedule) Extended() bool { return s.features != 0 }

// Simple reports whether plain inequalities and resources can say all about the task.
func (t *Task) Simple() bool { return t.features()&^WithoutPauses == 0 }

func (t *Task) features() Features {
	return WithPauses.when(t.Stretches) | WithoutPauses.when(t.Pausing == NeverPauses && t.schedule.Clock != nil) |
		WithProgress.when(t.Progress != nil) | WithGroups.when(t.Crews != nil) | WithModes.when(t.Modes != nil && t.Machines == nil)
}

func (f Features) when(present bool) Features { return f * Features(truth(present)) }
