// Package epdb repairs a solution by extended partial-order dynamic backtracking.
package epdb

import (
	"maps"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/incremental"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/repair"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Name is the name of the method.
const Name = "epdb"

// epdb is Ginsberg and McAllester's partial-order dynamic backtracking (1994), started from the old
// solution, with a heuristic to say which variable gives way.
//
// It holds a complete assignment, and the nogoods whose premises match it. A nogood puts its premises
// before its conclusion. Safety conditions remember enough of that order, once nogoods are dropped,
// to keep the search from going round in circles. It is complete, and does not seek the least distance.
type epdb struct {
	*repair.Goal
	graph      *search.Graph
	tracer     *model.Tracer
	derived    [][]int
	importance func(x int) float64

	values []int
	// nogoods has, for each variable, the premises that rule out each of some values.
	nogoods []map[int][]int
	// premiseUses counts, for each variable, how many of its nogoods have each premise.
	premiseUses []map[int]int
	// safety lists, for each variable, others that must stay before it.
	safety [][]int
	// sizes is how many values of each domain are within the variable's own bounds.
	sizes []int

	violated []bool
	// agenda has every violated constraint, and perhaps some that no longer are.
	agenda  []int
	weights []float64
	observe func(Event)
}

// New returns the method, with one of the heuristics pdeg, deg, dom, conf and dom/wdeg.
func New(g *repair.Goal, heuristic string) search.Method { return newEPDB(g, heuristic) }

func newEPDB(g *repair.Goal, heuristic string) *epdb {
	p := g.Problem
	n := len(p.Variables)
	m := &epdb{
		Goal: g, graph: search.NewGraph(p), tracer: model.NewTracer(p), values: make([]int, n), sizes: make([]int, n),
		nogoods: make([]map[int][]int, n), premiseUses: make([]map[int]int, n), safety: make([][]int, n),
		violated: make([]bool, len(p.Constraints)), weights: slices.Repeat([]float64{1}, len(p.Constraints)),
	}
	m.importance = m.heuristic(heuristic)
	limits := incremental.New(p, nil, g.Budget).Limits
	for _, x := range p.Unknowns() {
		m.sizes[x], _ = p.Variables[x].Domain.Rank(limits[x].Max + 1)
		m.sizes[x] = max(m.sizes[x], 1) // one value, so that its bound can be seen to fail
		m.nogoods[x], m.premiseUses[x] = map[int][]int{}, map[int]int{}
		m.values[x] = m.liveValue(x)
	}
	for c, constraint := range p.Constraints {
		m.derived = append(m.derived, m.tracer.Trace(constraint.Scope()).Derived)
		m.check(c)
	}
	return m
}

// heuristic ranks variables. Of those that may give way, the least important does.
func (m *epdb) heuristic(name string) func(x int) float64 {
	sum := func(x int, weight func(c int) float64) (total float64) {
		for _, c := range m.graph.Constraints[x] {
			if len(m.graph.Scopes[c]) > 1 {
				total += weight(c)
			}
		}
		return total
	}
	live := func(x int) float64 { return float64(m.sizes[x] - len(m.nogoods[x])) }
	switch name {
	case "deg":
		return func(x int) float64 { return sum(x, func(int) float64 { return 1 }) }
	case "dom":
		return func(x int) float64 { return -live(x) }
	case "conf":
		return func(x int) float64 {
			return float64(len(slices.DeleteFunc(slices.Clone(m.graph.Constraints[x]), func(c int) bool { return !m.violated[c] })))
		}
	case "dom/wdeg":
		return func(x int) float64 { return sum(x, func(c int) float64 { return m.weights[c] }) / live(x) }
	}
	known := map[int]float64{}
	return func(x int) float64 {
		if _, done := known[x]; !done {
			known[x] = Pdeg(m.graph, x)
			m.Budget.Spend(100 * len(m.graph.Scopes))
		}
		return known[x]
	}
}

// Turn implements search.Method.
func (m *epdb) Turn() float64 {
	for until := m.Budget.Spent() + search.TurnTicks; m.Budget.Spend(100*len(m.values)) && m.Budget.Spent() < until; {
		m.agenda = slices.DeleteFunc(m.agenda, func(c int) bool { return !m.violated[c] })
		if len(m.agenda) == 0 {
			m.Offer(m.values, Name)
			return 0
		}
		if !m.resolve(m.agenda[0]) {
			m.Prove(search.NoSolution)
			return 0
		}
	}
	return 1
}

// resolve turns a violated constraint into a nogood, and moves to an assignment that no nogood rules out.
// It returns false if it derives the empty nogood.
func (m *epdb) resolve(c int) bool {
	m.Stats.Fails++
	m.weights[c]++
	nogood := m.graph.Scopes[c]
	if blaming, ok := m.Problem.Constraints[c].Rule.(model.Blaming); ok {
		m.Problem.DeriveOnly(m.derived[c], m.values)
		nogood = m.tracer.Trace(blaming.Culprits(m.values)).Unknowns
	}
	m.tell(Violated, c, nogood...)
	var touched []int
	for len(nogood) > 0 {
		z := m.conclusion(nogood)
		touched = append(append(touched, z), m.learn(z, slices.DeleteFunc(slices.Clone(nogood), func(x int) bool { return x == z }))...)
		if m.tell(RuledOut, c, append([]int{z}, m.nogoods[z][m.values[z]]...)...); len(m.nogoods[z]) < m.sizes[z] {
			for _, x := range touched {
				m.settle(x)
			}
			return true
		}
		// The domain of z is empty, so the premises of its nogoods cannot all hold.
		m.tell(Emptied, c, z)
		nogood = slices.Sorted(maps.Keys(m.premiseUses[z]))
	}
	return false
}

// conclusion is the least important variable of a nogood that the partial order allows to come last.
func (m *epdb) conclusion(nogood []int) int {
	earlier := make([]bool, len(m.values))
	for queue := slices.Clone(nogood); len(queue) > 0; queue = queue[1:] {
		m.eachBefore(queue[0], func(x int) {
			if !earlier[x] {
				earlier[x], queue = true, append(queue, x)
			}
		})
	}
	last := -1
	for _, x := range nogood {
		if !earlier[x] && (last < 0 || m.importance(x) < m.importance(last)) {
			last = x
		}
	}
	return last
}

func (m *epdb) eachBefore(y int, visit func(x int)) {
	for _, x := range m.safety[y] {
		visit(x)
	}
	for x := range m.premiseUses[y] {
		visit(x)
	}
}

// learn records that the premises rule out the value of z. As z will change, the nogoods that rest on
// it go, and all that came after z need only stay after z. It returns the variables that lost nogoods.
func (m *epdb) learn(z int, premises []int) (freed []int) {
	m.nogoods[z][m.values[z]] = premises
	for _, x := range premises {
		if m.premiseUses[z][x]++; !slices.Contains(m.safety[z], x) {
			m.safety[z] = append(m.safety[z], x)
		}
	}
	for _, y := range m.after(z) {
		m.safety[y] = append(m.safety[y][:0], z)
		if m.premiseUses[y][z] > 0 {
			m.forget(y, z)
			freed = append(freed, y)
		}
	}
	return freed
}

// after lists the variables that the partial order puts after z.
func (m *epdb) after(z int) (later []int) {
	const unseen, no, yes = 0, 1, 2
	state := make([]uint8, len(m.values))
	var follows func(y int) bool
	follows = func(y int) bool {
		if state[y] == unseen {
			state[y] = no
			m.eachBefore(y, func(x int) {
				if state[y] == no && (x == z || follows(x)) {
					state[y] = yes
				}
			})
		}
		return state[y] == yes
	}
	for y := range m.values {
		if follows(y) {
			later = append(later, y)
		}
	}
	return later
}

func (m *epdb) forget(y, z int) {
	m.Budget.Spend(30 * len(m.nogoods[y]))
	for v, premises := range m.nogoods[y] {
		if !slices.Contains(premises, z) {
			continue
		}
		delete(m.nogoods[y], v)
		for _, x := range premises {
			if m.premiseUses[y][x]--; m.premiseUses[y][x] == 0 {
				delete(m.premiseUses[y], x)
			}
		}
	}
}

// settle moves x off a value that is ruled out, or back to its old value if no nogood rests on it.
func (m *epdb) settle(x int) {
	_, ruledOut := m.nogoods[x][m.values[x]]
	v := m.liveValue(x)
	if !ruledOut && (v != m.Old.Values[x] || v == m.values[x] || slices.ContainsFunc(m.premiseUses, func(uses map[int]int) bool { return uses[x] > 0 })) {
		return
	}
	m.values[x] = v
	m.Stats.Nodes++
	for _, c := range m.graph.Constraints[x] {
		m.check(c)
	}
	m.tell(Moved, 0, x)
}

// liveValue is the value nearest in rank to the old one that no nogood rules out.
func (m *epdb) liveValue(x int) int {
	domain := &m.Problem.Variables[x].Domain
	home, _ := domain.Rank(m.Old.Values[x])
	home = min(home, m.sizes[x]-1)
	for step := 0; ; step++ {
		m.Budget.Spend(30)
		for _, rank := range [2]int{home + step, home - step} {
			if rank < 0 || rank >= m.sizes[x] {
				continue
			} else if _, ruledOut := m.nogoods[x][domain.At(rank)]; !ruledOut {
				return domain.At(rank)
			}
		}
	}
}

func (m *epdb) check(c int) {
	m.Stats.Checks++
	m.Budget.Spend(60 * len(m.graph.Scopes[c]))
	m.Problem.DeriveOnly(m.derived[c], m.values)
	violated := !m.Problem.Constraints[c].Holds(m.values)
	if violated && !slices.Contains(m.agenda, c) {
		m.agenda = append(m.agenda, c)
	}
	m.violated[c] = violated
}
