package dated

import "slices"

// Size is the number of choices.
func (j *Judge) Size() int {
	size := 1
	for _, spots := range j.Spots {
		size *= len(spots)
	}
	return size
}

// Solutions tries every choice.
func (j *Judge) Solutions() (found []Choice) {
	choice := make(Choice, len(j.Tasks))
	for number := range j.Size() {
		for i, spots := range j.Spots {
			choice[i], number = spots[number%len(spots)], number/len(spots)
		}
		if j.Holds(choice) {
			found = append(found, slices.Clone(choice))
		}
	}
	return found
}

// Makespan is the last end.
func (c Choice) Makespan() (end int) {
	for _, s := range c {
		end = max(end, s.End)
	}
	return end
}

// Lateness is the weighted sum of the open hours past the dues.
func (j *Judge) Lateness(c Choice) (sum int) {
	for _, t := range slices.Concat(j.Tasks, j.Summaries) {
		if t.Due != nil {
			end := 0
			for _, i := range j.leaves(t) {
				end = max(end, c[i].End)
			}
			sum += t.Weight * max(end-j.Step(*t.Due), 0)
		}
	}
	return sum
}

// Slack counts the working hours, up to k, by which a task can slip while the others stay and the lateness does not grow.
func (j *Judge) Slack(c Choice, task, k int) (slack int) {
	for moved := slices.Clone(c); slack < k; slack++ {
		own := moved[task]
		at := slices.IndexFunc(j.Spots[task], func(s *Spot) bool {
			return s.Start == own.next && s.Mode == own.Mode && slices.Equal(s.Members, own.Members)
		})
		if at < 0 {
			break
		} else if moved[task] = j.Spots[task][at]; !j.Holds(moved) || j.Lateness(moved) > j.Lateness(c) {
			break
		}
	}
	return slack
}

// Score is the sum of the slacks.
func (j *Judge) Score(c Choice, k int) (score int) {
	for task := range c {
		score += j.Slack(c, task, k)
	}
	return score
}

// Distance says how many values differ from an old choice, how many tasks do, and how far the starts have moved.
func (c Choice) Distance(old Choice) (values, tasks, shift int) {
	for i, s := range c {
		before, own := values, append([]int{s.Start, s.Mode}, s.Members...)
		for k, v := range append([]int{old[i].Start, old[i].Mode}, append(slices.Clone(old[i].Members), 0, 0)...) {
			if k < len(own) && own[k] != v || k >= len(own) && v != 0 {
				values++
			}
		}
		if shift += max(s.Start-old[i].Start, old[i].Start-s.Start); values > before {
			tasks++
		}
	}
	return values, tasks, shift
}
