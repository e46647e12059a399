package super

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/cp/incremental"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Break is a set of variables that lose their values, with its repair or nil.
type Break struct {
	Broken []int
	Repair Repair
}

// Size is the number of other variables that the repair changes.
func (b *Break) Size() int { return len(b.Repair) - len(b.Broken) }

// Assessment is how well one solution can be repaired.
type Assessment struct {
	// Breaks has every break that can happen, the single ones first. No repair could change fewer variables.
	Breaks []Break
	// Repairability is the number of brittle variables, less those whose single break has no repair.
	Repairability int
	Super         bool
	// Cut says that the budget ran out, so that a break without a repair may yet have one.
	Cut bool
}

// Assess finds the repairs of a solution.
func Assess(p *model.Problem, rules *Rules, values []int, b *budget.Budget) Assessment {
	return newFinder(p, rules, incremental.New(p, nil, b), b).assess(values, true)
}

// assess looks at the breaks of several variables only if all is set, or all single ones are repaired.
func (f *Finder) assess(values []int, all bool) Assessment {
	f.load(rangesOf(values))
	var a Assessment
	var several []Break
	for broken := range f.Breaks() {
		switch {
		case !f.canBreak(f.Old, broken):
		case len(broken) == 1:
			a.Breaks = append(a.Breaks, Break{Broken: broken})
		default:
			several = append(several, Break{Broken: broken})
		}
	}
	shelf := map[int][]Repair{}
	unrepaired := f.repairAll(a.Breaks, shelf)
	a.Repairability = len(f.Brittle) - unrepaired
	if all || unrepaired == 0 {
		unrepaired += f.repairAll(several, shelf)
		a.Breaks = append(a.Breaks, several...)
	}
	a.Super, a.Cut = unrepaired == 0, unrepaired > 0 && f.Budget.Over()
	return a
}

// repairAll tries small repairs before large ones, and returns the number of breaks left without one.
// The shelf has the repairs so far under each variable that they change, as one often serves several breaks.
func (f *Finder) repairAll(breaks []Break, shelf map[int][]Repair) int {
	const mostShelved = 16
	unrepaired := len(breaks)
	for others := 0; others <= f.B && unrepaired > 0 && !f.Budget.Over(); others++ {
		for i := range breaks {
			b := &breaks[i]
			if b.Repair != nil {
				continue
			}
			known := shelf[b.Broken[0]]
			if at := slices.IndexFunc(known, func(r Repair) bool { return f.permits(f.Old, b.Broken, r, others) }); at >= 0 {
				b.Repair, unrepaired = known[at], unrepaired-1
			} else if b.Repair = f.find(b.Broken, others, budget.Unlimited); b.Repair != nil {
				unrepaired--
				for _, change := range b.Repair {
					if len(b.Repair) > 1 && len(shelf[change.X]) < mostShelved {
						shelf[change.X] = append(shelf[change.X], b.Repair)
					}
				}
			}
		}
	}
	return unrepaired
}

// Shorten replaces each repair by the nearest one of its size, as far as the budget goes.
func (a *Assessment) Shorten(p *model.Problem, rules Rules, values []int, b *budget.Budget) {
	f := newFinder(p, &rules, incremental.New(p, nil, b), b)
	f.load(rangesOf(values))
	a.Breaks = slices.Clone(a.Breaks)
	distance := func(r Repair) (total int) {
		for _, change := range r {
			total += Shift(f.Old[change.X], change.Value)
		}
		return total
	}
	for i := range a.Breaks {
		for pick, tooNear := &a.Breaks[i], 0; tooNear+1 < distance(pick.Repair) && !b.Over(); {
			rules.C = (tooNear + distance(pick.Repair)) / 2
			if nearer := f.find(pick.Broken, pick.Size(), budget.Unlimited); nearer != nil {
				pick.Repair = nearer
			} else {
				tooNear = rules.C
			}
		}
	}
}

// Verify checks every repair with the plain checker's rules. It calls yield before each.
func (a *Assessment) Verify(p *model.Problem, rules *Rules, values []int, yield func()) bool {
	trial, old := model.NewTrial(p, values), rangesOf(values)
	return !slices.ContainsFunc(a.Breaks, func(b Break) bool {
		yield()
		for _, change := range b.Repair {
			trial.Move(change.X, change.Value)
		}
		return !trial.Holds() || b.Repair != nil && !rules.permits(old, b.Broken, b.Repair, rules.B)
	})
}
