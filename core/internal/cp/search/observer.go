package search

// Observer is told of every move of the trees of a run.
type Observer interface {
	// Began is called at the root of each exploration.
	Began(t *Tree)
	// Entered is called after a decision or its refutation has been propagated.
	Entered(step Step)
	// Solved is called after a leaf has been offered.
	Solved()
}

// Alive reports whether the present node has survived propagation.
func (t *Tree) Alive() bool { return t.alive }

// exploreObserved pauses after each move, so that a search which nobody observes need not look out for one.
func (t *Tree) exploreObserved(observer Observer, until int) Outcome {
	run, leaf := t.Space.Run, t.Leaf
	defer func() { t.Leaf = leaf }()
	t.Leaf = func() bool {
		goOn := leaf()
		observer.Solved()
		return goOn
	}
	for run.Budget.Spent() < until {
		nodes := run.Stats.Nodes
		outcome := t.explore(run.Budget.Spent() + moveTicks)
		if run.Stats.Nodes > nodes {
			observer.Entered(t.path[len(t.path)-1])
		}
		if outcome != Paused {
			return outcome
		}
	}
	return Paused
}
