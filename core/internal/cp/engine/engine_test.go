package engine_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/leeway-solver/leeway/core/internal/cp/engine"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func TestDomainFollowsAListThroughChangesAndBacktracking(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d, e := &testkit.Drawer{T: t}, engine.New(testkit.Effort(1).Budget)
		var values []int
		for v, gap := -70, d.Between(1, 2); v < 140; v += gap {
			values = append(values, v)
		}
		x := e.AddVariable(new(model.Among(values)))
		var saved [][]int
		for range 30 {
			e.Save()
			saved = append(saved, slices.Clone(values))
			v, alive := d.Between(values[0]-1, values[len(values)-1]+1), false
			switch d.Between(0, 3) {
			case 0:
				alive, values = e.SetMin(x, v), slices.DeleteFunc(values, func(w int) bool { return w < v })
			case 1:
				alive, values = e.SetMax(x, v), slices.DeleteFunc(values, func(w int) bool { return w > v })
			default:
				alive, values = e.Remove(x, v), slices.DeleteFunc(values, func(w int) bool { return w == v })
			}
			if alive != (len(values) > 0) {
				t.Fatalf("alive is %v with %v", alive, values)
			}
			if !alive || d.OneIn(3) {
				depth := d.Between(0, len(saved)-1)
				e.RestoreTo(depth)
				values, saved = saved[depth], saved[:depth]
			}
			var got []int
			for v := e.Min(x); v <= e.Max(x); v = e.Next(x, v+1) {
				got = append(got, v)
			}
			if !slices.Equal(got, values) || e.Size(x) != len(values) {
				t.Fatalf("got %v of size %d, want %v", got, e.Size(x), values)
			}
		}
	})
}

type counter struct{ runs int }

func (c *counter) Propagate(*engine.Engine) bool {
	c.runs++
	return true
}

func TestPropagatorWakesOnItsEventsUntilItsLevelIsLeft(t *testing.T) {
	e, c := engine.New(testkit.Effort(1).Budget), &counter{}
	x := e.AddBounds(0, 9)
	expectRuns := func(when string, want int) {
		if e.Propagate(); c.runs != want {
			t.Fatalf("%s: %d runs, want %d", when, c.runs, want)
		}
	}
	e.Save()
	e.Post(c, 1).Wake(engine.OnMin, x)
	expectRuns("when posted", 1)
	e.SetMax(x, 8)
	expectRuns("after another event", 1)
	e.SetMin(x, 1)
	expectRuns("after its own", 2)
	e.Restore()
	e.SetMin(x, 1)
	expectRuns("after its level", 2)
}
