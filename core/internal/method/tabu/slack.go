package tabu

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/measure"
)

// SlackName is the name of the method that maximises slack.
const SlackName = "tabu+flow"

// These were chosen by trials on Taillard's shops; the results change little near them.
const (
	// A line of descent ends after so many searches in a row that gain nothing.
	mostFruitless = 3
	// The even slack that tasks are lengthened toward, in percent of the best mean slack so far.
	padPercent = 160
	// The flow gets one part of the time for so many of the tabu search.
	tabuPerFlow = 6
)

// slackSearch maximises slack. Slack after a task is the same as a longer task. So it lengthens tasks
// beyond the slack that they have, lets tabu search reorder them, and shares the slack out again.
//
// The slack that suits one order fits it so closely that it hides better orders. So a line of descent
// starts from even slack, or from a blend of two elites, and only then leans on its own.
type slackSearch struct {
	*evolution
	network *network
	// spare is for orders other than the one that the tabu search is at.
	spare      *graph
	k, ceiling int

	// line is the best of the present line of descent, and best that of all. Their merit is none until they are on time.
	line, best elite
	// lineBefore is the line's merit before the present search, and limit that search's patience.
	lineBefore, limit int
	lines, fruitless  int
	// full says that every task is lengthened by its whole room, so that being on time is perfect.
	full bool

	// flowAt and tidyAt are the ticks from which those steps are due again.
	flowAt, tidyAt  int
	adopted         int
	bounded, untidy bool
}

// ForSlack is the method for a run whose merit is the score.
func (s *Shop) ForSlack(run *search.Run, scoring *measure.Scoring) search.Method {
	if s.overdue() {
		run.Prove(search.NoSolution)
	}
	s.giveRoom(scoring)
	return &slackSearch{
		evolution: newEvolution(s, run), network: newNetwork(s, run.Budget), spare: newGraph(s),
		k: scoring.K, ceiling: s.totalRoom(), line: elite{merit: none}, best: elite{merit: none}, adopted: none,
		bounded: scoring.Direction == measure.Both || s.partial,
	}
}

// giveRoom says which tasks are scored. Room on both sides is more than a shop can express, but
// slack after every task and before the first is a good start.
func (s *Shop) giveRoom(scoring *measure.Scoring) {
	brittle := make([]bool, len(s.problem.Variables))
	for _, x := range scoring.Brittle {
		brittle[x] = true
	}
	if slices.ContainsFunc(s.flexible, func(v int) bool { return brittle[s.tasks[v].choice] }) {
		s.Exact, s.partial = false, true
	}
	var leaders []int
	for v, n := 0, len(s.tasks); v < n; v++ {
		if x := s.tasks[v].variable; x == none || !brittle[x] {
			continue
		}
		s.tasks[v].room = scoring.K
		if scoring.Direction == measure.Both && len(s.tasks[v].fixed[before]) == 0 {
			leader := s.addGap(0)
			s.tasks[leader].room, s.tasks[leader].release = scoring.K, s.tasks[v].release
			s.addArc(leader, v)
			leaders = append(leaders, leader)
		}
	}
	s.sorted = append(leaders, s.sorted...)
	switch scoring.Direction {
	case measure.Down:
		s.mirror()
	case measure.Both:
		s.Exact = false
	}
}

// Turn implements search.Method.
func (m *slackSearch) Turn() float64 {
	b, merit := m.run.Budget, m.best.merit
	if m.run.Incumbent != nil && m.run.Method != SlackName && m.run.Merit.Value > m.adopted {
		m.adopted = m.run.Merit.Value
		m.considerOrder(m.keys(m.run.Incumbent))
	} else if m.run.Role != search.Balanced && m.best.merit != none && m.run.Merit.Value > max(m.best.merit, m.adopted) {
		m.enlist()
	}
	if m.best.merit != none {
		m.improve()
	} else if m.advance() {
		m.considerOrder(m.tabu.best)
	}
	if merit == none && m.best.merit != none {
		m.pool.elites, m.pool.size, m.running = nil, 3, false
		if m.adopted != none {
			m.lines, m.lineBefore = 1, none // an order that came from elsewhere is worth going on from
		}
	}
	if m.best.merit > merit {
		m.untidy = true
		m.run.Offer(m.values(m.best.starts), SlackName)
	}
	if !m.bounded && m.best.merit != none {
		m.bounded = true
		m.run.Prove(m.original.slackBound(m.network))
	}
	if m.untidy && (b.Spent() > m.tidyAt || m.run.Proved()) {
		m.tidy()
	}
	if m.best.merit == m.ceiling {
		return 0
	}
	if m.Exact || m.run.Leads(SlackName) {
		return 1
	}
	return 0.05
}

// enlist makes a parent of the schedule that another worker has found.
func (m *slackSearch) enlist() {
	line := m.line
	m.adopted, m.line.merit = m.run.Merit.Value, none
	if m.considerOrder(m.keys(m.run.Incumbent)); m.line.merit != none {
		m.pool.add(m.line, len(m.tasks)/5)
	}
	m.line = line
}

// improve goes on with the tabu search, and tries the flow on the better orders along its way.
func (m *slackSearch) improve() {
	b := m.run.Budget
	for until := b.Spent() + search.TurnTicks; b.Spent() < until && m.best.merit < m.ceiling && (m.best.merit < m.run.Bound || !m.Exact); {
		if !m.running {
			m.plan()
		}
		late, work := m.late, m.step()
		if !b.Spend(work + 1) {
			return
		}
		if work == 0 || m.idle > m.limit {
			m.considerOrder(m.tabu.best)
			m.running = false
		} else if m.late < late && (m.late <= m.least+2*m.k && b.Spent() > m.flowAt || m.late <= 0 && m.idle == 0 && m.full) {
			began := b.Spent()
			m.consider(m.graph)
			m.flowAt = b.Spent() + tabuPerFlow*(b.Spent()-began)
		}
	}
}

// plan begins the next tabu search: one more for this line, or the first of a new one.
func (m *slackSearch) plan() {
	if m.fruitless++; m.line.merit > m.lineBefore {
		m.fruitless = 0
	}
	switch {
	case m.lines == 0 || m.fruitless >= mostFruitless && !m.deservesPolish() || m.fruitless > 0 && m.lagging():
		m.newLine()
	case m.line.merit == none: // still late, so ask for less
		m.line.starts = slices.Clone(m.tabu.best)
		m.lengthen(60 >> (2 * m.fruitless))
	default:
		m.limit = m.patience / 10
		m.lengthen(m.random.Between(3, 45))
	}
	m.load(m.line.starts)
	m.run.Budget.Spend(300 * len(m.tasks))
	m.lineBefore, m.running = m.line.merit, true
	if m.begin(); m.late <= 0 {
		m.consider(m.graph)
	}
}

// deservesPolish reports whether the line is near the best, and has not had a good many tries yet.
func (m *slackSearch) deservesPolish() bool {
	return m.pool.full() && m.fruitless < 10*mostFruitless && m.line.merit >= m.best.merit-(m.ceiling-m.best.merit)/10
}

// lagging reports whether the line is too far behind the best to be worth patience.
func (m *slackSearch) lagging() bool {
	return m.line.merit != none && m.pool.full() && m.line.merit < m.best.merit-(m.ceiling-m.best.merit)/3
}

func (m *slackSearch) newLine() {
	const linesPerElite = 20
	if m.line.merit != none && m.lines > 0 {
		m.pool.add(m.line, len(m.tasks)/5)
	}
	// Few elites and short searches pay off sooner, and more of both go further.
	if m.lines++; m.lines%linesPerElite == 0 {
		m.pool.size = min(m.pool.size+1, poolSize)
	}
	m.growPatience()
	m.line, m.fruitless, m.limit = elite{pads: make([]int, len(m.tasks)), merit: none}, 0, m.patience
	if !m.pool.full() {
		m.lengthen(100)
		m.line.starts = m.dispatched(m.lines > 1)
		return
	}
	a, b, weight := m.pool.parents(m.random)
	m.line.starts = m.offspring(a, b, weight)
	for v, pad := range blend(a.pads, b.pads, weight) {
		m.line.pads[v] = (pad + m.random.Below(blendScale)) / blendScale
	}
	m.lengthen(20)
}

// lengthen gives the tasks the line's slack, moved so many percent toward even slack:
// either each task by that much, or that many of the tasks all the way.
func (m *slackSearch) lengthen(percent int) {
	even := int(padPercent*float64(m.k)*float64(m.best.merit)/float64(m.ceiling)) + 50 // in hundredths
	some := m.random.Below(5) < 3
	m.full = true
	for v := range m.tasks {
		t, share := &m.tasks[v], percent
		if some {
			if share = 0; m.random.Below(100) < percent {
				share = 100
			}
		}
		pad := ((100-share)*m.line.pads[v] + share*min(100*t.room, even)/100 + m.random.Below(100)) / 100
		m.nodes[v].length, m.full = t.duration+pad, m.full && pad == t.room
	}
}

// considerOrder is consider for the order of some starts. It leaves the tabu search's own graph alone.
func (m *slackSearch) considerOrder(starts []int) {
	m.spare.load(starts)
	m.run.Budget.Spend(150 * len(m.tasks))
	m.consider(m.spare)
}

// consider shares out the slack for the order of a graph, and keeps it if it is the best of the line.
func (m *slackSearch) consider(g *graph) {
	f := m.network
	f.describe(g)
	if total := f.share(m.line.merit + 1); total != none {
		m.line = elite{slices.Concat(f.starts, g.choices), slices.Clone(f.pads), total}
		if total > m.best.merit {
			m.best = m.line
		}
	}
}

// tidy spreads the slack of the best schedule evenly, and takes a small share of the time for that.
func (m *slackSearch) tidy() {
	b := m.run.Budget
	began := b.Spent()
	m.spare.load(m.best.starts)
	m.network.describe(m.spare)
	if m.network.evenly(m.k) >= m.best.merit {
		m.run.Offer(m.values(slices.Concat(m.network.starts, m.spare.choices)), SlackName)
	}
	m.untidy, m.tidyAt = false, b.Spent()+40*(b.Spent()-began)
}
