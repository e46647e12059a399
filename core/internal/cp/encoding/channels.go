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
	channels []channel
	tables   []*largeTable
	// lookups has the table for each index, by its key.
	lookups map[string]*largeTable
	// isValued marks the variables that some constraint knows by their values.
	isValued map[learning.Var]bool
}

// A column with so few values always gets literals, and one with so many never does.
const fewValues, manyValues = 6, 1000

func (e *Encoding) postPostponed() {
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
	for _, t := range e.tables {
		e.postTable(t, isWanted)
	}
	for _, c := range e.channels {
		if e.literals < mostLiterals/2 && e.Size() < mostVariables/2 {
			c.post()
		}
	}
	e.postponed = postponed{isValued: e.isValued}
}

// postTable leaves out the rows that cannot be.
func (e *Encoding) postTable(t *largeTable, isWanted func(View) bool) {
	columns := make([]learning.Column, len(t.columns))
	row := make([]int, len(columns))
	for at := range t.rows {
		fits := true
		for i := 0; i < len(row) && fits; i++ {
			row[i] = t.cells[i](at)
			fits = e.canBe(t.columns[i], row[i])
		}
		for i := 0; i < len(row) && fits; i++ {
			columns[i].Cells = append(columns[i].Cells, row[i]-t.columns[i].Offset)
		}
	}
	if e.Budget.Spend(10 * t.rows * len(columns)); columns[0].Cells == nil {
		e.clause()
		return
	}
	for i, v := range t.columns {
		columns[i].Var = v.Var
	}
	columns = slices.DeleteFunc(columns, func(c learning.Column) bool { return e.Fixed(c.Var) })
	for i, c := range columns {
		own := View{Var: c.Var}
		e.spend(len(c.Cells) / 3)
		if values := distinct(c.Cells, manyValues); values != nil && (len(values) <= fewValues || isWanted(own)) {
			e.member(own, new(model.Among(values)))
			columns[i].Equals = func(value int) lit { return e.Equals(own, value) }
		}
	}
	if len(columns) > 0 {
		e.AddTable(columns)
	}
}

// distinct lists the different values, or gives nil if they are more than so many.
func distinct(cells []int, most int) []int {
	seen := map[int]bool{}
	for at, cell := range cells {
		if at > 0 && cell == cells[at-1] {
			continue
		} else if seen[cell] = true; len(seen) > most {
			return nil
		}
	}
	return sortedKeys(seen)
}
