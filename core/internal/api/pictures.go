package api

import "encoding/json"

// This file has what a page needs in order to show a solution under strain.

// KnockOn is what changes do to a schedule that nobody repairs: each task starts as planned, or else as soon after as it can.
type KnockOn struct {
	// Starts may be no solution, as they can miss deadlines.
	Starts Solution `json:"starts"`
	// Moved lists the tasks that start late, and Late those that end after their deadlines, their due dates or the horizon.
	Moved []string `json:"moved"`
	Late  []string `json:"late"`
	// Finish is when the last task ends, in the user's unit.
	Finish float64 `json:"finish"`
	// Tasks and FinishesAt are as in a Result, without slack and float. The Outline has their Scale.
	Tasks      []Row  `json:"tasks"`
	FinishesAt string `json:"finishesAt,omitzero"`
	// Problem is the changed problem, as JSON, and Outline is its own.
	Problem json.RawMessage `json:"problem"`
	Outline Outline         `json:"outline"`
}

// Plane is the solutions that differ from one in two variables alone.
type Plane struct {
	// Across and Down are the values of the two that are shown: all, or those around the solution's.
	Across []any `json:"across"`
	Down   []any `json:"down"`
	// Room has, for each row and column, the neighbours of the two variables there, or -1 if that is no solution.
	Room [][]int `json:"room"`
}
