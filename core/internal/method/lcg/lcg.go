// Package lcg searches with the solver that learns. It goes in episodes, each from the root, and all of them keep what the others have learned.
//
// An episode's assumptions are decisions, so every clause holds for all solutions that beat the incumbent. No neighbour or repair is ever judged by a clause.
package lcg

import (
	"cmp"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/encoding"
	"github.com/leeway-solver/leeway/core/internal/cp/learning"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
)

// Name is that of the method.
const Name = "learning"

// Method improves a run, and bounds it.
type Method struct {
	run  *search.Run
	goal Goal
	*encoding.Encoding
	// merit is that of a solution, and beaten what the solver already demands to exceed.
	merit  encoding.View
	beaten int
	// encoded is the number of variables that state the problem.
	encoded int
	// spent is the work of its turns so far.
	spent int
	// episode is the one under way, or nil.
	episode *episode
	plan    plan
	retired bool
	// HasRival says that a fast local search does the improving, so that this one is mostly for proofs.
	HasRival bool
	// OnOpen, if set, is called once the problem is encoded.
	OnOpen func(*encoding.Encoding)
}

// New returns the method, which encodes the problem when it gets its first turn.
func New(run *search.Run, goal Goal) *Method {
	return &Method{run: run, goal: goal, beaten: search.NoSolution}
}

// Learns reports whether the method is at work, and can explain every constraint well.
func (m *Method) Learns() bool { return m.Encoding != nil && !m.retired && !m.Checks }

// Pace is how many failures of plain tree search it is worth for each tick. A conflict counts for more, the more decisions its clause leaves out.
func (m *Method) Pace() float64 {
	const prior = 20
	s := m.Stats
	reach := float64(s.Levels+prior) / float64(s.Glue+prior)
	return reach * reach * float64(s.Conflicts+prior) / float64(m.spent+search.TurnTicks)
}

func (m *Method) open() bool {
	p := m.run.Problem
	m.Encoding = encoding.New(p, m.run.Budget, m.goal.limitTime, func(e *encoding.Encoding) { m.merit = m.goal.merit(e) })
	if m.Encoding == nil {
		return false
	} else if m.OnOpen != nil {
		m.OnOpen(m.Encoding)
	}
	if m.merit.Var&^1 != learning.Zero {
		m.Follows(m.merit.Var)
	}
	if m.goal.favoursEarly {
		for _, start := range m.SettledByOrders() {
			m.Follows(start.Neg())
		}
	}
	// Where there is little to decide but starts, a timetable needs their values.
	for _, t := range slices.Concat(m.Shared...) {
		if p.Schedule != nil {
			m.NeverWaits(t.Start)
		}
	}
	m.SplitWatches()
	if m.encoded, m.plan = m.Size(), newPlan(m); m.run.Exchange != nil {
		m.OnShort = m.tell
	}
	if hint := m.goal.hint; hint != nil && m.Settle() {
		m.imitate(hint)
	}
	return true
}

// Turn implements search.Method.
func (m *Method) Turn() float64 {
	if m.Encoding == nil && !m.open() {
		return 0
	}
	before, b, began := m.Stats, m.run.Budget, m.run.Budget.Spent()
	for b.Spent() < began+search.TurnTicks && !m.retired && !m.run.Proved() {
		if !m.step() {
			break
		}
	}
	m.spent += b.Spent() - began
	m.run.Stats.Nodes += m.Stats.Decisions - before.Decisions
	m.run.Stats.Fails += m.Stats.Conflicts - before.Conflicts
	if m.Refuted {
		m.run.Prove(search.NoSolution)
	}
	if m.retired = m.retired || m.Refuted || m.Overrun; m.retired {
		m.Encoding, m.episode, m.plan = nil, nil, plan{}
		return 0
	}
	return 1
}

// step makes one decision, or ends or begins an episode. It returns false if the solver can go no further for now.
func (m *Method) step() bool {
	if !m.Settle() || m.run.Budget.Over() {
		return false
	}
	e := m.episode
	if e == nil {
		return m.begin()
	} else if m.Stats.Conflicts >= e.lastConflict {
		m.end(unfinished)
		return true
	}
	l := e.nextAssumption(m.Solver)
	if l == learning.True && e.suggested {
		l = m.suggestion()
	}
	if l == learning.True {
		l = m.Next(e.towardBest)
	}
	switch l {
	case learning.True:
		m.take()
	case learning.False:
		m.end(exhausted)
	default:
		m.run.Budget.Spend(60)
		m.Decide(l)
	}
	return true
}

// begin first demands more than the incumbent has, whoever has found it.
func (m *Method) begin() bool {
	if best := m.run.Merit.Value; m.run.Incumbent != nil && best > m.beaten {
		if best > m.plan.remembered {
			m.imitate(m.run.Incumbent)
		}
		m.beaten = best
		m.AddClause(m.merit.AtLeast(best + 1))
		return true
	}
	if m.adopt() {
		return true
	}
	if m.run.Prove(m.Span(m.merit).Max); m.plan.cores != nil {
		m.run.Prove(m.plan.cores.bound())
	}
	if m.plan.relaxation.turn(m) {
		return true
	}
	if m.IsFull() {
		m.Reduce()
	}
	if !m.run.Proved() {
		m.episode = m.plan.next()
	}
	return true
}

func (m *Method) end(how outcome) {
	var core []learning.Lit
	if e := m.episode; e.kind == coreSearch && how == exhausted {
		failed := e.assumptions[e.resume[len(e.resume)-1]]
		core = append(m.Culprits(failed), failed)
	}
	if m.Backtrack(0); core != nil {
		m.plan.cores.take(core)
	}
	m.plan.record(m.episode, how)
	m.episode = nil
}

func (m *Method) take() {
	values, merit := m.Values(), m.Span(m.merit).Min
	if m.run.Incumbent != nil {
		m.plan.gain = merit - m.run.Merit.Value
	}
	if merit >= m.run.Merit.Value {
		m.Remember()
		m.plan.remembered = merit
	}
	if merit > m.run.Merit.Value && m.goal.favoursEarly && m.run.Problem.Schedule != nil {
		m.offerEarliest(values)
	}
	// If the checker and the encoding ever differed, going on could prove what is false.
	m.retired = m.run.Offer(values, Name).Value != merit
	m.end(solved)
}

// offerEarliest starts the tasks of a schedule, in their order, as early as they fit. Search leaves them wherever they do no harm.
func (m *Method) offerEarliest(values []int) {
	p := m.run.Problem
	var starts []int
	for _, t := range p.Schedule.Tasks {
		starts = append(starts, t.Start)
	}
	slices.SortStableFunc(starts, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	isStart := make([]bool, len(values))
	for _, x := range starts {
		isStart[x] = true
	}
	m.Backtrack(0)
	for _, x := range p.Unknowns() {
		if !isStart[x] && !m.tryValue(x, values[x]) {
			return
		}
	}
	for _, x := range starts {
		if v := m.Views[x]; !m.try(v.AtMost(m.Span(v).Min)) {
			return
		}
	}
	m.run.Offer(m.Values(), Name)
}

// imitate decides as much of an assignment as holds, so that the solver's own variables get values to aim for.
func (m *Method) imitate(values []int) {
	for _, x := range m.run.Problem.Unknowns() {
		if !m.tryValue(x, values[x]) {
			break
		}
	}
	m.Remember()
	m.Backtrack(0)
}

// try decides a literal if it is open, and reports whether the solver can go on.
func (m *Method) try(l learning.Lit) bool {
	if m.Holds(l) || m.Fails(l) {
		return true
	}
	m.Decide(l)
	return m.Settle()
}

func (m *Method) tryValue(x, value int) bool {
	return m.try(m.Views[x].AtLeast(value)) && m.try(m.Views[x].AtMost(value))
}
