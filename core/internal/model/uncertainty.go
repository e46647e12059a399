package model

import "slices"

// What may happen to a plan binds no solution. Forecasts and the goal reliable read it. All times are in steps, and not rounded.

// Estimates are the least and the most that a task may take. Its duration is the most likely.
type Estimates struct{ Optimistic, Pessimistic float64 }

// Risk is an event that hits several tasks at once. It multiplies their durations by Factor, and then Adds to them.
type Risk struct {
	Name                 string
	Chance, Factor, Adds float64
	// Tasks are hit, and so is any task that uses one of the Resources, which are no groups.
	Tasks, Resources []int
}

// Failures says how often a resource fails while it works, and for how long. Both are means.
type Failures struct{ Every, Lasts float64 }

// HasEstimates reports whether any task has its own.
func (s *Schedule) HasEstimates() bool {
	return slices.ContainsFunc(s.Tasks, func(t Task) bool { return t.Estimates != nil })
}
