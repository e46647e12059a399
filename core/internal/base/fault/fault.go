// Package fault describes bad input: what is wrong with it, and where.
package fault

import "fmt"

// Error is a fault in a problem, a solution or an option.
type Error struct {
	Message string `json:"message"`
	// Line and Column count from 1, and are 0 where they do not apply.
	Line   int `json:"line,omitempty"`
	Column int `json:"column,omitempty"`
	// NeedsCompiler says that the model may be sound MiniZinc, which only MiniZinc's own compiler can read.
	NeedsCompiler bool `json:"needsCompiler,omitempty"`
}

func (e *Error) Error() string {
	switch {
	case e.Column > 0:
		return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Message)
	case e.Line > 0:
		return fmt.Sprintf("line %d: %s", e.Line, e.Message)
	}
	return e.Message
}

// Place is a position in a source file. The zero Place is nowhere.
type Place struct{ Line, Column int }

// Errorf returns a fault at this place.
func (p Place) Errorf(format string, args ...any) error {
	return &Error{Message: fmt.Sprintf(format, args...), Line: p.Line, Column: p.Column}
}

// Errorf returns a fault that has no place in a file.
func Errorf(format string, args ...any) error {
	return Place{}.Errorf(format, args...)
}
