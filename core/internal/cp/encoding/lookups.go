package encoding

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// A lookup gets a table from so many places on or, if its index has several variables, from the second number.
const fewestPlaces, fewestInGrid = 100, 50

// lookup is the entry of a long list of constants, unless that is better left to clauses. All lookups at one index are columns of one table,
// beside the variables that the index is made of, such as a row and a column.
func (e *Encoding) lookup(index Sum, entries []int, isRequired bool) (entry View, ok bool) {
	const mostParts, mostPlaces = 3, 200_000
	if len(index.terms) == 1 {
		if definition, isSum := e.definitions[index.terms[0].Var&^1]; isSum && len(definition.terms) <= mostParts {
			index = e.merged(Sum{constant: index.constant}.add(index.terms[0].Weight*(1-2*int(index.terms[0].Var&1)), definition))
		}
	}
	places, span := 1, e.spanOf(index)
	for _, t := range index.terms {
		places = interval.Times(places, e.size(View{Var: t.Var}))
	}
	if places < fewestInGrid || len(index.terms) == 1 && places < fewestPlaces || places > min(mostPlaces, 4*len(entries)) || !isRequired && (span.Min < 0 || span.Max >= len(entries)) {
		return entry, false
	}
	key := index.key(model.Equal)
	t := e.lookups[key]
	if t == nil {
		t = e.tableOfPlaces(index)
		e.lookups[key], e.tables = t, append(e.tables, t)
	}
	var given []int
	cell := func(row int) int {
		if at := t.places[row]; at >= 0 && at < len(entries) {
			return entries[at]
		}
		return noValue
	}
	for row := range t.rows {
		given = append(given, cell(row))
	}
	if given = slices.DeleteFunc(given, func(v int) bool { return v == noValue }); len(given) == 0 {
		e.clause()
		return entry, true
	}
	e.Budget.Spend(60 * t.rows)
	entry = e.within(new(model.Among(given)))
	t.columns, t.cells = append(t.columns, entry), append(t.cells, cell)
	return entry, true
}

// noValue is a cell that no variable can equal.
const noValue = interval.Huge

// tableOfPlaces has a row for each way to make an index.
func (e *Encoding) tableOfPlaces(index Sum) *largeTable {
	t := &largeTable{places: []int{index.constant}}
	for _, term := range index.terms {
		v, stride := View{Var: term.Var}, len(t.places)
		values := e.values(v)
		t.columns, t.cells = append(t.columns, v), append(t.cells, func(row int) int { return values[row/stride%len(values)] })
		places := make([]int, 0, stride*len(values))
		for _, value := range values {
			for _, place := range t.places {
				places = append(places, place+term.Weight*value)
			}
		}
		t.places = places
	}
	t.rows = len(t.places)
	e.spend(t.rows / 2)
	return t
}
