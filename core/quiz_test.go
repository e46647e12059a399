package core

import (
	"fmt"
	"hash/crc32"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/testkit"
)

func posed(t *testing.T, text string, q Question) *Posed {
	t.Helper()
	p, err := Reading{}.Pose(t.Context(), []byte(text), q)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

const (
	chain = "var 1..3: a; var 1..3: b; var 1..3: c; constraint a < b; constraint b < c;"
	// c needs a = 2, and b has no part in that.
	detour = "var 1..2: a; var 1..2: b; var 1..1: c; constraint c < a;"
	roof   = "task,duration,after\nwalls,4,\nwires,2,walls\nroof,5,walls\npaint,1,wires;roof\n"
)

func TestQuestionsAreMarkedAndExplained(t *testing.T) {
	for _, c := range []struct {
		text           string
		question       Question
		asks, explains string
		right, wrong   []string
	}{
		{chain, Question{Kind: "arc"}, "the arc a → b", "a loses 3", []string{"3"}, []string{"", "1", "2\n3"}},
		{chain, Question{Kind: "next"}, "Backtracking", "b = 2 agrees", []string{"b = 2"}, []string{"c = 1"}},
		{detour, Question{Kind: "jump"}, "every value of c", "c blames a", []string{"a"}, []string{"b"}},
		{roof, Question{Kind: "start", Number: 2}, "earliest start of paint", "roof ends last, at 9", []string{"9", "9,0", " 9 days"}, []string{"6", "nine", ""}},
		{roof, Question{Kind: "slack"}, "slack has wires", "up to 3 later", []string{"3"}, []string{"0"}},
		{strings.ReplaceAll(chain, "1..3", "1..5"), Question{Kind: "repair", Number: 1}, "b may no longer be 2", "fewer than 2 values",
			[]string{"b = 3, c = 4", "c=5;b=4", "a = 1, b = 3, c = 5"}, []string{"", "b = 3", "a = 2, b = 3, c = 4", "b = 3, c = 9", "z = 1", "b"}},
		{roof, Question{Kind: "repair", Number: 2}, "roof takes 2 longer", "fewer than 1 value", []string{"paint = 11", "paint = 12"}, []string{"paint = 10"}},
	} {
		if p := posed(t, c.text, c.question); !strings.Contains(p.Asks, c.asks) || p.Verdict != nil {
			t.Errorf("%s asks %+v", c.question.Kind, p)
		}
		for _, answer := range slices.Concat(c.right, c.wrong) {
			c.question.Answer = &answer
			if v := posed(t, c.text, c.question).Verdict; v.Right != slices.Contains(c.right, answer) || v.Right && !strings.Contains(v.Explains, c.explains) {
				t.Errorf("%s: %q gets %+v", c.question.Kind, answer, v)
			}
		}
	}
}

// Stored assignments hold only seeds, so neither their problems nor their right answers may ever change.
func TestSeedsMakeQuestionsThatStay(t *testing.T) {
	t.Parallel()
	for kind, sum := range map[string]uint32{
		"arc": 0xa633d021, "next": 0xc7fcd0d1, "jump": 0x12108fa8, "start": 0xa1e594c8, "slack": 0x6e9eae0f, "repair": 0x65a4e553,
	} {
		all, problems := "", map[string]bool{}
		for seed := range 25 {
			p := posed(t, "", Question{Kind: kind, Seed: &seed, Answer: new("?")})
			answer := p.Verdict.Expected
			if p.Several {
				answer = strings.ReplaceAll(answer, ", ", "\n")
			}
			if p.Verdict.Right || !posed(t, "", Question{Kind: kind, Seed: &seed, Answer: &answer}).Verdict.Right {
				t.Errorf("%s, seed %d: %+v", kind, seed, p.Verdict)
			}
			if problems[p.Problem] = true; kind == "repair" {
				answer = fmt.Sprint(strings.Count(answer, "="), p.Asks) // any repair of that size will do
			}
			all += p.Problem + answer
		}
		if got := crc32.ChecksumIEEE([]byte(all)); got != sum || len(problems) < 25 {
			t.Errorf("%s has %d problems, and the sum %#x", kind, len(problems), got)
		}
	}
}

func TestAQuestionThatCannotBeAskedSaysWhy(t *testing.T) {
	for want, q := range map[string]Question{
		"it has no tasks": {Kind: "slack"}, `did you mean "arc"`: {Kind: "arcs"}, "at least 0": {Kind: "arc", Number: -1}, `algorithm "stn"`: {Kind: "next", Algorithm: "stn"},
	} {
		if _, err := (Reading{}).Pose(t.Context(), []byte(chain), q); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v gives %v", q, err)
		}
	}
}

func TestWatchedClauseLearningAgreesWithBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		c := testkit.Variables(t)
		steps, err := Reading{}.Trace(t.Context(), []byte(sourceOf(c)), Stepping{Algorithm: "clause-learning", Until: "solution"}, Options{Effort: ampleEffort})
		if err != nil && strings.Contains(err.Error(), "cannot state") {
			t.SkipNow()
		} else if err != nil {
			t.Fatal(err)
		}
		if last := steps.Steps[0]; (last.Kind == "solution") != (len(testkit.Solutions(c.Problem)) > 0) {
			t.Fatalf("it ends with %q", last.Says)
		}
	})
}

func TestArcsHaveTheirStates(t *testing.T) {
	steps := traced(t, chain, Stepping{Algorithm: "ac3"}, Options{})
	states := func(step Step) (all []string) {
		for _, arc := range step.Arcs {
			all = append(all, arc.Name+" by "+steps.Network.Labels[arc.Tie]+": "+arc.State)
		}
		return all
	}
	want := []string{"a → b by a < b: consistent", "b → a by a < b: in hand", "b → c by b < c: waiting", "c → b by b < c: waiting"}
	if got := states(steps.Steps[3]); !slices.Equal(got, want) {
		t.Errorf("the arcs are %q", got)
	}
	if last := strings.Join(states(steps.Steps[len(steps.Steps)-1]), ""); strings.Count(last, "consistent") != 4 {
		t.Errorf("at the end they are %q", last)
	}
}

func TestTheTreeAccountsForEveryNode(t *testing.T) {
	for _, step := range traced(t, queens(6), Stepping{Algorithm: "bt", Count: 1000}, Options{}).Steps {
		nodes := len(step.Tree) - 1
		for _, branch := range step.Tree {
			nodes += branch.Folded
		}
		if nodes != countIn(step, "nodes") {
			t.Fatalf("step %d shows or folds %d of %d nodes", step.Number, nodes, countIn(step, "nodes"))
		}
	}
}
