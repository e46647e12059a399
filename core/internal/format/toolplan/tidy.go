package toolplan

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// This file relaxes what real files have and no plan can keep.

// tidyHierarchy finds the summaries, and leaves out those without tasks.
func (p *Plan) tidyHierarchy() {
	filled := map[*Task]bool{}
	for _, t := range p.Tasks {
		if t.Parent != nil {
			t.Parent.IsSummary = true
		}
	}
	for _, t := range p.Tasks {
		for above, depth := t, 0; above != nil; above, depth = above.Parent, depth+1 {
			if filled[above] = filled[above] || !t.IsSummary; depth >= model.MaxNesting {
				t.Place.Failf("the parents of %q form a cycle, or exceed the limit of 500 levels", fault.Shorten(t.Name))
			}
		}
	}
	if p.Tasks = slices.DeleteFunc(p.Tasks, func(t *Task) bool { return !filled[t] }); len(p.Tasks) == 0 {
		fault.Place{Line: 1}.Failf("this plan has no tasks")
	}
	for _, t := range p.Tasks {
		t.Links = slices.DeleteFunc(t.Links, func(l Link) bool { return !filled[l.From] })
	}
}

// names gives out each once.
type names map[string]bool

func (taken names) unique(name string) string {
	for stem, number := name, 2; taken[name]; number++ {
		name = stem + " " + strconv.Itoa(number+len(taken)*(number/100)) // many alike must not take long
	}
	taken[name] = true
	return name
}

func oneLine(name string) string { return strings.Join(strings.Fields(name), " ") }

// tidyNames puts the id after a name that several have. A summary gives way to a task.
func (p *Plan) tidyNames() {
	all, leaves := map[string]int{}, map[string]int{}
	for _, t := range p.Tasks {
		t.Name = cmp.Or(oneLine(t.Name), "Task "+t.ID)
		if all[t.Name]++; !t.IsSummary {
			leaves[t.Name]++
		}
	}
	taken := names{}
	for _, t := range p.Tasks {
		if shared := leaves[t.Name] > 1 || t.IsSummary && all[t.Name] > 1; shared {
			p.Note("A name that comes more than once got the task's id after it")
			t.Name += " (" + cmp.Or(t.ID, "summary") + ")"
		}
		t.Name = taken.unique(t.Name)
	}
	taken = names{}
	for _, r := range p.Resources {
		r.Name = taken.unique(cmp.Or(oneLine(r.Name), "Resource "+r.ID))
	}
}

// LiesIn reports whether a task is a summary, or lies in it.
func (t *Task) LiesIn(summary *Task) bool {
	for t != nil && t != summary {
		t = t.Parent
	}
	return t != nil
}

// tidyLinks leaves out one link of each cycle.
func (p *Plan) tidyLinks() {
	const mostCycles = 200
	for _, t := range p.Tasks {
		t.Links = slices.DeleteFunc(t.Links, func(l Link) bool {
			nested := t.LiesIn(l.From) || l.From.LiesIn(t)
			if nested {
				p.Warn("A link of a task with itself, or with a summary that it lies in, was left out", t.Name+" after "+l.From.Name)
			}
			return nested
		})
	}
	for count := 0; ; count++ {
		later, earlier := p.linkInCycle()
		if later == nil {
			return
		} else if count == mostCycles {
			later.Place.Failf("the links form more than 200 cycles; one is through %q and %q", later.Name, earlier.Name)
		}
		later.Links = slices.DeleteFunc(later.Links, func(l Link) bool { return l.From == earlier })
		p.Warn("Links formed a cycle, so one of them was left out", later.Name+" after "+earlier.Name)
	}
}

// linkInCycle gives each task two nodes, its beginning and its end. Of a cycle it takes the link that points back the farthest.
func (p *Plan) linkInCycle() (later, earlier *Task) {
	number, needs := make(map[*Task]int, len(p.Tasks)), make([][]int, 2*len(p.Tasks))
	for i, t := range p.Tasks {
		number[t] = i
	}
	for i, t := range p.Tasks {
		if needs[2*i+1] = append(needs[2*i+1], 2*i); t.Parent != nil {
			above := number[t.Parent]
			needs[2*i], needs[2*above+1] = append(needs[2*i], 2*above), append(needs[2*above+1], 2*i+1)
		}
		for _, l := range t.Links {
			needs[2*i] = append(needs[2*i], 2*number[l.From]+1)
		}
	}
	_, cycle := model.TopologicalOrder(len(needs), func(node int) []int { return needs[node] })
	for at, node := range cycle {
		next := cycle[(at+1)%len(cycle)]
		if node%2 == 0 && next%2 == 1 && (later == nil || next/2-node/2 > number[earlier]-number[later]) {
			later, earlier = p.Tasks[node/2], p.Tasks[next/2]
		}
	}
	return later, earlier
}

// hundredths keeps amounts from needing millions of parts.
func hundredths(units float64) float64 { return max(math.Round(100*units), 1) / 100 }

// tidyAssignments makes each task fit its resources, if it is alone.
func (p *Plan) tidyAssignments() {
	total, largest := map[*Resource]float64{}, map[*Resource]float64{}
	for _, t := range p.Tasks {
		var kept []Assignment
		for _, a := range t.Assignments {
			at := slices.IndexFunc(kept, func(other Assignment) bool { return other.Resource == a.Resource })
			switch {
			case t.IsSummary:
				p.Warn("The resources of a summary were passed over, as only its tasks use any", t.Name)
			case at >= 0:
				kept[at].Units, kept[at].Work = kept[at].Units+a.Units, kept[at].Work+a.Work
			case a.Units > 0:
				kept = append(kept, a)
			}
		}
		for at := range kept {
			a, r := &kept[at], kept[at].Resource
			if a.Units = hundredths(a.Units); r.Units > 0 && a.Units > hundredths(r.Units) {
				p.Warn("A task that books more of a resource than there is takes all of it, and no longer", fmt.Sprintf("%s (%g of %g of %s)", t.Name, a.Units, hundredths(r.Units), r.Name))
				a.Units, a.Work = hundredths(r.Units), int(float64(a.Work)*hundredths(r.Units)/a.Units)
			}
			total[r], largest[r] = total[r]+a.Units, max(largest[r], a.Units)
		}
		t.Assignments = kept
	}
	for _, r := range p.Resources {
		if r.Units <= 0 && total[r] > 0 {
			p.Warn("A resource for which the file gives no units was taken to have enough for all its tasks", r.Name)
			r.Units = total[r]
		}
		r.Units = hundredths(cmp.Or(max(r.Units, 0), 1))
		if last := len(r.Absences) - 1; last >= 0 && r.Absences[last].To == 0 && r.Absences[last].Left < largest[r] {
			p.Warn("A resource that leaves for good was taken to stay, as some task could otherwise find no time", r.Name)
			r.Absences[last].Left = largest[r]
		}
	}
}

// tidyProgress completes it, and passes over what cannot have happened.
func (p *Plan) tidyProgress(t *Task) {
	if t.ActualStart != 0 && t.Remaining != nil && *t.Remaining == 0 && t.EndsAfterDuration {
		t.ActualEnd = t.Finish
	}
	if t.ActualEnd != 0 && t.ActualEnd < t.ActualStart {
		p.Warn("An actual finish that lies before the actual start was taken to be at that start", t.Name)
		t.ActualEnd = t.ActualStart
	}
	if t.ActualEnd != 0 {
		t.ActualStart, t.Remaining = cmp.Or(t.ActualStart, Earlier(t.Start, t.ActualEnd)), nil
	}
}
