// Package annealing is the fast path for problems with small domains.
//
// It keeps, for every variable and value, the number of constraints that the value would violate.
// A neighbour fits when that count is zero. Simulated annealing works on a smoothed score, in which
// a neighbour that nearly fits is still worth a little, and redraws one variable at a time from all
// its values, each as likely as the score it would give (the heat-bath rule).
package annealing

import (
	"math"

	"github.com/leeway-solver/leeway/core/internal/base/bitset"
	"github.com/leeway-solver/leeway/core/internal/cp/relation"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/measure"
)

// Name is the name of the method.
const Name = "annealing"

// Energies are integers, with one fitting neighbour worth unit.
const unit = 1024

// These were chosen by trials on random problems; the results change little near them.
const (
	// Each conflict leaves a neighbour this share of its worth.
	nearMiss = 0.35
	// The temperatures at the start and end of a cycle, in neighbours.
	hot, cold    = 0.28, 0.15
	quenchSweeps = 100
)

// Annealer is the method.
type Annealer struct {
	*counts
	run     *search.Run
	scoring *measure.Scoring
	// worth is that of a neighbour with so many conflicts on the way to it.
	worth [mostConflicts + 1]int

	// A cycle cools from hot to cold in length ticks, of which done have passed.
	length, done int
	violation    int
	// quenched counts the redraws that have looked at violations alone.
	quenched int
	// odds is the weight of a value that is so many sixteenths of the temperature worse than the best.
	odds [160]int

	gain       []int
	candidates bitset.Set
	hit, fresh bitset.Set
	rings      []ring
	next       int
	best       int
	found      []int
}

// ring is the neighbours at one distance: their ranks or none, and their smoothed worths.
type ring struct{ rank, worth [2]int }

const none = -1

// mostConflicts is the number of conflicts from which a neighbour counts for nothing.
const mostConflicts = 3

// New returns the method for a run whose merit is the score, or nil if the problem does not suit it.
func New(run *search.Run, scoring *measure.Scoring) *Annealer {
	c := newCounts(run, scoring)
	if c == nil {
		return nil
	}
	a := &Annealer{counts: c, run: run, scoring: scoring, best: none, gain: make([]int, c.widest)}
	a.candidates, a.hit, a.fresh = bitset.New(c.widest), bitset.New(c.widest), bitset.New(c.widest)
	for conflicts := range mostConflicts {
		a.worth[conflicts] = int(unit * math.Pow(nearMiss, float64(conflicts)))
	}
	for i := range a.odds {
		a.odds[i] = int((1 << 16) * math.Exp(-float64(i)/16))
	}
	return a
}

// Turn implements search.Method.
func (a *Annealer) Turn() float64 {
	b := a.run.Budget
	if !a.ready && !a.prepare() {
		return 0
	}
	if a.quenched < quenchSweeps*len(a.variables) && a.run.Incumbent == nil {
		a.quench()
		return 1
	}
	if a.length == 0 {
		a.length, a.violation = max(2*search.TurnTicks, min(300*a.sweepCost, b.Left()/5)), 0
	}
	if a.done >= a.length {
		// Long cycles do best, so they grow fast, and the last takes all that is left.
		a.done, a.length = 0, 4*a.length
		if left := b.Left() * 8 / 10; left < 3*a.length {
			a.length = max(left, a.length/8)
		}
	}
	progress := float64(a.done) / float64(a.length)
	coolness := int(16 * (1 << 16) / (unit * hot * math.Pow(cold/hot, progress)))
	a.adaptPenalty(progress)
	began, best := b.Spent(), a.best
	for until := began + min(search.TurnTicks, a.length/50); b.Spent() < until; {
		a.next = (a.next + 1) % len(a.variables)
		if !b.Spend(a.redraw(&a.variables[a.next], coolness)) {
			break
		}
	}
	a.done += b.Spent() - began
	if a.best > best {
		a.run.Offer(a.found, Name)
	}
	if a.run.Incumbent == nil || a.Competes() {
		return 1
	}
	return 0.5
}

// quench looks only for a solution, which for a loose problem takes a few sweeps where annealing would take hundreds.
func (a *Annealer) quench() {
	const coolness = 16 * (1 << 16) / (unit / 4)
	b := a.run.Budget
	a.violation = 8 * unit
	for until := b.Spent() + search.TurnTicks; a.violated > 0 && b.Spent() < until && b.Spend(10); a.quenched++ {
		a.next = (a.next + 1) % len(a.variables)
		if v := &a.variables[a.next]; v.counts[v.rank] > 0 {
			b.Spend(a.chooseCandidates(v) + a.assign(v, a.draw(coolness)))
		}
	}
	if a.violated == 0 {
		a.quenched = math.MaxInt
		b.Spend(a.record())
		a.run.Offer(a.found, Name)
	}
}

// Competes reports whether annealing has found a solution, and one not far behind the best.
func (a *Annealer) Competes() bool { return a.best != none && 10*(a.best+1) >= 9*a.run.Merit.Value }

// adaptPenalty makes violations dearer while they outlast the first part of a cycle.
func (a *Annealer) adaptPenalty(progress float64) {
	// A violation must outweigh the neighbours that it can buy, of which there are more as k grows.
	base := unit * 11 / 10 * (max(min(a.scoring.K, a.widest/8), 1) + 2) / 3
	if a.violated > 0 && progress > 0.6 {
		a.violation = min(max(a.violation+a.violation/20, base), 64*base)
	} else {
		a.violation = max(a.violation-a.violation/20, base)
	}
}

// redraw gives a variable a new value, and returns the work done.
func (a *Annealer) redraw(v *variable, coolness int) int {
	work := a.chooseCandidates(v)
	for i := range v.edges {
		if e := &v.edges[i]; e.to.brittle && e.weight == binding {
			work += a.chargeHarm(v, e)
		}
	}
	rank := a.draw(coolness)
	if rank == v.rank {
		return work
	}
	work += a.assign(v, rank)
	if a.violated == 0 {
		work += a.record()
	}
	return work
}

// chooseCandidates takes the values with few conflicts, each with what it gains for the variable itself.
func (a *Annealer) chooseCandidates(v *variable) int {
	a.candidates, a.hit, a.fresh = a.candidates[:v.words], a.hit[:v.words], a.fresh[:v.words]
	clear(a.candidates)
	work, most := 50+2*len(v.counts), max(violations(v.counts[v.rank]), 1)
	for rank, count := range v.counts {
		if violations(count) > most {
			continue
		}
		bitset.Add(a.candidates, rank)
		gain := -a.violation * violations(count)
		if work += 25; v.brittle && v.reach[rank] == 1 {
			if v.runs[rank][0] > 0 {
				gain += a.worth[min(v.counts[rank+1]%symmetry, mostConflicts)]
			}
			if v.runs[rank][1] > 0 {
				gain += a.worth[min(v.counts[rank-1]%symmetry, mostConflicts)]
			}
		} else if v.brittle {
			for _, r := range a.findRings(v, rank, nil) {
				gain += r.worth[0] + r.worth[1]
				work += 20
			}
		}
		a.gain[rank] = gain
	}
	return work
}

// findRings lists the neighbours of a value that are worth anything. If without is not nil,
// it leaves out the conflicts of the constraint that allows just those ranks.
func (a *Annealer) findRings(v *variable, rank int, without bitset.Set) []ring {
	rings, nearer := a.rings[:0], 0
	for step := 1; step <= v.reach[rank]; step++ {
		r, conflicts := ring{rank: [2]int{none, none}}, 0
		for side, at := range [2]int{rank + step, rank - step} {
			if step > int(v.runs[rank][side]) {
				continue
			}
			own := int(v.counts[at] % symmetry)
			if without != nil && !bitset.Has(without, at) {
				own--
			}
			conflicts += own
			if nearer+own < mostConflicts {
				r.rank[side], r.worth[side] = at, a.worth[nearer+own]
			}
		}
		if rings, nearer = append(rings, r), nearer+conflicts; nearer >= mostConflicts {
			break
		}
	}
	a.rings = rings
	return rings
}

// chargeHarm takes from each candidate what it would cost the variable at the end of the edge.
// A conflict with a neighbour also spoils all those beyond it.
func (a *Annealer) chargeHarm(v *variable, e *edge) int {
	if y := e.to; y.reach[y.rank] == 1 && e.arc != nil {
		return a.chargeNearest(y, e.arc.Allowed(v.rank), e.back.arc)
	}
	rings := a.findRings(e.to, e.to.rank, a.allowed(e, v.rank))
	beyond, work := 0, 20+e.cost
	for _, r := range rings {
		beyond += r.worth[0] + r.worth[1]
	}
	copy(a.hit, a.candidates)
	for _, r := range rings {
		beyond -= r.worth[0] + r.worth[1]
		copy(a.fresh, a.hit)
		for side, at := range r.rank {
			if at == none {
				continue
			}
			harm := (r.worth[side] + beyond) * (unit - a.worth[1]) / unit
			for w, allowed := range a.allowed(e.back, at) {
				a.hit[w] &= allowed
				for word := a.fresh[w] &^ allowed; word != 0; word &= word - 1 {
					a.gain[bitset.Lowest(w, word)] -= harm
					work += 2
				}
			}
			work += 15 + e.back.cost
		}
	}
	return work
}

// chargeNearest is chargeHarm for the usual case, in which y has one ring and the constraint is a matrix.
func (a *Annealer) chargeNearest(y *variable, allowedNow bitset.Set, back *relation.Arc) int {
	gain, candidates, work := a.gain, a.candidates, 30
	for side, run := range y.runs[y.rank] {
		if run == 0 {
			continue
		}
		at := y.rank + 1 - 2*side
		others := int(y.counts[at]%symmetry) - int(^allowedNow[at>>6]>>(at&63)&1)
		if others >= mostConflicts {
			continue
		}
		harm := a.worth[others] - a.worth[others+1]
		for w, allowed := range back.Allowed(at) {
			for word := candidates[w] &^ allowed; word != 0; word &= word - 1 {
				gain[bitset.Lowest(w, word)] -= harm
				work += 3
			}
		}
	}
	return work
}

func (a *Annealer) draw(coolness int) int {
	most := math.MinInt
	for w, word := range a.candidates {
		for ; word != 0; word &= word - 1 {
			most = max(most, a.gain[bitset.Lowest(w, word)])
		}
	}
	total := 0
	for w, word := range a.candidates {
		for ; word != 0; word &= word - 1 {
			rank := bitset.Lowest(w, word)
			if worse := (most - a.gain[rank]) * coolness >> 16; worse < len(a.odds) {
				total += a.odds[worse]
			}
			a.gain[rank] = total
		}
	}
	ticket, rank := a.run.Random.Below(total), bitset.Next(a.candidates, 0)
	for a.gain[rank] <= ticket {
		rank = bitset.Next(a.candidates, rank+1)
	}
	return rank
}

// record keeps the present solution if its true score is the best so far.
func (a *Annealer) record() int {
	score := 0
	for i := range a.variables {
		if v := &a.variables[i]; v.brittle {
			score += a.scoring.Neighbours(v.room(0), v.room(1))
		}
	}
	if score > a.best {
		a.best, a.found = score, append(a.found[:0], a.values...)
	}
	return 8 * len(a.variables)
}
