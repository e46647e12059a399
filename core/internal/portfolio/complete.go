package portfolio

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/method/lcg"
)

// complete divides the time that the selected methods leave between tree search and the search that learns.
type complete struct {
	*request
	selection  *selection
	waitsUntil int
	tree       *search.General
	// treeFails and treeSpent are its failures and its work so far.
	treeFails, treeSpent int
	// learning is nil for the score, which it cannot state.
	learning *lcg.Method
}

// solve has the selected methods and the complete searches take turns.
func (r *request) solve(rows []row) { r.Solve(r.methods(rows)...) }

func (r *request) methods(rows []row) []search.Method {
	s := r.selectFrom(rows)
	return slices.Concat(s.before, r.completeSearches(s), s.after)
}

func (r *request) completeSearches(s *selection) []search.Method {
	c := &complete{request: r, selection: s, tree: search.NewGeneral(r.Run, r.open)}
	if n := len(r.Problem.Variables); r.hurried && s.exact {
		c.waitsUntil = r.Budget.Spent() + 1000*n*n
	} else if s.headStart {
		// A small problem may soon be proved, so it gives next to none.
		c.waitsUntil = r.Budget.Spent() + min(1000*n*n, 200_000*n, r.Budget.Left()/4+100*search.TurnTicks)
	}
	switch r.goal {
	case forFeasible:
		c.learning = lcg.New(r.Run, lcg.AnySolution())
	case forOptimal:
		c.learning = lcg.New(r.Run, lcg.Objective(r.Problem))
	case forRepair:
		c.learning = lcg.New(r.Run, lcg.Nearest(r.repair))
	case forRobust:
		return []search.Method{turn(c.treeTurn)}
	}
	c.learning.HasRival = s.exact
	return []search.Method{turn(c.treeTurn), turn(c.learningTurn)}
}

func (c *complete) waits() bool {
	return c.Budget.Spent() < c.waitsUntil && c.Budget.Spend(search.TurnTicks/100)
}

func (c *complete) treeTurn() float64 {
	if c.waits() {
		return 0.01
	}
	isSecond := c.learning != nil && c.learning.Learns()
	leads := !c.onlyForProof() && isSecond && c.goal != forRepair
	c.tree.FavoursProof = leads && !c.treeImproves()
	fails, spent := c.Stats.Fails, c.Budget.Spent()
	share := c.tree.Turn()
	c.treeFails, c.treeSpent = c.treeFails+c.Stats.Fails-fails, c.treeSpent+c.Budget.Spent()-spent
	switch {
	case share == 0:
		return 0
	case leads:
		return c.shareBesideLearning()
	case !c.onlyForProof() || c.Role == search.Prover && !isSecond:
		return share
	case c.Role == search.Improver:
		return 0.01
	case c.tree.NearProof() && !isSecond:
		return 0.5
	case c.Incumbent == nil || c.tree.NearProof():
		return 0.2
	}
	return 0.03
}

// shareBesideLearning is that of tree search. It goes by which of the two is quicker to rule things out, and which is finding better solutions.
func (c *complete) shareBesideLearning() float64 {
	const patience = 40 * search.TurnTicks
	least := max(0.5*patience/float64(patience+c.treeSpent), 0.06)
	switch {
	case c.tree.NearProof():
		return 1.5
	case c.treeImproves():
		least = 1.5
	case c.Incumbent != nil && 2*c.FoundAt > c.Budget.Spent():
		least = max(least, 0.4)
	}
	return min(max(float64(c.treeFails)/float64(c.treeSpent)/c.learning.Pace(), least), 2)
}

// treeImproves reports whether tree search has found the incumbent, and lately.
func (c *complete) treeImproves() bool {
	return (c.Method == search.LNSName || c.Method == search.CompleteName) && 2*c.FoundAt > c.Budget.Spent()
}

func (c *complete) learningTurn() float64 {
	if c.hurried && c.selection.exact && c.Incumbent != nil {
		return 0
	}
	// Encoding cannot stop halfway, so it waits until it would be a small part of the work so far.
	if size := len(c.Problem.Variables); c.waits() || c.onlyForProof() && c.Incumbent != nil && c.learning.Encoding == nil && c.Budget.Spent() < 400*size*size {
		c.Budget.Spend(search.TurnTicks / 100)
		return 0.01
	}
	share := c.learning.Turn()
	switch {
	case share == 0:
		return 0
	case !c.learning.Learns():
		return 0.1
	case c.goal == forRepair && c.Method != lcg.Name:
		return 0.4
	case !c.onlyForProof() || c.Role == search.Prover || c.Method == lcg.Name || c.Incumbent == nil:
		return share
	case c.Role == search.Improver:
		return 0.01
	}
	return c.shareOfProof()
}

// shareOfProof grows for as long as nothing better is found, and is less the further a proof seems.
func (c *complete) shareOfProof() float64 {
	stalled := float64(c.Budget.Spent()-c.FoundAt) / float64(c.Budget.Spent())
	gap := float64(c.Bound-c.Merit.Value) / float64(max(c.Merit.Value, -c.Merit.Value, 1))
	most := 3.0
	if size := float64(len(c.Problem.Unknowns())); gap*size*size > 1000 {
		most = max(3000/(gap*size*size), 0.15)
	}
	return max(most*stalled*stalled, 0.1)
}

// competitor is a method that can tell that it is doing well, even if it has not found the incumbent.
type competitor interface{ Competes() bool }

// onlyForProof reports whether a faster method is doing well. For a first solution, complete search is as good as any.
func (c *complete) onlyForProof() bool {
	competes := func(m search.Method) bool { rival, ok := m.(competitor); return ok && rival.Competes() }
	s := c.selection
	return c.goal != forFeasible && (s.exact || slices.Contains(s.leaders, c.Method) || slices.ContainsFunc(s.before, competes))
}
