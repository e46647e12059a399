// Package gradient places the buffers of a plan whose order is given, by stochastic gradient descent on its starts.
//
// In a trial, each actual start follows from one planned start, its root. To put a planned start off saves the task's own delay,
// and costs one for each task that it is the root of. So one pass gives the gradient of the drift, and that of the finish.
// The promise is kept by stretching or shrinking all buffers alike, and a price on the finish makes that change of no use to the drift.
package gradient

import (
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/goal/reliable"
	"github.com/leeway-solver/leeway/core/internal/measure/simulation"
)

// Name is the name of the method.
const Name = "gradient"

// Buffers is an order with planned starts that need not be whole. Its times are ticks.
type Buffers struct {
	// Values is a solution in that Order, which has no buffers to speak of. Starts never lie before those in it.
	Values, Order []int
	Starts        []float64
	// Price is the drift that one tick more before the horizon would save.
	Price float64
	// Deviations is how many of them pad each duration when all tasks together just fill the time.
	Deviations float64

	goal *reliable.Goal
	// earliest and latest bound the starts. No trial would delay a later one.
	earliest, latest, lastEnds []int
	// typical is the root mean square of the deviations of the durations.
	typical float64
	// driftSlope and finishSlope say how each changes when all buffers grow in proportion. They are running means.
	driftSlope, finishSlope float64
	nextTrial               int
}

// New shares the time among the tasks of a solution, in an order that it keeps.
func New(g *reliable.Goal, values, order []int) *Buffers {
	n := len(g.Tasks)
	b := &Buffers{Values: slices.Clone(values), Order: slices.Clone(order), Starts: make([]float64, n), goal: g, latest: make([]int, n)}
	g.Take(values, order)
	g.Trial(g.Durations)
	b.earliest, b.lastEnds = slices.Clone(g.Planned), g.LastEnds(g.Limit(), false)
	moments, work := make([]simulation.Moments, n), make([]int, n)
	for i := range moments {
		moments[i] = g.MomentsOf(i)
		work[i], b.typical = max(int(moments[i].Most), g.Durations[i]), b.typical+moments[i].Deviation*moments[i].Deviation/float64(n)
	}
	g.Trial(work)
	for i := range b.latest {
		b.latest[i] = min(g.Start(i)+g.Parts-1, g.Latest()) / g.Parts * g.Parts
	}
	b.typical = max(math.Sqrt(b.typical), 1)
	b.spread(moments, work)
	return b
}

// spread pads all durations by as many deviations as fit, and then shares each task's float between the time before it and after.
func (b *Buffers) spread(moments []simulation.Moments, work []int) {
	const fewest, most, halvings = -2.0, 6.0, 9
	g := b.goal
	finishUnder := func(deviations float64) int {
		for i, m := range moments {
			work[i] = reliable.Padded(m, deviations, g.Durations[i])
		}
		return g.End(g.Trial(work))
	}
	b.Deviations = fewest
	for step := range halvings {
		if more := b.Deviations + (most-fewest)/float64(int(2)<<step); finishUnder(more) <= g.Limit() {
			b.Deviations = more
		}
	}
	finish, floats := finishUnder(b.Deviations), g.NewFloats()
	g.FindFloats(floats, slices.Repeat([]int{finish}, len(work)))
	first := slices.Min(b.earliest)
	for i := range b.Starts {
		start, float := float64(g.Start(i)), float64(floats.Of(i))
		b.Starts[i] = start + float*(start-float64(first))/max(float64(finish-first)-float, 1)
	}
}

// Estimate is the cost that the buffers would have if they just kept the promise, by so many judging trials. They must be fitted last.
func (b *Buffers) Estimate(trials int) float64 {
	o := b.goal.Measure(trials)
	if o.Cost == 0 {
		return max(float64(o.Quantile-b.goal.Limit()), 0)
	}
	// Drift falls about exponentially as the horizon grows. Far from it, the price says little.
	late, rate := float64(o.Quantile-b.goal.Limit()), b.Price/o.Cost
	return o.Cost*math.Exp(min(max(rate*late, -0.1), 1)) + max(late-b.typical/2, 0)
}
