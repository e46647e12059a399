package repairmac

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/super"
)

// Plans lists the breaks among the past variables of a space of repair-MAC, with the repairs that it holds.
func Plans(s *search.Space) (plans []super.Break) {
	m, e := s.Owner.(*repairMAC), s.Engine
	for i, broken := range m.watcher.Breaks {
		plan, state := super.Break{Broken: broken}, m.states[i]
		if e.Ints.Get(m.watcher.Sizes+i) > m.Rules.B {
			plans = append(plans, plan)
			continue
		}
		for level, x := range m.past[:e.Ints.Get(state)] {
			if v := e.Ints.Get(state + 2 + level); v != e.Min(x) {
				plan.Repair = append(plan.Repair, super.Change{X: x, Value: v})
			}
		}
		if plan.Repair != nil {
			plans = append(plans, plan)
		}
	}
	return plans
}

// CutByRepairs reports whether so many breaks have lost their repairs that such a space cannot reach a merit.
func CutByRepairs(s *search.Space, merit int) bool {
	m := s.Owner.(*repairMAC)
	lost := slices.DeleteFunc(Plans(s), func(b super.Break) bool { return b.Repair != nil || len(b.Broken) > 1 })
	return m.MeritOf(len(m.Rules.Brittle)-len(lost), false, 0, 0) < merit
}
