package search

import "github.com/leeway-solver/leeway/core/internal/model"

// suggested branches as the model's author has asked.
type suggested struct{ *Space }

// Next implements Brancher.
func (s suggested) Next([]Step) Decision {
	e := s.Engine
	for _, phase := range s.Run.Problem.Strategy {
		best, least := -1, 0
		for at, x := range phase.Variables {
			if e.Fixed(x) {
				continue
			} else if rank := phase.Variable.Rank(e.Min(x), e.Max(x), e.Size(x)); best < 0 || rank < least {
				best, least = x, rank
			}
			if phase.Variable == model.InOrder {
				e.Budget.Spend(3 * at)
				return s.decide(best, phase.Value)
			}
		}
		if e.Budget.Spend(8 * len(phase.Variables)); best >= 0 {
			return s.decide(best, phase.Value)
		}
	}
	return Decision{}
}

func (s suggested) decide(x int, choice model.ValueChoice) Decision {
	e := s.Engine
	middle := e.Min(x) + (e.Max(x)-e.Min(x))/2
	switch choice {
	case model.Greatest:
		return Decision{Kind: AtLeast, X: x, Value: e.Max(x)}
	case model.LowerHalf:
		return Decision{Kind: AtMost, X: x, Value: middle}
	case model.UpperHalf:
		return Decision{Kind: AtLeast, X: x, Value: middle + 1}
	case model.Middle:
		return s.Decide(x, e.Next(x, middle), false)
	case model.AnyValueAtAll:
		return s.Decide(x, e.Next(x, s.Run.Random.Between(e.Min(x), e.Max(x))), false)
	}
	return Decision{Kind: AtMost, X: x, Value: e.Min(x)}
}
