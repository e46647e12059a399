package portfolio

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
)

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
			s.add(&row, begun)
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

// nested gives the method that knows the most of a restricted problem, or nil.
func (r *request) nested(inner *search.Run) started {
	rows := slices.DeleteFunc(slices.Clone(r.rows), func(row row) bool { return !row.nests })
	s := (&request{Run: inner, goal: r.goal, objective: r.objective, scoring: r.scoring}).selectFrom(rows)
	if len(s.before) == 0 {
		return started{}
	}
	return started{s.before[len(s.before)-1], s.exact}
}

// solve has the selected methods and tree search take turns.
func (r *request) solve(rows []row) {
	s := r.selectFrom(rows)
	tree := &treeSearch{General: search.NewGeneral(r.Run, r.open), request: r, selection: s}
	if n := len(r.Problem.Variables); r.hurried && s.exact {
		tree.waitsUntil = r.Budget.Spent() + 1000*n*n
	} else if s.headStart {
		// A small problem may soon be proved, so it gives next to none.
		tree.waitsUntil = r.Budget.Spent() + min(1000*n*n, 200_000*n, r.Budget.Left()/4+100*search.TurnTicks)
	}
	r.Solve(slices.Concat(s.before, []search.Method{tree}, s.after)...)
}

// treeSearch is the general method, with the share of the time that the others leave it.
type treeSearch struct {
	*search.General
	*request
	selection  *selection
	waitsUntil int
}

// competitor is a method that can tell that it is doing well, even if it has not found the incumbent.
type competitor interface{ Competes() bool }

// Turn implements search.Method.
func (t *treeSearch) Turn() float64 {
	if t.Budget.Spent() < t.waitsUntil {
		t.Budget.Spend(search.TurnTicks / 100)
		return 0.01
	}
	switch share := t.General.Turn(); {
	case share == 0 || !t.onlyForProof() || t.Role == search.Prover:
		return share
	case t.Role == search.Improver:
		return 0.01
	case t.NearProof():
		return 0.5
	case t.Incumbent == nil:
		return 0.2
	}
	return 0.03
}

// onlyForProof reports whether a faster method is doing well. For a first solution, tree search is as good as any.
func (t *treeSearch) onlyForProof() bool {
	competes := func(m search.Method) bool { c, ok := m.(competitor); return ok && c.Competes() }
	s := t.selection
	return t.goal != forFeasible && (s.exact || slices.Contains(s.leaders, t.Method) || slices.ContainsFunc(s.before, competes))
}
