package levelling

import (
	"math/bits"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/random"
)

// mover changes a list at random, and can take the change back.
type mover struct {
	*list
	random *random.Source
	// The move has changed nothing before the position from. It has reordered those of oldOrder, from there on.
	from           int
	reordered      int
	oldOrder       []int
	oldPreferences []changedPreference

	chain, dragged, rest []int
	// A node or a resource is marked if it has the present stamp.
	nodeStamps, resourceStamps []int
	stamp                      int
}

type changedPreference struct {
	node int
	preference
}

func newMover(l *list, source *random.Source) *mover {
	return &mover{list: l, random: source, nodeStamps: make([]int, len(l.nodes)), resourceStamps: make([]int, len(l.resources))}
}

// move makes one, if it finds any, for a plan that has this tally.
func (m *mover) move(t *tally) bool {
	m.from, m.oldOrder, m.oldPreferences = len(m.order), m.oldOrder[:0], m.oldPreferences[:0]
	switch chance := m.random.Below(100); {
	case m.target == mostSlack && chance < 30:
		m.widenPads()
		if m.random.Below(2) == 0 {
			return m.from < len(m.order)
		}
		m.traceChain(m.lastToEnd(t))
		m.narrowPad(m.pick(func(i int) bool { return m.preferences[i].pad > 0 }))
	case chance >= 88:
		m.changeTask(m.random.Below(len(m.Tasks)))
	default:
		m.traceChain(m.culprit(t))
		m.changeChain()
	}
	return m.from < len(m.order)
}

func (m *mover) takeBack() {
	copy(m.order[m.reordered:], m.oldOrder)
	for k, i := range m.oldOrder {
		m.position[i] = m.reordered + k
	}
	for _, old := range slices.Backward(m.oldPreferences) {
		m.preferences[old.node] = old.preference
	}
}

// culprit is a node that adds to the cost.
func (m *mover) culprit(t *tally) int {
	var addsCost func(i int) bool
	switch late := t.lateness+t.padLateness > m.mostLate; {
	case t.excess > 0 && (!late || m.random.Below(2) == 0):
		addsCost = func(i int) bool { return m.at[i].excess > 0 }
	case late || m.target == leastLateness && t.lateness > 0 && m.random.Below(8) > 0:
		addsCost = func(i int) bool { return m.at[i].lateness > 0 }
	case m.old != nil:
		addsCost = func(i int) bool {
			if i >= len(m.Tasks) {
				return false
			}
			changes, _ := m.distance(i)
			return changes > 0
		}
	case m.target == writtenObjective:
		return m.random.Below(len(m.Tasks))
	default:
		return m.lastToEnd(t)
	}
	m.chain, m.work = m.chain[:0], m.work+3*len(m.nodes)
	for i := range m.nodes {
		if addsCost(i) {
			m.chain = append(m.chain, i)
		}
	}
	if len(m.chain) == 0 {
		return m.random.Below(len(m.Tasks))
	}
	return m.chain[m.random.Below(len(m.chain))]
}

func (m *mover) lastToEnd(t *tally) int {
	for first, k := m.random.Below(len(m.Tasks)), 0; k < len(m.Tasks); k++ {
		if i := (first + k) % len(m.Tasks); m.at[i].padded[atEnd] == t.finish {
			m.work += 3 * k
			return i
		}
	}
	return 0
}

// traceChain follows the causes back from a node.
func (m *mover) traceChain(i int) {
	m.chain = m.chain[:0]
	for m.stamp++; i != none && m.nodeStamps[i] != m.stamp; i = m.at[i].cause {
		if m.nodeStamps[i] = m.stamp; i < len(m.Tasks) && !m.nodes[i].fixed() {
			m.chain = append(m.chain, i)
		}
	}
	m.work += 10 * len(m.chain)
}

// pick is a task of the chain that suits, or none.
func (m *mover) pick(suits func(i int) bool) int {
	picked, count := none, 0
	for _, i := range m.chain {
		if suits(i) {
			if count++; m.random.Below(count) == 0 {
				picked = i
			}
		}
	}
	return picked
}

func (m *mover) changeChain() {
	switch chance := m.random.Below(100); {
	case len(m.chain) == 0:
	case m.target == mostSlack && chance < 25:
		m.narrowPad(m.pick(func(i int) bool { return m.preferences[i].pad > 0 }))
	case chance >= 70:
		m.changeTask(m.chain[m.random.Below(len(m.chain))])
	default:
		if i := m.pick(func(i int) bool { return m.at[i].queues }); i != none {
			m.overtake(i)
		} else {
			m.changeTask(m.chain[m.random.Below(len(m.chain))])
		}
	}
}

// overtake puts a task before the one that it queues behind, or before several.
func (m *mover) overtake(i int) {
	blocker := m.at[i].cause
	for m.at[blocker].queues && m.random.Below(5) < 2 {
		blocker = m.at[blocker].cause
	}
	switch {
	case m.position[blocker] > m.position[i]:
	case m.random.Below(2) == 0:
		m.shift(i, m.position[blocker])
	default:
		m.shift(blocker, m.position[i])
	}
}

// anyMagnitude is from 1 up to the most, and as likely to be of any magnitude.
func (m *mover) anyMagnitude(most int) int {
	return 1 + m.random.Below(min(1<<m.random.Below(bits.Len(uint(most))+1), most, 1<<30))
}

func (m *mover) changeTask(i int) {
	n := &m.nodes[i]
	switch chance := m.random.Below(10); {
	case n.fixed():
	case n.chooses() && chance < 4:
		m.rechoose(i)
	case m.old != nil && chance >= 7:
		m.changePreference(i).early = !m.preferences[i].early
		if chance == 9 {
			m.shift(i, min(m.position[i]+m.anyMagnitude(len(m.order)), len(m.order)-1))
		}
	default:
		by := (2*m.random.Below(2) - 1) * (2 + m.anyMagnitude(len(m.order)))
		m.shift(i, min(max(m.position[i]+by, 0), len(m.order)-1))
	}
}

// changePreference lets the preference of a task be changed.
func (m *mover) changePreference(i int) *preference {
	m.oldPreferences, m.from = append(m.oldPreferences, changedPreference{i, m.preferences[i]}), min(m.from, m.position[i])
	return &m.preferences[i]
}

// rechoose frees the choice of a task, or gives it another mode, another member or, in a repair, its old ones.
func (m *mover) rechoose(i int) {
	n, at, w := &m.nodes[i], m.at[i], m.changePreference(i)
	switch chance := m.random.Below(6); {
	case chance < 2 && w.rank != none:
		w.rank, w.seats = none, nil
	case chance == 2 && m.old != nil:
		old := n.preferenceIn(m.old, func(x int) bool { return m.counted[x] && m.problem.Variables[x].Domain.Has(m.old[x]) })
		w.rank, w.seats = old.rank, old.seats
	case len(n.ranks) > 1 && (n.seats == nil || chance%2 == 0):
		other := m.random.Below(len(n.ranks) - 1)
		if w.rank, w.seats = n.ranks[other], nil; w.rank == at.rank {
			w.rank = n.ranks[len(n.ranks)-1]
		}
		m.offsetStock(i)
	default:
		w.rank, w.seats = at.rank, m.withOtherMember(n, at)
	}
}

// offsetStock sometimes changes the mode of another task too, as what one takes from a stock another must give up.
func (m *mover) offsetStock(i int) {
	other := m.random.Below(len(m.Tasks))
	if n := &m.nodes[other]; other != i && len(n.ranks) > 1 && !n.fixed() && m.cheapestMode(n) != none && m.random.Below(3) > 0 {
		w := m.changePreference(other)
		w.rank, w.seats = n.ranks[m.random.Below(len(n.ranks))], nil
	}
}

func (m *mover) withOtherMember(n *node, at *placement) []int {
	seats, c := slices.Clone(at.seats), m.random.Below(len(n.task.Crews))
	crew := &n.task.Crews[c]
	first := slices.Index(n.seats, crew.Seats[0])
	count, _ := m.SeatsIn(n.task.Mode(at.rank), crew.Group)
	taken, member := seats[first:first+min(count, len(crew.Seats))], 1+m.random.Below(len(m.Resources[crew.Group].Members))
	if slices.Contains(taken, 0) || count > len(crew.Seats) {
		return nil
	} else if count > 0 && !slices.Contains(taken, member) {
		taken[m.random.Below(count)] = member
		slices.Sort(taken)
	}
	return seats
}

// widenPads adds to the pads of one task or of many.
func (m *mover) widenPads() {
	for range m.anyMagnitude(m.anyMagnitude(len(m.Tasks))) {
		for first, k := m.random.Below(len(m.Tasks)), 0; k < min(len(m.Tasks), 30); k++ {
			if i := (first + k) % len(m.Tasks); m.preferences[i].pad < m.nodes[i].room {
				missing := m.nodes[i].room - m.preferences[i].pad
				m.changePreference(i).pad += missing + 1 - m.anyMagnitude(missing)
				break
			}
		}
	}
}

func (m *mover) narrowPad(i int) {
	if i != none {
		m.changePreference(i).pad -= m.anyMagnitude(m.preferences[i].pad)
	}
}

// shift moves a node to a position. It drags along those that are linked with it, and those that queue with these,
// so that it changes as few other orders as it can.
func (m *mover) shift(i, to int) {
	own, step, side := m.position[i], 1, later
	if to < own {
		step, side = -1, earlier
	}
	m.stamp++
	m.dragged, m.rest = m.dragged[:0], m.rest[:0]
	for position := own; position != to+step; position += step {
		k := m.order[position]
		if k != i && m.nodeStamps[k] != m.stamp && (position == to || !m.queuesWithDragged(k)) {
			m.rest = append(m.rest, k)
			continue
		}
		m.dragged = append(m.dragged, k)
		for _, linked := range m.nodes[k].beside[side] {
			m.nodeStamps[linked] = m.stamp
		}
		for _, load := range m.at[k].loads {
			if k != i && m.resources[load.Resource].single {
				m.resourceStamps[load.Resource] = m.stamp
			}
		}
	}
	if m.work += 15 * (to - own) * step; len(m.rest) == 0 {
		return
	}
	m.reordered = min(own, to)
	m.from, m.oldOrder = min(m.from, m.reordered), append(m.oldOrder[:0], m.order[m.reordered:max(own, to)+1]...)
	m.seek(min(m.depth, m.from))
	for k, node := range append(m.rest, m.dragged...) {
		m.order[own+k*step], m.position[node] = node, own+k*step
	}
}

// queuesWithDragged holds only for short moves. In a long one, nearly all would be dragged.
func (m *mover) queuesWithDragged(k int) bool {
	const mostDragged = 12
	for _, load := range m.at[k].loads {
		if m.resourceStamps[load.Resource] == m.stamp {
			return len(m.dragged) < mostDragged
		}
	}
	return false
}
