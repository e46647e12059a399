package core

import (
	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/sheet"
	"github.com/leeway-solver/leeway/core/internal/quiz"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// What goes into a call, and what comes out. "go doc -all ./core/internal/api" describes the fields.
type (
	// Error is a fault in a problem, a solution or an option: a Message and, where they apply, a Line and a Column.
	Error = fault.Error
	// Options says what to look for, and for how long. The zero value of each field is its default.
	Options = api.Options
	// Solution gives each variable, by name, an int or the string of a named value. A task's value is its start.
	Solution = api.Solution

	// Column is how one of a sheet is understood: its Heading, the Key that it is read as, and its first Cells.
	Column = sheet.Column

	// Result is the outcome of a search: its Status, its Solution and Score, the Tasks of a schedule, and any Warnings.
	Result = api.Result
	// Status says what is known of a problem.
	Status = api.Status
	// Row is a task as a solution has it: its times, its dates, its Resources, its Slack and its Float.
	Row = api.Row
	// Overload is a time in which tasks ask more of a resource than it has.
	Overload = api.Overload
	// Difference is a task whose earliest dates are not those that its file has saved.
	Difference = api.Difference
	// Break is a set of variables that lose their values, with its Repair.
	Break = api.Break
	// Point is the most robust solution under one limit on the objective.
	Point = api.Point
	// Cause is a constraint, a change or a domain, as the user knows it.
	Cause = api.Cause
	// Stats counts the work of a search.
	Stats = api.Stats

	// Report is the verdict on one assignment: its Violations or, if it is Valid, its measures.
	Report = api.Report
	// Violation is a constraint that does not hold.
	Violation = api.Violation
	// Room is how far one variable can move while all others stay.
	Room = api.Room
	// Stress sums up seeded trials of a schedule in which durations overrun at random.
	Stress = api.Stress
	// Tally is how many trials finish at one moment.
	Tally = api.Tally
	// Spread is how a figure varies over trials.
	Spread = api.Spread

	// Forecast sums up trials of a plan under uncertainty: its Drift, its chance of being OnTime, and its Finish.
	Forecast = api.Forecast
	// Finish is when the last task ends: P50, P80, P95 and a Histogram.
	Finish = api.Finish
	// Bin is how many trials end between two moments.
	Bin = api.Bin
	// Errors has the standard errors of a forecast.
	Errors = api.Errors
	// Influence is what a task or a risk has to do with the delays.
	Influence = api.Influence
	// Chance is that of a deadline or a due date being met.
	Chance = api.Chance
)

// The statuses.
const (
	// Optimal means that the solution is proved to be the best. For the goals feasible and count, it means done.
	Optimal = api.Optimal
	// Feasible means that there is a solution, and perhaps a better one.
	Feasible = api.Feasible
	// Infeasible means that it is proved that there is no solution.
	Infeasible = api.Infeasible
	// Unknown means that the search ended with neither a solution nor a proof.
	Unknown = api.Unknown
)

// What pictures are drawn from.
type (
	// Outline is what a picture of a problem needs to know.
	Outline = api.Outline
	// Variable is a variable that is not a task's start.
	Variable = api.Variable
	// Link is a constraint, with the variables that it ties together.
	Link = api.Link
	// Task is a piece of work. Its value in a solution is its start.
	Task = api.Task
	// Resource is something that tasks share.
	Resource = api.Resource
	// Clock ties the times of a dated plan to the wall clock.
	Clock = api.Clock
	// Hours is when something is open.
	Hours = api.Hours
	// KnockOn is what changes do to a schedule that nobody repairs.
	KnockOn = api.KnockOn
	// Plane is the solutions that differ from one in two variables alone.
	Plane = api.Plane

	// Stepping says which steps of which algorithm are wanted.
	Stepping = api.Stepping
	// Steps are some steps of an algorithm, in order.
	Steps = api.Steps
	// Algorithm is one that can be stepped through: its Name, its Title, its Family and its pseudocode, Code.
	Algorithm = trace.Algorithm
	// Step is one moment of an algorithm: its Number, its Kind, its Line of the pseudocode, what it Says, and its picture.
	Step = trace.Step
	// Pick is a Choice, made by hand, among those that a Step offers.
	Pick = trace.Pick
)

// The types of homework. "go doc -all ./core/internal/quiz" describes the fields.
type (
	// Question says what is asked about a problem: its Kind, and perhaps a Seed that makes the problem, or an Answer.
	Question = quiz.Question
	// Posed is a question in words, with the Verdict on any answer.
	Posed = quiz.Posed
)
