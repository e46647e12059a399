package search

// The names of the general methods.
const (
	CompleteName = "search"
	LNSName      = "lns"
)

// Restarts are geometric: each run may fail this many times more than the last.
const (
	firstFails    = 60
	restartGrowth = 1.3
	slowGrowth    = 1.1
)

// General works on any problem. It alternates complete search, which alone can prove anything, with
// large neighbourhood search, and gives the first more effort the nearer a proof seems.
type General struct {
	run  *Run
	open func(*Run) *Space
	// FavoursProof gives complete search as much as neighbourhoods, as another method does the improving.
	FavoursProof bool

	space     *Space
	branchers branchers
	tree      Tree
	lns       *neighbourhoods
	// finish ends the exploration that is under way, if there is one.
	finish func(Outcome)

	fails    float64
	restarts int
	// stride is how much better than the best the next solution is asked to be.
	stride, streak      int
	probed, promising   bool
	completeDue, lnsDue float64
	began               int
	// isSuggested marks a search by the model's own strategy. That would repeat itself, so each goes on from the path of the last.
	isSuggested   bool
	suggestedPath []Step
}

type branchers struct{ ordersFirst, goalFirst, greedy, urgent Brancher }

// NewGeneral returns the method, which opens its space when it gets its first turn.
func NewGeneral(run *Run, open func(*Run) *Space) *General {
	return &General{run: run, open: open, fails: firstFails}
}

func newBranchers(s *Space) branchers {
	orders, values := NewOrders(s), NewValues(s)
	if plan := s.Run.Problem.Schedule; plan != nil && plan.Extended() {
		return planBranchers(s, orders, values)
	}
	if len(orders.resources) == 0 && !s.ValuesFirst {
		return branchers{InTurn{s.Override, s.GoalBrancher, values}, InTurn{s.GoalBrancher, values}, values, nil}
	}
	tasks := starts(orders.resources)
	if s.ValuesFirst {
		valuesFirst := InTurn{s.GoalBrancher, orders, values}
		return branchers{valuesFirst, valuesFirst, valuesFirst, nil}
	}
	earliest := &allEarliest{s, tasks}
	return branchers{
		ordersFirst: InTurn{s.Override, orders, s.GoalBrancher, earliest, values},
		goalFirst:   InTurn{s.GoalBrancher, orders, earliest, values},
		greedy:      InTurn{&chronological{s, tasks, false}, values},
		urgent:      InTurn{&chronological{s, tasks, true}, values},
	}
}

// Turn implements Method.
func (g *General) Turn() float64 {
	if g.space == nil {
		if g.space = g.open(g.run); g.space == nil {
			return 0
		}
		g.branchers, g.tree.Space = newBranchers(g.space), g.space
	}
	for until := g.run.Budget.Spent() + TurnTicks; g.run.Budget.Spent() < until && !g.run.Proved() && !g.run.Budget.Over(); {
		if g.finish == nil {
			g.begin()
		}
		g.tree.Target = max(g.tree.Target, g.floor())
		if outcome := g.tree.Continue(TurnTicks); outcome != Paused {
			g.finish(outcome)
			g.finish = nil
		}
	}
	return 1
}

// NearProof reports whether complete search is likely to end in the time that is left.
func (g *General) NearProof() bool { return g.promising }

// floor is the merit below which solutions are of no more use, whoever has found the best.
func (g *General) floor() int {
	if g.lns != nil && g.lns.sideways {
		return g.run.Merit.Value
	}
	return g.run.Merit.Value + 1
}

func (g *General) begin() {
	if g.run.Incumbent != nil && !g.probed {
		g.probed = true
		g.space.probeBound()
	}
	g.began = g.run.Budget.Spent()
	if g.run.Incumbent == nil || g.completeDue <= g.lnsDue || g.space.Override != nil {
		g.beginComplete()
		return
	}
	if g.lns == nil {
		g.lns = newNeighbourhoods(g.space, g.branchers)
	}
	g.lns.begin(&g.tree)
	g.finish = func(outcome Outcome) {
		ticks := g.run.Budget.Spent() - g.began
		g.lns.finish(outcome, ticks)
		g.lnsDue += float64(ticks)
	}
}

func (g *General) beginComplete() {
	s, t := g.space, &g.tree
	s.Guide, s.Randomised = g.run.Incumbent, false
	t.Brancher, t.Target, t.Leaf = g.branchers.ordersFirst, g.run.Merit.Value+1, g.leaf
	if s.ValuesFirst {
		s.Guide = nil // the space prefers values of its own
	} else if s.Guide == nil {
		s.Guide, s.Randomised = g.run.Hint, g.restarts > 0 && g.run.Random.Below(3) == 0
		switch {
		case g.restarts == 0 && s.Guide == nil:
			t.Brancher = g.branchers.greedy
		case g.restarts == 1 && g.branchers.urgent != nil:
			t.Brancher = g.branchers.urgent
		case g.run.Stats.Restarts%2 == 1:
			s.Guide = nil // a hint may lead nowhere
		}
	}
	if g.isSuggested = s.Run.Problem.Strategy != nil && s.Override == nil && !s.ValuesFirst && g.restarts%2 == 0 && !g.promising; g.isSuggested {
		t.Brancher = InTurn{suggested{s}, t.Brancher}
	}
	g.stride, g.streak, g.finish = 1, 0, g.finishComplete
	if t.Begin(int(g.fails), nil); g.isSuggested && g.run.Observer == nil {
		t.resume(g.suggestedPath)
	}
}

// leaf takes a solution. When they come thick and fast, it asks for ever larger improvements.
func (g *General) leaf() bool {
	if was := g.run.Merit.Value; g.run.Offer(g.space.Values(), CompleteName).Value >= g.tree.Target {
		if g.streak++; g.streak > 3 {
			g.stride = max(min(2*max(g.stride, g.run.Merit.Value-was), (g.run.Bound-g.run.Merit.Value)/2), 1)
		}
		g.tree.Target = max(g.tree.Target, g.run.Merit.Value+g.stride)
	}
	return !g.run.Proved()
}

func (g *General) finishComplete(outcome Outcome) {
	ticks := float64(g.run.Budget.Spent() - g.began)
	if outcome == Exhausted {
		g.run.Prove(g.tree.Target - 1)
		return
	}
	g.run.Stats.Restarts++
	g.promising = !g.isSuggested && ticks < g.tree.Explored*float64(g.run.Budget.Left())
	if g.isSuggested && g.tree.Target <= g.run.Merit.Value+1 { // or it has passed over solutions that are still wanted
		g.suggestedPath = append(g.suggestedPath[:0], g.tree.path...)
	}
	share, growth := 0.2, restartGrowth
	if g.space.ValuesFirst && g.run.Incumbent != nil && !g.promising {
		share, growth = 0.5, slowGrowth // a long repair is mostly shortened by a fresh descent, so there are many
	}
	g.restarts, g.fails = g.restarts+1, g.fails*growth
	if g.run.Incumbent != nil {
		if g.run.Role == Improver {
			share = 0.02
		} else if g.promising || g.FavoursProof || g.run.Role == Prover {
			share = 1
		}
		g.completeDue += ticks / share
	}
}

// BreakTies looks, for at most so many ticks, among the solutions that equal a proved best.
func BreakTies(run *Run, open func(*Run) *Space, ticks int) {
	run.Budget.Cap(ticks, func() {
		s, method := open(run), run.Method
		if s == nil {
			return
		}
		t := Tree{Space: s, Brancher: newBranchers(s).ordersFirst, Target: run.Merit.Value, Leaf: func() bool {
			run.Offer(s.Values(), method)
			return true
		}}
		t.Begin(ticks, nil)
		t.Continue(ticks)
	})
}

// Count counts the solutions of a PlainRun that differ in more than their helpers, and reports whether it has seen them all. It stops once visit, which may be nil, says no.
func Count(run *Run, visit func(values []int) bool) (count int, all bool) {
	s := meritless(run).opened()
	if s == nil {
		return 0, run.Proved()
	}
	t := Tree{Space: s, Brancher: NewValues(s), Target: NoSolution}
	variables, helpers := run.Problem.Variables, run.Problem.Helpers()
	if helpers != nil {
		var own []int
		for x := range variables {
			if variables[x].IsOwn() {
				own = append(own, x)
			}
		}
		t.Brancher = InTurn{withoutPath{ValuesOf(s, own)}, withoutPath{ValuesOf(s, helpers)}}
	}
	t.Leaf = func() bool {
		values := s.Values()
		if count++; count == 1 {
			run.Offer(values, CompleteName)
		}
		t.skipWhile(func(step *Step) bool { return helpers != nil && variables[step.X].Helper })
		return visit == nil || visit(values)
	}
	t.Begin(endless, nil)
	if all = t.Continue(endless) == Exhausted; all && count == 0 {
		run.Prove(NoSolution)
	}
	return count, all
}

// withoutPath keeps a brancher from going back to a variable that another has decided.
type withoutPath struct{ Brancher }

// Next implements Brancher.
func (b withoutPath) Next([]Step) Decision { return b.Brancher.Next(nil) }
