package measure

import "github.com/leeway-solver/leeway/core/internal/model"

// A constraint on more variables than this is worth the bookkeeping. So many values may be kept for one variable.
const manyVariables, mostKept = 32, 1 << 20

// moves keeps what the steps of one variable, in one direction, do to the derived ones.
// Otherwise each wide constraint would derive all of its variables again, though a step changes few.
type moves struct {
	tracer *model.Tracer
	// x is the variable, or -1 if nothing is to be kept. Changed lists those that depend on it, once isTraced says so.
	x        int
	isTraced bool
	changed  []int
	// values has theirs with no step, and then after each step so far.
	values []int
}

func (k *moves) begin(x int) { k.x, k.isTraced, k.values = x, false, k.values[:0] }

// suits reports whether keeping is cheaper for a watch, and small enough.
func (k *moves) suits(w watch, x, limit int) bool {
	if k.x != x || w.derived == nil || w.size+len(w.derived) <= manyVariables {
		return false
	} else if !k.isTraced {
		k.changed, k.isTraced = k.tracer.Dependents(x), true
	}
	return len(k.changed) <= len(w.derived) && limit <= mostKept/max(len(k.changed), 1)
}

// derive updates an assignment in which the variable has taken so many steps. None may be skipped.
func (k *moves) derive(p *model.Problem, steps int, values []int) {
	if at := steps * len(k.changed); at < len(k.values) {
		for i, y := range k.changed {
			values[y] = k.values[at+i]
		}
		return
	} else if steps > 0 {
		p.DeriveOnly(k.changed, values)
	}
	for _, y := range k.changed {
		k.values = append(k.values, values[y])
	}
}
