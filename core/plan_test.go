package core

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/format/pddl"
	"github.com/leeway-solver/leeway/core/internal/testkit"
	"github.com/leeway-solver/leeway/core/internal/textbook/planning"
)

const ferryDomain = `; A ferry takes one car at a time.
(define (domain ferry) (:requirements :strips :typing) (:types van - car car bank)
  (:predicates (moored ?b - bank) (at ?c - car ?b - bank) (aboard ?c - car) (empty))
  (:action sail :parameters (?from ?to - bank) :precondition (moored ?from) :effect (and (moored ?to) (not (moored ?from))))
  (:action board :parameters (?c - car ?b - bank) :precondition (and (at ?c ?b) (moored ?b) (empty))
    :effect (and (aboard ?c) (not (at ?c ?b)) (not (empty))))
  (:action land :parameters (?c - car ?b - bank) :precondition (and (aboard ?c) (moored ?b))
    :effect (and (at ?c ?b) (empty) (not (aboard ?c)))))
`

const ferryProblem = `(define (problem cross) (:domain FERRY) (:objects east west - bank Post - van)
  (:init (moored west) (at post east) (empty)) (:goal (at post west)))`

func planners() []string { return strings.Fields("forward backward plan-space csp csp-plan") }

func planned(t rapid.TB, domain, problem string, options Options) *Result {
	t.Helper()
	result, err := Plan(context.Background(), []byte(domain), []byte(problem), options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestEveryPlannerCrossesTheRiver(t *testing.T) {
	for _, method := range planners() {
		r := planned(t, ferryDomain, ferryProblem, Options{Method: method, Effort: ampleEffort})
		if got := strings.Join(r.Plan, ""); got != "(sail west east)(board post east)(sail east west)(land post west)" || r.Status != Optimal || r.Method != method {
			t.Errorf("%s gives %+v", method, r)
		}
		both := strings.Replace(ferryProblem, "(at post west)", "(and (at post west) (aboard post))", 1)
		if r := planned(t, ferryDomain, both, Options{Method: method, Effort: ampleEffort}); r.Status != Infeasible {
			t.Errorf("%s gives %+v", method, r)
		}
	}
}

func TestPlannersEqualBruteForce(t *testing.T) {
	const facts = 5
	rapid.Check(t, func(t *rapid.T) {
		d := &testkit.Drawer{T: t}
		some := func(most int) (set int) {
			for range d.Between(0, most) {
				set |= 1 << d.Between(0, facts-1)
			}
			return set
		}
		listed := func(set int, form string) (text string) {
			for f := range facts {
				if set>>f&1 != 0 {
					text += fmt.Sprintf(form, f)
				}
			}
			return text
		}
		var actions [][3]int
		domain := "(define (domain d) (:predicates " + listed(1<<facts-1, "(p%d)") + ")"
		for i := range d.Between(2, 9) {
			a := [3]int{some(2), 1<<d.Between(0, facts-1) | some(1), some(2)}
			if d.OneIn(2) {
				a[0] |= a[2]
			}
			actions = append(actions, a)
			domain += fmt.Sprintf("(:action a%d :precondition (and %s) :effect (and %s %s))", i, listed(a[0], "(p%d)"), listed(a[1], "(p%d)"), listed(a[2], "(not (p%d))"))
		}
		init, goal := some(3), some(4)
		problem := fmt.Sprintf("(define (problem p) (:domain d) (:init %s) (:goal (and %s)))", listed(init, "(p%d)"), listed(goal, "(p%d)"))
		shortest, distance := -1, map[int]int{init: 0}
		for queue := []int{init}; len(queue) > 0 && shortest < 0; queue = queue[1:] {
			if queue[0]&goal == goal {
				shortest = distance[queue[0]]
			}
			for _, a := range actions {
				next := queue[0]&^a[2] | a[1]
				if _, seen := distance[next]; !seen && queue[0]&a[0] == a[0] {
					distance[next], queue = distance[queue[0]]+1, append(queue, next)
				}
			}
		}
		for i, method := range planners() {
			r := planned(t, domain+")", problem, Options{Method: method, Effort: 20_000})
			mayNotEnd := i >= 2 && r.Status == Unknown
			if shortest >= 0 && (r.Status != Optimal || len(r.Plan) != shortest) || shortest < 0 && r.Status != Infeasible && !mayNotEnd {
				t.Fatalf("%s\n%s\n%s gives %+v, and the shortest has %d", domain, problem, method, r, shortest)
			}
		}
	})
}

func TestPlansOfTheCorpus(t *testing.T) {
	for task, length := range map[string]int{"blocks-task01": 6, "blocks-task02": 10, "gripper-task01": 11, "gripper-task02": 17, "logistics-task01": 20, "logistics-task02": 19} {
		name, _, _ := strings.Cut(task, "-")
		methods := map[bool][]string{true: planners(), false: {"forward"}}[length == 6]
		for _, method := range methods {
			r := planned(t, string(fromCorpus(t, "pddl/"+name+"-domain.pddl")), string(fromCorpus(t, "pddl/"+task+".pddl")), Options{Method: method, Effort: ampleEffort / 4})
			if r.Status != Optimal || len(r.Plan) != length {
				t.Errorf("%s on %s gives %+v", method, task, r)
			}
		}
	}
}

func TestTheValidatorRefusesWhatIsNoPlan(t *testing.T) {
	task, err := pddl.Read(pddl.Text{Content: []byte(ferryDomain + ferryProblem)})
	if err != nil {
		t.Fatal(err)
	}
	for actions, want := range map[string]string{
		"board post east": "(moored east) does not hold", "sail west post": "not of the type", "fly": "no such action",
		"sail west east,board post east": "the goal (at post west)", "sail west east,sail west east": "action 2",
	} {
		var calls []pddl.Atom
		for call := range strings.SplitSeq(actions, ",") {
			calls = append(calls, strings.Fields(call))
		}
		if err := planning.Validate(task, calls); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", actions, err)
		}
	}
}

func TestBadPDDLIsRefusedByNameAndPlace(t *testing.T) {
	for _, c := range [][3]string{
		{":typing", ":typing :adl", "line 2, column 55: the domain: the requirement :adl is not supported"},
		{":precondition (moored ?from)", ":precondition (not (moored ?to))", "needs the requirement :negative-preconditions"},
		{":precondition (moored ?from)", ":precondition (not (= ?from ?to))", ":equality"},
		{"(aboard ?c) (not (at", "(when (empty) (aboard ?c)) (not (at", ":conditional-effects"},
		{"(:predicates", "(:functions (cost)) (:predicates", ":fluents"},
		{"(moored ?to)", "(mored ?to)", `did you mean "moored"`},
		{"(moored ?to)", "(moored ?too)", "unknown parameter ?too"},
		{"(at post east)", "(at east post)", `line 2, column 28: the problem: "east" is no car`},
		{"(at post east)", "(at post)", "takes 2 terms"},
		{"- van)", "- lorry)", `unknown type "lorry"`},
		{"FERRY", "bridge", `for the domain "bridge"`},
		{"west)))", "west))", "never closed"},
	} {
		_, err := Plan(t.Context(), []byte(strings.Replace(ferryDomain, c[0], c[1], 1)), []byte(strings.Replace(ferryProblem, c[0], c[1], 1)), Options{})
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s gives %v", c[1], err)
		}
	}
}

func FuzzPDDL(f *testing.F) {
	f.Add([]byte(ferryDomain), []byte(ferryProblem), uint8(0))
	f.Fuzz(func(t *testing.T, domain, problem []byte, method uint8) {
		_, err := Plan(t.Context(), domain, problem, Options{Method: planners()[method%5], Effort: 5000})
		if _, named := errors.AsType[*Error](err); err != nil && !named {
			t.Errorf("%v is not an *Error", err)
		}
	})
}
