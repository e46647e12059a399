package genetic

import "slices"

// timeline is what is free of every resource, from each moment until the next.
type timeline struct {
	moments []int
	// free has a column for each word.
	free [][]word
	// work counts the stretches that have been looked at.
	work int
}

func newTimeline(p *Project, direction int) *timeline {
	t := &timeline{moments: []int{2 * never, -2 * never}}
	for _, full := range p.full {
		t.free = append(t.free, []word{full, full})
	}
	for _, b := range p.breaks {
		from := [2]int{b.From, -b.To}[direction]
		t.take(t.find(from), from, b.To-b.From, []need{b.need})
	}
	return t
}

func (t *timeline) copyOf(other *timeline) {
	t.moments, t.work = append(t.moments[:0], other.moments...), 0
	t.free = slices.Grow(t.free, len(other.free))[:len(other.free)]
	for at, column := range other.free {
		t.free[at] = append(t.free[at][:0], column...)
	}
}

// find is the stretch that holds a moment.
func (t *timeline) find(moment int) int {
	moments := t.moments
	low, high := 0, len(moments)-1
	for high-low > 1 {
		if middle := (low + high) >> 1; moments[middle] <= moment {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// fit is the first moment, from start on, at which the needs are met for so long, and the stretch that holds it.
func (t *timeline) fit(start, length int, needs []need) (stretch, moment int) {
	moments, first := t.moments, t.find(start)
	for met, n := 0, 0; met < len(needs); met, n = met+1, (n+1)%len(needs) {
		free, amounts, guard := t.free[needs[n].at], needs[n].amounts, needs[n].guard
		i, began := first, first
		for ; moments[i] < start+length; i++ {
			if (free[i]-amounts)&guard != guard {
				first, start, met = i+1, moments[i+1], 0
			}
		}
		t.work += i - began
	}
	return first, start
}

// spare is for how long, from a moment on and up to a limit, the needs are met.
func (t *timeline) spare(from, limit int, needs []need) int {
	first := t.find(from)
	for _, n := range needs {
		for i := first; t.moments[i] < from+limit; i++ {
			if (t.free[n.at][i]-n.amounts)&n.guard != n.guard {
				limit = max(t.moments[i]-from, 0)
				break
			}
		}
	}
	return limit
}

// take uses the needs from a moment of this stretch on.
func (t *timeline) take(first, start, length int, needs []need) {
	if t.moments[first] < start {
		first++
		t.split(first, start)
	}
	last := first + 1
	for t.moments[last] < start+length {
		last++
	}
	if t.moments[last] > start+length {
		t.split(last, start+length)
	}
	for _, n := range needs {
		free := t.free[n.at][first:last]
		for i := range free {
			free[i] -= n.amounts
		}
	}
	t.work += 2 * (last - first)
}

// split starts a new stretch, at this position, as a copy of the one before.
func (t *timeline) split(at, moment int) {
	t.moments = append(t.moments, 0)
	copy(t.moments[at+1:], t.moments[at:])
	t.moments[at] = moment
	for w, column := range t.free {
		column = append(column, 0)
		copy(column[at:], column[at-1:])
		t.free[w] = column
	}
	t.work += (len(t.moments) - at) * len(t.free) / 8
}
