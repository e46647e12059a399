package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/leeway-solver/leeway/core"
)

// tasks writes a row for each. Without float, an undated schedule keeps the five columns that scripts may count on.
func (p *page) tasks(rows []core.Row, scale int, withFloat bool) {
	write := func(cells ...any) {
		if !withFloat {
			cells = slices.Delete(cells, 4, 5)
		}
		p.row(cells...)
	}
	for i, row := range rows {
		if i == 0 {
			p.row()
			write("task", "start", "end", "slack", "float", "uses")
		}
		slack := "-"
		if row.Slack != nil {
			slack = inUnits(*row.Slack, scale)
		}
		if !withFloat {
			row.Amounts = nil
		}
		write(row.Name, startOf(row, scale), endOf(row, scale), slack, inUnits(row.Float, scale), usesOf(row))
	}
}

func usesOf(row core.Row) string {
	uses := slices.Clone(row.Resources)
	for i, name := range uses {
		if amount, given := row.Amounts[name]; given {
			uses[i] += fmt.Sprintf(" (%g)", amount)
		}
	}
	return strings.Join(uses, ", ")
}

func startOf(row core.Row, scale int) string {
	return cmp.Or(readable(row.StartsAt), inUnits(row.Start, scale))
}

func endOf(row core.Row, scale int) string {
	return cmp.Or(readable(row.EndsAt), inUnits(row.End, scale))
}

// readable adds the weekday to a date. Other text stays as it is.
func readable(date string) string {
	if moment, err := time.Parse("2006-01-02T15:04", date); err == nil {
		return moment.Format("Mon 2006-01-02 15:04")
	}
	return date
}

// finish says when a dated plan ends, and in what its figures count.
func (p *page) finish(finishesAt, unit string) {
	if finishesAt != "" {
		p.row("finish", readable(finishesAt))
		p.row("unit", "working "+unit+"s")
	}
}

// overloads lists what a plan asks beyond the capacities.
func (p *page) overloads(overloads []core.Overload, scale int) {
	for i, o := range overloads {
		if i == 0 {
			p.row()
			p.row("overloaded", "from", "to", "load", "capacity", "tasks")
		}
		from, to := cmp.Or(readable(o.StartsAt), inUnits(o.From, scale)), cmp.Or(readable(o.EndsAt), inUnits(o.To, scale))
		p.row(o.Resource, from, to, o.Load, o.Capacity, strings.Join(o.Tasks, ", "))
	}
}

func (p *page) differences(differences []core.Difference) {
	for i, d := range differences {
		if i == 0 {
			p.row()
			p.row("saved otherwise", "saved start", "saved end", "cause")
		}
		p.row(d.Name, readable(d.SavedStartsAt), readable(d.SavedEndsAt), cmp.Or(d.Cause, "not known"))
	}
}
