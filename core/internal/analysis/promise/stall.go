package promise

import (
	"math"

	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
)

// stall tells when a search has long had nothing to show, so that a small plan need not use all its time.
type stall struct {
	budget           *budget.Budget
	patience, rounds int
	merit            search.Merit
	// The search began at one tick, and has last gained at another.
	began, gained int
}

func newStall(b *budget.Budget, tasks int, merit search.Merit) *stall {
	return &stall{budget: b, patience: 30 + tasks*tasks/2, merit: merit, began: b.Spent(), gained: b.Spent()}
}

// over counts one more round.
func (s *stall) over(merit search.Merit) bool {
	const noticeable = 0.002
	if s.rounds++; merit.Value != s.merit.Value || merit.TieBreak-s.merit.TieBreak > noticeable*math.Abs(s.merit.TieBreak) {
		s.merit, s.rounds, s.gained = merit, 0, s.budget.Spent()
	}
	return s.rounds > s.patience && s.budget.Spent()-s.gained > s.gained-s.began
}
