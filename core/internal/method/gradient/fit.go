package gradient

import (
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/goal/reliable"
)

// descent is the state of one call of Fit.
type descent struct {
	*Buffers
	*reliable.Goal
	// drift and finish are the gradients of this step. Momentum and scale are the running means of Adam (Kingma and Ba 2015).
	drift, finish, momentum, scale []float64
	// pushedBy has the task that pushes each one beyond its wish, or itself.
	pushedBy []int
	endings  []ending
}

// ending is the finish of a trial, with its root.
type ending struct{ finish, root int }

// Course is so many steps, each of at least so many trials. Their length falls from the pace, in typical deviations, to nothing.
type Course struct {
	steps, trials int
	pace          float64
}

// Rough is enough to tell a poor order from a good one.
func Rough() Course { return Course{20, 16, 0.3} }

// Fine follows that, and tells good ones apart.
func Fine() Course { return Course{35, 32, 0.1} }

// Final follows that, with at most so many trials in all.
func Final(trials int) Course {
	each := min(max(trials/150, 16), 64)
	return Course{min(trials/each, 500), each, 0.05 * math.Sqrt(64/float64(each))}
}

// Fit improves the starts.
func (b *Buffers) Fit(course Course) {
	const tailTrials, mostTrials = 3, 400
	steps, trials, pace := course.steps, course.trials, course.pace
	g, n := b.goal, len(b.Starts)
	g.Take(b.Values, b.Order)
	g.Refresh(g.Fitting)
	d := &descent{Buffers: b, Goal: g, drift: make([]float64, n), finish: make([]float64, n), momentum: make([]float64, n), scale: make([]float64, n), pushedBy: make([]int, n)}
	d.endings = make([]ending, max(trials, int(min(tailTrials/(1-g.Share), mostTrials))))
	for step := 0; step < steps && g.Budget.Spend(40*n); step++ {
		left := 1 - float64(step)/float64(steps)
		d.project()
		quantile := d.playBatch()
		d.setPrice()
		d.move(step, pace*left*b.typical)
		d.stretch(quantile, left)
	}
	d.project()
}

// project plans the starts that are nearest to the wishes, and keep the order and the last ends.
func (d *descent) project() {
	for i, start := range d.Starts {
		d.Planned[i] = min(max(int(start), d.earliest[i]), d.latest[i])
	}
	if floats := d.Overruns(d.lastEnds); floats != nil {
		for i := range d.Starts {
			if floats.Of(i) < 0 {
				d.Planned[i] = max(d.Ready(i)+floats.Of(i), d.earliest[i])
			}
		}
		d.Trial(d.Durations)
	}
	// A wish may stay in closed hours, or it could never cross them backward.
	for position, i := range d.Order {
		d.pushedBy[i], d.Starts[i], d.Planned[i] = d.Cause(position), float64(d.Ready(i)), d.Start(i)
	}
}

// playBatch finds the gradients, and returns the quantile of the finish.
func (d *descent) playBatch() (quantile float64) {
	clear(d.drift)
	clear(d.finish)
	drift, roots := d.drift, d.Roots[:len(d.drift)]
	for k := range d.endings {
		last := d.TrialOf(d.Fitting, d.nextTrial)
		d.endings[k], d.nextTrial = ending{d.End(last), roots[last]}, (d.nextTrial+1)%d.Fitting.Count
		for _, root := range roots {
			drift[root]++
		}
		for t := range d.Targets {
			if last := d.LastOf(d.Targets[t].Tasks); d.End(last) > d.Targets[t].At {
				drift[roots[last]] += d.WeightOf(&d.Targets[t])
			}
		}
	}
	count := float64(len(d.endings))
	for i := range drift {
		drift[i] = drift[i]/count - 1
	}
	// The trials that end near the quantile stand for it.
	slices.SortFunc(d.endings, func(a, b ending) int { return a.finish - b.finish })
	rank := min(max(d.Share*(count+1)-1, 0), count-1)
	width, total := max(0.8*min(rank, count-1-rank), 1), 0.0
	for k, e := range d.endings {
		weight := max(1-math.Abs(float64(k)-rank)/width, 0)
		d.finish[e.root], total = d.finish[e.root]+weight, total+weight
	}
	for i := range d.finish {
		d.finish[i] /= total
	}
	below, above := d.endings[int(rank)].finish, d.endings[int(math.Ceil(rank))].finish
	return float64(below) + (rank-math.Floor(rank))*float64(above-below)
}

func (d *descent) setPrice() {
	const memory = 0.9
	drift, finish := 0.0, 0.0
	for i, start := range d.Starts {
		buffer := start - float64(d.earliest[i])
		drift, finish = drift+d.drift[i]*buffer, finish+d.finish[i]*buffer
	}
	if d.finishSlope == 0 {
		d.driftSlope, d.finishSlope = drift, finish
	}
	d.driftSlope, d.finishSlope = memory*d.driftSlope+(1-memory)*drift, max(memory*d.finishSlope+(1-memory)*finish, d.typical/4)
	d.Price = max(-d.driftSlope/d.finishSlope, 0) / float64(len(d.Starts))
}

// move takes one step. A task that is pushed and would rather start earlier passes that wish on to the one that pushes it.
func (d *descent) move(step int, length float64) {
	const momentumMemory, scaleMemory, leastScale = 0.7, 0.97, 1e-6
	gradient := d.drift
	for i := range gradient {
		gradient[i] += d.Price * float64(len(gradient)) * d.finish[i]
	}
	d.tieGreatestLags(gradient)
	for _, i := range slices.Backward(d.Order) {
		if by := d.pushedBy[i]; by != i && gradient[i] > 0 {
			gradient[by] += gradient[i]
		}
	}
	warmth := 1 - math.Pow(scaleMemory, float64(step+1))
	for i, g := range gradient {
		d.momentum[i], d.scale[i] = momentumMemory*d.momentum[i]+(1-momentumMemory)*g, scaleMemory*d.scale[i]+(1-scaleMemory)*g*g
		d.Starts[i] -= length * d.momentum[i] / math.Sqrt(d.scale[i]/warmth+leastScale)
	}
}

// tieGreatestLags has a task that cannot start later without its predecessor pass that wish on.
func (d *descent) tieGreatestLags(gradient []float64) {
	if len(d.GreatestLags()) > 0 {
		d.Trial(d.Durations)
	}
	for _, l := range slices.Backward(d.GreatestLags()) {
		later, earlier := l.Earlier.Tasks[0], l.Later.Tasks[0]
		if gradient[later] < gradient[earlier] && float64(l.Locate(&l.Later, d.Time)-l.Locate(&l.Earlier, d.Time)-l.Lag) < d.typical/4 {
			gradient[later] = (gradient[later] + gradient[earlier]) / 2
			gradient[earlier] = gradient[later]
		}
	}
}

// stretch scales all buffers toward the length at which the quantile is the horizon.
func (d *descent) stretch(quantile, left float64) {
	const mostChange = 0.2
	factor := 1 + (0.1+0.6*left)*min(max((float64(d.Limit())-quantile)/d.finishSlope, -mostChange), mostChange)
	for i, start := range d.Starts {
		d.Starts[i] = float64(d.earliest[i]) + factor*(start-float64(d.earliest[i]))
	}
}
