package search

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
)

// neighbourhoods is adaptive large neighbourhood search. It frees some variables of the present
// solution, keeps the rest, and searches briefly. Each way of doing so learns its own size, and is
// chosen the more often the more it has paid. Sideways moves let the search drift along plateaus.
type neighbourhoods struct {
	space     *Space
	branchers branchers
	unknowns  []int
	graph     *Graph
	resources []resource
	tasks     []int
	ways      []*way

	current []int
	merit   Merit
	free    []bool
	// idle counts the neighbourhoods since the last improvement.
	idle int

	way      *way
	sideways bool
	improved bool
}

// way is one way to make a neighbourhood.
type way struct {
	pick func(size int) []int
	keep func() bool
	size float64
	// gain and cost are recent totals, of improvements and of ticks.
	gain, cost float64
}

func newNeighbourhoods(s *Space, b branchers) *neighbourhoods {
	p := s.Run.Problem
	n := &neighbourhoods{space: s, branchers: b, unknowns: p.Unknowns(), graph: NewGraph(p), resources: resources(p), free: make([]bool, len(p.Variables))}
	n.tasks, n.merit.Value = starts(n.resources), NoSolution
	picks, keeps := []func(int) []int{n.pickAnywhere, n.pickConnected}, []func() bool{n.keepValues}
	if len(n.tasks) > 0 {
		picks, keeps = append(picks, n.pickWindow), append(keeps, n.keepShape)
	}
	if s.Focus != nil {
		picks = []func(int) []int{n.pickConnected, n.pickAroundAll, n.pickAroundSome}
	}
	for _, pick := range picks {
		for _, keep := range keeps {
			n.ways = append(n.ways, &way{pick: pick, keep: keep, size: min(float64(len(n.unknowns))/5, 20) + 2, gain: 1, cost: 1})
		}
	}
	return n
}

func (n *neighbourhoods) begin(t *Tree) {
	s, run := n.space, n.space.Run
	if run.Merit.Value > n.merit.Value {
		n.current, n.merit = run.Incumbent, run.Merit
	}
	n.way = n.ways[run.Random.Below(len(n.ways))]
	if rival := n.ways[run.Random.Below(len(n.ways))]; rival.gain*n.way.cost > n.way.gain*rival.cost {
		n.way = rival
	}
	clear(n.free)
	for _, x := range n.way.pick(min(int(n.way.size), len(n.unknowns))) {
		n.free[x] = true
	}
	n.sideways, n.improved = run.Random.Below(2) == 0, false
	s.Guide, s.Randomised = nil, run.Random.Below(4) > 0
	t.Brancher, t.Target = n.branchers.ordersFirst, n.merit.Value+1
	if run.Random.Below(2) == 0 {
		t.Brancher = n.branchers.goalFirst
	}
	if n.sideways {
		t.Target--
	} else if !s.ValuesFirst && run.Random.Below(2) == 0 {
		s.Guide = n.current
	}
	t.Leaf = func() bool {
		values := s.Values()
		if merit := run.Offer(values, LNSName); merit.Value >= t.Target {
			n.improved = n.improved || merit.Value > n.merit.Value
			n.current, n.merit, t.Target = values, merit, merit.Value+1
		}
		return !run.Proved()
	}
	run.Budget.Spend(20 * len(n.unknowns))
	t.Begin(30+min(n.idle/20, 500), n.way.keep)
}

func (n *neighbourhoods) finish(outcome Outcome, ticks int) {
	const memory, growth = 0.98, 1.06
	w := n.way
	w.gain, w.cost, n.sideways = memory*w.gain+0.001, memory*w.cost+float64(ticks), false
	if n.idle++; n.improved {
		w.gain, n.idle = w.gain+1, 0
	}
	if outcome == Exhausted {
		w.size = min(w.size*growth, float64(len(n.unknowns)))
	} else {
		w.size = max(w.size/growth, 2)
	}
}

func (n *neighbourhoods) pickAnywhere(size int) []int {
	n.space.Run.Random.Shuffle(n.unknowns)
	return n.unknowns[:size]
}

func (n *neighbourhoods) pickConnected(size int) []int {
	return n.graph.Cluster(nil, n.pickAnywhere(size), nil, n.space.Run.Random)
}

func (n *neighbourhoods) pickAroundAll(size int) []int {
	return n.around(n.space.Focus(n.current), size)
}

// pickAroundSome takes some of the focus whose values lie together.
func (n *neighbourhoods) pickAroundSome(size int) []int {
	focus := n.space.Focus(n.current)
	slices.SortFunc(focus, func(x, y int) int { return n.current[x] - n.current[y] })
	count := min((size+1)/2, len(focus))
	first := n.space.Run.Random.Below(len(focus) - count + 1)
	return n.around(focus[first:first+count], size-count)
}

// around adds so many variables to a core. Tasks get in each other's way only if they are near in time.
func (n *neighbourhoods) around(core []int, more int) []int {
	var times []int
	if len(n.tasks) > 0 {
		times = n.current
	}
	return n.graph.Cluster(core, n.pickAnywhere(more), times, n.space.Run.Random)
}

// pickWindow frees tasks that follow one another in time, and a share of the other variables.
func (n *neighbourhoods) pickWindow(size int) []int {
	byStart := slices.SortedFunc(slices.Values(n.tasks), func(x, y int) int { return n.current[x] - n.current[y] })
	size = min(size, len(byStart))
	first := n.space.Run.Random.Below(len(byStart) - size + 1)
	others := slices.DeleteFunc(slices.Clone(n.pickAnywhere(size)), n.isTask)
	return append(others, byStart[first:first+size]...)
}

func (n *neighbourhoods) isTask(x int) bool {
	_, found := slices.BinarySearch(n.tasks, x)
	return found
}

func (n *neighbourhoods) keepValues() bool {
	for _, x := range n.unknowns {
		if !n.free[x] && !n.space.Engine.Fix(x, n.current[x]) {
			return false
		}
	}
	return true
}

// keepShape lets the other tasks slide, but not change places. Wide variables, which are mostly
// times, slide with them.
func (n *neighbourhoods) keepShape() bool {
	s := n.space
	hold := func(int) bool { return true }
	if s.Hold != nil {
		hold = s.Hold(n.current)
	}
	for _, x := range n.unknowns {
		slides := n.isTask(x) || !s.Engine.Narrow(x) || x == s.Merit.Variable
		if !n.free[x] && (slides && !hold(x) || !slides && !s.Engine.Fix(x, n.current[x])) {
			return false
		}
	}
	for _, r := range n.resources {
		kept := slices.DeleteFunc(slices.Clone(r.Uses), func(use model.Use) bool { return n.free[use.Start] })
		for first, second := range r.Handovers(kept, n.current) {
			s.Poster.Precede(first.Start, first.Duration, second.Start, r.unary)
		}
	}
	return true
}
