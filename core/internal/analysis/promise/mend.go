package promise

import (
	"github.com/leeway-solver/leeway/core/internal/goal/reliable"
	"github.com/leeway-solver/leeway/core/internal/method/descent"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Mend is Keep for a repair, whose problem allows only solutions that are as near to the old one as the first.
// New orders would be too far from that. So buffers go to the tasks that have moved anyway, and descent tries others in their place.
func (s *Search) Mend(promise reliable.Promise, old []int) {
	near := s.Problem
	descend := func(share float64) {
		ticks := int(share * float64(s.Budget.Left()))
		descent.Improve(s.Goal, s.Goal.Incumbent, old, 40*len(s.Tasks), ticks/2)
		descent.Explore(s.Goal, old, 10*len(s.Tasks), ticks/2)
	}
	if s.open(reliable.New(s.Effort, s.Workspace, promise)); !s.Goal.Kept() {
		descend(0.3)
		s.settleForLess()
	}
	for round := 0; round < 2 && s.Goal.Kept() && !s.Budget.Over(); round++ {
		s.Restrict(near.With(s.pins(s.Goal.Incumbent, old)...))
		s.best = nil
		s.consider(s.candidateOf(s.Goal.Incumbent), nil)
		s.polish(s.Budget.Left() / 4)
		s.Restrict(near)
		descend(0.5)
	}
}

// pins holds the tasks that a solution has left where they were.
func (s *Search) pins(values, old []int) (pins []model.Constraint) {
	for i := range s.Tasks {
		if t := &s.Tasks[i]; !reliable.Differs(t, values, old) {
			pins = append(pins, model.Constraint{Rule: &model.Linear{Terms: []model.Term{{Coefficient: 1, Variable: t.Start}}, Relation: model.Equal, Constant: old[t.Start]}})
		}
	}
	return pins
}
