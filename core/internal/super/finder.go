package super

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/budget"
	"github.com/leeway-solver/leeway/core/internal/clash"
	"github.com/leeway-solver/leeway/core/internal/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// finder looks for a repair near the break. A variable that changes starts from its least value and
// only rises. Each clash is met by letting one of its culprits rise past it, or change for the first
// time. So the search never touches a variable that is not in the way, and it skips over whole tasks.
//
// On ranges it takes the best case, so a break that it cannot repair has no repair in any completion.
type finder struct {
	*Rules
	problem *model.Problem
	budget  *budget.Budget
	checker *clash.Checker
	// limits holds every value that a variable has in any solution.
	limits []interval.Range

	old           solution
	broken, moved []int
	// ceiling bounds a variable that has moved. One that has not is pinned if it is pinnedMark.
	ceiling  []int
	culprits []clash.Culprit
	undo     []saved
	// until is the tick at which the search gives up.
	until  int
	gaveUp bool
}

const pinnedMark = -interval.Huge

type saved struct {
	x, ceiling int
	at         interval.Range
	rising     bool
}

func newFinder(p *model.Problem, rules *Rules, checker *clash.Checker, b *budget.Budget) *finder {
	return &finder{Rules: rules, problem: p, budget: b, checker: checker, limits: checker.Limits, ceiling: make([]int, len(p.Variables))}
}

func (f *finder) load(s solution) {
	f.old = s
	for x, r := range s {
		f.checker.SetRange(x, r)
	}
	f.budget.Spend(2 * len(s))
}

// find returns a repair that changes at most so many other variables, or nil. It spends at most so
// many ticks, and sets gaveUp if that was not enough.
func (f *finder) find(broken []int, others, ticks int) (repair Repair) {
	f.broken, f.moved, f.culprits, f.until, f.gaveUp = broken, f.moved[:0], f.culprits[:0], f.budget.Spent()+ticks, false
	if !slices.ContainsFunc(broken, func(x int) bool { return !f.release(x, true) }) && f.search(others) {
		for _, x := range f.moved {
			repair = append(repair, Change{x, f.checker.Low[x]})
		}
	}
	f.rollBack(0)
	return repair
}

// holds reports whether changes are a repair of the break.
func (f *finder) holds(broken []int, changes Repair, others int) bool {
	if !f.permits(f.old, broken, changes, others) {
		return false
	}
	for _, change := range changes {
		f.save(change.X)
		f.checker.Set(change.X, change.Value)
	}
	fits := !slices.ContainsFunc(changes, func(change Change) bool { return !f.checker.Fits(change.X) })
	f.rollBack(0)
	return fits
}

func (f *finder) search(others int) bool {
	for f.budget.Spend(20) && f.budget.Spent() < f.until {
		clashing, hopeless := f.findClash()
		if !clashing || hopeless {
			return !hopeless
		}
		base := len(f.culprits)
		f.culprits = append(f.culprits, f.checker.Culprits...)
		culprits := f.culprits[base:]
		lead := culprits[slices.IndexFunc(culprits, func(c clash.Culprit) bool { return f.checker.Rising[c.X] })]
		if f.moveAnother(culprits, lead, others) {
			return true
		}
		if f.culprits = f.culprits[:base]; !f.rise(lead.X, lead.Next) {
			return false
		}
	}
	f.gaveUp = true
	return false
}

// moveAnother tries to end a clash by each culprit but the lead, which is kept from ending it.
func (f *finder) moveAnother(culprits []clash.Culprit, lead clash.Culprit, others int) bool {
	base := len(f.undo)
	f.keep(lead)
	for _, culprit := range culprits {
		y, rising := culprit.X, f.checker.Rising[culprit.X]
		if y == lead.X || !rising && (others == 0 || f.ceiling[y] == pinnedMark || !f.mayChange(f.old, f.broken, y)) {
			continue
		}
		mark, moved := len(f.undo), len(f.moved)
		for _, x := range f.moved {
			f.save(x)
		}
		if rising && f.rise(y, culprit.Next) && f.search(others) || !rising && f.release(y, false) && f.search(others-1) {
			return true
		}
		f.rollBack(mark)
		f.moved = f.moved[:moved]
		f.keep(culprit)
	}
	f.rollBack(base)
	return false
}

// keep stops a culprit from ending its clash, so that no two branches share a repair.
func (f *finder) keep(culprit clash.Culprit) {
	f.save(culprit.X)
	if f.checker.Rising[culprit.X] {
		f.ceiling[culprit.X] = min(f.ceiling[culprit.X], culprit.Next-1)
	} else {
		f.ceiling[culprit.X] = pinnedMark
	}
}

// findClash leaves the culprits in the checker. Too great a distance is a clash among the values that are too low.
func (f *finder) findClash() (clashing, hopeless bool) {
	c, above, below := f.checker, 0, 0
	for _, x := range f.moved {
		above, below = above+max(c.Low[x]-f.old[x].Max, 0), below+max(f.old[x].Min-c.Low[x], 0)
	}
	if excess := above + below - f.C; excess > 0 {
		c.Culprits = c.Culprits[:0]
		for _, x := range f.moved {
			if c.Low[x] < f.old[x].Min {
				// One of them must make up at least its share of the excess.
				c.Culprits = append(c.Culprits, clash.Culprit{X: x, Next: c.Low[x] + interval.CeilDiv(excess, len(f.moved))})
			}
		}
		return true, above > f.C
	}
	for _, x := range slices.Backward(f.moved) {
		if !c.Fits(x) {
			return true, false
		}
	}
	return false, false
}

// release lets a variable change, and gives it the least value that it may take.
func (f *finder) release(x int, isBroken bool) bool {
	f.save(x)
	f.moved, f.checker.Rising[x], f.ceiling[x] = append(f.moved, x), true, f.limits[x].Max
	return f.rise(x, max(f.limits[x].Min, f.leastValue(f.old, x, isBroken)))
}

// rise gives x its least value from v up, other than its old one, and reports whether it has one.
func (f *finder) rise(x, v int) bool {
	domain := &f.problem.Variables[x].Domain
	rank, _ := domain.Rank(v)
	if rank < domain.Size() && f.old[x] == interval.Point(domain.At(rank)) {
		rank++
	}
	if rank == domain.Size() || domain.At(rank) > f.ceiling[x] {
		return false
	}
	f.checker.Set(x, domain.At(rank))
	return true
}

func (f *finder) save(x int) {
	f.undo = append(f.undo, saved{x, f.ceiling[x], f.checker.Range(x), f.checker.Rising[x]})
}

func (f *finder) rollBack(mark int) {
	for _, s := range slices.Backward(f.undo[mark:]) {
		f.checker.SetRange(s.x, s.at)
		f.ceiling[s.x], f.checker.Rising[s.x] = s.ceiling, s.rising
	}
	f.undo = f.undo[:mark]
}
