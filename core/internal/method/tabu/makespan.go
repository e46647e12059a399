package tabu

import (
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// TabuName is the name of the method that shortens a schedule, or finds one that is on time.
const TabuName = "tabu"

const poolSize = 8

// evolution runs tabu searches: first from dispatched schedules, then from blends of the best.
type evolution struct {
	*tabu
	run  *search.Run
	pool pool
	// patience is how many moves in a row may fail to improve. It grows as the run goes on.
	patience, searches int
	running            bool
}

func newEvolution(s *Shop, run *search.Run) *evolution {
	return &evolution{tabu: newTabu(newGraph(s), run.Random), run: run, pool: pool{Shop: s, size: poolSize}, patience: 2000}
}

// advance makes moves for a turn, and reports whether it has reached an order that is on time.
func (e *evolution) advance() bool {
	if !e.running {
		e.restart()
	}
	b := e.run.Budget
	for until := b.Spent() + search.TurnTicks; e.least > 0 && b.Spent() < until; {
		work := e.step()
		if !b.Spend(work + 1) {
			break
		}
		if work == 0 || e.idle > e.patience+len(e.tasks) {
			e.pool.add(elite{starts: e.best, merit: -e.least}, len(e.tasks)/5)
			b.Spend(40 * len(e.tasks) * len(e.pool.elites))
			e.running = false
			e.searches++
			e.growPatience()
			break
		}
	}
	return e.least <= 0
}

func (e *evolution) growPatience() { e.patience = min(e.patience+e.patience/80, 50_000) }

func (e *evolution) restart() {
	if e.running = true; e.pool.full() {
		a, b, weight := e.pool.parents(e.random)
		e.load(e.offspring(a, b, weight))
	} else {
		e.load(e.dispatched(e.searches > 0))
	}
	e.run.Budget.Spend(400 * len(e.tasks))
	e.begin()
}

// offspring blends the orders of two elites, and takes each choice of a machine from one of them.
func (t *tabu) offspring(a, b elite, weight int) []int {
	keys := blend(a.starts, b.starts, weight)
	for i := len(t.tasks); i < len(keys); i++ {
		if keys[i] = b.starts[i]; t.random.Below(blendScale) < weight {
			keys[i] = a.starts[i]
		}
	}
	return keys
}

// dispatched is a schedule in which the task with the longest tail goes first, give or take some noise.
func (t *tabu) dispatched(noisy bool) []int {
	t.spread(noisy)
	urgency, lengths := t.reaches(after), make([]int, len(t.tasks))
	for v := range lengths {
		lengths[v] = t.nodes[v].length
		if urgency[v] += lengths[v]; noisy {
			urgency[v] += t.random.Between(0, 8*t.tasks[t.random.Below(len(t.tasks))].duration)
		}
	}
	return append(t.dispatch(lengths, urgency), t.choices...)
}

// makespanSearch minimises an objective such as the makespan. It treats one less than the best so far
// as one more deadline, so that real deadlines and breaks need no other handling.
type makespanSearch struct {
	*evolution
	// offsets has what each task's end adds up to in the objective, or never.
	offsets []int
	// target is the objective that the due times stand for.
	target  int
	aiming  bool
	offered []int
}

// ForObjective is the method for an ObjectiveRun, or for a PlainRun if the objective is nil.
// It is nil unless the objective is to minimise the greatest of some starts, each plus a constant.
func (s *Shop) ForObjective(run *search.Run, objective *model.Objective) search.Method {
	m := &makespanSearch{evolution: newEvolution(s, run)}
	if objective == nil {
		return m
	}
	rules, linear := s.expand(&model.Linear{Terms: []model.Term{{Coefficient: -objective.Sign(), Variable: objective.Variable}}})
	offsets := model.Offsets(rules, len(s.problem.Variables), never)
	if !linear || offsets == nil {
		return nil
	}
	for _, t := range s.tasks {
		if m.offsets = append(m.offsets, never); t.variable != none {
			m.offsets[len(m.offsets)-1] = offsets[t.variable] - t.duration
		}
	}
	return m
}

// Turn implements search.Method.
func (m *makespanSearch) Turn() float64 {
	found := false
	for until := m.run.Budget.Spent() + search.TurnTicks; m.run.Budget.Spent() < until && !m.run.Budget.Over(); {
		if !m.advance() {
			continue
		}
		found, m.offered = true, append(m.offered[:0], m.best...)
		if m.offsets == nil {
			m.running = false
			break
		}
		m.tighten()
		if m.run.Incumbent == nil || -m.target > m.run.Bound {
			break
		}
	}
	if found {
		m.run.Offer(m.values(m.offered), TabuName)
	}
	if m.run.Leads(TabuName) || m.Exact {
		return 1
	}
	return 0.05
}

// tighten aims at one less than the objective of the graph, which is on time.
func (m *makespanSearch) tighten() {
	objective := never
	for v, offset := range m.offsets {
		objective = max(objective, m.nodes[v].reach[before]+offset)
	}
	for i := range m.pool.elites {
		if m.aiming {
			m.pool.elites[i].merit -= m.target - (objective - 1)
		} else {
			m.pool.elites[i].merit = never
		}
	}
	m.target, m.aiming = objective-1, true
	for v, offset := range m.offsets {
		m.nodes[v].base[after] = max(-m.tasks[v].due, offset-m.target)
	}
	m.findEnds()
	m.refreshAll()
	m.late = m.lateness()
	m.least = m.late
	m.run.Budget.Spend(15 * len(m.tasks))
}
