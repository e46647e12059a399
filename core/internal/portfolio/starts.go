package portfolio

import (
	"cmp"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/robust"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/method/annealing"
	"github.com/leeway-solver/leeway/core/internal/method/coordinate"
	"github.com/leeway-solver/leeway/core/internal/method/levelling"
	"github.com/leeway-solver/leeway/core/internal/method/restriction"
	"github.com/leeway-solver/leeway/core/internal/method/rightshift"
	"github.com/leeway-solver/leeway/core/internal/method/serial"
	"github.com/leeway-solver/leeway/core/internal/method/weighting"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// These functions start the methods of the table.

func startSerial(r *request) started {
	if shop := r.recognise().shop; shop == nil || !shop.Exact {
		serial.Begin(r.Run, cmp.Or(r.scoring, &measure.Scoring{}).K)
	}
	return started{}
}

func startTabu(r *request) started {
	switch shop := r.recognise().shop; {
	case shop == nil:
		return started{}
	case r.goal != forRobust:
		return started{shop.ForObjective(r.Run, r.objective), shop.Exact}
	default:
		method := shop.ForSlack(r.Run, r.scoring)
		if shop.Plain() {
			r.open = shop.OpenForProof
		}
		return started{method, shop.Exact}
	}
}

func startGenetic(r *request) started {
	project := r.recognise().project
	if project == nil {
		return started{}
	}
	// On machines alone it is far weaker than tabu search, and does not count as exact beside that.
	exact := project.Exact && (r.shop == nil || project.Shared)
	if r.goal == forRobust {
		return started{project.ForSlack(r.Run, r.scoring), exact}
	}
	return started{project.ForObjective(r.Run, r.objective), exact}
}

// startLevelling leaves schedules without features to the faster methods.
func startLevelling(r *request) started {
	switch {
	case r.Problem.Features() == 0 || r.goal == forRepair && r.Proved():
		return started{}
	case r.goal == forRepair:
		return started{method: levelling.ForRepair(r.repair)}
	case r.goal == forRobust:
		method := levelling.ForSlack(r.Run, r.scoring)
		return started{method, method.Exact() && r.scoring.Direction == measure.Up}
	}
	method := levelling.ForObjective(r.Run, r.objective)
	return started{method, method.Exact()}
}

// startBalancedLevelling is for a repair that counts tasks, which no other local search does.
func startBalancedLevelling(r *request) started {
	if r.repair.Old.Tasks == nil || r.Proved() {
		return started{}
	}
	return started{method: levelling.ForRepair(r.repair)}
}

func startRestriction(r *request) started {
	return started{method: restriction.New(r.Run, func(p *model.Problem) (*search.Run, search.Method) {
		var inner *search.Run
		switch r.goal {
		case forRobust:
			inner = robust.New(r.Effort, p, r.scoring).Run
		case forOptimal:
			inner = search.ObjectiveRun(r.Effort, p)
		default:
			inner = search.PlainRun(r.Effort, p)
		}
		return inner, r.nested(inner).method
	})}
}

func startAnnealing(r *request) started {
	if method := annealing.New(r.Run, cmp.Or(r.scoring, &measure.Scoring{})); method != nil {
		return started{method: method}
	}
	return started{}
}

func startCoordinate(r *request) started {
	return started{method: coordinate.New(r.Run, cmp.Or(r.scoring, &measure.Scoring{K: 1}))}
}

func startWeighting(r *request) started {
	if r.Problem.Schedule != nil {
		return started{}
	} else if r.goal == forOptimal {
		return started{method: weighting.NewImprover(r.Run)}
	}
	return started{method: weighting.New(r.Run)}
}

func startRightShift(r *request) started {
	if r.Problem.Schedule != nil && !r.Proved() {
		r.Offer(rightshift.Shift(r.repair, r.pinned), rightshift.Name)
	}
	return started{}
}

// startTabuRepair is for a shop that shifting has made too late.
func startTabuRepair(r *request) started {
	if r.Problem.Schedule == nil || r.Incumbent != nil || r.recognise().shop == nil {
		return started{}
	}
	return started{method: r.shop.ForRepair(r.Run, r.repair.Old.Values)}
}
