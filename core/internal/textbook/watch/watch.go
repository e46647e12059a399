// Package watch tells the steps of the methods that Leeway really runs, by observing them.
package watch

import (
	"fmt"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/cp/search"
	"github.com/leeway-solver/leeway/core/internal/textbook"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// Algorithms lists those that can be watched.
func Algorithms() []trace.Algorithm {
	entry := func(name, title string, code []string) trace.Algorithm {
		return trace.Algorithm{Name: name, Title: title, Family: "robustness", Code: code}
	}
	return []trace.Algorithm{
		{Name: ClauseLearningName, Title: "Clause learning", Family: "search", Code: clauseLearningCode()},
		entry("bb", "Neighbour branch and bound", branchAndBoundCode()),
		entry("lns", "Large neighbourhood search", neighbourhoodCode()),
		entry("repair-mac", "Repair-MAC", repairMACCode()),
		entry("epdb", "Dynamic backtracking (EPDB)", epdbCode()),
	}
}

// Tracer is what every watch needs: the variables to draw, and the recorder.
type Tracer struct {
	*textbook.Network
	Recorder *trace.Recorder
}

// domains draws each variable by which of its values are left, and which of them it has.
func (s Tracer) domains(isLeft, has func(x, v int) bool) []trace.Domain {
	domains := make([]trace.Domain, len(s.Unknowns))
	for i, x := range s.Unknowns {
		domains[i].Left = []int{}
		for a, v := range s.Values[i] {
			if isLeft(x, v) {
				domains[i].Left = append(domains[i].Left, a)
			}
			if has(x, v) {
				domains[i].Value = new(a)
			}
		}
	}
	return domains
}

// solved draws a solution, or the whole domains if it is nil.
func (s Tracer) solved(values []int) []trace.Domain {
	return s.domains(func(int, int) bool { return true }, func(x, v int) bool { return values != nil && values[x] == v })
}

func describe(run *search.Run, x int, relation string, v int) string {
	variable := &run.Problem.Variables[x]
	return fmt.Sprint(variable.Name, " ", relation, " ", variable.Shown(v))
}

func describeAll(run *search.Run, variables []int, value func(x int) int) string {
	var literals []string
	for _, x := range variables {
		literals = append(literals, describe(run, x, "=", value(x)))
	}
	return strings.Join(literals, ", ")
}

func names(run *search.Run, variables []int) string {
	var all []string
	for _, x := range variables {
		all = append(all, run.Problem.Variables[x].Name)
	}
	return strings.Join(all, ", ")
}
