package lcg

import (
	"math"
	"math/bits"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/learning"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
)

type outcome uint8

const (
	unfinished outcome = iota
	exhausted
	solved
)

type episodeKind uint8

const (
	// complete assumes nothing, a probe a merit near the bound, a search for a core the least costs, and a neighbourhood most of the incumbent.
	complete episodeKind = iota
	probe
	coreSearch
	neighbourhood
	episodeKinds
)

func (k episodeKind) bounds() bool { return k == probe || k == coreSearch }

// episode is a search under assumptions, until so many conflicts.
type episode struct {
	kind        episodeKind
	assumptions []learning.Lit
	// resume has, for each depth, the first assumption that may not hold there.
	resume                             []int
	began, firstConflict, lastConflict int
	// suggested follows the model's own strategy. Otherwise values are those of the best solution, or the last ones.
	suggested, towardBest bool
	// firm is how many of the assumptions must hold. The others are given up if they cannot.
	firm int
}

// nextAssumption is True once all hold, and False if one cannot.
func (e *episode) nextAssumption(s *learning.Solver) learning.Lit {
	at := e.resume[min(s.Depth(), len(e.resume)-1)]
	for at < len(e.assumptions) && (s.Holds(e.assumptions[at]) || at >= e.firm && s.Fails(e.assumptions[at])) {
		at++
	}
	if e.resume = append(e.resume[:min(s.Depth(), len(e.resume))], at); at == len(e.assumptions) {
		return learning.True
	} else if s.Fails(e.assumptions[at]) {
		return learning.False
	}
	return e.assumptions[at]
}

// plan chooses the episodes. Each kind gets work by how it has lately paid.
type plan struct {
	m        *Method
	due      [episodeKinds]float64
	restarts int
	// remembered is the merit of the solution whose values the solver aims for.
	remembered int
	// stride is how much better the next solution is asked to be, while they come easily. Reach is how far below the bound a probe goes.
	stride, reach int
	// gain is how much better the last one was.
	gain int
	// probing, coring and nearby are the shares of those kinds, beside 1 for complete search.
	probing, coring, nearby float64
	cores                   *cores
	relaxation              relaxation
	around                  *neighbourhoods
}

func newPlan(m *Method) plan {
	p := plan{m: m, remembered: search.NoSolution, probing: 0.3, coring: 0.5, nearby: 0.5, cores: newCores(m), around: newNeighbourhoods(m)}
	if p.cores == nil {
		p.due[coreSearch] = math.Inf(1)
	}
	return p
}

// luby is 1, 1, 2, 1, 1, 2, 4, …, from the place 1 on (Luby, Sinclair and Zuckerman 1993).
func luby(place uint) int {
	for place&(place+1) != 0 {
		place -= 1<<(bits.Len(place)-1) - 1
	}
	return int(place+1) / 2
}

func (p *plan) next() *episode {
	const restartUnit, probeConflicts, nearbyConflicts = 32, 150, 40
	m, run := p.m, p.m.run
	e := &episode{resume: []int{0}, firm: math.MaxInt, began: run.Budget.Spent(), firstConflict: m.Stats.Conflicts, towardBest: run.Incumbent != nil}
	if run.Incumbent != nil {
		e.kind = episodeKind(slices.Index(p.due[:], slices.Min(p.due[:])))
	}
	gap, conflicts := run.Bound-run.Merit.Value, nearbyConflicts
	if p.stride > 1 && !e.kind.bounds() {
		e.assumptions = append(e.assumptions, m.merit.AtLeast(run.Merit.Value+max(min(p.stride, gap/2), 1)))
	}
	switch e.kind {
	case complete:
		p.restarts++
		run.Stats.Restarts++
		conflicts = restartUnit * luby(uint(p.restarts))
		e.suggested = m.suggests() || p.restarts == 1 && (m.goal.hint == nil || run.Problem.Strategy != nil)
		e.towardBest = e.towardBest && run.Random.Below(3) > 0
	case probe:
		e.assumptions, e.towardBest, conflicts = []learning.Lit{m.merit.AtLeast(run.Bound - min(p.reach, gap/2))}, false, probeConflicts
	case coreSearch:
		e.assumptions, conflicts = p.cores.assumptions(), probeConflicts
	default:
		own := len(e.assumptions)
		if e.assumptions = p.around.next(e.assumptions); p.around.way.yields {
			e.firm = own
		}
	}
	e.lastConflict = e.firstConflict + conflicts
	return e
}

func (p *plan) record(e *episode, how outcome) {
	const fewConflicts = 20
	m, share := p.m, 1.0
	if how == solved && m.Stats.Conflicts-e.firstConflict < fewConflicts {
		p.stride = min(2*max(p.stride, p.gain)+1, learning.MostMagnitude)
	} else if !e.kind.bounds() {
		p.stride /= 4
	}
	switch e.kind {
	case probe:
		if share = p.probing; how == unfinished {
			p.reach, p.probing = p.reach/4, max(p.probing*0.9, 0.1)
		} else {
			p.reach, p.probing = min(2*p.reach+1, learning.MostMagnitude), min(p.probing*1.5, 1)
		}
	case coreSearch:
		if share = p.coring; how == unfinished {
			p.coring = max(p.coring*0.8, 0.05)
		} else if p.cores.room > 0 {
			p.coring = min(p.coring*1.1, 1)
		}
		if how != exhausted {
			p.cores.widen()
		}
	case neighbourhood:
		p.around.record(how, m.run.Budget.Spent()-e.began)
		if p.nearby = max(p.nearby*0.99, 0.25); how == solved {
			p.nearby = 3
		}
		if share = p.nearby; m.HasRival && m.run.Method != Name {
			share /= 3
		}
	case complete, episodeKinds:
	}
	if m.run.Incumbent != nil {
		p.due[e.kind] += float64(m.run.Budget.Spent()-e.began+1) / share
	}
}
