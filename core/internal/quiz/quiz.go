// Package quiz asks questions about a problem, and marks and explains their answers.
//
// A question holds no answer. It is worked out afresh each time, by the algorithms that the stepper shows.
package quiz

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/api"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/random"
	"github.com/leeway-solver/leeway/core/internal/format"
	"github.com/leeway-solver/leeway/core/internal/textbook/trace"
)

// Question says what is asked about a problem.
type Question struct {
	// Kind is arc, next, jump, start, slack or repair.
	Kind string `json:"kind"`
	// Seed, if set, makes the problem.
	Seed *int `json:"seed,omitzero"`
	// Number picks among the questions of this kind that the problem allows. It counts from 0, and wraps round.
	Number int `json:"number,omitzero"`
	// Algorithm is for next: bt, the default, fc or mac.
	Algorithm string `json:"algorithm,omitzero"`
	// Old is the solution that a repair starts from. Without it, one is found.
	Old api.Solution `json:"old,omitzero"`
	// Answer, if set, is marked. Several values have a line each.
	Answer *string `json:"answer,omitzero"`
}

// Posed is a question in words.
type Posed struct {
	Asks string `json:"asks"`
	// Problem is the text that a seed has made, and Old the solution that a repair starts from.
	Problem string       `json:"problem,omitzero"`
	Old     api.Solution `json:"old,omitzero"`
	// Variants is how many questions of this kind the problem allows.
	Variants int `json:"variants"`
	// Choices has the possible answers, unless one is typed. With Several, any number of them may be right.
	Choices []string `json:"choices,omitzero"`
	Several bool     `json:"several,omitzero"`
	// Step is the moment that the question is about.
	Network *trace.Network `json:"network,omitzero"`
	Step    *trace.Step    `json:"step,omitzero"`
	// Verdict is there if an answer was given.
	Verdict *Verdict `json:"verdict,omitzero"`
}

// Verdict marks an answer.
type Verdict struct {
	Right bool `json:"right"`
	// Expected is a right answer, and Explains says why.
	Expected string `json:"expected"`
	Explains string `json:"explains"`
}

// effort limits every search, so that a question comes out the same on any machine.
const effort = 300_000

// asking is one call.
type asking struct {
	ctx context.Context
	Question
	text    []byte
	reading format.Settings
}

// kind has the way to pose a question, and to make a problem that suits it. Pose gives nil if the problem allows none.
type kind struct {
	pose  func(*asking) (*Posed, func(answer string) Verdict)
	make  func(*random.Source) string
	lacks string
}

func kinds() map[string]kind {
	return map[string]kind{
		"arc":    {(*asking).arc, comparisons, "it has no constraint between variables"},
		"next":   {(*asking).next, comparisons, "its search tries at most one value"},
		"jump":   {(*asking).jump, comparisons, "its search meets no dead end from which to go back"},
		"start":  {(*asking).start, project, "it has no tasks"},
		"slack":  {(*asking).slack, project, "it has no tasks"},
		"repair": {(*asking).repair, colouring, "it has no solution with a least repair that is soon proved"},
	}
}

// Pose words a question about a file, or about the problem that its seed makes. If it has an answer, that is marked.
func Pose(ctx context.Context, file []byte, reading format.Settings, q Question) (posed *Posed, err error) {
	const mostDrawn = 200
	defer fault.Catch(&err)
	k, isKnown := kinds()[q.Kind]
	if !isKnown {
		return nil, fault.Errorf("%s", fault.Unknown("kind of question", q.Kind, slices.Sorted(maps.Keys(kinds()))))
	} else if q.Number < 0 {
		return nil, fault.Errorf("the number of a question must be at least 0, not %d", q.Number)
	}
	a, mark := &asking{ctx, q, file, reading}, (func(string) Verdict)(nil)
	if q.Seed == nil {
		posed, mark = k.pose(a)
	}
	for source, drawn := random.New(*cmp.Or(q.Seed, new(0))), 0; q.Seed != nil && posed == nil && drawn < mostDrawn; drawn++ {
		a.text, a.reading, a.Number, a.Old = []byte(k.make(source)), format.Settings{}, q.Number+source.Below(100), nil
		if posed, mark = k.pose(a); posed != nil {
			posed.Problem, posed.Old = string(a.text), nil
		}
	}
	if posed == nil {
		return nil, fault.Errorf("this problem allows no such question, as %s", k.lacks)
	} else if q.Answer != nil {
		posed.Verdict = new(mark(strings.TrimSpace(*q.Answer)))
	}
	return posed, nil
}

// must throws the error of a call.
func must[T any](value T, err error) T {
	fault.Throw(err)
	return value
}

// exactly marks an answer that is right only as it is expected.
func exactly(expected, explains string) func(string) Verdict {
	return func(answer string) Verdict { return Verdict{answer == expected, expected, explains} }
}
