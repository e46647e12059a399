// Package promise looks for the plan that keeps a promised date with the least drift.
//
// Orders come from the portfolio, which shortens the plan under padded durations, and then from resequencing the best so far.
// The gradient method fits buffers to each, and descent mends the rounding of the best.
package promise

import (
	"math"

	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/reliable"
	"github.com/leeway-solver/leeway/core/internal/method/resequencing"
)

// These were chosen by trials on shops and projects; the results change little near them.
const (
	// So many orders come from the portfolio, each in this share of the time that is left. The last share goes into polishing.
	seeds, seedShare, polishShare = 4, 0.13, 0.12
	// This share of the rounds of resequencing that have gained nothing are weighed all the same, as the soft finish is only a guide.
	curiosity = 0.15
	// Time is ample if it would do for so many trials. Polishing gets at least so many, if it can.
	ampleTrials, polishTrials = 50_000, 12_000
)

// Search may serve several promises, one after another. Each starts from the orders that the last has found.
type Search struct {
	elites
	// OnGoal, if set, is told of each goal once it has a plan.
	OnGoal func(*reliable.Goal)

	first  []int
	method string
	// share is that of the first goal, and earliest the least quantile under it.
	share    float64
	earliest int
	annealer *resequencing.Annealer
	padsFail bool
}

// New starts from a solution, which a method has found.
func New(effort *search.Effort, w *reliable.Workspace, first []int, method string) *Search {
	return &Search{elites: elites{Effort: effort, Workspace: w}, first: first, method: method, earliest: math.MaxInt}
}

// open begins the search for a goal.
func (s *Search) open(g *reliable.Goal) {
	if before := s.Goal; before == nil {
		s.share, s.best = g.Share, []*candidate{s.candidateOf(s.first)}
		g.Offer(s.first, s.method)
	} else {
		s.Earliest()
		g.Offer(before.Incumbent, before.Method)
	}
	if s.Goal = g; s.OnGoal != nil {
		s.OnGoal(g)
	}
	for _, c := range s.best {
		if !g.Kept() && (s.ample || c == s.best[0]) {
			g.Offer(c.values, resequencing.Name)
		}
	}
}

// Earliest is the first horizon, in steps, for which a plan with the confidence of the first promise has been seen.
func (s *Search) Earliest() int {
	if s.Goal.Share == s.share {
		s.earliest = min(s.earliest, s.Goal.Earliest)
	}
	return interval.CeilDiv(s.earliest, s.Parts)
}

// Best is the best plan so far.
func (s *Search) Best() []int {
	if s.Goal == nil {
		return s.first
	}
	return s.Goal.Incumbent
}

// FindEarliest looks, for a share of the time, for the earliest horizon that has the confidence.
func (s *Search) FindEarliest(confidence, share float64) {
	if s.open(reliable.New(s.Effort, s.Workspace, reliable.Promise{Confidence: confidence})); share > 0 {
		s.improve(share)
	}
}

// Keep looks, for a share of the time, for the best plan under a promise. If none keeps it, that is the one with the best chance.
func (s *Search) Keep(promise reliable.Promise, share float64) {
	end := s.Budget.Milestone(share)
	if s.open(reliable.New(s.Effort, s.Workspace, promise)); !s.Goal.Kept() {
		s.improve(0.7 * share)
		s.settleForLess()
	}
	if s.Goal.Kept() {
		s.improve(s.Budget.ShareUntil(end))
	}
}

// settleForLess follows a promise that is not kept with one that the incumbent keeps, as the buffers that cost next to none
// of its chance are still worth having. If the plan itself ends too late, that is the promise of a later date.
func (s *Search) settleForLess() {
	const hopeless, givenUp = 0.02, 0.003
	g := s.Goal
	endsLate := g.Incumbent[s.Makespan] > *g.Horizon
	if g.Kept() || s.Budget.Over() || g.Best.OnTime < hopeless && !endsLate {
		return
	}
	less := reliable.New(s.Effort, s.Workspace, g.Promise)
	if less.Share = g.Best.OnTime - givenUp; endsLate {
		less.Share, less.Horizon = g.Share, new(max(interval.CeilDiv(g.Best.Quantile, s.Parts), g.Incumbent[s.Makespan]))
	}
	s.open(less)
}

// improve goes on for a share of the time, until it stalls, or until a promise that was not kept is.
func (s *Search) improve(share float64) {
	g, kept := s.Goal, s.Goal.Kept()
	ticks, last := int(share*float64(s.Budget.Left())), polishShare
	if s.ample = ticks > ampleTrials*s.Cost(); kept {
		last = min(max(last, polishTrials*float64(s.Cost())/float64(ticks+1)), 0.6)
	}
	end, closing := s.Budget.Milestone(share), s.Budget.Milestone((1-last)*share)
	done := func(m budget.Milestone) bool {
		return !s.Budget.Spend(1) || s.Budget.Late() || m.Reached() || g.Kept() != kept || kept && g.Best.Cost == 0
	}
	s.reassess()
	for seed := 0; seed < seeds && !done(closing); seed++ {
		s.exchange()
		if c := s.seed(s.deviations(), seedShare*s.Budget.ShareUntil(end)); c != nil && s.consider(c, nil) {
			s.offer(c, 2*interimPrecision, 0)
		}
	}
	stall, field := newStall(s.Budget, len(s.Tasks), g.Merit), s.Budget.ShareUntil(closing)
	for offering, began := 0, s.Budget.Spent(); !done(closing) && !stall.over(g.Merit); {
		s.exchange()
		// The field narrows as time passes.
		s.best = s.best[:min(len(s.best), 1+int((mostElites-1)*s.Budget.ShareUntil(closing)/max(field, 1e-9)))]
		if child := s.breed(ticks); child != nil && s.deservesOffer(child, float64(offering)/float64(s.Budget.Spent()-began)) {
			offering -= s.Budget.Spent()
			s.offer(child, interimPrecision, ticks/100)
			offering += s.Budget.Spent()
		}
	}
	if s.exchange(); !done(end) {
		s.polish(int(s.Budget.ShareUntil(end) * float64(s.Budget.Left())))
	}
	s.exchange()
}

// exchange takes up what other workers have found.
func (s *Search) exchange() {
	g := s.Goal
	if g.Exchange == nil {
		return
	}
	own := g.Stats.Solutions
	if g.Exchange(); g.Stats.Solutions > own {
		s.consider(s.candidateOf(g.Incumbent), nil)
	}
}

// deviations is about how many should pad each duration. Orders that are short under a little more than fits leave room where it is needed most.
func (s *Search) deviations() float64 {
	const more, most = 0.35, 3
	if b := s.best[0].buffers; b != nil {
		return min(max(b.Deviations+more, 0), most) * (0.8 + 0.4*s.Random.Fraction())
	}
	return 0.8 * s.Random.Fraction()
}

// breed resequences one of the elites, in at most a twentieth of so many ticks, and weighs the outcome. That may be nil.
func (s *Search) breed(ticks int) *candidate {
	if s.annealer == nil {
		s.annealer = resequencing.New(s.Workspace, s.Effort)
	}
	parent := s.best[s.Random.Below(len(s.best))]
	if valid, gained := s.annealer.Anneal(parent.values, s.deviations(), ticks/20); !valid || !gained && s.Random.Fraction() > curiosity {
		return nil
	}
	child := s.loaded()
	s.consider(child, parent)
	return child
}
