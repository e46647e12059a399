package jsonform

import (
	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// ReadSolution reads a bare solution, or the solution of a result. Each value is an int or a string.
func ReadSolution(text []byte) (map[string]any, error) {
	root, err := jsondoc.Parse(text)
	if err != nil {
		return nil, err
	}
	// A variable's value is never an object, so these tell a result from a bare solution.
	if inner := root.Get("solution"); inner.IsObject() {
		checkVersion(root.Get("leeway"))
		root = inner
	} else if root.Get("stats").IsObject() {
		root.Failf("this result has no solution")
	}
	solution := map[string]any{}
	for key, value := range root.Fields() {
		if value.IsText() {
			solution[key.Text()] = value.Text()
		} else {
			solution[key.Text()] = value.IntWithin(model.MaxDerived)
		}
	}
	return solution, root.Err()
}
