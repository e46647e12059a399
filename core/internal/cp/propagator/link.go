package propagator

import (
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// link keeps the bounds of two points, each of which may be the first or the last of several tasks.
type link struct {
	*model.Link
	// variables has, by task, those for its start and its end.
	variables map[int][2]int
}

// Link posts precedences where a few of them say the same.
func (p *Poster) Link(r *model.Link) bool {
	const mostPairs = 64
	tasks, c := p.Problem.Schedule.Tasks, &link{r, map[int][2]int{}}
	var scope []int
	for _, point := range []*model.Point{&r.Earlier, &r.Later} {
		for _, t := range point.Tasks {
			if c.variables[t] = [2]int{tasks[t].Start}; point.IsEnd {
				c.variables[t] = [2]int{tasks[t].Start, p.End(&tasks[t])}
			}
			scope = append(scope, c.variable(t, point.IsEnd))
		}
	}
	if !r.InSteps() || !r.ForEachPair() || len(r.Earlier.Tasks)*len(r.Later.Tasks) > mostPairs {
		p.Engine.Post(c, 80*len(scope)).Wake(engine.OnBounds, scope...)
		return true
	}
	for _, a := range r.Earlier.Tasks {
		for _, b := range r.Later.Tasks {
			p.precede(precedence{c.variable(a, r.Earlier.IsEnd), r.Lag, c.variable(b, r.Later.IsEnd), p.pad(tasks[a].Start).Up, p.pad(tasks[b].Start).Down})
		}
	}
	return true
}

func (c *link) variable(task int, isEnd bool) int {
	if isEnd {
		return c.variables[task][1]
	}
	return c.variables[task][0]
}

func (c *link) Propagate(e *engine.Engine) bool {
	low := c.Locate(&c.Earlier, func(task int, isEnd bool) int { return e.Min(c.variable(task, isEnd)) }) + c.Lag
	high := c.Locate(&c.Later, func(task int, isEnd bool) int { return e.Max(c.variable(task, isEnd)) })
	return low <= high &&
		c.bind(e, &c.Later, !c.Later.Last, func(t int) interval.Range {
			return interval.Range{Min: c.First(t, c.Later.IsEnd, low), Max: interval.Huge}
		}) &&
		c.bind(e, &c.Earlier, c.Earlier.Last, func(t int) interval.Range {
			return interval.Range{Min: -interval.Huge, Max: c.Last(t, c.Earlier.IsEnd, high-c.Lag)}
		})
}

// bind keeps all the tasks of a point within their ranges or, if one of them is enough, the only one that is able.
func (c *link) bind(e *engine.Engine, point *model.Point, all bool, allowed func(task int) interval.Range) bool {
	able, last := 0, 0
	for _, t := range point.Tasks {
		x, kept := c.variable(t, point.IsEnd), allowed(t)
		if all && !e.SetRange(x, kept) {
			return false
		} else if !kept.Meet(e.Range(x)).Empty() {
			able, last = able+1, t
		}
	}
	return able > 1 || able == 1 && e.SetRange(c.variable(last, point.IsEnd), allowed(last))
}
