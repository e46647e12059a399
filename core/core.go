// Package core is Leeway's Go API: a constraint solver that finds plans that survive change.
//
// Read makes a Problem from the bytes of a file. Solve finds a solution, by default the one whose
// variables have the most room to move. Evaluate measures the room in any solution. Repair mends a
// solution after changes, with the least disturbance.
//
// Every solution that leaves this package has passed a plain checker that shares no code with the
// search, and its score has been measured afresh. Bad input gives an *Error. The package has no
// global state, and a Problem may be used by many goroutines at once.
package core

import (
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Error is a fault in a problem, a solution or an option: a Message and, where they apply, a Line and a Column.
type Error = fault.Error

// Problem is a problem that has been read and found sound. Nothing changes it.
type Problem struct {
	model *model.Problem
	// file is what it was read from. Changes are made to that.
	file *format.File
}
