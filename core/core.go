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
	"context"

	"github.com/leeway-solver/leeway/core/internal/quiz"
	"github.com/leeway-solver/leeway/core/internal/run"
)

// Solve searches until it has a proof, the time or effort is used up, or the context ends.
// In each case it returns the best that it has found, and no error.
func Solve(ctx context.Context, problem *Problem, options Options) (*Result, error) {
	return run.Solve(ctx, problem.file, options)
}

// Evaluate checks an assignment, and measures its room. Derived variables may be left out of it.
// If it is nil, the plan that the problem's file has saved is taken.
func Evaluate(ctx context.Context, problem *Problem, solution Solution, options Options) (*Report, error) {
	return run.Evaluate(ctx, problem.file, solution, options)
}

// Repair applies the changes, a JSON list or nil, to the problem, and finds the solution of the changed
// problem that is nearest to an old assignment, which may be partial or invalid.
// If that is nil, the plan that the problem's file has saved is taken.
// The result holds the changed problem, for Read. None of the arguments is altered.
func Repair(ctx context.Context, problem *Problem, old Solution, changes []byte, options Options) (*Result, error) {
	return run.Repair(ctx, problem.file, old, changes, options)
}

// Disturb applies changes to a schedule, as Repair does, and reports their knock-on.
func Disturb(ctx context.Context, problem *Problem, planned Solution, changes []byte, options Options) (*KnockOn, error) {
	return run.Disturb(ctx, problem.file, planned, changes, options)
}

// Slice cuts through the space of solutions, along two variables, at one solution.
func Slice(ctx context.Context, problem *Problem, solution Solution, across, down string, options Options) (*Plane, error) {
	return run.Slice(ctx, problem.file, solution, across, down, options)
}

// Plan finds a shortest list of actions for a domain and a problem in PDDL's typed STRIPS. Of the options it takes
// the method, by default forward, and the limits on time and effort. A plan leaves only once a validator has carried it out.
func Plan(ctx context.Context, domain, problem []byte, options Options) (*Result, error) {
	return run.Plan(ctx, domain, problem, options)
}

// Algorithms lists those that Trace knows.
func Algorithms() []Algorithm { return run.Algorithms() }

// Trace runs an algorithm on a file, and returns some of its steps. For a planner, the file has the domain and then the problem.
// The same arguments give the same steps, and no history is kept, so a later step costs more time but no more memory.
func (r Reading) Trace(ctx context.Context, file []byte, stepping Stepping, options Options) (*Steps, error) {
	return run.Trace(ctx, file, r.settings(), stepping, options)
}

// Pose words a question about a file for a student and, if it has an answer, marks and explains that.
func (r Reading) Pose(ctx context.Context, file []byte, question Question) (*Posed, error) {
	return quiz.Pose(ctx, file, r.settings(), question)
}
