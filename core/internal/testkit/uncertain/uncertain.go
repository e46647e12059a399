// Package uncertain draws small plans with estimates, and carries them out straight from the definitions. It shares no code with the simulator.
package uncertain

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/testkit"
)

// Task waits for tasks that are listed before it.
type Task struct {
	Duration, Optimistic, Pessimistic int
	After                             []int
	// Uses has an amount for each resource.
	Uses []int
}

// Plan is a problem.
type Plan struct {
	Tasks      []Task
	Capacities []int
}

// Draw gives a plan of so many tasks, which are at most so long.
func Draw(d *testkit.Drawer, tasks, longest int) *Plan {
	p := &Plan{Capacities: []int{1, d.Between(1, 3)}}
	for i := range tasks {
		t := Task{Duration: d.Between(1, longest)}
		if t.Optimistic, t.Pessimistic = t.Duration, t.Duration; !d.OneIn(5) {
			t.Optimistic, t.Pessimistic = t.Duration-d.Between(0, t.Duration/2), t.Duration+d.Between(1, t.Duration+1)
		}
		for earlier := range i {
			if d.OneIn(tasks) {
				t.After = append(t.After, earlier)
			}
		}
		for _, capacity := range p.Capacities {
			t.Uses = append(t.Uses, d.Between(0, capacity))
		}
		p.Tasks = append(p.Tasks, t)
	}
	return p
}

// Name is that of a task.
func Name(task int) string { return fmt.Sprint("t", task) }

// Source is the plan as JSON.
func (p *Plan) Source() testkit.Object {
	var tasks, resources []testkit.Object
	for r, capacity := range p.Capacities {
		resources = append(resources, testkit.Object{"name": fmt.Sprint("r", r), "capacity": capacity})
	}
	for i, t := range p.Tasks {
		after, uses := []string{}, testkit.Object{}
		for _, earlier := range t.After {
			after = append(after, Name(earlier))
		}
		for r, amount := range t.Uses {
			uses[fmt.Sprint("r", r)] = amount
		}
		tasks = append(tasks, testkit.Object{"name": Name(i), "duration": t.Duration, "optimistic": t.Optimistic, "pessimistic": t.Pessimistic, "after": after, "uses": uses})
	}
	return testkit.Object{"leeway": 2, "resources": resources, "tasks": tasks}
}

// Scenarios has the durations of so many trials. A blend of the lesser and the greater of two uniform draws is triangular (Stein and Keblis 2009).
func (p *Plan) Scenarios(count int) [][]float64 {
	source, scenarios := rand.New(rand.NewPCG(1, 2)), make([][]float64, count)
	for trial := range scenarios {
		for _, t := range p.Tasks {
			u, v := source.Float64(), source.Float64()
			scenarios[trial] = append(scenarios[trial], float64(t.Optimistic)+float64(t.Pessimistic-t.Duration)*min(u, v)+float64(t.Duration-t.Optimistic)*max(u, v))
		}
	}
	return scenarios
}

// Execution is a plan that is being carried out.
type Execution struct {
	*Plan
	planned, order []int
	// Starts and ends are those of the last trial.
	Starts, ends []float64
}

// Execute prepares trials of the planned starts.
func (p *Plan) Execute(planned []int) *Execution {
	e := &Execution{Plan: p, planned: planned, Starts: make([]float64, len(planned)), ends: make([]float64, len(planned))}
	for i := range planned {
		e.order = append(e.order, i)
	}
	slices.SortStableFunc(e.order, func(i, j int) int { return planned[i] - planned[j] })
	return e
}

// Play returns the finish.
func (e *Execution) Play(durations []float64) (finish float64) {
	for position, i := range e.order {
		start, before := float64(e.planned[i]), e.order[:position]
		for _, j := range before {
			if slices.Contains(e.Tasks[i].After, j) {
				start = max(start, e.ends[j])
			}
			for r := range e.Capacities {
				if e.Tasks[i].Uses[r] > 0 && e.Tasks[j].Uses[r] > 0 {
					start = max(start, e.Starts[j])
				}
			}
		}
		for next := e.nextChance(i, before, start); next > start; next = e.nextChance(i, before, start) {
			start = next
		}
		e.Starts[i], e.ends[i], finish = start, start+durations[i], max(finish, start+durations[i])
	}
	return finish
}

// nextChance is the moment itself, if there is room for a task then, and otherwise when the first one that is in its way ends.
func (e *Execution) nextChance(i int, before []int, moment float64) float64 {
	for r, capacity := range e.Capacities {
		load, next := e.Tasks[i].Uses[r], math.Inf(1)
		for _, j := range before {
			if e.ends[j] > moment && e.Tasks[j].Uses[r] > 0 {
				load, next = load+e.Tasks[j].Uses[r], min(next, e.ends[j])
			}
		}
		if load > capacity && e.Tasks[i].Uses[r] > 0 {
			return next
		}
	}
	return moment
}

// Figures are those of a forecast.
type Figures struct {
	Drift, OnTime, P80 float64
	Drifts             []float64
}

// Forecast plays all scenarios.
func (e *Execution) Forecast(scenarios [][]float64, horizon int) Figures {
	f, count := Figures{Drifts: make([]float64, len(e.Tasks))}, float64(len(scenarios))
	finishes := make([]float64, len(scenarios))
	for trial, durations := range scenarios {
		if finishes[trial] = e.Play(durations); finishes[trial] <= float64(horizon) {
			f.OnTime += 1 / count
		}
		for i, start := range e.Starts {
			delay := (start - float64(e.planned[i])) / count
			f.Drifts[i], f.Drift = f.Drifts[i]+delay, f.Drift+delay/float64(len(e.Tasks))
		}
	}
	slices.Sort(finishes)
	f.P80 = finishes[4*len(finishes)/5-1]
	return f
}

// Valid reports whether the starts keep every link, and run as planned under the planned durations.
func (p *Plan) Valid(planned []int) bool {
	var durations []float64
	for i, t := range p.Tasks {
		if durations = append(durations, float64(t.Duration)); slices.ContainsFunc(t.After, func(j int) bool { return planned[j]+p.Tasks[j].Duration > planned[i] }) {
			return false
		}
	}
	return p.Execute(planned).Forecast([][]float64{durations, durations}, 0).Drift == 0
}

// Plans lists every valid one that ends by the horizon.
func (p *Plan) Plans(horizon int) (plans [][]int) {
	var extend func(starts []int)
	extend = func(starts []int) {
		if len(starts) == len(p.Tasks) {
			if p.Valid(starts) {
				plans = append(plans, slices.Clone(starts))
			}
			return
		}
		for start := 0; start+p.Tasks[len(starts)].Duration <= horizon; start++ {
			extend(append(starts, start))
		}
	}
	extend(nil)
	return plans
}
