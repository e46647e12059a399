package search

// Policy gives the number of failures that the next exploration may have. It is told whether
// the last one ended at a solution.
type Policy struct {
	Fails func(afterSolution bool) int
	// OnSolution is what a better solution does to the exploration that finds it.
	OnSolution Reaction
}

// Reaction is what follows a better solution.
type Reaction uint8

// The reactions.
const (
	CarryOn Reaction = iota
	// Complete lifts the limit on failures for good.
	Complete
	// StartAfresh ends the exploration.
	StartAfresh
)

// endless is a number of failures that is never reached.
const endless = -NoSolution

// Once is the policy of a search that never restarts.
func Once() Policy { return Policy{Fails: func(bool) int { return endless }} }

// restarts is plain branch and bound on one tree, for the methods of the papers.
type restarts struct {
	run    *Run
	name   string
	open   func() *Tree
	policy Policy

	tree           *Tree
	running, found bool
}

// NewRestarts returns a method that explores a tree again and again. Open may return nil if the run can go no further.
func NewRestarts(run *Run, name string, open func() *Tree, policy Policy) Method {
	return &restarts{run: run, name: name, open: open, policy: policy}
}

// Turn implements Method.
func (r *restarts) Turn() float64 {
	if r.tree == nil {
		if r.tree = r.open(); r.tree == nil {
			return 0
		}
		r.tree.Leaf = r.leaf
	}
	if !r.running {
		r.tree.Target = r.run.Merit.Value + 1
		r.tree.Begin(r.policy.Fails(r.found), nil)
		r.running, r.found = true, false
	}
	switch r.tree.Continue(TurnTicks) {
	case Paused:
	case Exhausted:
		r.run.Prove(r.tree.Target - 1)
	default:
		r.running = false
		r.run.Stats.Restarts++
	}
	return 1
}

func (r *restarts) leaf() bool {
	if r.run.Offer(r.tree.Space.Values(), r.name).Value < r.tree.Target {
		return true
	}
	r.tree.Target, r.found = r.run.Merit.Value+1, true
	if r.policy.OnSolution == Complete {
		r.tree.failsLeft = endless
	}
	return r.policy.OnSolution != StartAfresh && !r.run.Proved()
}

// Assigner branches as the papers do: it takes an unknown by dom/wdeg, and tries all its values in turn.
type Assigner struct {
	values *Values
	choose func(x int) int
}

// NewAssigner tries first the value that choose gives.
func NewAssigner(s *Space, choose func(x int) int) *Assigner {
	return &Assigner{ValuesOf(s, s.Run.Problem.Unknowns()), choose}
}

// Next implements Brancher.
func (a *Assigner) Next(path []Step) Decision {
	s := a.values.space
	var x int
	if n := len(path); n > 0 && !s.Engine.Fixed(path[n-1].X) {
		last := &path[n-1]
		if x = last.X; !last.Refuted && s.Engine.Has(x, last.Value) {
			return s.Decide(x, last.Value, false) // the second step to a value inside a wide domain
		}
	} else if x = a.values.Choose(); x < 0 {
		return Decision{}
	}
	return s.Decide(x, a.choose(x), false)
}
