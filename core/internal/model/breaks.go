package model

import (
	"cmp"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// prepareResources works out when each resource is away in whole or in part.
func (s *Schedule) prepareResources() {
	for g := range s.Resources {
		if group := &s.Resources[g]; group.Members != nil {
			group.Capacity = 0
			for _, m := range group.Members {
				group.Capacity += max(s.Resources[m].Capacity, s.Whole())
			}
			group.sortBreaks()
			for _, m := range group.Members {
				member := &s.Resources[m]
				if member.closed = append(member.closed, group.closed...); group.away != nil {
					member.pools = append(member.pools, g)
				}
			}
		}
	}
	for i := range s.Resources {
		if r := &s.Resources[i]; r.Members == nil && s.BreaksAreLoads {
			r.countBreaksAsLoads()
		} else if r.Members == nil {
			r.sortBreaks()
		}
	}
}

func (r *Resource) countBreaksAsLoads() {
	r.away, r.unbroken = slices.Clone(r.Shortages), r.Calendar
	for _, period := range calendar.Merged(r.Breaks) {
		r.away = append(r.away, Shortage{period, r.Capacity})
	}
}

func (r *Resource) sortBreaks() {
	r.away = r.Shortages
	levels := r.Levels(nil)
	r.closed, r.away = append(r.closed, r.Breaks...), nil
	for at, level := range levels[:len(levels)-1] {
		if period := (Period{From: level.From, To: levels[at+1].From}); level.Load > 0 && level.Load >= r.Capacity {
			r.closed = append(r.closed, period)
		} else if level.Load > 0 {
			r.away = append(r.away, Shortage{period, level.Load})
		}
	}
	// A break in its closed hours takes nothing from a task that pauses over them.
	r.closed = calendar.Merged(slices.DeleteFunc(r.closed, func(p Period) bool { return r.Calendar.Next(p.From) >= p.To }))
	r.unbroken = calendar.Both(r.Calendar, calendar.Except(r.closed))
	// Nor does a shortage at a time when the resource would not work anyway.
	if r.away = slices.DeleteFunc(r.away, func(s Shortage) bool { return r.unbroken.Next(s.From) >= s.To }); len(r.away) == 0 {
		r.away = nil
	}
}

// Closed lists the times in which all of the resource is away, in order.
func (r *Resource) Closed() []Period { return r.closed }

// Away lists the times in which only a part of the resource is away, in order.
func (r *Resource) Away() []Shortage { return r.away }

func (r *Resource) breakIndex(moment int) int {
	at, _ := slices.BinarySearchFunc(r.closed, moment+1, func(p Period, after int) int { return cmp.Compare(p.To, after) })
	return at
}

// BreakAfter is the first break that ends after a moment. If there is none, it lies beyond all time.
func (r *Resource) BreakAfter(moment int) Period {
	if at := r.breakIndex(moment); at < len(r.closed) {
		return r.closed[at]
	}
	return Period{From: interval.Huge, To: interval.Huge}
}

// BreakBefore is the last break that ends by a moment. If there is none, it lies before all time.
func (r *Resource) BreakBefore(moment int) Period {
	if at := r.breakIndex(moment); at > 0 {
		return r.closed[at-1]
	}
	return Period{From: -interval.Huge, To: -interval.Huge}
}
