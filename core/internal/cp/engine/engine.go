// Package engine keeps the domains of variables, and runs propagators until none can narrow them more.
//
// A narrow domain is a bitset over the ranks of its values. A wide one is only its two bounds, so it
// costs the same whatever its width, and ignores the removal of a value between them.
//
// Every function that narrows a domain returns false when it would empty it. That is a failure,
// and the caller must then leave the level.
package engine

import "github.com/leeway-solver/leeway/core/internal/base/budget"

// Engine is the state of a search.
type Engine struct {
	Budget *budget.Budget
	// Ints and Words hold the sizes and bitsets of domains, and whatever state propagators add.
	Ints  Trailed[int]
	Words Trailed[uint64]

	bounds    Trailed[int] // the least value of x at 2x, and the greatest at 2x+1
	variables []variable
	posted    []posted
	queues    [priorities]queue
	// levels holds the number of propagators at each Save.
	levels []int
	eras   int
	// chainBase makes every chain of an earlier Propagate count as empty.
	chainBase int
}

// New returns an engine without variables, which charges its work to the budget.
func New(b *budget.Budget) *Engine { return &Engine{Budget: b} }

// Depth is the number of open levels.
func (e *Engine) Depth() int { return len(e.levels) }

// Save opens a level. Propagate must have succeeded since the last change.
func (e *Engine) Save() {
	e.eras++
	e.levels = append(e.levels, len(e.posted))
	e.bounds.save(e.eras)
	e.Ints.save(e.eras)
	e.Words.save(e.eras)
}

// Restore leaves a level: it undoes its changes, and drops the propagators that were posted in it.
func (e *Engine) Restore() {
	e.clearQueues()
	top := len(e.levels) - 1
	for len(e.posted) > e.levels[top] {
		e.dropLast()
	}
	e.levels = e.levels[:top]
	e.bounds.restore()
	e.Ints.restore()
	e.Words.restore()
}

// RestoreTo leaves levels until depth are open.
func (e *Engine) RestoreTo(depth int) {
	for e.Depth() > depth {
		e.Restore()
	}
}
