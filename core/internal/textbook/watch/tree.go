package watch

import (
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// Follower is an observer that mirrors the engine's search in a recorder's tree, and leaves the words to others.
type Follower struct {
	Recorder *trace.Recorder
	Run      *search.Run
	// OnBegin is called at each root, OnNode at each other node, and OnLeaf at each solution.
	OnBegin, OnLeaf func()
	OnNode          func(decision string)
	// Tree is the one that is being explored.
	Tree *search.Tree

	// above has the node under which each decision was taken that is not refuted yet.
	above []*trace.Node
}

// The relations of a decision, each followed by that of its refutation.
const relations = "=≠≤>≥<"

// Began implements search.Observer.
func (f *Follower) Began(t *search.Tree) {
	f.Tree, f.above, f.Recorder.Label = t, nil, f.label
	f.Recorder.Replant()
	f.OnBegin()
}

// Entered implements search.Observer.
func (f *Follower) Entered(step search.Step) {
	relation := map[search.Kind]int{search.AtMost: 2, search.AtLeast: 4}[step.Kind]
	if last := len(f.above) - 1; step.Refuted {
		f.Recorder.Here, f.above = f.above[last], f.above[:last]
		relation++
	} else {
		f.above = append(f.above, f.Recorder.Here)
	}
	f.Recorder.Enter(step.X*len(relations)+relation, step.Value)
	f.OnNode(f.label(step.X*len(relations)+relation, step.Value))
}

// Solved implements search.Observer.
func (f *Follower) Solved() { f.OnLeaf() }

func (f *Follower) label(code, v int) string {
	return describe(f.Run, code/len(relations), string([]rune(relations)[code%len(relations)]), v)
}

// follow watches a run. Its steps show the engine's domains, and then whatever more adds. The last one shows the best solution.
func (s Tracer) follow(run *search.Run, more func(*trace.Step, *search.Space)) *Follower {
	f := &Follower{Recorder: s.Recorder, Run: run}
	run.Observer = f
	s.Recorder.Draw = func(step *trace.Step) {
		if step.Counts = []trace.Count{trace.CountOf("nodes", run.Stats.Nodes)}; step.Kind == trace.End {
			step.Domains = s.solved(run.Incumbent)
			more(step, nil)
			return
		}
		e := f.Tree.Space.Engine
		step.Domains = s.domains(e.Has, func(x, v int) bool { return e.Fixed(x) && e.Min(x) == v })
		more(step, f.Tree.Space)
	}
	return f
}
