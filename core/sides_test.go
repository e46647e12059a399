package core

import (
	"fmt"
	"testing"

	"github.com/leeway-solver/leeway/core/internal/model"
)

// withLags is ta01, in which each listed task must start within so long after the end of the one before it.
func withLags(t *testing.T, wait int, tasks []int) *model.Problem {
	p := taillard(t, "ta01").file.Problem
	var lags []model.Constraint
	for _, i := range tasks {
		earlier, later := p.Schedule.Tasks[i-1], p.Schedule.Tasks[i]
		terms := []model.Term{{Coefficient: 1, Variable: later.Start}, {Coefficient: -1, Variable: earlier.Start}}
		lags = append(lags, model.Constraint{Name: fmt.Sprint("lag ", i), Rule: &model.Linear{Terms: terms, Constant: earlier.Duration + wait}})
	}
	return p.With(lags...)
}

func TestFewSideConstraintsCostLittleOfTheScore(t *testing.T) {
	options := Options{K: 5, Horizon: new(1330), Effort: 600_000}
	plain, sided := solved(t, taillard(t, "ta01").file.Problem, options), solved(t, withLags(t, 8, []int{7, 52, 131}), options)
	if sided.Score == nil || 100**sided.Score < 90**plain.Score {
		t.Errorf("with side constraints it gives %s by %s, and without them %d", sided.Status, sided.Method, *plain.Score)
	}
}

func TestShopWithALimitOnEveryWaitGetsASchedule(t *testing.T) {
	var tasks []int
	for i := range 15 * 15 {
		if i%15 > 0 {
			tasks = append(tasks, i)
		}
	}
	for _, wait := range []int{0, 30} {
		if result := solved(t, withLags(t, wait, tasks), Options{Goal: "feasible", Effort: 2_000_000}); result.Solution == nil {
			t.Errorf("with waits of %d it is %s", wait, result.Status)
		}
	}
}
