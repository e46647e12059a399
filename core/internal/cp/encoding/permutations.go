package encoding

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/learning"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// AllDifferent encodes that no value is taken twice.
func (e *Encoding) AllDifferent(r *model.AllDifferent) bool {
	e.different(e.viewsOf(r.Variables), nil)
	return true
}

// AllDifferentExcept encodes the same for all values but some.
func (e *Encoding) AllDifferentExcept(r *model.AllDifferentExcept) bool {
	e.different(e.viewsOf(r.Variables), &r.Except)
	return true
}

// noteDifferences lists the all-different constraints of each unknown, before any is encoded.
func (e *Encoding) noteDifferences() {
	for i, c := range e.Problem.Constraints {
		if rule, ok := c.Rule.(*model.AllDifferent); ok {
			for _, x := range rule.Variables {
				if v := e.Views[x].Var; e.Problem.Variables[x].Definition == nil && v != learning.Zero {
					e.differences[v] = append(e.differences[v], i)
				}
			}
		}
	}
}

// differ reports whether two variables are in one of those.
func (e *Encoding) differ(x, y learning.Var) bool {
	return slices.ContainsFunc(e.differences[x], func(i int) bool { return slices.Contains(e.differences[y], i) })
}

// different has a literal for each variable and value, unless those are too many. If there are only as many values as variables, each value is taken.
// With values to spare, it looks for Hall intervals.
func (e *Encoding) different(views []View, except *model.Domain) {
	const mostValues, widestSpan, mostTakers = 1000, 1 << 14, 20_000
	span, values, items := interval.None(), 0, make([]learning.Shifted, len(views))
	for i, v := range views {
		span, values, items[i] = span.Join(e.Span(v)), values+min(e.size(v), mostTakers), learning.Shifted(v)
	}
	if width := span.Max - span.Min + 1; except == nil && len(views) > 2 && width > len(views) && width < widestSpan && areApart(views) {
		if e.AddHallIntervals(items); values > mostTakers && width > 2*len(views) {
			return
		}
	}
	if slices.ContainsFunc(views, func(v View) bool { return e.size(v) > max(mostValues, 2*len(views)) }) {
		e.differentInPairs(views, except)
		return
	}
	takers := map[int][]lit{}
	for _, v := range views {
		for _, value := range e.values(v) {
			if except == nil || !except.Has(value) {
				takers[value] = append(takers[value], e.Equals(v, value))
			}
		}
	}
	if except == nil && len(takers) < len(views) {
		e.clause()
	}
	for _, value := range sortedKeys(takers) {
		e.spend(6 * len(takers[value]))
		if e.AddAtMostOne(takers[value]); except == nil && len(takers) == len(views) {
			e.clause(takers[value]...)
		}
	}
}

// areApart reports whether no two views have the same variable, so that a change to one leaves the others as they are.
func areApart(views []View) bool {
	seen := map[learning.Var]bool{}
	return !slices.ContainsFunc(views, func(v View) bool {
		x := v.Var &^ 1
		was := seen[x]
		seen[x] = x != learning.Zero
		return was
	})
}

func (e *Encoding) differentInPairs(views []View, except *model.Domain) {
	for i, v := range views {
		applies := learning.True
		if except != nil {
			applies = e.isMember(v, except).Not()
		}
		for _, other := range views[:i] {
			e.notZero(applies, sumOf(v).Plus(-1, other))
		}
	}
}

// Circuit encodes a tour.
func (e *Encoding) Circuit(r *model.Circuit) bool {
	successors, n := e.viewsOf(r.Successors), len(r.Successors)
	arcs, visited := make([][]lit, n), make([]lit, n)
	for i, v := range successors {
		e.member(v, new(model.Between(r.Base, r.Base+n-1)))
		for j := range n {
			arcs[i] = append(arcs[i], e.Equals(v, r.Base+j))
		}
		visited[i] = arcs[i][i].Not()
	}
	e.clause(visited...)
	e.different(successors, nil)
	e.AddCircuit(arcs)
	return true
}

// Inverse encodes that each variable points at one that points back.
func (e *Encoding) Inverse(r *model.Inverse) bool {
	for i, x := range r.From {
		if len(r.To) == 0 {
			e.clause()
			break
		}
		e.member(e.Views[x], new(model.Between(r.ToBase, r.ToBase+len(r.To)-1)))
		for j, y := range r.To {
			there, back := e.Equals(e.Views[x], r.ToBase+j), e.Equals(e.Views[y], r.FromBase+i)
			if e.clause(there.Not(), back); len(r.From) == len(r.To) {
				e.clause(back.Not(), there)
			}
		}
	}
	for _, y := range r.To {
		if len(r.From) == len(r.To) {
			e.member(e.Views[y], new(model.Between(r.FromBase, r.FromBase+len(r.From)-1)))
		}
	}
	return true
}

// Lex encodes, for each place, that all before it are equal.
func (e *Encoding) Lex(r *model.Lex) bool {
	tied := learning.True
	for i, x := range r.First {
		a, b := e.Views[x], e.Views[r.Second[i]]
		e.precedes(tied, a, b)
		tied = e.all([]lit{tied, e.isNotPositive(sumOf(b).Plus(-1, a))})
	}
	if r.Strict {
		e.clause(tied.Not())
	}
	return true
}
