package model

import "slices"

// Changeovers is the time that a machine stands between two tasks that follow each other on it. It counts the machine's working time.
type Changeovers struct {
	// Table has it by the families of the first task and the second. Without a table, any change of family takes Any.
	Table [][]int
	Any   int
}

// Between is the changeover from one task to the next. A task without a family needs none.
func (c *Changeovers) Between(first, second *Task) int {
	switch from, to := first.Family, second.Family; {
	case c == nil || from == 0 || to == 0:
		return 0
	case c.Table != nil && c.Table[from] != nil:
		return c.Table[from][to]
	case from != to:
		return c.Any
	}
	return 0
}

// ReadyAfter is when the resource can start the second task, if the first ends at this moment.
func (r *Resource) ReadyAfter(first *Task, end int, second *Task) int {
	return r.Calendar.End(end, r.Changeovers.Between(first, second))
}

// Longest is the greatest changeover.
func (c *Changeovers) Longest() int {
	if c == nil {
		return 0
	}
	longest := c.Any
	for _, row := range c.Table {
		for _, time := range row {
			longest = max(longest, time)
		}
	}
	return longest
}

// Shortest gives the least time between tasks of two families, whichever of these tasks run between them.
func (c *Changeovers) Shortest(tasks []*Task) func(first, second *Task) int {
	const mostFamilies = 100
	var kinds []*Task
	kindOf := map[int]int{}
	for _, t := range tasks {
		if at, known := kindOf[t.Family]; !known {
			kindOf[t.Family], kinds = len(kinds), append(kinds, t)
		} else if t.Duration < kinds[at].Duration {
			kinds[at] = t
		}
	}
	// A task that has started needs no changeover, so through it anything may follow anything.
	if c == nil || len(kinds) > mostFamilies || slices.ContainsFunc(tasks, func(t *Task) bool { return t.Progress != nil }) {
		return func(*Task, *Task) int { return 0 }
	}
	least := make([][]int, len(kinds))
	for i, first := range kinds {
		for _, second := range kinds {
			least[i] = append(least[i], c.Between(first, second))
		}
	}
	for via, between := range kinds {
		for i := range kinds {
			for j := range kinds {
				least[i][j] = min(least[i][j], least[i][via]+between.Duration+least[via][j])
			}
		}
	}
	return func(first, second *Task) int { return least[kindOf[first.Family]][kindOf[second.Family]] }
}
