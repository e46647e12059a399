// Package scheduling has the classic algorithms for machines and time, as surveyed by Barták, Salido and
// Rossi (2010). Like those of the package textbook, they are written to be read.
package scheduling

import (
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// Algorithm is one with the function that runs it, inside a recorder's Play. It throws a fault if the problem is not of its kind.
type Algorithm struct {
	trace.Algorithm
	Run func(*Solver)
}

// Algorithms lists all of this package.
func Algorithms() []Algorithm {
	entry := func(name, title string, code []string, run func(*Solver)) Algorithm {
		return Algorithm{trace.Algorithm{Name: name, Title: title, Family: "scheduling", Code: code}, run}
	}
	return []Algorithm{
		entry("edd", "Preemptive earliest due date", earliestDueDateCode(), (*Solver).earliestDueDate),
		entry("lmax", "Branch and bound for 1|rj|Lmax", latenessCode(), (*Solver).leastLateness),
		entry("disjunctive", "The disjunctive graph", disjunctiveCode(), (*Solver).orientByHand),
		entry(BottleneckName, "Shifting bottleneck", bottleneckCode(), func(d *Solver) { d.ShiftBottlenecks() }),
		entry("edge-finding", "Edge finding", edgeFindingCode(), (*Solver).edgeFinding),
		entry("stn", "Simple temporal network", temporalCode(), (*Solver).temporalNetwork),
		entry("buffers", "Buffers under uncertainty", buffersCode(), (*Solver).placeBuffers),
	}
}

// Solver is a problem, and the recorder that is told of the work on it.
type Solver struct {
	Problem *model.Problem
	// Horizon is the one in force, if any. The problem has it as constraints too.
	Horizon  *int
	Recorder *trace.Recorder
}

const none = -1

// time is a number of steps as the user writes it.
func (d *Solver) time(steps int) string { return d.Problem.Schedule.Time(steps) }

func (d *Solver) inUnits(steps int) float64 {
	return float64(steps) / float64(d.Problem.Schedule.Steps())
}

func (d *Solver) bar(row, label string, from, to int, mark string) trace.Bar {
	return trace.Bar{Row: row, Label: label, From: d.inUnits(from), To: d.inUnits(to), Mark: mark}
}

func (d *Solver) count(name string, steps int) trace.Count {
	return trace.Count{Name: name, Value: d.inUnits(steps)}
}

func markIf(condition bool, mark string) string {
	if condition {
		return mark
	}
	return ""
}
