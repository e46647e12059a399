package annealing

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/bitset"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/cp/relation"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// What a problem may have and still suit annealing.
const (
	mostArity  = 6
	mostEdges  = 500_000
	mostValues = 4 << 20
)

// One count holds two: conflicts with constraints that bind neighbours, and with those that only break symmetry.
const (
	binding  = 1
	symmetry = 1 << 20
)

func violations(count uint32) int { return int(count%symmetry + count/symmetry) }

// counts is an assignment, with the conflicts of every value.
type counts struct {
	run       *search.Run
	variables []variable
	values    []int
	// violated is the number of constraints that do not hold.
	violated int

	scoring           *measure.Scoring
	parts             []part
	widest, sweepCost int
	ready             bool
	rows              [2]bitset.Set
	turn              int
}

type variable struct {
	x       int
	domain  *model.Domain
	brittle bool
	rank    int
	words   int
	counts  []uint32
	// runs has, for each rank, the steps up and down that the domain allows; reach, the distance at which neighbours still count.
	runs  [][2]int16
	reach []int
	edges []edge
}

// part is a constraint, or one pair of an allDifferent.
type part struct {
	rule      model.Rule
	footprint model.Footprint
	weight    uint32
}

// edge is a constraint as it leads from one of its variables to another.
type edge struct {
	from, to *variable
	back     *edge
	weight   uint32
	// arc has the allowed pairs. Without one, they depend on other variables, and part is tried value by value.
	arc  *relation.Arc
	part *part
	cost int
}

// newCounts only looks at the problem, and returns nil if it does not suit. The work is left to prepare.
func newCounts(run *search.Run, scoring *measure.Scoring) *counts {
	p := run.Problem
	c := &counts{run: run, scoring: scoring, values: make([]int, len(p.Variables))}
	total, edges := 0, 0
	for _, x := range p.Unknowns() {
		domain := &p.Variables[x].Domain
		if total += domain.Size(); domain.Size() > engine.MostNarrow || total > mostValues {
			return nil
		}
		c.variables, c.widest = append(c.variables, variable{x: x, domain: domain}), max(c.widest, domain.Size())
	}
	tracer := model.NewTracer(p)
	for _, constraint := range p.Constraints {
		whole := part{constraint.Rule, tracer.Trace(constraint.Scope()), binding}
		if constraint.SymmetryBreaking {
			whole.weight = symmetry
		}
		arity := len(whole.footprint.Unknowns)
		distinct, pairwise := constraint.Rule.(*model.AllDifferent)
		if edges += arity * (arity - 1); edges > mostEdges || arity > mostArity && (!pairwise || whole.footprint.Derived != nil) {
			return nil
		}
		if !pairwise || whole.footprint.Derived != nil || arity < len(distinct.Variables) {
			c.parts = append(c.parts, whole)
			continue
		}
		for i, x := range distinct.Variables {
			for _, y := range distinct.Variables[:i] {
				c.parts = append(c.parts, part{nil, model.Footprint{Unknowns: []int{x, y}}, whole.weight})
			}
		}
	}
	if c.sweepCost = 100*edges + 10*total; len(c.variables) == 0 {
		return nil
	}
	return c
}

// prepare draws a first assignment and counts its conflicts, unless the budget runs out first.
func (c *counts) prepare() bool {
	c.rows = [2]bitset.Set{bitset.New(c.widest), bitset.New(c.widest)}
	byNumber := make([]*variable, len(c.values))
	for i := range c.variables {
		v := &c.variables[i]
		byNumber[v.x], v.rank = v, c.run.Random.Below(v.domain.Size())
		v.words, v.counts, c.values[v.x] = bitset.Words(v.domain.Size()), make([]uint32, v.domain.Size()), v.domain.At(v.rank)
	}
	for _, x := range c.scoring.Brittle {
		byNumber[x].findRuns(c.scoring)
	}
	degree := make([]int, len(c.values))
	for _, part := range c.parts {
		for _, x := range part.footprint.Unknowns {
			degree[x] += len(part.footprint.Unknowns) - 1
		}
	}
	for i := range c.variables {
		c.variables[i].edges = make([]edge, 0, degree[c.variables[i].x]) // never grows, so edges can point at edges
	}
	for i := range c.parts {
		if !c.run.Budget.Spend(500) {
			return false
		}
		c.addPart(&c.parts[i], byNumber)
	}
	c.ready = true
	return true
}

func (v *variable) findRuns(scoring *measure.Scoring) {
	size := v.domain.Size()
	v.brittle, v.runs, v.reach = true, make([][2]int16, size), make([]int, size)
	for rank := 1; rank < size; rank++ {
		if scoring.ByRank || v.domain.At(rank) == v.domain.At(rank-1)+1 {
			v.runs[rank][1] = int16(min(int(v.runs[rank-1][1])+1, scoring.Reach(-1)))
		}
		if at := size - 1 - rank; scoring.ByRank || v.domain.At(at+1) == v.domain.At(at)+1 {
			v.runs[at][0] = int16(min(int(v.runs[at+1][0])+1, scoring.Reach(1)))
		}
	}
	for rank, run := range v.runs {
		if v.reach[rank] = int(max(run[0], run[1])); scoring.Direction == measure.Both {
			v.reach[rank] = min(v.reach[rank], int(min(run[0], run[1]))+1)
		}
	}
}

func (c *counts) addPart(p *part, byNumber []*variable) {
	scope := p.footprint.Unknowns
	var r *relation.Relation
	if p.rule == nil {
		r = c.run.Relations.Different(scope[0], scope[1])
		p.rule = &model.Linear{Terms: []model.Term{{Coefficient: 1, Variable: scope[0]}, {Coefficient: -1, Variable: scope[1]}}, Relation: model.NotEqual}
	} else {
		r = c.run.Relations.Of(p.rule, p.footprint)
	}
	for i, x := range scope {
		for _, y := range scope[:i] {
			there, back := byNumber[x].addEdge(byNumber[y], p, r), byNumber[y].addEdge(byNumber[x], p, r)
			there.back, back.back = back, there
		}
	}
	if c.run.Problem.DeriveOnly(p.footprint.Derived, c.values); !p.rule.Holds(c.values) {
		c.violated++
	}
	for i, x := range scope {
		v := byNumber[x]
		var allowed bitset.Set
		if r == nil {
			allowed = c.try(p, v)
			c.run.Budget.Spend(len(v.counts) * model.CostOf(p.rule) / 4)
		} else {
			allowed = c.allowed(byNumber[scope[1-i]].lastEdge(), byNumber[scope[1-i]].rank)
		}
		for rank := range v.counts {
			if !bitset.Has(allowed, rank) {
				v.counts[rank] += p.weight
			}
		}
	}
}

func (v *variable) addEdge(to *variable, p *part, r *relation.Relation) *edge {
	e := edge{from: v, to: to, weight: p.weight, part: p, cost: len(to.counts) * (20 + 10*len(p.footprint.Unknowns))}
	if r != nil {
		e.arc, e.cost = &r[slices.Index(p.footprint.Unknowns, v.x)], 0
	}
	v.edges = append(v.edges, e)
	return v.lastEdge()
}

func (v *variable) lastEdge() *edge { return &v.edges[len(v.edges)-1] }

// allowed is the ranks at the end of the edge that go with this rank at its start. It lasts for two calls.
func (c *counts) allowed(e *edge, rank int) bitset.Set {
	if e.arc != nil {
		return e.arc.Allowed(rank)
	}
	return c.allowedNow(e, rank)
}

func (c *counts) allowedNow(e *edge, rank int) bitset.Set {
	own := c.values[e.from.x]
	c.values[e.from.x] = e.from.domain.At(rank)
	allowed := c.try(e.part, e.to)
	c.values[e.from.x] = own
	return allowed
}

// try finds the ranks of v with which the part holds, while all else stays as it is.
func (c *counts) try(p *part, v *variable) bitset.Set {
	c.turn = 1 - c.turn
	allowed, own := c.rows[c.turn][:v.words], c.values[v.x]
	clear(allowed)
	for rank := range v.counts {
		c.values[v.x] = v.domain.At(rank)
		if c.run.Problem.DeriveOnly(p.footprint.Derived, c.values); p.rule.Holds(c.values) {
			bitset.Add(allowed, rank)
		}
	}
	c.values[v.x] = own
	return allowed
}

// assign changes the value of a variable, and returns the work done.
func (c *counts) assign(v *variable, rank int) (work int) {
	for i := range v.edges {
		e := &v.edges[i]
		old, next, counts := c.allowed(e, v.rank), c.allowed(e, rank), e.to.counts
		for w, was := range old {
			for word := was &^ next[w]; word != 0; word &= word - 1 {
				counts[bitset.Lowest(w, word)] += e.weight
				work += 2
			}
			for word := next[w] &^ was; word != 0; word &= word - 1 {
				counts[bitset.Lowest(w, word)] -= e.weight
				work += 2
			}
		}
		work += 20 + 2*e.cost
	}
	c.violated += violations(v.counts[rank]) - violations(v.counts[v.rank])
	v.rank, c.values[v.x] = rank, v.domain.At(rank)
	return work
}

// room counts the fitting values above the variable's own, for side 0, or below it.
func (v *variable) room(side int) int {
	steps := 0
	for steps < int(v.runs[v.rank][side]) && v.counts[v.rank+(1-2*side)*(steps+1)]%symmetry == 0 {
		steps++
	}
	return steps
}
