package main

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/leeway-solver/leeway/core"
)

// smallShop is a job shop as Hebrard et al. make them, with durations from 2 up.
type smallShop struct {
	*core.Problem
	byMachine, byJob [][]string
}

// newSmallShop makes the first so many jobs identical.
func newSmallShop(jobs, machines, longest, twins, seed int) smallShop {
	r, s := rand.New(rand.NewPCG(uint64(seed), 0)), smallShop{byMachine: make([][]string, machines), byJob: make([][]string, jobs)}
	text := fmt.Appendf(nil, "%d %d\n", jobs, machines)
	var route, durations []int
	for job := range jobs {
		if job == 0 || job >= twins {
			route, durations = r.Perm(machines), nil
			for range machines {
				durations = append(durations, 2+r.IntN(longest-1))
			}
		}
		for operation, machine := range route {
			name := fmt.Sprintf("J%d_%d", job+1, operation+1)
			s.byMachine[machine], s.byJob[job] = append(s.byMachine[machine], name), append(s.byJob[job], name)
			text = fmt.Appendf(text, "%d %d ", machine, durations[operation])
		}
		text = append(text, '\n')
	}
	s.Problem = read(text)
	return s
}

// column is one combination of the paper's restrictions.
type column struct {
	oneMachine, oneJob bool
	// repairTime is the paper's k, so a broken task must start at least k+1 later.
	repairTime int
}

func columns() (titles []string, all []column) {
	for _, machines := range []string{"1", "all"} {
		for _, repairTime := range []int{2, 4} {
			for _, jobs := range []string{"1", "all"} {
				titles = append(titles, fmt.Sprintf("%s, %d, %s", machines, repairTime, jobs))
				all = append(all, column{machines == "1", jobs == "1", repairTime})
			}
		}
	}
	return titles, all
}

func (c column) options(s smallShop, b int) core.Options {
	options := core.Options{Goal: "super", B: b, Delay: c.repairTime + 1, RepairLater: true}
	if c.oneMachine {
		options.Brittle = s.byMachine[0]
	}
	if c.oneJob && b > 0 {
		options.RepairSet = s.byJob[0]
	}
	return options
}

func (l *lab) shortest(s smallShop) *core.Result {
	return l.solve(s.Problem, core.Options{Goal: "optimal"}, 5)
}

// hebrardMakespan is table 1: the least makespan that holds a super solution and its repairs, over the least of all.
func (l *lab) hebrardMakespan() {
	titles, all := columns()
	head(append([]string{"Shop", "b"}, append(titles, "Proved")...)...)
	for _, b := range []int{0, 2} {
		for _, size := range [][3]int{{3, 3, 10}, {3, 3, 20}, {3, 4, 10}, {3, 4, 20}} {
			cells, proved := []string{fmt.Sprintf("%d, %d, %d", size[0], size[1], size[2]), fmt.Sprint(b)}, 0.0
			for _, c := range all {
				figures, _ := means(25, func(instance int) []float64 {
					s := newSmallShop(size[0], size[1], size[2], 0, instance)
					options := c.options(s, b)
					options.Aim = "limit"
					result := l.solve(s.Problem, options, 0.2)
					if result.Limit == nil {
						return nil
					}
					return []float64{float64(*result.Limit) / float64(*l.shortest(s).Objective), isProved(result)}
				})
				cells, proved = append(cells, cell(2, figures[0])), proved+figures[1]
			}
			row(append(cells, cell(0, 100*proved/float64(len(all)))+"%")...)
		}
	}
}

func isProved(result *core.Result) float64 {
	if result.Status == core.Optimal {
		return 1
	}
	return 0
}

// hebrardRepairability is table 2: the repairable tasks of the most repairable shortest schedule, over those of the first found.
func (l *lab) hebrardRepairability() {
	titles, all := columns()
	head(append([]string{"b"}, append(titles, "Proved")...)...)
	for b := range 3 {
		cells, proved := []string{fmt.Sprint(b)}, 0.0
		for _, c := range all {
			figures, _ := means(25, func(instance int) []float64 {
				s := newSmallShop(4, 5, 10, 0, instance)
				first, options := l.shortest(s), c.options(s, b)
				options.Horizon = first.Objective
				best := l.solve(s.Problem, options, 0.2)
				return []float64{float64(*best.Score), float64(*evaluate(s.Problem, first.Solution, options).Repairability), isProved(best)}
			})
			cells, proved = append(cells, cell(2, figures[0]/figures[1])), proved+figures[2]
		}
		row(append(cells, cell(0, 100*proved/float64(len(all)))+"%")...)
	}
}

// hebrardSymmetry is figure 2: the nodes that repair-MAC needs, on shops with three identical jobs,
// to prove the most repairable (1,1) schedule that is at most two longer than the shortest.
func (l *lab) hebrardSymmetry() {
	head("Shop", "Nodes, jobs in order", "Nodes, symmetry ignored", "Ratio", "Instances proved by both")
	for _, size := range [][2]int{{3, 2}, {3, 3}, {4, 3}, {4, 4}, {5, 4}} {
		figures, counted := means(25, func(instance int) (nodes []float64) {
			s := newSmallShop(size[0], size[1], 5, 3, instance)
			twoMachines := slices.Concat(s.byMachine[0], s.byMachine[1])
			for _, symmetry := range []string{"detect", "ignore"} {
				result := l.solve(s.Problem, core.Options{
					Goal: "super", Method: "repair-mac", B: 1, Delay: 3, Brittle: twoMachines, RepairSet: twoMachines,
					Horizon: new(*l.shortest(s).Objective + 2), Symmetry: symmetry,
				}, 0.3)
				if result.Status != core.Optimal {
					return nil
				}
				nodes = append(nodes, float64(result.Stats.Nodes))
			}
			return nodes
		})
		if name := fmt.Sprintf("%d, %d, 5", size[0], size[1]); counted == 0 {
			row(name, cell(0), cell(0), cell(0), "0")
		} else {
			row(name, cell(0, figures[0]), cell(0, figures[1]), cell(1, figures[1]/figures[0]), fmt.Sprint(counted))
		}
	}
}
