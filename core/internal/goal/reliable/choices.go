package reliable

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/random"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Chooses reports whether a task has a mode or members that can still change.
func (w *Workspace) Chooses(i int) bool {
	t := &w.Tasks[i]
	return (len(t.Modes) > 1 || t.Crews != nil) && !w.Started(i)
}

// Rechoose gives a task another mode or another member in the values, at random. It reports false if the task could not run so.
func (w *Workspace) Rechoose(i int, values []int, r *random.Source) bool {
	t := &w.Tasks[i]
	keepsMode := len(t.Modes) < 2 || t.Crews != nil && r.Below(3) > 0
	if !keepsMode {
		values[t.Choice] = t.ChoiceFor((t.RankIn(values) + 1 + r.Below(len(t.Modes)-1)) % len(t.Modes))
	}
	mode, reseated := t.Mode(t.RankIn(values)), r.Below(max(len(t.Crews), 1))
	for c := range t.Crews {
		count, _ := w.SeatsIn(mode, t.Crews[c].Group)
		if count > len(t.Crews[c].Seats) {
			return false
		}
		w.seat(&t.Crews[c], count, keepsMode && c == reseated, values, r)
	}
	return !slices.ContainsFunc(t.Loads(nil, values), func(load model.Need) bool { return load.Amount > w.Resources[load.Resource].Capacity })
}

// seat gives a crew so many members. It keeps those that it has, but for one if another is asked for.
func (w *Workspace) seat(crew *model.Crew, count int, another bool, values []int, r *random.Source) {
	var seated, others []int
	for position := 1; position <= len(w.Resources[crew.Group].Members); position++ {
		if slices.ContainsFunc(crew.Seats, func(x int) bool { return values[x] == position }) {
			seated = append(seated, position)
		} else {
			others = append(others, position)
		}
	}
	r.Shuffle(seated)
	if r.Shuffle(others); another && len(others) > 0 && len(seated) > 0 {
		seated = seated[1:]
	}
	seated = append(seated, others...)[:count]
	slices.Sort(seated)
	for seat, x := range crew.Seats {
		if values[x] = 0; seat < count {
			values[x] = seated[seat]
		}
	}
}
