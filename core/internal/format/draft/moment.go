package draft

import (
	"math"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// This file places moments in a schedule that is already built.

// In is the last step of a schedule that is not after the moment. Finer is 1 if the moment is that step, and otherwise
// the number of parts that each step would need, which is 0 if that is too many. The schedule must be dated if the moment is.
func (m *Moment) In(s *model.Schedule, isEnd bool) (step, finer int) {
	if m.Date != nil {
		ticks, perStep := s.Clock.Steps(*m.Date, isEnd)
		return interval.FloorDiv(ticks, perStep), perStep / interval.GCD(ticks, perStep)
	} else if step, whole := model.InSteps(m.Time, s.Steps()); whole {
		return step, 1
	}
	parts := Denominator(m.Time)
	return int(min(math.Floor(m.Time*float64(s.Steps())), model.MaxDerived)), parts / interval.GCD(parts, s.Steps())
}

// At is a step as a moment: a date, if the schedule has one that is exact.
func At(s *model.Schedule, step int, isEnd bool) *Moment {
	if c := s.Clock; c != nil && c.Tick(step, isEnd) >= 0 && c.Tick(step, isEnd)%c.Minute == 0 && step <= s.Latest() {
		return &Moment{Date: new(c.Date(c.Tick(step, isEnd)))}
	}
	return &Moment{Time: s.InUnits(step)}
}

// Refinement is the least number of parts of a step in which some moments are all whole. Its zero value is none.
type Refinement struct{ parts int }

// Admit makes room for a moment that needs so many parts, as In gives them.
func (r *Refinement) Admit(finer int) {
	if parts := r.Parts(); finer > 1 && parts <= model.MaxScale {
		r.parts = parts / interval.GCD(parts, finer) * finer
	}
}

// Parts is the answer.
func (r *Refinement) Parts() int { return max(r.parts, 1) }
