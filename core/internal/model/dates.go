package model

import "slices"

// One step is both the last close and the next opening. This file says which of them a task means.

// Tick is when the task starts or ends on the wall clock, if that is at this step. The plan must be dated.
func (t *Task) Tick(isEnd bool, step int) int {
	if actual := t.actualTick(isEnd); actual != nil {
		return *actual
	}
	return t.schedule.Clock.Tick(step, t.closesWork(isEnd))
}

func (t *Task) actualTick(isEnd bool) *int {
	if t.Progress == nil {
		return nil
	}
	return t.Progress.Ticks[truth(isEnd)]
}

func (t *Task) closesWork(isEnd bool) bool {
	if t.Longest() == 0 {
		return !t.StartsWork
	}
	return isEnd
}

// Dates writes when the task starts and ends. The plan must be dated.
func (t *Task) Dates(start, end int) (startsAt, endsAt string) {
	clock, first := t.schedule.Clock, t.Tick(false, start)
	if t.Progress == nil && t.ReleaseTick > first {
		first = t.schedule.Clock.Tick(start, false)
	}
	return clock.Date(first).String(), clock.Date(max(first, t.Tick(true, end))).String()
}

// placeMilestones finds those that stand at an opening, because what they wait for may lie after the last close.
func (s *Schedule) placeMilestones() {
	if s.Clock == nil {
		return
	}
	waitsFor := make([][]*Link, len(s.Tasks))
	for _, link := range s.AllLinks() {
		for _, t := range link.Later.Tasks {
			waitsFor[t] = append(waitsFor[t], link)
		}
	}
	for _, link := range s.Links {
		for _, t := range s.Pick(link.Earlier.Tasks) {
			t.StartsWork = t.StartsWork || link.Elapsed && t.Release > 0
		}
	}
	for _, i := range s.InLinkOrder() {
		s.Tasks[i].StartsWork = s.Tasks[i].StartsWork || s.Tasks[i].Longest() == 0 && slices.ContainsFunc(waitsFor[i], func(link *Link) bool {
			opens := func(t int) bool { return !s.Tasks[t].closesWork(link.Earlier.IsEnd) }
			return !link.Backward && (link.Elapsed || link.Lag == 0 && slices.ContainsFunc(link.Earlier.Tasks, opens))
		})
	}
}
