package jsonform

import (
	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
)

// ReadSolution reads a bare solution, or the solution of a result. Each value is a number or a string.
// Dates has when the tasks start, if the result says so.
func ReadSolution(text []byte) (solution map[string]any, dates map[string]string, err error) {
	root, err := jsondoc.Parse(text)
	if err != nil {
		return nil, nil, err
	}
	solution, dates = map[string]any{}, map[string]string{}
	// A variable's value is never an object, so these tell a result from a bare solution.
	if inner := root.Get("solution"); inner.IsObject() {
		checkVersion(root.Get("leeway"))
		for row := range root.Get("tasks").Items() {
			if start := row.Get("startsAt"); start.Present() {
				dates[row.Need("name").Text()] = start.Text()
			}
		}
		root = inner
	} else if root.Get("stats").IsObject() {
		root.Failf("this result has no solution")
	}
	for key, value := range root.Fields() {
		solution[key.Text()] = value.Value()
	}
	return solution, dates, root.Err()
}
