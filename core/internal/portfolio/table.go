// Package portfolio picks the methods for a goal, by the structure of the problem, and has them take turns.
package portfolio

import (
	"github.com/leeway-solver/leeway/core/internal/method/annealing"
	"github.com/leeway-solver/leeway/core/internal/method/coordinate"
	"github.com/leeway-solver/leeway/core/internal/method/genetic"
	"github.com/leeway-solver/leeway/core/internal/method/levelling"
	"github.com/leeway-solver/leeway/core/internal/method/restriction"
	"github.com/leeway-solver/leeway/core/internal/method/rightshift"
	"github.com/leeway-solver/leeway/core/internal/method/serial"
	"github.com/leeway-solver/leeway/core/internal/method/tabu"
	"github.com/leeway-solver/leeway/core/internal/method/weighting"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// The features that rows take. The methods for shops and projects see links and dues as inequalities, or leave them out.
const (
	plain  model.Features = 0
	linear                = model.WithLinks | model.WithDues | model.WithStocks | model.WithoutPauses
	dated                 = linear | model.WithPauses | model.WithProgress | model.WithGroups | model.WithModes | model.WithBookings
)

// table has a row for each use of a method, in the order in which they are started. The complete searches, which take
// every feature and give the proofs, always run beside them.
func table() []row {
	const shortest = forFeasible | forOptimal
	return []row{
		{name: serial.Name, goals: shortest | forRobust, takes: plain, nests: true, start: startSerial},
		{name: tabu.TabuName, goals: shortest, takes: linear, nests: true, start: startTabu},
		{name: genetic.GeneticName, goals: shortest, takes: linear, nests: true, start: startGenetic},
		{name: tabu.SlackName, goals: forRobust, takes: linear, nests: true, share: headStartIfExact, start: startTabu},
		{name: genetic.GeneticName, goals: forRobust, takes: linear, nests: true, share: headStartIfExact, start: startGenetic},
		{name: slackBoundName, goals: forRobust, takes: linear, share: afterTreeSearch, start: startSlackBound},
		{name: levelling.Name, goals: shortest | forRobust, takes: dated, turns: unlessCovered, share: headStart | mostWhileLeading, start: startLevelling},
		{name: dueDatesName, goals: forOptimal, takes: linear, start: startDueDates},
		{name: restriction.Name, goals: shortest | forRobust, takes: plain, when: ifPartlyCovered, share: mostWhileLeading, start: startRestriction},
		{name: annealing.Name, goals: forRobust, takes: plain, when: unlessCovered, share: headStart, start: startAnnealing},
		{name: coordinate.Name, goals: forRobust, takes: plain, when: ifAlone, share: headStart | mostWhileLeading, start: startCoordinate},
		{name: annealing.Name, goals: forFeasible, takes: plain, when: ifAlone, share: afterTreeSearch | fades, start: startAnnealing},
		{name: coordinate.Name, goals: forFeasible, takes: plain, when: ifAlone, share: afterTreeSearch | fades, start: startCoordinate},
		{name: weighting.Name, goals: forFeasible, takes: plain, share: afterTreeSearch, start: startWeighting},
		{name: weighting.Name, goals: forOptimal, takes: plain, when: unlessCovered, share: afterTreeSearch, start: startWeighting},
		{name: firstSolutionName, goals: forOptimal | forRobust, takes: dated, share: afterTreeSearch, start: startFirstSolution},
		{name: levelling.Name, goals: forRepair, takes: dated, share: mostWhileLeading, start: startLevelling},
		{name: levelling.Name, goals: forRepair, takes: plain, start: startBalancedLevelling},
		{name: rightshift.Name, goals: forRepair, takes: plain, when: ifAlone, start: startRightShift},
		{name: tabu.TabuName, goals: forRepair, takes: plain, when: ifAlone, start: startTabuRepair},
	}
}
