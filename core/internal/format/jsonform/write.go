package jsonform

import (
	"encoding/json"

	"github.com/leeway-solver/leeway/core/internal/model"
)

// WriteSchedule writes a problem that is a schedule and nothing else.
func WriteSchedule(s *model.Schedule) []byte {
	type resource struct {
		Name     string   `json:"name"`
		Capacity int      `json:"capacity"`
		Breaks   [][2]int `json:"breaks,omitzero"`
	}
	type task struct {
		Name     string         `json:"name"`
		Job      string         `json:"job,omitzero"`
		Duration int            `json:"duration"`
		Uses     map[string]int `json:"uses"`
		After    []string       `json:"after,omitzero"`
		Release  int            `json:"release,omitzero"`
		Deadline *int           `json:"deadline,omitzero"`
	}
	problem := struct {
		Leeway    int        `json:"leeway"`
		Horizon   *int       `json:"horizon,omitzero"`
		Resources []resource `json:"resources,omitzero"`
		Tasks     []task     `json:"tasks"`
	}{Leeway: Version, Horizon: s.Horizon}
	for _, r := range s.Resources {
		written := resource{Name: r.Name, Capacity: max(r.Capacity, 1)} // no task uses one that has none
		for _, pause := range r.Breaks {
			written.Breaks = append(written.Breaks, [2]int{pause.From, pause.To})
		}
		problem.Resources = append(problem.Resources, written)
	}
	for _, t := range s.Tasks {
		written := task{Name: t.Name, Job: t.Job, Duration: t.Duration, Uses: map[string]int{}, Release: t.Release, Deadline: t.Deadline}
		for _, need := range t.Needs {
			written.Uses[s.Resources[need.Resource].Name] = need.Amount
		}
		for _, earlier := range t.After {
			written.After = append(written.After, s.Tasks[earlier].Name)
		}
		problem.Tasks = append(problem.Tasks, written)
	}
	text, _ := json.Marshal(problem) // plain data cannot fail
	return text
}
