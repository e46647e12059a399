package encoding

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/learning"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Literals for single values are dear. Where bounds alone are correct, they are made only if some other constraint can use them,
// and that is known once all have been seen.

// channel ties two views value by value, on top of what their bounds say.
type channel struct {
	a, b View
	post func()
}

// postponed has what waits until the rest is encoded.
type postponed struct {
	channels  []channel
	tables    []*largeTable
	resources []resourceUse
	bookings  []*model.Booking
	// lookups has the table for each index, by its key.
	lookups map[string]*largeTable
	// isValued marks the variables that some constraint knows by their values.
	isValued map[learning.Var]bool
}

func (e *Encoding) postPostponed() {
	for _, r := range e.bookings {
		e.book(r)
	}
	for _, r := range e.Problem.Pools() {
		e.pool(r)
	}
	users := map[learning.Var]int{}
	for _, t := range e.tables {
		for _, column := range t.columns {
			users[column.Var&^1]++
		}
	}
	for _, c := range e.channels {
		users[c.a.Var&^1]++
		users[c.b.Var&^1]++
	}
	isWanted := func(v View) bool { return e.isValued[v.Var&^1] || users[v.Var&^1] > 1 }
	// A channel that ends where no one looks is dropped, which may leave the next one so.
	for was, rounds := -1, 0; len(e.channels) != was && rounds < 10; rounds++ {
		was = len(e.channels)
		e.channels = slices.DeleteFunc(e.channels, func(c channel) bool {
			if isWanted(c.a) && isWanted(c.b) {
				return false
			}
			users[c.a.Var&^1]--
			users[c.b.Var&^1]--
			return true
		})
	}
	for i, t := range e.tables {
		e.postTable(t, e.tables[:i], isWanted)
	}
	for _, c := range e.channels {
		if e.literals < mostLiterals/2 && e.Size() < mostVariables/2 {
			c.post()
		}
	}
	for _, r := range e.resources {
		e.postEnergy(r)
	}
	e.postponed = postponed{isValued: e.isValued}
}
