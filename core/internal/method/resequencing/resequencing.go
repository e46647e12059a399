// Package resequencing looks for orders, modes and members that leave room for buffers.
//
// To fit buffers to every order would take too long. So simulated annealing judges an order by one trial of padded durations,
// and by its soft finish: a smooth maximum over the longest chains through all tasks. That falls when the plan gets shorter,
// and also when fewer tasks are nearly critical.
package resequencing

import (
	"math"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/goal/reliable"
	"github.com/leeway-solver/leeway/core/internal/measure/simulation"
)

// Name is the name of the method.
const Name = "resequencing"

// Annealer is the method. It works on the order and the choices of the goal's workspace.
type Annealer struct {
	*mover
	// Deviations pad each duration. Softness is the float, in ticks, at which a task counts e times less than a critical one.
	deviations, softness float64
	work, lastEnds       []int
	weights              []float64
	// floats are those of the present order, and tried those of a move.
	floats, tried simulation.Floats
	// typical is the mean deviation.
	typical float64
	decay   [decayCells + 1]float64
}

// The table of exp(-x) ends at x = decayRange.
const decayCells, decayRange = 1024, 8

// New prepares the method.
func New(w *reliable.Workspace, effort *search.Effort) *Annealer {
	n := len(w.Tasks)
	a := &Annealer{mover: newMover(w, effort), work: make([]int, n), weights: make([]float64, n), floats: w.NewFloats(), tried: w.NewFloats()}
	for cell := range decayCells {
		a.decay[cell] = math.Exp(-decayRange * float64(cell) / decayCells)
	}
	return a
}

// Anneal starts from a solution, pads durations by so many deviations, and spends at most about so many ticks. It leaves the best plan
// that it finds in the workspace, without buffers, and reports whether that is valid, and whether its soft finish is earlier.
func (a *Annealer) Anneal(values []int, deviations float64, ticks int) (valid, gained bool) {
	a.deviations = deviations
	deviation, duration := a.begin(values)
	// No one choice of these suits all plans, so each round draws its own.
	between := func(low, high float64) float64 { return low * math.Pow(high/low, a.random.Fraction()) }
	a.softness = max(deviation, duration/100, 1) * between(0.5, 4)
	heat, moves := duration*between(0.005, 0.1), max(min(int(float64(len(a.Tasks))*between(10, 150)), ticks/(2*a.Cost())), 20)
	current := a.softFinish(a.floats)
	a.noteQueues()
	first := current
	least, bestOrder, bestValues := math.Inf(1), []int(nil), []int(nil)
	for move := 0; move < moves && a.budget.Spend(100); move++ {
		if !a.move(a.floats) {
			continue
		}
		a.pad(a.rechosen)
		// A round begins hot enough to leave its start, so the best is taken from its second half.
		progress := float64(move) / float64(moves)
		threshold := current - heat*(1-progress)*math.Log(1-a.random.Fraction())
		if tried := a.softFinish(a.tried); tried > threshold || !a.accept() {
			a.takeBack()
			a.pad(a.rechosen)
		} else if current, a.floats, a.tried = tried, a.tried, a.floats; current < least || progress < 0.5 {
			least, bestOrder, bestValues = current, append(bestOrder[:0], a.Order...), append(bestValues[:0], a.Values...)
		}
	}
	if bestOrder == nil {
		return false, false
	}
	a.Take(bestValues, bestOrder)
	a.Release()
	return a.PushRight(), least < first-1
}

// begin returns the root mean square of the deviations, and the mean duration.
func (a *Annealer) begin(values []int) (deviation, duration float64) {
	a.Take(values, nil)
	a.sortAlongLinks()
	a.Release()
	n := float64(len(a.Tasks))
	a.typical = 0
	for i := range a.Tasks {
		own := a.MomentsOf(i).Deviation
		a.typical, deviation, duration = a.typical+own/n, deviation+own*own/n, duration+float64(a.Durations[i])/n
	}
	for i := range a.Tasks {
		a.pad(i)
	}
	// What cannot be kept under the padded durations is at most critical, or it would hide all else.
	a.lastEnds = a.LastEnds(a.End(a.Trial(a.work)), true)
	return math.Sqrt(deviation), duration
}

// pad sets the work of a task, unless that is none, and how much its float counts. Even a certain task passes delays on.
func (a *Annealer) pad(i int) {
	if i != none {
		m := a.MomentsOf(i)
		a.work[i], a.weights[i] = reliable.Padded(m, a.deviations, a.Durations[i]), m.Deviation+a.typical/2+1
	}
}

// softFinish plays the padded durations. It is in ticks, from no particular moment.
func (a *Annealer) softFinish(floats simulation.Floats) float64 {
	a.Trial(a.work)
	a.FindFloats(floats, a.lastEnds)
	least, sum := floats.Of(0), 0.0
	for i := range a.weights {
		least = min(least, floats.Of(i))
	}
	reach, cells := int(decayRange*a.softness), decayCells/(decayRange*a.softness)
	for i, weight := range a.weights {
		sum += weight * a.decay[int(float64(min(floats.Of(i)-least, reach))*cells)]
	}
	a.budget.Spend(10 * len(a.weights))
	return a.softness*math.Log(sum) - float64(least)
}

// accept takes the order that was played last, if it gives a valid plan.
func (a *Annealer) accept() bool {
	a.noteQueues()
	if !a.Constrained {
		return true
	}
	valid := a.PushRight()
	a.Release()
	if !valid {
		a.queues, a.queuesBefore = a.queuesBefore, a.queues
	}
	return valid
}
