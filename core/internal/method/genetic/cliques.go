package genetic

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/bitset"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// ImpliedMachines lists sets of tasks of which no two can overlap, as each two exceed a capacity or follow each other.
// They are two partitions: one grown from the longest tasks, and one from those that clash with the most work.
func (p *Project) ImpliedMachines() (machines []model.Constraint) {
	const mostTasks = 1000
	if len(p.tasks) > mostTasks {
		return nil
	}
	apart, clashing := p.apart(), make([]int, len(p.tasks))
	for u := range p.tasks {
		for v := range p.tasks {
			if bitset.Has(apart[u], v) {
				clashing[u] += p.tasks[v].duration
			}
		}
	}
	for _, weight := range []func(int) int{func(v int) int { return p.tasks[v].duration }, func(v int) int { return clashing[v] }} {
		left := slices.DeleteFunc(slices.Clone(p.sorted), func(v int) bool { return p.tasks[v].duration == 0 })
		slices.SortStableFunc(left, func(u, v int) int { return weight(v) - weight(u) })
		for len(left) > 0 {
			var clique []int
			machine := &model.Sharing{Capacity: 1}
			left = slices.DeleteFunc(left, func(v int) bool {
				if slices.ContainsFunc(clique, func(u int) bool { return !bitset.Has(apart[u], v) }) {
					return false
				}
				clique, machine.Uses = append(clique, v), append(machine.Uses, model.Use{Start: p.tasks[v].variable, Duration: p.tasks[v].duration, Demand: 1})
				return true
			})
			machines = append(machines, model.Constraint{Rule: machine})
		}
	}
	return machines
}

// apart has, for each task, those that it cannot overlap.
func (p *Project) apart() []bitset.Set {
	sets := make([]bitset.Set, len(p.tasks))
	for _, v := range p.sorted {
		sets[v] = bitset.New(len(p.tasks))
		for _, w := range p.tasks[v].waits[forward] {
			for i, word := range sets[w.task] {
				sets[v][i] |= word
			}
			if w.gap >= 0 {
				bitset.Add(sets[v], w.task)
			}
		}
	}
	for u := range p.tasks {
		for v := range u {
			if bitset.Has(sets[u], v) || bitset.Has(sets[v], u) || p.exceed(&p.tasks[u], &p.tasks[v]) {
				bitset.Add(sets[u], v)
				bitset.Add(sets[v], u)
			}
		}
	}
	return sets
}

// exceed reports whether two tasks together need more of some resource than there is.
func (p *Project) exceed(a, b *task) bool {
	return slices.ContainsFunc(a.needs, func(own need) bool {
		return slices.ContainsFunc(b.needs, func(other need) bool {
			return own.at == other.at && (p.full[own.at]-own.amounts-other.amounts)&other.guard != other.guard
		})
	})
}
