// Package trace records the steps of an algorithm.
//
// Algorithms are deterministic, so no history is kept. To show step n, an algorithm runs again from
// the start, and the recorder passes over the steps before n at the cost of counting them. Memory is that of
// the steps asked for. Once it has them, or the budget is spent, the recorder unwinds the algorithm by a
// panic that Play recovers, which keeps all thought of stopping out of the algorithms.
package trace

import (
	"context"
	"fmt"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/budget"
	"github.com/leeway-solver/leeway/core/internal/base/fault"
)

// Pick is a choice made by hand: one of the Choices of a step.
type Pick struct {
	Step   int    `json:"step"`
	Choice string `json:"choice"`
}

// Window says which steps to keep: so many, starting with the first from a number on that is of a kind, or of any.
type Window struct {
	From, Count int
	Until       Kind
	Picks       []Pick
}

// Recorder is what an algorithm tells its steps to.
type Recorder struct {
	// Budget is what the algorithm spends.
	Budget *budget.Budget
	// Draw adds the picture to a step that is kept.
	Draw func(*Step)
	Tree

	Steps []Step
	// Cut says that time ran out, and that the last step is where the algorithm had got to.
	Cut bool

	window Window
	told   int
}

type halt struct{}

// Silent returns a recorder that keeps nothing, for an algorithm that is run for its result.
func Silent(b *budget.Budget) *Recorder { return &Recorder{Budget: b, Tree: Tree{silent: true}} }

// New returns a recorder that keeps a window. When the allowance ends, the algorithm may still finish its step.
func New(allowance *budget.Budget, window Window) *Recorder {
	const pollsOfGrace = 200
	t, polls, spent := &Recorder{Budget: budget.New(context.Background(), 0, budget.Unlimited), window: window}, 0, 0
	t.Budget.OnPoll(func() {
		if t.Cut = !allowance.Spend(t.Budget.Spent() - spent); t.Cut {
			polls++
		}
		if spent = t.Budget.Spent(); polls > pollsOfGrace {
			t.Halt()
		}
	})
	return t
}

// Play runs an algorithm, and reports whether it ran to its end. The error is one that it has thrown.
func (t *Recorder) Play(algorithm func()) (finished bool, err error) {
	defer fault.Catch(&err)
	defer func() {
		if cause := recover(); cause != nil && cause != (halt{}) {
			panic(cause)
		}
	}()
	algorithm()
	return true, nil
}

// Halt abandons the algorithm.
func (t *Recorder) Halt() { panic(halt{}) }

// Spend records work, and abandons the algorithm if the budget allows no more.
func (t *Recorder) Spend(ticks int) {
	if !t.Budget.Spend(ticks) {
		t.Halt()
	}
}

// Wants counts a step, and reports whether it is to be kept. If so, Keep must follow.
func (t *Recorder) Wants(kind Kind) bool {
	if t.Spend(10); t.silent {
		return false
	}
	if len(t.Steps) == t.window.Count || len(t.Steps) > 0 && t.Cut {
		t.Halt()
	}
	t.mark(kind)
	t.told++
	return len(t.Steps) > 0 || kind == End || t.Cut || t.told > t.window.From && (t.window.Until == "" || t.window.Until == kind)
}

// Keep records the step that was wanted.
func (t *Recorder) Keep(kind Kind, line int, says string) {
	step := Step{Number: t.told - 1, Kind: kind, Line: line, Says: says, Tree: t.branches()}
	t.Draw(&step)
	t.Steps = append(t.Steps, step)
}

// Say tells a step.
func (t *Recorder) Say(kind Kind, line int, format string, args ...any) {
	if t.Wants(kind) {
		t.Keep(kind, line, fmt.Sprintf(format, args...))
	}
}

// Choose offers choices at the last step. It returns the position of the one that was picked by hand, or -1.
func (t *Recorder) Choose(choices func() []string) int {
	if len(t.Steps) > 0 {
		t.Steps[len(t.Steps)-1].Choices = choices()
	}
	for _, pick := range t.window.Picks {
		if pick.Step != t.told-1 {
			continue
		}
		at := slices.Index(choices(), pick.Choice)
		if at < 0 {
			fault.Throw(fault.Errorf("%q is not one of the choices at step %d", fault.Shorten(pick.Choice), pick.Step))
		}
		return at
	}
	return -1
}

// Some is a count with its noun.
func Some(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}

// Records reports whether the recorder may keep any step.
func (t *Recorder) Records() bool { return !t.silent }
