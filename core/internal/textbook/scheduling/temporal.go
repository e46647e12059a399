package scheduling

import (
	"math"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// A simple temporal network (Dechter, Meiri and Pearl 1991) is solved by shortest paths, here by Bellman and Ford's method.
func temporalCode() []string {
	return []string{
		"draw an arc x → y of weight w for each constraint y − x ≤ w",
		"repeat until nothing changes: for each arc x → y",
		"    earliest[x] ← max(earliest[x], earliest[y] − w)",
		"    if the arcs that set these form a cycle: it is negative; fail",
		"repeat until nothing changes: for each arc x → y",
		"    latest[y] ← min(latest[y], latest[x] + w)",
		"return each event's window",
	}
}

// endless is the latest time of an event that nothing bounds.
const endless = math.MaxInt / 4

// gap is the constraint to − from ≤ most.
type gap struct {
	from, to, most int
	name           string
	// isDomain marks those that only state a bound of a variable.
	isDomain bool
}

// network has the event 0 for time zero, and then one for each unknown.
type network struct {
	*Solver
	names            []string
	gaps             []gap
	earliest, latest []int
	// shown lists the gaps that a step is about, and cyclic says that they are a negative cycle.
	shown  []int
	cyclic bool
}

func (d *Solver) temporalNetwork() {
	n, leftOut := d.newNetwork()
	if d.Recorder.Draw = n.draw; len(leftOut) > 0 {
		d.Recorder.Say(trace.Plain, 1, "Each bound on a difference is an arc. This leaves out %s of other kinds, such as “%s”.", trace.Some(len(leftOut), "constraint"), leftOut[0])
	} else {
		d.Recorder.Say(trace.Plain, 1, "Each constraint bounds the difference of two events, and is an arc.")
	}
	if !n.raiseEarliest() {
		d.Recorder.Say(trace.End, 7, "The constraints of the cycle cannot all hold, so there is no solution.")
		return
	}
	n.lowerLatest()
	n.shown = nil
	d.Recorder.Say(trace.End, 7, "No cycle is negative. Any one event can be anywhere in its window, and the arcs can still all hold.")
}

func (d *Solver) newNetwork() (n *network, leftOut []string) {
	p, event := d.Problem, map[int]int{}
	if len(p.Unknowns()) > mostTasks {
		fault.Throw(fault.Errorf("this algorithm takes at most %d events, not %d", mostTasks, len(p.Unknowns())))
	}
	n = &network{Solver: d, names: []string{"zero"}, earliest: []int{0}, latest: []int{0}}
	for _, x := range p.Unknowns() {
		v := &p.Variables[x]
		event[x], n.names = len(n.names), append(n.names, v.Name)
		n.earliest, n.latest = append(n.earliest, v.Domain.Min), append(n.latest, endless)
		n.gaps = append(n.gaps, gap{event[x], 0, -v.Domain.Min, "the domain of " + v.Name, true})
		if p.Schedule == nil || v.Domain.Max < model.MaxValue/2 {
			n.gaps, n.latest[event[x]] = append(n.gaps, gap{0, event[x], v.Domain.Max, "the domain of " + v.Name, true}), v.Domain.Max
		}
		if !v.Domain.Dense() {
			leftOut = append(leftOut, "the holes in the domain of "+v.Name)
		}
	}
	for _, c := range p.Constraints {
		if gaps, simple := gapsOf(p, c, event); simple {
			n.gaps = append(n.gaps, gaps...)
		} else {
			leftOut = append(leftOut, c.Name)
		}
	}
	return n, leftOut
}

// gapsOf reads a constraint as bounds on differences, if it is that.
func gapsOf(p *model.Problem, c model.Constraint, event map[int]int) (gaps []gap, simple bool) {
	linear, simple := c.Rule.(*model.Linear)
	if !simple || linear.Relation == model.NotEqual {
		return nil, false
	}
	rules, simple := p.Expand(linear)
	for _, rule := range rules {
		g := gap{most: rule.Constant, name: c.Name}
		for _, term := range rule.Terms {
			switch {
			case term.Coefficient == 1 && g.to == 0:
				g.to = event[term.Variable]
			case term.Coefficient == -1 && g.from == 0:
				g.from = event[term.Variable]
			default:
				return nil, false
			}
		}
		if gaps = append(gaps, g); rule.Relation == model.Equal {
			gaps = append(gaps, gap{from: g.to, to: g.from, most: -g.most, name: c.Name})
		}
	}
	return gaps, simple
}

// raiseEarliest reports false if it meets a negative cycle. Every event has an arc to zero, so it meets any that there is.
func (n *network) raiseEarliest() bool {
	// reason has the gap that has last raised each event.
	reason := slices.Repeat([]int{none}, len(n.names))
	for i, g := range n.gaps {
		if g.isDomain && g.to == 0 {
			reason[g.from] = i
		}
	}
	for changed := true; changed; {
		changed = false
		for i, g := range n.gaps {
			if n.Recorder.Spend(5); n.earliest[g.from] >= n.earliest[g.to]-g.most {
				continue
			}
			if reason[g.from] = i; n.closesCycle(g.from, reason) {
				return false
			}
			n.earliest[g.from], n.shown, changed = n.earliest[g.to]-g.most, []int{i}, true
			n.Recorder.Say(trace.Plain, 3, "By “%s”, %s is at %s at the earliest.", g.name, n.names[g.from], n.time(n.earliest[g.from]))
		}
	}
	return true
}

func (n *network) closesCycle(start int, reason []int) bool {
	var cycle []int
	names, weight := []string{n.names[start]}, 0
	for x := start; reason[x] != none; {
		n.Recorder.Spend(20)
		g := n.gaps[reason[x]]
		cycle, names, weight, x = append(cycle, reason[x]), append(names, n.names[g.to]), weight+g.most, g.to
		if x == start {
			n.shown, n.cyclic = cycle, true
			n.Recorder.Say(trace.Failure, 4, "The cycle %s weighs %s, so an event would have to come before itself.", strings.Join(names, " → "), n.time(weight))
			return true
		}
	}
	return false
}

func (n *network) lowerLatest() {
	for changed := true; changed; {
		changed = false
		for i, g := range n.gaps {
			if n.Recorder.Spend(5); n.latest[g.from] != endless && n.latest[g.from]+g.most < n.latest[g.to] {
				n.latest[g.to], n.shown, changed = n.latest[g.from]+g.most, []int{i}, true
				n.Recorder.Say(trace.Plain, 6, "By “%s”, %s is at %s at the latest.", g.name, n.names[g.to], n.time(n.latest[g.to]))
			}
		}
	}
}

func (n *network) draw(step *trace.Step) {
	const mostVertices = 16
	var windows []string
	for x, name := range n.names {
		window, end := n.time(n.earliest[x])+" to "+n.time(n.latest[x]), max(n.latest[x], n.earliest[x])
		if n.latest[x] == endless {
			window, end = "from "+n.time(n.earliest[x]), slices.Max(n.earliest)+1
		}
		windows = append(windows, window)
		involved := slices.ContainsFunc(n.shown, func(i int) bool { return n.gaps[i].from == x || n.gaps[i].to == x })
		if x > 0 {
			step.Bars = append(step.Bars, n.bar(name, window, n.earliest[x], end, markIf(involved, "focus")))
		}
	}
	if n.cyclic {
		step.Lists = []trace.List{trace.ListOf("The negative cycle", len(n.shown), func(i int) string { return n.gaps[n.shown[i]].name })}
	}
	if len(n.names) > mostVertices {
		return
	}
	for x, name := range n.names {
		sin, cos := math.Sincos(2 * math.Pi * float64(x) / float64(len(n.names)))
		radius := 0.5 + float64(len(n.names))/7
		step.Vertices = append(step.Vertices, trace.Vertex{Name: name, Note: markIf(x > 0, windows[x]), X: radius * (1 - cos), Y: radius * (1 - sin)})
	}
	for i, g := range n.gaps {
		if shown := slices.Contains(n.shown, i); (shown || !g.isDomain) && g.from != g.to {
			mark := markIf(shown && n.cyclic, "alarm") + markIf(shown && !n.cyclic, "focus")
			step.Arrows = append(step.Arrows, trace.Arrow{From: g.from, To: g.to, Label: n.time(g.most), Mark: mark})
		}
	}
}
