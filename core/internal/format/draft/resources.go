package draft

import (
	"math"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/model"
)

func (d *declaration) addResources() {
	d.resources = newIndex("resource")
	for _, r := range d.Resources {
		d.resources.add(r.Ref)
	}
	d.chooseParts()
	for i := range d.Resources {
		r := &d.Resources[i]
		resource := model.Resource{Name: r.Name, Place: r.Place, Capacity: d.amount(r.Capacity), Stock: r.Stock, Calendar: d.calendarOf(r.Calendar)}
		if resource.Capacity > model.MaxValue && !r.Stock {
			r.Place.Failf("in parts of %s, the capacity of %q exceeds the limit of 2^31", d.model.Amount(1), r.Name)
		}
		for at := range r.Breaks {
			if period := d.period(&r.Breaks[at]); r.Breaks[at].By > 0 {
				resource.Shortages = append(resource.Shortages, model.Shortage{Period: period, Amount: d.amount(r.Breaks[at].By)})
			} else {
				resource.Breaks = append(resource.Breaks, period)
			}
		}
		if r.Stock && (r.Breaks != nil || r.Members != nil || r.Calendar.Name != "") {
			r.Place.Failf("%q is not renewable, so it has no breaks, members or calendar", r.Name)
		}
		d.model.Resources = append(d.model.Resources, resource)
	}
	for g := range d.Resources {
		d.addMembers(g)
	}
}

func (d *declaration) addMembers(g int) {
	stated, group := &d.Resources[g], &d.model.Resources[g]
	for _, ref := range stated.Members {
		m := d.resources.find(ref)
		if d.Resources[m].Members != nil || d.Resources[m].Stock {
			ref.Place.Failf("%q is a group or a stock, and cannot be a member; list people or machines", ref.Name)
		} else if slices.Contains(group.Members, m) {
			ref.Place.Failf("the group %q lists %q twice", group.Name, ref.Name)
		}
		if group.Members = append(group.Members, m); stated.Calendar.Name != "" && d.Resources[m].Calendar.Name == "" {
			d.model.Resources[m].Calendar = group.Calendar
		}
	}
	if stated.Members != nil && stated.Calendar.Name == "" {
		group.Calendar = nil // its members may work at any hours
	}
}

// chooseParts finds the part of a resource in which all amounts are whole, also once they are shared among members.
func (d *declaration) chooseParts() {
	grid := NewGrid(1)
	for _, r := range d.Resources {
		grid.Admit(r.Capacity)
		for _, b := range r.Breaks {
			grid.Admit(b.By)
		}
	}
	admit := func(uses []Amount) {
		for _, use := range uses {
			if grid.Admit(use.Value); use.Value > 1 && d.Resources[d.resources.find(use.Ref)].Members != nil {
				grid.Admit(use.Value / math.Ceil(use.Value))
			}
		}
	}
	for i := range d.Tasks {
		admit(d.Tasks[i].Uses)
		for _, mode := range d.Tasks[i].Modes {
			admit(mode.Uses)
		}
	}
	d.model.Parts = grid.Parts()
}

func (d *declaration) amount(v float64) int { return inParts(v, d.model.Parts) }

func (d *declaration) needs(uses []Amount) (needs []model.Need) {
	for _, use := range uses {
		needs = append(needs, model.Need{Resource: d.resources.find(use.Ref), Amount: d.amount(use.Value)})
	}
	return needs
}

func (d *declaration) family(name string) int {
	if _, known := d.families[name]; !known && name != "" {
		d.families[name] = len(d.families) + 1
	}
	return d.families[name]
}

// addChangeovers gives those of a group to its members.
func (d *declaration) addChangeovers() {
	for i := range d.Resources {
		r := &d.Resources[i]
		if r.Changeovers == nil && r.AnyChangeover == 0 {
			continue
		}
		changeovers := d.changeoversOf(r)
		for _, m := range d.singleResources(i) {
			if machine := &d.model.Resources[m]; m == i || d.Resources[m].Changeovers == nil && d.Resources[m].AnyChangeover == 0 {
				machine.Changeovers = changeovers
				d.checkChangeovers(m, r)
			}
		}
	}
}

func (d *declaration) changeoversOf(r *Resource) *model.Changeovers {
	changeovers := &model.Changeovers{Any: d.steps(r.AnyChangeover)}
	for _, c := range r.Changeovers {
		if changeovers.Table == nil {
			changeovers.Table = make([][]int, len(d.families)+1)
		}
		if from, to := d.families[c.From], d.families[c.To]; from > 0 && to > 0 {
			if changeovers.Table[from] == nil {
				changeovers.Table[from] = make([]int, len(d.families)+1)
			}
			changeovers.Table[from][to] = d.steps(c.Time)
		}
	}
	return changeovers
}

// checkChangeovers refuses a machine that takes tasks side by side, and warns of changes that cost nothing.
func (d *declaration) checkChangeovers(m int, stated *Resource) {
	machine, listed, present := &d.model.Resources[m], map[[2]string]bool{}, []string(nil)
	uses := func(need model.Need) bool {
		return need.Amount > 0 && (need.Resource == m || slices.Contains(d.model.Resources[need.Resource].Members, m))
	}
	var needs []model.Need
	for i := range d.Tasks {
		if d.isSummary[i] {
			continue
		}
		task := &d.model.Tasks[d.leaves[i][0]]
		needs = append(needs[:0], task.Needs...)
		for _, mode := range task.Modes {
			needs = append(needs, mode.Needs...)
		}
		for _, alternative := range task.Machines {
			needs = append(needs, model.Need{Resource: alternative.Resource, Amount: d.model.Whole()})
		}
		needs = slices.DeleteFunc(needs, func(need model.Need) bool { return !uses(need) })
		if machine.Stock || slices.ContainsFunc(needs, func(need model.Need) bool {
			return 2*need.Amount <= machine.Capacity || need.Resource != m && 2*d.model.Whole() <= machine.Capacity
		}) {
			machine.Place.Failf("%q has changeovers, so it takes one task at a time, and %q would leave room for another; make a group of single machines", machine.Name, task.Name)
		}
		if len(needs) > 0 && !slices.Contains(present, d.Tasks[i].Family) {
			present = append(present, d.Tasks[i].Family)
		}
	}
	if slices.Contains(present, "") {
		d.builder.Warn("Some tasks on %s have no family, and so need no changeover before or after them.", machine.Name)
	}
	for _, c := range stated.Changeovers {
		listed[[2]string{c.From, c.To}] = true
	}
	for _, from := range present {
		if at := slices.IndexFunc(present, func(to string) bool { return from != "" && to != "" && to != from && !listed[[2]string{from, to}] }); at >= 0 && len(listed) > 0 {
			d.builder.Warn("%s has no changeover from %q to %q, so that takes no time.", machine.Name, from, present[at])
			return
		}
	}
}
