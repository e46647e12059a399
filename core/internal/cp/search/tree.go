package search

// Outcome is why an exploration came to a halt.
type Outcome uint8

// The outcomes. After any but Paused, the engine is back where the exploration began.
const (
	// Paused means that the turn is over. Continue goes on from there.
	Paused Outcome = iota
	// Exhausted means that every solution with the target merit has been visited.
	Exhausted
	// Cut means that the limit on failures was reached.
	Cut
	// Stopped means that the budget ran out, or that Leaf asked to stop.
	Stopped
)

// Step is a decision on the path from the root.
type Step struct {
	Decision
	Refuted bool
	share   float64
}

// Tree is a depth-first search that can be paused.
type Tree struct {
	Space    *Space
	Brancher Brancher
	// Target is the least merit that is looked for. It may rise during the search.
	Target int
	// Leaf is called when the brancher is done, and reports whether to go on.
	Leaf func() bool
	// Explored is a guess, after a pause or a cut, at the share of the tree that has been covered.
	Explored float64

	path      []Step
	base      int
	failsLeft int
	alive     bool
}

// Begin starts an exploration of at most so many failures. If restrict is not nil, it narrows the root.
func (t *Tree) Begin(fails int, restrict func() bool) {
	e := t.Space.Engine
	t.path, t.base, t.failsLeft = t.path[:0], e.Depth(), fails
	e.Save()
	t.alive = (restrict == nil || restrict()) && t.Space.Require(t.Target)
	if observer := t.Space.Run.Observer; observer != nil {
		observer.Began(t)
	}
}

// resume goes down an earlier path, after Begin, for as long as its decisions are bounds. What that path had refuted stays so.
func (t *Tree) resume(path []Step) {
	for _, step := range path {
		if !t.alive || step.Kind != AtMost && step.Kind != AtLeast {
			return
		}
		if t.path = append(t.path, step); step.Refuted {
			t.enter(step.refute(t.Space))
		} else {
			t.Space.Engine.Save()
			t.enter(step.apply(t.Space))
		}
	}
}

// Continue explores for about so many ticks.
func (t *Tree) Continue(ticks int) Outcome {
	var outcome Outcome
	if run := t.Space.Run; run.Observer == nil {
		outcome = t.explore(run.Budget.Spent() + ticks)
	} else {
		outcome = t.exploreObserved(run.Observer, run.Budget.Spent()+ticks)
	}
	t.Explored = 0
	for rest, i := 1.0, 0; i < len(t.path); i++ {
		if step := &t.path[i]; step.Refuted {
			t.Explored, rest = t.Explored+rest*step.share, rest*(1-step.share)
		} else if step.share > 0 {
			rest *= step.share
		}
	}
	if outcome != Paused {
		t.Space.Engine.RestoreTo(t.base)
	}
	return outcome
}

// moveTicks is the cost of one move, apart from its propagation.
const moveTicks = 50

func (t *Tree) explore(until int) Outcome {
	run := t.Space.Run
	for run.Budget.Spend(moveTicks) {
		if run.Budget.Spent() > until {
			return Paused
		}
		if t.alive {
			if !t.descend() {
				return Stopped
			}
			continue
		}
		for len(t.path) > 0 && t.path[len(t.path)-1].Refuted {
			t.path = t.path[:len(t.path)-1]
		}
		if len(t.path) == 0 {
			return Exhausted
		}
		if t.failsLeft < 0 {
			return Cut
		}
		step := &t.path[len(t.path)-1]
		step.Refuted = true
		t.Space.Engine.Restore()
		t.enter(step.refute(t.Space))
		t.mergeRefutations()
	}
	return Stopped
}

// skipWhile gives up what is left under the last steps of the path, after a leaf.
func (t *Tree) skipWhile(isNeedless func(*Step) bool) {
	for n := len(t.path); n > 0 && isNeedless(&t.path[n-1]); n-- {
		if !t.path[n-1].Refuted {
			t.Space.Engine.Restore()
		}
		t.path = t.path[:n-1]
	}
}

// mergeRefutations keeps one step for the values of a variable that were tried in a row, as there may be millions.
func (t *Tree) mergeRefutations() {
	if n := len(t.path); n > 1 {
		earlier, last := &t.path[n-2], t.path[n-1]
		if earlier.Refuted && earlier.Kind == last.Kind && last.Kind < Sequence && earlier.X == last.X {
			last.share = earlier.share + (1-earlier.share)*last.share
			*earlier, t.path = last, t.path[:n-1]
		}
	}
}

// descend takes one more decision, and reports whether to go on.
func (t *Tree) descend() bool {
	switch d := t.Brancher.Next(t.path); d.Kind {
	case Done:
		t.alive = false
		target := t.Target
		goOn := t.Leaf()
		if t.Target == target {
			t.failsLeft-- // or a search could wander for ever among solutions that are no better
		}
		return goOn
	case DeadEnd:
		t.fail()
	default:
		t.path = append(t.path, Step{Decision: d, share: d.share(t.Space)})
		t.Space.Engine.Save()
		t.enter(d.apply(t.Space))
	}
	return true
}

func (t *Tree) enter(possible bool) {
	t.Space.Run.Stats.Nodes++
	if t.alive = possible && t.Space.Require(t.Target); !t.alive {
		t.fail()
	}
}

func (t *Tree) fail() {
	t.alive = false
	t.failsLeft--
	t.Space.Run.Stats.Fails++
}
