package propagator

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// AllDifferent posts forward checking and, for small domains, the full filtering by matching.
func (p *Poster) AllDifferent(r *model.AllDifferent) bool {
	p.Distinct(r.Variables, r.Variables)
	p.matching(r.Variables)
	return true
}

// distinct takes the value of each fixed variable from the targets of all the others.
type distinct struct {
	variables, targets []int
	// The first Ints[done] entries of order are the positions that have been dealt with.
	order []int
	done  int
}

// Distinct posts that the value of the i-th variable is not that of any target but the i-th.
func (p *Poster) Distinct(variables, targets []int) {
	c := &distinct{variables, targets, make([]int, len(variables)), p.Engine.Ints.Add(0)}
	for i := range c.order {
		c.order[i] = i
	}
	p.Engine.Post(c, 10+min(len(variables), 150)).Wake(engine.OnFix, variables...)
	// A wide domain ignores the removal of a value until one of its bounds gets there.
	if slices.Equal(variables, targets) && slices.ContainsFunc(variables, func(x int) bool { return !p.Engine.Narrow(x) }) {
		p.Engine.Post(&takenBounds{variables: variables}, 200+20*len(variables)).Wake(engine.OnBounds, variables...)
	}
}

func (c *distinct) Propagate(e *engine.Engine) bool {
	done := e.Ints.Get(c.done)
	for at := done; at < len(c.order); at++ {
		i := c.order[at]
		if !e.Fixed(c.variables[i]) {
			continue
		}
		c.order[at], c.order[done] = c.order[done], i
		done++
		v := e.Min(c.variables[i])
		for j, target := range c.targets {
			if j != i && !e.Remove(target, v) {
				return false
			}
		}
		if !e.Budget.Spend(8 * len(c.targets)) {
			return false
		}
	}
	e.Ints.Set(c.done, done)
	return true
}

// takenBounds moves the bounds of open variables past the values of fixed ones.
type takenBounds struct{ variables, taken []int }

func (c *takenBounds) Propagate(e *engine.Engine) bool {
	c.taken = c.taken[:0]
	for _, x := range c.variables {
		if e.Fixed(x) {
			c.taken = append(c.taken, e.Min(x))
		}
	}
	slices.Sort(c.taken)
	for _, x := range c.variables {
		if e.Fixed(x) {
			continue
		}
		low, high := e.Min(x), e.Max(x)
		for at, _ := slices.BinarySearch(c.taken, low); at < len(c.taken) && c.taken[at] == low; at++ {
			low++
		}
		for at, _ := slices.BinarySearch(c.taken, high+1); at > 0 && c.taken[at-1] == high; at-- {
			high--
		}
		if !e.SetMin(x, low) || !e.SetMax(x, high) {
			return false
		}
	}
	return true
}

// distinctExcept is forward checking that spares some values.
type distinctExcept model.AllDifferentExcept

// AllDifferentExcept posts forward checking.
func (p *Poster) AllDifferentExcept(r *model.AllDifferentExcept) bool {
	p.Engine.Post((*distinctExcept)(r), 200).Wake(engine.OnBounds, r.Variables...)
	return true
}

func (c *distinctExcept) Propagate(e *engine.Engine) bool {
	for _, x := range c.Variables {
		if v := e.Min(x); e.Fixed(x) && !c.Except.Has(v) {
			if slices.ContainsFunc(c.Variables, func(y int) bool { return y != x && !e.Remove(y, v) }) || !e.Budget.Spend(8*len(c.Variables)) {
				return false
			}
		}
	}
	return true
}
