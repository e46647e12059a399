// Package relation turns constraints on two small domains into matrices of bits.
package relation

import (
	"github.com/leeway-solver/leeway/core/internal/base/bitset"
	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// What a library may spend. A constraint that would take it past either gets no matrix.
const (
	mostWords       = 8 << 20
	mostEvaluations = 12 << 20
	// mostPairs is the size of the largest matrix that is filled by trying every pair.
	mostPairs = 1 << 15
	// mostShared is how many matrices for ≠ are kept for reuse.
	mostShared = 16
)

// Arc is a binary constraint as seen from one of its variables.
type Arc struct {
	From, To int
	words    int
	rows     []uint64
}

// Allowed is the ranks of the values of To that go with the value of From at this rank.
func (a *Arc) Allowed(rank int) bitset.Set { return a.rows[rank*a.words : (rank+1)*a.words] }

// Relation is a binary constraint as seen from each end.
type Relation [2]Arc

// Library makes the relations of one problem, each once.
type Library struct {
	problem     *model.Problem
	budget      *budget.Budget
	made        map[key]*Relation
	different   []*Relation
	values      []int
	words       int
	evaluations int
}

// key names the variables too, as a rule on derived variables has one relation on those and one on the unknowns.
type key struct {
	rule model.Rule
	x, y int
}

// NewLibrary returns an empty library.
func NewLibrary(p *model.Problem, b *budget.Budget) *Library {
	return &Library{problem: p, budget: b, made: map[key]*Relation{}, values: make([]int, len(p.Variables))}
}

// Of is the relation of a rule with the given footprint, or nil if it has none.
func (l *Library) Of(rule model.Rule, footprint model.Footprint) *Relation {
	if len(footprint.Unknowns) != 2 {
		return nil
	}
	x, y := footprint.Unknowns[0], footprint.Unknowns[1]
	if made, known := l.made[key{rule, x, y}]; known {
		return made
	}
	across, down := l.domain(x).Size(), l.domain(y).Size()
	if max(across, down) > engine.MostNarrow || l.words > mostWords {
		return nil
	}
	table, listed := rule.(*model.Table)
	listed = listed && footprint.Derived == nil
	if !listed && (across*down > mostPairs || l.evaluations > mostEvaluations) {
		return nil
	}
	r := &Relation{l.emptyArc(x, y), l.emptyArc(y, x)}
	if listed {
		l.copyTable(r, table)
	} else {
		l.tryPairs(r, rule, footprint.Derived)
	}
	l.made[key{rule, x, y}] = r
	return r
}

// Different is the relation x ≠ y, or nil if it is too large. All pairs with the same domains share its rows.
func (l *Library) Different(x, y int) *Relation {
	for _, known := range l.different {
		if l.domain(known[0].From).Equal(l.domain(x)) && l.domain(known[0].To).Equal(l.domain(y)) {
			r := *known
			r[0].From, r[0].To, r[1].From, r[1].To = x, y, y, x
			return &r
		}
	}
	same := &model.Table{Columns: []int{x, y}}
	for rank := range l.domain(x).Size() {
		same.Cells = append(same.Cells, int32(l.domain(x).At(rank)), int32(l.domain(x).At(rank)))
	}
	r := l.Of(same, model.Footprint{Unknowns: same.Columns})
	if r != nil && len(l.different) < mostShared {
		l.different = append(l.different, r)
	}
	return r
}

func (l *Library) domain(x int) *model.Domain { return &l.problem.Variables[x].Domain }

func (l *Library) emptyArc(from, to int) Arc {
	words := bitset.Words(l.domain(to).Size())
	rows := make([]uint64, l.domain(from).Size()*words)
	l.words += len(rows)
	return Arc{From: from, To: to, words: words, rows: rows}
}

func (r *Relation) flip(i, j int) {
	bitset.Flip(r[0].Allowed(i), j)
	bitset.Flip(r[1].Allowed(j), i)
}

func (l *Library) copyTable(r *Relation, table *model.Table) {
	if !table.Allowed {
		for _, arc := range r {
			for rank := range l.domain(arc.From).Size() {
				bitset.Fill(arc.Allowed(rank), l.domain(arc.To).Size())
			}
		}
	}
	first, second := l.domain(r[0].From), l.domain(r[0].To)
	for cells := table.Cells; len(cells) > 1; cells = cells[2:] {
		i, hasFirst := first.Rank(int(cells[0]))
		j, hasSecond := second.Rank(int(cells[1]))
		if hasFirst && hasSecond {
			r.flip(i, j)
		}
	}
	l.budget.Spend(3*len(table.Cells) + len(r[0].rows))
}

func (l *Library) tryPairs(r *Relation, rule model.Rule, derived []int) {
	x, y := r[0].From, r[0].To
	for i := range l.domain(x).Size() {
		for j := range l.domain(y).Size() {
			l.values[x], l.values[y] = l.domain(x).At(i), l.domain(y).At(j)
			l.problem.DeriveOnly(derived, l.values)
			if rule.Holds(l.values) {
				r.flip(i, j)
			}
		}
	}
	evaluations := l.domain(x).Size() * l.domain(y).Size() * (1 + len(derived))
	l.evaluations += evaluations
	l.budget.Spend(20 * evaluations)
}
