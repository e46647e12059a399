// Package measure scores one solution, from the definitions and with the plain checker's rules.
//
// A value of x fits if it is in x's domain and every constraint holds when x alone takes it.
// The neighbours of x are the fitting values next to its own (Climent et al. 2014, equations 1 and 2).
package measure

import (
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

// Direction says on which side of a value neighbours count.
type Direction uint8

// The directions.
const (
	Both Direction = iota
	Up
	Down
)

// Scoring is the choice of what to count.
type Scoring struct {
	K         int
	Direction Direction
	// ByRank makes neighbours the next values of the domain, not the next integers.
	ByRank bool
	// Brittle lists the variables that are scored. None is derived.
	Brittle []int
}

// Neighbours counts the neighbours of a variable that has room for so many steps up and down.
func (s *Scoring) Neighbours(up, down int) int {
	switch s.Direction {
	case Up:
		return min(s.K, up)
	case Down:
		return min(s.K, down)
	}
	// A value counts only if all nearer values fit, on both sides.
	return min(s.K, up, down+1) + min(s.K, down, up+1)
}

// Reach is how many steps can matter in the direction of sign: K, or none.
func (s *Scoring) Reach(sign int) int {
	if sign > 0 && s.Direction == Down || sign < 0 && s.Direction == Up {
		return 0
	}
	return s.K
}

// Ceiling is the score of a solution in which nothing lacks room.
func (s *Scoring) Ceiling() int { return len(s.Brittle) * s.Neighbours(s.K, s.K) }

// Run counts the steps that stay inside the domain, from v in the direction of sign, up to Reach.
func (s *Scoring) Run(domain *model.Domain, v, sign int) int {
	rank, _ := domain.Rank(v)
	if sign > 0 {
		rank = domain.Size() - 1 - rank
	}
	steps := min(s.Reach(sign), rank)
	if s.ByRank || domain.Dense() {
		return steps
	}
	run := 0
	for run < steps && domain.Has(v+sign*(run+1)) {
		run++
	}
	return run
}

// Step is the value so many steps from v, which must be within Run.
func Step(domain *model.Domain, v, steps int) int {
	rank, _ := domain.Rank(v)
	return domain.At(rank + steps)
}

// Summary is the measures of a whole solution.
type Summary struct {
	Score   int
	Buffers int
	// Squares sums the squared neighbour counts. At equal scores, fewer squares is more even.
	Squares float64
	count   int
}

// Add counts in one variable.
func (s *Summary) Add(neighbours int) {
	s.count++
	s.Score += neighbours
	s.Buffers += min(neighbours, 1)
	s.Squares += float64(neighbours * neighbours)
}

// Evenness is the mean of the neighbour counts less a quarter of their standard deviation.
func (s *Summary) Evenness() float64 {
	if s.count == 0 {
		return 0
	}
	mean := float64(s.Score) / float64(s.count)
	return mean - 0.25*math.Sqrt(max(s.Squares/float64(s.count)-mean*mean, 0))
}

// Beats reports whether this solution is the more robust.
func (s *Summary) Beats(other Summary) bool {
	return s.Score > other.Score || s.Score == other.Score && s.Squares < other.Squares
}

// Room is how far a variable can move one way, and what stops it.
type Room struct {
	Steps int
	// EndedBy is the number of a constraint, EndedByDomain or EndedByReach.
	EndedBy int
}

// What ends a room when no constraint does.
const (
	EndedByDomain = -1
	EndedByReach  = -2
)

// Meter measures solutions of one problem.
type Meter struct {
	problem *model.Problem
	scoring *Scoring
	watches [][]watch // by variable
	// surveys has, by constraint, those that have been made of the present solution.
	surveys []func(position, sign, limit int) int
	scratch []int
	moves   moves
	work    int
}

// watch is a constraint that a variable's moves can break.
type watch struct {
	constraint     int
	position, size int
	// derived must be recomputed after each move. If there are none, the variable is in the scope itself.
	derived []int
}

// NewMeter prepares to measure solutions of the problem.
func NewMeter(p *model.Problem, scoring *Scoring) *Meter {
	m := &Meter{problem: p, scoring: scoring, watches: make([][]watch, len(p.Variables))}
	m.surveys = make([]func(int, int, int) int, len(p.Constraints))
	tracer, footprints, counts := model.NewTracer(p), make([]model.Footprint, len(p.Constraints)), make([]int, len(p.Variables))
	m.moves.tracer = tracer
	for c, constraint := range p.Constraints {
		if !constraint.SymmetryBreaking {
			footprints[c] = tracer.Trace(constraint.Scope())
		}
		for _, x := range footprints[c].Unknowns {
			counts[x]++
		}
	}
	for x, count := range counts {
		m.watches[x] = make([]watch, 0, count)
	}
	// Rules that know their room go first, and so shorten the walk of those that must try each value.
	for _, knowing := range []bool{true, false} {
		for c, footprint := range footprints {
			if knowsRoom(p.Constraints[c].Rule, footprint) != knowing {
				continue
			}
			for position, x := range footprint.Unknowns {
				m.watches[x] = append(m.watches[x], watch{c, position, len(footprint.Unknowns), footprint.Derived})
			}
		}
	}
	return m
}

func knowsRoom(rule model.Rule, footprint model.Footprint) bool {
	switch rule.(type) {
	case model.KnowsRoom, model.Surveying:
		return len(footprint.Derived) == 0
	}
	return false
}

// Summarize measures a solution. If visit is not nil, it is shown each brittle variable's rooms.
func (m *Meter) Summarize(values []int, visit func(x int, up, down Room)) Summary {
	m.scratch, m.work = append(m.scratch[:0], values...), 0
	clear(m.surveys)
	var summary Summary
	for _, x := range m.scoring.Brittle {
		up, down := m.room(x, 1), m.room(x, -1)
		summary.Add(m.scoring.Neighbours(up.Steps, down.Steps))
		if visit != nil {
			visit(x, up, down)
		}
	}
	return summary
}

// Alone sums the neighbours that some variables would have if this were the only constraint.
// It is -1 if the constraint does not hold.
func (m *Meter) Alone(values []int, constraint int, footprint model.Footprint, variables []int) (total int) {
	own := m.scratch
	defer func() { m.scratch = own }()
	m.scratch, m.work = values, 100
	m.moves.begin(-1)
	if m.problem.DeriveOnly(footprint.Derived, values); !m.problem.Constraints[constraint].Holds(values) {
		return -1
	}
	m.surveys[constraint] = nil
	for _, x := range variables {
		w := watch{constraint, slices.Index(footprint.Unknowns, x), len(footprint.Unknowns), footprint.Derived}
		steps := func(sign int) int {
			return m.allowedBy(w, x, sign, m.run(x, sign))
		}
		total += m.scoring.Neighbours(steps(1), steps(-1))
	}
	return total
}

// Work is the number of ticks that the last measurement took.
func (m *Meter) Work() int { return m.work }

// run is Scoring.Run for x, in its own steps.
func (m *Meter) run(x, sign int) int {
	v, own := &m.problem.Variables[x], m.scratch[x]
	working := v.Task.StepsIn(m.scratch)
	if working == nil {
		return m.scoring.Run(&v.Domain, own, sign)
	} else if sign > 0 {
		return min(m.scoring.Reach(sign), stepsWithin(working, own, sign, v.Domain.Max-own))
	}
	return min(m.scoring.Reach(sign), stepsWithin(working, own, sign, own-v.Domain.Min))
}

// stepsWithin counts the open moments that lie within some distance of one, on one side.
func stepsWithin(working *calendar.Calendar, own, sign, distance int) int {
	if sign > 0 {
		return working.Worked(own+distance+1) - working.Worked(own+1)
	}
	return working.Worked(own) - working.Worked(own-distance)
}

func (m *Meter) room(x, sign int) Room {
	room := Room{m.run(x, sign), EndedByReach}
	if room.Steps < m.scoring.Reach(sign) {
		room.EndedBy = EndedByDomain
	}
	if m.moves.begin(x); m.problem.Variables[x].Task.StepsIn(m.scratch) != nil {
		m.moves.begin(-1) // its walks may skip steps
	}
	for _, w := range m.watches[x] {
		if room.Steps == 0 {
			break
		}
		if steps := m.allowedBy(w, x, sign, room.Steps); steps < room.Steps {
			room = Room{steps, w.constraint}
		}
	}
	return room
}

// allowedBy counts the steps, up to limit, that one constraint lets x take. A task that has working hours steps through those alone.
func (m *Meter) allowedBy(w watch, x, sign, limit int) int {
	v, own, steps := &m.problem.Variables[x], m.scratch[x], 0
	working := v.Task.StepsIn(m.scratch)
	if working == nil {
		if steps, known := m.knownRoom(w, x, sign, limit); known {
			return steps
		}
		return m.walk(w, x, 0, limit, func(steps int) int { return Step(&v.Domain, own, sign*steps) })
	}
	at := func(steps int) int { return working.Opening(working.Worked(own) + sign*steps) }
	if distance, known := m.knownRoom(w, x, sign, sign*(at(limit)-own)); known {
		// If the rule first fails in closed hours, it may hold again beyond them.
		if steps = stepsWithin(working, own, sign, distance); at(steps+1) == own+sign*(distance+1) {
			return steps
		}
	}
	return m.walk(w, x, steps, limit, at)
}

// knownRoom asks the rule how far x can move, if it can tell.
func (m *Meter) knownRoom(w watch, x, sign, limit int) (int, bool) {
	rule := m.problem.Constraints[w.constraint].Rule
	direct := w.derived == nil && (!m.scoring.ByRank || m.problem.Variables[x].Domain.Dense())
	if surveying, ok := rule.(model.Surveying); ok && direct {
		if m.work += 50; m.surveys[w.constraint] == nil {
			m.surveys[w.constraint], m.work = surveying.Survey(m.scratch), m.work+100*w.size
		}
		return m.surveys[w.constraint](w.position, sign, limit), true
	}
	m.work += 10 + 2*w.size
	if knowing, ok := rule.(model.KnowsRoom); ok && direct {
		return knowing.Room(m.scratch, x, sign, limit)
	}
	return 0, false
}

// walk tries the values that at gives, from those after so many steps on, and counts the steps that hold.
func (m *Meter) walk(w watch, x, steps, limit int, at func(steps int) int) int {
	rule, own := m.problem.Constraints[w.constraint].Rule, m.scratch[x]
	isKept := m.moves.suits(w, x, limit)
	move := func(steps, value int) {
		if m.scratch[x] = value; isKept {
			m.moves.derive(m.problem, steps, m.scratch)
		} else {
			m.problem.DeriveOnly(w.derived, m.scratch)
		}
	}
	if isKept {
		move(0, own)
	}
	for ; steps < limit; steps++ {
		m.work += 100 + 10*w.size
		if move(steps+1, at(steps+1)); !rule.Holds(m.scratch) {
			break
		}
	}
	move(0, own)
	return steps
}
