package testkit

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
)

// latestStart bounds the values that are tried for a wide variable. No drawn schedule runs longer.
const latestStart = 14

// Bounded is the problem with the horizon that it states, if any.
func Bounded(p *model.Problem) *model.Problem {
	if p.Schedule != nil && p.Schedule.Horizon != nil {
		return p.WithHorizon(*p.Schedule.Horizon)
	}
	return p
}

// Solutions tries every assignment.
func Solutions(p *model.Problem) [][]int {
	var found [][]int
	values := make([]int, len(p.Variables))
	var extend func(unknowns []int)
	extend = func(unknowns []int) {
		if len(unknowns) == 0 {
			if p.Complete(values) {
				found = append(found, slices.Clone(values))
			}
			return
		}
		domain := &p.Variables[unknowns[0]].Domain
		for rank := range min(domain.Size(), latestStart) {
			values[unknowns[0]] = domain.At(rank)
			extend(unknowns[1:])
		}
	}
	extend(p.Unknowns())
	return found
}

// Neighbours counts those of x by equation 1 of Climent et al., one step at a time. The problem must be Loosened.
func Neighbours(p *model.Problem, solution []int, x, k int, direction string, byRank bool) int {
	domain := &p.Variables[x].Domain
	fits := func(steps int) bool {
		moved := slices.Clone(solution)
		if rank, _ := domain.Rank(solution[x]); !byRank {
			moved[x] += steps
		} else if rank+steps >= 0 && rank+steps < domain.Size() {
			moved[x] = domain.At(rank + steps)
		} else {
			return false
		}
		return p.Complete(moved)
	}
	signs, count := map[string][]int{"up": {1}, "down": {-1}, "both": {1, -1}}[direction], 0
	for step := 1; step <= k && count == (step-1)*len(signs); step++ {
		for _, sign := range signs {
			if fits(sign * step) {
				count++
			}
		}
	}
	return count
}

// Score sums the neighbours of the variables, and their squares. The problem must be Loosened.
func Score(p *model.Problem, solution, brittle []int, k int, direction string, byRank bool) (score, squares int) {
	for _, x := range brittle {
		count := Neighbours(p, solution, x, k, direction, byRank)
		score, squares = score+count, squares+count*count
	}
	return score, squares
}
