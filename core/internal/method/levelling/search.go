package levelling

import (
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
)

// Name is the name of the method.
const Name = "levelling"

// Within one round of annealing, the share of the worse moves that are taken falls from the first of these to the second.
// Steering by that share, and not by a temperature, suits costs of any size.
const hotShare, coldShare = 0.2, 0.005

// Search is the method. Each round starts from the best plan so far, and is longer than the last.
type Search struct {
	*mover
	run   *search.Run
	exact bool
	// typical is the mean duration.
	typical              float64
	current              tally
	temperature, penalty float64
	// The round began at this tick, and lasts for so many.
	began, length int
	trials        int

	best record
	// unoffered says that the run has not seen the best yet, and nextOffer is the tick from which it may.
	unoffered bool
	nextOffer int
	// seen is the number of the run's solutions that the search knows of.
	seen int
}

// record is a list as it once was.
type record struct {
	ranking     [3]int
	order       []int
	preferences []preference
	values      []int
}

func newSearch(run *search.Run, a aim) *Search {
	s := &Search{mover: newMover(newList(run.Problem, a, false), run.Random), run: run, penalty: 4}
	unknowns := 0
	for i := range s.Tasks {
		s.typical += float64(s.Tasks[i].Duration) / float64(len(s.Tasks))
		unknowns += len(s.Tasks[i].Unknowns())
	}
	s.exact = s.foreign == nil && s.target != writtenObjective && unknowns == len(s.problem.Unknowns())
	s.typical = max(s.typical, 1)
	s.temperature = s.typical / 4
	run.Budget.Spend(2000 * len(s.nodes))
	return s
}

// Exact reports whether the method knows the whole problem.
func (s *Search) Exact() bool { return s.exact }

// consider places an order, and offers it at once if it is the best so far.
func (s *Search) consider(order []int) {
	s.current = s.reset(order)
	s.remember()
	s.offer()
	s.charge()
}

// construct tries the first orders. If they overdraw a stock, it tries them again with every task in its thriftiest mode.
func (s *Search) construct() {
	for _, order := range s.firstOrders() {
		if s.run.Proved() || s.run.Budget.Over() && s.best.order != nil {
			return
		}
		if s.consider(order); s.overdraft() > 0 {
			s.seek(0)
			for i := range s.Tasks {
				s.preferences[i].rank, s.preferences[i].seats = s.cheapestMode(&s.nodes[i]), nil
			}
			s.consider(order)
		}
	}
}

// adopt takes up a solution that another method has found.
func (s *Search) adopt(values []int) {
	s.seek(0)
	all := func(int) bool { return true }
	for i := range s.Tasks {
		if n := &s.nodes[i]; !n.fixed() {
			s.preferences[i] = n.preferenceIn(values, all)
			s.preferences[i].early = s.old != nil && values[n.task.Start] < s.old[n.task.Start]
		}
	}
	s.consider(s.orderIn(values, all))
}

func (s *Search) charge() bool {
	work := s.work
	s.work = 0
	return s.run.Budget.Spend(work)
}

func (s *Search) remember() {
	if ranking := s.ranking(&s.current); s.best.order == nil || slices.Compare(ranking[:], s.best.ranking[:]) < 0 {
		s.best = record{ranking, append(s.best.order[:0], s.order...), append(s.best.preferences[:0], s.preferences...), append(s.best.values[:0], s.assignment()...)}
		s.unoffered = true
	}
}

// offer shows the run the best plan. One that breaks a rule may still serve others as a hint.
func (s *Search) offer() {
	if s.unoffered && (s.best.ranking[0] == 0 || s.run.Incumbent == nil) {
		before := s.run.Budget.Spent()
		s.run.Offer(s.best.values, Name)
		// The check of a solution costs as much as many trials.
		s.nextOffer = s.run.Budget.Spent() + 15*(s.run.Budget.Spent()-before)
	}
	if s.unoffered = false; s.run.Method == Name {
		s.seen = s.run.Stats.Solutions
	}
}

// Turn implements search.Method.
func (s *Search) Turn() float64 {
	budget := s.run.Budget
	if s.run.Incumbent != nil && s.run.Method != Name && s.seen != s.run.Stats.Solutions && s.target != mostSlack {
		s.seen = s.run.Stats.Solutions
		s.adopt(s.run.Incumbent)
	}
	if budget.Spent() >= s.began+s.length {
		s.beginRound()
	}
	progress := float64(budget.Spent()-s.began) / float64(s.length)
	// A round that is short for the size of the plan could not cool down from the full heat.
	hottest := hotShare * min(1, float64(s.length)/(2000*math.Pow(float64(len(s.nodes)), 2)))
	share := max(hottest, coldShare) * math.Pow(min(coldShare/hottest, 1), progress)
	for until := budget.Spent() + search.TurnTicks; s.charge() && budget.Spent() < until; {
		s.step(share)
	}
	if budget.Spent() >= s.nextOffer || budget.Over() {
		s.offer()
	}
	if s.Exact() || s.run.Leads(Name) {
		return 1
	}
	return 0.3
}

func (s *Search) beginRound() {
	const growth = 3
	n := len(s.nodes)
	s.began, s.length = s.run.Budget.Spent(), max(growth*s.length, 3000*n*min(n, 100))
	if left := s.run.Budget.Left(); left < 2*s.length {
		s.length = max(left, 10*search.TurnTicks)
	}
	s.seek(0)
	copy(s.preferences, s.best.preferences)
	s.current = s.reset(slices.Clone(s.best.order))
}

func (s *Search) energy(t *tally) float64 {
	return s.cost(t, s.typical) + s.penalty*float64(s.broken(t))
}

// step tries one move, and steers the temperature toward taking this share of the worse ones.
func (s *Search) step(share float64) {
	const pace = 0.1
	if s.work += 100; !s.move(&s.current) {
		return
	}
	now := s.energy(&s.current)
	threshold := now - s.temperature*math.Log(1-s.random.Fraction())
	total, taken := s.try(s.from, func(t *tally) bool { return s.energy(t) <= threshold })
	if !taken {
		s.undo()
		s.takeBack()
		s.temperature = min(s.temperature*(1+pace*share), 100*s.typical)
	} else {
		s.keep()
		if s.current = total; s.energy(&total) > now {
			s.temperature = max(s.temperature*(1-pace*(1-share)), s.typical/1e4)
		}
		s.remember()
	}
	if s.trials++; s.trials%32 == 0 {
		s.review()
	}
}

// review makes broken rules dearer for as long as they stay broken, and now and then brings the list into the order of time.
func (s *Search) review() {
	if s.broken(&s.current) > 0 {
		s.penalty = min(s.penalty*1.1, 1e6)
	} else {
		s.penalty = max(s.penalty/1.05, 0.2)
	}
	if s.trials%256 != 0 {
		return
	}
	before, order := s.current, s.order
	if s.current = s.reset(s.byStarts()); s.energy(&s.current) > s.energy(&before)+s.temperature {
		s.current = s.reset(order)
	}
	s.remember()
}
