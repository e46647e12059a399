package super

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/incremental"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Finder looks for a repair near the break. A variable that changes starts from its least value and
// only rises. Each clash is met by letting one of its culprits rise past it, or change for the first
// time. So the search never touches a variable that is not in the way, and it skips over whole tasks.
//
// On ranges it takes the best case, so a break that it cannot repair has no repair in any completion.
type Finder struct {
	*Rules
	Problem *model.Problem
	Budget  *budget.Budget
	Checker *incremental.Checker
	// Limits holds every value that a variable has in any solution.
	Limits []interval.Range

	// Old is the solution whose breaks are repaired.
	Old           Ranges
	broken, moved []int
	// ceiling bounds a variable that has moved. One that has not is pinned if it is pinnedMark.
	ceiling  []int
	culprits []incremental.Culprit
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

func newFinder(p *model.Problem, rules *Rules, checker *incremental.Checker, b *budget.Budget) *Finder {
	return &Finder{Rules: rules, Problem: p, Budget: b, Checker: checker, Limits: checker.Limits, ceiling: make([]int, len(p.Variables))}
}

func (f *Finder) load(s Ranges) {
	f.Old = s
	for x, r := range s {
		f.Checker.SetRange(x, r)
	}
	f.Budget.Spend(2 * len(s))
}

// find returns a repair that changes at most so many other variables, or nil. It spends at most so
// many ticks, and sets gaveUp if that was not enough.
func (f *Finder) find(broken []int, others, ticks int) (repair Repair) {
	f.broken, f.moved, f.culprits, f.until, f.gaveUp = broken, f.moved[:0], f.culprits[:0], f.Budget.Spent()+ticks, false
	if !slices.ContainsFunc(broken, func(x int) bool { return !f.release(x, true) }) && f.search(others) {
		for _, x := range f.moved {
			repair = append(repair, Change{x, f.Checker.Low[x]})
		}
	}
	f.rollBack(0)
	return repair
}

// holds reports whether changes are a repair of the break.
func (f *Finder) holds(broken []int, changes Repair, others int) bool {
	if !f.permits(f.Old, broken, changes, others) {
		return false
	}
	for _, change := range changes {
		f.save(change.X)
		f.Checker.Set(change.X, change.Value)
	}
	fits := !slices.ContainsFunc(changes, func(change Change) bool { return !f.Checker.Fits(change.X) })
	f.rollBack(0)
	return fits
}

func (f *Finder) search(others int) bool {
	for f.Budget.Spend(20) && f.Budget.Spent() < f.until {
		clashing, unrepairable := f.findClash()
		if !clashing || unrepairable {
			return !unrepairable
		}
		base := len(f.culprits)
		f.culprits = append(f.culprits, f.Checker.Culprits...)
		culprits := f.culprits[base:]
		lead := culprits[slices.IndexFunc(culprits, func(c incremental.Culprit) bool { return f.Checker.Rising[c.X] })]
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
func (f *Finder) moveAnother(culprits []incremental.Culprit, lead incremental.Culprit, others int) bool {
	base := len(f.undo)
	f.keep(lead)
	for _, culprit := range culprits {
		y, rising := culprit.X, f.Checker.Rising[culprit.X]
		if y == lead.X || !rising && (others == 0 || f.ceiling[y] == pinnedMark || !f.MayChange(f.Old, f.broken, y)) {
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
func (f *Finder) keep(culprit incremental.Culprit) {
	f.save(culprit.X)
	if f.Checker.Rising[culprit.X] {
		f.ceiling[culprit.X] = min(f.ceiling[culprit.X], culprit.Next-1)
	} else {
		f.ceiling[culprit.X] = pinnedMark
	}
}

// findClash leaves the culprits in the checker. Too great a distance is a clash among the values that are too low.
func (f *Finder) findClash() (clashing, unrepairable bool) {
	c, above, below := f.Checker, 0, 0
	for _, x := range f.moved {
		above, below = above+max(c.Low[x]-f.Old[x].Max, 0), below+max(f.Old[x].Min-c.Low[x], 0)
	}
	if excess := above + below - f.C; excess > 0 {
		c.Culprits = c.Culprits[:0]
		for _, x := range f.moved {
			if c.Low[x] < f.Old[x].Min {
				// One of them must make up at least its share of the excess.
				c.Culprits = append(c.Culprits, incremental.Culprit{X: x, Next: c.Low[x] + interval.CeilDiv(excess, len(f.moved))})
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
func (f *Finder) release(x int, isBroken bool) bool {
	f.save(x)
	f.moved, f.Checker.Rising[x], f.ceiling[x] = append(f.moved, x), true, f.Limits[x].Max
	return f.rise(x, max(f.Limits[x].Min, f.LeastValue(f.Old, x, isBroken)))
}

// rise gives x its least value from v up, other than its old one, and reports whether it has one.
func (f *Finder) rise(x, v int) bool {
	domain := &f.Problem.Variables[x].Domain
	rank, _ := domain.Rank(v)
	if rank < domain.Size() && f.Old[x] == interval.Point(domain.At(rank)) {
		rank++
	}
	if rank == domain.Size() || domain.At(rank) > f.ceiling[x] {
		return false
	}
	f.Checker.Set(x, domain.At(rank))
	return true
}

func (f *Finder) save(x int) {
	f.undo = append(f.undo, saved{x, f.ceiling[x], f.Checker.Range(x), f.Checker.Rising[x]})
}

func (f *Finder) rollBack(mark int) {
	for _, s := range slices.Backward(f.undo[mark:]) {
		f.Checker.SetRange(s.x, s.at)
		f.ceiling[s.x], f.Checker.Rising[s.x] = s.ceiling, s.rising
	}
	f.undo = f.undo[:mark]
}
