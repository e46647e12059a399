package simplex

import (
	"math"
	"testing"

	"github.com/leeway-solver/leeway/core/internal/base/random"
)

// A point that keeps every row, and multipliers that allow the goal no more than it has there, prove each other the best.
func TestThePointAndTheMultipliersMeet(t *testing.T) {
	for seed := range 300 {
		r := random.New(seed)
		n := r.Between(2, 12)
		low, high, gain := make([]float64, n), make([]float64, n), Row{Entries: []Entry{{0, 1}}}
		low[0], high[0] = -2000, 2000
		for j := 1; j < n; j++ {
			low[j], high[j] = float64(r.Between(-3, 0)), float64(r.Between(1, 9))
			gain.Entries = append(gain.Entries, Entry{j, float64(r.Between(-9, 9))})
		}
		rows := []Row{gain}
		for range r.Between(1, 15) {
			row := Row{Limit: float64(r.Below(20))}
			for j := 1; j < n; j++ {
				row.Entries = append(row.Entries, Entry{j, float64(r.Between(-2, 5) * r.Below(2))})
			}
			rows = append(rows, row)
		}
		p := New(rows, low, high, 0)
		for steps, done := 0, false; !done; steps++ {
			if _, done = p.Step(); steps > 500 {
				t.Fatalf("seed %d does not end", seed)
			}
		}
		bound, left := 0.0, make([]float64, n)
		left[0] = 1
		for i, factor := range p.Multipliers() {
			bound += factor * rows[i].Limit
			for _, e := range rows[i].Entries {
				left[e.Column] -= factor * e.Weight
			}
		}
		for j, weight := range left {
			bound += max(weight*low[j], weight*high[j])
		}
		if broken, _ := p.mostBroken(); broken >= 0 || math.Abs(bound-p.Point[0]) > 0.01 {
			t.Errorf("seed %d: the goal is %g under a bound of %g, and row %d is broken", seed, p.Point[0], bound, broken)
		}
	}
}
