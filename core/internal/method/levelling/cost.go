package levelling

import (
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// target is what the search is after, beside keeping the rules.
type target uint8

const (
	leastMakespan target = iota
	leastLateness
	writtenObjective
	mostSlack
	fewestChanges
	leastShift
)

type aim struct {
	target target
	// old is the assignment that a repair stays near. Only counted variables have a value in it.
	old     []int
	counted []bool
	// perTask counts a task once, however many of its variables change.
	perTask bool
}

// tally is what some placements add up to. No part of it falls as more are added.
type tally struct {
	excess, lateness int
	// padLateness is the most that one task adds to the lateness by using up its pad.
	padLateness int
	finish      int
	// ends sums the ends, which tells plans apart that are otherwise equal.
	ends           int
	lostSlack      int
	changes, shift int
	objective      int
}

func (l *list) count(i int, t *tally) {
	n, at := &l.nodes[i], l.at[i]
	t.excess, at.lateness = t.excess+at.excess, 0
	for _, due := range n.dues {
		end, padded := 0, 0
		for _, task := range due.Tasks {
			end, padded = max(end, l.at[task].times[atEnd]), max(padded, l.at[task].padded[atEnd])
		}
		late := due.Weight * max(end-due.At, 0)
		at.lateness += due.Weight * max(padded-due.At, 0)
		t.lateness, t.padLateness = t.lateness+late, max(t.padLateness, due.Weight*max(padded-due.At, 0)-late)
	}
	if n.task == nil {
		return
	}
	t.finish, t.ends, t.lostSlack = max(t.finish, at.padded[atEnd]), t.ends+at.padded[atEnd], t.lostSlack+n.room-l.preferences[i].pad
	if l.old != nil {
		changes, shift := l.distance(i)
		t.changes, t.shift = t.changes+changes, t.shift+shift
	}
}

// distance is how far a task is from its old values.
func (l *list) distance(i int) (changes, shift int) {
	n, at := &l.nodes[i], l.at[i]
	compare := func(x, v int) {
		if l.counted[x] && v != l.old[x] {
			if changes++; x == n.task.Start || !l.perTask {
				shift += max(v-l.old[x], l.old[x]-v)
			}
		}
	}
	if compare(n.task.Start, at.times[atStart]); n.task.Modes != nil {
		compare(n.task.Choice, n.task.ChoiceFor(at.rank))
	}
	for seat, x := range n.seats {
		compare(x, at.seats[seat])
	}
	if l.perTask {
		return min(changes, 1), shift
	}
	return changes, shift
}

// complete adds what only a whole plan shows.
func (l *list) complete(t tally) tally {
	t.excess += l.overdraft()
	if l.foreign == nil && l.target != writtenObjective || t.finish > l.latest {
		return t
	}
	values := l.assignment()
	l.problem.Derive(values)
	l.work += 60 * len(values)
	for _, rule := range l.foreign {
		if l.work += 100; !rule.Holds(values) {
			t.excess += shortfall(rule, values, t.finish/len(l.Tasks)+1)
		}
	}
	if o := l.problem.Objective; l.target == writtenObjective {
		t.objective = -o.Sign() * values[o.Variable]
	}
	return t
}

// overdraft is how much more the tasks take from the stocks than there is.
func (l *list) overdraft() (over int) {
	for r := range l.resources {
		if stock := &l.resources[r]; stock.Stock && !l.unlimited {
			over += interval.CeilDiv(max(stock.taken-stock.Capacity, 0), l.Whole())
		}
	}
	return over
}

// shortfall is by how much a rule is broken, or a guess if it cannot tell.
func shortfall(rule model.Rule, values []int, guess int) int {
	linear, ok := rule.(*model.Linear)
	if !ok {
		return guess
	}
	sum := -linear.Constant
	for _, term := range linear.Terms {
		sum += term.Coefficient * values[term.Variable]
	}
	return min(max(sum, -sum, 1), model.MaxTime)
}

// broken is by how much a tally breaks the rules. It is 0 for a solution.
func (l *list) broken(t *tally) int { return t.excess + max(t.lateness+t.padLateness-l.mostLate, 0) }

// ranking orders plans, the least first.
func (l *list) ranking(t *tally) [3]int {
	switch broken := l.broken(t); l.target {
	case leastLateness:
		return [3]int{broken, t.lateness, t.finish}
	case writtenObjective:
		return [3]int{broken, t.objective, t.finish}
	case mostSlack:
		return [3]int{broken, t.lostSlack, 0}
	case fewestChanges:
		return [3]int{broken, t.changes, t.shift}
	case leastShift:
		return [3]int{broken, t.shift, t.changes}
	default:
		return [3]int{broken, t.finish, 0}
	}
}

// cost is what annealing lowers, apart from the penalty. Typical is a task's length. The small terms give plateaus a slope.
func (l *list) cost(t *tally, typical float64) float64 {
	meanEnd := float64(t.ends) / float64(len(l.Tasks))
	switch l.target {
	case leastLateness:
		return float64(t.lateness)/float64(max(l.WeightParts, 1)) + 0.2*float64(t.finish) + 0.5*meanEnd
	case writtenObjective:
		return float64(t.objective)
	case mostSlack:
		return float64(t.lostSlack) + 0.5*meanEnd
	case fewestChanges:
		return typical*float64(t.changes) + 0.01*float64(t.shift)
	case leastShift:
		return float64(t.shift)
	default:
		return float64(t.finish) + 0.5*meanEnd
	}
}
