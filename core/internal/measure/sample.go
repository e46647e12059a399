package measure

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/random"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Trials is the number of trials of a sample or a stress test.
const Trials = 500

// Sample counts the trials, each of which moves so many brittle variables by k steps up or down,
// that give a solution (Climent et al. 2014, table 1). It reports false if more, which it asks before each, has stopped it.
func Sample(p *model.Problem, scoring *Scoring, values []int, moves int, r *random.Source, more func() bool) (solutions int, all bool) {
	trial, brittle := model.NewTrial(p, values), slices.Clone(scoring.Brittle)
	for range Trials {
		if !more() {
			return solutions, false
		}
		for i := range min(moves, len(brittle)) {
			j := r.Between(i, len(brittle)-1)
			brittle[i], brittle[j] = brittle[j], brittle[i]
			x, steps := brittle[i], scoring.K*(2*r.Below(2)-1)
			domain, v := &p.Variables[x].Domain, values[x]+steps
			if rank, _ := domain.Rank(values[x]); scoring.ByRank && rank+steps >= 0 && rank+steps < domain.Size() {
				v = domain.At(rank + steps)
			} else if scoring.ByRank {
				v = domain.Max + 1
			}
			if working := p.Variables[x].Task.StepsIn(values); working != nil {
				v = working.Opening(working.Worked(values[x]) + steps)
			}
			trial.Move(x, v)
		}
		if trial.Holds() {
			solutions++
		}
	}
	return solutions, true
}
