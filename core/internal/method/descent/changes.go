package descent

// change makes one to three, and reports whether they give another valid plan, which is then loaded. A kick leaves out the small shifts.
func (d *descent) change(kick bool) bool {
	d.tried = append(d.tried[:0], d.current...)
	for range 1 + d.Random.Below(2)*d.Random.Below(3) {
		if !d.changeTask(d.anyTask(), kick) {
			return false
		}
	}
	for i := range d.Tasks {
		if x := d.Tasks[i].Start; d.Started(i) {
			d.tried[x] = d.current[x]
		} else {
			d.tried[x] = max(d.tried[x], d.Windows[i].Release/d.Parts)
		}
	}
	if d.Take(d.tried, nil); !d.PushRight() || !d.Differ(d.Values, d.current) {
		return false
	}
	copy(d.tried, d.Values)
	d.tried[d.Makespan] = d.End(d.LastOf(d.Order)) / d.Parts
	d.Sort()
	return true
}

// anyTask is mostly one that has moved from an old plan, if there is one.
func (d *descent) anyTask() int {
	if len(d.moved) > 0 && d.Random.Below(3) > 0 {
		return d.moved[d.Random.Below(len(d.moved))]
	}
	return d.Random.Below(len(d.Tasks))
}

func (d *descent) changeTask(i int, kick bool) bool {
	r, t, other := d.Random, &d.Tasks[i], &d.Tasks[d.Random.Below(len(d.Tasks))]
	start, by := d.tried[t.Start], (2*r.Below(2)-1)*d.anyDistance(i)
	chance := r.Below(14)
	if kick {
		chance = r.Below(7)
	}
	switch {
	case chance < 2 && d.Chooses(i):
		return d.Rechoose(i, d.tried, r)
	case chance < 4 && d.old != nil:
		for _, x := range t.Unknowns() {
			if d.Run.Problem.Variables[x].Domain.Has(d.old[x]) {
				d.tried[x] = d.old[x]
			}
		}
	case chance == 4:
		d.tried[t.Start], d.tried[other.Start] = d.tried[other.Start], start
	case chance == 5:
		d.tried[t.Start] = d.tried[other.Start] + r.Between(-1, 1)
	case chance == 6 || kick:
		d.tried[t.Start] = r.Between(0, max(d.Limit()/d.Parts, d.current[d.Makespan]))
	case chance < 9:
		// All that come after it move with it, or all that come before.
		for k := range d.Tasks {
			if x := d.Tasks[k].Start; d.tried[x] == start || d.tried[x] > start == (chance == 7) {
				d.tried[x] += by
			}
		}
	default:
		d.tried[t.Start] += by
	}
	return true
}

// anyDistance is mostly one step, and seldom more than the task's duration.
func (d *descent) anyDistance(i int) int {
	distance := 1
	for distance <= d.Durations[i]/d.Parts && d.Random.Below(5) < 2 {
		distance *= 3
	}
	return d.Random.Between(1+distance/3, distance)
}
