package tabu

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
)

// prover is branch and bound on the orders of tasks, with the flow as its bound. The engine holds
// the plain problem, without pads: a task moved by its slack is still a solution with the same
// orders, so the engine's bounds on a start hold for the start plus its slack.
type prover struct {
	*Shop
	space    *search.Space
	network  *network
	inCharge bool
	// earlier lists, for each task, those that the path puts before it.
	earlier [][]int32
}

// OpenForProof opens the space in which a plain shop, which has had its ForSlack, is searched completely.
func (s *Shop) OpenForProof(run *search.Run) *search.Space {
	space := search.PlainSpace(run)
	if space == nil {
		return nil
	}
	p := &prover{Shop: s, space: space, network: newNetwork(s, run.Budget), earlier: make([][]int32, len(s.tasks))}
	space.Override = p
	return space
}

// Next implements search.Brancher.
func (p *prover) Next(path []search.Step) search.Decision {
	f, run := p.network, p.space.Run
	// Until there is a score to beat, the other branchers do better. Their decisions on values
	// would bind slack as well, so this one takes over only at a restart.
	if p.inCharge = len(path) == 0 && run.Incumbent != nil || len(path) > 0 && p.inCharge; !p.inCharge {
		return search.Decision{}
	}
	p.describe(path)
	if f.share(run.Merit.Value+1) == none {
		return search.Decision{Kind: search.DeadEnd}
	}
	if d := p.worstOverlap(); d.Kind != search.Done {
		return d
	}
	run.Offer(p.values(f.starts), search.CompleteName)
	return search.Decision{Kind: search.DeadEnd}
}

// describe gives the network the engine's bounds, and every order that is decided or that they imply.
func (p *prover) describe(path []search.Step) {
	e, f := p.space.Engine, p.network
	for v := range p.tasks {
		if t := &p.tasks[v]; t.variable != none {
			first, last := p.convert(t, e.Min(t.variable)), p.convert(t, e.Max(t.variable))
			f.release[v], f.due[v] = min(first, last), max(first, last)+t.duration
		}
		p.earlier[v] = p.earlier[v][:0]
	}
	for _, step := range path {
		if step.Kind == search.Sequence {
			u, v := p.taskOf[step.X], p.taskOf[step.Y]
			if step.Refuted != p.mirrored {
				u, v = v, u
			}
			p.earlier[v] = append(p.earlier[v], int32(u))
		}
	}
	for _, m := range p.machines {
		e.Budget.Spend(3 * len(m.tasks) * len(m.tasks))
		for _, u := range m.tasks {
			for _, v := range m.tasks {
				// Bounds that keep the two apart need no arc.
				if u != v && f.release[v]+p.tasks[v].duration > f.due[u]-p.tasks[u].duration && f.due[u] > f.release[v] {
					p.earlier[v] = append(p.earlier[v], int32(u))
				}
			}
		}
	}
	f.order, f.arcs = f.order[:0], f.arcs[:0]
	heads := slices.Clone(f.release)
	for _, v := range p.sorted {
		f.order = append(f.order, int32(v))
		for _, u := range p.tasks[v].fixed[before] {
			heads[v], p.earlier[v] = max(heads[v], heads[u]), append(p.earlier[v], int32(u))
		}
	}
	slices.SortStableFunc(f.order, func(u, v int32) int { return heads[u] - heads[v] })
	for _, v := range f.order {
		for _, u := range p.earlier[v] {
			f.arcs = append(f.arcs, [2]int32{u, v})
		}
	}
	e.Budget.Spend(100 * len(p.tasks))
}

// worstOverlap decides the two tasks of a machine that the relaxed schedule overlaps and that have the least choice.
func (p *prover) worstOverlap() search.Decision {
	f, best := p.network, p.space.Run.Incumbent
	var decision search.Decision
	most := 0.0
	for _, m := range p.machines {
		for i, u := range m.tasks {
			for _, v := range m.tasks[:i] {
				overlap := min(p.end(u)-f.starts[v], p.end(v)-f.starts[u])
				if overlap <= 0 {
					continue
				}
				a, b := &p.tasks[u], &p.tasks[v]
				urgency := float64(overlap) / float64(1+max(f.due[u]-f.release[v], f.due[v]-f.release[u])-a.duration-b.duration)
				if urgency > most {
					most, decision = urgency, p.order(a, b, best)
				}
			}
		}
	}
	return decision
}

func (p *prover) end(v int) int { return p.network.starts[v] + p.tasks[v].duration + p.network.pads[v] }

// order tries first the order of the best solution. Only the first of the two tasks can be a break.
func (p *prover) order(a, b *task, best []int) search.Decision {
	if a.variable == none {
		return search.Decision{Kind: search.AtMost, X: b.variable, Value: p.convert(a, a.release) - b.duration}
	}
	if best[b.variable] < best[a.variable] {
		a, b = b, a
	}
	return search.Decision{Kind: search.Sequence, X: a.variable, Y: b.variable, Value: a.duration, Back: b.duration}
}
