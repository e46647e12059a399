package portfolio

import (
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/method/tabu"
)

const slackBoundName = "bound on slack"

// startSlackBound bounds a project's slack by that of the shop which it implies. A task that moves within its slack
// still gives a solution, so it keeps every implied constraint.
func startSlackBound(r *request) started {
	project := r.recognise().project
	if project == nil || !project.Shared {
		return started{}
	}
	return started{method: turn(func() float64 {
		if r.Incumbent == nil {
			r.Budget.Spend(search.TurnTicks / 100)
			return 0.01
		}
		if shop := tabu.Detect(r.Problem.With(project.ImpliedMachines()...)); shop != nil {
			shop.BoundSlack(r.Run, r.scoring)
		}
		return 0
	})}
}
