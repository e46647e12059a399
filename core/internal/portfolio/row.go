package portfolio

import (
	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/repair"
	"github.com/leeway-solver/leeway/core/internal/measure"
	"github.com/leeway-solver/leeway/core/internal/method/genetic"
	"github.com/leeway-solver/leeway/core/internal/method/tabu"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// row is one use of a method.
type row struct {
	name  string
	goals goals
	// takes has the features that the method knows. A problem with any other never reaches it.
	takes model.Features
	// when says whether it is started, and turns whether it then gets any, by what the rows above it have brought.
	when, turns condition
	share       share
	// nests says that it may also run inside another method, on a restricted problem.
	nests bool
	// start may offer the run a first solution. Its method is nil if that was all, or the problem is not of its kind.
	start func(*request) started
}

type started struct {
	method search.Method
	// exact says that the method knows the whole problem, and not a relaxation of it.
	exact bool
}

type goals uint8

const (
	forFeasible goals = 1 << iota
	forOptimal
	forRobust
	forRepair
)

type condition uint8

const (
	always condition = iota
	// unlessCovered is for when no method is exact, and ifPartlyCovered for when there are some, though none is.
	unlessCovered
	ifPartlyCovered
	// ifAlone is for when there is no other.
	ifAlone
)

// share is how a method divides the time with tree search. By default they get the same, unless the method is exact:
// it then gets most, as tree search is of use only for a proof.
type share uint8

const (
	// mostWhileLeading gives it most for as long as it has found the incumbent.
	mostWhileLeading share = 1 << iota
	// headStart lets it run alone at first, as opening a search space takes long.
	headStart
	headStartIfExact
	// afterTreeSearch gives tree search the first turn.
	afterTreeSearch
	// fades gives it ever less, as it finds its solution soon or not at all.
	fades
)

// request is a run, with what the methods need to know of its goal.
type request struct {
	*search.Run
	goal goals
	// open opens the space for tree search.
	open func(*search.Run) *search.Space
	// objective is for the goal optimal, scoring for robust, and the next two for a repair.
	objective *model.Objective
	scoring   *measure.Scoring
	repair    *repair.Goal
	pinned    []int

	// hurried lets any exact method run alone for as long as a proof is out of reach.
	hurried bool
	// covered says that a method which has been started is exact.
	covered bool
	// rows is the table, for a method that nests others.
	rows []row
	// shop and project are the problem as these kinds, if it is either, and perhaps only in part.
	recognised bool
	shop       *tabu.Shop
	project    *genetic.Project
}

// recognise looks for a shop and a project, once.
func (r *request) recognise() *request {
	if r.recognised {
		return r
	}
	if r.recognised, r.shop = true, tabu.Detect(r.Problem); r.shop != nil && r.shop.Exact {
		return r
	}
	switch p := genetic.Detect(r.Problem); {
	case p == nil:
	case r.Problem.Features() != 0:
		// Levelling runs beside them, so the time allows only one of the two.
		if p.Shared {
			r.shop, r.project = nil, p
		}
	case r.shop == nil || p.Exact || p.Shared:
		r.project = p
	}
	return r
}
