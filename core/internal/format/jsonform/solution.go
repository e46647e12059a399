package jsonform

import (
	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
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
		solution[key.Text()] = value.Value()
	}
	return solution, root.Err()
}
