// Package coordinate is local search for problems that are mostly inequalities, however wide their domains.
//
// Propagation is weak on long sums, but their solutions form a convex region, and room grows towards its middle.
// So the method first descends into the region by least squares, and then anneals on the score, sliding
// one variable at a time. A move costs only the sums that it touches.
package coordinate

import (
	"math"
	"math/bits"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Name is the name of the method.
const Name = "sliding"

// The temperatures at the start of a cycle, as a share of k, and at its end, in neighbours.
const hot, cold = 0.25, 0.12

// searcher is the method.
type searcher struct {
	*system
	scoring *measure.Scoring
	inside  bool
	sweeps  int
	// margin is the share of ample room that the descent aims at.
	margin float64

	score, best int
	found       []int
	// A cycle cools in length ticks, of which done have passed.
	length, done int
	moves        int
	touched      []change
}

// change is a variable with the room that it had before the present move.
type change struct {
	at   int
	room [2]int
}

// New returns the method for a run whose merit is the score, or nil if the problem does not suit it.
func New(run *search.Run, scoring *measure.Scoring) search.Method {
	s := newSystem(run, scoring.K)
	if s == nil {
		return nil
	}
	for i := range s.variables {
		_, s.variables[i].brittle = slices.BinarySearch(scoring.Brittle, s.variables[i].x)
	}
	return &searcher{system: s, scoring: scoring, margin: 1, best: -1, length: 20_000 * len(s.sums)}
}

// Turn implements search.Method.
func (s *searcher) Turn() float64 {
	b, best := s.run.Budget, s.best
	if !s.inside && s.run.Incumbent != nil && s.sweeps > 200 {
		s.adopt(s.run.Incumbent)
	}
	for until := b.Spent() + search.TurnTicks; !s.inside && b.Spent() < until && !b.Over(); {
		s.descend()
	}
	if s.inside {
		s.anneal()
	}
	if s.best > best {
		s.run.Offer(s.found, Name)
	}
	if s.run.Leads(Name) || s.inside && 10*s.best >= 9*s.run.Merit.Value && len(s.others) == 0 {
		return 1
	}
	return 0.2
}

func (s *searcher) adopt(values []int) {
	for i := range s.variables {
		v := &s.variables[i]
		s.shift(v, values[v.x]-s.values[v.x])
	}
	s.enter()
}

// descend takes each variable to where the squares of the sums' shortfalls are least. Those that stay violated gain weight.
func (s *searcher) descend() {
	for i := range s.variables {
		v, pull, stiffness := &s.variables[i], 0.0, 0.0
		for _, t := range v.terms {
			c, a := &s.sums[t.at], float64(t.coefficient)
			if shortfall := s.margin*float64(c.ample) - float64(c.spare); shortfall > 0 {
				pull, stiffness = pull-c.weight*a*shortfall/c.norm, stiffness+c.weight*a*a/c.norm
			}
		}
		if stiffness > 0 {
			s.shift(v, s.nearest(v, int(min(max(math.Floor(pull/stiffness+s.run.Random.Fraction()), -model.MaxDerived), model.MaxDerived))))
		}
		s.run.Budget.Spend(30 + 8*len(v.terms))
	}
	violated := false
	for i := range s.sums {
		if c := &s.sums[i]; c.spare < 0 {
			violated, c.weight = true, min(c.weight*1.02, 1000)
		} else {
			c.weight = max(c.weight*0.998, 1)
		}
	}
	if s.sweeps++; s.sweeps%50 == 0 {
		s.margin *= 0.9
	}
	if !violated && s.satisfyOthers() {
		s.enter()
	}
}

// satisfyOthers shakes the variables of the other constraints that do not hold, and reports whether all did.
func (s *searcher) satisfyOthers() (all bool) {
	for i := range s.others {
		s.others[i].holds = s.test(&s.others[i])
	}
	all = !slices.ContainsFunc(s.others, func(o other) bool { return !o.holds })
	for i := 0; !all && i < len(s.variables); i++ {
		if v := &s.variables[i]; slices.ContainsFunc(v.others, func(o int) bool { return !s.others[o].holds }) {
			s.shift(v, s.nearest(v, s.randomStep(v.domain.Max-v.domain.Min)))
		}
	}
	return all
}

func (s *searcher) enter() {
	s.inside, s.score = true, 0
	for i := range s.variables {
		v := &s.variables[i]
		v.room = s.roomOf(v)
		s.score += s.worth(v)
	}
	s.record()
}

func (s *searcher) record() {
	if s.score > s.best {
		s.best, s.found = s.score, append(s.found[:0], s.values...)
		s.run.Budget.Spend(len(s.values))
	}
}

func (s *searcher) anneal() {
	b := s.run.Budget
	if s.done >= s.length {
		s.done, s.length = 0, min(3*s.length, max(b.Left()*7/10, s.length/8))
	}
	start := max(hot*float64(s.scoring.K), 2*cold)
	temperature, began := start*math.Pow(cold/start, float64(s.done)/float64(s.length)), b.Spent()
	for until := began + min(search.TurnTicks, s.length/50+1); b.Spent() < until; {
		v := &s.variables[s.run.Random.Below(len(s.variables))]
		reach := 1 + int(4*temperature)
		if s.run.Random.Below(8) == 0 {
			reach = v.domain.Max - v.domain.Min
		}
		if !b.Spend(s.try(v, s.nearest(v, s.randomStep(reach)), temperature)) {
			break
		}
	}
	s.done += b.Spent() - began
}

// randomStep is as likely to be of any order of magnitude up to the reach.
func (s *searcher) randomStep(reach int) int {
	r := s.run.Random
	return (2*r.Below(2) - 1) * r.Between(1, max(reach>>r.Below(bits.Len(uint(reach))+1), 1))
}

// try makes a move if it breaks nothing and passes the Metropolis test, and returns the work done.
func (s *searcher) try(v *variable, by int, temperature float64) int {
	work := 60 + 3*len(v.terms)
	for _, t := range v.terms {
		if t.coefficient*by > s.sums[t.at].spare {
			return work
		}
	}
	s.shift(v, by)
	s.moves++
	s.touched = s.touched[:0]
	gain, looked := s.reassess(v, by)
	passes := gain >= 0 || float64(gain) > -12*temperature && s.run.Random.Fraction() < math.Exp(float64(gain)/temperature)
	if passes && !slices.ContainsFunc(v.others, func(o int) bool { return !s.test(&s.others[o]) }) {
		s.score += gain
		s.record()
		return work + looked
	}
	s.shift(v, -by)
	for _, c := range s.touched {
		s.variables[c.at].room = c.room
	}
	return work + looked
}

// reassess finds the room of every variable that a move may have given or cost some.
func (s *searcher) reassess(mover *variable, by int) (gain, work int) {
	update := func(at int) {
		v := &s.variables[at]
		v.seen, s.touched = s.moves, append(s.touched, change{at, v.room})
		gain -= s.worth(v)
		v.room = s.roomOf(v)
		gain, work = gain+s.worth(v), work+30+4*len(v.terms)
	}
	update(mover.number)
	for _, t := range mover.terms {
		c := &s.sums[t.at]
		least := min(c.spare, c.spare+t.coefficient*by)
		if least >= c.ample {
			continue
		}
		work += 5 * len(c.terms)
		for _, u := range c.terms {
			v, side, size := &s.variables[u.at], sideOf(u.coefficient), max(u.coefficient, -u.coefficient)
			// Only a sum that ends a variable's room, or did so before, can change it.
			if v.seen != s.moves && least < size*min(v.room[side]+1, s.scoring.K) {
				update(u.at)
			}
		}
	}
	return gain, work
}

func sideOf(coefficient int) int { return int(uint(coefficient) >> 63) }

func (s *searcher) roomOf(v *variable) [2]int {
	value := s.values[v.x]
	room := [2]int{s.scoring.Run(v.domain, value, 1), s.scoring.Run(v.domain, value, -1)}
	for _, t := range v.terms {
		c, side, size := &s.sums[t.at], sideOf(t.coefficient), max(t.coefficient, -t.coefficient)
		if c.spare < c.ample && c.spare < size*room[side] {
			room[side] = c.spare / size
		}
	}
	return room
}

func (s *searcher) worth(v *variable) int {
	if !v.brittle {
		return 0
	}
	return s.scoring.Neighbours(v.room[0], v.room[1])
}
