package lcg

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/learning"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
)

// The members of a team encode one problem alike, so a literal means the same to all, unless its variable was added for a core.

// tell notes a short clause for the other members.
func (m *Method) tell(clause []learning.Lit) {
	const mostLiterals = 3000
	told := &m.run.Told
	if len(told.Literals) > mostLiterals || slices.ContainsFunc(clause, func(l learning.Lit) bool { return int(l.Var()) >= 2*m.encoded }) {
		return
	}
	told.Variables, told.Beaten, told.Literals = m.encoded, m.run.Merit.Value, append(told.Literals, len(clause))
	for _, l := range clause {
		told.Literals = append(told.Literals, int(l))
	}
}

// adopt adds the clauses that others have told, and reports whether there were any. No decision may be made.
func (m *Method) adopt() bool {
	heard := slices.DeleteFunc(m.run.Heard, func(c search.Clauses) bool { return c.Variables != m.encoded || c.Beaten > m.run.Merit.Value })
	var clause []learning.Lit
	for _, c := range heard {
		for rest := c.Literals; len(rest) > 0; rest = rest[1+rest[0]:] {
			clause = clause[:0]
			for _, l := range rest[1 : 1+rest[0]] {
				clause = append(clause, learning.Lit(l))
			}
			m.Adopt(clause)
		}
		m.run.Budget.Spend(40 * len(c.Literals))
	}
	m.run.Heard = nil
	return len(heard) > 0
}
