package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/leeway-solver/leeway/core"
)

// short writes a time that comes from trials, to the digits that mean something.
func short(time float64) string {
	return strconv.FormatFloat(math.Round(100*time)/100, 'f', -1, 64)
}

func toDigits(number float64, digits int) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(number, 'g', digits, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

func percent(chance float64) string { return fmt.Sprintf("%.1f%%", math.Floor(1000*chance+1e-6)/10) }

func momentOf(date string, time float64) string { return cmp.Or(readable(date), short(time)) }

// forecast writes the figures of the whole plan. The horizon is in the user's unit.
func (p *page) forecast(f *core.Forecast, horizon string) {
	if f == nil {
		return
	}
	if f.OnTime != nil {
		p.row("on time", fmt.Sprintf("%s ± %.1f of %d trials end by %s", percent(*f.OnTime), 100**f.Error.OnTime, f.Trials, cmp.Or(readable(f.HorizonAt), horizon)))
	}
	p.row("drift", fmt.Sprintf("%s ± %s: how late a task starts, on average", toDigits(f.Drift, 3), toDigits(f.Error.Drift, 1)))
	p.row("ends by", fmt.Sprintf("%s (50%%), %s (80%%), %s (95%%)",
		momentOf(f.Finish.P50At, f.Finish.P50), momentOf(f.Finish.P80At, f.Finish.P80), momentOf(f.Finish.P95At, f.Finish.P95)))
}

// influences writes the tasks and the risks that cost most, and the chance of each deadline and due date.
func (p *page) influences(f *core.Forecast) {
	const mostTasks = 5
	if f == nil {
		return
	}
	tasks := slices.DeleteFunc(slices.Clone(f.Tasks), func(task core.Influence) bool { return short(task.Sooner) == "0" || task.Sooner < 0 })
	slices.SortStableFunc(tasks, func(a, b core.Influence) int { return cmp.Compare(b.Sooner, a.Sooner) })
	p.influenceTable("if certain", tasks[:min(len(tasks), mostTasks)])
	p.influenceTable("without the risk", f.Risks)
	for i, due := range f.Dues {
		if i == 0 {
			p.row()
			p.row("to end", "by", "chance")
		}
		p.row(due.Name, momentOf(due.ByAt, due.By)+" ("+due.Kind+")", percent(due.Chance))
	}
}

func (p *page) influenceTable(title string, influences []core.Influence) {
	for i, own := range influences {
		if i == 0 {
			p.row()
			p.row(title, "80% date sooner by", "critical", "drift")
		}
		if own.Failures {
			own.Name = "failures of " + own.Name
		}
		p.row(own.Name, short(own.Sooner), percent(own.Critical), short(own.Drift))
	}
}

// promises writes the trade-off between dates and drift.
func (p *page) promises(r *core.Result) {
	for i, point := range r.Front {
		if i == 0 {
			p.row()
			p.row("promise", "chance", "drift")
		}
		p.row(cmp.Or(readable(point.LimitAt), inUnits(point.Limit, r.Scale)), percent(*point.OnTime), toDigits(*point.Drift, 3))
	}
}
