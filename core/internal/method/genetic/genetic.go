package genetic

import (
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// GeneticName is the name of the method that breeds schedules.
const GeneticName = "genetic"

// These were chosen by trials on random projects; the results change little near them.
const (
	firstSize = 20
	// A population stalls after so many children for each member that are not its fittest.
	patience = 200
	// A child has up to so many tasks shifted in its order, and so many pads changed.
	mostShifts, mostFlips = 3, 5
	// Schedules are alike if fewer than this percentage of their starts differ.
	alike = 80
	// What a unit of time costs when a schedule is late, and gains when it is early, relative to its worth.
	latePrice, earlyPrice = 3.5, 0.4
)

// individual is a schedule in which each task is followed by a pad that nothing else may use.
type individual struct {
	starts, pads []int
	// late is by how much it misses its due times, and merit its score or its negated objective.
	late, merit int
	fitness     float64
}

// genetic breeds schedules. A child has the order of one parent, but within a window of time that of the other
// (Debels and Vanhoucke 2007), and is then justified. When the population stalls, a larger one starts afresh.
type genetic struct {
	*generator
	run *search.Run
	// scoring is set if the merit is the score, and offsets, which turn starts into the objective, if it is that.
	scoring *measure.Scoring
	offsets []int

	population  []*individual
	size, stall int
	child       *individual
	best        int
	found       []int
	// urgency is each task's latest start, by the precedences alone.
	urgency, keys []int
	rooms         [2][]int
	// share is the part of the tasks that a new individual pads. It follows what turns out to be on time.
	share float64
}

func (p *Project) newGenetic(run *search.Run) *genetic {
	n := len(p.tasks)
	g := &genetic{generator: newGenerator(p, run.Budget), run: run, size: firstSize, best: search.NoSolution, share: 0.1}
	g.urgency, g.keys, g.rooms = make([]int, n), make([]int, n), [2][]int{make([]int, n), make([]int, n)}
	end := 0
	for _, t := range p.tasks {
		end = max(end+t.duration, t.release+t.duration)
	}
	for _, i := range slices.Backward(p.sorted) {
		g.urgency[i] = min(p.tasks[i].due, end)
		for _, w := range p.tasks[i].waits[backward] {
			g.urgency[i] = min(g.urgency[i], g.urgency[w.task]-w.gap)
		}
		g.urgency[i] -= p.tasks[i].duration
	}
	return g
}

// ForSlack is the method for a run whose merit is the score.
func (p *Project) ForSlack(run *search.Run, scoring *measure.Scoring) search.Method {
	g := p.newGenetic(run)
	g.scoring = scoring
	return g
}

// ForObjective is the method for an ObjectiveRun, or for a PlainRun if the objective is nil. It is nil unless the objective is like a makespan.
func (p *Project) ForObjective(run *search.Run, objective *model.Objective) search.Method {
	g := p.newGenetic(run)
	if objective == nil {
		return g
	}
	rules, linear := p.problem.Expand(&model.Linear{Terms: []model.Term{{Coefficient: -objective.Sign(), Variable: objective.Variable}}})
	offsets := model.Offsets(rules, len(p.problem.Variables), never)
	if !linear || offsets == nil {
		return nil
	}
	for _, t := range p.tasks {
		g.offsets = append(g.offsets, offsets[t.variable])
	}
	return g
}

// Turn implements search.Method.
func (g *genetic) Turn() float64 {
	best := g.best
	for until := g.budget.Spent() + search.TurnTicks; g.budget.Spent() < until && (g.best == best || g.run.Incumbent != nil); {
		if !g.breed() {
			return 1
		}
		g.judge(g.child)
		g.admit()
	}
	if g.best > best {
		g.run.Offer(g.values(g.found), GeneticName)
	}
	if g.Exact || g.run.Leads(GeneticName) {
		return 1
	}
	return 0.05
}

// breed makes the child, unless the budget runs out.
func (g *genetic) breed() bool {
	n, r := len(g.tasks), g.run.Random
	if g.child == nil {
		g.child = &individual{starts: make([]int, n), pads: make([]int, n)}
	}
	if len(g.population) < g.size {
		g.invent()
	} else {
		g.cross(g.population[r.Below(g.size)], g.population[r.Below(g.size)])
	}
	return g.fromReleases(g.keys, g.child.pads, g.child.starts) && g.justify(g.child.pads, g.child.starts)
}

func (g *genetic) invent() {
	r := g.run.Random
	noise := r.Below(2*len(g.population) + 1)
	for i := range g.tasks {
		g.keys[i], g.child.pads[i] = g.urgency[i]+r.Between(0, min(noise, 8)*g.tasks[r.Below(len(g.tasks))].duration), 0
		if g.scoring != nil && r.Fraction() < g.share {
			g.child.pads[i] = g.scoring.K
		}
	}
}

func (g *genetic) cross(mother, father *individual) {
	n, r, child := len(g.tasks), g.run.Random, g.child
	from, to := father.starts[r.Below(n)], father.starts[r.Below(n)]
	from, to = min(from, to), max(from, to)
	for i, start := range mother.starts {
		switch own := father.starts[i]; {
		case own < from:
			g.keys[i], child.pads[i] = min(start, from-1), mother.pads[i]
		case own <= to:
			g.keys[i], child.pads[i] = own, father.pads[i]
		default:
			g.keys[i], child.pads[i] = max(start, to+1), mother.pads[i]
		}
	}
	for range r.Below(mostShifts + 1) {
		i, reach := r.Below(n), 3*g.tasks[r.Below(n)].duration
		g.keys[i] += r.Between(-reach, reach)
	}
	if g.scoring == nil {
		return
	}
	for range r.Below(mostFlips + 1) {
		if i := r.Below(n); r.Below(3) == 0 {
			child.pads[i] = r.Between(0, g.scoring.K)
		} else if child.pads[i] = g.scoring.K; mother.late > 0 || r.Below(4) == 0 {
			child.pads[i] = 0
		}
	}
}

// judge weighs lateness against merit. A unit of time is worth about as much slack as there are tasks at work.
func (g *genetic) judge(c *individual) {
	work, first, last, objective := 0, -never, never, never
	c.late, c.merit = never, 0
	for i, start := range c.starts {
		t := &g.tasks[i]
		c.late, work, first, last = max(c.late, start+t.duration-t.due), work+t.duration, min(first, start), max(last, start+t.duration)
		if g.offsets != nil {
			objective = max(objective, start+g.offsets[i])
		}
	}
	price := 2.0
	if g.offsets != nil {
		c.merit = -objective
	} else if g.scoring != nil {
		c.merit, price = g.score(c.starts), float64(work)/float64(max(last-first, 1))
		g.share = min(max(g.share+0.03*math.Copysign(1, 0.5-float64(c.late)), 0), 1)
	}
	if c.fitness = float64(c.merit) - latePrice*price*float64(max(c.late, 0)); g.scoring != nil {
		c.fitness += earlyPrice * price * float64(min(max(-c.late, 0), g.scoring.Ceiling()-c.merit))
	}
	if c.late <= 0 && c.merit > g.best {
		g.best, g.found = c.merit, append(g.found[:0], c.starts...)
	}
}

func (g *genetic) score(starts []int) (score int) {
	g.generator.rooms(forward, starts, g.scoring.Reach(1), g.rooms[forward])
	g.generator.rooms(backward, starts, g.scoring.Reach(-1), g.rooms[backward])
	for _, x := range g.scoring.Brittle {
		score += g.scoring.Neighbours(g.rooms[forward][g.taskOf[x]], g.rooms[backward][g.taskOf[x]])
	}
	return score
}

// admit lets the child take the place of the one that is most like it, or else of the least fit, if it is no less fit.
func (g *genetic) admit() {
	child := g.child
	if len(g.population) < g.size {
		g.population, g.child = append(g.population, child), nil
		return
	}
	rival, nearest, fittest := 0, len(g.tasks)*alike/100, true
	twin := none
	for at, other := range g.population {
		if other.fitness < g.population[rival].fitness {
			rival = at
		}
		fittest = fittest && child.fitness > other.fitness
	}
	for at := 0; child.fitness >= g.population[rival].fitness && at < g.size; at++ {
		if apart := differences(child.starts, g.population[at].starts, nearest); apart < nearest {
			twin, nearest = at, apart
		}
		g.budget.Spend(nearest)
	}
	if twin != none {
		rival = twin
	}
	if child.fitness >= g.population[rival].fitness {
		g.population[rival], g.child = child, g.population[rival]
	}
	if g.stall++; fittest {
		g.stall = 0
	} else if g.stall > patience*g.size {
		g.population, g.size, g.stall = nil, 2*g.size, 0
	}
}

// differences counts the tasks that two schedules start at different times, but no further than a limit.
func differences(a, b []int, limit int) (count int) {
	for i := 0; i < len(a) && count < limit; i++ {
		if a[i] != b[i] {
			count++
		}
	}
	return count
}
