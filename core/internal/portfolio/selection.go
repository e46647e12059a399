package portfolio

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
)

// turn is a function as a search.Method.
type turn func() float64

func (t turn) Turn() float64 { return t() }

// selection is what the rows of the table have brought to a run.
type selection struct {
	// before and after are the methods that take their first turns on either side of tree search.
	before, after []search.Method
	// leaders names those that get most of the time while they lead.
	leaders          []string
	exact, headStart bool
}

func (s *selection) meets(c condition) bool {
	some := len(s.before)+len(s.after) > 0
	return c == always || c == unlessCovered && !s.exact || c == ifPartlyCovered && some && !s.exact || c == ifAlone && !some
}

// selectFrom starts the rows that suit the request.
func (r *request) selectFrom(rows []row) *selection {
	s := &selection{}
	r.rows = rows
	for _, row := range rows {
		if row.goals&r.goal == 0 || r.Problem.Features()&^row.takes != 0 || !s.meets(row.when) || r.Incumbent != nil && r.Budget.Late() {
			continue
		}
		if begun := row.start(r); begun.method != nil {
			if row.share&fades != 0 {
				begun.method = r.fading(begun.method)
			}
			s.add(&row, begun)
			r.covered = s.exact
		}
	}
	return s
}

func (s *selection) add(row *row, begun started) {
	s.headStart = s.headStart || row.share&headStart != 0 || row.share&headStartIfExact != 0 && begun.exact
	if row.share&mostWhileLeading != 0 {
		s.leaders = append(s.leaders, row.name)
	}
	switch {
	case !s.meets(row.turns):
		return
	case row.share&afterTreeSearch != 0:
		s.after = append(s.after, begun.method)
	default:
		s.before = append(s.before, begun.method)
	}
	s.exact = s.exact || begun.exact
}

func (r *request) fading(m search.Method) search.Method {
	const patience, least = 30 * search.TurnTicks, 0.1
	spent := 0
	return turn(func() float64 {
		before := r.Budget.Spent()
		share := m.Turn()
		spent += r.Budget.Spent() - before
		return share * max(patience/float64(patience+spent), least)
	})
}

// nested gives the method that knows the most of a restricted problem, or nil.
func (r *request) nested(inner *search.Run) started {
	rows := slices.DeleteFunc(slices.Clone(r.rows), func(row row) bool { return !row.nests })
	s := (&request{Run: inner, goal: r.goal, objective: r.objective, scoring: r.scoring}).selectFrom(rows)
	if len(s.before) == 0 {
		return started{}
	}
	return started{s.before[len(s.before)-1], s.exact}
}
